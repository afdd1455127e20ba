"""Standard coil springs and discs at their loads: a chapter that fails them is too strict."""

import csv
import math
from collections import Counter

import pytest
from support import shared_file

import handbook

MODULI_IN_GPA = {"A228": (79.3, 207), "302": (69, 193)}
COIL_SIZES = ("wire_diameter", "mean_diameter", "free_length")
DISC_SIZES = ("outer_diameter", "inner_diameter", "thickness", "cone_height")


def rows_of(name):
    with shared_file(f"data/{name}").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def calculated(chapter, **inputs):
    return handbook.calculate(handbook.Case(chapter, inputs))


def stated(chapter, name):
    return handbook.chapters()[chapter].comparisons[name]


def stock_coil(row):
    """The spring of a row, pressed 80 % of the way to solid, since the table gives no load."""
    wire, coil, free = (0.0254 * float(row[f"{size} (in)"]) for size in COIL_SIZES)
    coils = float(row["active_coils"])
    shear_modulus, elastic_modulus = MODULI_IN_GPA[row["wire"]]
    polar_moment = math.pi * wire**4 / 32
    rate = 1e9 * shear_modulus * polar_moment / ((coil / 2) ** 2 * math.pi * coil * coils)
    return calculated(
        "compression-spring",
        **{size: f"{row[f'{size} (in)']} in" for size in COIL_SIZES},
        spring_force=f"{0.8 * rate * (free - (coils + 2) * wire)!r} N",
        active_coils=coils,
        wire=row["wire"],
        shear_modulus=f"{shear_modulus} GPa",
        elastic_modulus=f"{elastic_modulus} GPa",
        guided=True,
    )


def test_all_but_twelve_stock_coil_springs_pass():
    cases = [stock_coil(row) for row in rows_of("ms24585-springs.csv")]
    outcomes = Counter(tuple(case.failures) for case in cases)

    assert outcomes == {(): 1042, ("coils",): 4, ("static_solid_stress",): 8}
    assert max(case["static_solid_stress"] / case["wire_strength"] for case in cases) == pytest.approx(0.61, abs=0.005)
    assert stated("compression-spring", "stock_springs").finding.startswith(f"{outcomes[()]} of {len(cases)} pass")


def test_every_standard_disc_passes_at_its_rated_load_by_name_and_by_size():
    rows = rows_of("din2093-discs.csv")
    for row in rows:
        force = f"{row['force_at_075 (N)']} N"
        sizes = {size: f"{row[f'{size} (mm)']} mm" for size in DISC_SIZES}
        by_name = calculated("disc-spring", spring_force=force, disc=row["disc"])
        by_size = calculated("disc-spring", spring_force=force, **sizes, stress_point="om", allowable_stress="1600 MPa")

        assert all(outcome.passed for outcome in by_name.checks), row["disc"]
        assert by_size.passed, row["disc"]
        assert by_name.results == pytest.approx(by_size.results), row["disc"]
    assert stated("disc-spring", "stock_discs").finding == f"all {len(rows)} pass at their rated load"


def test_the_force_and_the_flat_stresses_of_the_standard_discs_are_as_stated():
    differences, cases = [], []
    for row in rows_of("din2093-discs.csv"):
        travel = 0.75 * float(row["cone_height (mm)"])
        case = calculated("disc-spring", disc=row["disc"], spring_force="1e-6 N", travel=f"{travel!r} mm")
        differences.append(abs(case["end_force"] / float(row["force_at_075 (N)"]) - 1))
        cases.append(case)

    stated_difference = stated("disc-spring", "rated_force").difference
    assert stated_difference - 0.001 < max(differences) <= stated_difference
    assert max(case["flat_om_stress"] for case in cases) == pytest.approx(1741e6, abs=1e6)
    assert max(case["flat_edge_stress"] for case in cases) == pytest.approx(3044e6, abs=1e6)
