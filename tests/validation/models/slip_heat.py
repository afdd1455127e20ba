"""The metal behind a clutch's face in CalculiX: transient conduction through a column of quadratic bricks."""

import numpy as np
from scipy.integrate import solve_ivp
from validation.calculix import printed_blocks, run_calculix

# Any density gives the same temperatures, as the thickness and the conductivity follow it.
DENSITY = 7850
LONGEST_SLIP = 100

# The nodes of a C3D20 in its own order, on a grid of half edges.
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
EDGES = [(1, 0), (2, 1), (1, 2), (0, 1)]
BRICK = [(x, y, z) for ring, z in ((CORNERS, 0), (CORNERS, 2), (EDGES, 0), (EDGES, 2), (CORNERS, 1)) for x, y in ring]


def slip_history(inputs):
    """Times through the slip and the slip speed at each. A start is stepped in time until the speeds meet."""
    if inputs.mode == "overload":
        return np.array([0, inputs.overload_time]), np.full(2, inputs.speed - inputs.driven_speed)

    def accelerations(_time, _speeds):
        driven = (inputs.slip_torque - inputs.load_torque) / inputs.inertia_driven
        if getattr(inputs, "inertia_driving", None) is None:
            return [0, driven]
        return [(inputs.driving_torque - inputs.slip_torque) / inputs.inertia_driving, driven]

    def slip(_time, speeds):
        return speeds[0] - speeds[1]

    slip.terminal = True
    motion = solve_ivp(accelerations, (0, LONGEST_SLIP), [inputs.speed, inputs.driven_speed], events=slip)
    return motion.t, motion.y[0] - motion.y[1]


def column(thickness, layers):
    """The lines of a mesh that is finest at the face, where node 1 and element 1 lie."""
    bounds = thickness * np.linspace(0, 1, layers + 1) ** 2
    depths = np.interp(np.arange(2 * layers + 1) / 2, np.arange(layers + 1), bounds)
    numbers = {}
    elements = ["*ELEMENT, TYPE=C3D20, ELSET=PLATE"]
    for layer in range(layers):
        nodes = [str(numbers.setdefault((x, y, 2 * layer + z), len(numbers) + 1)) for x, y, z in BRICK]
        elements += [f"{layer + 1}, {', '.join(nodes[:15])},", ", ".join(nodes[15:])]
    half_edge = thickness / layers / 2
    places = [
        f"{node}, {x * half_edge:.8e}, {y * half_edge:.8e}, {depths[z]:.8e}" for (x, y, z), node in numbers.items()
    ]
    return ["*NODE, NSET=EVERY", *places, *elements]


def face_rise(inputs, layers=8, steps=400):
    """The greatest rise at the face of a plate whose back is insulated."""
    times, slip_speeds = slip_history(inputs)
    fluxes = inputs.slip_torque * slip_speeds / inputs.friction_area
    thickness = inputs.heated_mass / (DENSITY * inputs.friction_area)
    conductivity = inputs.effusivity**2 / (DENSITY * inputs.specific_heat)
    deck = [
        *column(thickness, layers),
        "*NSET, NSET=FACE\n1",
        "*MATERIAL, NAME=METAL",
        f"*CONDUCTIVITY\n{conductivity:.8e}",
        f"*SPECIFIC HEAT\n{inputs.specific_heat:.8e}",
        f"*DENSITY\n{DENSITY}",
        "*SOLID SECTION, ELSET=PLATE, MATERIAL=METAL",
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nEVERY, 0",
        "*AMPLITUDE, NAME=FLUX",
        *(f"{time:.8e}, {flux:.8e}" for time, flux in zip(times, fluxes, strict=True)),
        f"*STEP, INC={2 * steps}",
        f"*HEAT TRANSFER, DIRECT\n{times[-1] / steps:.8e}, {times[-1]:.8e}",
        "*DFLUX, AMPLITUDE=FLUX\n1, S1, 1",
        "*NODE PRINT, NSET=FACE\nNT",
        "*END STEP\n",
    ]
    printed, _ = run_calculix("\n".join(deck))
    return max(rows[0][1] for rows in printed_blocks(printed, "temperatures"))
