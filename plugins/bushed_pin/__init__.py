"""A flexible coupling with rubber-bushed pins."""

from handbook import Axis, Calculation, Chapter, Plot, hookimpl, minimum, pi, quantity, sin, spaced, sqrt

from ..machine_parts import book, design_torque, load_factor
from .figure import schematic

chapter = Chapter(
    "bushed-pin",
    "Flexible coupling with bushed pins",
    subject="Flexible couplings and joints",
    summary="Checks the rubber bushes, the pins and the room in the flanges of a pin coupling.",
    use_when="Nearly aligned shafts need a simple, cushioned coupling that you make yourself.",
)
source = book(chapter, "jindal")
example = source.at("example 14-7")

T, service = design_torque(chapter, source)
z = chapter.input("pins", "z", "", "Number of pins", whole=True, at_least=3)
D = chapter.input("pitch_diameter", "D", "mm", "Pitch diameter", above=0, help="Through the pins' centres.")
d = chapter.input(
    "pin_diameter", "d", "mm", "Pin diameter", above=0, help="The least, from its flange's face outwards."
)
D_b = chapter.input("bush_diameter", "D_b", "mm", "Outer diameter of a bush", above=d)
l = chapter.input("bush_length", "l", "mm", "Bush length", above=0)
c = chapter.input("gap", "c", "mm", "Gap", at_least=0, help="From the face of the pins' flange to the bush.")
D_h = chapter.input("hub_diameter", "D_h", "mm", "Hub diameter", above=0)
D_f = chapter.input("flange_diameter", "D_f", "mm", "Flange diameter", above=0)
K = load_factor(chapter, "pin", "for perfectly aligned shafts")
p_a = chapter.input(
    "allowable_pressure", "p_a", "MPa", "Allowable pressure on a bush's outside", above=0, usual=("0.1 MPa", "5 MPa")
)
q_a = chapter.input(
    "allowable_bore_pressure",
    "q_a",
    "MPa",
    "Allowable pressure in a bush's bore",
    default=2.5 * p_a,
    above=0,
    usual=("0.2 MPa", "12 MPa"),
    help="The default is this handbook's own.",
)
sigma_a = chapter.input(
    "allowable_stress", "σ_a", "MPa", "Allowable stress of a pin", above=0, usual=("10 MPa", "900 MPa")
)
tau_a = chapter.input(
    "allowable_shear_stress", "τ_a", "MPa", "Allowable shear stress of a pin", above=0, usual=("5 MPa", "550 MPa")
)

F = chapter.step(
    "pin_force", "F", 2 * K * T / (z * D), "Force on a pin", unit="N", cite=source.at("with K added"), key=True
)
p = chapter.step("pressure", "p", F / (D_b * l), "Pressure on a bush's outside", unit="MPa", cite=example, key=True)
chapter.step("required_bush_length", "l_req", l * p / p_a, "Least bush length", unit="mm", cite=example)
q = chapter.step("bore_pressure", "q", F / (d * l), "Pressure in a bush's bore", unit="MPa")
M = chapter.step("bending_moment", "M", F * (c + l / 2), "Bending moment at the flange", unit="N*m", cite=example)
sigma = chapter.step("bending_stress", "σ", 32 * M / (pi * d**3), "Bending stress", unit="MPa", cite=example)
tau = chapter.step("shear_stress", "τ", 4 * F / (pi * d**2), "Mean shear stress", unit="MPa", cite=example)
tau_max = chapter.step(
    "max_shear_stress", "τ_max", sqrt(sigma**2 / 4 + tau**2), "Greatest shear stress", unit="MPa", cite=example
)
sigma_1 = chapter.step(
    "principal_stress", "σ_1", sigma / 2 + tau_max, "Principal stress", unit="MPa", cite=example, key=True
)
web = chapter.step("web", "w", D * sin(pi / z) - D_b, "Metal between two holes", unit="mm")
clear = chapter.step("hub_clearance", "e", (D - D_b - D_h) / 2, "Room between hole and hub", unit="mm")
rim = chapter.step("rim", "r", (D_f - D - D_b) / 2, "Metal outside a hole", unit="mm")

chapter.check(
    "pressure",
    p <= p_a,
    "Bushes bear the pressure outside",
    remedy="Lengthen them to {{required_bush_length}}, or use more pins on a larger circle.",
)
chapter.check("bore_pressure", q <= q_a, "Bushes bear the pressure in the bore", remedy="Use thicker or more pins.")
chapter.check("stress", sigma_1 <= sigma_a, "Pins bear the bending", remedy="Use thicker pins, or a smaller gap.")
chapter.check("shear", tau_max <= tau_a, "Pins bear the shear", remedy="Use thicker or more pins.")
chapter.check(
    "clears_hub",
    clear > quantity("1e-6 mm"),
    "Holes clear the hub",
    remedy="Enlarge the pitch circle, or use smaller bushes.",
)
chapter.check(
    "web", D_b / 10 <= web, "Holes clear each other", remedy="Use fewer or smaller bushes, or a larger circle."
)
chapter.check("rim", D_b / 10 <= rim, "Holes lie within the flange", remedy="Enlarge the flange.")
chapter.check("bush_wall", 1.25 * d <= D_b, "Bushes have a wall", remedy="Use larger bushes, or thinner pins.")
chapter.check(
    "sturdy_flange",
    D_b / 5 <= minimum(web, rim),
    "Web and rim are sturdy",
    required=False,
    remedy="Leave a fifth of the bush's diameter, or check the flange's strength.",
)
chapter.check(
    "usual_pressure",
    p_a <= quantity("0.8 MPa"),
    "Allowable pressure is customary",
    required=False,
    remedy="Textbook examples allow 0.5 to 0.8 MPa on the outside. Make sure that yours is not a limit for the bore.",
)
chapter.check(
    "has_reserve",
    K * service > 1,
    "Allows for misalignment or shock",
    required=False,
    remedy="With both factors at 1, nothing is left for either. Raise the service factor or the load factor.",
)

chapter.assume(
    "The pressure is even along a bush, and the torque is steady.",
    "The shafts are aligned, unless the load factor allows for an offset.",
    "The greatest bending stress and the mean shear stress are combined as if at one point, which is on the safe side.",
)
chapter.limit(
    "The notch at the pin's shoulder, fatigue and the nut's preload are not covered: allow for them in the stress.",
    "The strength of the flanges and torsional vibration are not calculated. For shaft and key, see their own chapter.",
)
chapter.does_not_check(
    "fatigue and the notch of the pins", "the flanges' strength", "torsional vibration", "shafts and keys"
)
chapter.figure("schematic", "Half section through a pin, and the bushes' flange along the axis. Not to scale.")(
    schematic
)


@chapter.plot("bush_length", "A longer bush eases the rubber, and bends the pin more.")
def bush_length(case: Calculation) -> Plot:
    lengths = spaced(case[l] / 4, 2.5 * case[l], 46)
    plot = Plot(Axis.of(l), Axis("Demand over limit", low=0, high=2.5))
    for ratio, label in ((p / p_a, "pressure on the bush"), (sigma_1 / sigma_a, "principal stress in the pin")):
        plot.curve(case, ratio, l, lengths, label)
        plot.points([case[l]], [case[ratio]], "this coupling")
    plot.level(y=1, label="limit")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
