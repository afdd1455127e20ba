"""A table of a calculation, as the texts of its cells."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from handbook.chapter.items import Column
from handbook.units.printing import round_given, round_text, typographic
from handbook.units.unit import Unit, parse_unit


class TextTable(NamedTuple):
    heads: Sequence[Markup]
    # The headings in plain letters, to measure by.
    titles: Sequence[str]
    numeric: Sequence[bool]
    rows: Sequence[Sequence[str]]


class PaintedRows(NamedTuple):
    widths: Sequence[float]
    strips: Sequence[Markup]


def column_unit(column: Column, units: str) -> Unit:
    return parse_unit(column.unit).in_system(units)


def cell_texts(
    columns: Sequence[Column], rows: Sequence[Mapping[str, Any]], units: str, given: bool, missing: str = "n/a"
) -> list[list[str]]:
    shown = [(column, column_unit(column, units)) for column in columns]
    return [
        [
            missing if row[column.name] is None else _cell_text(column, unit, row[column.name], given)
            for column, unit in shown
        ]
        for row in rows
    ]


def _cell_text(column: Column, unit: Unit, value: Any, given: bool) -> str:
    if isinstance(value, datetime.date | str):
        return str(value)
    if column.labels or column.kind == "whole":
        return column.labels.get(value) or typographic(f"{value:.0f}")
    number = unit.from_si(value)
    # The decimals were chosen for the declared unit, and may be too few for another.
    if column.decimals is None or unit != parse_unit(column.unit):
        return typographic((round_given if given else round_text)(number))
    return typographic(f"{round(number, column.decimals) + 0.0:.{column.decimals}f}")
