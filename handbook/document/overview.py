"""The first pages of a report that is made of several calculations: a drive, load cases, or both."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from handbook.calculation.assemblies import LoadCases
from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome, printed_utilisation, severity
from handbook.case.case import typed_text
from handbook.case.drive_file import VALUES, is_link
from handbook.document.flow import flow_diagram
from handbook.document.report import CheckRow, Report
from handbook.tables.source import table_source
from handbook.units.printing import typographic

_LOAD_CASES_ACROSS = 5


class Part(NamedTuple):
    """A calculation of one chapter that the report works, and the check that governs it in any load case."""

    heading: str
    name: str
    report: Report
    governing: CheckRow | None
    load_case: str


class Cell(NamedTuple):
    text: str
    status: str
    governs: bool


class Overview:
    def __init__(self, whole: Report, report_of: Callable[[Calculation], Report]) -> None:
        self.whole, self.calculation = whole, whole.calculation
        self.governing = self.calculation.governing_name if isinstance(self.calculation, LoadCases) else ""
        self._report_of = report_of
        self.worked = self._related(self.calculation.worked, 0)
        pieces = {prefix[:-1]: piece for prefix, piece in self.calculation.worked.pieces().items()}
        reports = {name: self._related(piece, number) for number, (name, piece) in enumerate(pieces.items(), 1)}
        whole.section = 0
        for report in reports.values():
            report.siblings = reports
        self.parts = [self._part(name, report) for name, report in reports.items()]

    def _related(self, calculation: Calculation, section: int) -> Report:
        report = self._report_of(calculation)
        report.section, report.cited, report.standings = section, self.whole.cited, self.whole.standings
        return report

    def _part(self, name: str, report: Report) -> Part:
        loads = self.calculation.load_cases or {"": self.calculation}
        versions = {load: each.sections[name] if name else each for load, each in loads.items()}
        load, worst = max(versions.items(), key=lambda each: severity(each[1].governing))
        row = self._related(worst, 0).check_row(worst.governing) if worst.governing else None
        return Part(part_heading(report.section or 0, name, self.governing), name, report, row, load)

    def diagram(self) -> Markup:
        sections = self.calculation.worked.sections
        if not any(each.case.links for each in sections.values()):
            return Markup()
        feeds = (
            f"{name}.{own} from {source}" for name, each in sections.items() for own, source in each.case.links.items()
        )
        return self.whole.medium.picture(flow_diagram(sections).scene(), "; ".join(feeds))

    def values(self) -> Iterator[tuple[str, str, str]]:
        case = self.calculation.case
        for name, typed in case.inputs.items():
            if name.startswith(f"{VALUES}."):
                yield name, _stated(self.calculation, name, typed, self.whole.units), str(case.sources.get(name, ""))

    def load_cases(self) -> Iterator[tuple[str, str, Calculation]]:
        for load, part in self.calculation.load_cases.items():
            changes = self.calculation.case.load_cases.get(load, {})
            texts = (f"{name} = {_stated(part, name, typed, self.whole.units)}" for name, typed in changes.items())
            yield load, "; ".join(texts) or "the inputs as stated", part

    def matrices(self) -> Iterator[tuple[list[str], list[tuple[Markup, list[Cell]]]]]:
        """Each check against each load case, in as many tables as the width of a page needs."""
        if not isinstance(self.calculation, LoadCases):
            return
        loads, outcomes = list(self.calculation.load_cases), self.calculation.outcomes().values()
        ordered = sorted(outcomes, key=lambda each: not next(iter(each.values())).required)
        titles = [self._title(*next(iter(each.items()))) for each in ordered]
        for start in range(0, len(loads), _LOAD_CASES_ACROSS):
            shown = loads[start : start + _LOAD_CASES_ACROSS]
            yield (
                shown,
                [(title, [_cell(each, load) for load in shown]) for title, each in zip(titles, ordered, strict=True)],
            )

    def _title(self, load: str, outcome: Outcome) -> Markup:
        title = self._related(self.calculation.load_cases[load], 0).text(outcome.check.title)
        return escape("" if outcome.required else "Advisory: ") + title


def part_heading(number: int, section: str, load_case: str) -> str:
    """Return the heading of a section, or of the load case that is worked in full."""
    if not section:
        return f"Worked in full: load case {load_case}"
    return f"Section {number}: {section}" + (f", in load case {load_case}" if load_case else "")


def _stated(calculation: Calculation, name: str, typed: object, units: str) -> str:
    if is_link(typed) and isinstance(typed, Mapping):
        return f"from {typed['from']}"
    variable = calculation.chapter.variables.get(name)
    if variable is not None and variable.kind == "table":
        return table_source(name, typed).name
    return typed_text(typed) if variable is None else calculation.text(name, units)


def _cell(outcomes: Mapping[str, Outcome], load: str) -> Cell:
    if (outcome := outcomes.get(load)) is None:
        return Cell("–", "", False)
    severities = set(map(severity, outcomes.values()))
    governs = outcome.required and len(severities) > 1 and severity(outcome) == max(severities)
    return Cell(f"{typographic(printed_utilisation(outcome))} {outcome.status}".strip(), outcome.status, governs)
