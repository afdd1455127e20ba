"""The body of a long table, painted a few rows at a time.

WeasyPrint spends over a millisecond on a cell, so thousands of them would take most of a report's time.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from handbook.document.tables import TextTable
from handbook.fonts import text_width
from handbook.scene import Mark, Rule, Scene, Text

LONG = 300
WIDTH = 481.0
_SIZE, _SMALLEST, _GAP, _PITCH, _ROWS_A_STRIP = 8.4, 6.0, 5.2, 12.6, 5

_width = lru_cache(maxsize=8192)(lambda text: text_width(text, 1.0))


def column_widths(table: TextTable) -> tuple[list[float], float] | None:
    """The columns' widths and the size of type at which no cell wraps, if there is one."""
    needed = [
        max(map(_width, (*title.split(), *cells)))
        for title, cells in zip(table.titles, zip(*table.rows, strict=True), strict=True)
    ]
    size = min(_SIZE, (WIDTH - _GAP * len(needed)) / sum(needed))
    spare = (WIDTH - size * sum(needed)) / len(needed)
    return ([size * each + spare for each in needed], size) if size >= _SMALLEST else None


def strips(table: TextTable, widths: Sequence[float], size: float) -> Iterator[tuple[Scene, str]]:
    for first in range(0, len(table.rows), _ROWS_A_STRIP):
        rows = table.rows[first : first + _ROWS_A_STRIP]
        marks: list[Mark] = [Rule(0, _PITCH * (n + 1) - 0.4, WIDTH, 0.4, "grid") for n in range(len(rows))]
        for n, row in enumerate(rows):
            x = 0.0
            for cell, width, numeric in zip(row, widths, table.numeric, strict=True):
                start = x + width - _GAP - size * _width(cell) if numeric else x
                marks.append(Text(start, _PITCH * (n + 0.72), size, cell))
                x += width
        yield Scene(WIDTH, _PITCH * len(rows), marks), "; ".join(", ".join(row) for row in rows)
