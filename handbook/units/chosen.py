"""The units in which a case asks to be printed: a system, with exceptions by kind of quantity or by name."""

from collections.abc import Mapping

from handbook.units.dimension import ENERGY, POWER
from handbook.units.unit import System, Unit, parse_unit

# Each kind, with a unit that stands for it.
KINDS = {
    "length": "mm",
    "area": "mm^2",
    "angle": "deg",
    "mass": "kg",
    "time": "s",
    "force": "N",
    "torque": "N*m",
    "stress": "MPa",
    "speed": "rpm",
    "frequency": "Hz",
    "velocity": "m/s",
    "power": "kW",
    "energy": "J",
    "inertia": "kg*m^2",
    "spring_rate": "N/mm",
    "torsional_stiffness": "N*m/rad",
    "temperature": "degC",
    "flow": "m^3/s",
}
OTHER_WORDS = {"pressure": "stress", "moment": "torque"}


def _signature(unit: Unit) -> tuple[object, ...]:
    """Return what the units of one kind share. A torque is no energy, and a speed of rotation no frequency."""
    is_energy = unit.dimension == ENERGY and unit.has_term_of(ENERGY, POWER)
    return unit.dimension, unit.angle, is_energy


_KIND_BY_SIGNATURE = {_signature(parse_unit(spelling)): kind for kind, spelling in KINDS.items()}


def kind_of(unit: Unit) -> str:
    """Return the kind of quantity that a unit measures; empty if it is none of `KINDS`."""
    return _KIND_BY_SIGNATURE.get(_signature(unit), "")


class ChosenUnits(System):
    """A system with its exceptions. A name goes before a kind."""

    by_kind: Mapping[str, Unit]
    by_name: Mapping[str, Unit]

    @classmethod
    def of(cls, system: str, by_kind: Mapping[str, Unit], by_name: Mapping[str, Unit]) -> "ChosenUnits":
        """Return the system "si" or "us" with these exceptions."""
        chosen = cls(system)
        chosen.by_kind, chosen.by_name = by_kind, by_name
        return chosen

    def exception_for(self, declared: Unit, name: str) -> Unit | None:
        """Return the unit that was chosen for a quantity, if one was."""
        unit = self.by_name.get(name) or self.by_kind.get(kind_of(declared))
        if unit is None or not unit.offset or declared.offset:
            return unit
        # What is declared in kelvin may be a difference, which on a scale would be 273 degrees out.
        return unit.as_difference if declared.is_difference else None
