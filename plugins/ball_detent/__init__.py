"""A ball safety coupling."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    atan,
    between,
    choose,
    cos,
    hookimpl,
    maximum,
    only_if,
    pi,
    quantity,
    sin,
    spaced,
    tan,
)

from ..machine_parts import allowable_contact_stress, elastic_modulus, load_factor, poisson_ratio
from ..safety_coupling import SUBJECT, USUAL_METAL_FRICTION, Duty, Scatter, scatter, traits
from .figure import schematic

chapter = Chapter(
    "ball-detent",
    "Ball safety coupling",
    subject=SUBJECT,
    summary="Springs press balls into seats, out of which they climb on overload.",
    traits=traits("Sprung balls climb out of their seats", "Yes", "Friction on the seats and in the guides"),
    use_when="A small or medium torque must be limited, and the drive can be stopped soon after it trips.",
)
iso = chapter.reference(
    "iso76", "ISO 76, Rolling bearings: static load ratings.", via="its limit is taken at second hand"
)

duty = Duty(chapter)
F = chapter.input("spring_force", "F", "N", "Spring force", above=0, help="Of all springs, with the balls seated.")
c = chapter.input("total_rate", "c", "N/mm", "Spring rate", at_least=0, help="Of all springs together.")
z = chapter.input("balls", "z", "", "Number of balls", whole=True, at_least=3)
d = chapter.input("ball_diameter", "d", "mm", "Ball diameter", above=0)
D = chapter.input("pitch_diameter", "D", "mm", "Pitch diameter", above=0, help="Through the balls' centres.")
alpha = chapter.input(
    "flank_angle",
    "α",
    "deg",
    "Flank angle from the axis",
    above=0,
    below="90 deg",
    help="Half the seat's included angle; a larger one trips sooner.",
)
h = chapter.input("seat_depth", "h", "mm", "Seat depth", above=0, help="How far a seated ball dips below the face.")
f = chapter.input("friction", "f", "", "Friction on the seat", at_least=0, usual=USUAL_METAL_FRICTION)
on_seat = scatter(chapter, f)
f_g = chapter.input("guide_friction", "f_g", "", "Friction in the guide", at_least=0, usual=USUAL_METAL_FRICTION)
in_guide = scatter(chapter, f_g)
d_g = chapter.input(
    "guide_diameter",
    "d_g",
    "mm",
    "Diameter of the guides",
    default=D,
    above=0,
    help="For a half that slides on keys, their diameter.",
)
K = load_factor(chapter, "ball", "if each has its own spring")
E, nu = elastic_modulus(chapter, "210 GPa"), poisson_ratio(chapter)
sigma_a = allowable_contact_stress(chapter)

g = chapter.step("thrust_ratio", "g", tan(alpha - atan(f)) - f_g * D / d_g, "Net thrust ratio")
g_low, g_high = (
    chapter.step(
        f"thrust_ratio_{name}", f"g_{name}", g.replacing({f: seat, f_g: guide}), f"The same at the {words} friction"
    )
    for name, words, seat, guide in (
        ("low", "lowest", on_seat.low, in_guide.low),
        ("high", "highest", on_seat.high, in_guide.high),
    )
)


def lifting(force: Expr, ratio: Expr) -> Expr:
    return only_if(ratio > 0, force * D / (2 * ratio), "friction locks the balls in their seats")


T = chapter.step("trip_torque", "T", lifting(F, g), "Torque at which the balls lift", unit="N*m", key=True)
T_min = chapter.step("trip_torque_min", "T_min", lifting(F, g_low), "Lowest trip torque", unit="N*m", key=True)
F_r = chapter.step("release_force", "F_r", F + c * h, "Spring force at full lift", unit="N")
T_max = chapter.step("trip_torque_max", "T_max", lifting(F_r, g_high), "Highest trip torque", unit="N*m", key=True)
T_0 = chapter.step("frictionless_torque", "T_0", F * D / (2 * tan(alpha)), "Trip torque without friction", unit="N*m")
chapter.step("required_spring_force", "F_req", F * duty.needed / T_min, "Spring force that holds the load", unit="N")

alpha_s = chapter.step(
    "self_locking_angle", "α_s", atan(on_seat.high) + atan(in_guide.high * D / d_g), "Self-locking angle", unit="deg"
)


def with_margin(friction: Scatter) -> Expr:
    # A token range must not take the place of the margin.
    return choose((friction.high >= 1.1 * friction.nominal, friction.high), otherwise=1.5 * friction.nominal)


alpha_m = chapter.step(
    "locking_angle_checked",
    "α_m",
    alpha_s.replacing({each.high: with_margin(each) for each in (on_seat, in_guide)}),
    "Self-locking angle with the margin",
    unit="deg",
)
N = chapter.step(
    "normal_force", "N", 2 * K * T_max / (z * D * (cos(alpha) + on_seat.high * sin(alpha))), "Force on a seat", unit="N"
)
a = chapter.step("contact_radius", "a", (3 * N * d * (1 - nu**2) / (4 * E)) ** (1 / 3), "Radius of contact", unit="mm")
sigma = chapter.step("contact_stress", "σ", 3 * N / (2 * pi * a**2), "Contact stress", unit="MPa", key=True)
h_min = chapter.step("min_seat_depth", "h_min", d * (1 - sin(alpha)) / 2, "Least seat depth", unit="mm")
w = chapter.step(
    "seat_width", "w", (d - (d - 2 * h) * sin(alpha)) / cos(alpha), "Width of a seat at the face", unit="mm"
)
t = chapter.step("ball_pitch", "t", D * sin(pi / z), "Distance between two balls", unit="mm")

chapter.check(
    "not_self_locking",
    alpha_m < alpha,
    "Does not self-lock",
    remedy="Raise $α$ well above {{locking_angle_checked}}, or cut friction.",
)
duty.check(
    T_min,
    T_max,
    to_raise="If not locked, raise the spring force to {{required_spring_force}}.",
    to_lower="Raise $α$, use softer springs, or lower their force.",
)
chapter.check(
    "holds_without_friction",
    duty.working <= T_0,
    "Holds the load without friction",
    remedy="Raise the spring force or lower $α$: balls may roll, and vibration undoes friction.",
)
chapter.check(
    "contact", sigma <= sigma_a, "Seats bear the stress", remedy="Use more or larger balls, on a larger circle."
)
chapter.check(
    "on_flank",
    h_min <= h,
    "Ball rests on the flank",
    remedy="Deepen the seats to {{min_seat_depth}} or raise $α$; else the ball rests on the edge.",
)
chapter.check("can_leave", h < d / 2, "Ball can leave its seat", remedy="Make the seats shallower than half a ball.")
chapter.check(
    "balls_fit",
    maximum(1.15 * d, w) < t,
    "Balls and seats fit on their circle",
    remedy="Use fewer or smaller balls, or a larger circle.",
)
chapter.check(
    "usual_angle",
    between(alpha, "30 deg", "60 deg"),
    "Flank angle is customary",
    required=False,
    remedy="Below 30° friction rules the trip torque; above 60° the springs must be very strong.",
)
chapter.check(
    "no_dent",
    sigma_a <= quantity("4200 MPa"),
    "Allowable stress leaves no dent",
    required=False,
    cite=iso,
    remedy="At 4200 MPa even hardened bearing steel keeps a dent of 0.0001 $d$; allow less.",
)

chapter.assume(
    "The coupling trips slowly, and centrifugal force on the balls is neglected.",
    "Ball and seat are of one material. The flank is taken as flat, which overstates the stress in a conical seat.",
)
chapter.limit(
    "The seat's edge is stressed more as the ball leaves it, and ratcheting adds impact. Neither is calculated.",
    "The springs must have $h$ of travel left. Check that, and their stress, in their own chapter.",
    "No published example of the trip torque was found; it is tested against the force balance.",
)
chapter.does_not_check("the springs and their travel", "the seats' edges", "the blows and wear of ratcheting")
chapter.figure("schematic", "The pitch circle unrolled, and the forces on one ball. Not to scale.")(schematic)


@chapter.plot("torque_against_angle", "Trip torque against flank angle; thin lines show the lowest and the highest.")
def torque_against_angle(case: Calculation) -> Plot:
    angles, top = spaced(0, case[pi / 2], 121)[1:-1], 2 * max(case[duty.allowable], case[duty.needed])
    plot = Plot(Axis.of(alpha, low=0, high=case[pi / 2]), Axis("Trip torque", "N*m", low=0, high=top))
    duty.shade(plot, case)
    plot.band(x=(0, case[alpha_s]), label="locks at the highest friction", colour="warm")
    for extreme in (T_min, T_max):
        plot.curve(case, extreme, alpha, angles, colour="accent", thin=True)
    plot.curve(case, T, alpha, angles, "at nominal friction", colour="accent")
    plot.points([case[alpha]], [case[T]], "this coupling")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
