"""The arithmetic of single numbers that more than one operation shares, or that is more than a line."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from handbook.formula.data import Lookup, Search

# A difference this small beside its terms is rounding in binary, not a quantity: 0.3 − 3 × 0.1 is zero.
NOISE = 2.0**-49
# A value this near a step of a table or a whole number is on it, whatever unit it came in.
ON_A_STEP = 1e-9
HALVINGS, ROOT_PRECISION, ROOT_MISS = 200, 1e-13, 1e-6
PEAK_GRID, PEAK_HALVINGS, PEAK_RISE = 128, 30, 0.01
Function = Callable[[float], Any]


class NoValue(Exception):
    """Raised while a formula is evaluated, when it has no value."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


def subtract(a: float, b: float) -> float:
    """Return a − b, or zero where the difference is only rounding."""
    difference = a - b
    return 0.0 if abs(difference) <= NOISE * abs(a) else difference


def _exact_at_zeros(function: Function) -> Function:
    """Return a sine or cosine that gives exactly zero at its zeros."""
    return lambda angle: 0.0 if abs(result := function(angle)) <= NOISE * abs(angle) else result


sin, cos = _exact_at_zeros(math.sin), _exact_at_zeros(math.cos)


def ceil(x: float) -> float:
    """Return the least whole number that is not below x by more than rounding."""
    return float(math.ceil(x - ON_A_STEP * min(abs(x), 1)))


def atan2(y: float, x: float) -> float:
    """Return the direction of a point. The origin has none."""
    if not (x or y):
        raise ValueError
    return math.atan2(y + 0.0, x)


def edges(table: Lookup) -> list[float]:
    """The lower end and the upper end of each band, moved so that a value on one falls to the right side."""
    keys = [key.value + ON_A_STEP * abs(key.value) for key in table.keys]
    if table.start is None:
        return [-math.inf, *keys]
    start = table.start.value
    lowest = (
        start + ON_A_STEP * abs(start) if table.is_open else math.nextafter(start - ON_A_STEP * abs(start), -math.inf)
    )
    return [lowest, *keys]


def in_band(x: float, high: float, low: float = -1e300) -> bool:
    """Return whether x is over one step of a table and up to the next."""
    return low + ON_A_STEP * abs(low) < x <= high + ON_A_STEP * abs(high)


def row_of(table: Lookup, x: float) -> int:
    """Return the row of a table whose band holds x."""
    if not 1 <= (position := bisect_left(edges(table), x)) <= len(table.keys):
        raise NoValue(table.reason)
    return position - 1


def interpolate(table: Lookup, x: float) -> float:
    """Return the value on the straight line between the two rows round x."""
    row = max(row_of(table, x), 1)
    (x0, x1), (y0, y1) = ([cell.value for cell in column[row - 1 : row + 1]] for column in (table.keys, table.values))
    return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))


def root(search: Search, left: Function, right: Function, first: Function, last: Function) -> float:
    """Return where two functions cross between the bounds `first` and `last`, found by halving."""

    def miss(x: float) -> float:
        return subtract(left(x), right(x))

    low, high = first(0), last(0)
    at_low, at_high = miss(low), miss(high)
    if low > high or min(at_low, at_high) > 0 or max(at_low, at_high) < 0:
        raise NoValue(search.reason)
    if not (at_low and at_high):
        return float(high if at_low else low)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        if high - low <= ROOT_PRECISION * abs(middle):
            break
        low, high = (middle, high) if (left(middle) > right(middle)) == (at_low > 0) else (low, middle)
    # At a pole or a jump the sign changes too.
    if abs(miss(middle)) > ROOT_MISS * max(abs(at_low), abs(at_high)):
        raise NoValue(search.reason)
    return float(middle)


def peak_at(search: Search, formula: Function, first: Function, last: Function) -> float:
    """Return where a function is greatest between the bounds: first on a grid, then by halving."""
    low, high = first(0), last(0)
    if low > high:
        raise NoValue(search.reason)
    step = (high - low) / PEAK_GRID
    best: float = max((min(low + step * n, high) for n in range(PEAK_GRID + 1)), key=formula)
    for count in range(PEAK_HALVINGS):
        step /= 2
        if count == PEAK_HALVINGS // 2:
            coarse = formula(best)
        best = max((best, max(best - step, low), min(best + step, high)), key=formula)
    # Towards a pole the values go on rising to the last step.
    if formula(best) - coarse > PEAK_RISE * max(abs(coarse), abs(formula(low)), abs(formula(high))):
        raise NoValue(search.reason)
    return best


def passes(test: Function, row: float) -> bool:
    """Return whether a row meets a test. It does not if the test is undefined."""
    try:
        return bool(test(row))
    except NoValue:
        return False


def first_row(search: Search, table: Callable[[float], Sequence[Any]], *tests: Function) -> float:
    """Return the first row of a catalogue that meets all tests."""
    for row in range(len(table(0))):
        if all(passes(test, row) for test in tests):
            return float(row)
    raise NoValue(search.reason)


def least(search: Search, greater: Function, lesser: Function, first: Function, last: Function) -> float:
    """Return the least of a search's sizes between the bounds at which one function reaches another."""
    low, high = first(0), last(0)

    def serves(size: float) -> bool:
        return bool(greater(size) >= (needed := lesser(size)) - ON_A_STEP * abs(needed))

    for size in search.sizes:
        if low * (1 - ON_A_STEP) <= size <= high * (1 + ON_A_STEP) and passes(serves, size):
            return size
    raise NoValue(search.reason)
