"""The parts around a coupling: each Pass against a separate derivation."""

import math

import numpy as np
import pytest
from hunting import around, assert_no_better, assert_stricter_is_no_better, designs
from support import example, problems_of


def test_every_passing_coil_spring():
    draw = around(
        "compression-spring",
        spring_force=3,
        wire_diameter=1.15,
        mean_diameter=1.3,
        active_coils=1.5,
        free_length=1.5,
        allowable_solid_stress=2,
        allowable_stress=2,
    )
    for case in designs("compression-spring", draw, 300):
        assert_stricter_is_no_better(case)
        assert_no_better(case, seating=1.0, travel=0.005)
        if case.passed:
            wire, coil, coils = case["wire_diameter"], case["mean_diameter"], case["active_coils"]
            polar = math.pi * wire**4 / 32
            # A bar in torsion, of the wire's length, on a lever of half the coil.
            give = (coil / 2) ** 2 * math.pi * coil * coils / (81370e6 * polar)
            room = case["free_length"] - (coils + 2) * wire
            assert case["spring_force"] * give + 0.003 < room
            assert room / give * coil / 2 * wire / 2 / polar < case["allowable_solid_stress"]
            assert coil >= 3 * wire


def test_a_slender_spring_buckles_unless_it_is_guided():
    """Sadhu Singh's 8.1 takes 0.22 of the length from a chart, and 2.6 diameters."""
    slender = {"mean_diameter": "34 mm", "wire_diameter": "4.25 mm", "free_length": "124 mm", "seating": 1}
    case = example("compression-spring", **slender, shear_modulus="84 GPa", spring_force="300 N")
    assert (case["buckling_deflection"] / 0.124, case["stable_length"] / 0.034) == pytest.approx(
        (0.238, 2.54), rel=2e-3
    )
    assert "buckling" in case.failures
    assert "buckling" not in example("compression-spring", **slender, guided=True).failures


@pytest.mark.parametrize(
    ("changes", "named"),
    [({"free_length": "70 mm"}, "solid length"), ({"shear_modulus": "44 GPa"}, "its own elastic_modulus")],
)
def test_an_impossible_spring_is_refused(changes, named):
    assert named in problems_of("compression-spring", **changes)[0]


def test_every_passing_stack_of_discs():
    draw = around("disc-spring", spring_force=4, inner_diameter=1.6, thickness=2, cone_height=2, packs=4, nested=2)
    for case in designs("disc-spring", draw):
        assert_stricter_is_no_better(case)
        assert_no_better(case, travel=0.004)
        if case.passed:
            h, t, ratio = case["cone_height"], case["thickness"], 0.05 / case["inner_diameter"]
            scale = (
                4 * 206e9 / 0.91 / 0.05**2 * math.pi * math.log(ratio) / 6 / (1 - 1 / ratio) ** 2 * t * case["nested"]
            )
            roots = np.roots([0.5, -1.5 * h, h * h + t * t, -case["spring_force"] / scale])
            deflection = roots[np.isreal(roots)].real.min()
            assert case["disc_deflection"] == pytest.approx(deflection, rel=1e-9)
            assert deflection + 0.0025 / case["packs"] <= 0.75 * h
            assert case["total_rate"] > 0
            assert case["end_force"] > case["spring_force"]


def test_a_tall_disc_settles_on_the_rising_part_of_its_curve():
    """At 1.5 thicknesses of cone, the flat force is first reached at a deflection of one thickness."""
    tall = {"cone_height": "3 mm", "packs": 1, "travel": "0 mm", "stress_point": "edge"}
    flat = example("disc-spring", **tall)["flat_force"]
    assert example("disc-spring", **tall, spring_force=f"{flat!r} N")["disc_deflection"] == pytest.approx(0.002)
    crushed = example("disc-spring", **tall, spring_force=f"{1.1 * flat!r} N")
    assert (crushed["disc_deflection"], crushed["end_force"], crushed.passed) == (None, None, False)


def test_every_passing_key():
    spread = around("parallel-key", working_torque=100, allowable_shaft_stress=2, allowable_pressure=3, hub_length=3)
    for case in designs("parallel-key", spread):
        sizes = {"shaft_diameter": case["chosen_diameter"], "key_length": case["chosen_length"]}
        if None not in sizes.values():
            fixed = example("parallel-key", **case.case.inputs | {name: f"{x!r} m" for name, x in sizes.items()})
            assert fixed.passed == case.passed
            assert_stricter_is_no_better(fixed)
        if case.passed:
            d, b, length = case["chosen_diameter"], case["chosen_width"], case["chosen_length"]
            force, bearing = 2.5 * case["working_torque"] / d, min(length - b, 1.5 * d)
            in_shaft = math.sqrt(d * d / 4 - b * b / 4) - (d / 2 - case["chosen_depth"])
            flank = min(in_shaft, case["chosen_height"] - case["chosen_depth"])
            assert force <= min(case["allowable_pressure"] * flank, 60e6 * b) * bearing
            assert force * d / 2 <= case["allowable_shaft_stress"] * math.pi * d**3 / 16
            assert length <= case["hub_length"]


@pytest.mark.parametrize(
    ("diameter", "width"), [("6 mm", None), ("22 mm", 0.006), ("2.2 cm", 0.006), ("22.01 mm", 0.008), ("201 mm", None)]
)
def test_a_diameter_on_a_bound_takes_that_step(diameter, width):
    assert example("parallel-key", shaft_diameter=diameter)["chosen_width"] == width


def test_every_start_keeps_the_balance_of_energy():
    spread = around(
        "slip-heat", slip_torque=3, speed=3, inertia_driving=10, inertia_driven=10, heated_mass=5, cooling=5
    )

    def draw(rng):
        return spread(rng) | {"load_torque": rng.uniform(0, 30), "driving_torque": rng.uniform(0, 60)}

    for case in designs("slip-heat", draw):
        assert_stricter_is_no_better(case)
        if case.passed:
            first, last, time = case["speed"], case["final_speed"], case["slip_time"]
            supplied = (case["driving_torque"] * (first + last) - case["load_torque"] * last) * time / 2
            kinetic = (case["inertia_driving"] * (first**2 - last**2) - case["inertia_driven"] * last**2) / 2
            assert case["slip_energy"] == pytest.approx(supplied + kinetic)
            warmth, capacity = 0, 460 * case["heated_mass"]
            for _ in range(3000):
                warmth = warmth * math.exp(-case["cooling"] * 30 / capacity) + case["slip_energy"] / capacity
            assert case["peak_temperature"] == pytest.approx(293.15 + warmth)
            assert warmth < 130
            assert last > 0


@pytest.mark.parametrize("mode", ["engagement", "overload"])
def test_the_face_is_that_of_a_thick_body(mode):
    """Duhamel's integral over the flux, for a half-space."""
    case = example("slip-heat", mode=mode, overload_time="2 s", effusivity="12000 J/(m²·K·√s)")
    time, shares = case["slip_time"], (np.arange(2000) + 0.5) / 2000
    rises = [
        2 * math.sqrt(now / math.pi) / 12000 * (1 - (mode == "engagement") * now * (1 - shares**2) / time).mean()
        for now in np.linspace(0, time, 101)
    ]
    rise = case["face_temperature"] - case["peak_temperature"]
    assert rise == pytest.approx(max(rises) * case["specific_power"], rel=1e-3)
    assert "is not used" in case.warnings[0]


def test_a_clutch_that_cannot_lift_its_load_has_no_slip_time():
    case = example("slip-heat", load_torque="50 N*m")
    assert (case["slip_time"], case["face_temperature"], case.passed) == (None, None, False)
