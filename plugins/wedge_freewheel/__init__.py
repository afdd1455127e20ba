"""An overrunning clutch whose wedges lock between an eccentric star and a grooved ring."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Plot,
    atan,
    between,
    cos,
    given,
    hookimpl,
    maximum,
    one_of,
    only_if,
    pi,
    quantity,
    sin,
    spaced,
    sqrt,
)

from ..safety_coupling import traits
from .figure import schematic

chapter = Chapter(
    "wedge-freewheel",
    "Wedge freewheel",
    subject="Freewheels",
    summary="Drives one way through wedges that lock in a V-groove, and overruns the other way.",
    traits=traits(
        "Eccentric arcs of a star press wedges into a V-groove in the outer ring",
        "Yes: it locks again whenever the star drives",
        "No trip torque; locking depends on the wedge angle and on both frictions",
    ),
)

paper = chapter.reference(
    "paper",
    "A design method for wedge freewheels, Belarusian National Technical University. In Russian. The scan lacks "
    "the title, the authors and the charts; publication and year could not be confirmed.",
)
chapter.reference("kulikov", "Kulikov N. K. A work whose title and year the scan lacks.", via=paper)
chapter.reference("gost", "GOST 20799-75, the standard for the oil grades.", via=paper)

M = chapter.input("torque", "M", "N*m", "Torque", above=0, help="The peak, with the shock of engagement.")
z = chapter.input("wedges", "z", "", "Number of wedges", whole=True, at_least=1, help="3, 4, 6 or 8.")
R = chapter.input("radius", "R", "mm", "Radius of the ring", above=0, help="To the middle of the groove's contact.")
b = chapter.input(
    "wedge_width", "b", "mm", "Wedge width", above=0, help="Both working faces together, measured along their slope."
)
phi_1 = chapter.input(
    "edge_angle_1", "φ_1", "deg", "First end of the wedge", at_least="-90 deg", below="90 deg",
    help="From the line of greatest pressure; negative before it.",
)
phi_2 = chapter.input(
    "edge_angle_2", "φ_2", "deg", "Second end of the wedge", above=phi_1, at_most="90 deg",
    help="From the same line; positive beyond it.",
)
u = chapter.input("radius_ratio", "u", "", "Radius ratio", above=1, help="Ring over star's arc; best 1.5 to 1.75.")
alpha = chapter.input(
    "wedge_angle", "α", "deg", "Wedge angle", above=0, below="90 deg",
    help="Between the radius and the star's normal at the contact; best 9°.",
)
phi = chapter.input(
    "position_angle", "φ", "deg", "Position angle", above=0, below="180 deg",
    help="From where the arc's circle is nearest the axis to the contact; 100° to 125°.",
)
beta = chapter.input(
    "groove_angle", "β_0", "deg", "Groove angle", above=0, at_most="90 deg",
    help="Half the angle of the V: between one face and the plane of rotation.",
)
f_2 = chapter.input(
    "friction_outer", "f_2", "", "Friction on the ring", above=0,
    help="The lowest expected; 0.15 for dry steel on cast iron.",
)
f_1 = chapter.input(
    "friction_star", "f_1", "", "Friction on the star", at_least=0,
    help="A high value hinders locking; a low one raises the stress.",
)
sigma_a = chapter.input(
    "allowable_stress", "σ_a", "MPa", "Allowable bearing stress", above=0, help="20 to 40 MPa for steel on cast iron."
)
duty = chapter.choice(
    "duty", "Duty", {"overrunning": "long spells of overrunning", "impulse": "frequent locking and release"},
    help="Decides the recommended groove angle.",
)
lubricated = chapter.flag("lubricated", "Runs in oil", help="Decides the recommended clearance, not the friction.")
gap = chapter.input("clearance", "Δ", "mm", "Clearance", at_least=0, help="Between a released wedge and the ring.")
V_g = chapter.input(
    "groove_volume", "V_g", "cm^3", "Volume of the groove", optional=True, above=0, us="in^3",
    help="All round the ring; gives the oil fill.",
)
m = chapter.input(
    "oil_ratio", "m", "", "Oil ratio", optional=True, above=0, help="Oil fill over the groove's volume; 1 to 3."
)
chapter.require(
    sin(alpha) < sin(phi),
    "position_angle must lie between wedge_angle and 180° less wedge_angle, or the eccentricity reaches the "
    "radius of the star's arc.",
)
chapter.require(~given(V_g) | given(m), "groove_volume gives the oil fill only with oil_ratio: state that too.")

r = chapter.step("star_radius", "r", R / u, "Radius of the star's arcs", unit="mm", cite=paper.eq(3), key=True)
lam = chapter.step(
    "relative_eccentricity", "λ", sin(alpha) / sin(phi), "Relative eccentricity", cite=paper.eq(5),
    standing="reconstructed",
)
chapter.step(
    "eccentricity", "e", lam * r, "Eccentricity of the arcs", unit="mm", cite=paper.eq(5), standing="reconstructed",
    key=True,
)
S = chapter.step(
    "normal_cosine", "S", sqrt(1 - lam**2 * sin(phi) ** 2), "Cosine of the normal's slant", cite=paper.eq(4, 6),
    standing="reconstructed",
)
q = chapter.step(
    "contact_ratio", "q", S - lam * cos(phi), "Contact radius over arc radius", cite=paper.eq(4, 6),
    standing="reconstructed",
)
chapter.require(
    q < u, "The star would touch the wedge outside the ring, which leaves no room for it: raise radius_ratio, "
    "or bring position_angle nearer to 90°.",
)
K = chapter.step(
    "stress_factor", "K", lam * sin(phi) * q / S, "Factor of uneven stress on the star", cite=paper.eq(6),
    standing="reconstructed",
)

grip = f_2 * u - f_1 * q * sin(beta)
alpha_lim = chapter.step(
    "limit_angle", "α_lim",
    only_if(
        grip > 0, atan(grip / (q * sin(beta) + f_1 * f_2 * u)), "friction on the star alone drags the wedges round"
    ),
    "Greatest wedge angle that locks", unit="deg", cite=paper.eq(4), standing="reconstructed", key=True,
)

psi = chapter.step(
    "arc_factor", "ψ", phi_2 - phi_1 + (sin(2 * phi_2) - sin(2 * phi_1)) / 2, "Factor of the wedge's arc",
    cite=paper.eq(1), standing="reconstructed",
)
# Rounding can turn ψ negative for a sliver at ±90°, and with it the stresses.
chapter.require(psi > 1e-9, "edge_angle_1 and edge_angle_2 leave the wedge no face to bear on: move them apart.")
R_s = chapter.step(
    "required_radius", "R_s", sqrt(2 * M / (sigma_a * z * b * f_2 * psi)), "Radius required at the point of slipping",
    unit="mm", cite=paper.eq(1), standing="reconstructed",
)
sigma_s = chapter.step(
    "bearing_stress", "σ_s", 2 * M / (z * b * f_2 * psi * R**2), "Bearing stress at the point of slipping", unit="MPa",
    cite=paper.eq(1), standing="reconstructed",
)
N = chapter.step(
    "normal_force", "N", M / (z * q * r * (sin(alpha) + f_1 * cos(alpha))), "Normal force of the star on a wedge",
    unit="N",
)
outward = cos(alpha) - f_1 * sin(alpha)
sigma_l = chapter.step(
    "locked_stress", "σ_l",
    only_if(outward > 0, 2 * N * outward / (b * R * psi * sin(beta)), "the star does not press the wedges outward"),
    "Bearing stress when locked", unit="MPa",
)
sigma = chapter.step("governing_stress", "σ_max", maximum(sigma_s, sigma_l), "Governing stress", unit="MPa", key=True)
R_min = chapter.step(
    "least_radius", "R_min", R * sqrt(sigma / sigma_a), "Least radius that bears the stress", unit="mm", key=True
)
chapter.step(
    "oil_volume", "V", m * V_g, "Oil fill", unit="cm^3", us="in^3", cite=paper.eq(2, note="from its legend"),
    standing="reconstructed", when=given(V_g),
)

locks = alpha <= alpha_lim
chapter.check(
    "locks", locks, "Wedge angle within the locking limit", cite=paper.eq(4),
    remedy="The wedges slip. Raise the radius ratio, or reduce the groove angle or the wedge angle. Scaling the "
    "freewheel up does not help.",
)
chapter.check(
    "stress", sigma <= sigma_a, "Faces bear the stress",
    remedy="Enlarge the ring to $R_min$ or a little more, or use wider, longer or more wedges.",
)
chapter.check(
    "wedges_fit", z * (phi_2 - phi_1) <= quantity("360 deg"), "Wedges fit in the ring", unit="deg",
    remedy="Use fewer or shorter wedges.",
)
for name, test, title, remedy, when in (
    ("wedge_count", one_of(z, 3, 4, 6, 8), "Usual number of wedges", "Use 3, 4, 6 or 8 wedges.", None),
    ("ratio_range", between(u, 1.25, 2.2), "Usual radius ratio", "Take a ratio of 1.5 to 1.75 if you can.", None),
    ("angle_range", between(alpha, "8 deg", "11 deg"), "Usual wedge angle", "Take 9° if the wedges lock at it.", None),
    (
        "position_range", between(phi, "100 deg", "125 deg"), "Usual position angle",
        "Seat the locked wedge at 100° to 125°, where its angle changes little.", None,
    ),
    (
        "groove_impulse", between(beta, "30 deg", "35 deg"), "Groove suits impulse duty",
        "Take a groove angle of 30° to 35°.", duty.equals("impulse"),
    ),
    (
        "groove_overrunning", between(beta, "40 deg", "45 deg"), "Groove suits overrunning",
        "Take a groove angle of 40° to 45° if the wedges lock at it.", duty.equals("overrunning"),
    ),
    (
        "clearance_dry", between(gap, "1 mm", "2 mm"), "Clearance suits dry running",
        "Keep the clearance at 1 to 2 mm: more sharpens the blow of locking.", ~lubricated,
    ),
    (
        "clearance_oil", between(gap, "3 mm", "4 mm"), "Clearance suits oil",
        "Give 3 to 4 mm, so that oil reaches the faces.", lubricated,
    ),
    ("oil_range", between(m, 1, 3), "Usual oil fill", "Fill 1 to 3 times the groove's volume.", given(m)),
    (
        "allowable_range", between(sigma_a, "20 MPa", "40 MPa"), "Usual allowable stress",
        "The range is for steel on cast iron; justify the value for another pair.", None,
    ),
):
    chapter.check(name, test, title, required=False, cite=paper, remedy=remedy, when=when)

chapter.note(
    "slips",
    "These wedges slip, so the freewheel does not carry the torque, and the forces and stresses here are not reached.",
    # Tested first, because the limit angle is undefined without grip.
    when=(grip <= 0) | ~locks,
)
chapter.note(
    "dry_friction_in_oil",
    "The freewheel runs in oil, but the friction on the ring is as high as for dry steel on cast iron. "
    "With less, the wedges may slip.",
    when=lubricated & (f_2 >= 0.15),
    warning=True,
)
chapter.note(
    "one_sided",
    "Both ends of the wedge lie on one side of the line of greatest pressure. Check the signs of the edge angles.",
    when=(phi_1 > 0) | (phi_2 < 0),
    warning=True,
)
chapter.assume(
    "The parts are rigid, the wedges share the torque equally, and no spring or inertia force acts on them.",
    "The pressure in the groove falls off with the cosine of the angle from the line of greatest pressure. The "
    "source's drawing is lost; that $φ_1$ and $φ_2$ start from this line is inferred from its formula.",
    "The star's force acts at one point, with its friction fully developed as the wedge is driven home.",
    "Friction in the groove acts round the ring at the radius $R$; none resists the wedge's entry into the V.",
)
chapter.limit(
    "The source's formulas are garbled and it gives no worked numbers. They were derived again and matched "
    "against what is legible, but could not be compared with measurements.",
    "Only the radial force and the moment on a wedge are balanced. The star's force is slanted; if its line meets "
    "the ring away from the middle of the wedge, the pressure gathers at one end and exceeds the stresses given here.",
    "Vibration can relieve the friction on the star and drive the wedges deeper. A run with $f_1 = 0$ shows the "
    "stress then.",
    "Not calculated: the stress on the star, the bursting of the ring, the torque to release, the blow of "
    "engagement, and drag, heat and wear in overrunning.",
    "The check of fit counts the wedges alone. Leave room for their travel and for a cage.",
)
chapter.erratum(
    "A legend swaps the friction coefficients.",
    "Under its formula (4) the source gives $f_1$ to the outer ring and $f_2$ to the star. The moment balance and "
    "the legend under its (1) both make $f_2$ the ring's, as it is here.",
    cite=paper.eq(4),
)
chapter.erratum(
    "The recommended ranges do not ensure locking.",
    "With $u = 1.25$, $φ$ = 105°, $β_0$ = 45° and both coefficients 0.15, the preferred wedge angle of 9° meets a "
    "limit of 5.9°, and the wedges slip. The source leaves this check optional; here it is required.",
    cite=paper.eq(4),
)
chapter.figure(
    "schematic", "The freewheel along its axis, one locked wedge ($φ_1$ is negative), and the groove. Not to scale."
)(schematic)


@chapter.plot("factor_against_position", "The stress factor along the star's arc, with the eccentricity held fixed.")
def factor_against_position(case: Calculation) -> Plot:
    positions, held = spaced(0, case[pi], 61), case[lam]
    plot = Plot(Axis.of(phi), Axis("Stress factor $K$", low=0), height=150)
    plot.band(x=(case[quantity("100 deg")], case[quantity("125 deg")]), label="recommended")
    plot.line(positions, [case.evaluate(K, {phi: each, lam: held}) for each in positions], "this star")
    plot.points([case[phi]], [case[K]], "locked wedge")
    return plot


@chapter.plot(
    "radius_against_torque",
    "Radius against torque for half, once and twice the wedge width. The solid curves are lower bounds: "
    "the design must lie on or above the dashed one.",
)
def radius_against_torque(case: Calculation) -> Plot:
    # Crowded towards zero, where a square root bends most.
    torques = [2 * case[M] * share**2 for share in spaced(0, 1, 25)]
    plot = Plot(Axis.of(M), Axis("Radius of the ring", "mm", low=0), height=170)
    for scale, label in ((0.5, "$b/2$"), (1, "$b$"), (2, "$2 b$")):
        radii = [case.evaluate(R_s, {M: each, b: scale * case[b]}) for each in torques]
        plot.line(torques, radii, f"$R_s$ for {label}")
    if case[R_min] is not None:
        plot.curve(case, R_min, M, torques, "$R_min$ for $b$", colour="alarm", dashed=True)
    plot.points([case[M]], [case[R]], "this design")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
