"""The two torques that `elastic-leaf` checks lie on either side of the simulated one."""

import math
from types import SimpleNamespace

import pytest
from support import example
from validation.models import elastic_leaf as model

import handbook
from handbook.calculation.evidence import compare_designs

CHAPTER = handbook.chapters()["elastic-leaf"]


@pytest.mark.parametrize(("name", "side"), [("holding_torque", -1), ("checked_trip_torque", 1)])
def test_each_torque_errs_on_its_safe_side(name, side):
    assert all(side * design.difference > 0 for design in compare_designs(CHAPTER, CHAPTER.comparisons[name]))


def test_the_torque_without_end_thrust_misses_the_simulation_both_ways():
    designs = compare_designs(CHAPTER, CHAPTER.comparisons["holding_torque"])
    ratios = [design.calculation["trip_torque"] / design.other for design in designs]
    assert min(ratios) < 0.6
    assert max(ratios) > 1.25


@pytest.mark.parametrize(("cam_angle", "overstated"), [("20 deg", False), ("14 deg", True)])
def test_the_limit_on_the_pull_keeps_the_holding_torque_safe(cam_angle, overstated):
    leaf = {"leaf_length": "100 mm", "leaf_width": "8 mm", "leaf_thickness": "1 mm", "shape_factor": 1}
    cam = {"cam_angle": cam_angle, "friction_angle_min": "6 deg", "deflection": "10 mm"}
    case = example("elastic-leaf", leaf_direction="trailing", **leaf, **cam)
    assert (case["holding_torque"] > model.holding_torque(SimpleNamespace(**case.inputs))) == overstated
    assert ("small_pull" in case.failures) == overstated


def test_a_mesh_twice_as_fine_gives_the_same_force():
    leaf = model.Leaf(length=70, width=40, tip_width=40, thickness=1, modulus=206e3, deflection=10)
    slope = math.tan(math.radians(24))
    assert model.force_along(leaf, slope, 1, (20, 4)) == pytest.approx(model.force_along(leaf, slope, 1), rel=0.006)
