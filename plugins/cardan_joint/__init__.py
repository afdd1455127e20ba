"""Hooke's joint, single or double."""

from handbook import Axis, Calculation, Chapter, Plot, Step, hookimpl, pi, spaced

from . import checks as checks
from .figure import schematic
from .inputs import chapter, single, theta
from .model import middle, output

chapter.assume(
    "The shafts lie in one plane, and the joints have no friction and no backlash.",
    "The drive is two masses. It is rigid unless a stiffness is stated, and then has 2 % of critical damping.",
)
chapter.limit(
    "A double joint also pushes the bearings sideways, by up to $T_p (\\tan β_1 + \\tan β_2)$ over the distance "
    "between its joints.",
    "Whirling of the middle shaft and the life of the bearings are not covered.",
    "Without a stiffness, resonance is not covered. With one, that at four and six times the speed is only estimated; "
    "higher orders, and the overtones of a middle shaft, are left out.",
)
chapter.does_not_check(
    "whirling", "loads and life of the bearings", "torsional resonance, unless a stiffness is stated"
)
chapter.correction(
    "1.1",
    "Speed and angle together were not limited, so a fast, steep shaft could pass although its joints shake too hard. "
    "The acceleration is now checked.",
    checks=["acceleration"],
)
chapter.correction(
    "1.1", "An angle that exceeded its limit by a mere rounding error failed.", checks=["angle", "angle_in_model"]
)
chapter.figure("schematic", "One joint, and two in phase. Not to scale.")(schematic)


def over_a_turn(case: Calculation, axis: Axis, of_output: Step, of_middle: Step) -> Plot:
    """Plot one quantity of the output, and of the middle shaft if there is one, through a turn of the input."""
    plot = Plot(Axis.of(theta), axis, height=130)
    turn = spaced(0, case[2 * pi], 121)
    if not case[single]:
        plot.curve(case, of_middle, theta, turn, "middle shaft", colour="second")
    plot.curve(case, of_output, theta, turn, "output", colour="accent")
    return plot


@chapter.plot("speeds", "The speed over that of the input, through one turn.")
def speeds(case: Calculation) -> Plot:
    return over_a_turn(case, Axis("Speed ratio"), output.ratio, middle.ratio)


@chapter.plot("accelerations", "The angular acceleration through one turn.")
def accelerations(case: Calculation) -> Plot:
    return over_a_turn(case, Axis("Acceleration", "rad/s^2"), output.acceleration, middle.acceleration)


chapter.examples_from("examples.toml")
chapter.evidence_from("evidence.toml")

# The machine

chapter.hardware("layout", "stiffness", "inertia_middle")
chapter.to_order("Cardan shaft, {{layout}}, for {{joint_angle}} and at least {{allowable_torque}}")

chapter.suits("Join shafts at an angle", torque="working_torque", speed="speed")
chapter.goes_with("motor-drive", "parallel-key", "shaft")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
