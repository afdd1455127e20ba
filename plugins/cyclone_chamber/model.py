"""The chamber's inputs, and the steps that follow from them."""

from handbook import Chapter, choose, given, ln, maximum, pi, sqrt

chapter = Chapter(
    "cyclone-chamber",
    "Cyclone chamber",
    subject="Gas flow",
    version="1.1",
    summary="Swirl and pressure drop of a chamber with a tangential inlet, and how deep its outlet should reach.",
)

chapter.reference(
    "paper",
    "Leukhin Yu. L., Orekhov A. N., Saburov E. N. «Аэродинамика относительно длинных циклонных камер с глубоко "
    "встроенным выходным каналом» (Aerodynamics of relatively long cyclone chambers with a deeply inserted outlet "
    "duct). Arkhangelsk Forestry Engineering Institute. In Russian. The scan ends before any formula; journal and "
    "year could not be confirmed.",
)
book = chapter.reference(
    "hoffmann",
    "Hoffmann, Stein. Gas Cyclones and Swirl Tubes, 2nd ed., chapter 6.",
    via="its equations are taken from a public transcription",
)
dyssol = chapter.reference("dyssol", "Documentation of the flowsheet simulator Dyssol, unit “Cyclone”.")
CLEAN_FRICTION = 0.005
SECOND_HAND = "the formula is taken at second hand"
shepherd = chapter.reference("shepherd", "Shepherd, Lapple. A correlation for the pressure drop.", via=SECOND_HAND)
casal = chapter.reference("casal", "Casal, Martinez. A correlation for the pressure drop.", via=SECOND_HAND)
alexander = chapter.reference("alexander", "Alexander. Natural length of a cyclone's vortex.", via=SECOND_HAND)

D = chapter.input("diameter", "D", "mm", "Chamber diameter", above=0, help="Inside, at the inlet.")
H = chapter.input("length", "H", "mm", "Chamber length", above=0, help="From the cover to the far end, with any cone.")
H_c = chapter.input(
    "cone_length", "H_c", "mm", "Cone length", default=0, at_least=0, at_most=H, help="Axial; 0 for a cylinder."
)
D_d = chapter.input(
    "end_diameter",
    "D_d",
    "mm",
    "Diameter at the far end",
    default=D,
    at_least=0,
    at_most=D,
    help="The small end of the cone, or the opening in a flat end.",
)
closed = chapter.flag(
    "closed_end", "Far end is closed", default=False, help="Yes for a blind end, no for a dust outlet."
)
a = chapter.input("inlet_height", "a", "mm", "Inlet height", above=0, at_most=H, help="Along the axis.")
b = chapter.input("inlet_width", "b", "mm", "Inlet width", above=0, help="Along the radius; narrower gives more swirl.")
D_x = chapter.input(
    "outlet_diameter", "D_x", "mm", "Outlet diameter", above=0, below=D, help="The bore of the outlet tube."
)
S = chapter.input(
    "outlet_depth", "S", "mm", "Outlet depth", at_least=0, below=H, help="From the cover to the mouth of the tube."
)
Q = chapter.input(
    "flow",
    "Q",
    "m^3/s",
    "Gas flow",
    above=0,
    us="ft^3/min",
    help="The highest, at working temperature and pressure, not at standard ones.",
)
rho = chapter.input(
    "gas_density",
    "ρ",
    "kg/m^3",
    "Gas density",
    above=0,
    usual=("0.05 kg/m^3", "100 kg/m^3"),
    help="About 1.2 kg/m³ for air at 20 °C.",
)
mu = chapter.input(
    "gas_viscosity",
    "μ",
    "Pa*s",
    "Dynamic viscosity",
    above=0,
    usual=("5e-6 Pa*s", "1e-4 Pa*s"),
    us="cP",
    help="Enters the Reynolds number and the cut size.",
)
p = chapter.input(
    "gas_pressure",
    "p",
    "kPa",
    "Gas pressure",
    default="101.325 kPa",
    above=0,
    usual=("10 kPa", "10 MPa"),
    us="psi",
    help="Absolute, at the inlet.",
)
c = chapter.input(
    "loading", "c", "", "Dust loading", default=0, at_least=0, usual=(0, 20), help="Mass of dust over mass of gas."
)
rho_p = chapter.input(
    "particle_density",
    "ρ_p",
    "kg/m^3",
    "Particle density",
    optional=True,
    above=rho,
    usual=("100 kg/m^3", "23000 kg/m^3"),
    help="Of one particle, not of the bulk. State it to get the cut size.",
)
f_w = chapter.input(
    "wall_friction",
    "f_w",
    "",
    "Known wall friction factor",
    optional=True,
    at_least=0,
    usual=(0.002, 0.1),
    help="With the dust included; replaces the estimate for a smooth wall.",
)
dp_a = chapter.input(
    "allowable_pressure_drop",
    "Δp_a",
    "Pa",
    "Allowable pressure drop",
    above=0,
    us="inH2O",
    help="What the fan can spare for the chamber at this flow.",
)

chapter.require(
    b <= D / 2,
    "inlet_width is {{inlet_width}}, more than half of the diameter, {{diameter}}: the inlet would cross the axis",
)
# The cone's diameter at the mouth of the tube, multiplied out so that a cone of no length divides nothing.
chapter.require(
    (S <= H - H_c) | (D_x * H_c < D_d * H_c + (D - D_d) * (H - S)),
    "the outlet tube would touch the cone: reduce outlet_depth ({{outlet_depth}}) or outlet_diameter "
    "({{outlet_diameter}}), or widen the cone",
)

R = chapter.step("radius", "R", D / 2, "Chamber radius", unit="mm")
R_x = chapter.step("outlet_radius", "R_x", D_x / 2, "Outlet radius", unit="mm")
R_d = chapter.step("end_radius", "R_d", D_d / 2, "Radius at the far end", unit="mm")

v_in = chapter.step("inlet_velocity", "v_in", Q / (a * b), "Inlet velocity", unit="m/s")
beta = chapter.step("width_ratio", "β", b / R, "Relative inlet width")
# It stands twice in (6.1.1); naming it keeps the printed working on one line.
xi = chapter.step("ring_share", "ξ", 2 * beta - beta**2, "Share of the cross-section swept by the inlet")
alpha = chapter.step(
    "constriction",
    "α",
    (1 - sqrt(1 - xi * sqrt(1 - (1 - beta**2) * xi / (1 + c)))) / beta,
    "Constriction coefficient",
    cite=book.eq("6.1.1"),
    standing="added",
)
v_w = chapter.step(
    "wall_swirl",
    "v_w",
    v_in * (R - b / 2) / (alpha * R),
    "Swirl at the wall",
    unit="m/s",
    cite=book.eq("6.1.2"),
    standing="added",
)

smooth_wall = choose((c <= 1, CLEAN_FRICTION * (1 + 2 * sqrt(c))), otherwise=CLEAN_FRICTION * (1 + 3 * sqrt(c)))
f = chapter.step(
    "friction_factor",
    "f",
    choose((given(f_w), f_w), otherwise=smooth_wall),
    "Wall friction factor",
    cite=dyssol.at("for the rise with dust"),
    standing="added",
)
A_w = chapter.step(
    "shell_area",
    "A_w",
    2 * pi * R * (H - H_c) + pi * (R + R_d) * sqrt(H_c**2 + (R - R_d) ** 2),
    "Area of the cylinder and cone",
    unit="m^2",
    cite=book.eq("6.2.2"),
    standing="added",
)
open_area = A_w + pi * (R**2 - R_x**2 + 2 * R_x * S)
A = chapter.step(
    "friction_area",
    "A",
    choose((closed, open_area + pi * R_d**2), otherwise=open_area),
    "Whole friction area",
    unit="m^2",
    cite=book.eq("6.2.2", note="a closed end added"),
    standing="added",
)
v_c = chapter.step(
    "core_swirl",
    "v_c",
    v_w * (R / R_x) / (1 + f * A * v_w * sqrt(R / R_x) / (2 * Q)),
    "Swirl at the edge of the core",
    unit="m/s",
    cite=book.eq("6.2.1"),
    standing="added",
    key=True,
)
n = chapter.step("vortex_exponent", "n", ln(v_c / v_w) / ln(R / R_x), "Vortex exponent")
r = chapter.variable("distance", "r", "mm", "Distance from the axis")
v_o = chapter.step("outer_swirl", "v_o", v_w * (R / r) ** n, "Swirl between the core and the wall", unit="m/s")
v_i = chapter.step("inner_swirl", "v_i", v_c * r / R_x, "Swirl inside the core", unit="m/s")

dp_b = chapter.step(
    "body_loss",
    "Δp_b",
    f * A * rho * (v_w * v_c) ** 1.5 / (1.8 * Q),
    "Loss in the body",
    unit="Pa",
    us="inH2O",
    cite=book.eq("6.6.1"),
    standing="added",
)
v_x = chapter.step("outlet_velocity", "v_x", Q / (pi * R_x**2), "Mean axial velocity in the outlet", unit="m/s")
U = chapter.step("swirl_ratio", "U", v_c / v_x, "Swirl ratio at the outlet")
dp_x = chapter.step(
    "outlet_loss",
    "Δp_x",
    (2 + U**2 + 3 * U ** (4 / 3)) * rho * v_x**2 / 2,
    "Loss in the core and outlet",
    unit="Pa",
    us="inH2O",
    cite=book.eq("6.6.2"),
    standing="added",
)
dp = chapter.step("pressure_drop", "Δp", dp_b + dp_x, "Pressure drop", unit="Pa", us="inH2O", key=True)
chapter.step("flow_power", "P", dp * Q, "Power lost by the gas", unit="W", key=True)

# In stages, since the whole chain in one formula does not fit a page.
dusty_or_rough = (c > 0) | given(f_w)
alpha_0 = chapter.step(
    "clean_constriction", "α_0", alpha.replacing({c: 0}), "Constriction of clean gas", when=dusty_or_rough
)
v_w0 = chapter.step(
    "clean_wall_swirl",
    "v_{w0}",
    v_w.replacing({alpha: alpha_0}),
    "Swirl at the wall, clean",
    unit="m/s",
    when=dusty_or_rough,
)
v_c0 = chapter.step(
    "clean_core_swirl",
    "v_{c0}",
    v_c.replacing({v_w: v_w0, f: CLEAN_FRICTION}),
    "Swirl at the core, clean and smooth",
    unit="m/s",
    when=dusty_or_rough,
)
dp_0 = chapter.step(
    "clean_pressure_drop",
    "Δp_0",
    dp.replacing({v_w: v_w0, v_c: v_c0, f: CLEAN_FRICTION}),
    "Pressure drop, clean and smooth",
    unit="Pa",
    us="inH2O",
    when=dusty_or_rough,
)

Eu = chapter.step("euler_number", r"\mathrm{Eu}", 2 * dp / (rho * v_in**2), "Euler number", key=True)
K = chapter.step("port_ratio", "K", a * b / D_x**2, "Inlet area over the outlet diameter squared")
Eu_SL = chapter.step(
    "euler_shepherd_lapple",
    r"\mathrm{Eu}_SL",
    16 * K,
    "Euler number after Shepherd and Lapple",
    cite=shepherd,
    standing="added",
)
Eu_CM = chapter.step(
    "euler_casal_martinez",
    r"\mathrm{Eu}_CM",
    3.33 + 11.3 * K**2,
    "Euler number after Casal and Martinez",
    cite=casal,
    standing="added",
)

L = chapter.step(
    "natural_length",
    "L",
    2.3 * D_x * (D**2 / (a * b)) ** (1 / 3),
    "Natural length of the vortex",
    unit="mm",
    cite=alexander,
    standing="added",
)
S_min = chapter.step("min_outlet_depth", "S_min", maximum(H - L, 0), "Least outlet depth", unit="mm", key=True)
chapter.step(
    "cut_size",
    "x_50",
    sqrt(18 * mu * 0.9 * Q / (2 * pi * (rho_p - rho) * v_c**2 * (H - S))),
    "Cut size",
    unit="um",
    us="um",
    cite=book.eq("6.2.3"),
    standing="added",
    when=given(rho_p),
    key=True,
)

v_max = chapter.step(
    "greatest_velocity", "v_max", maximum(v_in, v_w, sqrt(v_c**2 + v_x**2)), "Greatest velocity", unit="m/s"
)
Ma = chapter.step("mach_number", r"\mathrm{Ma}", v_max / sqrt(1.4 * p / rho), "Mach number")
Re = chapter.step("reynolds_number", r"\mathrm{Re}", 2 * rho * Q / (mu * (a + b)), "Reynolds number of the inlet")
D_m = chapter.step(
    "mouth_diameter",
    "D_m",
    choose((S <= H - H_c, D), otherwise=D_d + (D - D_d) * (H - S) / H_c),
    "Chamber diameter at the mouth of the tube",
    unit="mm",
)
