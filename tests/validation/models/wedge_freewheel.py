"""One wedge between a star's arc and a V-groove, as rigid bodies in MuJoCo.

The ring stands still, and its radius is the unit of length. The star turns slowly, and its arc yields outward under a
steady force, which stands for the elasticity of the parts. A wedge that stays put while the arc slides up it has
locked; one that travels with the star slips. The contact starts on the x axis, with the thin end towards +y.
"""

import math

import mujoco
import numpy as np

STATIONS = 5
FOOT_RADIUS = 0.01
PRESSING_FORCE = 20
SPEED = 0.002
STEPS = 3000


def words(numbers):
    return " ".join(f"{number:.12g}" for number in numbers)


def groove(inputs):
    """Return the XML of the wedge's feet, of the groove's tangent plane at each, and of their contacts."""
    feet, planes, pairs = [], [], []
    length = inputs.edge_angle_2 - inputs.edge_angle_1
    for station in range(STATIONS):
        angle = inputs.edge_angle_1 + length * (station + 0.5) / STATIONS
        point = np.array([math.cos(angle), math.sin(angle), 0])
        for side in (-1, 1):
            name = f"{station}_{side}"
            normal = -math.sin(inputs.groove_angle) * point + [0, 0, side * math.cos(inputs.groove_angle)]
            feet.append(f'<geom name="foot{name}" size="{FOOT_RADIUS}" pos="{words(point + FOOT_RADIUS * normal)}"/>')
            placed = f'pos="{words(point)}" zaxis="{words(normal)}"'
            planes.append(f'<geom name="face{name}" type="plane" size="1 1 1" {placed}/>')
            pairs.append(pair(f"foot{name}", f"face{name}", inputs.friction_outer))
    return "".join(feet), "".join(planes), "".join(pairs)


def pair(first, second, friction):
    return f'<pair geom1="{first}" geom2="{second}" friction="{friction} {friction} 0 0 0"/>'


def build(inputs, wedge_angle):
    """Return the model of a freewheel whose arc meets the wedge at this angle."""
    arc_radius = 1 / inputs.radius_ratio
    normal = np.array([math.cos(wedge_angle), -math.sin(wedge_angle), 0])
    # The arc's centre lies opposite its lowest point, and one arc radius behind the contact along the normal.
    towards_centre = np.array([-math.cos(inputs.position_angle), math.sin(inputs.position_angle), 0])
    centre = towards_centre * -arc_radius * normal[1] / towards_centre[1]
    contact = centre + arc_radius * normal
    feet, planes, pairs = groove(inputs)
    # The star's great inertia keeps its speed, but would let any tolerance stop the solver early.
    return mujoco.MjModel.from_xml_string(f"""
    <mujoco>
      <option timestep="5e-4" gravity="0 0 0" integrator="implicitfast"
              cone="elliptic" impratio="1000" tolerance="0"/>
      <default><geom contype="0" conaffinity="0"/><pair solref="0.02 1" solimp="0.9 0.9 0.001"/></default>
      <worldbody>
        {planes}
        <body>
          <inertial pos="0 0 0" mass="1" diaginertia="1 1 1"/>
          <joint name="star" axis="0 0 -1" armature="1e9"/>
          <joint name="yield" type="slide" axis="1 0 0"/>
          <geom name="arc" size="{arc_radius}" pos="{words(centre)}"/>
        </body>
        <body>
          <inertial pos="0 0 0" mass="1" diaginertia="1 1 1"/>
          <joint type="slide" axis="1 0 0"/>
          <joint type="slide" axis="0 1 0"/>
          <joint name="wedge" axis="0 0 -1"/>
          <geom name="sole" type="box" size="0.2 0.2 0.05"
                pos="{words(contact + 0.05 * normal)}" zaxis="{words(normal)}"/>
          {feet}
        </body>
      </worldbody>
      <contact>{pairs}{pair("arc", "sole", inputs.friction_star)}</contact>
    </mujoco>""")


def share_of_speed(inputs, wedge_angle):
    """Return the wedge's speed over the star's, once the motion has settled: 0 when locked, 1 when slipping."""
    model = build(inputs, wedge_angle)
    data = mujoco.MjData(model)
    data.joint("yield").qfrc_applied = PRESSING_FORCE
    data.joint("star").qvel = SPEED
    mujoco.mj_step(model, data, STEPS)
    return data.joint("wedge").qvel[0] / SPEED


def limit_angle(inputs):
    """Return the greatest wedge angle that locks, found by halving."""
    locking, slipping = math.radians(1), math.radians(30)
    for _ in range(14):
        angle = (locking + slipping) / 2
        if share_of_speed(inputs, angle) < 0.5:
            locking = angle
        else:
            slipping = angle
    return (locking + slipping) / 2
