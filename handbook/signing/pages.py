"""Whether a PDF's pages print the calculation that is attached to it.

The report is composed again, without being laid out, and each block that states a value is looked for
in the text of the pages. So the comparison does not depend on the machine that made the PDF.
"""

import io
import re
import unicodedata
from dataclasses import dataclass
from html.parser import HTMLParser
from itertools import pairwise

import pypdf

from handbook.calculation.calculation import Calculation
from handbook.document.archive import Archive
from handbook.document.page import Layout, compose
from handbook.output.paper import Paper
from handbook.scene import Glyph, Scene, Text

_VOID = ("br", "img", "meta", "link")
_STATING = {"step", "verdict", "results", "checks", "inputs", "data", "note", "scatter"}


@dataclass
class _Block:
    text: str = ""
    states_values: bool = False


class _Blocks(HTMLParser):
    """The text of each paragraph, heading and table row, and of the running header."""

    def __init__(self, scenes: dict[str, Scene]) -> None:
        super().__init__()
        self._scenes = scenes
        self._open: list[bool] = []
        self.found = [_Block()]
        self.header = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        stated = {name: value or "" for name, value in attrs}
        self.header = stated.get("data-title", self.header)
        if tag in ("p", "tr", "th", "li", "h2", "h3"):
            self.found.append(_Block())
        if tag not in _VOID:
            self._open.append(not _STATING.isdisjoint(stated.get("class", "").split()))
        elif scene := self._scenes.get(stated.get("src", "")):
            self.handle_data("".join(mark.text for mark in scene.marks if isinstance(mark, Glyph | Text)))

    def handle_endtag(self, tag: str) -> None:
        self._open.pop()

    def handle_data(self, data: str) -> None:
        self.found[-1].text += data
        self.found[-1].states_values |= any(self._open)


def _essence(text: str) -> str:
    # Spacing, and scripts written from right to left, do not survive extraction. A style may change letter case,
    # but mega is not milli.
    marked = re.sub(r"M(?=Pa|N|W|J)", "mega", unicodedata.normalize("NFKC", text))
    return re.sub(r"[^0-9a-zα-ω.+−×=<>≤≥/]", "", marked.casefold())


def _find(text: str, wanted: str, start: int, followers: tuple[str, ...]) -> int:
    """Where a statement stands whole: a number must not go on, unless with what is due to follow."""
    while (found := text.find(wanted, start)) >= 0:
        end = found + len(wanted)
        if not re.match(r"[0-9.×]", text[end : end + 1]) or text.startswith(followers, end):
            break
        start = found + 1
    return found


def missing_from_pages(content: bytes, calculation: Calculation, archive: Archive) -> list[str]:
    paper = Paper()
    layout = Layout(archive.record["report"]["units"], archive.record["report"]["paper"])
    parsed = _Blocks(paper.scenes)
    parsed.feed(compose(calculation, paper, layout, archive, styles=""))
    text = _essence("".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages))
    missing = [] if archive.fingerprint in text else [f"fingerprint {archive.fingerprint}"]
    blocks = [(block, essence) for block in parsed.found if (essence := _essence(block.text))]
    header = _essence(parsed.header)[:8] or _essence(calculation.title_block.number)[:8] or "handbook"
    position = 0
    for (block, wanted), (_, following) in pairwise([*blocks, (_Block(), header)]):
        if block.states_values:
            followers = (following[:8], header)
            # In order, so that a long table is searched once and not once for each row.
            if (found := _find(text, wanted, position, followers)) >= 0:
                position = found
            elif _find(text, wanted, 0, followers) < 0:
                missing.append(" ".join(block.text.split())[:100])
    return missing
