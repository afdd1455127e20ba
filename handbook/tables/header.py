"""Finding a table's header, and which of its cells is which column, in which unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from handbook.chapter.items import Column
from handbook.errors import InputError
from handbook.tables.grids import Cell, Line, cell_text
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


def heading_unit(text: str, column: Column) -> Unit:
    """Headers are often put in capitals as a whole, so there a unit's letter case may be wrong."""
    expected = parse_unit(column.unit)
    if expected.offset and text.upper() in ("C", "F", "С"):
        text = "°" + text.upper()
    try:
        return unit_as(text, expected)
    except InputError as error:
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


def _match(text: str, column: Column) -> tuple[int, str] | None:
    """How much of a header cell is this column's name, and the unit that follows it."""
    for name in sorted((column.name, *column.aliases), key=len, reverse=True):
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
    found = []
    for index, cell in enumerate(line.cells):
        matches = [(match, column) for column in columns if isinstance(cell, str) and (match := _match(cell, column))]
        if matches:
            (_, unit_text), column = max(matches, key=lambda each: each[0][0])
            found.append((Heading(column, index, " ".join(cell_text(cell).split())), unit_text))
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
    pairs = list(zip(headings, texts, strict=True))
    has_unit = any(heading.column.unit and text and _is_unit(text, heading.column) for heading, text in pairs)
    is_dashes = set(line.cells) <= {"", "-", "–"}
    is_named = any(heading.column.kind == "text" and text not in ("", "-", "–") for heading, text in pairs)
    if not (has_unit or is_dashes) or is_named or any(looks_numeric(cell) for cell in line.cells):
        return None
    return [with_unit(heading, text) for heading, text in pairs]
