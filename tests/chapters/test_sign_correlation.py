import io
import json
import math
import random
import statistics
from itertools import combinations, pairwise, permutations
from operator import eq

import pypdf
import pytest
from support import example, failed, report_text, shared_file

import handbook


def compared(tmp_path, *columns, years=None, **changes):
    header = ["year", *(f"s{n}" for n in range(len(columns)))]
    rows = [header, *zip(years or range(len(columns[0])), *columns, strict=True)]
    (tmp_path / "s.csv").write_text("\n".join(",".join("" if c is None else str(c) for c in row) for row in rows))
    return example("sign-correlation", series=str(tmp_path / "s.csv"), **changes)


def agreeing(tmp_path, same, n):
    return compared(tmp_path, range(n + 1), [5000 + min(year, 2 * same - year) for year in range(n + 1)])["pairs"][0]


def test_the_ring_series_agree_with_dplr_and_make_a_readable_report():
    case = example("sign-correlation", series=str(shared_file("data/campito-rings.csv")), min_overlap=50)
    assert case["mean_share"] == pytest.approx(0.662491, abs=5e-7)
    assert len(case["pairs"]) + len(case["left_out"]) == math.comb(34, 2)
    assert len(pypdf.PdfReader(io.BytesIO(handbook.render_report(case, "pdf"))).pages) <= 30


def test_eleven_agreements_in_fourteen(tmp_path):
    pair = agreeing(tmp_path, 11, 14)
    assert pair["correlation"] == pytest.approx(0.78, abs=0.005)
    assert pair["p_binomial"] == pytest.approx(0.057, abs=5e-4)


def test_the_errata_rate_for_unrelated_independent_values():
    rng, hits = random.Random(1), 0
    for _ in range(20_000):
        same = sum((a < c) == (b < d) for (a, b), (c, d) in pairwise((rng.random(), rng.random()) for _ in range(15)))
        hits += abs(same - 7) >= 4
    assert hits / 20_000 == pytest.approx(0.086, abs=0.006)


@pytest.mark.parametrize(("same", "n"), [(60, 101), (700, 1300), (100, 400), (200, 400)])
def test_the_binomial_tail_of_a_long_series(tmp_path, same, n):
    exact = sum(math.comb(n, k) for k in range(n + 1) if abs(2 * k - n) >= abs(2 * same - n)) / 2**n
    assert agreeing(tmp_path, same, n)["p_binomial"] == pytest.approx(exact, rel=1e-10, abs=0)


def test_the_variance_for_independent_values_is_that_of_all_orderings(tmp_path):
    patterns = [[a < b for a, b in pairwise(order)] for order in permutations(range(6))]
    counts = [sum(a == b for a, b in zip(x, y, strict=True)) for x in patterns for y in patterns]
    chance = 2 * statistics.NormalDist(2.5, statistics.pstdev(counts)).cdf(0.5)
    assert agreeing(tmp_path, 5, 5)["p_independent"] == pytest.approx(chance)


def test_flat_years_alone_show_nothing(tmp_path):
    case = compared(tmp_path, [0] * 9, [0] * 9)
    assert (case["pairs"][0]["correlation"], case["largest_p_value"]) == (1, 1)
    assert "Synchrony not shown" in report_text(case)


def test_significant_opposition_is_not_synchrony(tmp_path):
    assert failed(compared(tmp_path, range(20), range(50, 30, -1))) == {"agree"}


def test_short_pairs_are_listed_and_none_left_is_an_error(tmp_path):
    case = compared(tmp_path, range(9), range(9), [1, 2, *[None] * 7])
    assert [(row["second"], row["changes"]) for row in case["left_out"]] == [("s2", 1), ("s2", 1)]
    assert "Pairs left out for too few" in report_text(case)
    with pytest.raises(handbook.InputError, match="the most is 8"):
        compared(tmp_path, range(9), range(9), min_overlap=9)
    with pytest.raises(handbook.InputError, match="year 2 is repeated"):
        compared(tmp_path, range(3), range(3), years=[1, 2, 2])


@pytest.mark.parametrize("seed", range(10))
def test_random_series_against_plain_counting(tmp_path, seed):
    rng = random.Random(seed)
    years = rng.sample(range(1950, 2000), 40)
    columns = [[rng.choice([None, 0, 0, 1, 2, 3, 5]) for _ in years] for _ in range(2 + seed)]
    case = compared(tmp_path, *columns, years=years, min_overlap=1)
    for pair in case["pairs"]:
        a, b = (dict(zip(years, columns[int(pair[end][1:])], strict=True)) for end in ("first", "second"))
        shared = [y for y in years if None not in (a[y], b[y], a.get(y - 1), b.get(y - 1))]
        signs = [[(s[y] > s[y - 1]) - (s[y] < s[y - 1]) for s in (a, b)] for y in shared]
        assert pair["share"] == pytest.approx(statistics.mean(1 - abs(x - y) / 2 for x, y in signs))
        assert (pair["same"], pair["opposite"]) == tuple(sum(x * y == k for x, y in signs) for k in (1, -1))
    json.dumps(case.to_json(), allow_nan=False)
    assert "Synchrony" in report_text(case, units="us")


def test_unrelated_series_that_both_grow_are_not_synchronous(tmp_path):
    columns = [[year - 2 * (year % 10 == dip) for year in range(41)] for dip in (3, 7)]
    assert list(compared(tmp_path, *columns).failures) == ["beyond_trend"]


def test_a_confidence_typed_as_the_level_fails():
    assert list(example("sign-correlation", significance=0.95).failures) == ["level"]


def test_min_overlap_hides_neither_a_series_nor_an_opposed_pair(tmp_path):
    zigzag = [year % 2 for year in range(200)]
    assert list(compared(tmp_path, zigzag, zigzag, [1, 0, *[None] * 198]).failures) == ["linked"]
    early, late = [*zigzag[:106], *[None] * 94], [*[None] * 94, *zigzag[94:]]
    assert compared(tmp_path, zigzag, early, late, min_overlap=20).passed
    late[94:106] = zigzag[1:13]
    assert list(compared(tmp_path, zigzag, early, late, min_overlap=20).failures) == ["none_hidden"]


def test_every_pass_rests_on_agreement_that_shuffled_years_rarely_reach(tmp_path):
    rng, passes = random.Random(1), 0
    for _ in range(120):
        years, drift, weight = rng.randint(8, 50), rng.choice([0, 0, 2]), rng.choice([0, 1, 5])
        common = [weight * rng.gauss(0, 1) for _ in range(years)]
        columns = [[drift * n + c + rng.gauss(0, 1) for n, c in enumerate(common)] for _ in range(rng.randint(2, 3))]
        level = rng.choice([0.01, 0.05, 0.1, 0.6])
        case = compared(tmp_path, *columns, significance=level)
        if not case.passed:
            assert level > 0.1 or not handbook.calculate(case.case, {"significance": level / 2}).passed
            continue
        passes += 1
        for pair in combinations(columns, 2):
            first, second = ([a < b for a, b in pairwise(column)] for column in pair)
            shuffled = [sum(map(eq, first, rng.sample(second, len(second)))) for _ in range(200)]
            assert sum(count >= sum(map(eq, first, second)) for count in shuffled) / 200 <= min(level, 0.1) + 0.05
    assert 10 <= passes <= 110
