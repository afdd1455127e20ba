"""Counting like and unlike changes, and the chance of such counts."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

from handbook import InputError, Table

FEW = 6
MOST_SERIES = 200
SOURCE_CRITERION = 0.78


@dataclass(frozen=True)
class Pair:
    first: str
    second: str
    changes: int
    same: int
    opposite: int
    both_flat: int

    @property
    def share(self) -> float:
        one_flat = self.changes - self.same - self.opposite - self.both_flat
        return (self.same + self.both_flat + one_flat / 2) / self.changes

    @property
    def correlation(self) -> float:
        return -math.cos(math.pi * self.share)

    @cached_property
    def p_binomial(self) -> float:
        n, fewer = self.same + self.opposite, min(self.same, self.opposite)
        if n <= 100:
            # Exact, since for short series the p-value can equal the significance level.
            return min(1.0, 2 * sum(math.comb(n, k) for k in range(fewer + 1)) / (1 << n))
        term = math.exp(math.lgamma(n + 1) - math.lgamma(fewer + 1) - math.lgamma(n - fewer + 1) - n * math.log(2))
        tail = 0.0
        for k in range(fewer, -1, -1):
            tail += term
            term *= k / (n - k + 1)
            if term <= tail * 1e-17:
                break
        return min(1.0, 2 * tail)

    @property
    def p_independent(self) -> float:
        n = self.same + self.opposite
        if n == 0:
            return 1.0
        z = max(abs(self.same - n / 2) - 0.5, 0) / math.sqrt((11 * n - 2) / 36)
        return math.erfc(z / math.sqrt(2))

    @property
    def p_value(self) -> float:
        return max(self.p_binomial, self.p_independent)

    def is_synchronous(self, level: float) -> bool:
        return self.same > self.opposite and self.p_value <= level

    def row(self) -> dict[str, object]:
        figures = ("changes", "same", "opposite", "share", "correlation", "p_binomial", "p_independent")
        return {name: getattr(self, name) for name in ("first", "second", *figures)}


@dataclass(frozen=True)
class Comparison:
    years: list[int]
    signs: dict[str, list[int | None]]
    pairs: list[Pair]
    left_out: list[Pair]

    def sign_rows(self) -> list[dict[str, int | None]]:
        if len(self.signs) > FEW:
            return []
        return [{"year": year} | {name: s[n] for name, s in self.signs.items()} for n, year in enumerate(self.years)]


def _signs(years: list[int], values: list[float | None]) -> list[int | None]:
    return [
        None if before is None or after is None or year != last + 1 else (after > before) - (after < before)
        for (last, before), (year, after) in pairwise(zip(years, values, strict=True))
    ]


def _bits(signs: list[int | None], wanted: int) -> int:
    return int("0" + "".join("1" if sign == wanted else "0" for sign in signs), 2)


@lru_cache(maxsize=1)
def compare_series(table: Table, least: float) -> Comparison:
    if not 2 <= (count := len(table.others)) <= MOST_SERIES:
        raise InputError(f"series: {table.file} needs 2 to {MOST_SERIES} series beside the year, not {count}")
    years = table.column("year")
    signs = {name: _signs(years, table.column(name)) for name in table.others}
    # One bit a year, so that a pair is compared in a few operations however long it is.
    masks = {name: [_bits(each, wanted) for wanted in (1, -1, 0)] for name, each in signs.items()}
    pairs = []
    for (first, (up, down, flat)), (second, (other_up, other_down, other_flat)) in combinations(masks.items(), 2):
        shared = (up | down | flat) & (other_up | other_down | other_flat)
        counts = shared, up & other_up | down & other_down, up & other_down | down & other_up, flat & other_flat
        pairs.append(Pair(first, second, *(bits.bit_count() for bits in counts)))
    if (most := max(pair.changes for pair in pairs)) < least:
        raise InputError(f"series: no pair in {table.file} shares min_overlap = {least:g} changes; the most is {most}")
    kept = [pair for pair in pairs if pair.changes >= least]
    return Comparison(years[1:], signs, kept, [pair for pair in pairs if pair.changes < least])
