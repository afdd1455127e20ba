"""Reading a table's numbers. The whole table decides what a comma means, never one cell."""

import re
from collections.abc import Iterable
from fractions import Fraction

from handbook.errors import InputError
from handbook.tables.cells import UNCALCULATED, Cell, Formatted
from handbook.tables.sheet import Sheet
from handbook.units.typed import decimal_mark_of, may_group_thousands, refuse_range, split_number
from handbook.units.unit import Unit, parse_unit

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "-", "–", "—", "н/д", "#н/д"})
_UNPROVEN = re.compile(r"[-+−]?[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,])")
# Most cells are such, and need none of the slower rules.
_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_BOTH_MARKS = re.compile(r"[-+−]?[0-9]+([.,])[0-9]+(?!\1)[.,][0-9]")


def _proven_mark(text: str) -> str | None:
    if _PLAIN.fullmatch(text):
        return "." if "." in text and not _UNPROVEN.fullmatch(text) else None
    try:
        split_number(text)
    except InputError:
        return None
    return decimal_mark_of(text)


def _is_unit_for(suffix: str, expected: Unit) -> bool:
    """Whether the text that a format adds is a unit that matters here, and not a mere label such as "pcs"."""
    if suffix == "%":
        return True
    if not expected.terms or (suffix == "°" and expected.offset):
        return False
    try:
        parse_unit(suffix)
    except InputError:
        return False
    return True


class Numbers:
    def __init__(self, sheet: Sheet, cells: Iterable[Cell]) -> None:
        self._source = sheet.source
        texts = {cell for cell in cells if isinstance(cell, str)}
        proofs = {mark for text in texts if (mark := _proven_mark(text))}
        # Where cells are parted by semicolons, a point may well group thousands.
        usual = {"."} if sheet.separator != ";" else set()
        marks = {sheet.source.decimal} if sheet.source.decimal else proofs or usual
        # In a table with both marks, only a cell that proves its own can be read.
        self._mark = marks.pop() if len(marks) == 1 else None
        self._has_groups = self._mark and (sheet.source.decimal or any(map(_BOTH_MARKS.match, texts)))
        doubtful = (
            sorted(filter(may_group_thousands, texts))
            if self._mark == "." and not (proofs or sheet.source.decimal)
            else []
        )
        if doubtful:
            setting = sheet.source.setting("decimal", ".")
            sheet.remark(
                f"the point in '{doubtful[0]}' was read as a decimal point, not as thousands. To confirm it: {setting}"
            )

    def read(self, cell: Cell, expected: Unit) -> tuple[Fraction, str]:
        """A cell's exact number, and the unit that follows it in the cell."""
        if isinstance(cell, Formatted):
            counts = _is_unit_for(cell.suffix, expected)
            return split_number(repr(cell.shown if counts else cell.stored), ".")[0], cell.suffix if counts else ""
        if isinstance(cell, float):
            return split_number(repr(cell), ".")
        if cell == UNCALCULATED:
            raise InputError(f"holds {UNCALCULATED}; open the workbook in a spreadsheet program and save it")
        if not isinstance(cell, str):
            raise InputError(f"holds the date {cell}, not a number")
        if (unproven := _UNPROVEN.match(cell)) and unproven[1] != self._mark and not self._has_groups:
            choices = " or ".join(self._source.setting("decimal", mark) for mark in ",.")
            raise InputError(f"'{cell}' may have a decimal mark or a thousands separator; state the mark: {choices}")
        if self._mark != "," and _PLAIN.fullmatch(cell):
            return Fraction(cell), ""
        if not self._source.literal:
            refuse_range(cell)
        return split_number(cell, self._mark)
