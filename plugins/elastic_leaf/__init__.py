"""An elastic safety coupling with packs of leaf springs."""

from handbook import Axis, Calculation, Chapter, Plot, choose, given, hookimpl, only_if, pi, spaced, sqrt, tan

from ..safety_coupling import SUBJECT, USUAL_FRICTION_ANGLE, USUAL_SPRING_MODULUS, Duty, extremes, scatter, traits
from .figure import schematic

chapter = Chapter(
    "elastic-leaf",
    "Elastic safety coupling with leaf springs",
    subject=SUBJECT,
    version="1.1",
    use_when="One part is to limit the torque and cushion a pulsing drive.",
    summary="Cushions the drive on packs of leaf springs, which let the cams pass on overload.",
    traits=traits(
        "Packs of leaves ride up cams, and pass over them on overload",
        "Yes",
        "Friction on the cams, and the thickness of the leaves, which counts cubed",
    ),
)

paper = chapter.reference(
    "paper",
    "Karamyshev V. R. «К расчету упругопредохранительной муфты лесохозяйственных машин» (On the calculation of "
    "an elastic safety coupling for forestry machines). Voronezh Forestry Engineering Institute. In Russian. "
    "Journal and year could not be confirmed.",
)
chapter.reference("polyakov", "Polyakov V. S., Barbash I. D. «Муфты» (Couplings). Leningrad: Mashgiz, 1964.", via=paper)

duty = Duty(chapter)
D = chapter.input("cam_diameter", "D", "mm", "Mean diameter of the cams", above=0, help="Where the leaves touch.")
alpha = chapter.input(
    "cam_angle",
    "α",
    "deg",
    "Cam angle, from the direction of deflection",
    above=0,
    below="90 deg",
    help="Between the flank and the direction of deflection; a smaller angle gives a higher trip torque.",
)
phi = chapter.input(
    "friction_angle",
    "φ",
    "deg",
    "Friction angle",
    at_least=0,
    below=alpha,
    usual=USUAL_FRICTION_ANGLE,
    help="The arctangent of the friction coefficient between leaf and cam.",
)
friction = scatter(chapter, phi, below="90 deg")
z = chapter.input("elements", "z", "", "Packs of leaves", default=1, whole=True, at_least=1, help="One for each cam.")
i = chapter.input("leaves", "i", "", "Leaves in a pack", whole=True, at_least=1)
l = chapter.input("leaf_length", "l", "mm", "Leaf length", above=0, help="From the clamp to the contact.")
b = chapter.input("leaf_width", "b", "mm", "Leaf width", above=0)
h = chapter.input("leaf_thickness", "h", "mm", "Leaf thickness", above=0, help="Of one leaf.")
E = chapter.input(
    "elastic_modulus",
    "E",
    "MPa",
    "Elastic modulus",
    above=0,
    usual=USUAL_SPRING_MODULUS,
    help="About 206 GPa for spring steel.",
)
k = chapter.input(
    "shape_factor",
    "k",
    "",
    "Shape factor of the pack",
    at_least=1,
    at_most=1.5,
    help="1 for leaves of equal length, up to 1.5 for a pack of uniform strength.",
)
prestressed = chapter.flag(
    "prestressed", "Leaves are prestressed", default=False, help="Cambered so that all bear the same stress."
)
travel = chapter.input(
    "deflection", "λ", "mm", "Deflection at release", above=0, help="The cam's working height, with no preload."
)
sigma_a = chapter.input(
    "allowable_stress", "σ_a", "MPa", "Allowable bending stress", above=0, usual=("50 MPa", "2000 MPa")
)
omega = chapter.input("speed", "ω", "rpm", "Shaft speed", above=0, help="The lowest speed of steady work.")
j = chapter.input("harmonic", "j", "", "Lowest exciting order", above=0, help="Torque pulses in one turn of the shaft.")
I_1, I_2 = (
    chapter.input(f"inertia_{side}", symbol, "kg*m^2", f"Inertia, {side} side", above=0, help="Reduced to this shaft.")
    for side, symbol in (("driving", "I_1"), ("driven", "I_2"))
)
C_m = chapter.input(
    "measured_stiffness",
    "C_m",
    "N*m/rad",
    "Measured stiffness",
    optional=True,
    above=0,
    help="Replaces the calculated torsional stiffness.",
)

F = chapter.step(
    "element_force",
    "F",
    E * i * b * h**3 * travel / (4 * k * l**3),
    "Force of one pack at release",
    unit="N",
    cite=paper.eq(4),
)
T = chapter.step(
    "trip_torque",
    "T",
    only_if(phi < alpha, z * F * D / (2 * tan(alpha - phi)), "friction locks the leaves on the cams"),
    "Trip torque",
    unit="N*m",
    cite=paper.eq(2, 5, note="corrected"),
    key=True,
)
T_min, T_max = extremes(chapter, "trip_torque", T, friction)
chapter.step(
    "required_deflection",
    "λ_req",
    travel * duty.needed / T_min,
    "Least deflection that holds the load",
    unit="mm",
    cite=paper.eq(2, 3),
    key=True,
)
sigma = chapter.step(
    "bending_stress", "σ", 6 * F * l / (i * b * h**2), "Mean bending stress at the clamp", unit="MPa", cite=paper.eq(9)
)
sigma_max = chapter.step(
    "peak_stress",
    "σ_max",
    choose((prestressed, sigma), otherwise=k * sigma),
    "Peak bending stress",
    unit="MPa",
    key=True,
)
mu = chapter.step("reduced_inertia", "μ", I_1 * I_2 / (I_1 + I_2), "Reduced inertia", unit="kg*m^2", cite=paper.eq(11))
ramp_stiffness = z * F * D**2 / (4 * travel * tan(alpha) * tan(alpha - phi))
C = chapter.step(
    "stiffness",
    "C",
    choose((given(C_m), C_m), otherwise=ramp_stiffness),
    "Torsional stiffness",
    unit="N*m/rad",
    key=True,
)
C_lim = chapter.step(
    "stiffness_limit",
    "C_lim",
    mu * (j * omega) ** 2 / 2,
    "Greatest stiffness that still cushions",
    unit="N*m/rad",
    cite=paper.eq(10),
)
omega_0 = chapter.step("natural_frequency", "ω_0", sqrt(C / mu), "Natural frequency", unit="rad/s", also="Hz", key=True)
V = chapter.step("transmissibility", "V", 1 / abs(1 - (j * omega / omega_0) ** 2), "Share of a torque pulse passed on")

duty.check(
    T_min,
    T_max,
    to_raise="Raise the cams to {{required_deflection}} or a little more, or add leaves or packs.",
    to_lower="Lower the cams, enlarge the cam angle, or take out leaves; keep the cams well lubricated.",
)
chapter.check(
    "stress",
    sigma_max <= sigma_a,
    "Leaves bear the stress",
    cite=paper.eq(9),
    remedy="Use longer or thinner leaves, and more of them, or lower the cams.",
)
chapter.check(
    "cushions",
    C < C_lim,
    "Cushions the drive",
    cite=paper.eq(10),
    remedy="Soften the coupling: higher cams with a softer pack keep the trip torque. Or run faster.",
)
chapter.check(
    "small_deflection",
    travel <= 0.2 * l,
    "Deflection is small enough for the method",
    remedy="Use longer leaves or lower cams: this handbook's own limit is a fifth of the length.",
)
chapter.check(
    "cams_fit",
    z * travel * tan(alpha) < pi * D,
    "Cams fit on their circle",
    unit="mm",
    remedy="Use fewer or lower cams, a smaller cam angle, or a larger diameter.",
)
chapter.correction(
    "1.1",
    "Leaves passed that bend too far for the beam formula, and cams whose ramps are longer than their circle.",
    checks=["small_deflection", "cams_fit"],
)

chapter.assume(
    "A pack is a cantilever with small deflections. Friction between its leaves is neglected.",
    "The leaves just touch the foot of the cams when idle: there is no preload.",
    "The cam is a straight ramp, and all packs share the load equally. The source treats one pack.",
    "The drive is two rigid masses joined by the coupling, without damping.",
)
chapter.does_not_check("fatigue of the leaves", "resonance at start and stop", "the blows of ratcheting")
chapter.measured("The source's rig test gives no dimensions, and could not be repeated.")
chapter.limit(
    "Only the force that deflects the pack is counted in the stress; the source treats the circumferential "
    "force as minor. Fatigue enters only through the allowable stress.",
    "The stiffness is that on loading, at nominal friction. Small oscillations may not overcome friction on "
    "the cam, and the coupling is then stiffer; measure it where this matters.",
    "The drive passes through resonance at each start and stop. That, and the blows of ratcheting, are not calculated.",
)
chapter.erratum(
    "Formula (5) lacks the diameter.",
    "As printed it gives a force, not a torque. Equating (2) and (4), as the text prescribes, leaves the factor "
    "$D$, which is restored here.",
    cite=paper.eq(5),
)
chapter.erratum(
    "The condition for cushioning is misnumbered.",
    "The sentence after (11) says that the coupling acts as a rigid one unless (11) holds. It means condition (10).",
    cite=paper.eq(10, 11),
)
chapter.figure("schematic", "The coupling along its axis, and one pack on its cam, unrolled. Not to scale.")(schematic)


@chapter.plot("transmission", "The share of a torque pulse that the coupling passes on, against shaft speed.")
def transmission(case: Calculation) -> Plot:
    speeds = spaced(0, 1.5 * max(case[omega], case[sqrt(2) * omega_0 / j] or 0), 201)
    plot = Plot(Axis.of(omega), Axis("Transmissibility $V$", low=0, high=max(4, min(10, 1.2 * (case[V] or 0)))))
    plot.band(x=(case[sqrt(2) * omega_0 / j], None), label="cushioned")
    plot.curve(case, V, omega, speeds, "order $j$, undamped")
    plot.level(y=1, label="a rigid coupling", colour="muted")
    plot.points([case[omega]], [case[V]], "operating point")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
