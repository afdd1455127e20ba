"""Excel's old binary .xls."""

import io
import struct
from typing import Any

import xlrd

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE, UNCALCULATED, Cell
from handbook.tables.workbooks.stored import StoredSheet, number_cell, text_cell
from handbook.tables.workbooks.xlsx import EPOCHS

_FORMULA, _SEVERAL_NUMBERS, _SHEET_START = 0x06, 0xBD, 0x809
_WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None"
_ONE_CELL = {_FORMULA, 0xFD, 0x203, 0x204, 0x205, 0x27E}


def xls_sheets(content: bytes, wanted: str | None) -> list[StoredSheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    _refuse_too_large(book)
    names = book.sheet_names()
    return [_sheet(book, book.sheet_by_name(name)) if wanted in (None, name) else StoredSheet(name) for name in names]


def _refuse_too_large(book: Any) -> None:
    """By the records' headers, which takes a fraction of the time of reading them."""
    stream, position, count = book.mem, book.base, 0
    while position + 4 <= book.base + book.stream_len:
        kind, length = struct.unpack_from("<HH", stream, position)
        position += 4 + length
        count = (
            0 if kind == _SHEET_START else count + (length // 6 - 1 if kind == _SEVERAL_NUMBERS else kind in _ONE_CELL)
        )
        if count > CELL_LIMIT:
            raise InputError(TOO_LARGE)


def _sheet(book: Any, read: Any) -> StoredSheet:
    sheet = StoredSheet(read.name, bool(read.visibility))
    for row in range(read.nrows):
        if cells := {index: cell for index, each in enumerate(read.row(row)) if (cell := _cell(book, each)) != ""}:
            sheet.rows[row + 1] = cells
    sheet.merged = [(range(top + 1, bottom + 1), range(left, right)) for top, bottom, left, right in read.merged_cells]
    sheet.hidden_rows = [range(row + 1, row + 2) for row, about in read.rowinfo_map.items() if about.hidden]
    sheet.hidden_columns = [range(column, column + 1) for column, about in read.colinfo_map.items() if about.hidden]
    return sheet


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = (style and style.format_str) or ("d" if cell.ctype == xlrd.XL_CELL_DATE else "")
        return number_cell(cell.value, code, EPOCHS[bool(book.datemode)])
    if cell.ctype == xlrd.XL_CELL_TEXT:
        # xlwt stores an empty text for each formula.
        is_blank = cell.value == "" and _WRITTEN_BY_XLWT in book.mem[book.base : book.base + 200]
        return UNCALCULATED if is_blank else text_cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else ""
