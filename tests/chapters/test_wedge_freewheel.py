import math
import random

import numpy as np
import pytest
from support import example, failed, problems_of, report_text

NAME = "wedge-freewheel"
SLIPPING = {"radius_ratio": 1.25, "groove_angle": "45 deg"}


def random_case(seed):
    rng = random.Random(seed)
    return example(
        NAME,
        torque=f"{rng.uniform(50, 3000)} N*m",
        wedges=rng.choice([3, 4, 6, 8]),
        radius=f"{rng.uniform(40, 150)} mm",
        wedge_width=f"{rng.uniform(5, 30)} mm",
        edge_angle_1=f"{rng.uniform(-40, -5)} deg",
        edge_angle_2=f"{rng.uniform(5, 40)} deg",
        radius_ratio=rng.uniform(1.25, 2.2),
        wedge_angle=f"{rng.uniform(4, 16)} deg",
        position_angle=f"{rng.uniform(70, 125)} deg",
        groove_angle=f"{rng.uniform(25, 50)} deg",
        friction_outer=rng.uniform(0.1, 0.2),
        friction_star=rng.uniform(0, 0.12),
    )


def resultant(case, peak):
    """The pressure on one wedge's faces, summed along the line of greatest pressure."""
    edges = np.linspace(case["edge_angle_1"], case["edge_angle_2"], 4001)
    middles = (edges[1:] + edges[:-1]) / 2
    return np.sum(peak * np.cos(middles) ** 2 * np.diff(edges)) * case["wedge_width"] * case["radius"]


def contact(case, position):
    """Where a ray from the axis meets the star's arc, and the arc's normal there, as complex numbers."""
    centre, ray = -case["eccentricity"], np.exp(1j * position)
    point = ray * max(np.roots([1, -2 * centre * ray.real, centre**2 - case["star_radius"] ** 2]))
    return point, (point - centre) / case["star_radius"]


def drag_and_hold(case, normal):
    """Per unit of normal force: the star's moment on a wedge, and the force on the groove's faces."""
    point, _ = contact(case, case["position_angle"])
    force = normal * (1 - 1j * case["friction_star"]) * point.conjugate()
    return -force.imag, force.real / abs(point) / math.sin(case["groove_angle"])


@pytest.mark.parametrize("seed", range(20))
def test_the_arc_has_the_stated_angle_radius_and_rise(seed):
    case = random_case(seed)
    position, radius = case["position_angle"], case["star_radius"]
    point, normal = contact(case, position)
    assert np.angle(point / normal) == pytest.approx(case["wedge_angle"])
    assert abs(point) == pytest.approx(case["contact_ratio"] * radius)
    before, after = (abs(contact(case, position + step)[0]) for step in (-1e-5, 1e-5))
    assert (after - before) / 2e-5 == pytest.approx(case["stress_factor"] * radius)


@pytest.mark.parametrize("seed", range(20))
def test_friction_of_the_integrated_pressure_carries_the_torque(seed):
    case = random_case(seed)
    per_stress = case["wedges"] * case["friction_outer"] * resultant(case, 1) * case["radius"]
    assert per_stress * case["bearing_stress"] == pytest.approx(case["torque"])
    scaled = per_stress * (case["required_radius"] / case["radius"]) ** 2
    assert scaled * case["allowable_stress"] == pytest.approx(case["torque"])


@pytest.mark.parametrize("seed", range(20))
def test_locking_and_the_locked_stress_follow_from_the_forces_on_a_wedge(seed):
    case = random_case(seed)
    point, normal = contact(case, case["position_angle"])
    arm = case["friction_outer"] * case["radius"]
    drag, pressed = drag_and_hold(case, normal)
    assert ("locks" not in failed(case)) == (drag <= pressed * arm)
    force = case["torque"] / case["wedges"] / drag
    assert resultant(case, case["locked_stress"]) == pytest.approx(force * pressed)
    drag, pressed = drag_and_hold(case, point / abs(point) * np.exp(-1j * case["limit_angle"]))
    assert drag == pytest.approx(pressed * arm)


def test_the_larger_stress_governs():
    case = example(NAME, radius="62 mm")
    assert case["required_radius"] < case["radius"] < case["least_radius"]
    assert failed(case) == {"stress"}
    assert example(NAME, radius=f"{case['least_radius']} m")["locked_stress"] == pytest.approx(30e6)


def test_the_plot_holds_the_eccentricity_and_peaks_near_99_degrees():
    case = example(NAME)
    plot = case.chapter.figures["factor_against_position"].draw(case)
    curve = next(layer for layer in plot.layers if layer.kind == "line")
    assert math.degrees(curve.xs[np.argmax(curve.ys)]) == pytest.approx(99, abs=1.5)


def test_a_design_within_every_range_slips_and_says_so():
    case = example(NAME, **SLIPPING)
    assert not case.passed
    assert failed(case) == {"locks"}
    text = report_text(case)
    assert "These wedges slip" in text
    assert "Raise the radius ratio" in text
    assert "These wedges slip" not in report_text(example(NAME))


@pytest.mark.parametrize(
    ("changes", "undefined", "reason"),
    [
        ({"friction_outer": 0.05}, "limit_angle", "drags the wedges round"),
        ({"wedge_angle": "60 deg", "friction_star": 0.7}, "locked_stress", "does not press the wedges outward"),
    ],
)
def test_a_meaningless_result_is_undefined_and_fails(changes, undefined, reason):
    case = example(NAME, **changes)
    assert case[undefined] is None
    assert not case.passed
    text = report_text(case)
    assert reason in text
    assert "These wedges slip" in text


def test_wedges_may_fill_the_ring_but_not_overlap():
    assert "wedges_fit" not in failed(example(NAME, wedges=9))
    assert not example(NAME, wedges=10).passed


def test_recommendations_follow_duty_and_lubrication():
    assert failed(example(NAME)) == set()
    case = example(NAME, duty="impulse", lubricated=True, groove_volume="20 cm^3", oil_ratio=4)
    assert case.passed
    assert failed(case) == {"groove_impulse", "clearance_oil", "oil_range"}
    assert case["oil_volume"] == pytest.approx(80e-6)
    assert "runs in oil" in case.warnings[0]
    assert "oil_volume" not in example(NAME).results


def test_edge_angles_of_one_sign_are_queried():
    assert "signs" in example(NAME, edge_angle_1="5 deg").warnings[0]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"edge_angle_2": "-20 deg"}, "edge_angle_2"),
        ({"edge_angle_1": "-95 deg"}, "edge_angle_1"),
        ({"edge_angle_1": "89.9999999 deg", "edge_angle_2": "90 deg"}, "no face"),
        ({"position_angle": "5 deg"}, "position_angle"),
        ({"position_angle": "175 deg"}, "position_angle"),
        ({"radius_ratio": 1.02}, "radius_ratio"),
        ({"groove_angle": "0 deg"}, "groove_angle"),
        ({"friction_outer": 0}, "friction_outer"),
        ({"wedges": 2.5}, "wedges"),
        ({"groove_volume": "20 cm^3"}, "oil_ratio"),
    ],
)
def test_bad_input_is_refused(changes, named):
    assert named in str(problems_of(NAME, **changes))
