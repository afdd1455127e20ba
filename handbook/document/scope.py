"""For page one: what a chapter leaves unchecked, and how far its method is proven."""

from collections import Counter
from typing import NamedTuple

from markupsafe import Markup

from handbook.chapter.items import Procedure, Step
from handbook.chapter.sources import STANDINGS
from handbook.document.evidence import evidence_line
from handbook.document.report import Report


class MethodScope(NamedTuple):
    picture: Markup
    not_checked: Markup
    proof: Markup


def scope_of(report: Report) -> MethodScope:
    figure = report.first_schematic
    # A worked section has its schematic on its first page anyway.
    is_repeated = report.section is not None and report.is_worked
    # One that is drawn from the case's rows needs them all.
    if figure and figure.of_case and any(report.calculation[name] is None for name in report.calculation.case.links):
        figure = None
    picture = (
        report.medium.picture(report.schematic_scene(figure), "Schematic") if figure and not is_repeated else Markup()
    )
    return MethodScope(picture, not_checked(report), proof(report))


def not_checked(report: Report) -> Markup:
    chapter = report.chapter
    if chapter.not_checked:
        left = [
            matter for matter in chapter.not_checked if report.linked_chapters.isdisjoint(chapter.checked_by[matter])
        ]
        return report.text("; ".join(left) + "." if left else "nothing that another section does not check.")
    return report.text(" ".join(chapter.limits) or "the chapter does not say.")


def proof(report: Report) -> Markup:
    chapter = report.chapter
    used: list[Step | Procedure] = [
        *(step for step in chapter.steps.values() if step.kind == "number"),
        *chapter.procedures.values(),
    ]
    counts = Counter(each.standing for each in used if report.applies(each.when))
    formulas = ", ".join(f"{counts[standing]} {standing}" for standing in STANDINGS)
    return Markup("{} Its formulas: {}.").format(report.text(evidence_line(chapter)), formulas)
