"""Evaluating an expression for one set of values."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from handbook.formula.expr import Constant, Expr, Variable
from handbook.formula.operations import OPERATIONS, TOO_LARGE
from handbook.formula.scalars import NoValue

# Beyond this many quantities that wait for one another, the rest are computed in order, so Python's stack stays small.
DEEPEST_CHAIN = 16


@dataclass(frozen=True)
class Undefined:
    """The value of a result that does not exist, with the reason."""

    reason: str
    applies: bool = True

    def __bool__(self) -> bool:
        return False


def not_applying(variable: Variable) -> Undefined:
    """Return the value of a quantity whose `when` is false."""
    return Undefined(f"{variable.name} does not apply to this case", applies=False)


class Scope:
    """The values of a chapter's quantities. One that is missing is computed from its definition."""

    def __init__(self, values: Mapping[str, Any] | None = None, given: Iterable[str] = ()) -> None:
        self.values = dict(values or {})
        self.given = frozenset(given)
        self._unknowns: dict[Variable, float] = {}
        self._depth = 0

    def evaluate(self, expr: Expr) -> Any:
        """Return a number, a truth value or a choice; or `Undefined`. Never NaN or infinity."""
        if isinstance(expr, Variable):
            return self._look_up(expr)
        try:
            return self.value(expr)
        except NoValue as missing:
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
            is_fixed = test is not None and not any(variable in varying for variable in test.variables())
            return self.evaluate(test) if test is not None and is_fixed else None

        while expr.op == "choose" and isinstance(taken := outcome(expr.args[0]), bool):
            expr = expr.args[1 if taken else 2]
        return None if isinstance(expr, Variable) and outcome(expr.when) is False else expr

    def _look_up(self, variable: Variable) -> Any:
        """Return a quantity's value, and compute it if this is the first time that it is asked for."""
        if variable.name in self.values:
            return self.values[variable.name]
        if self._depth == DEEPEST_CHAIN:
            for ancestor in variable.ancestors(known=self.values):
                self.values[ancestor.name] = self._computed(ancestor)
        self._depth += 1
        try:
            self.values[variable.name] = self._computed(variable)
        finally:
            self._depth -= 1
        return self.values[variable.name]

    def _computed(self, variable: Variable) -> Any:
        """Return a quantity's value from its definition, if it applies."""
        applies = True if variable.when is None else self.evaluate(variable.when)
        if isinstance(applies, Undefined):
            return applies
        if not applies:
            return not_applying(variable)
        if variable.definition is None:
            return Undefined(f"{variable.name} is not given", applies=False)
        value = self.evaluate(variable.definition)
        # It applies itself, even if what it lacks does not.
        return Undefined(value.reason) if isinstance(value, Undefined) else value

    def value(self, expr: Expr) -> Any:
        """Like `evaluate`, but raises `NoValue`."""
        if isinstance(expr, Constant):
            return expr.value
        if isinstance(expr, Variable):
            if isinstance(value := self._look_up(expr), Undefined):
                raise NoValue(value.reason)
            return value
        if expr.op == "unknown":
            return self._unknowns[expr.data.variable]
        if expr.op == "with_cells":
            return expr.data.filled(*map(self.value, expr.args))
        operation = OPERATIONS[expr.op]
        if operation.operands == "lazy":
            return operation.scalar(self, expr)
        if operation.operands == "functions":
            operands = [self.function_of(expr.data.variable, arg) for arg in expr.args]
        else:
            operands = [self.value(arg) for arg in expr.args]
        try:
            result = operation.scalar(*operands) if expr.data is None else operation.scalar(expr.data, *operands)
        except (ZeroDivisionError, ValueError):
            raise NoValue(operation.undefined) from None
        except OverflowError:
            raise NoValue(TOO_LARGE) from None
        if expr.kind == "number" and not math.isfinite(result):
            raise NoValue(TOO_LARGE)
        return result

    def function_of(self, unknown: Variable, expr: Expr) -> Callable[[float], Any]:
        """Return an expression as a Python function of a search's free variable."""

        def at(x: float) -> Any:
            outer, self._unknowns = self._unknowns, {**self._unknowns, unknown: x}
            try:
                return self.value(expr)
            finally:
                self._unknowns = outer

        return at
