"""A typed sum, such as `= 7.5 kW / 1450 rpm`. Its grammar has four operators and brackets, and nothing else."""

import re
from fractions import Fraction
from typing import NamedTuple

from handbook.errors import InputError
from handbook.units.dimension import ENERGY, NUMBER, POWER, RATE, Dimension
from handbook.units.doubtful import refuse_doubtful
from handbook.units.typed import both_readings, may_group_thousands, split_number
from handbook.units.unit import PLAIN, Unit, parse_unit

LONGEST_SUM = 200
_LARGEST = 10**100
# A sign is an operator only before a number or a bracket, so `N*m` and `N/mm2` stay units. One after `e` or `^` is an
# exponent's.
_OPERATOR = re.compile(r"([()]|(?:[*/×·]|(?<![\d.][eE])(?<!\^)[-+−])(?=\s*[-+−]?[\d(.]))")
_SPELLINGS = {"×": "*", "·": "*", "−": "-"}


class _Value(NamedTuple):
    """A number in SI, its dimension, and the power to which it holds an angle."""

    number: Fraction
    dimension: Dimension
    angle: Fraction | int


def is_sum(typed: object) -> bool:
    """Return whether a value is typed as a sum."""
    return isinstance(typed, str) and typed.lstrip().startswith("=")


def read_sum(typed: str, expected: Unit) -> float:
    """Return a sum's value in SI, once it is found to be of the expected kind."""
    if len(typed) > LONGEST_SUM:
        raise InputError(f"a sum has at most {LONGEST_SUM} characters")
    pieces = (piece.strip() for piece in _OPERATOR.split(typed.lstrip()[1:]))
    reader = _Reader([_SPELLINGS.get(piece, piece) for piece in pieces if piece], expected)
    value = reader.sum()
    if reader.tokens:
        raise InputError(f"cannot read the sum from '{reader.tokens[0]}' on")
    if value.dimension != expected.dimension:
        raise InputError(f"the sum gives {value.dimension}, and {expected.dimension} is needed")
    # A power is a torque times a speed. Anywhere else, a radian that is left over may stand for a missing 2π.
    is_torque_or_power = (value.dimension, value.angle - expected.angle) in ((ENERGY, -1), (POWER, 1))
    if value.angle != expected.angle and not is_torque_or_power:
        raise InputError(f"the sum's angles or turns do not suit {str(expected) or 'a plain number'}")
    if abs(value.number) > _LARGEST:
        raise InputError("the sum is too large")
    return float(value.number)


class _Reader:
    """Reads tokens from the left: a sum of products of factors."""

    def __init__(self, tokens: list[str], expected: Unit) -> None:
        self.tokens, self._expected = tokens, expected

    def _take(self, *wanted: str) -> str:
        """Remove and return the next token if it is one of those wanted."""
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def sum(self) -> _Value:
        """Read terms that are added or subtracted."""
        total = self._product()
        while sign := self._take("+", "-"):
            term = self._product()
            if term[1:] != total[1:]:
                raise InputError("the sum adds quantities of different kinds; give each its unit")
            total = total._replace(number=total.number + (term.number if sign == "+" else -term.number))
        return total

    def _product(self) -> _Value:
        """Read factors that are multiplied or divided."""
        left = self._factor()
        while sign := self._take("*", "/"):
            right, power = self._factor(), 1 if sign == "*" else -1
            if power < 0 and not right.number:
                raise InputError("the sum divides by zero")
            dimension = left.dimension * right.dimension ** Fraction(power)
            left = _Value(left.number * right.number**power, dimension, left.angle + power * right.angle)
        return left

    def _factor(self) -> _Value:
        """Read a quantity or a bracket, with any signs before it."""
        is_negative = False
        while sign := self._take("+", "-"):
            is_negative ^= sign == "-"
        if self._take("("):
            value = self.sum()
            if not self._take(")"):
                raise InputError("a bracket of the sum is not closed")
        elif self.tokens:
            value = self._quantity(self.tokens.pop(0))
        else:
            raise InputError("the sum ends too soon")
        return value._replace(number=-value.number) if is_negative else value

    def _quantity(self, text: str) -> _Value:
        """Read one number with its unit. What would have two readings within a sum is refused."""
        if may_group_thousands(text):
            raise InputError(f"'{text}' is ambiguous: write {' or '.join(both_readings(text))}")
        number, spelling = split_number(text)
        unit = parse_unit(spelling) if spelling else PLAIN
        refuse_doubtful(unit, self._expected)
        if spelling[:1].isdigit() and unit.dimension == NUMBER:
            raise InputError(f"cannot read '{text}' in a sum")
        if unit.offset or self._expected.offset:
            raise InputError("a sum cannot hold or give a temperature on a scale; type the value")
        if unit.dimension == RATE and not unit.angle:
            raise InputError(f"in a sum, '{spelling}' may mean radians or turns: write rpm or rad/s")
        return _Value(unit.exact_si(number), unit.dimension, unit.angle)
