"""A cardan drive in Exudyn: shafts and crosses as rigid bodies, held together by pin joints alone.

The shafts lie in the x-y plane, and the input turns about x.
"""

import math

import exudyn
import numpy as np
from exudyn import itemInterface as items
from exudyn.rigidBodyUtilities import RigidBodyInertia

SHAFT_LENGTH = 0.5
# Small enough to add no torque, and large enough for the solver.
TOKEN_INERTIA = 1e-6
DAMPING_RATIO = 0.02
OUT_OF_PLANE = np.array([0.0, 0.0, 1.0])


def frame_along(heading):
    """The axes of a shaft whose own x points along `heading` in the plane."""
    cosine, sine = math.cos(heading), math.sin(heading)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


class Linkage:
    """The shafts, crosses and bearings of a layout, all turning at `speed` to begin with."""

    def __init__(self, inputs, speed):
        self.container = exudyn.SystemContainer()
        self.system = self.container.AddSystem()
        self.ground = self.system.CreateGround()
        self.speed = speed

        centre = np.zeros(3)
        self.input = self.add_body(centre, 0, TOKEN_INERTIA)
        self.system.CreateRevoluteJoint(itemNumbers=[self.ground, self.input], position=centre, axis=[1, 0, 0])
        first_pin = frame_along(0)[:, 1]

        if inputs.layout == "single":
            heading = inputs.joint_angle
            self.output = self.add_body(centre, heading, inputs.inertia_driven)
            self.add_cross(centre, self.input, first_pin, self.output, OUT_OF_PLANE)
            # The cross locates this shaft, so one bearing that lets it tilt is enough.
            self.add_bearing(centre, heading, [0, 1, 1, 0, 0, 0])
        else:
            middle_frame = frame_along(inputs.joint_angle)
            middle = self.add_body(centre, inputs.joint_angle, inputs.inertia_middle)
            self.add_cross(centre, self.input, first_pin, middle, OUT_OF_PLANE)
            centre = SHAFT_LENGTH * middle_frame[:, 0]
            heading = inputs.joint_angle - inputs.second_angle
            self.output = self.add_body(centre, heading, inputs.inertia_driven)
            if inputs.layout == "double-in-phase":
                self.add_cross(centre, middle, OUT_OF_PLANE, self.output, frame_along(heading)[:, 1])
            else:
                self.add_cross(centre, middle, middle_frame[:, 1], self.output, OUT_OF_PLANE)
            self.add_bearing(centre, heading, [0, 1, 1, 0, 1, 1])

        self.output_axis = frame_along(heading)[:, 0]
        input_node = self.system.GetObject(self.input)["nodeNumber"]
        self.input_angle = self.system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=input_node, coordinate=3))

    def add_body(self, centre, heading, inertia):
        frame = frame_along(heading)
        is_input = self.system.systemData.NumberOfNodes() == 0
        # The input's first Tait-Bryan angle is its turn, which a drive or a spring can act on.
        node_type = exudyn.NodeType.RotationRxyz if is_input else exudyn.NodeType.RotationEulerParameters
        return self.system.CreateRigidBody(
            inertia=RigidBodyInertia(mass=1, inertiaTensor=inertia * np.eye(3)),
            referencePosition=centre,
            referenceRotationMatrix=frame,
            initialAngularVelocity=self.speed * frame[:, 0],
            nodeType=node_type,
        )

    def add_cross(self, centre, first_shaft, first_pin, second_shaft, second_pin):
        cross = self.add_body(centre, 0, TOKEN_INERTIA)
        for shaft, pin in ((first_shaft, first_pin), (second_shaft, second_pin)):
            self.system.CreateRevoluteJoint(itemNumbers=[shaft, cross], position=centre, axis=pin)

    def add_bearing(self, centre, heading, held):
        frame = frame_along(heading)
        place = centre + SHAFT_LENGTH * frame[:, 0]
        markers = [
            self.system.AddMarker(
                items.MarkerBodyRigid(bodyNumber=self.ground, localHT=exudyn.HT(rotation=frame, translation=place))
            ),
            self.system.AddMarker(items.MarkerBodyRigid(bodyNumber=self.output, localPosition=[SHAFT_LENGTH, 0, 0])),
        ]
        self.system.AddObject(items.GenericJoint(markerNumbers=markers, constrainedAxes=held))

    def trace(self, sensor, turns, steps_per_turn, speed):
        """Run for some turns at `speed`, and return the sensor's rows, each starting with the time."""
        number = self.system.AddSensor(sensor)
        self.system.Assemble()
        settings = exudyn.SimulationSettings()
        settings.solution.file.write = False
        settings.solution.sensors.writePeriod = 0
        settings.timeIntegration.endTime = turns * math.tau / speed
        settings.timeIntegration.numberOfSteps = turns * steps_per_turn
        settings.timeIntegration.adaptiveStep = False
        settings.timeIntegration.verboseMode = 0
        settings.timeIntegration.generalizedAlpha.spectralRadius = 0.7
        self.system.SolveDynamic(settings)
        return self.system.GetSensorStoredData(number)


def max_acceleration(inputs, steps_per_turn=1440):
    """Bring the input up to speed in one turn's time, hold it there, and differentiate the output's speed."""
    linkage = Linkage(inputs, speed=0)
    system = linkage.system
    period = math.tau / inputs.speed

    def driven_angle(_system, time, _item, _offset):
        if time < period:
            return inputs.speed * (time - period / math.pi * math.sin(math.pi * time / period)) / 2
        return inputs.speed * (time - period / 2)

    fixed = system.AddMarker(
        items.MarkerNodeCoordinate(nodeNumber=system.AddNode(items.NodePointGround()), coordinate=0)
    )
    system.AddObject(
        items.CoordinateConstraint(markerNumbers=[fixed, linkage.input_angle], offsetUserFunction=driven_angle)
    )
    speeds = items.SensorBody(
        bodyNumber=linkage.output,
        outputVariableType=exudyn.OutputVariableType.AngularVelocity,
        storeInternal=True,
        writeToFile=False,
    )
    last_half_turn = linkage.trace(speeds, 2, steps_per_turn, inputs.speed)[-steps_per_turn // 2 :]
    return abs(np.gradient(last_half_turn[:, 1:] @ linkage.output_axis, last_half_turn[:, 0])).max()


def shaft_torques(inputs, turns=30, steps_per_turn=240):
    """The settled torque in a damped spring between the driving mass and the input yoke, under a steady load."""
    linkage = Linkage(inputs, inputs.speed)
    system = linkage.system
    load = inputs.working_torque

    twisted_by_the_load = [load / inputs.stiffness]
    node = system.AddNode(
        items.Node1D(referenceCoordinates=[0], initialCoordinates=twisted_by_the_load, initialVelocities=[inputs.speed])
    )
    system.AddObject(items.ObjectRotationalMass1D(inertia=inputs.inertia_driving, nodeNumber=node))
    driver = system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=node, coordinate=0))
    system.AddLoad(items.LoadCoordinate(markerNumber=driver, load=load))
    system.CreateTorque(itemNumber=linkage.output, loadVector=-load * linkage.output_axis)

    driven = inputs.inertia_driven + (0 if inputs.layout == "single" else inputs.inertia_middle)
    critical_damping = 2 * math.sqrt(inputs.stiffness / (1 / inputs.inertia_driving + 1 / driven))
    spring = system.AddObject(
        items.CoordinateSpringDamper(
            markerNumbers=[linkage.input_angle, driver],
            stiffness=inputs.stiffness,
            damping=DAMPING_RATIO * critical_damping,
        )
    )
    torques = items.SensorObject(
        objectNumber=spring, outputVariableType=exudyn.OutputVariableType.Force, storeInternal=True, writeToFile=False
    )
    return linkage.trace(torques, turns, steps_per_turn, inputs.speed)[-steps_per_turn:, 1]


def dynamic_torque(inputs):
    """Half the swing of the torque in the spring."""
    return np.ptp(shaft_torques(inputs)) / 2
