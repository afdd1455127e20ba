import math

import pytest
from support import example, failed, report_text, scratch_chapter

import handbook


def test_twelve_leaves_under_15_kn():
    pack = {"leaf_length": "600 mm", "leaf_width": "60 mm", "leaf_thickness": "12 mm", "shape_factor": 36 / 26}
    case = example("elastic-leaf", leaves=12, elastic_modulus="207 GPa", deflection="69.6767 mm", **pack)
    assert case["element_force"] == pytest.approx(15000, rel=1e-6)


def test_the_natural_frequency_from_opentorsion():
    inertias = {"inertia_driving": "211.4 kg*m^2", "inertia_driven": "8.3 kg*m^2"}
    case = example("elastic-leaf", measured_stiffness="9.775e6 N*m/rad", **inertias)
    assert case["natural_frequency"] / (2 * math.pi) == pytest.approx(176.1, abs=0.05)


def test_the_printed_formula_5_is_rejected_as_a_force():
    v = handbook.chapters()["elastic-leaf"].variables
    above = v["elastic_modulus"] * v["leaves"] * v["leaf_width"] * v["leaf_thickness"] ** 3 * v["deflection"]
    below = 8 * v["shape_factor"] * handbook.tan(v["cam_angle"] - v["friction_angle"]) * v["leaf_length"] ** 3
    with pytest.raises(handbook.ChapterError, match=r"gives a force, but its unit N\*m"):
        scratch_chapter().step("torque", "T", above / below, "Torque", unit="N*m")


def test_the_stiffness_limit_is_the_sources_in_rpm():
    assert example("elastic-leaf")["stiffness_limit"] == pytest.approx(math.pi**2 * 2**2 * 0.12 * 1000**2 / 1800)


def test_friction_scatter_decides_the_checks():
    assert "nominal friction only" in report_text(example("elastic-leaf", friction_angle_min=None))
    case = example("elastic-leaf", friction_angle_min="3 deg", friction_angle_max="12 deg")
    assert case["trip_torque_max"] == pytest.approx(4 * 371.394231 * 0.08 / math.tan(math.radians(33)))
    assert failed(case) == {"holds_load", "protects_machine"}
    assert not case.warnings


def test_self_locking_at_the_highest_friction_fails():
    case = example("elastic-leaf", friction_angle_max="45 deg")
    assert (case["trip_torque_max"], failed(case)) == (None, {"protects_machine"})
    assert "friction locks the leaves" in report_text(case)


def test_prestressed_leaves_share_the_stress():
    assert example("elastic-leaf", prestressed=True)["peak_stress"] == pytest.approx(371.394231e6)
