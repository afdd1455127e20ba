"""OpenDocument spreadsheets."""

import datetime
import re
import zipfile
from functools import cache

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE
from handbook.tables.workbooks.ods_styles import Styles
from handbook.tables.workbooks.package import member_named, parse_xml, pieces_of
from handbook.tables.workbooks.stored import Look, Run, Stored, StoredSheet

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = {"text:s": " ", "text:tab": " ", "text:line-break": "\n", "text:p": "\n"}
_ROUND_A_NUMBER = re.compile(r"([^\d]*)\d(?:[\d\s.,']*\d)?(?:[Ee][-+]?\d+)?(.*)", re.S)


def ods_sheets(package: zipfile.ZipFile, wanted: str | None) -> list[StoredSheet]:
    """Return the sheets of a workbook."""
    count = 0
    for piece in pieces_of(package, "content.xml"):
        if (count := count + piece.count(b" office:value-type=")) > CELL_LIMIT:
            raise InputError(TOO_LARGE)
    styles = Styles()
    if member_named(package, "styles.xml"):
        parse_xml(pieces_of(package, "styles.xml"), styles.start, styles.end, styles.text)
    reader = _Reader(styles)
    parse_xml(pieces_of(package, "content.xml"), reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    """Reads the styles that stand before the sheets, and then the sheets."""

    def __init__(self, styles: Styles) -> None:
        self.sheets: list[StoredSheet] = []
        self._styles, self._look = styles, cache(styles.look)
        self._rows, self._column, self._count = range(1, 1), 0, 0
        self._row_style = ""
        self._column_styles: list[tuple[range, str]] = []
        self._cell: dict[str, str] = {}
        # The cell's text so far, each piece with the font of the spans that it stands in.
        self._texts: list[tuple[str, dict[str, bool]]] = []
        self._fonts: list[dict[str, bool]] = [{}]
        # The comment or the drawing that is being passed over, and how many of its kind are open.
        self._aside, self._depth = "", 0

    def text(self, text: str) -> None:
        if not self.sheets:
            self._styles.text(text)
        elif not self._aside:
            self._texts.append((text, self._fonts[-1]))
        elif self._aside.startswith("draw:"):
            self.sheets[-1].text_boxes[-1] += f" {text}"

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._aside:
            self._depth += name == self._aside
        elif name in _CELLS:
            self._cell, self._texts = attributes, []
        elif name == "table:table":
            is_hidden = self._styles.is_hidden(attributes.get("table:style-name", ""))
            self.sheets.append(StoredSheet(attributes.get("table:name", ""), is_hidden))
            self._rows, self._column, self._column_styles = range(1, 1), 0, []
        elif not self.sheets:
            self._styles.start(name, attributes)
        elif name in _SPACES:
            self._texts.append((_SPACES[name], {}))
        elif name == "text:span":
            self._fonts.append(self._fonts[-1] | self._styles.font(attributes.get("text:style-name", "")))
        elif name in ("table:table-row", "table:table-column"):
            self._start_line(name == "table:table-row", attributes)
        elif name == "office:annotation" or name.startswith("draw:"):
            self._aside, self._depth = name, 1
            self.sheets[-1].text_boxes.append("")

    def _start_line(self, is_row: bool, attributes: dict[str, str]) -> None:
        sheet, style = self.sheets[-1], attributes.get("table:default-cell-style-name", "")
        if is_row:
            self._rows = range(self._rows.stop, self._rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self._column, self._row_style = 0, style
            span, hidden = self._rows, sheet.hidden_rows
        else:
            span, hidden = self._next_columns(attributes), sheet.hidden_columns
            self._column_styles.append((span, style))
        if attributes.get("table:visibility", "visible") != "visible":
            hidden.append(span)

    def _next_columns(self, attributes: dict[str, str]) -> range:
        columns = range(self._column, self._column + int(attributes.get("table:number-columns-repeated", 1)))
        self._column = columns.stop
        return columns

    def end(self, name: str) -> None:
        if self._aside:
            self._depth -= name == self._aside
            self._aside = self._aside if self._depth else ""
        elif not self.sheets:
            self._styles.end(name)
        elif name == "text:span":
            self._fonts.pop()
        elif name in _CELLS:
            self._end_cell(is_covered=name != _CELLS[0])

    def _end_cell(self, is_covered: bool) -> None:
        sheet, columns = self.sheets[-1], self._next_columns(self._cell)
        down, across = (int(self._cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            top, left = self._rows.start, columns.start
            sheet.merged.append((range(top, top + down), range(left, left + across)))
        is_empty = not self._texts and self._cell.keys().isdisjoint(("office:value-type", "table:formula"))
        if is_covered or is_empty:
            return
        self._count += len(columns) * len(self._rows)
        if max(self._count, columns.stop) > CELL_LIMIT:
            raise InputError(TOO_LARGE)
        for column in columns:
            look = self._look_of(column)
            value = self._stored(look)
            for row in self._rows:
                sheet.put(row, column, value, look)

    def _look_of(self, column: int) -> Look:
        """Return the look of the present cell. Where its style tells nothing, the text that it shows may."""
        of_column = (style for columns, style in self._column_styles if column in columns)
        look = self._look(self._cell.get("table:style-name") or self._row_style or next(of_column, "")) or Look()
        if look.code != "General" or "office:value" not in self._cell:
            return look
        if self._cell.get("office:value-type") == "percentage":
            return look._replace(code="General%")
        shown = _ROUND_A_NUMBER.fullmatch("".join(text for text, _ in self._texts).replace('"', "″").strip("\n-"))
        return look._replace(code=f'"{shown[1]}"General"{shown[2]}"') if shown and (shown[1] or shown[2]) else look

    def _stored(self, look: Look) -> Stored:
        cell, kind = self._cell, self._cell.get("office:value-type")
        if "table:formula" in cell and not self._texts and "office:string-value" not in cell:
            return None
        if kind == "date":
            return datetime.datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
        if kind == "boolean":
            return cell["office:boolean-value"] == "true"
        if "office:value" in cell and cell.get("calcext:value-type") != "error":
            return float(cell["office:value"])
        own = {"is_raised": look.is_raised, "is_struck": look.is_struck}
        if "office:string-value" in cell and cell.get("calcext:value-type") != "error":
            return [Run(cell["office:string-value"], **own)]
        return [Run(text, **(own | font)) for text, font in self._texts]
