"""Evaluating expressions for many values at once, by the rules of `evaluate.py`.

Undefined is NaN here, and a condition is 1, 0 or NaN; plain booleans where none is undefined.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from handbook.formula.evaluate import NOISE, Scope, Undefined
from handbook.formula.expr import Expr, Variable

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def _largest(values: Any) -> Any:
    return max(values.max(), -values.min())


def _is_clear(result: Any, scale: Any) -> bool:
    """Whether no value is undefined or near zero. Nearly always none is, and reductions show it faster than a mask."""
    least = result.min()
    return bool((least if least > 0 else np.abs(result).min()) > NOISE * _largest(scale))


def _zeroed(result: Any, scale: Any) -> Any:
    return result if _is_clear(result, scale) else np.where(np.abs(result) <= NOISE * np.abs(scale), 0.0, result)


def _subtract(a: Any, b: Any) -> Any:
    return _zeroed(a - b, a)


def _tangent(angle: Any) -> Any:
    tangent = _zeroed(np.tan(angle), angle)
    if _largest(tangent) * _largest(angle) < 1 / NOISE:
        return tangent
    return np.where(np.abs(tangent * angle) >= 1 / NOISE, np.nan, tangent)


def _comparing(relation: np.ufunc) -> Callable[[Any, Any], Any]:
    def compared(a: Any, b: Any) -> Any:
        if _is_clear(difference := b - a, a):
            return relation(0, difference)
        return relation(_subtract(a, b), 0) + 0 * difference

    return compared


def _choose(test: Any, a: Any, b: Any) -> Any:
    if test.min() == test.max():
        return a if test.min() else b
    return np.where(test == 1, a, b + test)


_at_most, _equal = _comparing(np.less_equal), _comparing(np.equal)
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"mul": np.multiply, "div": np.divide, "neg": np.negative, "abs": np.abs, "sqrt": np.sqrt, "exp": np.exp},
    **{"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "ln": np.log, "log10": np.log10, "tan": _tangent},
    **{"lt": _comparing(np.less), "le": _at_most, "gt": _comparing(np.greater), "ge": _comparing(np.greater_equal)},
    **{"eq": _equal, "ne": _comparing(np.not_equal), "sub": _subtract},
    "add": lambda a, b: _zeroed(a + b, a),
    # NaN to the power 0, and 1 to the power NaN, would both come out as 1.
    "pow": lambda a, b: a**b if np.ndim(b) == 0 and abs(b) > 0 else np.power(a, b) + 0 * a * b,
    "sin": lambda angle: _zeroed(np.sin(angle), angle),
    "cos": lambda angle: _zeroed(np.cos(angle), angle),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "between": lambda x, low, high: _at_most(low, x) * _at_most(x, high),
    "one_of": lambda x, *allowed: reduce(np.maximum, (_equal(x, each) for each in allowed)),
    "not": lambda a: 1 - a,
    "and": lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b),
    "or": lambda a, b: np.where((a == 1) | (b == 1), 1.0, a + b),
    "choose": _choose,
    "only_if": lambda test, a: _choose(test, a, np.float64(np.nan)),
}


class NeedsProcedure(Exception):
    """What varies reaches the output of a procedure, which takes one case at a time."""


class Program:
    """Expressions as a list of array operations, in which what they share or what does not vary is computed once."""

    def __init__(
        self, exprs: Sequence[Expr], scope: Scope, varied: Sequence[str], affected: Collection[Variable]
    ) -> None:
        self._scope, self._affected = scope, affected
        self._registers: list[Any] = [None] * len(varied)
        self._known: dict[object, int] = {name: register for register, name in enumerate(varied)}
        self._instructions: list[tuple[int, Callable[..., Any], list[int]]] = []
        self._varied = varied
        self._outputs = [self._compile(expr) for expr in exprs]
        # An array is let go after its last use, so that the next can take its place in the processor's cache.
        self._last_use = {each: target for target, _, operands in self._instructions for each in operands}
        self._last_use |= dict.fromkeys(self._outputs, -1)

    def _register(self, key: object, value: Any = None) -> int:
        self._known[key] = len(self._registers)
        self._registers.append(value)
        return self._known[key]

    def _compile(self, whole: Expr) -> int:
        expr = self._scope.settled(whole, self._affected)
        if expr is None or expr.op == "given" or not any(variable in self._affected for variable in expr.variables()):
            value = self._scope.evaluate(whole) if expr is not None else Undefined("")
            number = np.nan if isinstance(value, Undefined) else float(value)
            return self._known[number] if number in self._known else self._register(number, np.float64(number))
        if isinstance(expr, Variable):
            if expr.name not in self._known:
                if expr.definition is None:
                    raise NeedsProcedure
                guarded = expr.definition if expr.when is None else Expr("only_if", (expr.when, expr.definition))
                self._known[expr.name] = self._compile(guarded)
            return self._known[expr.name]
        operands = [self._compile(arg) for arg in expr.args]
        if (key := (expr.op, *operands)) not in self._known:
            self._instructions.append((self._register(key), _OPERATIONS[expr.op], operands))
        return self._known[key]

    def run(self, inputs: Mapping[str, Floats]) -> list[Any]:
        """An array for each expression, or one number where it does not vary."""
        registers = [*(inputs[name] for name in self._varied), *self._registers[len(self._varied) :]]
        infinite: list[object] = []
        # The processor says when an infinity arises, so the arrays need not be searched for one each time.
        with np.errstate(
            divide="call", over="call", invalid="ignore", under="ignore", call=lambda *_: infinite.append(1)
        ):
            for target, operation, operands in self._instructions:
                result = operation(*(registers[each] for each in operands))
                registers[target] = np.where(np.isinf(result), np.nan, result) if infinite else result
                infinite.clear()
                for each in operands:
                    if self._last_use[each] == target:
                        registers[each] = None
        return [registers[each] for each in self._outputs]
