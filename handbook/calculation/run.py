"""Running a case through its chapter."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import judge
from handbook.calculation.compute import compute
from handbook.case.case import Case, load_case
from handbook.case.title_block import read_title_block
from handbook.case.tolerances import read_tolerances
from handbook.case.values import doubtful_points, read_inputs
from handbook.chapter.chapter import Chapter
from handbook.chapter.registry import registry
from handbook.errors import InputError
from handbook.tables.table import Table


def calculate(
    case: Case | str | PathLike[str], changes: Mapping[str, Any] | None = None, *, chapter: Chapter | None = None
) -> Calculation:
    """Calculate a case or a case file, with `changes` to its inputs. `InputError` lists every problem.

    `chapter` stands in for the installed chapter that the case names.
    """
    case = (case if isinstance(case, Case) else load_case(case)).with_inputs(changes or {})
    # A report attaches the very bytes that were calculated, even if a file changes meanwhile.
    case = replace(case, read_file=cache(case.read_file))
    problems = list(case.problems)
    title_block = read_title_block(case, problems)
    try:
        chapter = chapter or registry().chapter(case.chapter)
    except InputError as error:
        raise InputError(*error.problems, *problems, source=case.source) from None
    scope = read_inputs(chapter, case, problems)
    doubts = doubtful_points(chapter, case, problems)
    compute(chapter, scope, problems)
    tolerances = read_tolerances(chapter, case, scope, problems)
    if problems:
        raise InputError(*problems, source=case.source)
    outcomes = tuple(judge(check, scope) for check in chapter.checks.values() if scope.applies(check.when))
    remarks = (
        *doubts,
        *(each for value in scope.values.values() if isinstance(value, Table) for each in value.remarks),
    )
    nominal = Calculation(chapter, case, title_block, scope, outcomes, remarks)
    if not tolerances:
        return nominal
    # Imported here, since a case without tolerances has no need of NumPy.
    from handbook.calculation.scatter import analyse

    scatter = analyse(nominal, tolerances)
    # A method that passes nothing is not made to say "pass" by its tolerances.
    added = [scatter.outcome(chapter.checks)] if any(check.required for check in chapter.checks.values()) else []
    return replace(nominal, checks=(*outcomes, *added), scatter=scatter)
