"""The active coils of a spring as solid elements in CalculiX, pressed along the axis. Units: mm, N, MPa."""

import math
from itertools import product

import numpy as np
from validation.calculix import printed_blocks, run_calculix

# The nodes of a quadratic quadrilateral on a grid of three by three: corners, then the middles of the sides.
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
SIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
# The nodes that carry the movement and the rotation of the upper seat.
SEAT, TURN = 1, 2


def total_rate(inputs):
    deflection_per_newton, _ = solved(inputs, inputs.active_coils, slices_per_coil=16, fineness=1)
    return inputs.springs * 1e3 / deflection_per_newton


def stress(inputs):
    # The stress needs a finer mesh than the rate, but is the same in every coil.
    _, stress_per_newton = solved(inputs, coils=1, slices_per_coil=36, fineness=2)
    return 1e6 * stress_per_newton * inputs.spring_force / inputs.springs


def solved(inputs, coils, slices_per_coil, fineness):
    wire = 1e3 * inputs.wire_diameter
    # The two closed and ground end coils take up one wire's thickness each.
    pitch = (1e3 * inputs.free_length - 2 * wire) / inputs.active_coils
    poisson = inputs.elastic_modulus / (2 * inputs.shear_modulus) - 1
    modulus = inputs.elastic_modulus / 1e6
    return press(wire, 1e3 * inputs.mean_diameter, coils, pitch, modulus, poisson, slices_per_coil, fineness)


def unit_circle(fineness):
    """Quadrilaterals, each a dict from grid places to points: a square core `2 * fineness` wide, and rings round it."""
    half = 2 * fineness

    def in_core(x, y):
        return complex(x, y) / (2 * half)

    def in_rings(outward, around):
        quarter, offset = divmod(around + half, 2 * half)
        on_core = in_core(half, offset - half) * 1j**quarter
        on_rim = np.exp(1j * math.pi * around / (4 * half))
        return on_core + (on_rim - on_core) * outward / half

    cells = []
    for left, bottom in product(range(-half, half, 2), repeat=2):
        cells.append({(a, b): in_core(left + a, bottom + b) for a, b in CORNERS + SIDES})
    for ring, sector in product(range(0, half, 2), range(0, 8 * half, 2)):
        cells.append({(a, b): in_rings(ring + a, sector + b) for a, b in CORNERS + SIDES})
    return cells


def mesh(slices, fineness):
    """Number the nodes, each a (layer, x, y) in the unit circle, and list the bricks of each slice of the wire."""
    numbers = {}

    def node(layer, point):
        key = (layer, round(point.real, 9), round(point.imag, 9))
        return numbers.setdefault(key, len(numbers) + TURN + 1)

    bricks = []
    for index, cell in product(range(slices), unit_circle(fineness)):
        near, middle, far = 2 * index, 2 * index + 1, 2 * index + 2
        order = [(near, CORNERS), (far, CORNERS), (near, SIDES), (far, SIDES), (middle, CORNERS)]
        bricks.append([node(layer, cell[place]) for layer, places in order for place in places])
    return numbers, bricks


def on_helix(angle, inward, upward, radius, pitch):
    """A point of the section that stands square to the wire."""
    slope = math.atan2(pitch, 2 * math.pi * radius)
    radial = np.array([math.cos(angle), math.sin(angle), 0])
    tangential = np.array([-math.sin(angle), math.cos(angle), 0])
    axial = np.array([0, 0, 1])
    binormal = math.cos(slope) * axial - math.sin(slope) * tangential
    return (radius - inward) * radial + pitch * angle / (2 * math.pi) * axial + upward * binormal


def press(wire, diameter, coils, pitch, modulus, poisson, slices_per_coil, fineness):
    """The deflection under 1 N, and the greatest shear stress halfway along the wire."""
    slices = 2 * round(coils * slices_per_coil / 2)
    numbers, bricks = mesh(slices, fineness)
    lines = ["*NODE"]
    lines += [f"{seat}, 0, 0, {coils * pitch:.6f}" for seat in (SEAT, TURN)]
    for (layer, x, y), number in numbers.items():
        point = on_helix(math.pi * coils * layer / slices, x * wire / 2, y * wire / 2, diameter / 2, pitch)
        lines.append(f"{number}, " + ", ".join(f"{coordinate:.9f}" for coordinate in point))
    lines.append("*ELEMENT, TYPE=C3D20R, ELSET=WIRE")
    for number, brick in enumerate(bricks, start=1):
        lines += [f"{number}, " + ", ".join(map(str, brick[:15])) + ",", ", ".join(map(str, brick[15:]))]
    for name, wanted in (("FOOT", 0), ("MIDDLE", slices), ("HEAD", 2 * slices)):
        lines.append(f"*NSET, NSET={name}")
        lines += [str(number) for (layer, _, _), number in numbers.items() if layer == wanted]
    lines.append(f"""*NSET, NSET=SEAT
{SEAT}
*RIGID BODY, NSET=HEAD, REF NODE={SEAT}, ROT NODE={TURN}
*MATERIAL, NAME=METAL
*ELASTIC
{modulus:.3f}, {poisson:.6f}
*SOLID SECTION, ELSET=WIRE, MATERIAL=METAL
*BOUNDARY
FOOT, 1, 3
*STEP
*STATIC
*CLOAD
{SEAT}, 3, -1
*NODE PRINT, NSET=SEAT
U
*EL FILE, NSET=MIDDLE
S
*END STEP
""")
    dat, frd = run_calculix("\n".join(lines))
    deflection = -printed_blocks(dat, "displacements")[-1][0][3]
    return deflection, max(map(greatest_shear, nodal_stresses(frd)))


def nodal_stresses(frd):
    """The six components of stress at each node of a `.frd` file, whose columns have a fixed width."""
    block = frd.partition(" -4  STRESS")[2].partition("\n -3")[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    return [[float(row[start : start + 12]) for start in range(13, 85, 12)] for row in rows]


def greatest_shear(components):
    xx, yy, zz, xy, yz, zx = components
    principal = np.linalg.eigvalsh([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]])
    return (principal[-1] - principal[0]) / 2
