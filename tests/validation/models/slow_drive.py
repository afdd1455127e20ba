"""A MuJoCo rig that turns a coupling slowly and records the torque, for the models of cams and balls.

Contacts chatter unless they are soft and the motion is slow. So a model is scaled to suit the solver: its unit of
length is 100 mm, and its unit of force is the spring force. Its masses and damping only steady the motion.
"""

import math

import mujoco
import numpy as np

LENGTH = 0.1  # m in one unit of the model
TIME_STEP = 1e-3
SETTLING_STEPS = 3000
MASS = '<inertial pos="0 0 0" mass="0.2" diaginertia="0.05 0.05 0.05"/>'
# A light hub chatters on its stiff drive.
HUB = '<inertial pos="0 0 0" mass="2" diaginertia="2 2 2"/><joint name="drive" axis="0 0 1"/>'


def contact(first, second, friction):
    """Return the XML that lets two shapes touch, with Coulomb friction."""
    return f'<pair geom1="{first}" geom2="{second}" friction="{friction} {friction} 0 0 0"/>'


def flank(name, radius, edge, angle):
    """Return the XML of a block whose face rises towards +y, at `angle` to the axis z, and ends in an edge.

    The edge lies along x, the radius, at `edge` = (y, z).
    """
    half = 0.2
    up_the_face = np.array([math.sin(angle), math.cos(angle)])
    normal = np.array([-math.cos(angle), math.sin(angle)])
    y, z = np.array(edge) - half * (up_the_face + normal)
    shape = f'type="box" size="{half} {half} {half}"'
    return f'<geom name="{name}" {shape} pos="{radius} {y} {z}" zaxis="0 {normal[0]} {normal[1]}"/>'


def torque_trace(parts, speed, turn):
    """Return the torque while the `HUB` turns steadily, through `turn` or until the torque collapses.

    `parts` is the XML of the bodies, contacts and springs. Readings begin once the contacts have settled.
    """
    model = mujoco.MjModel.from_xml_string(f"""
        <mujoco>
          <option timestep="{TIME_STEP}" gravity="0 0 0" integrator="implicitfast" cone="elliptic" impratio="10"
                  tolerance="1e-12"/>
          <default>
            <geom contype="0" conaffinity="0"/>
            <pair solref="0.02 1" solimp="0.99 0.99 0.001"/>
          </default>
          {parts}
          <actuator><position joint="drive" kp="1e5" kv="300"/></actuator>
        </mujoco>""")
    data = mujoco.MjData(model)
    torques, peak = [], 0.0
    for step in range(SETTLING_STEPS + round(turn / speed / TIME_STEP)):
        data.ctrl[0] = speed * data.time
        mujoco.mj_step(model, data)
        if step < SETTLING_STEPS:
            continue
        torques.append(data.actuator_force[0])
        peak = max(peak, torques[-1])
        if torques[-1] < 0.95 * peak:
            break
    assert len(torques) > 1000, "the contacts chatter"
    return np.array(torques)
