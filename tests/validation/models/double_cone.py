"""The double-cone coupling as rigid bodies in MuJoCo: two sprung shoes, each with a pad on its cone and a pin.

The pins stand still and the cones turn. Lengths are in units of 100 mm, and forces in units of the spring force.
"""

import math

import mujoco
import numpy as np

LENGTH = 0.1
SLIP_SPEED = 0.0015
BALL = 0.02
PLATE = f'type="box" size="0.2 0.2 {BALL}"'
CLEARANCE = 1e-5
STEPS = 25000

SCENE = """
<mujoco>
  <option timestep="2e-4" integrator="implicitfast" cone="elliptic" impratio="10" tolerance="1e-18" gravity="0 0 0"/>
  <default>
    <geom contype="0" conaffinity="0"/>
    <pair solref="0.02 1" solimp="0.99 0.99 0.001"/>
  </default>
  <worldbody>{bodies}</worldbody>
  <contact>{pairs}</contact>
</mujoco>
"""


def words(vector):
    return " ".join(f"{number:.12g}" for number in vector)


def moving_body(name, mass, geoms):
    """A body that can turn about the axis and slide along it."""
    return f"""
    <body>
      <inertial pos="0 0 0" mass="{mass}" diaginertia="{mass} {mass} {mass}"/>
      <joint name="{name}_turn" type="hinge" axis="0 0 1"/>
      <joint name="{name}_slide" type="slide" axis="0 0 1"/>
      {geoms}
    </body>"""


def pair(first, second, friction):
    if friction == 0:
        return f'<pair geom1="{first}" geom2="{second}" condim="1"/>'
    return f'<pair geom1="{first}" geom2="{second}" condim="3" friction="{friction} {friction} 0 0 0"/>'


def one_side(inputs, side, friction, pin_friction):
    """The bodies and contacts of one cone. Its shoe is pushed along the axis in the direction `side`."""
    half_angle, slot = inputs.cone_angle / 2, inputs.slot_angle
    touch = np.array([inputs.mean_radius / LENGTH, 0, 0])
    inward = np.array([-math.cos(half_angle), 0, -side * math.sin(half_angle)])
    pin = np.array([inputs.pin_radius / LENGTH, 0, 0])
    across_slot = np.array([0, math.sin(slot), side * math.cos(slot)])

    face = f'<geom name="face{side}" {PLATE} pos="{words(touch - BALL * inward)}" zaxis="{words(inward)}"/>'
    shoe = f'<geom name="pad{side}" size="{BALL}" pos="{words(touch + BALL * inward)}"/>'
    pairs = pair(f"pad{side}", f"face{side}", friction)
    for wall in (-1, 1):
        centre = pin + wall * (2 * BALL + CLEARANCE) * across_slot
        shoe += f'<geom name="wall{side}_{wall}" {PLATE} pos="{words(centre)}" zaxis="{words(across_slot)}"/>'
        pairs += pair(f"pin{side}", f"wall{side}_{wall}", pin_friction)

    bodies = f'<geom name="pin{side}" size="{BALL}" pos="{words(pin)}"/>'
    bodies += moving_body(f"cone{side}", 1e5, face) + moving_body(f"shoe{side}", 0.01, shoe)
    return bodies, pairs


def torque_trace(inputs, friction, *, pin_friction=0, direction=1):
    """The torque on the cones at each step of a slip, in N·m."""
    bodies, pairs = zip(*(one_side(inputs, side, friction, pin_friction) for side in (-1, 1)), strict=True)
    model = mujoco.MjModel.from_xml_string(SCENE.format(bodies="".join(bodies), pairs="".join(pairs)))
    data = mujoco.MjData(model)

    turns = [model.joint(f"cone{side}_turn").id for side in (-1, 1)]
    shoe_turns = [model.joint(f"shoe{side}_turn").id for side in (-1, 1)]
    for side in (-1, 1):
        data.joint(f"shoe{side}_slide").qfrc_applied = side / 2
        # A pin's friction acts in full only while it slides, so the cones close slowly and press the shoes back.
        data.joint(f"cone{side}_slide").qvel = -side * SLIP_SPEED / 20 if pin_friction else 0

    trace = []
    for _ in range(STEPS):
        # A cone is the same at every angle, so the flat face that stands for it is kept under the pad.
        data.qpos[turns] = data.qpos[shoe_turns]
        data.qvel[turns] = direction * SLIP_SPEED
        mujoco.mj_step(model, data)
        trace.append(-direction * data.qfrc_constraint[turns].sum())
    return np.array(trace) * inputs.spring_force * LENGTH


def settled(trace):
    """The mean of the last fifth of a trace, which must be flat."""
    end = trace[-STEPS // 5 :]
    assert np.ptp(end) < 1e-3 * end.mean()
    return float(end.mean())


def slip_torque(inputs):
    return settled(torque_trace(inputs, inputs.friction))


def slip_torque_hindered(inputs):
    return settled(torque_trace(inputs, inputs.friction_max, pin_friction=inputs.pin_friction))


def reverse_slip_torque(inputs):
    return settled(torque_trace(inputs, inputs.friction, direction=-1))
