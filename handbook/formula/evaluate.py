"""Evaluating an expression for one set of values."""

import math
import operator
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from handbook.formula.expr import Constant, Expr, Variable

# A difference this small beside its terms is rounding in binary, not a quantity: 0.3 − 3 × 0.1 is zero.
NOISE = 2.0**-49


@dataclass(frozen=True)
class Undefined:
    """The value of a result that does not exist, with the reason."""

    reason: str
    applies: bool = True

    def __bool__(self) -> bool:
        return False


def not_applying(variable: Variable) -> Undefined:
    return Undefined(f"{variable.name} does not apply to this case", applies=False)


class _NoValue(Exception):
    def __init__(self, reason: str) -> None:
        self.reason = reason


def subtract(a: float, b: float) -> float:
    difference = a - b
    return 0.0 if abs(difference) <= NOISE * abs(a) else difference


def _wave(function: Callable[[float], float]) -> Callable[[float], float]:
    def exact_at_zeros(angle: float) -> float:
        result = function(angle)
        return 0.0 if abs(result) <= NOISE * abs(angle) else result

    return exact_at_zeros


_sin, _cos = _wave(math.sin), _wave(math.cos)

OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": lambda a, b: subtract(a, -b),
    "sub": subtract,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "sqrt": math.sqrt,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: _sin(angle) / _cos(angle),
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "min": min,
    "max": max,
    "lt": lambda a, b: subtract(a, b) < 0,
    "le": lambda a, b: subtract(a, b) <= 0,
    "gt": lambda a, b: subtract(a, b) > 0,
    "ge": lambda a, b: subtract(a, b) >= 0,
    "eq": lambda a, b: subtract(a, b) == 0,
    "ne": lambda a, b: subtract(a, b) != 0,
    "between": lambda x, low, high: subtract(x, low) >= 0 and subtract(x, high) <= 0,
    "one_of": lambda x, *allowed: any(subtract(x, each) == 0 for each in allowed),
    "not": operator.not_,
}
DIVISION_BY_ZERO = "it divides by zero"
TOO_LARGE = "it is too large to compute"
OUT_OF_DOMAIN = {
    "sqrt": "it takes the root of a negative number",
    "pow": "it raises zero to a negative power, or a negative number to a fractional one",
    "tan": "it takes the tangent of a right angle",
    "asin": "no angle has that sine",
    "acos": "no angle has that cosine",
    "ln": "it takes the logarithm of zero or less",
    "log10": "it takes the logarithm of zero or less",
}


class Scope:
    """The values of a chapter's quantities. One that is missing is computed from its definition."""

    def __init__(self, values: Mapping[str, Any] | None = None, given: Iterable[str] = ()) -> None:
        self.values = dict(values or {})
        self.given = frozenset(given)

    def evaluate(self, expr: Expr) -> Any:
        """A number, a truth value or a choice; or `Undefined`. Never NaN or infinity."""
        if isinstance(expr, Variable):
            return self._look_up(expr)
        try:
            return self._value(expr)
        except _NoValue as missing:
            return Undefined(missing.reason)

    def holds(self, test: Expr | None) -> bool:
        """Whether a condition is true; no condition is, an undefined one is not."""
        return test is None or self.evaluate(test) is True

    def applies(self, when: Expr | None) -> bool:
        """Only a condition known to be false leaves something out: an undefined one must not hide a check."""
        return when is None or self.evaluate(when) is not False

    def settled(self, expr: Expr, varying: Collection[Variable]) -> Expr | None:
        """The branch that is taken whatever the varying quantities are; `None` if the quantity never applies."""

        def outcome(test: Expr | None) -> Any:
            is_fixed = test is not None and not any(each in varying for each in test.variables())
            return self.evaluate(test) if test is not None and is_fixed else None

        while expr.op == "choose" and isinstance(taken := outcome(expr.args[0]), bool):
            expr = expr.args[1 if taken else 2]
        return None if isinstance(expr, Variable) and outcome(expr.when) is False else expr

    def _look_up(self, variable: Variable) -> Any:
        if variable.name not in self.values:
            applies = True if variable.when is None else self.evaluate(variable.when)
            value: Any
            if isinstance(applies, Undefined):
                value = applies
            elif not applies:
                value = not_applying(variable)
            elif variable.definition is None:
                value = Undefined(f"{variable.name} is not given", applies=False)
            elif isinstance(value := self.evaluate(variable.definition), Undefined):
                value = Undefined(value.reason)
            self.values[variable.name] = value
        return self.values[variable.name]

    def _value(self, expr: Expr) -> Any:
        if isinstance(expr, Constant):
            return expr.value
        if isinstance(expr, Variable):
            if isinstance(value := self._look_up(expr), Undefined):
                raise _NoValue(value.reason)
            return value
        if expr.op in OPERATIONS:
            return _apply(expr.op, [self._value(arg) for arg in expr.args])
        first, *rest = expr.args
        match expr.op:
            case "given":
                assert isinstance(first, Variable)
                return first.name in self.given
            case "is":
                return self._value(first) == expr.text
            case "and" | "or":
                # One side may settle it though the other is undefined, whichever comes first.
                deciding = expr.op == "or"
                settled = any(self.evaluate(side) is deciding for side in expr.args)
                return deciding if settled else self._value(first) & self._value(rest[0])
            case "choose":
                return self._value(rest[0] if self._value(first) else rest[1])
        if not self._value(first):
            raise _NoValue(expr.text)
        return self._value(rest[0])


def _apply(op: str, operands: list[Any]) -> Any:
    try:
        result = OPERATIONS[op](*operands)
    except (ZeroDivisionError, ValueError):
        raise _NoValue(OUT_OF_DOMAIN.get(op, DIVISION_BY_ZERO)) from None
    except OverflowError:
        raise _NoValue(TOO_LARGE) from None
    if not math.isfinite(result):
        raise _NoValue(TOO_LARGE)
    return result
