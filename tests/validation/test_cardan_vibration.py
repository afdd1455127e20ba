"""The cardan chapter's peak torque with all vibration, held above Exudyn's where the plain peak torque falls short."""

from types import SimpleNamespace

import pytest
from support import example
from validation.models.cardan_joint import shaft_torques

RESONANT_DESIGNS = {
    "the middle shaft of a matched pair": {
        "speed": "1000 rpm",
        "joint_angle": "20 deg",
        "second_angle": "20 deg",
        "inertia_middle": "0.01 kg*m^2",
        "working_torque": "300 N*m",
        "inertia_driven": "5 kg*m^2",
        "inertia_driving": "0.5 kg*m^2",
        "stiffness": "19940 N*m/rad",
    },
    "four times the speed": {
        "layout": "single",
        "speed": "540 rpm",
        "joint_angle": "20 deg",
        "working_torque": "300 N*m",
        "inertia_driven": "5 kg*m^2",
        "inertia_driving": "0.5 kg*m^2",
        "stiffness": "23256 N*m/rad",
    },
    "six times the speed": {
        "layout": "single",
        "speed": "540 rpm",
        "joint_angle": "25 deg",
        "working_torque": "300 N*m",
        "inertia_driven": "5 kg*m^2",
        "inertia_driving": "0.5 kg*m^2",
        "stiffness": "52432 N*m/rad",
    },
}


def seen_from_the_load(inputs):
    """The same drive from its other end, which puts the model's spring on the other side of the joints."""
    return inputs | {
        "inertia_driving": inputs["inertia_driven"],
        "inertia_driven": inputs["inertia_driving"],
        "working_torque": -inputs["working_torque"],
    }


@pytest.mark.parametrize("cause", RESONANT_DESIGNS)
def test_the_peak_with_all_vibration_covers_a_spring_on_either_side(cause):
    case = example("cardan-joint", **RESONANT_DESIGNS[cause])
    drives = (case.inputs, seen_from_the_load(case.inputs))

    simulated = max(abs(shaft_torques(SimpleNamespace(**drive), 25, 160)).max() for drive in drives)

    assert 1.15 * case["peak_torque"] < simulated <= case["vibratory_peak_torque"] < 1.35 * simulated
