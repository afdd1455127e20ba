"""`scalars.py` for arrays. Undefined is NaN, and a condition is 1, 0 or NaN; plain booleans where none is undefined."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from handbook.formula import scalars
from handbook.formula.data import Lookup, Search
from handbook.formula.scalars import NOISE, ON_A_STEP

Function = Callable[[Any], Any]


def _largest(values: Any) -> Any:
    return max(values.max(), -values.min())


def _is_clear(result: Any, scale: Any) -> bool:
    """Whether no value is undefined or near zero. Nearly always none is, and reductions show it faster than a mask."""
    least = result.min()
    return bool((least if least > 0 else np.abs(result).min()) > NOISE * _largest(scale))


def zeroed(result: Any, scale: Any) -> Any:
    return result if _is_clear(result, scale) else np.where(np.abs(result) <= NOISE * np.abs(scale), 0.0, result)


def tangent(angle: Any) -> Any:
    values = zeroed(np.tan(angle), angle)
    if _largest(values) * _largest(angle) < 1 / NOISE:
        return values
    return np.where(np.abs(values * angle) >= 1 / NOISE, np.nan, values)


def power(a: Any, b: Any) -> Any:
    # NaN to the power 0, and 1 to the power NaN, would both come out as 1.
    return a**b if np.ndim(b) == 0 and abs(b) > 0 else np.power(a, b) + 0 * a * b


def compare(relation: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    if _is_clear(difference := b - a, a):
        return relation(0, difference)
    return relation(zeroed(a - b, a), 0) + 0 * difference


def choose(test: Any, a: Any, b: Any) -> Any:
    if test.min() == test.max():
        return a if test.min() else b
    return np.where(test == 1, a, b + test)


def ceil(x: Any) -> Any:
    return np.ceil(x - ON_A_STEP * np.minimum(np.abs(x), 1)) + 0.0


def band(table: Lookup, x: Any) -> Any:
    values = np.array([np.nan, *(each.value for each in table.values), np.nan])
    return values[np.searchsorted(scalars.edges(table), x)]


def interpolate(table: Lookup, x: Any) -> Any:
    keys, values = ([each.value for each in column] for column in (table.keys, table.values))
    return np.interp(x, keys, values) + 0 * band(table, x)


def root(_: Search, left: Function, right: Function, first: Function, last: Function) -> Any:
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
        is_beyond = (difference > 0) == starts_above
        low, high = np.where(is_beyond, middle, low), np.where(is_beyond, high, middle)
    is_found = is_inside & (np.abs(miss(middle)) <= scalars.ROOT_MISS * np.maximum(np.abs(at_low), np.abs(at_high)))
    at_an_end = np.where(start > end, np.nan, np.where(at_low == 0, start, np.where(at_high == 0, end, np.nan)))
    return np.where(is_found, middle + trace, at_an_end + 0 * at_low * at_high)


def peak_at(_: Search, formula: Function, first: Function, last: Function) -> Any:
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
    found: Any = np.float64(np.nan)
    for row in map(np.float64, range(len(table(0)))):
        found = np.where(reduce(np.logical_and, (test(row) == 1 for test in tests), np.isnan(found)), row, found)
        if not np.isnan(found).any():
            break
    return found


def cell(column: str, table: Any, row: Any) -> Any:
    if np.ndim(row) == 0:
        return np.float64(np.nan if np.isnan(row) else table.rows[int(row)][column])
    values = np.array([*(each[column] for each in table.rows), np.nan], dtype=float)
    return values[np.nan_to_num(row, nan=-1).astype(int)]
