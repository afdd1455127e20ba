"""The frequencies that the stated evidence does not plot, and the time step of the simulated jam."""

from types import SimpleNamespace

import pytest
from validation.models.two_flow_friction import TIME_STEP, chain_frequencies, slipping_frequencies, strike

import handbook
from handbook.calculation.evidence import compare_designs


def test_all_frequencies_agree_with_opentorsion():
    chapter = handbook.chapters()["two-flow-friction"]
    for design in compare_designs(chapter, chapter.comparisons["low_frequency"]):
        case = design.calculation
        inputs = SimpleNamespace(**case.inputs)
        inertias = [inputs.inertia_1, inputs.inertia_coupling, inputs.inertia_2]
        links = [inputs.stiffness_1, inputs.stiffness_2]
        first, second = inputs.obstacle_stiffness_1, inputs.obstacle_stiffness_2

        assert case["high_frequency_1"] == pytest.approx(slipping_frequencies(inputs)[1])
        for jammed, obstacles in (("1", [first, 0, 0]), ("2", [0, 0, second]), ("both", [first, 0, second])):
            assert case[f"jam_frequencies_{jammed}"] == pytest.approx(chain_frequencies(inertias, links, obstacles))


def test_the_peaks_against_the_stiffest_obstacle_do_not_depend_on_the_time_step():
    branch = (31.4, 0.4, 0.4, 12000, 1e6, 400, 0)
    fine, coarse = ([abs(torque).max() for torque in strike(*branch, step)] for step in (TIME_STEP, 2 * TIME_STEP))
    assert fine == pytest.approx(coarse, rel=1e-3)
