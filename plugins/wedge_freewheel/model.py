"""The freewheel's inputs, and the steps that follow from them."""

from handbook import Chapter, Expr, asin, atan, choose, cos, given, maximum, minimum, only_if, quantity, sin, sqrt

from ..safety_coupling import scatter, traits

USUAL_FRICTION = (0.02, 0.8)

chapter = Chapter(
    "wedge-freewheel",
    "Wedge freewheel",
    subject="Clutches and freewheels",
    version="1.1",
    use_when="Torque must pass one way only, and is too high for rollers of that size.",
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
    "edge_angle_1",
    "φ_1",
    "deg",
    "First end of the wedge",
    at_least="-90 deg",
    below="90 deg",
    help="From the line of greatest pressure; negative before it.",
)
phi_2 = chapter.input(
    "edge_angle_2",
    "φ_2",
    "deg",
    "Second end of the wedge",
    above=phi_1,
    at_most="90 deg",
    help="From the same line; positive beyond it.",
)
u = chapter.input("radius_ratio", "u", "", "Radius ratio", above=1, help="Ring over star's arc; best 1.5 to 1.75.")
alpha = chapter.input(
    "wedge_angle",
    "α",
    "deg",
    "Wedge angle",
    above=0,
    below="90 deg",
    help="Between the radius and the star's normal at the contact; best 9°.",
)
phi = chapter.input(
    "position_angle",
    "φ",
    "deg",
    "Position angle",
    above=0,
    below="180 deg",
    help="From where the arc's circle is nearest the axis to the contact; 100° to 125°.",
)
beta = chapter.input(
    "groove_angle",
    "β_0",
    "deg",
    "Groove angle",
    above=0,
    at_most="90 deg",
    help="Half the angle of the V: between one face and the plane of rotation.",
)
f_2 = chapter.input(
    "friction_outer",
    "f_2",
    "",
    "Friction on the ring",
    above=0,
    usual=USUAL_FRICTION,
    help="0.15 for dry steel on cast iron.",
)
ring = scatter(chapter, f_2)
f_1 = chapter.input(
    "friction_star",
    "f_1",
    "",
    "Friction on the star",
    at_least=0,
    usual=USUAL_FRICTION,
    help="A high value hinders locking; a low one raises the stress.",
)
# Not by `scatter`: the low end depends on the duty, and zero is a sound value for it.
f_1_stated = chapter.input(
    "friction_star_min",
    "f_{1,min}",
    "",
    "Lowest friction on the star",
    optional=True,
    at_least=0,
    at_most=f_1,
    usual=(0, USUAL_FRICTION[1]),
    help="Under vibration too. Unless stated, 0 in impulse duty and otherwise nominal.",
)
f_1_max = chapter.input(
    "friction_star_max",
    "f_{1,max}",
    "",
    "Highest friction on the star",
    default=f_1,
    at_least=f_1,
    usual=USUAL_FRICTION,
    help="Over wear, lubrication and temperature.",
)
sigma_a = chapter.input(
    "allowable_stress",
    "σ_a",
    "MPa",
    "Allowable bearing stress",
    above=0,
    usual=("1 MPa", "300 MPa"),
    help="20 to 40 MPa for steel on cast iron.",
)
duty = chapter.choice(
    "duty",
    "Duty",
    {"overrunning": "long spells of overrunning", "impulse": "frequent locking and release"},
    help="Decides the recommended groove angle, and the least friction on the star.",
)
lubricated = chapter.flag("lubricated", "Runs in oil", help="Decides the recommended clearance, not the friction.")
gap = chapter.input("clearance", "Δ", "mm", "Clearance", at_least=0, help="Between a released wedge and the ring.")
V_g = chapter.input(
    "groove_volume",
    "V_g",
    "cm^3",
    "Volume of the groove",
    optional=True,
    above=0,
    us="in^3",
    help="All round the ring; gives the oil fill.",
)
m = chapter.input(
    "oil_ratio",
    "m",
    "",
    "Oil ratio",
    optional=True,
    above=0,
    usual=(0.1, 10),
    help="Oil fill over the groove's volume; 1 to 3.",
)
chapter.require(
    sin(alpha) < sin(phi),
    "position_angle must lie between wedge_angle and 180° less wedge_angle, or the eccentricity reaches the "
    "radius of the star's arc.",
)
chapter.require(~given(V_g) | given(m), "groove_volume gives the oil fill only with oil_ratio: state that too.")

r = chapter.step("star_radius", "r", R / u, "Radius of the star's arcs", unit="mm", cite=paper.eq(3), key=True)
lam = chapter.step(
    "relative_eccentricity",
    "λ",
    sin(alpha) / sin(phi),
    "Relative eccentricity",
    cite=paper.eq(5),
    standing="reconstructed",
)
chapter.step(
    "eccentricity",
    "e",
    lam * r,
    "Eccentricity of the arcs",
    unit="mm",
    cite=paper.eq(5),
    standing="reconstructed",
    key=True,
)


def normal_cosine(position: Expr) -> Expr:
    return sqrt(1 - lam**2 * sin(position) ** 2)


def arc_ratio(cosine: Expr, position: Expr) -> Expr:
    return cosine - lam * cos(position)


S = chapter.step(
    "normal_cosine",
    "S",
    normal_cosine(phi),
    "Cosine of the normal's slant",
    cite=paper.eq(4, 6),
    standing="reconstructed",
)
q = chapter.step(
    "contact_ratio",
    "q",
    arc_ratio(S, phi),
    "Contact radius over arc radius",
    cite=paper.eq(4, 6),
    standing="reconstructed",
)
chapter.require(
    q < u,
    "The star would touch the wedge outside the ring, which leaves no room for it: raise radius_ratio, "
    "or bring position_angle nearer to 90°.",
)
K = chapter.step(
    "stress_factor",
    "K",
    lam * sin(phi) * q / S,
    "Factor of uneven stress on the star",
    cite=paper.eq(6),
    standing="reconstructed",
)

grip = f_2 * u - f_1 * q * sin(beta)
alpha_lim = chapter.step(
    "limit_angle",
    "α_lim",
    only_if(
        grip > 0, atan(grip / (q * sin(beta) + f_1 * f_2 * u)), "friction on the star alone drags the wedges round"
    ),
    "Greatest wedge angle that locks",
    unit="deg",
    cite=paper.eq(4),
    standing="reconstructed",
)
alpha_worst = chapter.step(
    "limit_angle_min",
    "α_{lim,min}",
    alpha_lim.replacing({f_1: f_1_max, f_2: ring.low}),
    "Locking limit at the worst friction",
    unit="deg",
    key=True,
)

psi = chapter.step(
    "arc_factor",
    "ψ",
    phi_2 - phi_1 + (sin(2 * phi_2) - sin(2 * phi_1)) / 2,
    "Factor of the wedge's arc",
    cite=paper.eq(1),
    standing="reconstructed",
)
# Rounding can turn ψ negative for a sliver at ±90°, and with it the stresses.
chapter.require(psi > 1e-9, "edge_angle_1 and edge_angle_2 leave the wedge no face to bear on: move them apart.")
R_s = chapter.step(
    "required_radius",
    "R_s",
    sqrt(2 * M / (sigma_a * z * b * f_2 * psi)),
    "Radius required at the point of slipping",
    unit="mm",
    cite=paper.eq(1),
    standing="reconstructed",
)
sigma_s = chapter.step(
    "bearing_stress",
    "σ_s",
    2 * M / (z * b * f_2 * psi * R**2),
    "Bearing stress at the point of slipping",
    unit="MPa",
    cite=paper.eq(1),
    standing="reconstructed",
)
N = chapter.step(
    "normal_force",
    "N",
    M / (z * q * r * (sin(alpha) + f_1 * cos(alpha))),
    "Normal force of the star on a wedge",
    unit="N",
)
outward = cos(alpha) - f_1 * sin(alpha)
sigma_l = chapter.step(
    "locked_stress",
    "σ_l",
    only_if(outward > 0, 2 * N * outward / (b * R * psi * sin(beta)), "the star does not press the wedges outward"),
    "Bearing stress when locked",
    unit="MPa",
)
sigma = chapter.step(
    "governing_stress", "σ_n", maximum(sigma_s, sigma_l), "Larger stress at nominal friction", unit="MPa"
)
R_n = chapter.step("least_radius", "R_n", R * sqrt(sigma / sigma_a), "Least radius at nominal friction", unit="mm")

impulse = duty.equals("impulse")
f_1_min = chapter.step(
    "least_star_friction",
    "f_{1,low}",
    choose((given(f_1_stated), f_1_stated), (impulse, 0), otherwise=f_1),
    "Least friction on the star",
)
sigma_s_max = chapter.step(
    "bearing_stress_max",
    "σ_{s,max}",
    sigma_s.replacing({f_2: ring.low}),
    "Stress at slipping, at the least friction",
    unit="MPa",
)
sigma_l_max = chapter.step(
    "locked_stress_max",
    "σ_{l,max}",
    sigma_l.replacing({f_1: f_1_min}),
    "Stress when locked, at the least friction",
    unit="MPa",
)
sigma_max = chapter.step(
    "governing_stress_max", "σ_max", maximum(sigma_s_max, sigma_l_max), "Greatest stress", unit="MPa", key=True
)
R_min = chapter.step(
    "safe_radius",
    "R_min",
    R_n.replacing({sigma: sigma_max}),
    "Least radius that bears the greatest stress",
    unit="mm",
    key=True,
)
sigma_0 = chapter.step(
    "frictionless_stress", "σ_0", sigma_l.replacing({f_1: 0}), "Stress with no friction on the star", unit="MPa"
)

t = chapter.step("wedge_thickness", "t", R - q * r, "Thickness of a wedge at the contact", unit="mm")
# The arc is symmetrical about φ = 0, and highest at 180°.
phi_t = chapter.step(
    "thin_position",
    "φ_t",
    minimum(maximum(phi + phi_2, -phi_1 - phi), quantity("180 deg")),
    "Position of the wedge's thinnest part",
    unit="deg",
)
t_min = chapter.step(
    "least_thickness", "t_min", R - r * arc_ratio(normal_cosine(phi_t), phi_t), "Least thickness of a wedge", unit="mm"
)
h = chapter.step("face_depth", "h", b * cos(beta) / 4, "Reach of the faces inside the ring's radius", unit="mm")
gamma = chapter.step("force_slant", "γ", alpha + atan(f_1_max), "Greatest slant of the star's force", unit="deg")
delta = chapter.step(
    "force_offset",
    "δ",
    gamma - asin(q * sin(gamma) / u),
    "Angle from the contact to where that force meets the ring",
    unit="deg",
)
travel = chapter.step("release_travel", "φ_r", gap / (K * r), "Travel that opens the clearance", unit="deg")
chapter.step(
    "oil_volume",
    "V",
    m * V_g,
    "Oil fill",
    unit="cm^3",
    us="in^3",
    cite=paper.eq(2, note="from its legend"),
    standing="reconstructed",
    when=given(V_g),
)
