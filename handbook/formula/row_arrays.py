"""The operations on rows, for many samples. A column is an array with a line for each row; undefined is NaN."""

from collections.abc import Callable
from typing import Any

import numpy as np

from handbook.formula.scalars import NOISE

Function = Callable[[Any], Any]


def as_column(values: list[float | None]) -> Any:
    """Return a column that is the same in all samples."""
    return np.array(values, dtype=float).reshape(-1, 1)


def _stacked(count: Function, *functions: Function) -> list[Any]:
    """Return each function's value in every row, all in one shape."""
    if np.isnan(count(0)):
        return [np.full((1, 1), np.nan) for _ in functions]
    rows = np.arange(1.0, count(0) + 1)
    values = np.broadcast_arrays(np.zeros(1), *(function(row) for function in functions for row in rows))
    table = np.array(values[1:], dtype=float).reshape(len(functions), len(rows), len(values[0]))
    return list(table)


def element(column: Any, row: Any) -> Any:
    """Return for each sample a column's value in its row."""
    found: Any = np.full(np.shape(row), np.nan)
    if np.ndim(column) < 2:
        return found
    for number in np.unique(row):
        if number in range(1, len(column) + 1):
            found = np.where(row == number, column[int(number) - 1], found)
    return found


def each(formula: Function, _: Function, count: Function) -> Any:
    """Return a formula's value in every row. As for one case, it is undefined throughout if it is in any row."""
    (values,) = _stacked(count, formula)
    return values + 0 * values.sum(axis=0)


def _terms(neutral: float, formula: Function, applies: Function, count: Function) -> Any:
    """Return a formula's value in every row, and `neutral` in those that do not count."""
    values, counts = _stacked(count, formula, applies)
    return np.where(counts == 0, neutral, values * counts)


def total(*operands: Function) -> Any:
    """Return the sum over the rows. Where it is only the rounding of its terms, it is zero."""
    terms = _terms(0.0, *operands)
    result = terms.sum(axis=0)
    return np.where(np.abs(result) <= NOISE * np.abs(terms).max(axis=0, initial=0), 0.0, result)


def product(*operands: Function) -> Any:
    """Return the product over the rows."""
    return _terms(1.0, *operands).prod(axis=0)


def extreme(sign: float, *operands: Function) -> Any:
    """Return the greatest value, or with a sign of −1 the least."""
    greatest = (sign * _terms(-sign * np.inf, *operands)).max(axis=0, initial=-np.inf)
    return np.where(np.isinf(greatest), np.nan, sign * greatest)


def row_of_smallest(*operands: Function) -> Any:
    """Return the first row with the least value."""
    terms = _terms(np.inf, *operands)
    if not len(terms):
        return np.full(1, np.nan)
    return np.where(np.isfinite(terms.min(axis=0)), terms.argmin(axis=0) + 1.0, np.nan)


def any_row(*operands: Function) -> Any:
    """Return whether some row meets a test."""
    held = _terms(0.0, *operands)
    return np.where((held == 1).any(axis=0), 1.0, held.sum(axis=0))


def worst_row(test: Function, applies: Function, severity: Function, count: Function) -> Any:
    """Return the row that is furthest from meeting a test."""
    held, counts, severities = _stacked(count, test, applies, severity)
    if not len(held):
        return np.full(1, np.nan)
    rank = np.where(counts == 0, -1, np.where(np.isnan(held), 2, 1 - held))
    severities = np.where(rank == 2, 0, np.where(np.isnan(severities), np.where(rank == 1, 1e308, -1e308), severities))
    worst = np.where(rank == rank.max(axis=0), severities, -np.inf).argmax(axis=0) + 1.0
    return np.where(counts.sum(axis=0) > 0, worst, np.nan)
