"""A chapter's worked examples, beside what the engine computes for them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.run import calculate
from handbook.case.case import Case, read_beside
from handbook.chapter.chapter import Chapter
from handbook.chapter.items import Example
from handbook.errors import ChapterError, InputError
from handbook.formula.expr import Variable
from handbook.units.typed import read_quantity


@dataclass(frozen=True)
class Comparison:
    """One expected value of a worked example, and how far the computed one is from it."""

    variable: Variable
    stated: Any
    deviation: float
    agrees: bool


def calculate_example(chapter: Chapter, example: Example, report: Mapping[str, Any] | None = None) -> Calculation:
    """Calculate a worked example. Bad inputs in it are the author's mistake."""
    title_block = {"title": example.title, **(report or {})}
    case = Case(chapter.name, example.inputs, title_block, read_file=partial(read_beside, chapter.folder))
    try:
        return calculate(case, chapter=chapter)
    except InputError as error:
        raise ChapterError(f"the example '{example.title}': {error}", example.where) from None


def compare_example(calculation: Calculation, example: Example) -> list[Comparison]:
    """Return a comparison for each value that an example expects."""
    comparisons = []
    for name, stated in example.expect.items():
        variable = calculation.chapter.variable_named(name, example.where)
        try:
            deviation = _deviation(variable, calculation[name], stated)
        except InputError as error:
            raise ChapterError(f"the example '{example.title}', {name}: {error}", example.where) from None
        comparisons.append(Comparison(variable, stated, deviation, deviation <= example.tolerance))
    return comparisons


def _deviation(variable: Variable, computed: Any, stated: Any) -> float:
    """Return the difference of a computed value from the stated one, as a share of that."""
    if computed is None or stated == "undefined":
        return 0.0 if computed is None and stated == "undefined" else math.inf
    if variable.kind == "table":
        raise InputError("a table cannot be an expected value; expect a number that sums it up")
    if variable.kind == "choice":
        return 0.0 if computed == stated else math.inf
    if isinstance(computed, list):
        if not isinstance(stated, list | tuple) or len(stated) != len(computed):
            return math.inf
        return max((_deviation(variable, *pair) for pair in zip(computed, stated, strict=True)), default=0.0)
    expected = read_quantity(stated, variable.unit)
    return float(abs(computed - expected) / (abs(expected) or 1))
