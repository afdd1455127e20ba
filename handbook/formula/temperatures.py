"""Telling a temperature from a difference of two, which dimensions alone cannot."""

from handbook.formula.expr import Constant, Expr, Variable
from handbook.units.dimension import LENGTH, NUMBER, PRESSURE, TEMPERATURE, TIME

_KEEPING = ("min", "max", "abs", "only_if", "choose")


def points_in(expr: Expr) -> float | None:
    """How many points of a scale a temperature adds up to: 1 for a temperature, 0 for a difference.

    `None` where that cannot be told, as of a quantity in plain kelvins.
    """
    if expr.dimension != TEMPERATURE:
        return None
    if isinstance(expr, Variable | Constant):
        if expr.unit.offset or expr.unit.is_difference:
            return 1 if expr.unit.offset else 0
        return (
            points_in(expr.definition)
            if isinstance(expr, Variable) and expr.op == "step" and expr.definition is not None
            else None
        )
    if expr.data is not None:
        return points_in(Variable(name="", unit=expr.own_unit) if expr.own_unit else expr.args[0])
    counts = [points_in(arg) for arg in expr.args if arg.dimension == TEMPERATURE]
    if expr.op in ("mul", "div"):
        return _in_product(expr, counts)
    if None in counts or not counts:
        return None
    first, last = counts[0] or 0, counts[-1] or 0
    if expr.op in _KEEPING:
        return first if len(set(counts)) == 1 else None
    return (
        {"add": first + last, "sub": first - last, "neg": -first}.get(expr.op)
        if len(counts) == len(expr.args)
        else first
    )


def _in_product(expr: Expr, counts: list[float | None]) -> float | None:
    """Return how many points of a scale a product or a quotient adds up to."""
    left, right = expr.args
    scale = right if left.dimension == TEMPERATURE else left
    if counts and scale.dimension == NUMBER:
        if counts[0] and isinstance(scale, Constant) and scale.value:
            # A mean of temperatures is one; any other multiple is meant in kelvins.
            count = counts[0] * scale.value if expr.op == "mul" else counts[0] / scale.value
            return round(count) if abs(count - 1) < 1e-9 else None
        return 0 if counts[0] == 0 else None
    leaves = [node for node in expr.walk() if not node.args]
    # Heat over a capacity or a conductance is a rise. A gas's own temperature comes from a pressure or a velocity.
    is_of_gas = any(leaf.dimension in (PRESSURE, LENGTH / TIME) for leaf in leaves)
    return None if is_of_gas or any(_may_be_absolute(arg) for arg in expr.args) else 0


def _may_be_absolute(expr: Expr) -> bool:
    """Return whether a formula holds a temperature that is not known to be a difference."""
    if expr.dimension == TEMPERATURE:
        return points_in(expr) != 0
    return any(map(_may_be_absolute, expr.args))


def are_differences(sides: tuple[Expr, ...]) -> bool:
    """Whether the sides of a comparison are differences of temperature."""
    return {points_in(side) for side in sides} - {None} == {0}
