"""From a file to rows of cells. A file gives several grids: one for each separator, or for each sheet."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from handbook.case.decode import decode
from handbook.errors import InputError, suggest
from handbook.files import MEGABYTE
from handbook.tables.source import TableSource

CELL_LIMIT = 1_000_000
_UNPACKED_LIMIT = 200 * MEGABYTE
_TOO_LARGE = f"the table has more than the limit of {CELL_LIMIT:,} cells"
UNCALCULATED = "a formula that was never calculated"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}

Cell = str | float | datetime.date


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
    remark: str = ""
    # Why the file cannot be read this way. It counts only if the header is found here.
    damage: str = ""


def grids_of(content: bytes, source: TableSource) -> Iterator[Grid]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook; save it as .xlsx or CSV")
    return iter(_sheets(content, source)) if content.startswith(b"PK\x03\x04") else _separated(content, source)


def _lines(rows: Iterable[list[Cell]]) -> Iterator[Line]:
    count = 0
    for number, cells in enumerate(rows, 1):
        while cells and cells[-1] == "":
            cells.pop()
        if (count := count + max(len(cells), 1)) > CELL_LIMIT:
            raise InputError(_TOO_LARGE)
        if cells:
            yield Line(number, cells)


def _tidy(text: str) -> str:
    return text.strip() if text.isascii() else re.sub("[\u200b\ufeff]", "", text.translate(_FULL_WIDTH)).strip()


def _separated(content: bytes, source: TableSource) -> Iterator[Grid]:
    text, inferred = decode(content, source.encoding, source.setting("encoding", "{}"))
    remark = f"{source.name} is not UTF-8; it was read as {inferred}." if inferred else ""
    # A table copied from a document may come with its code fence.
    text = re.sub(r"(?m)^```\w*$", "", text)
    if stated := re.match(r"\"?sep=(.)\"?\n", text):
        text = text[stated.end() - 1 :]
    for separator in [stated[1]] if stated else [each for each in "\t;,|" if each in text] or [","]:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        grid = Grid([], separator, remark=remark)
        try:
            grid.lines.extend(_lines([_tidy(cell) for cell in row] for row in reader))
        except csv.Error:
            grid.damage = f"line {reader.line_num} cannot be read; is a quotation mark left open before it?"
        for line in grid.lines if '"' in text else []:
            # A cell may span lines, but one that holds a whole further row has swallowed it.
            further = (part for cell in line.cells for part in str(cell).split("\n")[1:])
            if any(part.count(separator) >= max(len(line.cells) - 2, 1) for part in further):
                grid.damage = f"row {line.number} opens a quotation mark that takes in the rows below it"
                break
        yield grid


def _sheets(content: bytes, source: TableSource) -> list[Grid]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > _UNPACKED_LIMIT:
            raise InputError(_TOO_LARGE)
        with warnings.catch_warnings(action="ignore"):
            # Read twice: only beside its formula can a value that was never calculated be told from an empty cell.
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False)
            )
            names = [sheet.title for sheet in values.worksheets]
            if source.sheet is not None and source.sheet not in names:
                raise InputError(f"there is no sheet '{source.sheet}'{suggest(source.sheet, names)}")
            return [
                Grid(list(_lines(_sheet_rows(values[name], formulas[name]))), sheet=name if len(names) > 1 else "")
                for name in names
                if source.sheet in (None, name)
            ]
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook can raise almost anything, from the zip, XML or workbook layer.
        raise InputError(f"this is not a readable .xlsx workbook ({type(error).__name__})") from None


def _sheet_rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    # The size that a workbook states is often wrong, and openpyxl would stop at it.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        yield [_sheet_cell(*pair) for pair in zip(row, written, strict=True)]


def _sheet_cell(cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None:
        return UNCALCULATED if written.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A workbook's numbers carry binary noise past the 15 digits that it shows.
        return float(f"{value:.15g}")
    return value if isinstance(value, datetime.date) else _tidy(unicodedata.normalize("NFC", str(value)))


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
