"""Repeating a report's calculation with the installed chapters."""

from dataclasses import dataclass, field, replace

from handbook.calculation.calculation import Calculation
from handbook.calculation.run import calculate
from handbook.chapter.registry import registry
from handbook.errors import InputError
from handbook.signing.changes import ABSENT, changes_between
from handbook.signing.corrections import is_accounted_for
from handbook.signing.pages import missing_from_pages
from handbook.signing.report_file import ReportFile, reading_pdf
from handbook.version import VERSION


@dataclass
class Recomputation:
    calculation: Calculation | None = None
    # The same, unless the attached files are read otherwise today.
    current: Calculation | None = None
    differences: list[str] = field(default_factory=list)
    # What the pages should say and do not. Under other versions that may be no more than new wording.
    unprinted: list[str] = field(default_factory=list)
    corrected: list[str] = field(default_factory=list)
    same_versions: bool = True
    not_established: list[str] = field(default_factory=list)


def recompute(report: ReportFile) -> Recomputation:
    result = _recomputed(report, literal=False)
    result.current = result.calculation
    if not result.differences or not report.archive.record["report"]["program_version"].startswith("0.1."):
        return result
    # Version 0.1 read some files otherwise. Its report is authentic if it follows from that reading.
    earlier = _recomputed(report, literal=True)
    if earlier.differences:
        return result
    earlier.current = result.calculation
    earlier.corrected.insert(0, f"today its files are read otherwise: {result.differences[0]}")
    return earlier


def _recomputed(report: ReportFile, literal: bool) -> Recomputation:
    archive, record = report.archive, report.archive.record
    try:
        chapter = registry().chapter(record["chapter"])
    except InputError as error:
        return Recomputation(not_established=[f"the results were not recomputed: {error}"])
    try:
        calculation = calculate(replace(archive.case(source=""), literal=literal))
    except InputError as error:
        return Recomputation(differences=[f"the attached case cannot be calculated: {each}" for each in error.problems])

    result = Recomputation(calculation)
    for what, then, now in (
        (f"the chapter {chapter.name}", record["chapter_version"], chapter.version),
        ("the handbook", record["report"]["program_version"], VERSION),
    ):
        if then != now:
            result.same_versions = False
            result.not_established.append(f"the report was made with version {then} of {what}; {now} recomputed it")
    with reading_pdf(report.source):
        for change in changes_between(record, calculation.to_json()):
            if change.section == "chapter":
                continue
            if result.same_versions or not is_accounted_for(change, record, chapter):
                result.differences.append(f"{change.name}, attached → recomputed: {change.text}")
            elif change.section == "results" and change.before != ABSENT:
                result.corrected.append(f"{change.name} has been corrected since this report: {change.text}")
        if record["report"]["fingerprint"] != archive.fingerprint:
            result.differences.append("the attached results do not have the fingerprint that they state")
        if not result.differences:
            result.unprinted = missing_from_pages(report.content, calculation, archive)
    return result


def unprinted_text(unprinted: list[str]) -> str:
    more = f" and {len(unprinted) - 3} more lines" if len(unprinted) > 3 else ""
    return f"the pages do not show {'; '.join(f'“{line}”' for line in unprinted[:3])}{more}"
