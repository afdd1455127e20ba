"""A friction safety coupling with a double cone and slotted shoes."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Plot,
    between,
    choose,
    given,
    hookimpl,
    maximum,
    only_if,
    pi,
    sin,
    spaced,
    tan,
)

from ..safety_coupling import SUBJECT, USUAL_LINING_FRICTION, USUAL_LINING_PRESSURE, Duty, traits
from .figure import schematic

chapter = Chapter(
    "double-cone",
    "Double-cone friction safety coupling",
    subject=SUBJECT,
    version="1.1",
    use_when="The drive must run on after a slip, and its torque must vary little though friction does.",
    summary="Slips at a torque that depends little on friction, because slotted shoes relieve the spring. "
    "It protects in one direction only.",
    traits=traits(
        "Sprung shoes slip in a double cone; pins in inclined slots relieve the spring",
        "Yes",
        "Friction of the lining, weakened by the feedback of the slots",
    ),
)

paper = chapter.reference(
    "paper",
    "A paper on a double-cone friction safety coupling, Voronezh Forestry Engineering Institute. In Russian. "
    "The scan lacks the title and author; journal and year could not be confirmed.",
)
chapter.reference(
    "certificate",
    "Karamyshev V. R. «Фрикционная предохранительная муфта» (Friction safety coupling). "
    "USSR inventor's certificate 821803, 1981.",
    via=paper,
)
recommendation = chapter.reference(
    "zaporozhchenko",
    "Zaporozhchenko R. M. «О характеристиках предохранительных муфт повышенной точности срабатывания» "
    "(On the characteristics of safety couplings of higher accuracy). Izvestiya vuzov, Mashinostroenie, 1971.",
    via=paper,
)
chapter.reference("tribology", "Tribology Handbook, table 7.4.", via="its figures are taken at second hand")

duty = Duty(chapter)
P = chapter.input("spring_force", "P", "N", "Spring force", above=0, help="The total over both cones.")
R_m = chapter.input(
    "mean_radius", "R_m", "mm", "Mean radius of friction", above=0, help="To the middle of a conical face."
)
alpha = chapter.input(
    "cone_angle",
    "α",
    "deg",
    "Full apex angle of the cone",
    above=0,
    below="180 deg",
    help="Twice the angle between a face and the axis.",
)
b = chapter.input("face_width", "b", "mm", "Face width", above=0, help="Of all faces in contact together.")
R = chapter.input("pin_radius", "R", "mm", "Radius to the pins", above=0, help="From the axis to a pin's contact.")
beta = chapter.input(
    "slot_angle",
    "β",
    "deg",
    "Slot angle",
    above=0,
    below="90 deg",
    help="From the direction of rotation; a smaller angle relieves the spring more.",
)
f = chapter.input(
    "friction",
    "f",
    "",
    "Nominal friction coefficient",
    above=0,
    usual=USUAL_LINING_FRICTION,
    help="Of the lining on the cone.",
)
f_min = chapter.input(
    "friction_min",
    "f_min",
    "",
    "Lowest friction coefficient",
    above=0,
    at_most=f,
    usual=USUAL_LINING_FRICTION,
    help="Worn, hot or oily.",
)
f_max = chapter.input(
    "friction_max",
    "f_max",
    "",
    "Highest friction coefficient",
    at_least=f,
    usual=USUAL_LINING_FRICTION,
    help="Dry, after a long standstill.",
)
p_a = chapter.input(
    "allowable_pressure",
    "p_a",
    "MPa",
    "Allowable pressure",
    above=0,
    usual=USUAL_LINING_PRESSURE,
    help="Of the lining.",
)

f_p = chapter.input(
    "pin_friction",
    "f_p",
    "",
    "Friction of the pins in their slots",
    optional=True,
    at_least=0,
    usual=(0, 0.4),
    help="The highest. Left out, the pins slide freely, as in the source; sliding pins need it.",
)

f_r = chapter.step("reduced_friction", "f'", f / sin(alpha / 2), "Reduced friction coefficient", cite=paper.eq(6))
T_0 = chapter.step("plain_slip_torque", "T_0", P * R_m * f_r, "Slip torque without slots", unit="N*m", cite=paper.eq(1))
C = chapter.step("feedback", "C", R_m / (R * tan(beta)), "Feedback parameter", cite=paper.eq(6))
T = chapter.step(
    "slip_torque",
    "T",
    P * R_m * f_r / (1 + C * f_r),
    "Slip torque at nominal friction",
    unit="N*m",
    cite=paper.eq(5, 6),
    key=True,
)
T_min = chapter.step("slip_torque_min", "T_min", T.replacing({f: f_min}), "Lowest slip torque", like=T, key=True)
T_max = chapter.step("slip_torque_max", "T_max", T.replacing({f: f_max}), "Highest slip torque", like=T, key=True)
chapter.step(
    "clamp_force",
    "Q",
    P - T / (R * tan(beta)),
    "Clamping force left at slip",
    unit="N",
    cite=paper.eq(2, 3),
    standing="reconstructed",
)
chapter.step("accuracy", "γ", T_max / T_min, "Accuracy: highest over lowest slip torque", key=True)
chapter.step("plain_accuracy", "γ_0", f_max / f_min, "Accuracy without slots")
chapter.step(
    "required_spring_force",
    "P_req",
    P * duty.needed / T_min,
    "Least spring force that holds the load",
    unit="N",
    key=True,
)
p = chapter.step("pressure", "p", P / (2 * pi * R_m * b * sin(alpha / 2)), "Pressure on the lining", unit="MPa")
h = chapter.step("face_height", "h", b * sin(alpha / 2) / 2, "Radial height of one face", unit="mm")
R_i = chapter.step("inner_radius", "R_i", R_m - h / 2, "Smallest radius of a face", unit="mm")
R_o = chapter.step("outer_radius", "R_o", R_m + h / 2, "Largest radius of a face", unit="mm")
p_w = chapter.step(
    "worn_pressure",
    "p_w",
    only_if(R_i > 0, p * R_m / R_i, "the faces cross the axis"),
    "Greatest pressure once run in",
    unit="MPa",
)
# Up to here the radius of friction is within about 0.5 % of the mean radius, new or run in.
wide = h > R_m / 4
R_n = chapter.step(
    "friction_radius_new",
    "R_n",
    only_if(R_i > 0, R_m + h**2 / (12 * R_m), "the faces cross the axis"),
    "Radius at which friction acts on new faces",
    unit="mm",
    when=wide,
)
T_new = chapter.step(
    "slip_torque_new_max",
    "T_{n,max}",
    T.replacing({f: f_max, R_m: R_n}),
    "Highest slip torque of new faces",
    unit="N*m",
    when=wide,
)
# Once the slot locks the pin, there is no relief at all.
C_p = chapter.step(
    "hindered_feedback",
    "C_p",
    maximum(R_m * (1 - f_p * tan(beta)) / (R * (tan(beta) + f_p)), 0),
    "Feedback against the friction of the pins",
    when=given(f_p),
)
T_p = chapter.step(
    "slip_torque_hindered",
    "T_{p,max}",
    T.replacing({f: f_max, C: C_p}) * choose((wide, R_n / R_m), otherwise=1),
    "Highest slip torque with friction in the slots",
    unit="N*m",
    when=given(f_p),
    key=True,
)
chapter.step(
    "reverse_slip_torque",
    "T_rev",
    only_if(C * f_r < 1, P * R_m * f_r / (1 - C * f_r), "reversed torque locks the coupling: it never slips"),
    "Slip torque under reversed drive",
    unit="N*m",
)

duty.check(
    T_min,
    T_max,
    to_raise="Raise the spring force to {{required_spring_force}} or a little more, or steepen the slots.",
    to_lower="Lower the spring force; if the load is then not held, reduce the slot angle to narrow the scatter.",
    protects="Protects the machine, in one direction only",
)
chapter.check(
    "protects_when_new",
    T_new <= duty.allowable,
    "Protects with new, wide faces",
    when=wide,
    remedy="Lower the spring force, or use narrower faces on a larger mean radius.",
)
chapter.check(
    "protects_with_pin_friction",
    T_p <= duty.allowable,
    "Protects with friction in the slots",
    when=given(f_p),
    remedy="Lower the spring force, or put rollers on the pins.",
)
chapter.check(
    "pressure",
    p_w <= p_a,
    "Lining bears the pressure",
    remedy="Enlarge the mean radius, or widen the faces if they are narrow beside it.",
)
chapter.check(
    "faces_fit", h / 2 < R_m, "Faces stay clear of the axis", remedy="Narrow the faces or enlarge the mean radius."
)
chapter.check(
    "pins_fit",
    R < R_o,
    "Pins lie inside the cone",
    remedy="Bring the pins well within {{outer_radius}} of the axis, and reduce the slot angle to keep the feedback.",
)
chapter.check(
    "feedback_range",
    between(C, 2, 4),
    "Feedback in its usual range",
    required=False,
    cite=recommendation,
    remedy="Change the slot angle or the radius to the pins: a smaller one of either raises $C$.",
)
chapter.check(
    "releases",
    f_max < tan(alpha / 2),
    "Cone does not stick",
    remedy="Widen the cone angle: wedged shoes are not relieved by the slots, and can hold more than is calculated.",
)
chapter.correction(
    "1.1",
    "Faces that cross the axis and pins outside the cone could pass, and a cone that sticks drew only advice, "
    "though it can hold more than the calculated torque. All three now fail.",
    checks=["faces_fit", "pins_fit", "releases"],
)
chapter.correction(
    "1.1",
    "Only the mean pressure and the mean radius were used. The lining is now checked at its inner edge once run in, "
    "and wide faces also for the higher torque that they hold when new.",
    checks=["pressure", "protects_when_new"],
)

reverse_locks = C * f_r.replacing({f: f_max}) >= 1
chapter.note(
    "reverse_locks",
    "The coupling protects in one direction only. Under reversed torque a one-way slot tightens it, and at "
    "the highest friction of this case it never slips.",
    when=reverse_locks,
)
chapter.note(
    "reverse_slips",
    "Under reversed torque this coupling still slips, but only at {{reverse_slip_torque}} with nominal friction. "
    "The checks do not cover that direction.",
    when=~reverse_locks,
)
chapter.assume(
    "The spring force $P$ is the total over both cones, as in the source.",
    "The drive turns one way, so that the pins always push the shoes against the spring.",
    "Unless $f_p$ is stated, the pins slide in their slots without friction. All shoes share the load equally.",
    "The two faces are alike. They press evenly when new, and wear evenly once run in.",
)
chapter.does_not_check("heat and wear in a long slip", "the pins' strength", "the spring, shaft and keys")
chapter.measured("The source's measurements give no dimensions, and could not be repeated.")
chapter.limit(
    "The torque is that at which slipping starts. Heat and wear in a long slip, and the inertia of the parts "
    "behind the coupling, are not calculated.",
    "Friction of the pins in their slots weakens the relief and raises the slip torque, as a larger slot angle would. "
    "Keep the slots smooth and greased, and state $f_p$: at 0.1 it adds about a sixth to the highest torque.",
    "The strength of the pins and the room for shaft and spring are not checked.",
    "The source gives no dimensions of its test coupling, so the slot formulas could not be compared with its "
    "measurements.",
)
chapter.figure("schematic", "The coupling in section, and a slot seen from outside. Not to scale.")(schematic)


@chapter.plot("torque_against_friction", "Slip torque against friction. The slots flatten the curve.")
def torque_against_friction(case: Calculation) -> Plot:
    frictions = spaced(0, 1.5 * case[f_max])
    top = 1.6 * max(case[T_max] or 0, case[duty.allowable])
    plot = Plot(Axis("Friction coefficient $f$"), Axis("Slip torque", "N*m", low=0, high=top))
    plot.band(x=(case[f_min], case[f_max]), label="range of friction", colour="part")
    duty.shade(plot, case)
    plot.curve(case, T, f, frictions, "with slots, $T$")
    plot.curve(case, T_0, f, frictions, "without, $T_0$", dashed=True)
    plot.points([case[f_min], case[f], case[f_max]], [case[T_min], case[T], case[T_max]], "this case")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
