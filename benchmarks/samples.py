"""A million samples of the double cone: the engine, the same formulas by hand in NumPy, and efficalc."""

import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from timing import ROOT

import handbook

COUNT, EFFICALC_COUNT = 1_000_000, 300
CASE = handbook.calculate(ROOT / "examples/double-cone.toml")
Arrays = dict[str, Any]


def drawn() -> Arrays:
    """Every input scatters, by 5 % each way."""
    generator = np.random.default_rng(1)
    return {name: value * generator.uniform(0.95, 1.05, COUNT) for name, value in CASE.inputs.items()}


def formulas(v: Arrays, sin: Any, tan: Any, step: Callable[[str, Any], Any]) -> list[tuple[Any, Any]]:
    """The chapter once more, for the two rivals. Returns each check's demand and limit."""
    P, R_m, R, half = v["spring_force"], v["mean_radius"], v["pin_radius"], v["cone_angle"] / 2
    sine, arm, moment, needed = sin(half), R * tan(v["slot_angle"]), P * R_m, v["reserve_factor"] * v["working_torque"]
    f = step("reduced_friction", v["friction"] / sine)
    plain, C = step("plain_slip_torque", moment * f), step("feedback", R_m / arm)
    T = step("slip_torque", plain / (1 + C * f))
    f_min, f_max = v["friction_min"] / sine, v["friction_max"] / sine
    T_min = step("slip_torque_min", moment * f_min / (1 + C * f_min))
    T_max = step("slip_torque_max", moment * f_max / (1 + C * f_max))
    step("clamp_force", P - T / arm)
    step("accuracy", T_max / T_min)
    step("plain_accuracy", v["friction_max"] / v["friction_min"])
    step("required_spring_force", P * needed / T_min)
    p = step("pressure", P / (2 * np.pi * R_m * v["face_width"] * sine))
    h = step("face_height", v["face_width"] * sine / 2)
    R_i, R_o = step("inner_radius", R_m - h / 2), step("outer_radius", R_m + h / 2)
    p_w = step("worn_pressure", p * R_m / R_i)
    R_n = step("friction_radius_new", R_m + h * h / (12 * R_m))
    T_new = step("slip_torque_new_max", P * R_n * f_max / (1 + R_n / arm * f_max))
    f_p, slope = v["pin_friction"], arm / R
    C_p = step("hindered_feedback", R_m * (1 - f_p * slope) / (R * (slope + f_p)))
    T_p = step("slip_torque_hindered", P * R_n * f_max / (1 + C_p * f_max * R_n / R_m))
    step("reverse_slip_torque", plain / (1 - C * f))
    torques = [(needed, T_min), *((torque, v["allowable_torque"]) for torque in (T_max, T_new, T_p))]
    geometry = [(h / 2, R_m), (R, R_o), (2, C), (C, 4), (v["friction_max"], tan(half))]
    return [*torques, (p_w, v["allowable_pressure"]), *geometry]


def by_hand(inputs: Arrays) -> tuple[Arrays, list[Any]]:
    results: Arrays = {}
    checks = formulas(inputs, np.sin, np.tan, results.setdefault)
    return results, [(demand <= limit, demand / limit) for demand, limit in checks]


def by_efficalc(inputs: Arrays) -> list[Any]:
    import efficalc
    from efficalc.calculation_runner import CalculationRunner

    def sheet() -> None:
        given = {name: efficalc.Input(name, 1.0) for name in inputs}

        def step(name: str, formula: Any) -> Any:
            return efficalc.Calculation(name, formula, result_check=True)

        for demand, limit in formulas(given, efficalc.sin, efficalc.tan, step):
            efficalc.Comparison(demand, "<=", limit)

    cases = ({name: float(values[n]) for name, values in inputs.items()} for n in range(EFFICALC_COUNT))
    return [[each.result() for each in CalculationRunner(sheet, case).calculate_results()] for case in cases]


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def median_seconds() -> list[float]:
    """For each case: the engine, NumPy by hand, and efficalc. They take turns."""
    inputs = drawn()
    ours = handbook.calculate_many(CASE, inputs).results
    np.testing.assert_allclose(ours["clamp_force"], by_hand(inputs)[0]["clamp_force"], rtol=1e-12)
    np.testing.assert_allclose(by_efficalc(inputs)[0][3], ours["slip_torque"][0], rtol=1e-12)
    jobs = (lambda: handbook.calculate_many(CASE, inputs), lambda: by_hand(inputs), lambda: by_efficalc(inputs))
    rounds = zip(*([seconds(job) for job in jobs] for _ in range(9)), strict=True)
    return [
        statistics.median(times) / count for times, count in zip(rounds, (COUNT, COUNT, EFFICALC_COUNT), strict=True)
    ]


if __name__ == "__main__":
    if sys.argv[1:] == ["once"]:
        handbook.calculate_many(CASE, drawn())
    else:
        print(*median_seconds())
