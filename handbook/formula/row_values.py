"""The operations on rows, for one case. `row_arrays.py` has the same for many."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from handbook.formula.data import Cell, Search
from handbook.formula.scalars import NOISE, Function, NoValue

Rows = Iterable[Mapping[str, Any]]


def column(cell: Cell, rows: Rows, named: Rows = ()) -> list[float | None]:
    """Return a column as numbers: an option by its place among the options, a row of `named` by its number."""
    words = cell.options or [row["name"] for row in named]
    values = [row[cell.column] for row in rows]
    return [position(words, value) if isinstance(value, str) else value for value in values]


def position(words: Sequence[str], word: str) -> float:
    """Return the place of a word among others, from 1; or 0 if it is none of them."""
    return words.index(word) + 1.0 if word in words else 0.0


def element(cell: Cell, values: Sequence[float | None], row: float) -> float:
    """Return a column's value in a row."""
    if row != int(row) or not 1 <= row <= len(values):
        raise NoValue(f"{cell.column} has no row {row:g}")
    if (value := values[int(row) - 1]) is None:
        raise NoValue(f"{cell.column} is not given")
    return value


def row_name(rows: Rows, row: float) -> str:
    """Return what a row is called in a message."""
    return list(rows)[int(row) - 1].get("name") or f"row {row:g}"


def _terms(formula: Function, applies: Function, count: Function) -> Iterator[tuple[float, Any]]:
    """Yield the number of each row that counts, and a formula's value in it."""
    for row in map(float, range(1, int(count(0)) + 1)):
        try:
            if applies(row):
                yield row, formula(row)
        except NoValue as missing:
            raise NoValue(
                missing.reason if " in row " in missing.reason else f"{missing.reason} in row {row:g}"
            ) from None


def each(_: Search, *operands: Function) -> list[float]:
    """Return a formula's value in each row that counts."""
    return [value for _, value in _terms(*operands)]


def total(search: Search, *operands: Function) -> float:
    """Return the sum over the rows. Where it is only the rounding of its terms, it is zero."""
    terms = each(search, *operands)
    result = math.fsum(terms)
    return 0.0 if abs(result) <= NOISE * max(map(abs, terms), default=0) else result


def extreme(search: Search, pick: Any, *operands: Function) -> tuple[float, float]:
    """Return the first row with the least or the greatest value, and that value."""
    if not (terms := list(_terms(*operands))):
        raise NoValue(search.reason)
    return pick(terms, key=lambda term: term[1])  # type: ignore[no-any-return]


def any_row(_: Search, test: Function, applies: Function, count: Function) -> bool:
    """Return whether some row meets a test. One that does settles it, though another be undefined."""
    missing = None
    for row in range(1, int(count(0)) + 1):
        try:
            if applies(row) and test(row):
                return True
        except NoValue as error:
            missing = error
    if missing:
        raise missing
    return False


def worst_row(search: Search, test: Function, applies: Function, severity: Function, count: Function) -> float:
    """Return the row that is furthest from meeting a test. One in which the test is undefined comes first."""

    def badness(row: float) -> tuple[int, float]:
        try:
            rank = 0 if test(row) else 1
        except NoValue:
            return 2, 0.0
        try:
            return rank, severity(row)
        except NoValue:
            return rank, math.inf if rank else -math.inf

    return extreme(search, max, badness, applies, count)[0]
