import math

import numpy as np
import pytest
from hunting import assert_no_better, designs, log_uniform
from support import example, report_text

NAME = "two-flow-friction"
BRANCH = ("speed", "inertia_coupling", "inertia_1", "stiffness_1", "obstacle_stiffness_1", "slip_torque_1")


@pytest.mark.parametrize(
    ("changes", "simulated", "bounds"),
    [
        ({}, (1318.0, 3551.1), (2756.6, 4126.1)),
        ({"obstacle_stiffness_1": "1e7 N*m/rad"}, (1801.5, 62837), (2743.0, 68037)),
        ({"obstacle_stiffness_1": "1e6 N*m/rad", "inertia_coupling": "0.4 kg*m^2"}, (3280.1, 22832), (3504.3, 28738)),
    ],
)
def test_the_whole_jam_agrees_with_a_separate_implementation(changes, simulated, bounds):
    case = example(NAME, **changes)
    assert (case["jam_link_torque_1"], case["jam_tool_torque_1"]) == pytest.approx(simulated, rel=5e-5)
    assert (case["bound_link_torque_1"], case["bound_tool_torque_1"]) == pytest.approx(bounds, rel=5e-5)


def test_the_bounds_need_no_simulation_and_are_stricter():
    case = example(NAME, peak_method="energy-bound")
    assert "jam_link_torque_1" not in case.results
    assert case["design_link_torque_1"] == pytest.approx(2756.6, abs=0.05)
    assert case.failures == ["link_strength_1", "link_strength_2"]


def test_a_run_that_is_too_long_falls_back_on_the_bounds():
    case = example(NAME, slip_torque_1="0.001 N*m")
    assert case["jam_link_torque_1"] is None
    assert case["design_link_torque_1"] == case["bound_link_torque_1"]
    assert "branch 1 is too long to simulate" in case.warnings[0]
    assert "too long to simulate" in report_text(case)


def draw(rng):
    speed, I, J = log_uniform(rng, 3, 100), log_uniform(rng, 0.02, 1), log_uniform(rng, 0.02, 1)
    C, K = log_uniform(rng, 1e3, 1e5), log_uniform(rng, 1e3, 1e6)
    blow = speed * math.sqrt(C * (I + J))
    slip = blow * log_uniform(rng, 0.1, 3)
    return dict(zip(BRANCH, (speed, I, J, C, K, slip), strict=True)) | {
        "allowable_link_torque_1": slip + blow * rng.uniform(0.3, 1.5),
        "allowable_tool_torque_1": slip + speed * math.sqrt(K * (I + J)) * rng.uniform(0.5, 1.5),
        "allowable_link_torque_2": 1e9,
        "allowable_tool_torque_2": 1e9,
    }


def marched(cases, steps=40_000):
    """The peaks by small equal steps of time, which know nothing of states and events."""
    speed, I, J, C, K, slip, duration = np.array([[case[n] for n in (*BRANCH, "jam_duration_1")] for case in cases]).T
    step, coupling, tool, peaks = duration / steps, 0 * speed, 0 * speed, np.zeros((2, len(cases)))
    coupling_speed, tool_speed = speed.copy(), speed.copy()
    for _ in range(steps):
        link, obstacle = C * (coupling - tool), K * np.maximum(tool, 0)
        peaks = np.maximum(peaks, [abs(link), obstacle])
        pack = np.clip(link + I * (speed - coupling_speed) / step, -slip, slip)
        coupling_speed += (pack - link) / I * step
        tool_speed += (link - obstacle) / J * step
        coupling, tool = coupling + coupling_speed * step, tool + tool_speed * step
    return peaks.T


def test_every_pass_bears_the_torques_of_a_marched_run():
    cases = designs(NAME, draw, 60)
    deviations = []
    for case, (link, tool) in zip(cases, marched(cases), strict=True):
        assert_no_better(case, allowable_link_torque_1=0.9 * case["allowable_link_torque_1"])
        assert case["jam_link_torque_1"] <= case["bound_link_torque_1"]
        assert case["jam_tool_torque_1"] <= case["bound_tool_torque_1"]
        deviations.append(max(abs(link / case["jam_link_torque_1"] - 1), abs(tool / case["jam_tool_torque_1"] - 1)))
        if case.passed:
            assert link <= 1.01 * case["allowable_link_torque_1"]
            assert tool <= 1.01 * case["allowable_tool_torque_1"]
    # Repeated blows magnify the small errors of marching in a few runs.
    assert np.quantile(deviations, 0.9) < 0.005
