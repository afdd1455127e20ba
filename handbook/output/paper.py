"""The printed page as a medium: maths is laid out here, and handed to WeasyPrint as scenes."""

from collections.abc import Sequence
from functools import lru_cache

from markupsafe import Markup

from handbook.document.statements import Statement, Tag
from handbook.document.tables import PaintedRows, TextTable
from handbook.document.working import Chain
from handbook.maths.boxes import Box
from handbook.maths.layout import Style, layout, layout_chain
from handbook.maths.tree import Node, plain
from handbook.output import long_table
from handbook.scene import Scene

# In points. The text width of an A4 page less a step's indent; see print.css.
MATHS_WIDTH = 455.0
_INLINE = Style(10.2, display=False)
_DISPLAY = Style(10.5)
_LINE_GAP = 5.0


class Paper:
    carries_case = True

    def __init__(self) -> None:
        self.scenes: dict[str, Scene] = {}
        self.formulas: dict[str, str] = {}
        self.statements: dict[str, Statement] = {}
        self._inline: dict[Node, Markup] = {}

    def inline(self, maths: Node) -> Markup:
        if maths not in self._inline:
            box = _inline_box(maths)
            self._inline[maths] = self._formula(box, plain(maths), f"vertical-align:{-box.descent:.2f}pt")
        return self._inline[maths]

    def display(self, lines: Sequence[Chain]) -> Markup:
        block = Box()
        for chain in lines:
            line = layout_chain(chain, _DISPLAY, MATHS_WIDTH)
            block.place(line, 0.0, block.descent + (_LINE_GAP if block.marks else 0) + max(line.ascent, 7.5))
            block.descent = max(block.descent, block.descent - line.descent + 2.5)
        return self._formula(block, "; ".join("".join(map(plain, chain)) for chain in lines), "")

    def picture(self, scene: Scene, description: str) -> Markup:
        return Markup('<img class="scene" src="{}" alt="{}">').format(self._address(scene), description)

    def attachment(self, name: str, content: bytes) -> Markup:
        return Markup("<code>{}</code>").format(name)

    def tag(self, statement: Statement) -> Tag:
        own_id = f"{statement.kind.replace(' ', '-')}-{len(self.statements) + 1}"
        self.statements[own_id] = statement
        return lambda field: Markup(f' data-id="{own_id}.{field}"')

    def table_body(self, table: TextTable) -> PaintedRows | None:
        if len(table.rows) * len(table.heads) < long_table.LONG or not (fitted := long_table.column_widths(table)):
            return None
        return PaintedRows(fitted[0], [self.picture(*strip) for strip in long_table.strips(table, *fitted)])

    def _formula(self, box: Box, description: str, style: str) -> Markup:
        scene = Scene(max(box.width, 0.1), max(box.height, 0.1), [*box.moved(0.0, box.ascent)])
        attribute = Markup(' style="{}"').format(style) if style else ""
        self.formulas[address := self._address(scene)] = description
        return Markup('<img src="{}" alt="{}"{}>').format(address, description, attribute)

    def _address(self, scene: Scene) -> str:
        address = f"scene:{len(self.scenes)}"
        self.scenes[address] = scene
        return address


@lru_cache(maxsize=2048)
def _inline_box(maths: Node) -> Box:
    return layout(maths, _INLINE, MATHS_WIDTH)
