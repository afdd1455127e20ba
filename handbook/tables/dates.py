"""Reading a column of dates. The whole column decides whether the day or the month comes first."""

import datetime
import re
from collections.abc import Iterable

from handbook.errors import InputError
from handbook.tables.cells import Cell, cell_text
from handbook.tables.source import TableSource

_MONTH_NAMES = (
    *("january января январь", "february февраля февраль", "march марта", "april апреля апрель", "may мая май"),
    *("june июня июнь", "july июля июль", "august августа", "september сентября сентябрь"),
    *("october октября октябрь", "november ноября ноябрь", "december декабря декабрь"),
)
_TIME = re.compile(r"(?:t|,?\s+)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m|z|utc|[-+]\d\d:?\d\d)?$|\s*г\.?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_NUMERIC = re.compile(r"(\d{1,4})([-/. ])\s*(\d{1,2})\2\s*(\d{1,4})\.?")
_ORDERS = ("dmy", "mdy", "ymd")


def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", " ".join(text.casefold().split())))


def _date(year: str, month: str | int, day: str) -> datetime.date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return datetime.date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _readings(text: str) -> dict[str, datetime.date]:
    """The date under each order that can read it. A spelling that shows its own order fits them all."""
    text = _bare(text)
    certain = None
    if numeric := _NUMERIC.fullmatch(text):
        first, separator, second, third = numeric.groups()
        if len(first) != 4:
            # Nobody writes the month first with dots, or a two-digit year first except with hyphens.
            orders = {
                "dmy": _date(third, second, first),
                "mdy": None if separator == "." else _date(third, first, second),
                "ymd": _date(first, second, third) if separator == "-" else None,
            }
            return {order: date for order, date in orders.items() if date}
        certain = _date(first, second, third)
    elif re.fullmatch(r"\d{8}", text):
        certain = _date(text[:4], text[4:6], text[6:])
    else:
        text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)
        words, numbers = re.findall(r"[^\W\d_]{3,}", text), re.findall(r"\d+", text)
        if len(words) == 1 and len(numbers) == 2:
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            months = [n for n, names in enumerate(_MONTH_NAMES, 1) if f" {words[0]}" in f" {names}"]
            certain = _date(year, months[0], day) if months else None
    return dict.fromkeys(_ORDERS, certain) if certain else {}


def read_date(text: str) -> datetime.date:
    """One date by itself, which must show its own order."""
    dates = sorted(set(_readings(text).values()))
    if len(dates) != 1:
        meanings = f"may be {' or '.join(map(str, dates))}" if dates else "is not a date"
        raise InputError(f"'{text}' {meanings}: write it as year-month-day, like 2026-01-31")
    return dates[0]


class Dates:
    def __init__(self, source: TableSource, cells: Iterable[Cell]) -> None:
        self._readings = {text: _readings(text) for text in map(cell_text, cells)}
        readable = {text: readings for text, readings in self._readings.items() if readings}
        orders = [order for order in _ORDERS if all(order in readings for readings in readable.values())]
        if source.date_order is None:
            if not orders:
                raise InputError("its dates do not all have the same order of day and month")
            for text, readings in readable.items():
                if len(dates := {readings[order]: order for order in orders}) > 1:
                    meanings = " or ".join(f"{date} ({order})" for date, order in dates.items())
                    setting = source.setting("date_order", orders[0])
                    raise InputError(f"'{text}' may be {meanings}; state the order, such as {setting}")
        self._order = source.date_order or orders[0]

    def read(self, cell: Cell) -> datetime.date:
        text = cell_text(cell)
        if date := self._readings[text].get(self._order):
            return date
        if re.fullmatch(r"\d{5}([.,]\d+)?", text):
            raise InputError(f"'{text}' looks like a spreadsheet's serial number; format the column as dates")
        raise InputError(f"'{text}' is not a date; write it like 2026-01-31")
