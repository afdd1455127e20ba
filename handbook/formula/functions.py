"""The functions that a chapter's formulas may use."""

import math
from fractions import Fraction

from handbook.errors import ChapterError, InputError
from handbook.formula.expr import Constant, Expr, Operand, Variable, alike, common_dimension, compare, condition, number
from handbook.formula.rotation import TO_RADIANS, TO_TURNS, turning
from handbook.units.dimension import NUMBER
from handbook.units.typed import split_number
from handbook.units.unit import parse_unit

pi: Expr = number(math.pi)


def quantity(text: str) -> Expr:
    """A constant with a unit, such as `quantity("360 deg")`."""
    try:
        magnitude, unit_text = split_number(text)
        unit = parse_unit(unit_text)
    except InputError as error:
        raise ChapterError(str(error)) from None
    value = float(unit.exact_si(magnitude))
    return Constant(value=value, unit=unit, dimension=unit.dimension, text=number(magnitude).text)


def _of_plain_number(op: str, operand: Operand) -> Expr:
    argument = number(operand)
    if argument.dimension != NUMBER:
        raise ChapterError(f"cannot take {op} of {argument.dimension}: it needs an angle or a plain number")
    return Expr(op, (argument,))


def sin(angle: Operand) -> Expr:
    """The sine."""
    return _of_plain_number("sin", angle)


def cos(angle: Operand) -> Expr:
    """The cosine."""
    return _of_plain_number("cos", angle)


def tan(angle: Operand) -> Expr:
    """The tangent; undefined at a right angle."""
    return _of_plain_number("tan", angle)


def asin(ratio: Operand) -> Expr:
    """The angle with this sine."""
    return _of_plain_number("asin", ratio)


def acos(ratio: Operand) -> Expr:
    """The angle with this cosine."""
    return _of_plain_number("acos", ratio)


def atan(ratio: Operand) -> Expr:
    """The angle with this tangent."""
    return _of_plain_number("atan", ratio)


def exp(exponent: Operand) -> Expr:
    """The exponential function."""
    return _of_plain_number("exp", exponent)


def ln(ratio: Operand) -> Expr:
    """The natural logarithm."""
    return _of_plain_number("ln", ratio)


def log10(ratio: Operand) -> Expr:
    """The logarithm to base ten."""
    return _of_plain_number("log10", ratio)


def sqrt(operand: Operand) -> Expr:
    """The square root; undefined below zero."""
    argument = number(operand)
    return Expr("sqrt", (argument,), argument.dimension ** Fraction(1, 2))


def turns(rotation: Operand) -> Expr:
    """An angle as a count of turns, or a speed of rotation as a frequency: the quantity over 2π."""
    argument = number(rotation)
    if turning(argument).turns > 0:
        raise ChapterError("turns() takes an angle or a speed of rotation, and this is a frequency already")
    return Expr("div", (argument, 2 * pi), argument.dimension, text=TO_TURNS)


def angular(frequency: Operand) -> Expr:
    """A frequency as a speed of rotation, or a count of turns as an angle: 2π times the quantity."""
    argument = number(frequency)
    if turning(argument).radians > 0:
        raise ChapterError("angular() takes a frequency or a count of turns, and this is in radians already")
    return Expr("mul", (2 * pi, argument), argument.dimension, text=TO_RADIANS)


def minimum(first: Operand, second: Operand, *others: Operand) -> Expr:
    """The least of several quantities of one dimension."""
    return alike("min", first, second, *others)


def maximum(first: Operand, second: Operand, *others: Operand) -> Expr:
    """The greatest of several quantities of one dimension."""
    return alike("max", first, second, *others)


def between(value: Operand, low: Operand | str, high: Operand | str) -> Expr:
    """The condition low ≤ value ≤ high. An end may be a text such as `"8 deg"`."""
    ends = (quantity(end) if isinstance(end, str) else end for end in (low, high))
    return compare("between", value, *ends)


def one_of(value: Operand, *allowed: Operand) -> Expr:
    """The condition that a number is one of those listed."""
    return compare("one_of", value, *allowed)


def given(optional_input: Variable) -> Expr:
    """The condition that the case states this input itself."""
    if not isinstance(optional_input, Variable) or optional_input.op != "input":
        raise ChapterError("given() takes an input")
    return Expr("given", (optional_input,), kind="condition")


def choose(*branches: tuple[Expr, Operand], otherwise: Operand) -> Expr:
    """The formula of the first `(condition, formula)` that holds. The others are not evaluated."""
    result = number(otherwise)
    formulas = tuple(number(formula) for _, formula in branches)
    dimension = common_dimension("choose between", (*formulas, result))
    for (test, _), formula in reversed(list(zip(branches, formulas, strict=True))):
        result = Expr("choose", (condition(test), formula, result), dimension)
    return result


def only_if(test: Expr, formula: Operand, otherwise: str) -> Expr:
    """A formula that is undefined unless the condition holds; `otherwise` is the reason printed then."""
    result = number(formula)
    return Expr("only_if", (condition(test), result), result.dimension, text=otherwise)
