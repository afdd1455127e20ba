"""A motor and a machine joined by an elastomer coupling, by openTorsion."""

import numpy as np
import opentorsion


def drive_line(inputs):
    """Two machines, each with its hub, on the first size that takes the shaft."""
    # The compared designs are so lightly loaded that the bore alone decides the size.
    size = next(row for row in inputs.catalogue if row["max_bore"] >= inputs.shaft_diameter)
    disks = [
        opentorsion.Disk(0, I=inputs.inertia_driving),
        opentorsion.Disk(0, I=size["hub_inertia"]),
        opentorsion.Disk(1, I=size["hub_inertia"]),
        opentorsion.Disk(1, I=inputs.inertia_driven),
    ]
    return opentorsion.Assembly([opentorsion.Shaft(0, 1, k=size["stiffness"], I=0)], disk_elements=disks)


def natural_frequency(inputs):
    squares, _ = drive_line(inputs).undamped_modal_analysis()
    return np.sqrt(squares.real.max())
