"""A chapter's own values for the designs of its evidence, beside those of the other source."""

import math
from dataclasses import dataclass
from functools import partial

from handbook.calculation.calculation import Calculation
from handbook.calculation.run import calculate
from handbook.case.case import Case, read_beside
from handbook.chapter.chapter import Chapter
from handbook.chapter.evidence import Design, Evidence
from handbook.errors import ChapterError, InputError
from handbook.units.typed import read_quantity


@dataclass(frozen=True)
class ComparedDesign:
    """One design's result in SI, by the chapter's `formula` and by the `other` source."""

    calculation: Calculation
    formula: float | None
    other: float

    @property
    def difference(self) -> float:
        """How far the formula lies above the other source, as a share of it; infinite if it is undefined."""
        if self.formula is None:
            return math.inf
        return (self.formula - self.other) / (abs(self.other) or 1)


def compare_design(chapter: Chapter, evidence: Evidence, design: Design) -> ComparedDesign:
    """Calculate one design of a chapter's evidence."""
    result = chapter.variable_named(evidence.result, evidence.where)
    if result.kind != "number":
        raise ChapterError(f"the evidence {evidence.name} must compare a number", evidence.where)
    case = Case(chapter.name, design.inputs, read_file=partial(read_beside, chapter.folder))
    try:
        calculation = calculate(case, chapter=chapter)
        other = read_quantity(design.value, result.unit)
    except InputError as error:
        raise ChapterError(f"a design of the evidence {evidence.name}: {error}", evidence.where) from None
    return ComparedDesign(calculation, calculation[result], other)


def compare_designs(chapter: Chapter, evidence: Evidence) -> list[ComparedDesign]:
    """Calculate every design of a chapter's evidence."""
    return [compare_design(chapter, evidence, design) for design in evidence.designs]
