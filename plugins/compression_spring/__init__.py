"""A helical compression spring of round wire."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    atan,
    between,
    choose,
    hookimpl,
    only_if,
    pi,
    quantity,
    sqrt,
)

from ..machine_parts import book, elastic_modulus
from .figure import schematic

chapter = Chapter(
    "compression-spring",
    "Helical compression spring",
    subject="Parts around a coupling",
    summary="Checks a coupling's coil springs for stress, travel and buckling, and gives their rate.",
)
source = book(chapter, "textbook").at("example 10.1")

F = chapter.input("spring_force", "F", "N", "Installed force", above=0, help="Of all springs together.")
z = chapter.input("springs", "z", "", "Springs side by side", default=1, whole=True, at_least=1)
d = chapter.input("wire_diameter", "d", "mm", "Wire diameter", above=0)
D = chapter.input("mean_diameter", "D", "mm", "Mean coil diameter", above=d)
n = chapter.input("active_coils", "n", "", "Active coils", above=0, help="May be fractional.")
L_0 = chapter.input("free_length", "L_0", "mm", "Free length", above=0)
x = chapter.input("travel", "x", "mm", "Further travel", default=0, at_least=0, help="When the coupling trips.")
ends = chapter.choice(
    "ends", "Ends", {"closed-ground": "closed and ground", "closed": "closed only"}, default="closed-ground"
)
G = chapter.input(
    "shear_modulus",
    "G",
    "GPa",
    "Shear modulus",
    above=0,
    usual=("25 GPa", "90 GPa"),
    help="About 81.5 GPa for spring steel.",
)
E = elastic_modulus(chapter, "206 GPa")
chapter.require(
    (G < E) & (E <= 3 * G),
    "elastic_modulus must lie above shear_modulus and at most 3 times it, and is {{elastic_modulus}} against "
    "{{shear_modulus}}; a metal other than steel needs its own elastic_modulus",
)
USUAL_STRESS = ("100 MPa", "1500 MPa")
tau_a = chapter.input("allowable_stress", "τ_a", "MPa", "Allowable shear stress", above=0, usual=USUAL_STRESS)
tau_sa = chapter.input(
    "allowable_solid_stress", "τ_sa", "MPa", "Allowable stress when solid", default=tau_a, above=0, usual=USUAL_STRESS
)
nu = chapter.input(
    "seating",
    "ν",
    "",
    "Seating factor",
    default=1,
    at_least=0.5,
    usual=(0.5, 2),
    help="0.5 with both ends on parallel plates, 0.707 with one, 1 with both free to tilt, 2 with one free to sway.",
)
guided = chapter.flag("guided", "Guided by a rod or sleeve", default=False)

C = chapter.step("spring_index", "C", D / d, "Spring index", cite=source)
K = chapter.step("wahl_factor", "K", (4 * C - 1) / (4 * C - 4) + 0.615 / C, "Wahl factor", cite=source)
k = chapter.step("spring_rate", "k", G * d**4 / (8 * D**3 * n), "Rate of one spring", unit="N/mm", cite=source)
c = chapter.step("total_rate", "c", z * k, "Rate of all springs", unit="N/mm", cite=source, key=True)
L_s = chapter.step(
    "solid_length",
    "L_s",
    choose((ends.equals("closed-ground"), (n + 2) * d), otherwise=(n + 3) * d),
    "Solid length",
    unit="mm",
    cite=source.reference.at("example 10.1, with unground ends added"),
)
chapter.require(L_0 > L_s, "free_length must exceed the solid length of {{solid_length}}")
s = chapter.step("deflection", "s", F / c, "Deflection when installed", unit="mm", cite=source)
L = chapter.step("installed_length", "L", L_0 - s, "Installed length", unit="mm", key=True)
e = chapter.step("coil_clearance", "e", L - L_s, "Travel left when installed", unit="mm", key=True)
F_p = chapter.step("peak_force", "F_p", F + c * x, "Force after the further travel", unit="N", key=True)
F_s = chapter.step("solid_force", "F_s", c * (L_0 - L_s), "Force when solid", unit="N")


def stress_at(force: Expr) -> Expr:
    return 8 * K * force * D / (pi * d**3 * z)


chapter.step("stress", "τ", stress_at(F), "Stress when installed", unit="MPa", cite=source)
tau_p = chapter.step(
    "peak_stress", "τ_p", stress_at(F_p), "Stress after the further travel", unit="MPa", cite=source, key=True
)
tau_s = chapter.step("solid_stress", "τ_s", stress_at(F_s), "Stress when solid", unit="MPa", cite=source)
chapter.step(
    "required_wire_diameter",
    "d_req",
    d * sqrt(tau_p / tau_a),
    "Least wire diameter at this index",
    unit="mm",
    cite=source,
)
L_k = chapter.step(
    "stable_length",
    "L_k",
    pi * D / nu * sqrt(2 * (E - G) / (2 * G + E)),
    "Longest spring that never buckles",
    unit="mm",
)
s_k = chapter.step(
    "buckling_deflection",
    "s_k",
    only_if(L_0 > L_k, L_0 * E * (1 - sqrt(1 - L_k**2 / L_0**2)) / (2 * (E - G)), "the spring is too short to buckle"),
    "Deflection at which it buckles",
    unit="mm",
)
psi = chapter.step("helix_angle", "ψ", atan(((L_0 - L_s) / n + d) / (pi * D)), "Helix angle when free", unit="deg")

chapter.check(
    "stress",
    tau_p <= tau_a,
    "Wire bears the peak force",
    remedy="Use wire of {{required_wire_diameter}} at this index, or more springs.",
)
chapter.check(
    "solid_stress",
    tau_s <= tau_sa,
    "Spring does not set if closed",
    remedy="Shorten the free length or add coils: an adjusting nut can close the spring, and a set one loses its "
    "force.",
)
chapter.check(
    "clearance",
    x + 0.1 * (s + x) <= e,
    "Coils stay apart",
    remedy="Use a longer spring or fewer coils. One that goes solid keeps the coupling from tripping.",
)
chapter.check("coils", n >= 2, "Has coils enough for the method", remedy="Use at least two active coils.")
chapter.check(
    "can_be_coiled", C >= 3, "Wire can be coiled", remedy="Use a larger coil, or thinner wire in more springs."
)
chapter.check(
    "flat_helix",
    psi <= quantity("15 deg"),
    "Helix is flat enough for the method",
    remedy="Use more coils in this length.",
)
BUCKLES = "Guide the spring, seat it on parallel plates, or make it shorter and wider."
chapter.check("too_short_to_buckle", L_0 <= L_k, "Is too short to buckle", when=~guided & (L_0 <= L_k), remedy=BUCKLES)
chapter.check("buckling", s + x < s_k, "Does not buckle", when=~guided & (L_0 > L_k), remedy=BUCKLES)
chapter.check(
    "usual_index",
    between(C, 4, 12),
    "Index is customary",
    required=False,
    remedy="A tighter coil is hard to make; a looser one tangles.",
)
chapter.check(
    "usual_coils", n >= 3, "Has three active coils", required=False, remedy="With fewer, the rate is uncertain."
)
chapter.check(
    "ample_clearance",
    x + 0.15 * (s + x) <= e,
    "Coils stay well apart",
    required=False,
    remedy="The rate rises as the coils begin to touch. Leave 15 % of the deflection.",
)

chapter.assume(
    "The load acts along the axis, the helix angle is small, and the springs are equal and at room temperature.",
    "The Wahl factor is kept at every load, which is on the safe side for a static one.",
)
chapter.limit(
    "Fatigue, relaxation and surge are not covered. A coupling that ratchets for long needs a check of fatigue."
)
chapter.does_not_check("fatigue", "relaxation", "surge")
chapter.figure("schematic", "The spring in section: free, installed and solid.")(schematic)


@chapter.plot("characteristic", "The force of all springs against their length.")
def characteristic(case: Calculation) -> Plot:
    plot = Plot(Axis("Length", "mm"), Axis("Force", "N", low=0), height=160)
    plot.line([case[L_s], case[L_0]], [case[F_s], 0])
    points = ((L, F, "installed", "ink"), (L - x, F_p, "tripped", "second"), (L_s, F_s, "solid", "alarm"))
    for length, force, label, colour in points:
        plot.points([case[length]], [case[force]], label, colour=colour)
    plot.level(y=case[F_p * tau_a / tau_p], label="allowable stress reached")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
