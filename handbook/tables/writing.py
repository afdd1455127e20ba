"""Writing a table for a spreadsheet. A text stays a text there, whatever it starts with."""

import csv
import io
import re
from collections.abc import Sequence

from handbook.formula.expr import Variable

Cell = str | float | None
WRITABLE = (".csv", ".xlsx")


def heading(variable: Variable, units: str) -> str:
    unit = variable.unit_in(units)
    return f"{variable.name} ({unit})" if unit.terms else variable.name


def table_bytes(rows: Sequence[Sequence[Cell]], suffix: str) -> bytes:
    tidy = [[_tidy(cell) for cell in row] for row in rows]
    return _workbook(tidy) if suffix == ".xlsx" else _csv(tidy)


def _tidy(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", cell)[:32_000]
    return None if cell is None or cell != cell else float(f"{cell:.12g}")


def _csv(rows: list[list[Cell]]) -> bytes:
    def written(cell: Cell) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else f"{cell:.12g}"
        # CSV has no types; the apostrophe is how spreadsheets themselves mark a text. Some split cells at a semicolon.
        return re.sub(r"(^|;)(\s*[=+\-@])", r"\1'\2", cell)

    stream = io.StringIO()
    csv.writer(stream).writerows([map(written, row) for row in rows])
    return stream.getvalue().encode("utf-8-sig")


def _workbook(rows: list[list[Cell]]) -> bytes:
    from xlsxwriter import Workbook

    # In memory, so that a full disk is met in one place: where the file is written.
    with Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet("Results")
        sheet.freeze_panes(1, 0)
        for index, title in enumerate(rows[0]):
            sheet.set_column(index, index, max(12, len(str(title)) + 2))
        for number, row in enumerate(rows):
            for index, cell in enumerate(row):
                if cell not in (None, ""):
                    (sheet.write_string if isinstance(cell, str) else sheet.write_number)(number, index, cell)
    return stream.getvalue()
