"""Each Pass against a separate derivation: force balances, geometry and marching."""

import math

import numpy as np
import pytest
from hunting import around, assert_no_better, assert_stricter_is_no_better, designs
from support import example, problems_of, report_text


def lifting_torque(case, force, friction, guide):
    """Unknown are the seat's and the guide's normal forces on all balls."""
    sine, cosine, diameter = math.sin(case["flank_angle"]), math.cos(case["flank_angle"]), case["pitch_diameter"]
    balance = [[cosine + friction * sine, -1], [sine - friction * cosine, -guide * diameter / case["guide_diameter"]]]
    return np.linalg.solve(balance, [0, force])[1] * diameter / 2


def test_every_passing_ball_coupling():
    draw = around(
        "ball-detent", flank_angle=1.7, balls=3, ball_diameter=1.5, seat_depth=2, working_torque=2, allowable_torque=3
    )
    for case in designs("ball-detent", draw):
        assert_stricter_is_no_better(case)
        assert_no_better(case, friction_min=0.03, friction_max=0.2, guide_friction_max=0.2)
        if case.passed:
            assert case["trip_torque"] == pytest.approx(lifting_torque(case, 850, 0.1, 0.1))
            assert lifting_torque(case, 850, 0.06, 0.06) >= 1.25 * case["working_torque"]
            assert 0 < lifting_torque(case, 850 + 4e4 * case["seat_depth"], 0.14, 0.14) <= case["allowable_torque"]
            radius = case["ball_diameter"] / 2
            assert radius * (1 - math.sin(case["flank_angle"])) <= case["seat_depth"] < radius
            assert case["balls"] * 2 * radius < math.pi * case["pitch_diameter"]


@pytest.mark.parametrize(("highest", "locks"), [(None, True), (0.1, True), (0.12, False)])
def test_only_a_real_range_of_friction_replaces_the_balls_margin(highest, locks):
    case = example("ball-detent", flank_angle="16 deg", friction_max=highest, guide_friction_max=highest)
    assert ("not_self_locking" in case.failures) == locks


def test_every_passing_pin_coupling():
    draw = around(
        "bushed-pin", pins=2.5, pitch_diameter=1.3, pin_diameter=1.6, bush_diameter=1.3, bush_length=2, working_torque=4
    )
    for case in designs("bushed-pin", draw):
        assert_stricter_is_no_better(case)
        if case.passed:
            radius, bush, pin = case["pitch_diameter"] / 2, case["bush_diameter"], case["pin_diameter"]
            holes = radius * np.exp(2j * np.pi * np.arange(case["pins"]) / case["pins"])
            assert abs(holes[1:] - holes[0]).min() > bush > pin
            assert 0.036 < radius - bush / 2 < radius + bush / 2 < 0.09
            force = 1.5 * case["working_torque"] / radius / case["pins"]
            bending = force * (0.005 + case["bush_length"] / 2) / (math.pi * pin**3 / 32)
            shear = force / (math.pi * pin**2 / 4)
            assert np.linalg.eigvalsh([[bending, shear], [shear, 0]]).max() <= case["allowable_stress"]
            assert force <= 0.5e6 * bush * case["bush_length"]


def test_every_passing_cardan_shaft():
    spread = around("cardan-joint", speed=3, joint_angle=4, second_angle=4, allowable_torque=3, inertia_middle=10)

    def draw(rng):
        layout = rng.choice(["single", "double-in-phase", "double-crossed"])
        return spread(rng) | {"layout": layout, "allowable_fluctuation": rng.uniform(0, 0.5), "allowable_angle": 1.0}

    def turned(angle, joint):
        return np.unwrap(np.arctan2(np.sin(angle), np.cos(angle) * math.cos(joint)))

    turn = np.linspace(0, math.tau, 2001)
    for case in designs("cardan-joint", draw, 150):
        assert_stricter_is_no_better(case)
        middle = output = turned(turn, case["joint_angle"])
        if case["layout"] != "single":
            phase = math.pi / 2 * (case["layout"] == "double-in-phase")
            output = turned(middle + phase, case["second_angle"])
        ratios = [np.gradient(each, turn) for each in (output, middle)]
        rates = [np.gradient(each, turn)[2:-2] * case["speed"] ** 2 for each in ratios]
        assert case["fluctuation"] == pytest.approx(np.ptp(ratios[0]), rel=1e-3, abs=1e-6)
        assert case["max_acceleration"] == pytest.approx(abs(rates[0]).max(), rel=1e-3, abs=1e-2)
        torque = (400 + 0.8 * rates[0]) * ratios[0][2:-2]
        torque += (case["layout"] != "single") * case["inertia_middle"] * rates[1] * ratios[1][2:-2]
        assert not case.passed or abs(torque).max() <= case["allowable_torque"]


def test_a_double_joint_needs_its_middle_shaft_and_a_single_one_has_none():
    assert "inertia_middle: missing" in problems_of("cardan-joint", inertia_middle=None)[0]
    case = example("cardan-joint", layout="single")
    assert ("is not used" in case.warnings[0], "middle_acceleration" in case.results) == (True, False)


def test_every_passing_centrifugal_clutch():
    draw = around(
        "centrifugal-clutch", shoes=1.6, shoe_mass=2, spring_force=3, shoe_width=2, working_torque=3, allowable_torque=3
    )
    for case in designs("centrifugal-clutch", draw):
        assert_stricter_is_no_better(case)
        assert_no_better(case, friction_min=0.2, friction_max=0.4)
        if case.passed:
            idle, working, top = (
                case["shoe_mass"] * 0.11 * (rpm * math.pi / 30) ** 2 - case["spring_force"] for rpm in (500, 1440, 1500)
            )
            arc = np.radians(np.linspace(-34.9, 34.9, 350))
            loads = np.cos(arc) * top / (np.cos(arc) ** 2).sum()
            assert idle < 0
            assert case["shoes"] * 70 < 360
            assert case["shoes"] * 0.25 * working * 0.14 >= 1.25 * case["working_torque"]
            assert case["shoes"] * 0.35 * loads.sum() * 0.14 <= case["allowable_torque"]
            assert loads.max() / (0.14 * math.radians(0.2) * case["shoe_width"]) <= 0.5001e6


def test_below_its_engagement_speed_a_clutch_carries_nothing():
    case = example("centrifugal-clutch", speed="600 rpm")
    assert (case["slip_torque"], case.passed) == (0, False)


def test_every_passing_roller_freewheel():
    draw = around(
        "roller-freewheel",
        ramp_height=1.012,
        ramp_tolerance=3,
        rollers=3,
        friction=2,
        ring_thickness=2,
        working_torque=4,
    )
    for case in designs("roller-freewheel", draw):
        assert_stricter_is_no_better(case)
        assert_no_better(case, friction=0.8 * case["friction"], ramp_tolerance=1.5 * case["ramp_tolerance"])
        for sign in (-1, 1) if case.passed else ():
            height = case["ramp_height"] + sign * case["ramp_tolerance"]
            centre = complex(math.sqrt(0.044**2 - (height + 0.006) ** 2), height + 0.006)
            on_ring, on_ramp = centre * 0.05 / 0.044, centre - 0.006j
            chord = (on_ring - on_ramp) / abs(on_ring - on_ramp)
            assert abs(chord.real / chord.imag) <= case["friction"]
            lever = abs((on_ring.conjugate() * chord).imag)
            normal = 1.5 * case["working_torque"] / case["rollers"] / lever * chord.imag
            assert normal <= case["normal_force"] * (1 + 1e-6)
            assert case["rollers"] * 0.012 < math.pi * 0.088


def test_every_chosen_elastomer_coupling_is_the_first_that_passes():
    spread = around(
        "elastomer-coupling", working_torque=8, speed=4, inertia_driving=30, inertia_driven=30, shaft_diameter=2
    )

    def draw(rng):
        drawn = spread(rng)
        return drawn | {"peak_torque_driving": drawn["working_torque"] * rng.uniform(0.8, 4), "harmonic": 3.0}

    def suits(case, size):
        driving, driven = (case[f"inertia_{side}"] + size["hub_inertia"] for side in ("driving", "driven"))
        stiffness = size["stiffness"] * np.array([[1, -1], [-1, 1]]) / [[driving], [driven]]
        ratio = case["speed"] / math.sqrt(np.linalg.eigvals(stiffness).max())
        passed_on = 1.8 * case["peak_torque_driving"] / (driving + driven) * driven
        return (
            1.45 * case["working_torque"] <= size["rated_torque"]
            and 1.45 * passed_on <= size["max_torque"]
            and case["speed"] <= size["max_speed"]
            and case["shaft_diameter"] <= size["max_bore"]
            and not any(0.5 < (order * ratio) ** 2 < 2 for order in (1, 3))
        )

    for case in designs("elastomer-coupling", draw, 150):
        assert case["selected_size"] == next((each["size"] for each in case["catalogue"] if suits(case, each)), None)
        assert case.passed == bool(case["selected_size"] and case["peak_torque_driving"] >= case["working_torque"])


@pytest.mark.parametrize(
    ("temperature", "factor"),
    [("-31 degC", None), ("-30 degC", 1), ("86 degF", 1), ("30.1 degC", 1.5), ("111 degC", None)],
)
def test_the_temperature_factor_takes_the_next_step_up(temperature, factor):
    case = example("elastomer-coupling", temperature=temperature, maker_temperature_factor=None)
    assert (case["temperature_factor"], case.passed) == (factor, factor is not None)
    assert "Made-up 20 Bears the working torque" in report_text(case)
