"""The rules of the cardan joint."""

import math

import pytest
from support import example, failed, problems_of

FAN = {
    "layout": "single",
    "speed": "1470 rpm",
    "working_torque": "140 N*m",
    "joint_angle": "4 deg",
    "inertia_driven": "12 kg*m^2",
    "inertia_driving": "0.2 kg*m^2",
    "allowable_fluctuation": 0.01,
    "allowable_torque": "400 N*m",
}
FAN_SPEED = 1470 * math.pi / 30
# The output leads and lags by tan²(β/2), twice a turn.
FAN_LEAD = math.tan(math.radians(2)) ** 2
FAN_REDUCED_INERTIA = 1 / (1 / 12 + 1 / 0.2)


def fan(**changes):
    return example("cardan-joint", **FAN | changes)


def test_a_double_joint_needs_its_middle_shaft_and_a_single_one_has_none():
    assert "inertia_middle: missing" in problems_of("cardan-joint", inertia_middle=None)[0]
    case = example("cardan-joint", layout="single")
    assert ("is not used" in case.warnings[0], "middle_acceleration" in case.results) == (True, False)


@pytest.mark.parametrize("ratio", [0.2, 0.79, 1, 1.26, 4])
def test_the_dynamic_torque_is_the_stiffness_times_the_greatest_twist(ratio):
    stiffness = FAN_REDUCED_INERTIA * (2 * FAN_SPEED / ratio) ** 2
    twist = FAN_LEAD * (25 if ratio >= 1 else ratio**2 / (1 - ratio**2))
    case = fan(stiffness=f"{stiffness} N*m/rad")
    assert case["frequency_ratio"] == pytest.approx(ratio)
    assert case["dynamic_torque"] == pytest.approx(stiffness * twist, rel=1e-4)
    assert ("below_resonance" in failed(case)) == (ratio > 0.8)


@pytest.mark.parametrize(("driver", "shaken"), [("0.2 kg*m^2", 25 * FAN_REDUCED_INERTIA), ("5 kg*m^2", 12), (None, 12)])
def test_without_a_stiffness_a_light_driver_counts_as_resonant(driver, shaken):
    case = fan(inertia_driving=driver)
    assert case["dynamic_torque"] == pytest.approx(shaken * FAN_LEAD * (2 * FAN_SPEED) ** 2, rel=1e-4)
    assert set(case.failures) == {"torque"}


def test_a_soft_shaft_saves_the_fan():
    assert fan(stiffness="6000 N*m/rad").passed


def test_the_steeper_joint_limits_the_speed_though_the_output_is_steady():
    """A lead of tan²(10°) twice a turn gives about 1364 rad/s² at 1000 rpm."""
    steep = {"speed": "1000 rpm", "joint_angle": "20 deg", "second_angle": "20 deg"}
    case = example("cardan-joint", **steep)
    assert case["joint_acceleration"] == pytest.approx(1364, rel=0.01)
    assert set(case.failures) == {"acceleration"}
    assert example("cardan-joint", **steep, allowable_acceleration="1400 rad/s^2").passed


def test_crossed_yokes_are_limited_by_the_output():
    case = example("cardan-joint", layout="double-crossed", allowable_acceleration="200 rad/s^2")
    assert case["joint_acceleration"] < 200
    assert "acceleration" in case.failures


def test_a_middle_shaft_in_resonance_fails_a_matched_pair():
    """The middle shaft's 0.02 kg*m² at 141.4 rad/s², magnified 25 times, adds 71 N*m to the load of 400."""
    case = example("cardan-joint", second_angle="12 deg", stiffness="10230 N*m/rad", allowable_torque="450 N*m")
    assert case["dynamic_torque"] == 0
    assert set(case.failures) == {"vibration"}


@pytest.mark.parametrize(("angle", "within"), [("0.7853981634 rad", True), ("45.001 deg", False)])
def test_a_rounded_angle_meets_its_limit(angle, within):
    case = example("cardan-joint", joint_angle=angle, allowable_angle="45 deg")
    assert {"angle", "angle_in_model"}.isdisjoint(case.failures) == within
