"""How often `sign-correlation` shows synchrony in seeded series that have none, and in series that have it."""

import math
import random
from functools import cache, partial
from itertools import accumulate

import pytest

import handbook

CHAPTER = handbook.chapters()["sign-correlation"]


# Each kind of table is a function that returns its columns.


def noise(rng, years):
    return [rng.gauss(0, 1) for _ in range(years)]


def independent(rng, count, years):
    return [noise(rng, years) for _ in range(count)]


def random_walks(rng, count, years):
    return [list(accumulate(column)) for column in independent(rng, count, years)]


def masting(rng, count, years):
    """Crops that correlate at −0.8 with those of the year before, and fail where they would be negative."""
    crops = [
        accumulate(column, lambda last, shock: -0.8 * last + 0.6 * shock) for column in independent(rng, count, years)
    ]
    return [[max(crop, 0) for crop in column] for column in crops]


def shared_hump(rng, count, years, height):
    hump = [height * math.sin(math.pi * year / (years - 1)) for year in range(years)]
    return [[level + own for level, own in zip(hump, noise(rng, years), strict=True)] for _ in range(count)]


def correlated(rng, count, years, correlation):
    signal = [math.sqrt(correlation) * value for value in noise(rng, years)]
    weight = math.sqrt(1 - correlation)
    return [[common + weight * rng.gauss(0, 1) for common in signal] for _ in range(count)]


def one_stranger(rng, count, years):
    return [*correlated(rng, count - 1, years, 0.9), noise(rng, years)]


def two_groups(rng, count, years):
    return correlated(rng, count // 2, years, 0.9) + correlated(rng, count - count // 2, years, 0.9)


KINDS = {
    "independent": independent,
    "random walks": random_walks,
    "masting": masting,
    "low hump": partial(shared_hump, height=20),
    "high hump": partial(shared_hump, height=50),
    "one stranger": one_stranger,
    "two groups": two_groups,
    0.5: partial(correlated, correlation=0.5),
    0.8: partial(correlated, correlation=0.8),
}

# The kind, the series, the years, and how many tables are drawn.
UNRELATED = [
    *((kind, 2, 30, 400) for kind in ("independent", "random walks", "masting", "low hump", "high hump")),
    ("masting", 2, 60, 400),
    # The worst kind sets the stated figure, so it gets the most tables.
    ("high hump", 2, 60, 1600),
    *((kind, 5, 30, 200) for kind in ("masting", "one stranger", "two groups")),
]
RELATED = [(correlation, *size) for correlation in (0.5, 0.8) for size in ((2, 30, 200), (5, 30, 100), (20, 60, 40))]


def calculated(columns):
    header = ",".join(["year", *(f"plot {number}" for number in range(len(columns)))])
    rows = [
        ",".join([str(year), *(f"{value:.4f}" for value in row)])
        for year, row in enumerate(zip(*columns, strict=True), 1950)
    ]
    content = "\n".join([header, *rows]).encode()
    return handbook.calculate(handbook.Case(CHAPTER.name, {"series": "drawn.csv"}, read_file=lambda name: content))


@cache
def drawn(kind, count, years, tables):
    """For each table: whether synchrony is shown, and whether every pair taken alone is beyond chance."""
    rng = random.Random(f"{kind} {count} {years}")
    cases = (calculated(KINDS[kind](rng, count, years)) for _ in range(tables))
    return [(case.passed, case["synchronous_count"] == case["pair_count"]) for case in cases]


def percent_shown(*setting):
    outcomes = drawn(*setting)
    return 100 * sum(is_shown for is_shown, _ in outcomes) / len(outcomes)


def test_the_stated_share_of_false_passes():
    evidence = CHAPTER.comparisons["false_passes"]
    shares = [percent_shown(*setting) for setting in UNRELATED]

    assert evidence.finding == f"falsely shown in {min(shares):.2g} to {max(shares):.2g} % of tables"
    assert evidence.over.startswith(f"{sum(tables for *_, tables in UNRELATED)} tables")


@pytest.mark.parametrize("setting", UNRELATED, ids=str)
def test_false_passes_are_within_the_level_but_for_the_scatter_of_the_run(setting):
    standard_error = math.sqrt(5 * 95 / setting[-1])
    assert percent_shown(*setting) <= 5 + 2 * standard_error


def test_the_stated_power():
    evidence = CHAPTER.comparisons["power"]

    def span(correlation):
        shares = [percent_shown(*setting) for setting in RELATED if setting[0] == correlation]
        return f"{min(shares):.0f} to {max(shares):.0f} %"

    assert evidence.finding == f"shown in {span(0.5)} at a true correlation of 0.5, and {span(0.8)} at 0.8"
    assert evidence.over.startswith(f"{sum(tables for *_, tables in RELATED)} tables")


@pytest.mark.parametrize("kind", ["masting", "low hump", "high hump"])
def test_a_verdict_by_the_pairs_alone_would_miss_the_level(kind):
    outcomes = drawn(kind, 2, 30, 400)
    assert sum(pairs_agree for _, pairs_agree in outcomes) / len(outcomes) > 0.1
