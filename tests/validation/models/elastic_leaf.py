"""One leaf in CalculiX: solid elements, large deflection, and the cam's force with its part along the leaf.

The tip is held at the top of the cam, and the force along the leaf is raised until the resultant stands at the
friction angle to the flank's normal. The leaves of a pack slide freely, so each carries the same share.
"""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

from validation.calculix import printed_blocks, run_calculix

POISSON = 0.3
MESH = (10, 2)  # Elements along the leaf, and across half its width.

# A pack of uniform strength bends like a triangular leaf. Its point is blunted, so that it can be meshed.
TIP_WIDTH_BY_SHAPE_FACTOR = {1: 1, 1.5: 0.002}

# The twenty nodes of a brick, in CalculiX's order, on a grid of half elements.
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
MIDSIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
LAYERS = [(CORNERS, 0), (CORNERS, 2), (MIDSIDES, 0), (MIDSIDES, 2), (CORNERS, 1)]
BRICK = [(along, across, level) for places, level in LAYERS for along, across in places]


class Leaf(NamedTuple):
    """A leaf and its deflection, in mm and MPa."""

    length: float
    width: float
    tip_width: float
    thickness: float
    modulus: float
    deflection: float


def deck(leaf, pull, mesh):
    """Half of the leaf, clamped, with its tip deflected and pulled along the leaf."""
    along, across = mesh
    bricks = [
        [(2 * row + i, 2 * column + j, k) for i, j, k in BRICK] for row, column in product(range(along), range(across))
    ]
    places = sorted({place for brick in bricks for place in brick})
    numbers = {place: number for number, place in enumerate(places, start=1)}

    lines = ["*NODE"]
    for (i, j, k), number in numbers.items():
        # The elements shorten towards both ends, where the clamp and the taper disturb the bending.
        ends = [(1 - math.cos(math.pi * row / along)) / 2 for row in (i // 2, (i + 1) // 2)]
        share = sum(ends) / 2
        width = leaf.width + share * (leaf.tip_width - leaf.width)
        x, y, z = share * leaf.length, width * j / (4 * across), leaf.thickness * (k - 1) / 2
        lines.append(f"{number}, {x:.9f}, {y:.9f}, {z:.9f}")

    lines.append("*ELEMENT, TYPE=C3D20R, ELSET=LEAF")
    for number, brick in enumerate(bricks, start=1):
        nodes = [str(numbers[place]) for place in brick]
        lines += [f"{number}, {', '.join(nodes[:15])},", ", ".join(nodes[15:])]

    tip = [numbers[i, j, k] for i, j, k in places if i == 2 * along and k == 1]
    clamp = [numbers[place] for place in places if place[0] == 0]
    middle = [numbers[place] for place in places if place[1] == 0]
    for name, nodes in (("TIP", tip), ("CLAMP", clamp), ("MIDDLE", middle)):
        lines += [f"*NSET, NSET={name}", *map(str, nodes)]
    for node in tip[1:]:
        lines += ["*EQUATION", "2", f"{node}, 1, 1, {tip[0]}, 1, -1"]

    return "\n".join(lines) + (
        f"""
*MATERIAL, NAME=SPRING
*ELASTIC
{leaf.modulus:.3f}, {POISSON}
*SOLID SECTION, ELSET=LEAF, MATERIAL=SPRING
*BOUNDARY
CLAMP, 1, 3
MIDDLE, 2, 2
*STEP, NLGEOM
*CONTROLS, PARAMETERS=FIELD
1e-5, 1e-4
*STATIC
0.5, 1
*BOUNDARY
TIP, 3, 3, {leaf.deflection:.9f}
*CLOAD
{tip[0]}, 1, {pull / 2:.9f}
*NODE PRINT, NSET=TIP, TOTALS=ONLY
RF
*END STEP
"""
    )


def force_across(leaf, pull, mesh):
    """The force that holds the tip at its deflection, in N, while it is pulled along the leaf."""
    dat, _ = run_calculix(deck(leaf, pull, mesh))
    ((_, _, on_half),) = printed_blocks(dat, "total force")[-1]
    return 2 * on_half


@cache
def force_along(leaf, slope, sense, mesh=MESH):
    """The force along the leaf at which the one across it is `slope` times as large. `sense` is 1 for a pull."""
    previous, previous_excess = 0, force_across(leaf, 0, mesh)
    force = previous_excess / (slope + 0.3)
    for _ in range(8):
        excess = force_across(leaf, sense * force, mesh) - slope * force
        step = excess * (force - previous) / (previous_excess - excess)
        previous, previous_excess, force = force, excess, force + step
        if abs(step) < 0.005 * force:
            return force
    raise AssertionError("the forces on the cam did not settle")


def torque_at_release(inputs, friction_angle):
    """The torque at which the leaves reach the top of the cams."""
    leaf = Leaf(
        length=1e3 * inputs.leaf_length,
        width=1e3 * inputs.leaf_width,
        tip_width=1e3 * inputs.leaf_width * TIP_WIDTH_BY_SHAPE_FACTOR[inputs.shape_factor],
        thickness=1e3 * inputs.leaf_thickness,
        modulus=1e-6 * inputs.elastic_modulus,
        deflection=1e3 * inputs.deflection,
    )
    sense = {"leading": -1, "trailing": 1}[inputs.leaf_direction]
    on_one_leaf = force_along(leaf, math.tan(inputs.cam_angle - friction_angle), sense)
    return inputs.elements * inputs.leaves * on_one_leaf * inputs.cam_diameter / 2


def holding_torque(inputs):
    return torque_at_release(inputs, inputs.friction_angle_min)


def checked_trip_torque(inputs):
    return torque_at_release(inputs, inputs.friction_angle_max)
