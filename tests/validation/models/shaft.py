"""A stepped shaft as round beams in CalculiX, which expands them to solids and so includes shear.

Each load's mass is left out: the designs have none.
"""

import math
from itertools import accumulate, pairwise

from validation.calculix import printed_blocks, run_calculix

ELEMENT = 0.005


def node_at(position):
    return 1 + round(2 * position / ELEMENT)


def deck(inputs, step):
    ends = list(accumulate((row["length"] for row in inputs.segments), initial=0))
    lines = ["*NODE,NSET=ALL", *(f"{n + 1},{n * ELEMENT / 2:.6f},0,0" for n in range(node_at(ends[-1])))]
    lines += [
        "*MATERIAL,NAME=STEEL",
        "*ELASTIC",
        f"{inputs.elastic_modulus:.6g},0.3",
        "*DENSITY",
        f"{inputs.density:g}",
    ]
    for number, (row, (start, end)) in enumerate(zip(inputs.segments, pairwise(ends), strict=True)):
        lines.append(f"*ELEMENT,TYPE=B32,ELSET=S{number}")
        lines += [f"{n},{n},{n + 1},{n + 2}" for n in range(node_at(start), node_at(end), 2)]
        # The expanded circle has only eight nodes, and too little area. This square bends as the circle does.
        side = row["diameter"] * (3 * math.pi / 16) ** 0.25
        lines += [f"*BEAM SECTION,ELSET=S{number},MATERIAL=STEEL,SECTION=RECT", f"{side:.6g},{side:.6g}", "0,0,1"]
    lines += ["*BOUNDARY", f"{node_at(inputs.bearing_a)},1,4", f"{node_at(inputs.bearing_b)},2,3"]
    return "\n".join([*lines, "*STEP", *step, "*END STEP", ""])


def max_deflection(inputs):
    forces = [
        f"{node_at(row['position'])},{axis},{row[key]:g}"
        for row in inputs.loads
        for axis, key in ((2, "force_y"), (3, "force_z"))
    ]
    dat, _ = run_calculix(deck(inputs, ["*STATIC", "*CLOAD", *forces, "*NODE PRINT,NSET=ALL", "U"]))
    return max(math.hypot(y, z) for _, _, y, z in printed_blocks(dat, "displacements")[-1])


def critical_speed(inputs):
    square_over_circle = (3 * math.pi / 16) ** 0.5 / (math.pi / 4)
    inputs.density /= square_over_circle
    dat, _ = run_calculix(deck(inputs, ["*FREQUENCY", "2"]))
    first_mode = next(words for words in map(str.split, dat.splitlines()) if len(words) == 5 and words[0] == "1")
    return float(first_mode[2])
