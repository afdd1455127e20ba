"""A safety coupling whose pins shear on overload."""

from handbook import Axis, Calculation, Chapter, Drawing, Plot, hookimpl, pi, spaced, sqrt

from ..safety_coupling import SUBJECT, Duty, traits

chapter = Chapter("shear-pin", "Shear-pin safety coupling", subject=SUBJECT,
                  summary="Parts the drive by shearing a pin, which must then be replaced.",
                  traits=traits("A pin across the flanges shears", "No", "The pin's strength, and its fatigue"))
duty = Duty(chapter)
z = chapter.input("pins", "z", "", "Number of pins", whole=True, at_least=1, help="Each with one shear plane.")
d = chapter.input("pin_diameter", "d", "mm", "Pin diameter", above=0, help="At the shear plane: in its groove, if any.")
D = chapter.input("pitch_diameter", "D", "mm", "Pitch diameter", above=d, help="Of the circle through the pins.")
tau = chapter.input("shear_strength", "τ_u", "MPa", "Ultimate shear strength", above=0, help="Real, not the minimum.")

T = chapter.step("trip_torque", "T", z * tau * pi * d**2 * D / 8, "Trip torque", unit="N*m", key=True)
chapter.step("required_pin_diameter", "d_req", d * sqrt(duty.needed / T), "Least pin diameter", unit="mm", key=True)
duty.check(T, T, to_raise="Use a pin of {{required_pin_diameter}} or a little more.", to_lower="Use a thinner pin.")
chapter.check("one_pin", z <= 1, "A single pin", required=False, remedy="Several share the load unevenly; use one.")
chapter.assume("Each pin is cut in one plane, by hard bushes without a gap.", "The flanges pass no torque by friction.")
chapter.limit("Fatigue lowers the trip torque with time, and a sudden blow can raise it. Neither is calculated.",
              "The scatter of the pin's strength is not in the checks; give it a tolerance to see its effect.")


@chapter.figure("schematic", "Half section. Not to scale.")
def schematic() -> Drawing:
    sheet = Drawing(460, 140)
    for side, hatch, name in ((-1, 45, "driving half"), (1, 135, "driven half")):
        outline = [(0, 12), (0, 128), (44, 128), (44, 46), (104, 46), (104, 12)]
        sheet.polygon(*((230 + side * x, y) for x, y in outline), hatch=hatch)
        sheet.rectangle((230, 76), (230 + side * 44, 112), fill="tint")
        sheet.callout((230 + side * 80, 30), (230 + side * 124, 30), name)
    sheet.rectangle((176, 87), (284, 101), fill="warm")
    sheet.line((230, 80), (230, 108), pen="bold", colour="alarm")
    for start, end, height in ((100, 360, 12), (166, 330, 94)):
        sheet.line((start, height), (end, height), pen="centre")
    sheet.dimension((176, 87), (176, 101), "$d$", offset=18)
    sheet.dimension((322, 12), (322, 94), "$D/2$", side=-1)
    sheet.callout((262, 107), (296, 124), "hardened bush")
    sheet.callout((230, 104), (166, 124), "shear plane of the pin")
    return sheet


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
