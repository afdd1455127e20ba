"""A roller between ramp and ring in MuJoCo, and a sector of the ring in CalculiX."""

import math
from itertools import product

import mujoco
import numpy as np
from validation.calculix import run_calculix

# One roller, as rigid bodies. The bore's radius is the unit of length, and the star bears a unit torque.

SPRING_FORCE = 0.001
STEPS = 1000
SLIPPED_TURN = 2e-4


def build(inputs, ramp_height):
    """Return the model of a roller that touches its ramp and the ring, which stands still."""
    radius = inputs.roller_diameter / inputs.ring_diameter
    height = ramp_height / (inputs.ring_diameter / 2)
    y = height + radius
    x = math.sqrt((1 - radius) ** 2 - y**2)
    # The roller hardly moves, so the bore is its tangent plane at the contact.
    bore_x, bore_y = x / (1 - radius), y / (1 - radius)
    return mujoco.MjModel.from_xml_string(f"""
    <mujoco>
      <option timestep="5e-4" gravity="0 0 0" integrator="implicitfast"
              cone="elliptic" impratio="1000" tolerance="0"/>
      <default>
        <geom contype="0" conaffinity="0"/>
        <pair solref="0.005 1" solimp="0.999 0.999 0.001" friction="{inputs.friction} {inputs.friction} 0 0 0"/>
      </default>
      <worldbody>
        <geom name="bore" type="plane" size="1 1 1" pos="{bore_x} {bore_y} 0" zaxis="{-bore_x} {-bore_y} 0"/>
        <body>
          <inertial pos="0 0 0" mass="1" diaginertia="1 1 1"/>
          <joint name="star" axis="0 0 1" damping="1"/>
          <geom name="ramp" type="box" size="1 0.1 1" pos="0 {height - 0.1} 0"/>
        </body>
        <body pos="{x} {y} 0">
          <inertial pos="0 0 0" mass="1" diaginertia="0.01 0.01 0.01"/>
          <joint name="along" type="slide" axis="1 0 0"/>
          <joint type="slide" axis="0 1 0"/>
          <joint axis="0 0 1"/>
          <geom name="roller" size="{radius}"/>
        </body>
      </worldbody>
      <contact><pair geom1="roller" geom2="bore"/><pair geom1="roller" geom2="ramp"/></contact>
    </mujoco>""")


def load(model):
    """Drive the star against the sprung roller, and return the state in which it ends."""
    data = mujoco.MjData(model)
    data.joint("along").qfrc_applied = SPRING_FORCE
    data.joint("star").qfrc_applied = 1
    mujoco.mj_step(model, data, STEPS)
    return data


def limit_angle(inputs):
    """Return the angle between the contacts' normals on the lowest ramp that locks, found by halving."""
    locking = inputs.ring_diameter / 2 - inputs.roller_diameter
    slipping = 0.95 * locking
    for _ in range(16):
        height = (locking + slipping) / 2
        if load(build(inputs, height)).joint("star").qpos[0] < SLIPPED_TURN:
            locking = height
        else:
            slipping = height
    x, y, _ = build(inputs, locking).geom("bore").pos
    return math.atan2(x, y)


def roller_force(inputs):
    """Return the normal force on a locked roller, at the highest ramp that the tolerance allows."""
    model = build(inputs, inputs.ramp_height + inputs.ramp_tolerance)
    force = np.zeros(6)
    mujoco.mj_contactForce(model, load(model), 0, force)
    torque = inputs.working_torque * inputs.service_factor * inputs.load_factor / inputs.rollers
    return force[0] * torque / (inputs.ring_diameter / 2)


# The ring, in solid elements: from a roller to midway between two, and from the middle plane to one side.

# The nodes of a 20-node brick in CalculiX's order, in half elements along the radius, the arc and the axis.
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
MIDSIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
BRICK = [
    (i, j, k)
    for places, k in ((CORNERS, 0), (CORNERS, 2), (MIDSIDES, 0), (MIDSIDES, 2), (CORNERS, 1))
    for i, j in places
]


def ring_grid(inputs, fineness):
    """Return the radii, angles and axial places of the nodes, and how many elements lie along the roller."""
    bore, along_roller = inputs.ring_diameter / 2, 2 * fineness
    radii = np.linspace(bore, bore + inputs.ring_thickness, 8 * fineness + 1)
    angles = np.linspace(0, math.pi / inputs.rollers, 20 * fineness + 1)
    places = np.linspace(0, inputs.roller_length / 2, 2 * along_roller + 1)
    if inputs.ring_width > inputs.roller_length:
        beyond = np.linspace(inputs.roller_length / 2, inputs.ring_width / 2, 6 * fineness + 1)
        places = np.concatenate([places, beyond[1:]])
    return radii, angles, places, along_roller


def ring_deck(inputs, force, fineness):
    """Return the input deck, and each node's number by its place in the grid."""
    radii, angles, places, along_roller = ring_grid(inputs, fineness)
    numbers, elements = {}, []
    for i, j, k in product(*(range(0, len(axis) - 1, 2) for axis in (radii, angles, places))):
        elements.append([numbers.setdefault((i + di, j + dj, k + dk), len(numbers) + 1) for di, dj, dk in BRICK])

    lines = ["*NODE, NSET=ALL"]
    for (i, j, k), node in numbers.items():
        x, y = radii[i] * math.cos(angles[j]), radii[i] * math.sin(angles[j])
        lines.append(f"{node}, {x:.10e}, {y:.10e}, {places[k]:.10e}")
    lines.append("*ELEMENT, TYPE=C3D20R, ELSET=RING")
    for number, nodes in enumerate(elements, start=1):
        # A line holds at most 16 entries.
        lines += [f"{number}, {', '.join(map(str, nodes[:15]))},", ", ".join(map(str, nodes[15:]))]
    lines += ["*TRANSFORM, NSET=ALL, TYPE=C", "0, 0, 0, 0, 0, 1"]
    lines += ["*MATERIAL, NAME=METAL", "*ELASTIC", f"{inputs.elastic_modulus:.8e}, {inputs.poisson_ratio}"]
    lines += ["*SOLID SECTION, ELSET=RING, MATERIAL=METAL", "*BOUNDARY"]
    lines += [f"{node}, 2, 2" for (_, j, _), node in numbers.items() if j in (0, len(angles) - 1)]
    lines += [f"{node}, 3, 3" for (_, _, k), node in numbers.items() if k == 0]

    # A quarter of the roller's force acts on this part, evenly along its line.
    shares = np.zeros(2 * along_roller + 1)
    for first in range(0, 2 * along_roller, 2):
        shares[first : first + 3] += np.array([1, 4, 1]) / (6 * along_roller)
    lines += ["*STEP", "*STATIC", "*CLOAD"]
    lines += [f"{numbers[0, 0, k]}, 1, {share * force / 4:.8e}" for k, share in enumerate(shares)]
    lines += ["*EL FILE", "S", "*END STEP", ""]
    return "\n".join(lines), numbers


def greatest_principal_stresses(frd):
    """Return the greatest principal stress at each node of a `.frd` file."""
    block = frd.split(" -4  STRESS")[1].split("\n -3")[0]
    stresses = {}
    for line in block.splitlines():
        if line.startswith(" -1"):
            xx, yy, zz, xy, yz, zx = (float(line[start : start + 12]) for start in range(13, 85, 12))
            stresses[int(line[3:13])] = np.linalg.eigvalsh([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]])[-1]
    return stresses


def ring_stress(inputs, fineness=2):
    """Return the greatest tension on the ring's outside, and in its bore away from the roller's singular line.

    A mesh half as fine again changes it by less than 0.5 %.
    """
    deck, numbers = ring_deck(inputs, roller_force(inputs), fineness)
    stresses = greatest_principal_stresses(run_calculix(deck)[1])
    outside, midway, _ = map(max, zip(*numbers, strict=True))
    return max(stresses[node] for (i, j, _), node in numbers.items() if i == outside or (i == 0 and j >= 0.75 * midway))
