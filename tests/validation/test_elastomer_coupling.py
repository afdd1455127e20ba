"""Stock tyre couplings at their rated torque, and the share of a shock that a coupling passes on."""

import csv
from types import SimpleNamespace

import numpy as np
import pytest
from support import example, shared_file
from validation.models.elastomer_coupling import drive_line

import handbook

NAME = "elastomer-coupling"
MOTOR_SPEEDS = (720, 960, 1440, 2880)


def stock_cases(folder, load):
    """Each size at each motor speed that it allows, with `load` times its rated torque."""
    with shared_file("data/tyre-couplings.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        rated = float(row["rated_torque (N*m)"])
        # The maker lists neither of these.
        size = row | {"max_torque (N*m)": str(2 * rated), "hub_inertia (kg*m^2)": "0"}
        catalogue = folder / f"{row['size']}.csv"
        catalogue.write_text(f"{','.join(size)}\n{','.join(size.values())}\n", encoding="utf-8")
        motor_inertia = f"{rated**1.5 / 12000} kg*m^2"
        inputs = {
            "working_torque": f"{load * rated} N*m",
            "peak_torque_driving": f"{2.5 * rated} N*m",
            "shock_under_load": False,
            "shock": "light",
            "temperature": "20 degC",
            "max_temperature": "50 degC",
            "starts_per_hour": 1,
            "shaft_diameter": f"{row['max_bore (mm)']} mm",
            "inertia_driving": motor_inertia,
            "inertia_driven": motor_inertia,
            "catalogue": str(catalogue),
        }
        for speed in MOTOR_SPEEDS:
            if speed <= float(row["max_speed (rpm)"]):
                yield handbook.calculate(handbook.Case(NAME, inputs | {"speed": f"{speed} rpm"}))


def test_every_stock_size_passes_at_its_rated_torque(tmp_path):
    cases = list(stock_cases(tmp_path, load=1))
    ratings = {round(case["selected_rated_torque"]) for case in cases}
    stated = handbook.chapters()[NAME].comparisons["tyre_couplings"]

    assert all(case.passed for case in cases)
    assert stated.finding.startswith(f"all {len(cases)} cases pass")
    assert stated.over.startswith(f"{len(ratings)} sizes of {min(ratings)} to {max(ratings)} N·m")


def test_no_stock_size_passes_above_its_rated_torque(tmp_path):
    assert not any(case.passed for case in stock_cases(tmp_path, load=1.01))


@pytest.mark.parametrize(("side", "shock"), [(0, "driving_shock"), (1, "driven_shock")])
def test_a_heavy_shock_is_the_peak_after_a_sudden_torque(side, shock):
    case = example(NAME, shock="heavy", maker_shock_factor=None, peak_torque_driven="2058 N*m")
    line = drive_line(SimpleNamespace(**case.inputs))
    squares, shapes = line.undamped_modal_analysis()
    twisting = shapes[:, squares.real.argmax()].real

    # An undamped mode that is loaded suddenly swings to twice its static deflection.
    amplitude = 2 * 2058 * twisting[side] / (twisting @ line.K @ twisting)

    assert case[shock] == pytest.approx(np.abs(line.K @ twisting * amplitude).max())
