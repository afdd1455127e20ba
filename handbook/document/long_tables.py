"""A table too long to check by eye: the report prints a summary and some rows, and carries the whole as a file."""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.procedures import columns_of
from handbook.chapter.items import Column, Input, Output
from handbook.document.outline import outline_of
from handbook.formula.evaluate import Undefined
from handbook.tables.writing import Cell, table_bytes
from handbook.units.unit import parse_unit

READABLE_ROWS, EXCERPT_ROWS = 400, 40
Row = Mapping[str, Any]


def table_of(calculation: Calculation, name: str) -> tuple[Sequence[Column], list[Row]]:
    variable = calculation.chapter.variables[name]
    if isinstance(value := calculation.scope.evaluate(variable), Undefined):
        return (), []
    return columns_of(variable, value) if isinstance(variable, Output) else value.columns, list(value)


def excerpt(variable: Input | Output, rows: list[Row]) -> tuple[str, list[Row]]:
    """Which rows are printed, in words, and those rows."""
    if isinstance(variable, Output) and variable.severity:
        return f"the worst {EXCERPT_ROWS}", sorted(rows, key=variable.severity, reverse=True)[:EXCERPT_ROWS]
    half = EXCERPT_ROWS // 2
    return f"the first {half} and the last {half}", rows[:half] + rows[-half:]


def summary_rows(columns: Sequence[Column], rows: list[Row]) -> Iterator[tuple[Column, list[Any]]]:
    """The least, the mean and the greatest of each column of numbers or dates."""
    for column in columns:
        if column.kind != "text" and (values := [row[column.name] for row in rows if row[column.name] is not None]):
            has_mean = column.kind != "date" and not column.labels
            yield column, [min(values), math.fsum(values) / len(values) if has_mean else "–", max(values)]


def file_name(name: str) -> str:
    return f"table-{name}.csv"


def whole_tables(calculation: Calculation) -> dict[str, bytes]:
    placed = (
        (f"{number}-{name}" if piece is not calculation else name, *table_of(piece, name))
        for number, piece in enumerate(calculation.worked.pieces().values(), 1)
        for name in outline_of(piece.chapter).names("table")
    )
    return {file_name(name): _csv(columns, rows) for name, columns, rows in placed if len(rows) > READABLE_ROWS}


def _csv(columns: Sequence[Column], rows: list[Row]) -> bytes:
    units = {column.name: parse_unit(column.unit) for column in columns}

    def cell(name: str, value: Any) -> Cell:
        if isinstance(value, datetime.date | str):
            return str(value)
        return value if value is None or not units[name].terms else units[name].from_si(value)

    header: list[Cell] = [f"{name} ({unit})" if unit.terms else name for name, unit in units.items()]
    return table_bytes([header, *([cell(name, row[name]) for name in units] for row in rows)], ".csv")
