"""An axis of a plot: its unit, its range and its ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from handbook.formula.expr import Variable
from handbook.graphics.labels import shortened
from handbook.units.printing import round_text, typographic
from handbook.units.unit import Unit, parse_unit

Coordinate = float | date
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Axis:
    """Values are given in SI and shown in `unit`. `low` and `high` fix an end; the rest fits the data.

    With `categories`, the positions 0, 1, 2 … carry those names. Dates are recognised by themselves.
    """

    title: str
    unit: str = ""
    low: float | None = None
    high: float | None = None
    log: bool = False
    whole: bool = False
    categories: Sequence[str] = ()
    us: str = ""

    @staticmethod
    def of(variable: Variable, *, low: float | None = None, high: float | None = None) -> "Axis":
        """The axis for one of a chapter's quantities."""
        title = f"{variable.title} ${variable.symbol}$" if variable.symbol else variable.title
        return Axis(title, str(variable.unit), low, high, us=str(variable.unit_in("us")))

    def unit_in(self, units: str) -> Unit:
        """Return the unit of its ticks, for the system "si" or "us"."""
        return parse_unit(self.unit).in_system(units, us=parse_unit(self.us) if self.us else None)


class Scale:
    """An axis fitted to its data. Coordinates become fractions of its length."""

    def __init__(self, axis: Axis, data: Sequence[Coordinate], units: str, *, rounded: bool) -> None:
        self.axis, self.unit = axis, axis.unit_in(units)
        self.title = f"{axis.title}, {self.unit.printed}" if self.unit.terms else axis.title
        self.dates = any(isinstance(each, date) for each in data)
        shown = [each for each in map(self._shown, data) if math.isfinite(each)] or [0.0]
        self.low = min(shown) if axis.low is None else self._shown(axis.low)
        self.high = max(shown) if axis.high is None else self._shown(axis.high)
        if axis.categories:
            self.low, self.high = -0.5, len(axis.categories) - 0.5
        elif self.high - self.low <= 1e-9 * abs(self.low):
            spread = 1.0 if self.dates or axis.whole else abs(self.low) / 10 or 1.0
            self.low, self.high = self.low - (spread if axis.low is None else 0), self.low + spread
        self.step = _round_step((self.high - self.low) / (5 if rounded else 7))
        if axis.whole or axis.log:
            self.step = max(1.0, self.step)
        if rounded and not axis.categories:
            if axis.low is None:
                self.low = math.floor(self.low / self.step + 1e-9) * self.step
            if axis.high is None:
                self.high = math.ceil(self.high / self.step + 0.02) * self.step

    def _shown(self, value: Coordinate) -> float:
        if isinstance(value, date):
            return value.toordinal()
        shown = self.unit.from_si(value)
        return (math.log10(shown) if shown > 0 else -math.inf) if self.axis.log else shown

    def fraction(self, value: Coordinate) -> float:
        return max(-1e6, min(1e6, (self._shown(value) - self.low) / (self.high - self.low)))

    def ticks(self) -> list[tuple[float, str]]:
        if self.axis.categories:
            marks = [(float(n), shortened(name, 28)) for n, name in enumerate(self.axis.categories)]
        elif self.dates:
            marks = _date_ticks(math.ceil(self.low), math.floor(self.high))
        elif self.axis.log and self.high - self.low < 2.5:
            powers = range(math.floor(self.low), math.ceil(self.high) + 1)
            marks = [(n + math.log10(m), _number(m * 10.0**n)) for n in powers for m in (1, 2, 5)]
        else:
            counts = range(math.floor(self.low / self.step), math.ceil(self.high / self.step) + 1)
            marks = [
                (n * self.step, _number(10 ** (n * self.step) if self.axis.log else n * self.step)) for n in counts
            ]
        placed = [((at - self.low) / (self.high - self.low), text) for at, text in marks]
        return [(at, text) for at, text in placed if -1e-9 <= at <= 1 + 1e-9]


def _number(value: float) -> str:
    return typographic(round_text(float(f"{value:.12g}"), 12))


def _round_step(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.8)


def _date_ticks(first: int, last: int) -> list[tuple[float, str]]:
    start, end = date.fromordinal(first), date.fromordinal(last)
    if last - first <= 70:
        days = map(date.fromordinal, range(first, last + 1, max(1, math.ceil((last - first) / 7))))
        return [(day.toordinal(), f"{day.day} {_MONTHS[day.month - 1]}") for day in days]
    rough = (last - first) / 30.4 / 7
    every = next((months for months in (1, 2, 3, 6) if months >= rough), 12 * max(1, int(_round_step(rough / 12))))
    months = (n for n in range(start.year * 12, end.year * 12 + 12) if n % every == 0)
    firsts = [date(n // 12, n % 12 + 1, 1) for n in months]
    return [(d.toordinal(), f"{_MONTHS[d.month - 1]} {d.year}" if every < 12 else str(d.year)) for d in firsts]
