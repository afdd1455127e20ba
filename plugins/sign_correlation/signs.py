"""Counting like and unlike changes, and the chance of such counts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from handbook import InputError, Table

FEW = 6
MOST_SERIES = 200
SOURCE_CRITERION = 0.78
LOOSEST_LEVEL = 0.1

# For each year +1, 0 or −1, or None where it is missing.
Signs = list[int | None]


def sign(value: float) -> int:
    """Return +1, 0 or −1."""
    return (value > 0) - (value < 0)


def is_within(p_value: float, level: float) -> bool:
    """Compare a p-value with a level. For short series the two can be equal, which binary noise must not decide."""
    return round(p_value, 10) <= level


def _log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


@dataclass(frozen=True)
class Pair:
    """The counts of like and unlike changes in two rows of signs."""

    first: str
    second: str
    changes: int
    same: int
    opposite: int
    both_flat: int
    both_rise: int
    only_first_rises: int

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
        term = math.exp(_log_comb(n, fewer) - n * math.log(2))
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
        return self.same > self.opposite and is_within(self.p_value, level)

    def is_opposed(self, level: float) -> bool:
        return self.same < self.opposite and is_within(self.p_value, level)

    @property
    def p_trend(self) -> float:
        """The chance of so many joint rises if each series keeps its number of rises: Fisher's test, one-sided."""
        n = self.same + self.opposite
        first = self.both_rise + self.only_first_rises
        second = self.both_rise + self.opposite - self.only_first_rises
        tail, k = 0.0, self.both_rise
        log_term = _log_comb(first, k) + _log_comb(n - first, second - k) - _log_comb(n, second)
        for k in range(self.both_rise, min(first, second) + 1):
            tail += (term := math.exp(log_term))
            log_term += math.log(max((first - k) * (second - k), 1) / ((k + 1) * (n - first - second + k + 1)))
            if term < tail * 1e-12:
                break
        return min(tail, 1.0)

    def row(self) -> dict[str, object]:
        figures = ("changes", "same", "opposite", "share", "correlation", "p_binomial", "p_independent")
        return {name: getattr(self, name) for name in ("first", "second", *figures)}


def severity(row: Mapping[str, Any]) -> tuple[bool, float]:
    """Opposed pairs are the worst, the more so the surer; then those that are nearest to chance."""
    p_value, is_opposed = max(row["p_binomial"], row["p_independent"]), row["same"] <= row["opposite"]
    return is_opposed, -p_value if is_opposed else p_value


@dataclass(frozen=True)
class Comparison:
    """Every pair of a table's series: those that are tested, and those with too few shared changes."""

    years: list[int]
    signs: dict[str, Signs]
    pairs: list[Pair]
    left_out: list[Pair]

    def group_count(self) -> int:
        """Into how many groups the series fall, with no tested pair between any two groups."""
        groups = {name: {name} for name in self.signs}
        for pair in self.pairs:
            if groups[pair.first] is not groups[pair.second]:
                joined = groups[pair.first] | groups[pair.second]
                groups.update(dict.fromkeys(joined, joined))
        return len({min(group) for group in groups.values()})

    def sign_rows(self) -> list[dict[str, int | None]]:
        if len(self.signs) > FEW:
            return []
        return [{"year": year} | {name: s[n] for name, s in self.signs.items()} for n, year in enumerate(self.years)]


def changes_of(years: list[int], values: list[float | None]) -> Signs:
    """Return the sign of the change into each year but the first."""
    return [
        None if before is None or after is None or year != last + 1 else sign(after - before)
        for (last, before), (year, after) in pairwise(zip(years, values, strict=True))
    ]


class Masks(NamedTuple):
    """A row of signs with one bit a year, so that a pair is counted in a few operations however long it is."""

    up: int
    down: int
    flat: int


def masks_of(signs: Signs) -> Masks:
    """Return the years in which a row rises, falls and stays flat."""

    def bits(wanted: int) -> int:
        return int("0" + "".join("1" if found == wanted else "0" for found in signs), 2)

    return Masks(bits(1), bits(-1), bits(0))


def count_pair(first_name: str, second_name: str, first: Masks, second: Masks) -> Pair:
    """Count the like and unlike changes of two rows."""
    shared = (first.up | first.down | first.flat) & (second.up | second.down | second.flat)
    return Pair(
        first_name,
        second_name,
        changes=shared.bit_count(),
        same=(first.up & second.up | first.down & second.down).bit_count(),
        opposite=(first.up & second.down | first.down & second.up).bit_count(),
        both_flat=(first.flat & second.flat).bit_count(),
        both_rise=(first.up & second.up).bit_count(),
        only_first_rises=(first.up & second.down).bit_count(),
    )


def is_copy(table: Table, pair: Pair) -> bool:
    """Whether two series that share a change are equal in every year that both have."""
    if pair.changes == 0 or pair.same + pair.both_flat < pair.changes:
        return False
    both = zip(table.column(pair.first), table.column(pair.second), strict=True)
    return all(first is None or second is None or first == second for first, second in both)


@lru_cache(maxsize=1)
def compare_series(table: Table, least: float) -> Comparison:
    """Count every pair of a table, and leave out those with fewer than `least` shared changes."""
    if not 2 <= (count := len(table.others)) <= MOST_SERIES:
        raise InputError(f"series: {table.file} needs 2 to {MOST_SERIES} series beside the year, not {count}")
    years = table.column("year")
    signs = {name: changes_of(years, table.column(name)) for name in table.others}
    masks = {name: masks_of(row) for name, row in signs.items()}
    pairs = [count_pair(first, second, masks[first], masks[second]) for first, second in combinations(masks, 2)]
    if (most := max(pair.changes for pair in pairs)) < least:
        raise InputError(f"series: no pair in {table.file} shares min_overlap = {least:g} changes; the most is {most}")
    kept = [pair for pair in pairs if pair.changes >= least]
    return Comparison(years[1:], signs, kept, [pair for pair in pairs if pair.changes < least])
