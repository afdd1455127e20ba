"""The report as a Word document: the same page as in HTML, with Word's own equations, and marked as unsigned."""

import base64
import io
from collections.abc import Sequence

import tinyhtml5
from markupsafe import Markup

from handbook.calculation.calculation import Calculation
from handbook.document.archive import pack
from handbook.document.page import Layout, compose, refuse_bad_style
from handbook.document.statements import Statement, Tag, untagged
from handbook.document.tables import TextTable
from handbook.document.working import Chain
from handbook.maths.tree import Node
from handbook.output.word.body import Writer
from handbook.output.word.equations import CELL_WIDTH, broken
from handbook.output.word.pictures import png_of
from handbook.output.word.styles import new_document
from handbook.output.word.text import storable
from handbook.scene import COLOURS, SIGNALS, Scene

# Below this height a picture is a utilisation bar, whose number stands beside it anyway.
_LEAST_PICTURE = 10
_LONGEST_PROPERTY = 255


class Word:
    carries_case = False

    def __init__(self, layout: Layout) -> None:
        self._colours = layout.style.colours
        self.formulas: list[Node] = []

    def inline(self, maths: Node) -> Markup:
        """Return maths for a line of text, in pieces that fit a table's cell."""
        pieces = broken([maths], CELL_WIDTH)
        return Markup("\u200b").join(self._element(piece, "inline-maths") for piece in pieces)

    def _element(self, maths: Node, tag: str) -> Markup:
        self.formulas.append(maths)
        return Markup('<{0} number="{1}"></{0}>').format(tag, len(self.formulas) - 1)

    def display(self, lines: Sequence[Chain]) -> Markup:
        return Markup().join(self._element(line, "maths-line") for chain in lines for line in broken(chain))

    def picture(self, scene: Scene, description: str) -> Markup:
        if scene.height < _LEAST_PICTURE:
            return Markup()
        content = base64.b64encode(png_of(scene, self._colours)).decode()
        return Markup('<img src="data:image/png;base64,{}" alt="{}" points="{}">').format(
            content, description, scene.width
        )

    def attachment(self, name: str, content: bytes) -> Markup:
        return Markup("{} (to the PDF)").format(name)

    def tag(self, statement: Statement) -> Tag:
        return untagged

    def table_body(self, table: TextTable) -> None:
        return None


def render_word(calculation: Calculation, layout: Layout) -> bytes:
    medium, archive = Word(layout), pack(calculation, layout.units, layout.paper, layout.detail)
    html = compose(calculation, medium, layout, archive, styles="")
    refuse_bad_style(calculation, layout, archive, html)
    page = tinyhtml5.parse(storable(html), namespace_html_elements=False)
    title = storable(calculation.title_block.title or calculation.chapter.title)[:_LONGEST_PROPERTY]
    document = new_document(title, page.find(".//*[@data-program]").get("data-program"), archive.date, layout)
    Writer(document, medium.formulas, layout.style.colours | {role: COLOURS[role] for role in SIGNALS}).blocks(
        page.find("body")
    )
    document.save(content := io.BytesIO())
    return content.getvalue()
