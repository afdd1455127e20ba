"""Formulas whose dimensions agree and whose units do not: turns against radians, temperatures against differences.

What is certainly wrong is refused as it is declared. What only looks wrong is a question of `plugin check`.
"""

import re
from collections.abc import Iterator

from handbook.chapter.items import Check, Input, Item, Rule, Step
from handbook.errors import ChapterError
from handbook.formula.expr import COMPARISONS, Expr, Variable
from handbook.formula.rotation import Turning, is_power_of_time, turning, turning_of_unit
from handbook.formula.temperatures import points_in
from handbook.units.dimension import NUMBER, RATE, TEMPERATURE

_COMPARING = (*COMPARISONS, "between", "one_of", "min", "max", "choose")
_MIXED_TURNS = (
    "mixes a speed of rotation, which is held in rad/s, with a frequency, which counts turns, and so is out by 2π; "
    "write turns(speed) or angular(frequency)"
)
_AS_DIFFERENCE = 'give a difference the unit "delta_K" or "delta_degC"'


def formulas_of(item: Item) -> list[Expr]:
    """Return every formula that an item holds: its definition and its conditions."""
    definition = item.definition if isinstance(item, Variable) else None
    return conditions_of(item) if definition is None else [definition, *conditions_of(item)]


def conditions_of(item: Item) -> list[Expr]:
    """Return the conditions that an item holds: when it applies, what it tests, and an input's bounds."""
    conditions = [] if isinstance(item, Rule) else [item.when]
    if isinstance(item, Check | Rule):
        conditions.append(item.condition)
    if isinstance(item, Input) and item.kind == "number":
        conditions += item.bounds
    return [test for test in conditions if test is not None]


def refuse_wrong_units(item: Item) -> None:
    """Refuse an item that mixes turns with radians, or temperatures with their differences."""
    for node in (node for formula in formulas_of(item) for node in formula.walk() if node.args):
        sides = [arg for arg in node.args if arg.kind == "number"]
        if node.op in (*_COMPARING, "add", "sub") and is_power_of_time(sides[0].dimension):
            if _clash([term for term in map(turning, sides) if term.pure]):
                raise ChapterError(f"this formula {_MIXED_TURNS}")
        elif node.op in ("sin", "cos", "tan") and turning(sides[0]) == Turning(turns=1):
            raise ChapterError(f"{node.op} takes an angle, and this is a count of turns; write angular() round it")
        elif node.op in _COMPARING and len(set(map(points_in, sides)) - {None}) > 1:
            raise ChapterError(f"this sets a temperature against a difference of temperature; {_AS_DIFFERENCE}")
    if isinstance(item, Variable) and item.definition is not None:
        _refuse_wrong_result(item, item.definition)


def _refuse_wrong_result(item: Variable, formula: Expr) -> None:
    """Refuse a quantity whose unit does not suit what its formula counts."""
    found = turning(formula) if is_power_of_time(item.dimension) else Turning()
    if found.pure and _clash([found, turning_of_unit(item.unit)]):
        hint = '; to print a speed in Hz too, keep unit="rad/s" and add also="Hz"' if item.dimension == RATE else ""
        raise ChapterError(f"the formula of {item.name}, with its unit, {_MIXED_TURNS}{hint}")
    points = points_in(formula)
    if points not in (None, 0, 1):
        raise ChapterError(f"the formula of {item.name} adds one temperature to another; {_AS_DIFFERENCE}")
    if points == 0 and item.unit.offset:
        raise ChapterError(f"the formula of {item.name} gives a rise, not a temperature; {_AS_DIFFERENCE}")
    if points == 1 and item.unit.is_difference:
        raise ChapterError(f'the formula of {item.name} gives a temperature, not a difference; write unit="degC"')


def _clash(sides: list[Turning]) -> bool:
    """Whether terms that must be alike count one in radians and one in turns, with no π to make up for it."""
    if any(term.pis for term in sides) or len({term[:2] for term in sides}) < 2:
        return False
    is_ratio = any(term.radians and term.radians == -term.turns for term in sides)
    in_radians = {term.radians for term in sides if term.radians and not term.turns}
    return is_ratio or any(term.turns in in_radians for term in sides if not term.radians)


def questions_about(item: Item) -> Iterator[str]:
    """Yield a question for each thing in an item that looks like a slip of units."""
    for formula in formulas_of(item):
        yield from _questions_on_turns(formula)
    if isinstance(item, Step):
        found, declared = turning(item.formula), turning_of_unit(item.unit)
        if declared.turns and not (found.turns or found.pis) and (found.radians or _has_root(item.formula)):
            yield f"{item.name} is stated in {item.unit}; if its formula gives rad/s, write turns() round it"
        if not item.unit.terms and found == Turning(radians=1) and _has_speed(item.formula):
            yield f"{item.name} is an angle in radians; if it is to count revolutions, write turns() round it"
    if isinstance(item, Variable) and item.unit.offset:
        words = f"{item.name} {item.title} {item.symbol}".replace("_", " ")
        if re.search(r"(?i)\b(rise|difference|drop|delta|increase|change)\b|Δ", words):
            yield f"{item.name} is a point on a scale, so 40 °C of it is 313 K; {_AS_DIFFERENCE}"
    if isinstance(item, Step | Check | Input):
        for node in (node for formula in formulas_of(item) for node in formula.walk() if node.op == "mul"):
            for factor in node.args:
                if isinstance(factor, Input) and factor.unit.offset and node.dimension not in (TEMPERATURE, NUMBER):
                    yield f"{factor.name} is multiplied as kelvins from absolute zero; else {_AS_DIFFERENCE}"


def _questions_on_turns(expr: Expr, is_factor: bool = False) -> Iterator[str]:
    """Yield the questions on speeds and frequencies in one formula."""
    is_product = expr.op in ("mul", "div")
    if is_product and not is_factor and _has_speed(expr) and (found := turning(expr)).radians == 1 and found.pis > 0:
        yield (
            "this multiplies a speed of rotation by π, but a speed is held in rad/s; "
            "for π d n write pi * d * turns(n), and for 2π n just n"
        )
    sides = [arg for arg in expr.args if arg.kind == "number"]
    if expr.op in _COMPARING and sides[0].dimension in (RATE, NUMBER) and _clash(list(map(turning, sides))):
        yield f"unless a radius makes up for it, this formula {_MIXED_TURNS}"
    for arg in expr.args:
        yield from _questions_on_turns(arg, is_product)


def _has_speed(expr: Expr) -> bool:
    """Return whether a formula names a speed of rotation."""
    return any(variable.unit.is_rotation_rate for variable in expr.variables())


def _has_root(expr: Expr) -> bool:
    """Return whether a formula takes a root that gives a rate, as a natural frequency does."""
    return any(node.op == "sqrt" and node.dimension == RATE for node in expr.walk())
