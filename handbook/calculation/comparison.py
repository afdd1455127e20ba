"""A check's demand and limit as they are printed: with digits enough to show which is the greater."""

from dataclasses import dataclass

from handbook.calculation.checks import Outcome, demand_first
from handbook.chapter.items import Check
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Constant, Expr, Variable
from handbook.formula.printed import branch_taken, printed_value
from handbook.formula.rotation import measure_of
from handbook.formula.scalars import subtract
from handbook.formula.temperatures import are_differences
from handbook.units.dimension import NUMBER, RATE, TEMPERATURE
from handbook.units.printing import DIGITS, MOST_DIGITS, typographic, with_unit
from handbook.units.unit import PLAIN, Unit, parse_unit

MEASURED = ("lt", "le", "eq", "between", "one_of")


@dataclass(frozen=True)
class Sides:
    """`values` holds the demand, then the limit or limits; an undefined one is `None`."""

    op: str
    values: tuple[Constant | None, ...]
    digits: int = DIGITS

    @property
    def demand(self) -> str:
        return _text(self.values[0]) if self.values else ""

    @property
    def limit(self) -> str:
        if not self.values:
            return ""
        leading = ["undefined" if each is None else typographic(each.text) for each in self.values[1:-1]]
        return (" to " if self.op == "between" else ", ").join([*leading, _text(self.values[-1])])


def _text(value: Constant | None) -> str:
    return "undefined" if value is None else with_unit(value.text, value.unit)


def sides_of(outcome: Outcome, scope: Scope, system: str) -> Sides:
    test = demand_first(outcome.check.condition)
    if test.op not in MEASURED:
        return Sides(test.op, ())
    unit = check_unit(outcome.check, scope, system)
    exact = [scope.evaluate(side) for side in test.args]
    for digits in range(DIGITS, MOST_DIGITS + 1):
        printed = tuple(
            None if isinstance(value, Undefined) else printed_value(value, unit, digits, given=is_stated(side))
            for side, value in zip(test.args, exact, strict=True)
        )
        known = [each.value for each in printed if each is not None]
        if len(known) < len(exact) or _order(known) == _order(exact):
            break
    return Sides(test.op, printed, digits)


def is_stated(side: Expr) -> bool:
    return side.op in ("input", "constant", "cell")


def _order(values: list[float]) -> list[int]:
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
