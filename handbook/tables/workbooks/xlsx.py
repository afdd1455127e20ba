"""Excel's .xlsx, transitional or strict. The two differ in namespaces, which are ignored here."""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Iterator

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE, UNCALCULATED, Cell, Formatted
from handbook.tables.workbooks.stored import StoredSheet, date_cell, number_cell, parse_xml, pieces_of, text_cell

Element = tuple[str, dict[str, str]]
EPOCHS = {False: datetime.datetime(1899, 12, 30), True: datetime.datetime(1904, 1, 1)}
_BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | {
    str(n): "d" for n in (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
}
_EMPTY_CELL = re.compile(rb'<c r="[A-Z]+\d+"[^<>/]*/>')
_VALUE_END = re.compile(rb"</(?:\w+:)?(?:v|is)>")
_YES = ("1", "true")


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(package: zipfile.ZipFile, member: str) -> list[Element]:
    found: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        found.append((_local(name), {_local(key): value for key, value in attributes.items()}))

    if member in package.namelist():
        parse_xml(pieces_of(package, member), start, lambda _: None, lambda _: None)
    return found


def _related(package: zipfile.ZipFile, member: str) -> dict[str, str]:
    """The members that one refers to, by the reference's id and by its kind."""
    folder, name = posixpath.split(member)
    targets: dict[str, str] = {}
    for _, each in _elements(package, posixpath.join(folder, "_rels", f"{name}.rels")):
        if "Target" in each:
            target = posixpath.normpath(posixpath.join("/", folder, each["Target"])).lstrip("/")
            targets |= dict.fromkeys((each["Id"], each["Type"].rpartition("/")[2]), target)
    return targets


def xlsx_sheets(package: zipfile.ZipFile, wanted: str | None) -> list[StoredSheet]:
    book = _related(package, "")["officeDocument"]
    if book.endswith(".bin"):
        raise InputError("this is a binary .xlsb workbook; save it as .xlsx")
    parts, elements = _related(package, book), _elements(package, book)
    stated = {key: value for name, each in elements if name in ("workbookPr", "calcPr") for key, value in each.items()}
    listed = [each for name, each in elements if name == "sheet"]
    members = {each["name"]: parts[each["id"]] for each in listed if wanted in (None, each["name"])}
    for member in members.values():
        _refuse_too_large(package, member)
    strings, formats = _strings(package, parts.get("sharedStrings", "")), _formats(package, parts.get("styles", ""))
    sheets = [StoredSheet(each["name"], each.get("state", "visible") != "visible") for each in listed]
    for sheet in (each for each in sheets if each.name in members):
        reader = _SheetReader(sheet, strings, formats, EPOCHS[stated.get("date1904") in _YES])
        pieces = (_EMPTY_CELL.sub(b"", piece) for piece in pieces_of(package, members[sheet.name]))
        parse_xml(pieces, reader.start, reader.end, reader.texts.append)
        sheet.may_be_stale = bool(reader.formulas) and stated.get("calcMode") == "manual"
        if stated.get("fullCalcOnLoad") in _YES:
            sheet.uncalculated += _placeholders(sheet, reader.formulas)
    return sheets


def _refuse_too_large(package: zipfile.ZipFile, member: str) -> None:
    count = 0
    for piece in pieces_of(package, member):
        if (count := count + len(_VALUE_END.findall(piece))) > CELL_LIMIT:
            raise InputError(TOO_LARGE)


def _placeholders(sheet: StoredSheet, formulas: dict[int, list[int]]) -> Iterator[tuple[int, int]]:
    """A program that cannot calculate stores 0 for each formula, and asks for all to be calculated on loading."""
    for column, rows in formulas.items():
        values = (sheet.rows.get(row, {}).get(column, "") for row in rows)
        if all(
            (each.stored if isinstance(each, Formatted) else each) in (0, "", "00:00:00", UNCALCULATED)
            for each in values
        ):
            yield from ((row, column) for row in rows)


def _formats(package: zipfile.ZipFile, member: str) -> list[str]:
    codes, formats, section = dict(_BUILT_IN_FORMATS), [], ""
    for name, each in _elements(package, member):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            codes[each["numFmtId"]] = each["formatCode"]
        elif (section, name) == ("cellXfs", "xf"):
            formats.append(each.get("numFmtId", "0"))
    return [codes.get(each, "General") for each in formats]


class _TextReader:
    """Gathers the text of a string's runs, without its phonetic reading."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.strings: list[str] = []
        self._runs: list[str] = []
        self._is_phonetic = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.texts.clear()
        self._is_phonetic |= name.endswith("rPh")

    def end(self, name: str) -> None:
        name = _local(name)
        if name == "t" and not self._is_phonetic:
            self._runs += self.texts
        elif name == "rPh":
            self._is_phonetic = False
        elif name == "si":
            self.strings.append(self.take())

    def take(self) -> str:
        text, self._runs = "".join(self._runs), []
        return text_cell(re.sub("_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), text))


def _strings(package: zipfile.ZipFile, member: str) -> list[str]:
    reader = _TextReader()
    if member in package.namelist():
        parse_xml(pieces_of(package, member), reader.start, reader.end, reader.texts.append)
    return reader.strings


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters[:3]:
        column = 26 * column + ord(letter) - 64
    return int(reference[len(letters) :]), column - 1


class _SheetReader(_TextReader):
    def __init__(self, sheet: StoredSheet, strings: list[str], formats: list[str], epoch: datetime.datetime) -> None:
        super().__init__()
        self.sheet, self._shared, self._formats, self._epoch = sheet, strings, formats, epoch
        self.formulas: dict[int, list[int]] = {}
        self._row, self._column, self._value, self._has_formula = 0, -1, "", False
        self._cell: dict[str, str] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        super().start(name, attributes)
        name = _local(name)
        if name == "c":
            self._cell, self._value, self._has_formula = attributes, "", False
            self._column = _place(attributes["r"])[1] if "r" in attributes else self._column + 1
        elif name == "row":
            self._row, self._column = int(float(attributes.get("r", self._row + 1))), -1
            if attributes.get("hidden") in _YES or attributes.get("ht") == "0":
                self.sheet.hidden_rows.append(range(self._row, self._row + 1))
        elif name == "col" and (attributes.get("hidden") in _YES or attributes.get("width") == "0"):
            self.sheet.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif name == "mergeCell" and ":" in attributes["ref"]:
            (top, left), (bottom, right) = map(_place, attributes["ref"].split(":"))
            self.sheet.merged.append((range(top, bottom + 1), range(left, right + 1)))

    def end(self, name: str) -> None:
        name = _local(name)
        if name == "v":
            self._value = "".join(self.texts)
        elif name == "f":
            self._has_formula = True
        elif name != "c":
            super().end(name)
        else:
            if self._has_formula:
                self.formulas.setdefault(self._column, []).append(self._row)
            if (cell := self._read()) != "":
                self.sheet.rows.setdefault(self._row, {})[self._column] = cell

    def _read(self) -> Cell:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "inlineStr":
            return self.take()
        if not value:
            return UNCALCULATED if self._has_formula and kind == "n" else ""
        if kind == "n":
            style = int(self._cell.get("s", 0))
            return number_cell(float(value), self._formats[style] if style < len(self._formats) else "", self._epoch)
        if kind == "d" and "-" in value[:5]:
            return date_cell(datetime.datetime.fromisoformat(value).replace(tzinfo=None))
        return self._shared[int(value)] if kind == "s" else str(value in _YES) if kind == "b" else text_cell(value)
