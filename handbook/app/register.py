"""The folder as a register: a row for each revision of each calculation."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from handbook.app.comments import Comment, Comments
from handbook.app.folder import Folder, parent_of
from handbook.app.profile import Profile
from handbook.app.shelf import (
    Filed,
    around,
    batch_twins_of,
    document_of,
    filed,
    furthest,
    is_of_a_batch,
    pdf_names,
    twins_of,
)
from handbook.app.standing import CaseStanding, Verdict, case_standing, report_standing
from handbook.signing.signatures import Signature

# A large folder is read a little at a time, and the page asks again for the rest.
_SECONDS_AT_A_TIME = 1.0
_TURNS = ("Preparer, to sign", "Checker", "Approver", "Nobody: approved")
_Item = TypeVar("_Item")


@dataclass
class Row:
    """One report, with any cases that give it; or a case that gives none of the reports."""

    number: str
    title: str
    revision: str
    verdict: Verdict
    turn: str
    cases: list[str] = field(default_factory=list)
    report: str = ""
    signatures: list[Signature] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    # The same report with fewer signatures, or laid out otherwise.
    other_files: list[str] = field(default_factory=list)


def turn_of(report: Filed, others: list[Filed], comments: list[Comment]) -> str:
    """Return who is to act next on a report."""
    if later := around(report, others)[1]:
        return f"Nobody: superseded by {later[-1].revision}"
    # A signature after the report was sent back settles the matter.
    is_back = any(comment.sends_back and comment.signatures == len(report.roles) for comment in comments)
    return "Preparer: sent back" if is_back else _TURNS[len(report.roles)]


class Register:
    """`rows` has all that could be read in the time allowed, and `is_complete` says whether that is everything."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._deadline = folder, time.monotonic() + _SECONDS_AT_A_TIME
        self._comments = Comments(folder)
        self._trusted = tuple(entry.path for entry in Profile(folder).trusted())
        self.problems, self.is_complete = self._comments.problems, True
        self.batches = Counter[str]()
        self.other_pdfs: list[str] = []
        self._of_batches: list[str] = []
        reports, cases = self._reports(), self._cases()
        self.rows = [
            row for document in sorted({*reports, *cases}) for row in self._rows(reports[document], cases[document])
        ]

    def _in_time(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """Yield items until the time is up. What is known already takes none, so each request gets further."""
        for item in items:
            if time.monotonic() > self._deadline:
                self.is_complete = False
                return
            yield item

    def _reports(self) -> dict[str, list[Filed]]:
        by_document = defaultdict(list)
        for name in self._in_time(pdf_names(self._folder)):
            if is_of_a_batch(self._folder, name):
                self.batches[parent_of(name)] += 1
                self._of_batches.append(name)
            elif report := filed(self._folder, name):
                by_document[report.document].append(report)
            else:
                self.other_pdfs.append(name)
        return by_document

    def _cases(self) -> dict[str, dict[str, CaseStanding]]:
        by_document: dict[str, dict[str, CaseStanding]] = defaultdict(dict)
        for name in self._in_time(self._folder.cases()):
            standing = case_standing(self._folder, name)
            by_document[document_of(name, standing.number)][name] = standing
        return by_document

    def _rows(self, files: list[Filed], cases: dict[str, CaseStanding]) -> Iterator[Row]:
        """Yield the rows of one document, the latest first."""
        reports = furthest(files)
        issued = {report.substance for report in reports}
        for name, case in cases.items():
            if case.substance not in issued:
                yield Row(case.number, case.title, case.revision, case.verdict, "Preparer: no report yet", [name])
        for report in self._in_time(reports[::-1]):
            row = self._row_of(report, reports)
            row.cases = [name for name, case in cases.items() if case.substance == report.substance]
            row.other_files = [file.name for file in files if file.substance == report.substance and file != report]
            yield row

    def _row_of(self, report: Filed, reports: list[Filed]) -> Row:
        standing = report_standing(self._folder.path(report.name), self._trusted)
        comments = self._comments.on(report)
        turn = turn_of(report, reports, comments) if standing.signatures or not report.roles else "Open it to see why"
        flags = [f"{title} has been corrected since." for title in standing.corrected]
        twins = [twin.name for twin in twins_of(report, reports)]
        twins += batch_twins_of(self._folder, report, self._of_batches)[:3]
        flags += [f"{name} bears the same number and revision, and differs." for name in twins]
        if count := sum(comment.is_open for comment in comments):
            flags.append("A comment awaits its answer." if count == 1 else f"{count} comments await their answers.")
        shown = (report.number, report.title, report.revision, standing.verdict, turn)
        return Row(*shown, report=report.name, signatures=standing.signatures, flags=flags)
