"""From a motor, through its stages, to the torque at a coupling."""

from handbook import Chapter, hookimpl

from . import figures
from .inputs import T_b, T_l, chapter, e, t_a
from .train import SELF_LOCKING, J_a, J_b, T_o, T_v, may_lock, t

# Checks

chapter.check("carries_load", T_l <= T_o, "Motor carries the load", remedy="Use a larger motor or a greater ratio.")
chapter.check(
    "breaks_away",
    T_b <= T_v,
    "Motor breaks the load away",
    remedy="Start at a higher voltage, or use a motor with more starting torque.",
)
chapter.check(
    "starts_in_time",
    t <= t_a,
    "Motor starts in time",
    remedy="Use a larger motor or a higher voltage, or state the time that its maker allows.",
)
chapter.check(
    "runs_on_safely",
    J_b <= J_a,
    "A stage that may lock is not wrecked by the load",
    when=may_lock,
    remedy="Add a flywheel to the motor, or use a stage that cannot lock. The limit is this handbook's own.",
)

# Advice

chapter.check(
    "load_is_stated",
    T_l > 0,
    "The load is stated",
    required=False,
    remedy="Without load_torque, the motor is not checked against its load.",
)
chapter.check(
    "cannot_lock",
    e >= SELF_LOCKING,
    "No stage can lock itself",
    required=False,
    remedy="Such a stage may stop at once when the motor is switched off.",
)
chapter.note("may_trip", "A safety coupling that is set below {{peak_torque}} may trip at a start.")

# Scope

chapter.assume(
    "The train has one motor, one load and no branches.",
    "The working torque is the motor's rated one, whatever the load.",
    "In a start or a stop, the two sides are rigid masses on one undamped spring.",
)
chapter.limit(
    "Backlash, reversal under power, and the surge when star changes to delta or the supply returns can all exceed "
    "the peak torque.",
    "The dip in a motor's torque as it runs up is left out, and so is the lower efficiency of a worm at rest.",
    "The start time takes the load as changing evenly with speed, which overstates it for a fan or a pump.",
)
chapter.does_not_check(
    "the strength of any stage",
    "a jam",
    "backlash and switching surges",
    "the motor's heat in frequent starts",
    "whether a brake holds the load",
)
chapter.does_not_check("resonance", checked_by="torsional-vibration")

chapter.figure("schematic", "The train, with the rated speed and torque of each shaft.", of_case=True)(
    figures.schematic
)
chapter.plot(
    "start",
    "Torque against speed in a start. The motor's own curve lies between its two lines, but for its dip and its last "
    "stretch.",
)(figures.start)
chapter.examples_from("examples.toml")
chapter.evidence_from("evidence.toml")

chapter.hardware(
    "power",
    "motor_speed",
    "starting_torque_ratio",
    "breakdown_torque_ratio",
    "motor_inertia",
    "stages",
    "coupling_after",
    "brake_torque",
)
chapter.to_order("Motor of {{power}} at {{motor_speed}}, with a total ratio of {{total_ratio}}")

chapter.suits("Find the torques of a motor", power="power", speed="motor_speed")
chapter.goes_with("shaft")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
