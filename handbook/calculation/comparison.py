"""A check's demand and limit as they are printed: with digits enough to show which is the greater."""

from dataclasses import dataclass

from handbook.calculation.checks import Outcome, as_read, demand_first
from handbook.chapter.items import Check
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Constant, Variable
from handbook.formula.printed import branch_taken, is_stated, printed_value
from handbook.formula.rotation import measure_of
from handbook.formula.scalars import subtract
from handbook.formula.temperatures import are_differences
from handbook.units.dimension import NUMBER, RATE, TEMPERATURE
from handbook.units.printing import DIGITS, MOST_DIGITS, typographic, with_unit
from handbook.units.unit import PLAIN, Unit, parse_unit

MEASURED = ("lt", "le", "gt", "ge", "eq", "between", "one_of")
# A limit with no sign is an upper one.
LOWER_LIMITS = {"gt": ">\u00a0", "ge": "≥\u00a0"}


@dataclass(frozen=True)
class Sides:
    """`values` holds the demand, then the limit or limits; an undefined one is `None`."""

    op: str
    values: tuple[Constant | None, ...]
    digits: int = DIGITS

    @property
    def demand(self) -> str:
        """The value that is checked, as it is printed."""
        return _text(self.values[0]) if self.values else ""

    @property
    def limit(self) -> str:
        """Its limit or limits, as they are printed."""
        if not self.values:
            return ""
        leading = ["undefined" if end is None else typographic(end.text) for end in self.values[1:-1]]
        separator = " to " if self.op == "between" else ", "
        return LOWER_LIMITS.get(self.op, "") + separator.join([*leading, _text(self.values[-1])])


def _text(value: Constant | None) -> str:
    """Return a value with its unit."""
    return "undefined" if value is None else with_unit(value.text, value.unit)


def sides_of(outcome: Outcome, scope: Scope, system: str) -> Sides:
    """Return the sides of a check, with the fewest digits that keep them in their true order."""
    test = as_read(outcome.check.condition)
    if test.op not in MEASURED:
        return Sides(test.op, ())
    unit = check_unit(outcome.check, scope, system)
    exact = [scope.evaluate(side) for side in test.args]
    for digits in range(DIGITS, MOST_DIGITS + 1):
        printed = tuple(
            None if isinstance(value, Undefined) else printed_value(value, unit, digits, given=is_stated(side))
            for side, value in zip(test.args, exact, strict=True)
        )
        known = [side.value for side in printed if side is not None]
        if len(known) < len(exact) or _order(known) == _order(exact):
            break
    return Sides(test.op, printed, digits)


def _order(values: list[float]) -> list[int]:
    """Return the sign of the first value less each of the others."""
    differences = [subtract(values[0], other) for other in values[1:]]
    return [(difference > 0) - (difference < 0) for difference in differences]


def check_unit(check: Check, scope: Scope, system: str) -> Unit:
    """The unit in which both sides of a check are printed."""
    if check.unit:
        return check.unit.in_system(system)
    sides = branch_taken(demand_first(check.condition), scope)[0].args
    dimension = next((side.dimension for side in sides if side.dimension != NUMBER), NUMBER)
    inner = [node for side in sides for node in side.walk()] if dimension != NUMBER else []
    named = [node for node in (*sides, *inner) if isinstance(node, Variable | Constant) and node.dimension == dimension]
    units = [
        node.unit_in(system) if isinstance(node, Variable) else node.unit.in_system(system)
        for node in named
        if isinstance(node, Variable) or node.unit.terms
    ]
    if dimension == RATE and (measure := measure_of(sides)):
        # In turns(n) ≥ 1.4 f the sides are frequencies, though the first quantity in them is in rpm.
        units = [unit for unit in units if bool(unit.angle) == (measure == "radians")]
        units.append(parse_unit("rad/s" if measure == "radians" else "Hz"))
    if are_differences(sides):
        units = [unit.as_difference.in_system(system) for unit in (*units, Unit.of(dimension))]
    elif dimension == TEMPERATURE:
        units = [unit for unit in units if not unit.is_difference]
    return units[0] if units else PLAIN if dimension == NUMBER else Unit.of(dimension)
