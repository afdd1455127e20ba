"""Telling radians from whole turns. Neither has a dimension, so a speed and a frequency look alike but differ by 2π."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from handbook.formula.expr import Constant, Expr, Variable
from handbook.units.dimension import NUMBER, RATE, Dimension
from handbook.units.unit import Unit

TO_TURNS, TO_RADIANS = "turns", "radians"
# An author may have typed the factor as a number: 6.28, 0.159, or the 9.55 of rpm.
_WITH_PI = {math.pi: 1, 2 * math.pi: 1, 4 * math.pi**2: 2, math.pi / 30: 1}


class Turning(NamedTuple):
    """The powers to which a product holds radians, turns and π.

    It is not `pure` if a factor is no rate, time or number: a radius, for one, uses a radian up.
    """

    radians: Fraction | int = 0
    turns: Fraction | int = 0
    pis: Fraction | int = 0
    pure: bool = True

    def times(self, other: "Turning", power: Fraction | int = 1) -> "Turning":
        """Return the powers of the product of this and another, raised to `power`."""
        radians, turns, pis = (a + power * b for a, b in zip(self[:3], other[:3], strict=True))
        return Turning(radians, turns, pis, self.pure and other.pure)


def is_power_of_time(dimension: Dimension) -> bool:
    """Return whether a dimension has nothing in it but time."""
    return dimension == RATE ** -dimension.exponents[2]


def turning_of_unit(unit: Unit) -> Turning:
    """Return the powers to which a unit holds radians and turns."""
    # What is stated per minute or hour is a count; per second it may as well be a rate of decay.
    is_count = unit.dimension == RATE and not unit.angle and unit.terms != (("s", -1),)
    return Turning(unit.angle, int(is_count), 0, is_power_of_time(unit.dimension))


def turning(expr: Expr) -> Turning:
    """Return the powers to which a formula holds radians, turns and π."""
    if isinstance(expr, Constant) and not expr.unit.terms:
        for known, power in _WITH_PI.items():
            for sign in (1, -1):
                if expr.value and math.isclose(abs(expr.value), known**sign, rel_tol=2e-3):
                    return Turning(pis=sign * power)
    if isinstance(expr, Variable | Constant):
        return turning_of_unit(expr.unit)
    if expr.kind != "number":
        return Turning()
    if expr.data is not None:
        return turning_of_unit(expr.own_unit) if expr.own_unit else turning(expr.args[0])
    if expr.text in (TO_TURNS, TO_RADIANS) and expr.op in ("mul", "div"):
        converted = turning(expr.args[expr.text == TO_RADIANS])
        return converted.times(Turning(1, -1), 1 if expr.text == TO_RADIANS else -1)
    if expr.op in ("mul", "div"):
        return turning(expr.args[0]).times(turning(expr.args[1]), 1 if expr.op == "mul" else -1)
    if expr.op == "sqrt":
        return Turning().times(turning(expr.args[0]), Fraction(1, 2))
    if expr.op == "pow" and isinstance(expr.args[1], Constant):
        return Turning().times(turning(expr.args[0]), Fraction(expr.args[1].value).limit_denominator(1000))
    if expr.dimension == NUMBER and expr.op not in ("add", "sub", "neg", "abs", "min", "max", "choose", "only_if"):
        return Turning()
    terms = [turning(arg) for arg in expr.args if arg.kind == "number"]
    return next((term for term in terms if term.radians or term.turns), terms[0])


def measure_of(exprs: tuple[Expr, ...]) -> Literal["radians", "turns"] | None:
    """What some rates count, where that can be told and they agree."""
    found = {rate.radians + rate.pis for rate in map(turning, exprs) if rate.pure and rate.radians + rate.turns == 1}
    return "radians" if found == {1} else "turns" if found == {0} else None
