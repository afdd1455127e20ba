"""Swirl and pressure loss of a cyclone chamber, by Muschelknautz's model."""

from handbook import Axis, Calculation, Chapter, Plot, choose, given, hookimpl, ln, maximum, pi, spaced, sqrt

from .figure import schematic

chapter = Chapter(
    "cyclone-chamber",
    "Cyclone chamber",
    subject="Gas flow",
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
    "hoffmann", "Hoffmann, Stein. Gas Cyclones and Swirl Tubes, 2nd ed., chapter 6.",
    via="its equations are taken from a public transcription",
)
dyssol = chapter.reference("dyssol", "Documentation of the flowsheet simulator Dyssol, unit “Cyclone”.")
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
    "end_diameter", "D_d", "mm", "Diameter at the far end", default=D, at_least=0, at_most=D,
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
    "flow", "Q", "m^3/s", "Gas flow", above=0, us="ft^3/min",
    help="The highest, at working temperature and pressure, not at standard ones.",
)
rho = chapter.input("gas_density", "ρ", "kg/m^3", "Gas density", above=0, help="About 1.2 kg/m³ for air at 20 °C.")
mu = chapter.input(
    "gas_viscosity", "μ", "Pa*s", "Dynamic viscosity", above=0, us="cP", help="Enters only the cut size."
)
c = chapter.input("loading", "c", "", "Dust loading", default=0, at_least=0, help="Mass of dust over mass of gas.")
rho_p = chapter.input(
    "particle_density", "ρ_p", "kg/m^3", "Particle density", optional=True, above=rho,
    help="Of one particle, not of the bulk. State it to get the cut size.",
)
f_w = chapter.input(
    "wall_friction", "f_w", "", "Known wall friction factor", optional=True, at_least=0,
    help="With the dust included; replaces the estimate for a smooth wall.",
)
dp_a = chapter.input(
    "allowable_pressure_drop", "Δp_a", "Pa", "Allowable pressure drop", above=0, us="inH2O",
    help="What the fan can spare for the chamber at this flow.",
)

chapter.require(
    b <= D / 2, "inlet_width is {{inlet_width}}, more than half of the diameter, {{diameter}}: the inlet would cross "
    "the axis",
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
    "constriction", "α", (1 - sqrt(1 - xi * sqrt(1 - (1 - beta**2) * xi / (1 + c)))) / beta, "Constriction coefficient",
    cite=book.eq("6.1.1"), standing="added",
)
v_w = chapter.step(
    "wall_swirl", "v_w", v_in * (R - b / 2) / (alpha * R), "Swirl at the wall", unit="m/s", cite=book.eq("6.1.2"),
    standing="added",
)

smooth_wall = choose((c <= 1, 0.005 * (1 + 2 * sqrt(c))), otherwise=0.005 * (1 + 3 * sqrt(c)))
f = chapter.step(
    "friction_factor", "f", choose((given(f_w), f_w), otherwise=smooth_wall), "Wall friction factor",
    cite=dyssol.at("for the rise with dust"), standing="added",
)
A_w = chapter.step(
    "shell_area", "A_w", 2 * pi * R * (H - H_c) + pi * (R + R_d) * sqrt(H_c**2 + (R - R_d) ** 2),
    "Area of the cylinder and cone", unit="m^2", cite=book.eq("6.2.2"), standing="added",
)
open_area = A_w + pi * (R**2 - R_x**2 + 2 * R_x * S)
A = chapter.step(
    "friction_area", "A", choose((closed, open_area + pi * R_d**2), otherwise=open_area), "Whole friction area",
    unit="m^2", cite=book.eq("6.2.2", note="a closed end added"), standing="added",
)
v_c = chapter.step(
    "core_swirl", "v_c", v_w * (R / R_x) / (1 + f * A * v_w * sqrt(R / R_x) / (2 * Q)), "Swirl at the edge of the core",
    unit="m/s", cite=book.eq("6.2.1"), standing="added", key=True,
)
n = chapter.step("vortex_exponent", "n", ln(v_c / v_w) / ln(R / R_x), "Vortex exponent")
r = chapter.variable("distance", "r", "mm", "Distance from the axis")
v_o = chapter.step("outer_swirl", "v_o", v_w * (R / r) ** n, "Swirl between the core and the wall", unit="m/s")
v_i = chapter.step("inner_swirl", "v_i", v_c * r / R_x, "Swirl inside the core", unit="m/s")

dp_b = chapter.step(
    "body_loss", "Δp_b", f * A * rho * (v_w * v_c) ** 1.5 / (1.8 * Q), "Loss in the body", unit="Pa", us="inH2O",
    cite=book.eq("6.6.1"), standing="added",
)
v_x = chapter.step("outlet_velocity", "v_x", Q / (pi * R_x**2), "Mean axial velocity in the outlet", unit="m/s")
U = chapter.step("swirl_ratio", "U", v_c / v_x, "Swirl ratio at the outlet")
dp_x = chapter.step(
    "outlet_loss", "Δp_x", (2 + U**2 + 3 * U ** (4 / 3)) * rho * v_x**2 / 2, "Loss in the core and outlet", unit="Pa",
    us="inH2O", cite=book.eq("6.6.2"), standing="added",
)
dp = chapter.step("pressure_drop", "Δp", dp_b + dp_x, "Pressure drop", unit="Pa", us="inH2O", key=True)
chapter.step("flow_power", "P", dp * Q, "Power lost by the gas", unit="W", key=True)

Eu = chapter.step("euler_number", r"\mathrm{Eu}", 2 * dp / (rho * v_in**2), "Euler number", key=True)
K = chapter.step("port_ratio", "K", a * b / D_x**2, "Inlet area over the outlet diameter squared")
Eu_SL = chapter.step(
    "euler_shepherd_lapple", r"\mathrm{Eu}_SL", 16 * K, "Euler number after Shepherd and Lapple", cite=shepherd,
    standing="added",
)
Eu_CM = chapter.step(
    "euler_casal_martinez", r"\mathrm{Eu}_CM", 3.33 + 11.3 * K**2, "Euler number after Casal and Martinez", cite=casal,
    standing="added",
)

L = chapter.step(
    "natural_length", "L", 2.3 * D_x * (D**2 / (a * b)) ** (1 / 3), "Natural length of the vortex", unit="mm",
    cite=alexander, standing="added",
)
S_min = chapter.step("min_outlet_depth", "S_min", maximum(H - L, 0), "Least outlet depth", unit="mm", key=True)
chapter.step(
    "cut_size", "x_50", sqrt(18 * mu * 0.9 * Q / (2 * pi * (rho_p - rho) * v_c**2 * (H - S))), "Cut size", unit="um",
    us="um", cite=book.eq("6.2.3"), standing="added", when=given(rho_p), key=True,
)

chapter.check(
    "pressure_drop", dp <= dp_a, "Pressure drop is allowable",
    remedy="Widen the outlet tube, enlarge the inlet, or share the flow between chambers. The body loses "
    "{{body_loss}} and the outlet {{outlet_loss}}.",
)
chapter.check(
    "reaches_end", S >= S_min, "Vortex reaches the far end", required=False, cite=alexander,
    remedy="A dead zone is possible: deepen the outlet to {{min_outlet_depth}} or a little more, or shorten the "
    "chamber. The estimate is cautious: standard separators miss it too, and need no change.",
)
# The same as n > 0, but with a utilisation that shows the margin.
chapter.check(
    "model_range", v_w < v_c, "Swirl grows towards the core", required=False,
    remedy="Friction is beyond the model's range, so do not rely on the pressure drop. Shorten the chamber, smooth "
    "its wall or enlarge the inlet.",
)
chapter.check(
    "no_short_cut", S >= a, "Outlet reaches past the inlet", required=False,
    remedy="Deepen the outlet to at least {{inlet_height}}, or gas may pass straight from the inlet to the outlet.",
)
chapter.check(
    "inlet_clears", b <= R - R_x, "Inlet jet clears the outlet tube", required=False,
    remedy="Make the inlet narrower and taller, or the outlet tube narrower, so that the jet does not strike the tube.",
)

chapter.note(
    "inlet_on_cone",
    "The inlet runs on into the cone. The model takes the chamber's full radius over the whole inlet.",
    when=a > H - H_c,
    warning=True,
)
chapter.note(
    "open_end",
    "The far end is taken as open over its whole diameter, so no end wall brakes the swirl. For a blind end, state "
    "that it is closed.",
    when=~closed & (D_d >= D),
)
chapter.note(
    "narrow_cone",
    "The cone ends narrower than the outlet tube and cuts the core short. The true cut size may be coarser.",
    when=given(rho_p) & (H_c > 0) & (D_d < D_x),
    warning=True,
)
chapter.note("no_cut_size", "No particle density is stated, so no cut size is calculated.", when=~given(rho_p))
chapter.assume(
    "The flow is steady and turbulent, and the gas keeps one density throughout.",
    "There is one rectangular inlet, tangent to the wall beside the cover. All the gas leaves through a thin tube "
    "in that cover.",
    "One friction factor holds for every wall, and the swirl depends on the radius alone.",
    "A tenth of the gas slips along the cover and the tube to the outlet; hence the factors 0.9 and 1.8 = 2 × 0.9.",
)
chapter.limit(
    "The model has no variation along the axis, so it cannot show the gain from a deep outlet. Heat transfer is not "
    "calculated.",
    "It was built for separators, and for a long cylinder it extrapolates. The estimated friction factor ignores "
    "roughness and the Reynolds number; state your own for a rough, small or slow chamber.",
    "For a clean Stairmand cyclone it gives an Euler number of 9.3, where the two correlations give 6.4 and 5.1. "
    "It has not been compared with measurements here.",
    "The pressure drop leaves out the ducts, friction along the bore of a long outlet tube, and the work of "
    "accelerating a heavy load of dust. It must be small beside the absolute pressure.",
    "The cut size rests on Stokes drag and on a vortex that reaches the far end. It is not a collection efficiency.",
)
chapter.figure("schematic", "The chamber in section, and seen along its axis. Not to scale.")(schematic)


@chapter.plot("swirl_profile", "Swirl across the radius. The model gives the two points; the curve is drawn to fit.")
def swirl_profile(case: Calculation) -> Plot:
    core, wall = case[R_x], case[R]
    inner, outer = [0, core], spaced(core, wall, 41)
    plot = Plot(Axis.of(r, low=0), Axis("Swirl", "m/s", low=0), height=150)
    plot.band(x=(0, core), label="core", colour="part")
    plot.curve(case, v_i, r, inner, "solid rotation, $v_i$")
    plot.curve(case, v_o, r, outer, "outer vortex, $v_o$")
    plot.points([core, wall], [case[v_c], case[v_w]], "$v_c$ and $v_w$")
    return plot


@chapter.plot("euler_numbers", "The Euler number by three methods. The check uses the first.")
def euler_numbers(case: Calculation) -> Plot:
    methods = Axis("Method", categories=("Muschelknautz", "Shepherd and Lapple", "Casal and Martinez"))
    plot = Plot(methods, Axis.of(Eu, low=0), height=150)
    plot.bars(range(3), [case[Eu], case[Eu_SL], case[Eu_CM]], "this case")
    plot.level(y=case[2 * dp_a / (rho * v_in**2)], label="at the allowable pressure drop")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
