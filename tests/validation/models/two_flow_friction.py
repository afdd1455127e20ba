"""The drive behind a two-flow friction coupling: its frequencies by openTorsion, and a jam of branch 1 by Exudyn."""

from functools import cache

import exudyn
import numpy as np
import opentorsion
from exudyn import itemInterface as items

# The blows of every compared design repeat long before this.
RUN_TIME = 2.0
TIME_STEP = 1e-5
# A pack that sticks is a spring this many times stiffer than the link.
STICKING_RATIO = 1e4
FLYWHEEL = 1e9


def chain_frequencies(inertias, links, obstacles):
    """The natural frequencies, ascending, of disks in a row. Each disk has a spring to the ground, which may be 0."""
    shafts = [opentorsion.Shaft(node, node + 1, k=stiffness, I=0) for node, stiffness in enumerate(links)]
    disks = [
        opentorsion.Disk(node, I=inertia, k=stiffness)
        for node, (inertia, stiffness) in enumerate(zip(inertias, obstacles, strict=True))
    ]
    squares, _ = opentorsion.Assembly(shafts, disk_elements=disks).undamped_modal_analysis()
    return np.sqrt(np.sort(squares.real))


def slipping_frequencies(inputs):
    inertias = [inputs.inertia_coupling, inputs.inertia_1]
    return chain_frequencies(inertias, [inputs.stiffness_1], [0, inputs.obstacle_stiffness_1])


def low_frequency(inputs):
    return slipping_frequencies(inputs)[0]


@cache
def strike(speed, coupling_inertia, tool_inertia, link, obstacle, slip_torque, preload, step=TIME_STEP):
    """The link's and the obstacle's torque in time, after a tool with `preload` in its link meets the obstacle."""
    container = exudyn.SystemContainer()
    system = container.AddSystem()

    def rotor(inertia, angle):
        node = system.AddNode(
            items.Node1D(referenceCoordinates=[0], initialCoordinates=[angle], initialVelocities=[speed])
        )
        system.AddObject(items.Mass1D(mass=inertia, nodeNumber=node))
        sensor = items.SensorNode(
            nodeNumber=node,
            outputVariableType=exudyn.OutputVariableType.Coordinates,
            storeInternal=True,
            writeToFile=False,
        )
        return system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=node, coordinate=0)), system.AddSensor(sensor)

    def connect(first, second, **properties):
        # The connector's state: sticking, at no relative angle, and clear of its stops.
        state = system.AddNode(items.NodeGenericData(initialCoordinates=[0, 0, 0], numberOfDataCoordinates=3))
        system.AddObject(items.CoordinateSpringDamperExt(markerNumbers=[first, second], nodeNumber=state, **properties))

    ground = system.AddMarker(
        items.MarkerNodeCoordinate(nodeNumber=system.AddNode(items.NodePointGround()), coordinate=0)
    )
    sticking = STICKING_RATIO * link
    drive, _ = rotor(FLYWHEEL, preload / link + preload / sticking)
    coupling, coupling_sensor = rotor(coupling_inertia, preload / link)
    tool, tool_sensor = rotor(tool_inertia, 0)
    damping = np.sqrt(sticking * coupling_inertia)
    connect(drive, coupling, dynamicFrictionForce=slip_torque, stickingStiffness=sticking, stickingDamping=damping)
    system.AddObject(items.CoordinateSpringDamper(markerNumbers=[coupling, tool], stiffness=link))
    connect(ground, tool, useLimitStops=True, limitStopsLower=-1e9, limitStopsUpper=0, limitStopsStiffness=obstacle)
    system.Assemble()

    settings = exudyn.SimulationSettings()
    settings.timeIntegration.endTime = RUN_TIME
    settings.timeIntegration.numberOfSteps = round(RUN_TIME / step)
    settings.timeIntegration.verboseMode = 0
    settings.solution.file.write = False
    settings.solution.sensors.writePeriod = step
    assert system.SolveDynamic(settings, solverType=exudyn.DynamicSolverType.TrapezoidalIndex2)

    coupling_angle = system.GetSensorStoredData(coupling_sensor)[:, 1]
    tool_angle = system.GetSensorStoredData(tool_sensor)[:, 1]
    return link * (coupling_angle - tool_angle), obstacle * np.maximum(tool_angle, 0)


def strikes(inputs):
    """The strike of an idle tool, and of a working one where the case has a working torque."""
    branch = (
        inputs.speed,
        inputs.inertia_coupling,
        inputs.inertia_1,
        inputs.stiffness_1,
        inputs.obstacle_stiffness_1,
        inputs.slip_torque_1,
    )
    preloads = {0, getattr(inputs, "working_torque_1", None) or 0}
    return [strike(*branch, preload) for preload in preloads]


def jam_link_torque(inputs):
    return max(abs(link).max() for link, _ in strikes(inputs))


def jam_tool_torque(inputs):
    return max(tool.max() for _, tool in strikes(inputs))
