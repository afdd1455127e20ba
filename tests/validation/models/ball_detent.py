"""A ball coupling in MuJoCo: a sprung ball between the wall of its bore and the flank of its seat.

The balls are alike, so one bears the force of all the springs. The half with the bores turns about the axis z.
"""

import math

from validation.models.slow_drive import HUB, LENGTH, contact, flank, torque_trace


def trace(inputs, seat_friction, guide_friction, *, rolls, speed, turn, mass, damping):
    """Return the torque in N·m as the coupling turns, from seated balls.

    A slower drive needs a heavier ball, whose contacts creep less. The damping adds about 0.1 % to the torque.
    """
    assert inputs.guide_diameter == inputs.pitch_diameter, "the balls are guided in bores"
    pitch_radius, radius = inputs.pitch_diameter / 2 / LENGTH, inputs.ball_diameter / 2 / LENGTH
    rate = inputs.total_rate * LENGTH / inputs.spring_force

    # The face is at z = 0, and the seat's edge is placed so that the seated ball touches the flank.
    centre = radius - inputs.seat_depth / LENGTH
    edge = (radius - centre * math.sin(inputs.flank_angle)) / math.cos(inputs.flank_angle)
    spin = f'<joint type="ball" damping="{damping * radius**2}"/>' if rolls else ""
    parts = f"""
        <worldbody>
          {flank("seat", pitch_radius, (edge, 0), inputs.flank_angle)}
          <body>
            {HUB}
            <geom name="bore" type="box" size="0.2 0.1 0.5" pos="{pitch_radius} {-radius - 0.1} 0"/>
            <body pos="{pitch_radius} 0 {centre}">
              <joint type="slide" axis="0 1 0" damping="{damping}"/>
              <joint type="slide" axis="0 0 1" damping="{damping}" stiffness="{rate}" springref="{-1 / rate}"/>
              {spin}
              <geom name="ball" size="{radius}" mass="{mass}"/>
            </body>
          </body>
        </worldbody>
        <contact>{contact("seat", "ball", seat_friction)}{contact("bore", "ball", guide_friction)}</contact>"""
    return torque_trace(parts, speed, turn) * inputs.spring_force * LENGTH


def first_lift(inputs, seat_friction, guide_friction, *, rolls):
    """Return the torque over the first few micrometres of lift."""
    return trace(inputs, seat_friction, guide_friction, rolls=rolls, speed=1e-5, turn=2e-5, mass=1, damping=50)


def whole_climb(inputs):
    """Return the torque as sliding balls at the highest friction climb the flank and pass over its edge."""
    frictions = inputs.friction_max, inputs.guide_friction_max
    return trace(inputs, *frictions, rolls=False, speed=2e-4, turn=0.2, mass=0.1, damping=10)


def sliding_balls(inputs):
    return first_lift(inputs, inputs.friction, inputs.guide_friction, rolls=False).mean()


def rolling_balls(inputs):
    return first_lift(inputs, inputs.friction_min, inputs.guide_friction_min, rolls=True).mean()


def peak_torque(inputs):
    return whole_climb(inputs).max()
