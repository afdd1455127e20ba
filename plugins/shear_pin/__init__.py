"""A safety coupling whose pins shear on overload."""

from handbook import Axis, Calculation, Chapter, Plot, hookimpl, maximum, pi, sin, spaced, sqrt

from ..safety_coupling import SUBJECT, Duty, traits
from .figure import schematic

chapter = Chapter(
    "shear-pin",
    "Shear-pin safety coupling",
    subject=SUBJECT,
    version="1.1",
    use_when="Overloads are rare, and a stop to change a pin is acceptable.",
    summary="Parts the drive by shearing a pin, which must then be replaced.",
    traits=traits("A pin across the flanges shears", "No", "The pin's strength, and its fatigue"),
)
duty = Duty(chapter)
z = chapter.input("pins", "z", "", "Number of pins", whole=True, at_least=1, help="Each with one shear plane.")
d = chapter.input("pin_diameter", "d", "mm", "Pin diameter", above=0, help="At the shear plane: in its groove, if any.")
D = chapter.input("pitch_diameter", "D", "mm", "Pitch diameter", above=d, help="Of the circle through the pins.")
tau = chapter.input(
    "shear_strength",
    "τ_u",
    "MPa",
    "Ultimate shear strength",
    above=0,
    usual=("20 MPa", "1500 MPa"),
    help="Real, not the minimum.",
)

T = chapter.step("trip_torque", "T", z * tau * pi * d**2 * D / 8, "Trip torque", unit="N*m", key=True)
chapter.step("required_pin_diameter", "d_req", d * sqrt(duty.needed / T), "Least pin diameter", unit="mm", key=True)
s = chapter.step("pin_spacing", "s", D * sin(pi / maximum(z, 2)), "Room for each pin", unit="mm")

duty.check(T, T, to_raise="Use a pin of {{required_pin_diameter}} or a little more.", to_lower="Use a thinner pin.")
chapter.check("pins_fit", d < s, "Pins fit on their circle", remedy="Use fewer pins, on a larger pitch diameter.")
chapter.check(
    "pins_small",
    d <= D / 4,
    "Pins are small beside their circle",
    remedy="Make the pitch diameter at least four pin diameters, this handbook's own limit.",
)
chapter.correction(
    "1.1",
    "Pins that overlap could pass, as could a pin so thick beside its circle that the formula "
    "understates the torque. Both now fail.",
    checks=["pins_fit", "pins_small"],
)
chapter.check("one_pin", z <= 1, "A single pin", required=False, remedy="Several share the load unevenly; use one.")
chapter.assume("Each pin is cut in one plane, by hard bushes without a gap.", "The flanges pass no torque by friction.")
chapter.does_not_check("fatigue of the pins", "sudden blows", "the flanges and bushes")
chapter.limit(
    "Fatigue lowers the trip torque with time, and a sudden blow can raise it. Neither is calculated.",
    "The scatter of the pin's strength is not in the checks; give it a tolerance to include it.",
    "The room for the bushes and the shaft, and the strength of the flanges, are not checked.",
)
chapter.figure("schematic", "Half section, and the face of a flange with three pins. Not to scale.")(schematic)


@chapter.plot("sizes", "Trip torque against pin diameter.")
def sizes(case: Calculation) -> Plot:
    plot = Plot(Axis.of(d), Axis.of(T, low=0))
    duty.shade(plot, case)
    plot.curve(case, T, d, spaced(0, 1.4 * case[d]))
    plot.points([case[d]], [case[T]], "this pin")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
