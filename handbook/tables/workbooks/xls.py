"""Excel's old binary .xls."""

import io
import struct
from itertools import pairwise
from typing import Any

import xlrd

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE
from handbook.tables.workbooks.stored import EPOCHS, Look, Run, Stored, StoredSheet

_FORMULA, _SEVERAL_NUMBERS, _SHEET_START = 0x06, 0xBD, 0x809
_WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None"
_RAISED = 1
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
    sheet = StoredSheet(read.name, bool(read.visibility), EPOCHS[bool(book.datemode)])
    looks = [_look(book, style) for style in book.xf_list]
    for row in range(read.nrows):
        for column, cell in enumerate(read.row(row)):
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                look = looks[cell.xf_index]
                if cell.ctype == xlrd.XL_CELL_DATE and not look.code:
                    look = look._replace(code="d")
                changes = read.rich_text_runlist_map.get((row, column), [])
                sheet.put(row + 1, column, _value(book, cell, look, changes), look)
    sheet.merged = [(range(top + 1, bottom + 1), range(left, right)) for top, bottom, left, right in read.merged_cells]
    sheet.hidden_rows = [range(row + 1, row + 2) for row, about in read.rowinfo_map.items() if about.hidden]
    sheet.hidden_columns = [range(column, column + 1) for column, about in read.colinfo_map.items() if about.hidden]
    return sheet


def _look(book: Any, style: Any) -> Look:
    number_format = book.format_map.get(style.format_key)
    return Look((number_format and number_format.format_str) or "", *_font_look(book, style.font_index))


def _font_look(book: Any, index: int) -> tuple[bool, bool]:
    """Return whether a font is raised, and whether it is struck out."""
    font = book.font_list[index] if index < len(book.font_list) else None
    return (False, False) if font is None else (font.escapement == _RAISED, bool(font.struck_out))


def _value(book: Any, cell: Any, look: Look, changes: list[tuple[int, int]]) -> Stored:
    """Return what a cell stores. `changes` has each place in its text at which another font begins."""
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return float(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return [Run(xlrd.error_text_from_code[cell.value])]
    # xlwt stores an empty text for each formula.
    if cell.value == "" and _WRITTEN_BY_XLWT in book.mem[book.base : book.base + 200]:
        return None
    looks = [(look.is_raised, look.is_struck), *(_font_look(book, font) for _, font in changes)]
    ends = pairwise([0, *(place for place, _ in changes), len(cell.value)])
    return [Run(cell.value[start:end], *own) for (start, end), own in zip(ends, looks, strict=True)]
