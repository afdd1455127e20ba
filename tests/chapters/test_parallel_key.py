import pytest
from support import example, failed, problems_of, report_text

STATED_SHAFT = {"service_factor": 1, "shaft_diameter": "50 mm", "allowable_pressure": "120 MPa"}


@pytest.mark.parametrize(
    ("diameter", "width"),
    [
        ("6 mm", None),
        ("22 mm", 0.006),
        ("2.2 cm", 0.006),
        ("22.01 mm", 0.008),
        ("201 mm", 0.05),
        ("500 mm", 0.1),
        ("501 mm", None),
    ],
)
def test_a_diameter_on_a_bound_takes_that_step(diameter, width):
    assert example("parallel-key", shaft_diameter=diameter)["chosen_width"] == width


def test_two_keys_carry_half_as_much_again_as_one():
    # One 14 mm by 9 mm key, 70 mm long: 3.5 mm by 56 mm of flank at 120 MPa and 25 mm carry 588 N·m.
    joint = STATED_SHAFT | {"key_length": "70 mm"}
    for keys, torque in ((1, 588), (2, 882)):
        assert example("parallel-key", **joint, keys=keys, working_torque=f"{torque} N*m").passed
        assert example("parallel-key", **joint, keys=keys, working_torque=f"{torque}.01 N*m").failures == ["pressure"]


def test_three_keys_are_refused():
    assert "keys" in problems_of("parallel-key", keys=3)[0]


def test_two_deep_keyways_leave_too_little_core():
    section = {"key_width": "18 mm", "key_height": "16 mm", "keyway_depth": "9.5 mm"}
    case = example("parallel-key", working_torque="440 N*m", shaft_diameter="40 mm", keys=2, **section)
    assert case.failures == ["core"]


def test_only_the_part_within_the_hub_bears():
    joint = STATED_SHAFT | {"key_length": "70 mm", "hub_length": "34 mm"}
    light = example("parallel-key", **joint, working_torque="175 N*m")
    assert light["pressure"] == pytest.approx(7000 / (0.0035 * 0.020))
    assert light.passed
    assert failed(light) == {"fits_hub"}
    assert example("parallel-key", **joint, working_torque="250 N*m").failures == ["pressure"]


def test_a_hub_no_longer_than_the_round_ends_fails():
    case = example("parallel-key", **STATED_SHAFT, hub_length="14 mm")
    assert (case["bearing_length"], case["pressure"], case.passed) == (None, None, False)


def test_the_report_says_when_the_key_sets_the_diameter():
    sentence = "The key, not the torque"
    assert sentence in report_text(example("parallel-key", allowable_pressure="90 MPa"))
    assert sentence not in report_text(example("parallel-key"))
    assert sentence not in report_text(example("parallel-key", working_torque="1000 kN*m"))


def test_a_stated_key_keeps_the_listed_diameter():
    case = example("parallel-key", allowable_pressure="90 MPa", key_length="90 mm")
    assert case["chosen_diameter"] == pytest.approx(0.05)
    assert case.failures == ["pressure"]


def test_without_room_in_any_shaft_the_listed_one_fails():
    case = example("parallel-key", hub_length="20 mm")
    assert case["chosen_diameter"] == pytest.approx(0.05)
    assert not case.passed


def test_a_stated_shaft_may_be_beyond_the_list():
    case = example("parallel-key", working_torque="65 kN*m", shaft_diameter="250 mm", hub_length="400 mm")
    assert case["listed_diameter"] is None
    assert case.passed
