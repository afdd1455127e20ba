"""A sheet as a workbook stores it, and what a reader sees of that."""

import datetime
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

from handbook.errors import InputError
from handbook.files import MEGABYTE
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE, UNCALCULATED, Cell, Formatted, Grid, lines_of, tidy
from handbook.tables.source import TableSource

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(General|[Ee][-+]|.)', re.S)


@dataclass
class StoredSheet:
    """Rows count from 1 and columns from 0."""

    name: str
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: list[tuple[range, range]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    # Formulas that hold a placeholder for their value.
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    may_be_stale: bool = False


def as_seen(sheet: StoredSheet, source: TableSource) -> Grid:
    rows = sheet.rows
    if not source.literal:
        for row, column in sheet.uncalculated:
            rows.setdefault(row, {})[column] = UNCALCULATED
        _fill_merged(sheet)

    def cells(row: dict[int, Cell]) -> list[Cell]:
        found = [row.get(column, "") for column in range(max(row) + 1)]
        return [each.stored if isinstance(each, Formatted) else each for each in found] if source.literal else found

    lines = list(lines_of((number, cells(rows[number])) for number in sorted(rows)))
    stale = f"{source.name} calculates only on request, so its formulas may be out of date; recalculate and save it."
    hidden = sheet.is_hidden, sheet.hidden_rows, sheet.hidden_columns
    return Grid(lines, "", "", [stale] if sheet.may_be_stale else [], "", *hidden)


def _fill_merged(sheet: StoredSheet) -> None:
    if sum(len(rows) * min(len(columns), 50) for rows, columns in sheet.merged) > 2 * CELL_LIMIT:
        raise InputError(TOO_LARGE)
    width = max((max(row) + 1 for row in sheet.rows.values()), default=0)
    for rows, columns in sheet.merged:
        first = sheet.rows.get(rows.start, {})
        value = first.get(columns.start, "")
        # A title or a footnote across the table is one text, not a value for each column.
        is_banner = isinstance(value, str) and len(first) == 1 and len(columns) > 1
        for row in (sheet.rows[number] for number in rows if number in sheet.rows and not is_banner):
            row.update(dict.fromkeys(range(columns.start, min(columns.stop, width)), value))


def text_cell(text: str) -> str:
    return tidy(unicodedata.normalize("NFC", text))


def date_cell(moment: datetime.datetime) -> datetime.date:
    return moment if moment.time() != datetime.time() else moment.date()


def number_cell(value: float, code: str, epoch: datetime.datetime) -> Cell:
    """A stored number under one of Excel's formats."""
    is_date, scale, suffix = _format(code)
    if is_date and 0 <= value < 2_958_466:
        moment = epoch + datetime.timedelta(seconds=round(value * 86400))
        return date_cell(moment) if value >= 1 else str(moment.time())
    return shown_cell(value, scale, suffix)


def shown_cell(value: float, scale: float, suffix: str) -> Cell:
    # A workbook's numbers carry binary noise past the 15 digits that it shows.
    stored = float(f"{value:.15g}")
    return Formatted(stored, float(f"{value * scale:.15g}"), suffix) if suffix else stored


@lru_cache(maxsize=512)
def _format(code: str) -> tuple[bool, float, str]:
    """Whether a format shows a date; else by what it multiplies a positive number, and the text that follows."""
    pattern, suffix, scale = "", "", 1.0
    for quoted, escaped, currency, plain in _LITERAL.findall(code):
        if plain == ";":
            break
        if plain in ("General", *"0#?"):
            pattern, suffix = pattern + "0", ""
        elif plain == "%":
            suffix, scale = suffix + "%", scale * 100
        elif plain and (plain in ".,/" or plain.lower() in ("e+", "e-", *"dmyhs")) and not suffix.strip():
            pattern += plain
        else:
            suffix += quoted or escaped or currency or plain
    if "0" not in pattern.partition(".")[0] and re.search("(?i)[dmyhs]", pattern):
        return True, 1.0, ""
    return False, scale / 1000 ** (len(pattern) - len(pattern.rstrip(","))), suffix.strip(" \u00a0()@")


def pieces_of(package: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """A member in pieces that each end before a tag."""
    rest = b""
    with package.open(member) as stream:
        while piece := stream.read(4 * MEGABYTE):
            rest += piece
            cut = max(rest.rfind(b"<"), 0)
            yield rest[:cut]
            rest = rest[cut:]
    yield rest


def parse_xml(
    pieces: Iterator[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
) -> None:
    def refuse(*_: object) -> None:
        raise InputError("the workbook declares XML entities, which no spreadsheet program writes")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.EntityDeclHandler = refuse
    for piece in pieces:
        parser.Parse(piece, False)
    parser.Parse(b"", True)
