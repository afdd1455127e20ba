"""Running a case through its one chapter."""

from dataclasses import replace

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import judge
from handbook.calculation.compute import compute
from handbook.case.case import Case
from handbook.case.title_block import read_title_block
from handbook.case.tolerances import Tolerance
from handbook.case.values import doubtful_points, read_inputs
from handbook.chapter.chapter import Chapter
from handbook.tables.table import Table


def calculate_nominal(case: Case, chapter: Chapter, problems: list[str]) -> Calculation:
    """Without its tolerances. It is of no use if it adds to the problems."""
    title_block = read_title_block(case, problems)
    scope = read_inputs(chapter, case, problems)
    remarks = doubtful_points(chapter, case, problems)
    compute(chapter, scope, problems)
    checks = [] if problems else [check for check in chapter.checks.values() if scope.applies(check.when)]
    remarks += [each for value in scope.values.values() if isinstance(value, Table) for each in value.remarks]
    return Calculation(chapter, case, title_block, scope, tuple(judge(each, scope) for each in checks), tuple(remarks))


def sampled(nominal: Calculation, tolerances: list[Tolerance]) -> Calculation:
    if not tolerances:
        return nominal
    # Imported here, since a case without tolerances has no need of NumPy.
    from handbook.calculation.scatter import analyse

    scatter, checks = analyse(nominal, tolerances), nominal.chapter.checks
    # A method that passes nothing is not made to say "pass" by its tolerances.
    added = [scatter.outcome(checks)] if any(check.required for check in checks.values()) else []
    return replace(nominal, checks=(*nominal.checks, *added), scatter=scatter)
