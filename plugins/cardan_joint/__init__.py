"""Hooke's joint, single or double."""

from typing import NamedTuple

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    Step,
    acos,
    atan,
    choose,
    cos,
    given,
    hookimpl,
    maximum,
    minimum,
    pi,
    quantity,
    sin,
    spaced,
    sqrt,
    tan,
)

from ..machine_parts import book
from .figure import schematic

chapter = Chapter(
    "cardan-joint",
    "Cardan joint, single or double",
    subject="Flexible couplings and joints",
    summary="Finds how unevenly a Hooke's joint turns, and the torques that follow from it.",
    use_when="The shafts meet at an angle, or are offset by more than a flexible coupling takes.",
)
source = book(chapter, "khurmi")
maker = chapter.reference(
    "elbe", "Elbe, technical notes on cardan shafts, section 3.", via="its limit is taken at second hand"
)

omega = chapter.input("speed", "ω", "rpm", "Input speed", above=0, help="Taken as steady.")
T = chapter.input("working_torque", "T", "N*m", "Working torque", above=0, help="The load on the output shaft.")
layout = chapter.choice(
    "layout",
    "Layout",
    {
        "single": "one joint",
        "double-in-phase": "two joints, the middle shaft's yokes in one plane",
        "double-crossed": "two joints, those yokes at 90°",
    },
    default="single",
    help="Crossed yokes are a common fault of assembly.",
)
single, in_phase = layout.equals("single"), layout.equals("double-in-phase")
beta_1 = chapter.input(
    "joint_angle", "β_1", "deg", "Joint angle", at_least=0, below="90 deg", help="0 for shafts in line."
)
beta_2 = chapter.input(
    "second_angle",
    "β_2",
    "deg",
    "Angle of the second joint",
    default=choose((single, quantity("0 deg")), otherwise=beta_1),
    at_least=0,
    below="90 deg",
    help="For a double layout.",
)
J = chapter.input("inertia_driven", "J", "kg*m^2", "Driven inertia", at_least=0)
J_m = chapter.input(
    "inertia_middle",
    "J_m",
    "kg*m^2",
    "Inertia of the middle shaft",
    optional=True,
    at_least=0,
    help="Needed for a double layout.",
)
chapter.require(single | given(J_m), "inertia_middle: missing; a double layout needs it")
theta = chapter.input(
    "position", "θ", "deg", "Position of the input", default=0, help="0 with the input yoke in the plane of the shafts."
)
beta_a = chapter.input("allowable_angle", "β_a", "deg", "Allowable joint angle", above=0, below="90 deg")
U_a = chapter.input(
    "allowable_fluctuation",
    "U_a",
    "",
    "Allowable fluctuation",
    at_least=0,
    usual=(0, 0.75),
    help="The swing of the output speed over its mean.",
)
T_a = chapter.input(
    "allowable_torque", "T_a", "N*m", "Allowable torque", above=0, help="The maker's rating at this speed and angle."
)
chapter.note(
    "single_joint",
    "A single joint has no second angle and no middle shaft; what is stated for them is not used.",
    when=single & (given(beta_2) | given(J_m)),
    warning=True,
)


class Motion(NamedTuple):
    ratio: Step
    acceleration: Step
    greatest_acceleration: Step


def motion(q: Expr, names: tuple[str, ...], mark: str, shaft: str, when: Expr | None) -> Motion:
    """A shaft that turns by tan ψ = tan θ / q."""
    e = chapter.step(names[0], f"e_{mark}", (1 - q**2) / (1 + q**2), f"Unevenness of the {shaft}", when=when)
    u = chapter.step(
        names[1],
        f"u_{mark}",
        4 * abs(e) / (1 + sqrt(1 + 8 * e**2)),
        f"$\\cos 2θ$ at the {shaft}'s greatest acceleration",
        when=when,
    )
    lag = 1 - e * cos(2 * theta)
    return Motion(
        chapter.step(
            names[2], f"i_{mark}", sqrt(1 - e**2) / lag, f"Speed ratio of the {shaft} at $θ$", cite=source, when=when
        ),
        chapter.step(
            names[3],
            f"ε_{mark}",
            -(2 * omega**2 * e * sqrt(1 - e**2) * sin(2 * theta) / lag**2),
            f"Acceleration of the {shaft} at $θ$",
            unit="rad/s^2",
            cite=source,
            when=when,
        ),
        chapter.step(
            names[4],
            f"ε_{mark},max",
            2 * omega**2 * abs(e) * sqrt(1 - e**2) * sqrt(1 - u**2) / (1 - abs(e) * u) ** 2,
            f"Greatest acceleration of the {shaft}",
            unit="rad/s^2",
            when=when,
        ),
    )


q = chapter.step(
    "angle_factor",
    "q",
    choose((single, cos(beta_1)), (in_phase, cos(beta_1) / cos(beta_2)), otherwise=cos(beta_1) * cos(beta_2)),
    "Factor of the layout",
)
p = chapter.step("least_ratio", "p", minimum(q, 1 / q), "Least speed ratio")
chapter.step("max_speed", "ω_max", omega / p, "Highest output speed", unit="rpm", cite=source)
chapter.step("min_speed", "ω_min", omega * p, "Lowest output speed", unit="rpm", cite=source)
U = chapter.step("fluctuation", "U", 1 / p - p, "Fluctuation", cite=source, key=True)
chapter.step("equivalent_angle", "β_e", acos(p), "Angle of an equivalent single joint", unit="deg", key=True)
chapter.step(
    "angle_limit",
    "β_U",
    acos((sqrt(U_a**2 + 4) - U_a) / 2),
    "Angle that uses up the allowable fluctuation",
    unit="deg",
    cite=source,
)
chapter.step("max_angle_error", "Δψ", atan((1 - p) / (2 * sqrt(p))), "Greatest lead or lag", unit="deg")
output = motion(
    q, ("unevenness", "peak_position", "speed_ratio", "acceleration", "max_acceleration"), "o", "output", None
)
T_J = chapter.step(
    "inertia_torque",
    "T_J",
    J * output.greatest_acceleration,
    "Greatest inertia torque",
    unit="N*m",
    cite=source,
    key=True,
)

chapter.step(
    "middle_max_speed",
    "ω_m,max",
    omega / cos(beta_1),
    "Highest speed of the middle shaft",
    unit="rpm",
    cite=source,
    when=~single,
)
chapter.step(
    "middle_min_speed",
    "ω_m,min",
    omega * cos(beta_1),
    "Lowest speed of the middle shaft",
    unit="rpm",
    cite=source,
    when=~single,
)
of_middle = ("unevenness", "peak_position", "speed_ratio", "acceleration_here", "acceleration")
middle = motion(cos(beta_1), tuple(f"middle_{name}" for name in of_middle), "m", "middle shaft", ~single)

through = (T + J * output.acceleration) * output.ratio
chapter.step(
    "input_torque",
    "T_in",
    choose((single, through), otherwise=through + J_m * middle.acceleration * middle.ratio),
    "Input torque at $θ$",
    unit="N*m",
    cite=source.at("with the middle shaft added"),
)
before_first = choose((single, T + T_J), otherwise=(T + T_J) / cos(beta_2) + J_m * middle.greatest_acceleration)
T_p = chapter.step("peak_torque", "T_p", before_first / cos(beta_1), "Peak torque in any shaft", unit="N*m", key=True)
beta = chapter.step(
    "greatest_angle",
    "β",
    choose((single, beta_1), otherwise=maximum(beta_1, beta_2)),
    "Greatest joint angle",
    unit="deg",
)
chapter.step("bending_couple", "M_b", T_p * tan(beta), "Bending couple at a joint", unit="N*m", key=True)

chapter.check(
    "angle", beta <= beta_a, "Joints allow the angle", remedy="Align the shafts better, or lengthen the middle one."
)
chapter.check(
    "angle_in_model",
    beta <= quantity("45 deg"),
    "Angle is within the method",
    remedy="Keep each joint within 45°, this handbook's own limit.",
)
chapter.check(
    "fluctuation",
    U <= U_a,
    "Output turns evenly enough",
    remedy="Bring the equivalent angle below {{angle_limit}}; two joints in phase at equal angles make it zero.",
)
chapter.check(
    "torque", T_p <= T_a, "Shaft bears the peak torque", remedy="Use a larger shaft, a smaller angle or a lower speed."
)
chapter.check(
    "even_pair",
    U <= 0.0027,
    "Double joint is well matched",
    required=False,
    when=~single,
    cite=maker,
    remedy="Put the yokes in phase, and make the two angles equal.",
)
chapter.check(
    "no_reversal",
    T_J < T,
    "Load does not reverse",
    required=False,
    remedy="The load reverses through the backlash twice a turn. Lower the speed, the angle or the driven inertia.",
)

chapter.assume("The shafts are rigid and lie in one plane.", "The joints have no friction and no backlash.")
chapter.limit(
    "A double joint also pushes the bearings sideways, by up to $T_p (\\tan β_1 + \\tan β_2)$ over the distance "
    "between its joints.",
    "Whirling of the middle shaft, torsional resonance at twice the speed, and the life of the bearings are not "
    "covered.",
)
chapter.does_not_check("whirling", "torsional resonance", "loads and life of the bearings")
chapter.figure("schematic", "One joint, and two in phase. Not to scale.")(schematic)


def over_a_turn(case: Calculation, axis: Axis, of_output: Step, of_middle: Step) -> Plot:
    plot, turn = Plot(Axis.of(theta), axis, height=130), spaced(0, case[2 * pi], 121)
    if not case[single]:
        plot.curve(case, of_middle, theta, turn, "middle shaft", colour="second")
    plot.curve(case, of_output, theta, turn, "output", colour="accent")
    return plot


@chapter.plot("speeds", "The speed over that of the input, through one turn.")
def speeds(case: Calculation) -> Plot:
    return over_a_turn(case, Axis("Speed ratio"), output.ratio, middle.ratio)


@chapter.plot("accelerations", "The angular acceleration through one turn.")
def accelerations(case: Calculation) -> Plot:
    return over_a_turn(case, Axis("Acceleration", "rad/s^2"), output.acceleration, middle.acceleration)


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
