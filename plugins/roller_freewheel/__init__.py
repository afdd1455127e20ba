"""A roller overrunning clutch."""

from typing import Any

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    acos,
    atan,
    cos,
    hookimpl,
    minimum,
    only_if,
    pi,
    quantity,
    sin,
    spaced,
    sqrt,
    tan,
)

from ..machine_parts import allowable_contact_stress, design_torque, elastic_modulus, load_factor, poisson_ratio
from .figure import schematic

chapter = Chapter(
    "roller-freewheel",
    "Roller freewheel",
    subject="Clutches and freewheels",
    summary="Checks that rollers wedge between flat ramps and a ring, and bear the stress when they do.",
    use_when="Torque must pass one way only, with little backlash, at a moderate load.",
)
chapter.reference(
    "nagler",
    "Nagler N., Lohrengel A. Improved design criterion for frictionally engaged contacts in overrunning clutches. "
    "Forschung im Ingenieurwesen, 4/2021, doi 10.1007/s10010-021-00496-5.",
    via="its criterion is taken at second hand",
)
iso = chapter.reference(
    "iso76", "ISO 76, Rolling bearings: static load ratings.", via="its limit is taken at second hand"
)

T, _ = design_torque(chapter)
z = chapter.input("rollers", "z", "", "Number of rollers", whole=True, at_least=3)
D = chapter.input("ring_diameter", "D", "mm", "Bore of the ring", above=0)
d = chapter.input("roller_diameter", "d", "mm", "Roller diameter", above=0, below=D / 2)
l = chapter.input("roller_length", "l", "mm", "Roller length", above=0, help="That which is in contact.")
h = chapter.input("ramp_height", "h", "mm", "Ramp height", above=0, help="From the axis to the ramp's plane.")
delta = chapter.input(
    "ramp_tolerance",
    "Δ",
    "mm",
    "Tolerance on the ramp height",
    at_least=0,
    below=h,
    help="Each way; it stands for all tolerances and for wear.",
)
f = chapter.input(
    "friction", "f", "", "Least friction coefficient", above=0, usual=(0.02, 0.25), help="At either contact."
)
t = chapter.input("ring_thickness", "t", "mm", "Ring thickness", above=0)
b = chapter.input("ring_width", "b", "mm", "Ring width", default=l, above=0)
K = load_factor(chapter, "roller", "for a perfectly made clutch")
E, nu = elastic_modulus(chapter, "210 GPa"), poisson_ratio(chapter)
sigma_a = allowable_contact_stress(chapter)
sigma_ra = chapter.input(
    "allowable_ring_stress", "σ_ra", "MPa", "Allowable stress in the ring", above=0, usual=("20 MPa", "1200 MPa")
)


def wedge(height: Expr) -> Expr:
    cosine = (2 * height + d) / (D - d)
    return only_if(1 - cosine > 1e-9, acos(cosine), "the roller has no room between ramp and ring")


def margin(angle: Expr) -> Expr:
    return f / tan(angle / 2)


alpha = chapter.step("wedge_angle", "α", wedge(h), "Wedge angle", unit="deg", key=True)
alpha_min = chapter.step("wedge_angle_min", "α_min", wedge(h + delta), "Least wedge angle", unit="deg")
alpha_max = chapter.step("wedge_angle_max", "α_max", wedge(h - delta), "Greatest wedge angle", unit="deg")
chapter.step("limit_angle", "α_lim", 2 * atan(f), "Greatest angle that locks", unit="deg")
S = chapter.step("locking_margin", "S", margin(alpha_max), "Locking margin, unloaded")
N = chapter.step("normal_force", "N", 2 * K * T / (z * D * tan(alpha_min / 2)), "Normal force on a roller", unit="N")
sigma = chapter.step(
    "contact_stress", "σ", sqrt(N * E / (pi * (1 - nu**2) * l * d)), "Contact stress on the ramp", unit="MPa", key=True
)
chapter.step("ring_contact_stress", "σ_o", sigma * sqrt(1 - d / D), "Contact stress on the ring", unit="MPa")
chapter.step(
    "torque_capacity", "T_c", T * (sigma_a / sigma) ** 2, "Torque capacity, by contact stress", unit="N*m", key=True
)

gamma = chapter.step("half_pitch", "γ", pi / z, "Half the angle between rollers", unit="deg")
b_e = chapter.step("bearing_width", "b_e", minimum(b, l + 2 * t), "Width of ring that bears", unit="mm")
s = chapter.step("slenderness", "s", (D + t) / t, "Slenderness of the ring")
sigma_r = chapter.step(
    "ring_stress",
    "σ_r",
    N / (2 * b_e * t) * (1 / tan(gamma) + 3 * s * (1 / gamma - 1 / tan(gamma))),
    "Stress in the ring, outside a roller",
    unit="MPa",
)
B = chapter.step(
    "ring_factor", "B", (2 * gamma + sin(2 * gamma)) / (4 * sin(gamma) ** 2), "Factor of the ring's growth"
)
stretch = chapter.step(
    "stretch",
    "δ",
    N / E * (15 / l + s * (B + 3 * s**2 * (B - 1 / gamma)) / (4 * b_e)),
    "Widening of the gap under load",
    unit="mm",
)
alpha_l = chapter.step(
    "wedge_angle_loaded", "α_l", wedge(h - delta - stretch), "Greatest wedge angle under load", unit="deg"
)
S_l = chapter.step("loaded_margin", "S_l", margin(alpha_l), "Locking margin under load", key=True)
pitch = chapter.step("roller_pitch", "e", (D - d) * sin(gamma), "Distance between two rollers", unit="mm")

chapter.check("has_room", alpha_min > 0, "Rollers have room", remedy="Lower the ramps, or narrow their tolerance.")
chapter.check(
    "locks", S_l >= 1, "Locks under load", remedy="Raise the ramps, narrow their tolerance, or stiffen the ring."
)
chapter.check("contact", sigma <= sigma_a, "Ramps bear the stress", remedy="Use more, longer or thicker rollers.")
chapter.check("ring", sigma_r <= sigma_ra, "Ring bears the stress", remedy="Thicken the ring, or use more rollers.")
chapter.check("rollers_fit", d < pitch, "Rollers fit round the ring", remedy="Use fewer or thinner rollers.")
chapter.check("covered", l <= b, "Ring covers the rollers", remedy="Widen the ring, or state the length in contact.")
chapter.check("small_rollers", d <= D / 4, "Rollers are small enough for the method", remedy="Use thinner rollers.")
chapter.check(
    "thin_ring", t <= D / 5, "Ring is thin enough for the method", remedy="Count at most a fifth of the bore as ring."
)
chapter.check(
    "small_angle",
    alpha_max <= quantity("12 deg"),
    "Wedge angle is within the method",
    remedy="Raise the ramps: no oiled steel can be relied on to lock at such an angle.",
)
chapter.check(
    "sure_lock", S >= 1.25, "Locks with a margin", required=False, remedy="Raise the ramps, or narrow their tolerance."
)
chapter.check(
    "room_for_springs", 1.5 * d <= pitch, "Leaves room for the springs", required=False, remedy="Use fewer rollers."
)
chapter.check(
    "no_dent",
    sigma_a <= quantity("4000 MPa"),
    "Allowable stress leaves no dent",
    required=False,
    cite=iso,
    remedy="At 4000 MPa even hardened bearing steel keeps a dent of 0.0001 $d$. Repeated locking needs far less.",
)

chapter.assume(
    "Springs keep all rollers in contact. All parts are of one material, and the stress has no peak at the rollers' "
    "ends.",
    "The ring is thin and free, and bears equal radial forces from the rollers.",
    "There is no axial load, which can undo the lock.",
)
chapter.limit(
    "Fatigue, wear while overrunning, and centrifugal force on the rollers are not covered.",
    "No published example of a whole clutch was found; it is tested against the roller's equilibrium.",
)
chapter.does_not_check("fatigue", "wear while overrunning", "axial load", "centrifugal force")
chapter.figure("schematic", "The clutch along its axis, and the forces on a roller, with the angle enlarged.")(
    schematic
)


def against_angle(case: Calculation, formula: Expr, axis: Axis) -> Plot:
    """The formula for a ramp made exactly, at each wedge angle."""
    angles = spaced(case[quantity("2 deg")], case[quantity("13 deg")], 45)
    heights: list[Any] = [case.evaluate(((D - d) * cos(alpha) - d) / 2, {alpha: angle}) for angle in angles]
    plot = Plot(Axis.of(alpha), axis, height=130)
    if case[alpha_max] is not None:
        plot.band(x=(case[alpha_min], case[alpha_max]), label="within the tolerance", colour="tint")
    plot.line(angles, [case.evaluate(formula, {h: height, delta: 0}) for height in heights])
    return plot


@chapter.plot("stress_against_angle", "A flatter wedge raises the contact stress.")
def stress_against_angle(case: Calculation) -> Plot:
    plot = against_angle(case, sigma, Axis.of(sigma, low=0))
    plot.level(y=case[sigma_a], label="allowable")
    return plot


@chapter.plot("margin_against_angle", "A steeper wedge locks less surely.")
def margin_against_angle(case: Calculation) -> Plot:
    plot = against_angle(case, S, Axis.of(S, low=0))
    plot.level(y=1, label="slips below this")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
