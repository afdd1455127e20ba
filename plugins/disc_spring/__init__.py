"""Disc springs and their stacks, after Almen and Laszlo."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    between,
    choose,
    hookimpl,
    ln,
    maximum,
    only_if,
    pi,
    quantity,
    root,
    spaced,
    sqrt,
)

from ..machine_parts import book, elastic_modulus, poisson_ratio
from .figure import schematic

chapter = Chapter(
    "disc-spring",
    "Stack of disc springs",
    subject="Parts around a coupling",
    summary="Finds the deflection, rate and stresses of a stack of Belleville springs under a given force.",
)
source = book(chapter, "textbook").at("example 10.26")
advice = chapter.reference(
    "schnorr", "Schnorr's advice on stacks of disc springs.", via="as given by its distributor IEC"
)

F = chapter.input("spring_force", "F", "N", "Installed force", above=0)
D_e = chapter.input("outer_diameter", "D_e", "mm", "Outer diameter", above=0)
D_i = chapter.input("inner_diameter", "D_i", "mm", "Inner diameter", above=0, below=D_e)
t = chapter.input("thickness", "t", "mm", "Thickness", above=0)
h = chapter.input("cone_height", "h", "mm", "Cone height", above=0, help="The free height less the thickness.")
n = chapter.input("nested", "n", "", "Discs nested in a pack", default=1, whole=True, at_least=1)
i = chapter.input("packs", "i", "", "Packs in series", default=1, whole=True, at_least=1)
x = chapter.input(
    "travel", "x", "mm", "Further travel of the stack", default=0, at_least=0, help="When the coupling trips."
)
E, nu = elastic_modulus(chapter, "206 GPa"), poisson_ratio(chapter)
point = chapter.choice(
    "stress_point",
    "Stress that is checked",
    {"edge": "at the upper inner edge", "om": "on the upper face"},
    default="edge",
    help="The textbook checks the edge; makers rate preset discs at the point OM.",
)
USUAL_STRESS = ("200 MPa", "3500 MPa")
sigma_a = chapter.input("allowable_stress", "σ_a", "MPa", "Allowable stress", above=0, usual=USUAL_STRESS)
sigma_fa = chapter.input(
    "allowable_flat_stress", "σ_fa", "MPa", "Allowable stress when flat", default=sigma_a, above=0, usual=USUAL_STRESS
)
y = chapter.variable("any_deflection", "y", "mm", "Any deflection of one disc")

delta = chapter.step("diameter_ratio", "δ", D_e / D_i, "Ratio of the diameters", cite=source)
c = chapter.step("shape_factor", "c", 6 / (pi * ln(delta)), "Common factor", cite=source)
K_1 = chapter.step("force_factor", "K_1", c * ((delta - 1) / delta) ** 2, "Factor of the force", cite=source)
K_2 = chapter.step("cone_factor", "K_2", c * ((delta - 1) / ln(delta) - 1), "First factor of the stress", cite=source)
K_3 = chapter.step("bending_factor", "K_3", c * (delta - 1) / 2, "Second factor of the stress", cite=source)
B = chapter.step(
    "stiffness_factor", "B", 4 * E / ((1 - nu**2) * K_1 * D_e**2), "Factor of stiffness", unit="N/mm^4", cite=source
)
P = chapter.step(
    "force_curve",
    "P",
    n * B * t * y * ((h - y) * (h - y / 2) + t**2),
    "Force at a disc's deflection $y$",
    unit="N",
    cite=source,
)
chapter.step("flat_force", "F_f", n * B * t**3 * h, "Force when flat", unit="N", cite=source)
s_m = chapter.step(
    "peak_deflection", "s_m", h - sqrt(maximum(0, h**2 - 2 * t**2) / 3), "Deflection at the greatest force", unit="mm"
)
F_m = chapter.step("max_force", "F_m", P.replacing({y: s_m}), "Greatest force", unit="N")
s = chapter.step(
    "disc_deflection",
    "s",
    root(P.equals(F), y, 0, s_m, "the stack cannot bear the installed force"),
    "Deflection of one disc",
    unit="mm",
)
S = chapter.step("deflection", "S", i * s, "Deflection of the stack", unit="mm")
L_0 = chapter.step("free_length", "L_0", i * (h + n * t), "Free length", unit="mm")
chapter.step("installed_length", "L", L_0 - S, "Installed length", unit="mm", key=True)
chapter.step("coil_clearance", "S_f", i * (h - s), "Travel left before the discs are flat", unit="mm", key=True)
chapter.step(
    "total_rate",
    "k",
    n * B * t * (h**2 - 3 * h * s + 1.5 * s**2 + t**2) / i,
    "Rate when installed",
    unit="N/mm",
    key=True,
)
e = chapter.step("end_deflection", "e", s + x / i, "Deflection of one disc after the further travel", unit="mm")


def until_flat(formula: Expr) -> Expr:
    return only_if(e < h, formula, "the discs are flat before the travel ends")


def at_edge(deflection: Expr) -> Expr:
    return B * deflection * (K_2 * (h - deflection / 2) + K_3 * t)


def on_face(deflection: Expr) -> Expr:
    return 3 * B * t * deflection / pi


F_e = chapter.step(
    "end_force", "F_e", until_flat(P.replacing({y: e})), "Force after the further travel", unit="N", key=True
)
edge = chapter.step("edge_stress", "σ_I", until_flat(at_edge(e)), "Compression at the upper inner edge", unit="MPa")
face = chapter.step("om_stress", "σ_OM", until_flat(on_face(e)), "Compression on the upper face", unit="MPa")
chapter.step(
    "tensile_stress",
    "σ_t",
    until_flat(B * e * maximum(K_3 * t - K_2 * (h - e / 2), ((2 * K_3 - K_2) * (h - e / 2) + K_3 * t) / delta)),
    "Tension at the lower edges",
    unit="MPa",
)
flat_edge = chapter.step(
    "flat_edge_stress", "σ_I,f", at_edge(h), "Compression at the edge when flat", unit="MPa", cite=source
)
flat_face = chapter.step("flat_om_stress", "σ_OM,f", on_face(h), "Compression on the face when flat", unit="MPa")
by_face = point.equals("om")
sigma = chapter.step(
    "checked_stress", "σ", choose((by_face, face), otherwise=edge), "Stress that is checked", unit="MPa", key=True
)
sigma_f = chapter.step(
    "checked_flat_stress", "σ_f", choose((by_face, flat_face), otherwise=flat_edge), "The same when flat", unit="MPa"
)

chapter.check("bears_force", F <= F_m, "Stack bears the force", remedy="Use thicker discs, or nest them.")
chapter.check(
    "travel",
    e <= 0.75 * h,
    "Discs stay within three quarters of their travel",
    remedy="Use more packs, or thicker discs. Nearer to flat, a real disc is stiffer than calculated.",
)
chapter.check("stable", e <= s_m, "Force still rises at the end", remedy="Use more packs, or lower cones.")
chapter.check("stress", sigma <= sigma_a, "Discs bear the stress", remedy="Use larger discs, or more of them.")
chapter.check(
    "flat_stress",
    sigma_f <= sigma_fa,
    "Discs do not set if flattened",
    remedy="Use lower cones or larger discs: assembly may flatten them.",
)
chapter.check(
    "ratio", between(delta, 1.5, 3), "Diameters are within the method", remedy="Make the bore about half the outside."
)
chapter.check(
    "thin", t <= (D_e - D_i) / 4, "Discs are thin enough for the method", remedy="Nest thinner discs instead."
)
chapter.check(
    "no_snap",
    h <= sqrt(2) * t,
    "Cones are low enough",
    when=(i > 1) | by_face,
    remedy="Lower the cones. In a stack taller ones snap through one by one, and the stress at OM does not show "
    "their load.",
)
OUTSIDE = "The formulas are less exact outside their usual range; confirm the force with the maker."
for name, test, title in (
    ("usual_ratio", between(delta, 1.75, 2.5), "Ratio of the diameters is usual"),
    ("usual_slenderness", between(D_e / t, 16, 40), "Slenderness is usual"),
    ("usual_cone", h / t <= 1.3, "Cone height is usual"),
    ("usual_thickness", t <= quantity("6 mm"), "Thickness is usual"),
):
    chapter.check(name, test, title, required=False, remedy=OUTSIDE)
chapter.check(
    "few_nested",
    n <= 3,
    "Few discs are nested",
    required=False,
    cite=advice,
    remedy="Friction grows; use larger discs.",
)
chapter.check(
    "short_stack", L_0 < 3 * D_e, "Stack is short", required=False, cite=advice, remedy="Part it with guide washers."
)
chapter.note(
    "nested_friction",
    "Nested discs rub. By Springmasters' notes each rubbing face adds about 3 % to the force on loading, which "
    "widens a coupling's scatter. That is not calculated.",
    when=n > 1,
    warning=True,
)

chapter.assume(
    "The discs are equal, have no contact flats, and sit on a guide without friction.", "The load is static."
)
chapter.limit(
    "Fatigue is not checked; it would start from the tension at the lower edges.",
    "DIN 2092 was not read, and no conformity with it is claimed. Expect catalogues to differ a little.",
    "No published example of a stack, or of a partly deflected disc, was found.",
)
chapter.does_not_check("fatigue", "friction between the discs and on their guide", "relaxation")
chapter.figure("schematic", "One disc in section, and a stack of three packs of two. Not to scale.")(schematic)


@chapter.plot("characteristic", "The force against the deflection of the stack, until the discs are flat.")
def characteristic(case: Calculation) -> Plot:
    deflections = spaced(0, case[h], 41)
    plot = Plot(Axis("Deflection of the stack", "mm"), Axis("Force", "N", low=0), height=160)
    plot.band(x=(case[0.75 * i * h], None), label="a real disc is stiffer", colour="warm")
    plot.line([case[i] * each for each in deflections], case.curve(P, y, deflections))
    if case[s] is not None:
        plot.points([case[S]], [case[F]], "installed")
        plot.points([case[i * e]], [case[F_e]], "after the further travel", colour="second")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
