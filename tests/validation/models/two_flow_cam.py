"""A two-flow cam coupling in MuJoCo: a driving half on its key, whose cam climbs a flank against the shared springs.

The cams of a ring are alike, so one stands for all. The hub turns about the axis z. The pairs are clamped in series:
a tendon adds up their lifts. The flow that is not being tripped rests on a stop, engaged or on the tops of its cams.
"""

import math

from validation.models.slow_drive import HUB, LENGTH, MASS, contact, flank, torque_trace

TIP = 1e-4  # the radius of the cam's corner, 0.01 mm
LAST_CLIMB = 1e-3  # the run starts 0.1 mm below the top, where a flat flank is true to the helical one
DAMPING = 20


def trace(inputs, flow, cam_friction_angle, key_friction, *, other_lift):
    """Return the torque in N·m as one flow climbs to the top of its cams and lets go."""
    assert inputs.spring_share == 1, "the springs clamp the pairs in series"
    cam_radius = getattr(inputs, f"cam_diameter_{flow}") / 2 / LENGTH
    key_radius = inputs.key_diameter / 2 / LENGTH
    angle = inputs.cam_angle

    # The springs have their stated force when the higher cams alone are at full lift.
    rate = inputs.spring_rate * LENGTH / inputs.spring_force
    stated_lift = max(inputs.cam_height_1, inputs.cam_height_2) / LENGTH
    starting_lift = (getattr(inputs, f"cam_height_{flow}") + other_lift) / LENGTH - LAST_CLIMB
    slack = stated_lift - starting_lift - 1 / rate

    # Gravity is off, so a constant force is a very long and very soft spring.
    opening = (inputs.pad_force - inputs.centrifugal_force) / inputs.spring_force
    pad = f'stiffness="1e-6" springref="{opening * 1e6}"'

    centre = TIP - LAST_CLIMB
    edge = (TIP - centre * math.sin(angle)) / math.cos(angle)
    parts = f"""
        <worldbody>
          {flank("flank", cam_radius, (edge, 0), angle)}
          <body>
            {HUB}
            <geom name="key" type="box" size="0.1 0.1 0.5" pos="{key_radius} {-TIP - 0.1} 0"/>
            <body>
              {MASS}
              <joint axis="0 0 1" damping="{DAMPING}"/>
              <joint name="lift" type="slide" axis="0 0 1" damping="{DAMPING}" {pad}/>
              <geom name="keyway" size="{TIP}" pos="{key_radius} 0 0"/>
              <geom name="cam" size="{TIP}" pos="{cam_radius} 0 {centre}"/>
            </body>
          </body>
          <body>
            {MASS}
            <joint name="other_lift" type="slide" axis="0 0 -1" range="0 1" solimplimit="0.99 0.99 0.001"/>
          </body>
        </worldbody>
        <tendon>
          <fixed stiffness="{rate}" springlength="{slack}">
            <joint joint="lift" coef="1"/><joint joint="other_lift" coef="1"/>
          </fixed>
        </tendon>
        <contact>
          {contact("flank", "cam", math.tan(cam_friction_angle))}{contact("key", "keyway", key_friction)}
        </contact>"""
    return torque_trace(parts, speed=5e-5, turn=0.02) * inputs.spring_force * LENGTH


def one_flow(inputs):
    """Return the peak torque of flow 2 tripping alone, at the lowest friction."""
    return trace(inputs, 2, inputs.friction_angle_min, inputs.key_friction_min, other_lift=0).max()


def both_flows(inputs):
    """Return the peak torque of flow 1 while flow 2 is at full lift, at the highest friction."""
    return trace(inputs, 1, inputs.friction_angle_max, inputs.key_friction_max, other_lift=inputs.cam_height_2).max()
