"""One disc as axisymmetric elements in CalculiX, pressed flat with large deflections. Units: mm, N, MPa.

Its section is a tilted rectangle with sharp corners, between two plates without friction.
"""

import math
from functools import cache
from itertools import product

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from validation.calculix import printed_blocks, run_calculix

INCREMENTS = 10
# CalculiX gives the reactions of an axisymmetric model for a sector of 2°.
SECTORS = 180
CORNERS_THEN_SIDES = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]


def end_force(inputs):
    force, _, deflection = after_travel(inputs)
    return inputs.nested * float(force(deflection))


def om_stress(inputs):
    _, compression, deflection = after_travel(inputs)
    return 1e6 * float(compression(deflection))


def after_travel(inputs):
    """The disc's two curves, and its deflection once it is installed and has made its share of the travel."""
    sizes = (inputs.outer_diameter, inputs.inner_diameter, inputs.thickness, inputs.cone_height)
    force, compression = flatten(*(1e3 * size for size in sizes), inputs.elastic_modulus / 1e6, inputs.poisson_ratio)
    installed = brentq(lambda s: inputs.nested * force(s) - inputs.spring_force, 0, 1e3 * inputs.cone_height)
    return force, compression, installed + 1e3 * inputs.travel / inputs.packs


def section(outer, inner, thickness, cone):
    """The length and tilt of the rectangle that has the disc's radial width and free height."""

    def length(tilt):
        return ((outer - inner) / 2 - thickness * math.sin(tilt)) / math.cos(tilt)

    tilt = brentq(lambda tilt: length(tilt) * math.sin(tilt) + thickness * math.cos(tilt) - cone - thickness, 0, 0.5)
    return length(tilt), tilt


@cache
def flatten(outer, inner, thickness, cone, modulus, poisson, along=16, across=3):
    """The force, and the hoop compression at the point OM, as functions of the deflection."""
    length, tilt = section(outer, inner, thickness, cone)

    def node(column, row):
        return 1 + column * (2 * across + 1) + row

    lines, radii = ["*NODE"], {}
    for column, row in product(range(2 * along + 1), range(2 * across + 1)):
        outward, upward = length * column / (2 * along), thickness * row / (2 * across)
        radii[node(column, row)] = inner / 2 + outward * math.cos(tilt) + upward * math.sin(tilt)
        height = (length - outward) * math.sin(tilt) + upward * math.cos(tilt)
        lines.append(f"{node(column, row)}, {radii[node(column, row)]:.9f}, {height:.9f}")
    lines.append("*ELEMENT, TYPE=CAX8, ELSET=DISC")
    for number, (column, row) in enumerate(product(range(along), range(across)), start=1):
        nodes = [node(2 * column + a, 2 * row + b) for a, b in CORNERS_THEN_SIDES]
        lines.append(", ".join(map(str, [number, *nodes])))
    face = [node(column, 2 * across) for column in range(2 * along + 1)]
    lines += ["*NSET, NSET=FACE", *map(str, face)]
    lines.append(f"""*NSET, NSET=SUPPORT
{node(2 * along, 0)}
*MATERIAL, NAME=METAL
*ELASTIC
{modulus:.3f}, {poisson:.6f}
*SOLID SECTION, ELSET=DISC, MATERIAL=METAL
*BOUNDARY
SUPPORT, 2, 2
*STEP, NLGEOM
*STATIC, DIRECT
{1 / INCREMENTS}, 1
*BOUNDARY
{face[0]}, 2, 2, {-cone:.6f}
*NODE PRINT, NSET=SUPPORT
RF
*EL FILE
S
*END STEP
""")
    dat, frd = run_calculix("\n".join(lines))
    forces = [SECTORS * block[0][2] for block in printed_blocks(dat, "forces")]

    # By its definition OM lies at the logarithmic mean of the two radii.
    om_radius = (outer - inner) / (2 * math.log(outer / inner))
    face_radii = [radii[number] for number in face]
    compressions = [-np.interp(om_radius, face_radii, [hoop[number] for number in face]) for hoop in hoop_stresses(frd)]

    deflections = np.linspace(0, cone, INCREMENTS + 1)
    return CubicSpline(deflections, [0, *forces]), CubicSpline(deflections, [0, *compressions])


def hoop_stresses(frd):
    """For each increment of a `.frd` file, whose columns have a fixed width, the hoop stress by node."""
    for block in frd.split(" -4  STRESS")[1:]:
        rows = [line for line in block.partition("\n -3")[0].splitlines() if line.startswith(" -1")]
        yield {int(row[3:13]): float(row[37:49]) for row in rows}
