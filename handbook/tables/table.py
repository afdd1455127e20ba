"""A table input, read and checked against the columns that its chapter declares."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise, permutations
from typing import Any

from handbook.chapter.items import Column
from handbook.errors import InputError
from handbook.tables.cells import UNCALCULATED, Cell, Formatted, cell_text
from handbook.tables.dates import Dates
from handbook.tables.header import Heading, heading_unit
from handbook.tables.not_data import counts_rows, summary_columns
from handbook.tables.numbers import MISSING, Numbers
from handbook.tables.sheet import Sheet, listed, open_sheet
from handbook.tables.source import TableSource
from handbook.units.typed import read_exact, split_number
from handbook.units.unit import parse_unit

_MOST_PROBLEMS = 20


class _MissingCode(Exception):
    """A number that stands for no value."""


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of a table input, sorted by its key column if it has one. Iterating gives a dict a row, in SI."""

    file: str
    columns: tuple[Column, ...]
    others: tuple[str, ...]
    row_numbers: Sequence[int]
    remarks: tuple[str, ...]
    _cells: dict[str, list[Any]]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self._cells, row, strict=True)) for row in zip(*map(self.column, self._cells), strict=True))

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        return list(self)

    def sorted_by(self, names: Sequence[str]) -> "Table":
        order = sorted(range(len(self)), key=lambda row: [self._cells[name][row] for name in names])
        cells = {name: [values[row] for row in order] for name, values in self._cells.items()}
        return replace(self, row_numbers=[self.row_numbers[row] for row in order], _cells=cells)

    def has(self, name: str) -> bool:
        """Whether the table has this column, which it need not where another may stand for it."""
        return name in self._cells

    def column(self, name: str, unit: str = "") -> list[Any]:
        """A column's values in SI, or in `unit` without any rounding on the way. A missing one is `None`."""
        target = parse_unit(unit)
        return [
            float((cell - target.offset) / target.factor) if isinstance(cell, Fraction) else cell
            for cell in self._cells[name]
        ]

    def place(self, index: int) -> str:
        """Where a row stands in the file, for a message."""
        return f"{self.file}, row {self.row_numbers[index]}"


def read_table(content: bytes, source: TableSource, columns: Sequence[Column], others: Column | None) -> Table:
    try:
        needed = sum(not column.instead_of for column in columns)
        sheet = open_sheet(content, source, columns, needed=needed, by_position=others is not None)
        declared = sorted(sheet.headings, key=lambda heading: columns.index(heading.column))
        _refuse_mixed_units(declared)
        further = _further_headings(sheet, others)
        cells = _read_cells(sheet, [*declared, *further])
        if not source.literal:
            _refuse_bare_beside_fahrenheit(sheet, declared, cells)
        sheet.name_hidden_columns([*declared, *further])
        order = _order(sheet, declared, cells)
    except InputError as error:
        shown = [f"{source.file}{', ' if each.startswith(('row', 'col')) else ': '}{each}" for each in error.problems]
        if (more := len(shown) - _MOST_PROBLEMS) > 0:
            shown[_MOST_PROBLEMS:] = [f"{source.file}: and {more} more problems"]
        raise InputError(*shown) from None
    return Table(
        source.file,
        tuple(heading.column for heading in (*declared, *further)),
        tuple(heading.text for heading in further),
        [sheet.lines[index].number for index in order],
        tuple(sheet.remarks),
        {name: [values[index] for index in order] for name, values in cells.items()},
    )


def _refuse_mixed_units(headings: list[Heading]) -> None:
    """Beside `temperature (degF)`, a bare `dew_point` is hardly in the default unit."""
    for stated, bare in permutations(headings, 2):
        default = parse_unit(bare.column.unit)
        is_other = stated.unit and stated.unit.dimension == default.dimension and stated.unit.factor != default.factor
        if is_other and default.terms and bare.unit is None and bare.column.unit == stated.column.unit:
            raise InputError(f"column '{bare.text}' states no unit, but '{stated.text}' does; add its unit in brackets")


def _refuse_bare_beside_fahrenheit(sheet: Sheet, headings: list[Heading], cells: dict[str, list[Any]]) -> None:
    """Where the temperatures are in °F, a bare length is as likely to be in inches as in millimetres."""

    def states(heading: Heading, pattern: str) -> bool:
        own = (
            cell.suffix if isinstance(cell := line.at(heading.index), Formatted) else str(cell) for line in sheet.lines
        )
        return any(re.search(pattern, text) for text in ([str(heading.unit)] if heading.unit else own))

    for stated, bare in permutations(headings, 2):
        default = parse_unit(bare.column.unit)
        could_be_us = default.customary != default and bare.unit is None and any(cells[bare.column.name])
        if (
            could_be_us
            and parse_unit(stated.column.unit).offset
            and states(stated, "F$")
            and not states(bare, r"^[^\dT]|\d\s*[^\d\s.,e]")
        ):
            raise InputError(
                f"column '{bare.text}' states no unit, but '{stated.text}' is in °F; "
                f"write '{bare.text} ({default.customary})' or '{bare.text} ({default})'"
            )


def _further_headings(sheet: Sheet, others: Column | None) -> list[Heading]:
    names = sheet.other_columns()
    unused = dict.fromkeys(names if others is None else (), "")
    if others is not None and others.kind in ("number", "whole"):
        unused |= {index: "" for index in names if _holds_only_words(sheet, index)}
        if sheet.source.literal:
            unused |= {0: ""} if 0 in names and counts_rows("-", 0, sheet.lines) else {}
        else:
            unused |= {
                index: " (row numbers)" for index, name in names.items() if counts_rows(name, index, sheet.lines)
            }
            found = summary_columns({index: name for index, name in names.items() if index not in unused}, sheet.lines)
            unused |= {index: f" ({words})" for index, words in found.items()}
    if unused:
        about = [
            (f"'{names[index]}'" if names[index] else f"number {index + 1}") + why for index, why in unused.items()
        ]
        sheet.remark(f"these columns were not used: {listed(about)}.")
    if others is None:
        return []
    names = {index: name for index, name in names.items() if index not in unused}
    taken = {heading.column.name for heading in sheet.headings}
    for index, name in names.items():
        if not name or name in taken:
            raise InputError(f"column {index + 1} " + (f"repeats the name '{name}'" if name else "has no name"))
        taken.add(name)
    return [Heading(replace(others, name=name, title=""), index, name) for index, name in names.items()]


def _holds_only_words(sheet: Sheet, index: int) -> bool:
    """A column of remarks. One with a single number in it is a series with bad cells."""
    texts = {cell_text(line.at(index)).casefold() for line in sheet.lines} - MISSING - {UNCALCULATED}
    return bool(texts) and not any(text[0] == "#" or re.match(r"\W?\d", text) for text in texts)


def _read_cells(sheet: Sheet, headings: list[Heading]) -> dict[str, list[Any]]:
    if overlong := [problem for line in sheet.lines if (problem := sheet.overlong(line))]:
        raise InputError(*overlong)
    numeric = [heading for heading in headings if heading.column.kind in ("number", "whole")]
    numbers = Numbers(sheet, (line.at(heading.index) for heading in numeric for line in sheet.lines))
    coded: list[str] = []
    last: tuple[Heading, Callable[[Cell], Any]] | None = None
    cells: dict[str, list[Any]] = {}
    problems: list[tuple[int, str]] = []
    for heading in headings:
        try:
            # Further columns are alike but for their names, so what one has read serves the next.
            is_alike = last and heading.column.kind != "date" and _unnamed(heading) == _unnamed(last[0])
            read = last[1] if last and is_alike else _reader(heading, sheet, numbers)
            last = heading, read
        except InputError as error:
            problems.append((0, f"column '{heading.text}': {error}"))
            continue
        values = cells[heading.column.name] = []
        for line in sheet.lines:
            try:
                values.append(read(line.at(heading.index)))
            except _MissingCode as code:
                values.append(None)
                coded.append(f"{code} in row {line.number} of '{heading.text}'")
                if not heading.column.missing:
                    problem = f"{code} is a code for a missing value, and this column needs every value"
                    problems.append((line.number, f"row {line.number}, column '{heading.text}': {problem}"))
            except InputError as error:
                problems.append((line.number, f"row {line.number}, column '{heading.text}': {error}"))
    if problems:
        raise InputError(*(problem for _, problem in sorted(problems)))
    if coded:
        sheet.remark(f"these are codes for a missing value, and were left out: {listed(coded, 6)}.")
    return cells


def _unnamed(heading: Heading) -> Heading:
    return replace(heading, column=replace(heading.column, name=""), index=0, text="")


def _reader(heading: Heading, sheet: Sheet, numbers: Numbers) -> Callable[[Cell], Any]:
    column = heading.column
    dates = Dates(sheet.source, (line.at(heading.index) for line in sheet.lines)) if column.kind == "date" else None
    codes = [] if sheet.source.literal else [split_number(str(code)) for code in column.missing_codes]

    @cache
    def read(cell: Cell) -> Any:
        if cell == "" or (column.kind != "text" and cell_text(cell).casefold() in MISSING):
            if column.missing:
                return None
            raise InputError("the value is missing")
        if column.kind == "text":
            return cell_text(cell)
        if cell_text(cell).casefold() in column.words:
            cell = float(column.words[cell_text(cell).casefold()])
        return dates.read(cell) if dates else _number(cell, heading, numbers, codes)

    return read


def _number(cell: Cell, heading: Heading, numbers: Numbers, codes: list[tuple[Fraction, str]]) -> Fraction | float:
    column, declared = heading.column, parse_unit(heading.column.unit)
    number, unit_text = numbers.read(cell, declared)
    unit = heading_unit(unit_text, column, recase=False) if unit_text else heading.unit or declared
    if any(number == code and code_unit in ("", str(unit)) for code, code_unit in codes):
        raise _MissingCode(cell_text(cell))
    value = unit.exact_si(number) if unit.terms else number
    for bound, sign, words in ((column.at_least, -1, "at least"), (column.at_most, 1, "at most")):
        if bound is not None and sign * (value - read_exact(bound, declared)) > 0:
            assumed = unit.terms and not unit_text and heading.unit is None
            hint = f"; if the column is not in {unit}, put its unit in the header, in brackets" if assumed else ""
            raise InputError(f"must be {words} {bound}, not {cell_text(cell)}{hint}")
    if column.kind == "whole":
        if value.denominator != 1:
            raise InputError(f"'{cell_text(cell)}' is not a whole number")
        return int(value)
    return value if declared.terms else float(value)


def _order(sheet: Sheet, headings: list[Heading], cells: dict[str, list[Any]]) -> list[int]:
    order = list(range(len(sheet.lines)))
    if column := next((heading.column for heading in headings if heading.column.key), None):
        keys = cells[column.name]
        order.sort(key=keys.__getitem__)
        if repeats := [
            (sheet.lines[a].number, sheet.lines[b].number, keys[a]) for a, b in pairwise(order) if keys[a] == keys[b]
        ]:
            problems = [f"rows {a} and {b}: the {column.name} {value} is repeated" for a, b, value in repeats]
            if column.if_repeated:
                more = f", as it is in {len(problems) - 1} more rows" if len(problems) > 1 else ""
                problems = [f"{problems[0]}{more}. {column.if_repeated}"]
            raise InputError(*problems)
    return order
