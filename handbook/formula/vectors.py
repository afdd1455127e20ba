"""`scalars.py` for arrays. Undefined is NaN, and a condition is 1, 0 or NaN; plain booleans where none is undefined."""

from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from handbook.formula import row_arrays as row_arrays
from handbook.formula import scalars
from handbook.formula.data import Lookup, Search
from handbook.formula.scalars import NOISE, ON_A_STEP

Function = Callable[[Any], Any]
_FEW_EDGES = 24


def _largest(values: Any) -> Any:
    """Return the greatest magnitude among some values."""
    return max(values.max(), -values.min())


def _is_clear(result: Any, scale: Any) -> bool:
    """Whether no value is undefined or near zero. Nearly always none is, and reductions show it faster than a mask."""
    least = result.min()
    return bool((least if least > 0 else np.abs(result).min()) > NOISE * _largest(scale))


def zeroed(result: Any, scale: Any) -> Any:
    """Return a result with zero wherever it is only rounding beside `scale`."""
    return result if _is_clear(result, scale) else np.where(np.abs(result) <= NOISE * np.abs(scale), 0.0, result)


def tangent(angle: Any) -> Any:
    """Return the tangent, undefined at a right angle."""
    values = zeroed(np.tan(angle), angle)
    if _largest(values) * _largest(angle) < 1 / NOISE:
        return values
    return np.where(np.abs(values * angle) >= 1 / NOISE, np.nan, values)


def power(a: Any, b: Any) -> Any:
    """Return a to the power b, undefined wherever either is."""
    # NaN to the power 0, and 1 to the power NaN, would both come out as 1.
    return a**b if np.ndim(b) == 0 and abs(b) > 0 else np.power(a, b) + 0 * a * b


def compare(relation: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    """Return where a relation holds. A difference as small as rounding counts as none."""
    difference = b - a
    if _is_clear(difference, a):
        return relation(0, difference)
    # The rule of `zeroed`, but giving plain booleans unless something is undefined.
    gap = np.abs(difference)
    holds = relation(0, difference * (gap > NOISE * np.abs(a)))
    return holds if np.isfinite(gap.max()) else holds + 0 * difference


def both(a: Any, b: Any) -> Any:
    """Return where two conditions hold. One that is false settles it, though the other is undefined."""
    return a & b if a.dtype == b.dtype == bool else np.where((a == 0) | (b == 0), 0.0, a * b)


def either(a: Any, b: Any) -> Any:
    """Return where one of two conditions holds, though the other may be undefined."""
    return a | b if a.dtype == b.dtype == bool else np.where((a == 1) | (b == 1), 1.0, a + b)


def choose(test: Any, a: Any, b: Any) -> Any:
    """Return a where the test holds, and b where it does not."""
    if test.min() == test.max():
        return a if test.min() else b
    return np.where(test == 1, a, b + test)


def ceil(x: Any) -> Any:
    """Return the least whole numbers that are not below x by more than rounding."""
    return np.ceil(x - ON_A_STEP * np.minimum(np.abs(x), 1)) + 0.0


def in_band(x: Any, high: Any, low: Any = -1e300) -> Any:
    """Return where x is over one step of a table and up to the next."""
    return ((low + ON_A_STEP * abs(low) < x) & (x <= high + ON_A_STEP * abs(high))) + 0 * x


def band(table: Lookup, x: Any) -> Any:
    """Return the value of the row whose band holds each x."""
    edges, values = _bands(table)
    return values.take(_edges_below(edges, x))


@lru_cache(maxsize=256)
def _bands(table: Lookup) -> tuple[Any, Any]:
    """Return the edges of a table's bands, and the values between them, with an undefined one beyond each end."""
    return np.array(scalars.edges(table)), np.array([np.nan, *(cell.value for cell in table.values), np.nan])


def _edges_below(edges: Any, x: Any) -> Any:
    """Return how many of some rising edges lie below each x; all of them where it is undefined."""
    if np.ndim(x) == 0:
        return edges.searchsorted(x)
    least = x.min()
    first, last = edges.searchsorted([least, x.max()])
    if np.isnan(least) or last - first > _FEW_EDGES:
        return edges.searchsorted(x)
    # Samples span few bands, and comparing with each edge is then several times faster than searching.
    passed = np.zeros(x.shape, dtype=np.uint8)
    for edge in edges[first:last]:
        passed += x > edge
    return first + passed.astype(np.intp)


def interpolate(table: Lookup, x: Any) -> Any:
    """Return the value between the two rows round each x."""
    keys, values = ([cell.value for cell in column] for column in (table.keys, table.values))
    return np.interp(x, keys, values) + 0 * band(table, x)


def root(_: Search, left: Function, right: Function, first: Function, last: Function) -> Any:
    """Return for each sample where two functions cross between the bounds."""

    def miss(x: Any) -> Any:
        return zeroed((value := left(x)) - right(x), value)

    low, high = start, end = first(0), last(0)
    at_low, at_high = miss(low), miss(high)
    is_inside, starts_above = (low <= high) & (np.sign(at_low) * np.sign(at_high) < 0), at_low > 0
    trace = 0 * at_low
    for _count in range(scalars.HALVINGS):
        middle = (low + high) / 2
        if not (is_inside & (high - low > scalars.ROOT_PRECISION * np.abs(middle))).any():
            break
        difference = left(middle) - right(middle)
        trace = trace * difference
        # As weights of 1 and 0 this is exact, and several times faster than `where` on a mask as random as this.
        beyond = ((difference > 0) == starts_above) * 1.0
        before = 1.0 - beyond
        low, high = middle * beyond + low * before, high * beyond + middle * before
    is_found = is_inside & (np.abs(miss(middle)) <= scalars.ROOT_MISS * np.maximum(np.abs(at_low), np.abs(at_high)))
    at_an_end = np.where(start > end, np.nan, np.where(at_low == 0, start, np.where(at_high == 0, end, np.nan)))
    return np.where(is_found, middle + trace, at_an_end + 0 * at_low * at_high)


def peak_at(_: Search, formula: Function, first: Function, last: Function) -> Any:
    """Return for each sample where a function is greatest between the bounds."""
    low, high = first(0), last(0)
    step, best, top = (high - low) / scalars.PEAK_GRID, low, formula(low)

    def visit(x: Any) -> None:
        nonlocal best, top
        value = formula(x)
        best, top = np.where(value > top, x, best), np.maximum(top, value)

    for n in range(1, scalars.PEAK_GRID + 1):
        visit(np.minimum(low + step * n, high))
    for count in range(scalars.PEAK_HALVINGS):
        step, centre = step / 2, best
        if count == scalars.PEAK_HALVINGS // 2:
            coarse = top
        visit(np.maximum(centre - step, low))
        visit(np.minimum(centre + step, high))
    size = reduce(np.maximum, map(np.abs, (coarse, formula(low), formula(high))))
    return np.where((low <= high) & (top - coarse <= scalars.PEAK_RISE * size), best, np.nan)


def first_row(_: Search, table: Function, *tests: Function) -> Any:
    """Return for each sample the first row of a catalogue that meets all tests."""
    found: Any = np.float64(np.nan)
    for row in map(np.float64, range(len(table(0)))):
        found = np.where(reduce(np.logical_and, (test(row) == 1 for test in tests), np.isnan(found)), row, found)
        if not np.isnan(found).any():
            break
    return found


def cell(column: str, table: Any, row: Any) -> Any:
    """Return for each sample a column's value in its row."""
    if np.ndim(row) == 0:
        return np.float64(np.nan if np.isnan(row) else table.rows[int(row)][column])
    values = np.array([*(entry[column] for entry in table.rows), np.nan], dtype=float)
    return values[np.nan_to_num(row, nan=-1).astype(int)]


def least(search: Search, greater: Function, lesser: Function, first: Function, last: Function) -> Any:
    """Return for each sample the least of a search's sizes between the bounds at which one function reaches another."""
    low, high = first(0) * (1 - ON_A_STEP), last(0) * (1 + ON_A_STEP)
    is_waiting = low <= high
    lowest, highest = np.fmin.reduce(low, axis=None), np.fmax.reduce(high, axis=None)
    sizes = np.array([np.nan, *(size for size in search.sizes if lowest <= size <= highest)])
    # Small whole numbers add up several times faster than the sizes would.
    places = np.arange(len(sizes), dtype=np.min_scalar_type(len(sizes)))
    found: Any = places[0]
    for place, size in zip(places[1:], sizes[1:], strict=True):
        is_waiting = is_waiting & (size <= high)
        if not is_waiting.any():
            break
        if (is_open := is_waiting & (low <= size)).any():
            needed = lesser(size)
            serves = is_open & (greater(size) >= needed - ON_A_STEP * np.abs(needed))
            found, is_waiting = found + place * serves, is_waiting & ~serves
    return sizes.take(found)
