"""Testing each series against the majority of the others."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul

from handbook import Table

from .signs import Pair, Signs, changes_of, count_pair, is_within, masks_of, sign

MOST_LAGS = 20
# A bend this small beside its values is binary noise on a straight line.
STRAIGHT = 1e-9


@dataclass(frozen=True)
class Member:
    """One series beside its majority: how their changes agree, and the chance of their bends agreeing as well."""

    name: str
    changes: Pair
    p_bends: float

    def follows(self, level: float) -> bool:
        """Whether its changes agree with the majority's, by a one-sided test."""
        return self.changes.is_synchronous(2 * level)

    def is_shown(self, level: float) -> bool:
        """Whether they agree beyond chance, a steady trend and a rhythm of their own."""
        beyond_trend = is_within(self.changes.p_trend, level)
        return self.changes.is_synchronous(level) and beyond_trend and is_within(self.p_bends, level)


def bends_of(years: Sequence[int], values: Sequence[float | None]) -> Signs:
    """Return the sign of the second difference in each year, or None where one of its three years is missing."""
    value_in = dict(zip(years, values, strict=True))
    bends: Signs = []
    for year, value in value_in.items():
        before, after = value_in.get(year - 1), value_in.get(year + 1)
        if before is None or value is None or after is None:
            bends.append(None)
            continue
        bend = after - 2 * value + before
        is_straight = abs(bend) <= STRAIGHT * max(abs(before), abs(value), abs(after))
        bends.append(0 if is_straight else sign(bend))
    return bends


def majorities(rows: dict[str, Signs]) -> dict[str, Signs]:
    """Return for each series the sign of the others' sum in each year, or None where none of them has a sign."""
    votes = [[vote for vote in year if vote is not None] for year in zip(*rows.values(), strict=True)]
    tallies = [(sum(year), len(year)) for year in votes]
    found: dict[str, Signs] = {}
    for name, row in rows.items():
        found[name] = []
        for own, (total, voters) in zip(row, tallies, strict=True):
            other_voters = voters - (own is not None)
            found[name].append(sign(total - (own or 0)) if other_voters else None)
    return found


def _centred(bends: dict[int, int]) -> list[float]:
    """Return bends less their mean, on the calendar, with 0 in the years between them."""
    mean = sum(bends.values()) / len(bends)
    centred: list[float] = []
    last_year = min(bends)
    for year, bend in bends.items():
        # No lag spans a longer gap, so its true length does not matter.
        centred += [0.0] * min(year - last_year - 1, MOST_LAGS)
        centred.append(bend - mean)
        last_year = year
    return centred


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    """Return the sum of products, as far as the shorter one goes."""
    return float(sum(map(mul, first, second)))


def chance_of_bends(years: Sequence[int], own: Signs, majority: Signs) -> float:
    """Return the one-sided chance that unrelated bends, each with its own rhythm, agree as well as these."""
    own_shared, majority_shared = {}, {}
    for year, own_bend, majority_bend in zip(years, own, majority, strict=True):
        if own_bend is not None and majority_bend is not None:
            own_shared[year], majority_shared[year] = own_bend, majority_bend
    count = len(own_shared)
    if count == 0:
        return 1.0

    u, w = _centred(own_shared), _centred(majority_shared)
    spread = _dot(u, u) * _dot(w, w)
    if spread == 0:
        return 1.0

    lags = range(1, min(count // 3, MOST_LAGS) + 1)
    shared_rhythm = sum(_dot(u, u[lag:]) * _dot(w, w[lag:]) for lag in lags)
    inflation = max(1 + 2 * shared_rhythm / spread, 1)
    z = (_dot(u, w) - 1) * math.sqrt(count / (spread * inflation))
    return math.erfc(z / math.sqrt(2)) / 2


@lru_cache(maxsize=1)
def compare_with_majority(table: Table) -> list[Member]:
    """Return each series of a table as it stands to the majority of the others."""
    years = table.column("year")
    values = {name: table.column(name) for name in table.others}
    changes = {name: changes_of(years, series) for name, series in values.items()}
    bends = {name: bends_of(years, series) for name, series in values.items()}
    majority_changes, majority_bends = majorities(changes), majorities(bends)

    members = []
    for name in values:
        counted = count_pair(name, "majority", masks_of(changes[name]), masks_of(majority_changes[name]))
        members.append(Member(name, counted, chance_of_bends(years, bends[name], majority_bends[name])))
    return members
