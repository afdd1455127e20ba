"""What every kind of table file is read into: lines of cells."""

import datetime
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from handbook.errors import InputError

CELL_LIMIT = 1_000_000
TOO_LARGE = f"the table has more than the limit of {CELL_LIMIT:,} cells"
UNCALCULATED = "a formula that was never calculated"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


class Formatted(NamedTuple):
    """A number that a workbook stores as `stored`, and shows as `shown` with some text after it."""

    stored: float
    shown: float
    suffix: str


Cell = str | float | datetime.date | Formatted


class Line(NamedTuple):
    """A row that holds something, numbered as a spreadsheet would, without its trailing empty cells."""

    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class Grid:
    lines: list[Line]
    separator: str = ""
    sheet: str = ""
    remarks: list[str] = field(default_factory=list)
    # Why the file cannot be read this way. It counts only if the header is found here.
    damage: str = ""
    is_hidden: bool = False
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)


def lines_of(rows: Iterable[tuple[int, list[Cell]]]) -> Iterator[Line]:
    count = 0
    for number, cells in rows:
        while cells and cells[-1] == "":
            cells.pop()
        if (count := count + len(cells)) > CELL_LIMIT:
            raise InputError(TOO_LARGE)
        if cells:
            yield Line(number, cells)


def tidy(text: str) -> str:
    return text.strip() if text.isascii() else re.sub("[\u200b\ufeff]", "", text.translate(_FULL_WIDTH)).strip()


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Formatted):
        cell = cell.stored
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
