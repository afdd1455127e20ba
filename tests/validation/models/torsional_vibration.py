"""A drive train in openTorsion, with its gears as gears: nothing is referred to another shaft."""

import numpy as np
import opentorsion


def assembly(inputs):
    """Return the train, and the degree of freedom of each inertia."""
    disks, shafts, gears, node = [], [], [], 0
    springs = [*inputs.springs, None]
    for row, spring in zip(inputs.inertias, springs, strict=True):
        if row["ratio"] == 1:
            disks.append(opentorsion.Disk(node, I=row["inertia"]))
        else:
            pinion = opentorsion.Gear(node, I=row["inertia"], R=1)
            node += 1
            gears += [pinion, opentorsion.Gear(node, I=0, R=row["ratio"], parent=pinion)]
        if spring:
            shafts.append(opentorsion.Shaft(node, node + 1, k=spring["stiffness"], I=0))
            node += 1
    return opentorsion.Assembly(shafts, disk_elements=disks, gear_elements=gears or None)


def first_frequency(inputs):
    train = assembly(inputs)
    squares = np.sort(np.linalg.eigvals(np.linalg.solve(train.M, train.K)).real)
    return squares[1] ** 0.5
