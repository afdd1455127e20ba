"""Whether a PDF's pages print the calculation that is attached to it.

The report is composed again, without being laid out, and each block that states a value is looked for
in the text of the pages. So the comparison does not depend on the machine that made the PDF.
"""

import io
import re
import unicodedata
from html.parser import HTMLParser

import pypdf

from handbook.calculation.calculation import Calculation
from handbook.document.archive import Archive
from handbook.document.page import Layout, compose
from handbook.output.paper import Paper
from handbook.scene import Glyph, Scene, Text

_VOID = ("br", "img", "meta", "link")
_STATING = {"step", "verdict", "results", "checks", "inputs", "data", "note", "scatter"}


class _Statements(HTMLParser):
    """The text of each paragraph and table row within the blocks that state values."""

    def __init__(self, scenes: dict[str, Scene]) -> None:
        super().__init__()
        self._scenes = scenes
        self._open: list[bool] = []
        self.found = [""]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        stated = {name: value or "" for name, value in attrs}
        if tag in ("p", "tr", "th"):
            self.found.append("")
        if tag not in _VOID:
            self._open.append(not _STATING.isdisjoint(stated.get("class", "").split()))
        elif scene := self._scenes.get(stated.get("src", "")):
            self.handle_data("".join(mark.text for mark in scene.marks if isinstance(mark, Glyph | Text)))

    def handle_endtag(self, tag: str) -> None:
        self._open.pop()

    def handle_data(self, data: str) -> None:
        if any(self._open):
            self.found[-1] += data


def _essence(text: str) -> str:
    # Spacing, and scripts written from right to left, do not survive extraction.
    return re.sub(r"[^0-9a-zα-ω.+−×=<>≤≥/]", "", unicodedata.normalize("NFKC", text).casefold())


def missing_from_pages(content: bytes, calculation: Calculation, archive: Archive) -> list[str]:
    paper = Paper()
    layout = Layout(archive.record["report"]["units"], archive.record["report"]["paper"])
    statements = _Statements(paper.scenes)
    statements.feed(compose(calculation, paper, layout, archive, styles=""))
    text = _essence("".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages))
    missing = [] if archive.fingerprint in text else [f"fingerprint {archive.fingerprint}"]
    position = 0
    for statement in statements.found:
        # In order, so that a long table is searched once and not once for each row.
        if (found := text.find(wanted := _essence(statement), position)) >= 0:
            position = found
        elif wanted not in text:
            missing.append(" ".join(statement.split())[:100])
    return missing
