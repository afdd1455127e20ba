"""Computing a chapter's quantities for one set of inputs."""

from handbook.calculation.calculation import fill_in
from handbook.calculation.procedures import run_procedure
from handbook.case.values import INVALID, broken_bound
from handbook.chapter.chapter import Chapter
from handbook.chapter.items import Input, Procedure, Rule, Step
from handbook.errors import InputError
from handbook.formula.evaluate import Scope


def compute(chapter: Chapter, scope: Scope, problems: list[str]) -> None:
    """Fill the scope, in the order of declaration, and note what makes the inputs invalid."""
    for item in chapter.items:
        if isinstance(item, Input):
            if problem := broken_bound(item, scope):
                problems.append(problem)
                scope.values[item.name] = INVALID
        elif isinstance(item, Step) and not item.symbolic:
            scope.evaluate(item)
        elif isinstance(item, Rule) and scope.evaluate(item.condition) is False:
            problems.append(fill_in(item.message, chapter, scope))
        elif isinstance(item, Procedure):
            # A procedure may rely on valid inputs, so it does not run after a problem.
            try:
                if not problems:
                    run_procedure(item, scope)
            except InputError as error:
                problems += error.problems
            if problems:
                scope.values |= {output.name: INVALID for output in item.gives}
