"""OpenDocument spreadsheets. Each cell holds its value, and beside it the text that it shows."""

import datetime
import re
import zipfile

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE, UNCALCULATED, Cell
from handbook.tables.workbooks.stored import StoredSheet, date_cell, parse_xml, pieces_of, shown_cell, text_cell

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SHOWN = re.compile(r"[^\d]*(\d[\d\s.,'/]*(?:[Ee][-+]?\d+)?)(.*)", re.S)
_SPACES = {"text:s": " ", "text:tab": " ", "text:line-break": "\n", "text:p": "\n"}


def ods_sheets(package: zipfile.ZipFile, wanted: str | None) -> list[StoredSheet]:
    count = 0
    for piece in pieces_of(package, "content.xml"):
        if (count := count + piece.count(b" office:value-type=")) > CELL_LIMIT:
            raise InputError(TOO_LARGE)
    reader = _Reader()
    parse_xml(pieces_of(package, "content.xml"), reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[StoredSheet] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._rows, self._column, self._count = range(1, 1), 0, 0
        self._cell: dict[str, str] = {}
        self._cells: dict[int, Cell] = {}
        self._texts: list[str] = []
        self._in_comment = False

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._texts.append(text)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        is_hidden = attributes.get("table:visibility", "visible") != "visible"
        if name in _CELLS:
            self._cell, self._texts = attributes, []
        elif name in _SPACES:
            self.text(_SPACES[name])
        elif name == "table:table-row":
            self._rows = range(self._rows.stop, self._rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self._column, self._cells = 0, {}
            self.sheets[-1].hidden_rows += [self._rows] if is_hidden else []
        elif name == "table:table-column":
            self.sheets[-1].hidden_columns += (
                [columns] if (columns := self._next_columns(attributes)) and is_hidden else []
            )
        elif name == "table:table":
            style = attributes.get("table:style-name")
            self.sheets.append(StoredSheet(attributes.get("table:name", ""), style in self._hidden_styles))
            self._rows, self._column = range(1, 1), 0
        elif name == "office:annotation":
            self._in_comment = True
        elif name == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _next_columns(self, attributes: dict[str, str]) -> range:
        columns = range(self._column, self._column + int(attributes.get("table:number-columns-repeated", 1)))
        self._column = columns.stop
        return columns

    def end(self, name: str) -> None:
        if name in _CELLS:
            columns = self._next_columns(self._cell)
            down, across = (int(self._cell.get(f"table:number-{each}-spanned", 1)) for each in ("rows", "columns"))
            if down * across > 1:
                top, left = self._rows.start, columns.start
                self.sheets[-1].merged.append((range(top, top + down), range(left, left + across)))
            if name == _CELLS[0] and (cell := self._read()) != "":
                self._count += len(columns) * len(self._rows)
                if max(self._count, columns.stop) > CELL_LIMIT:
                    raise InputError(TOO_LARGE)
                self._cells |= dict.fromkeys(columns, cell)
        elif name == "table:table-row" and self._cells:
            self.sheets[-1].rows |= {number: dict(self._cells) for number in self._rows}
        elif name == "office:annotation":
            self._in_comment = False

    def _read(self) -> Cell:
        cell, text = self._cell, text_cell("".join(self._texts))
        kind = cell.get("office:value-type")
        if "table:formula" in cell and not self._texts and kind != "string":
            return UNCALCULATED
        if kind == "date":
            return date_cell(datetime.datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None))
        if kind == "boolean":
            return str(cell["office:boolean-value"] == "true")
        if "office:value" not in cell or cell.get("calcext:value-type") == "error":
            return text or text_cell(cell.get("office:string-value", ""))
        value = float(cell["office:value"])
        if kind == "percentage":
            return shown_cell(value, 100, "%")
        shown = _SHOWN.fullmatch(text)
        return shown_cell(value, _scale(value, shown[1]), shown[2].strip(" )")) if shown else shown_cell(value, 1, "")


def _scale(value: float, shown: str) -> float:
    """A format may show thousands or millions. It does if the whole part that is shown has too few digits."""
    digits = re.sub(r"\D", "", shown)
    readings = [int(digits[:15]) / 10**places for places in {0, len(re.split("[.,]", shown.strip())[-1])}]
    if abs(value) < 100 or re.search("[Ee/]", shown):
        return 1
    return min((1, 1e-3, 1e-6), key=lambda scale: min(abs(each / (abs(value) * scale) - 1) for each in readings))
