"""A start and a stop, marched in time: two masses on a spring, with the losses of each stage on the way."""

STEPS_IN_A_SWING = 20_000
STIFFNESS = 1e4


def sides(inputs):
    """Both sides' inertias and the motor's rated torque, all as the coupling feels them, and the load's at rest."""
    stages = list(inputs.stages)
    before = (
        1 + [stage["name"] for stage in stages].index(inputs.coupling_after) if inputs.coupling_after != "motor" else 0
    )
    driving, rated = inputs.motor_inertia, inputs.power / inputs.motor_speed
    for stage in stages[:before]:
        driving = (driving + stage["inertia"]) * stage["ratio"] ** 2 * stage["efficiency"]
        rated *= stage["ratio"] * stage["efficiency"]
    driven, holding = inputs.load_inertia, inputs.breakaway_torque
    for stage in reversed(stages[before:]):
        driven = driven / (stage["ratio"] ** 2 * stage["efficiency"]) + stage["inertia"]
        holding /= stage["ratio"] * stage["efficiency"]
    return driving, driven, rated, holding


def greatest_torque(driving, driven, applied, load, spring, is_held):
    """March one and a half swings. A held load does not move until the spring overcomes it."""
    step = 6.3 * (driving / STIFFNESS) ** 0.5 / STEPS_IN_A_SWING
    first_speed = second_speed = greatest = 0.0
    for _ in range(3 * STEPS_IN_A_SWING // 2):
        first_speed += step * (applied - spring) / driving
        second_speed += step * (spring - load) / driven
        second_speed = max(second_speed, 0) if is_held else second_speed
        spring += step * STIFFNESS * (first_speed - second_speed)
        greatest = max(greatest, abs(spring))
    return greatest


def start_torque(inputs):
    driving, driven, rated, holding = sides(inputs)
    applied = rated * max(inputs.starting_torque_ratio, inputs.breakdown_torque_ratio)
    return greatest_torque(driving, driven, applied, holding, spring=0.0, is_held=True)


def braking_torque(inputs):
    """For a coupling on the motor's own shaft, running at the rated load."""
    driving, driven, rated, _ = sides(inputs)
    return greatest_torque(driving, driven, -inputs.brake_torque, rated, spring=rated, is_held=False)
