"""The part of a file that is the table: its headings and the rows below them, not yet read as values."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from handbook.chapter.items import Column
from handbook.errors import InputError
from handbook.tables.cells import Grid, Line, cell_text
from handbook.tables.grids import grids_of
from handbook.tables.header import HEADER_DEPTH, Heading, looks_numeric, named_columns, units_row, with_unit
from handbook.tables.not_data import rows_that_are_no_data
from handbook.tables.source import TableSource


def listed(items: Sequence[str], most: int = 12) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(each[:60] for each in items[:most]) + more


@dataclass
class Sheet:
    source: TableSource
    separator: str
    header: Line
    headings: list[Heading]
    lines: list[Line]
    remarks: list[str] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def remark(self, text: str) -> None:
        self.remarks.append(f"{self.source.name}: {text}")

    def name_hidden_columns(self, used: Sequence[Heading]) -> None:
        if hidden := [f"'{each.text}'" for each in used if any(each.index in span for span in self.hidden_columns)]:
            self.remark(f"these columns are hidden in the workbook, and were used: {listed(hidden)}.")

    def other_columns(self) -> dict[int, str]:
        """The names, by position, of the columns that hold something and that no heading claims."""
        used = {index for line in self.lines for index, cell in enumerate(line.cells) if cell != ""}
        unclaimed = set(range(len(self.header.cells))) - {heading.index for heading in self.headings}
        names = {index: " ".join(cell_text(self.header.at(index)).split()) for index in sorted(unclaimed)}
        return {index: name for index, name in names.items() if name or index in used}

    def overlong(self, line: Line) -> str | None:
        if len(line.cells) <= len(self.header.cells):
            return None
        hint = "; with decimal commas, separate the cells by semicolons" if self.separator == "," else ""
        return f"row {line.number} has {len(line.cells)} cells, but the header {len(self.header.cells)}{hint}"


class _Candidate(NamedTuple):
    grid: Grid
    position: int
    found: list[tuple[Heading, str]]

    @property
    def names(self) -> set[str]:
        return {heading.column.instead_of or heading.column.name for heading, _ in self.found}


def open_sheet(
    content: bytes, source: TableSource, columns: Sequence[Column], *, needed: int, by_position: bool = False
) -> Sheet:
    """Find the header that names at least `needed` of the columns.

    With `by_position`, a header that names none is taken to start with them, in order.
    """
    grids = list(grids_of(content, source))
    if not any(grid.lines for grid in grids):
        raise InputError("the file is empty")
    candidates = [each for grid in grids if (each := _best_header(grid, columns, 2 if by_position else 1))]
    complete = [each for each in candidates if len(each.names) >= needed]
    if by_position and not complete:
        complete = [each for grid in grids if (each := _header_by_position(grid, columns))]
    if not complete:
        raise InputError(_no_header(candidates, columns, needed))
    complete = [each for each in complete if not each.grid.is_hidden] or complete
    if len(sheets := [each.grid.sheet for each in complete if each.grid.sheet]) > 1:
        choice = source.setting("sheet", sheets[0])
        raise InputError(f"the sheets {', '.join(map(repr, sheets))} all hold such a table; choose one: {choice}")
    return _sheet(max(complete, key=lambda each: len(each.names)), source)


def _best_header(grid: Grid, columns: Sequence[Column], least_cells: int) -> _Candidate | None:
    lines = grid.lines[:HEADER_DEPTH]
    candidates = [
        _Candidate(grid, position, named_columns(line, columns))
        for position, line in enumerate(lines)
        if len(line.cells) >= least_cells
    ]
    # A line of export details may name a column too, but it is not as wide as the header.
    best = max(candidates, key=lambda each: (len(each.names), len(lines[each.position].cells)), default=None)
    return best if best and best.found else None


def _header_by_position(grid: Grid, columns: Sequence[Column]) -> _Candidate | None:
    for position, (header, line) in enumerate(zip(grid.lines[:HEADER_DEPTH], grid.lines[1:], strict=False)):
        if looks_numeric(header.at(0)):
            return None
        if looks_numeric(line.at(0)) and len(header.cells) > len(columns):
            found = [
                (Heading(column, n, cell_text(header.at(n)) or column.name), "") for n, column in enumerate(columns)
            ]
            taken = ", ".join(f"'{heading.text}' as {heading.column.name}" for heading, _ in found)
            grid.remarks.append(f"The header does not name its first column as expected; read {taken}.")
            return _Candidate(grid, position, found)
    return None


def _no_header(candidates: list[_Candidate], columns: Sequence[Column], needed: int) -> str:
    names = [column.name for column in columns if not column.instead_of]
    if not candidates:
        return f"found no header row that names {'' if needed == len(names) else 'any of '}{', '.join(names)}"
    best = max(candidates, key=lambda each: len(each.names))
    header = best.grid.lines[best.position]
    missing = ", ".join(
        " or ".join(each.name for each in columns if name in (each.name, each.instead_of))
        for name in names
        if name not in best.names
    )
    return f"the header in row {header.number} lacks {missing}; it has {', '.join(map(cell_text, header.cells[:12]))}"


def _sheet(candidate: _Candidate, source: TableSource) -> Sheet:
    grid, position, found = candidate
    if grid.damage:
        raise InputError(grid.damage)
    headings = [with_unit(heading, unit_text) for heading, unit_text in found]
    for name in {each.column.name for each in headings}:
        if len(twins := [repr(each.text) for each in headings if each.column.name == name]) > 1:
            raise InputError(f"the columns {' and '.join(twins)} both stand for {name}; rename or remove one")
    above, header, lines = grid.lines[:position], grid.lines[position], grid.lines[position + 1 :]
    for line in above:
        if len(line.cells) > 2 and all(looks_numeric(cell) for cell in line.cells):
            raise InputError(f"row {line.number} holds data, but stands above the header in row {header.number}")
    if lines and (restated := units_row(lines[0], headings)):
        headings, lines = restated, lines[1:]
    extra = {} if source.literal else {line.number: line for line in rows_that_are_no_data(header, headings, lines)}
    lines = [line for line in lines if line.number not in extra]
    if not lines:
        raise InputError("there are no rows below the header")
    sheet = Sheet(source, grid.separator, header, headings, lines, grid.remarks, grid.hidden_columns)
    if above:
        sheet.remark(f"what stands above the header in row {header.number} was taken as a title.")
    if grid.sheet and (source.sheet is None or grid.is_hidden):
        sheet.remark(f"the table was read from the {'hidden ' * grid.is_hidden}sheet '{grid.sheet}'.")
    if extra:
        rows = [
            f"{number} ('{next(cell_text(c) for c in line.cells if c != '')[:30]}')" for number, line in extra.items()
        ]
        sheet.remark(f"these rows are totals, notes or the like, and were left out: {listed(rows)}.")
    numbers = [line.number for line in lines]
    spans = (numbers[bisect_left(numbers, span.start) : bisect_left(numbers, span.stop)] for span in grid.hidden_rows)
    if hidden := [str(number) for span in spans for number in span]:
        sheet.remark(f"these rows are hidden in the workbook, and were used: {listed(hidden)}.")
    return sheet
