"""Finding a table's header, and which of its cells is which column, in which unit."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from handbook.chapter.items import Column
from handbook.errors import InputError
from handbook.tables.cells import Cell, Line, cell_text
from handbook.units.names import NAMED, SPELLINGS
from handbook.units.typed import unit_as
from handbook.units.unit import Unit, parse_unit

HEADER_DEPTH = 50


@dataclass(frozen=True)
class Heading:
    """A column as found. `unit` is the one that the header states, if it states one."""

    column: Column
    index: int
    text: str
    unit: Unit | None = None


def looks_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or re.match(r"[-+−]?[.,]?\d[\d\s.,/:eE+-]*$", cell) is not None


def heading_unit(text: str, column: Column, recase: bool = True) -> Unit:
    """Headers are often put in capitals as a whole, so there a unit's letter case may be wrong."""
    expected = parse_unit(column.unit)
    if expected.offset and text.upper() in ("C", "F", "С"):
        text = "°" + text.upper()
    try:
        return unit_as(text, expected)
    except InputError as error:
        if not recase:
            raise
        try:
            return unit_as(re.sub(r"[^\W\d]+", _recased, text), expected)
        except InputError:
            raise error from None


def _recased(word: re.Match[str]) -> str:
    if word.string[: word.start()].endswith("°"):
        return word[0].upper()
    folded = word[0].casefold()
    names = {SPELLINGS.get(each, each) for each in (*NAMED, *SPELLINGS) if each.casefold() == folded}
    return names.pop() if len(names) == 1 else word[0]


def _match(text: str, column: Column, names: Sequence[str]) -> tuple[int, str] | None:
    """How much of a header cell is this column's name, and the unit that follows it."""
    for name in sorted(names, key=len, reverse=True):
        pattern = r"[\s_.-]*".join(map(re.escape, re.split(r"[\s_]+", name)))
        if not (found := re.match(rf"[#\s]*{pattern}(?![^\W_])", text, re.I)):
            continue
        rest = text[found.end() :].strip(" \n\t\u00a0_,/:*")
        if bracketed := re.fullmatch(r"[(\[](.*)[)\]]", rest, re.S):
            return len(name), bracketed[1].strip()
        if not rest or _is_unit(rest, column):
            return len(name), rest
    return None


def _is_unit(text: str, column: Column) -> bool:
    try:
        heading_unit(text, column)
    except InputError:
        return False
    return True


def named_columns(line: Line, columns: Sequence[Column]) -> list[tuple[Heading, str]]:
    found = _named(line, {}, [(column, (column.name, *column.aliases)) for column in columns])
    for column in columns:
        for name in column.fallbacks:
            if all(heading.column is not column for heading, _ in found.values()):
                found |= _named(line, found, [(column, (name,))])
    present = {heading.column.name for heading, _ in found.values()}
    return [found[index] for index in sorted(found) if found[index][0].column.instead_of not in present]


def _named(
    line: Line, taken: Container[int], names: list[tuple[Column, tuple[str, ...]]]
) -> dict[int, tuple[Heading, str]]:
    found = {}
    for index, cell in enumerate(line.cells):
        if index in taken or not isinstance(cell, str) or looks_numeric(cell):
            continue
        if matches := [(match, column) for column, each in names if (match := _match(cell, column, each))]:
            (_, unit_text), column = max(matches, key=lambda each: each[0][0])
            found[index] = Heading(column, index, " ".join(cell.split())), unit_text
    return found


def with_unit(heading: Heading, text: str) -> Heading:
    """After a date or a name, brackets hold a remark. After a quantity, they must hold its unit."""
    if text in ("", "-", "–", "1") or heading.column.kind != "number":
        return heading
    try:
        unit = heading_unit(text, heading.column)
    except InputError as error:
        raise InputError(f"column '{heading.text}': {error}") from None
    if heading.unit not in (None, unit):
        raise InputError(f"column '{heading.text}': the row below it states another unit, {text}")
    return replace(heading, unit=unit)


def units_row(line: Line, headings: Sequence[Heading]) -> list[Heading] | None:
    """The headings with their units, if this line is a row of units below the header."""
    texts = [cell_text(line.at(heading.index)).strip("()[] ") for heading in headings]
    # A heading that is merged over both rows stands in both.
    pairs = [
        (each, "" if text == each.text.strip("()[] ") else text) for each, text in zip(headings, texts, strict=True)
    ]
    has_unit = any(heading.column.unit and text and _is_unit(text, heading.column) for heading, text in pairs)
    is_dashes = set(line.cells) <= {"", "-", "–"}
    is_named = any(heading.column.kind == "text" and text not in ("", "-", "–") for heading, text in pairs)
    if not (has_unit or is_dashes) or is_named or any(looks_numeric(cell) for cell in line.cells):
        return None
    return [with_unit(heading, text) for heading, text in pairs]
