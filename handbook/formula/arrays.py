"""Evaluating expressions for many values at once. Undefined is NaN here."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from handbook.formula import row_arrays, vectors
from handbook.formula.evaluate import DEEPEST_CHAIN, Scope, Undefined
from handbook.formula.expr import Expr, Variable
from handbook.formula.operations import OPERATIONS

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def _array_form(expr: Expr) -> Callable[..., Any]:
    """Return the function that does an expression's own operation on arrays."""
    return partial(OPERATIONS[expr.op].array, vectors, *([] if expr.data is None else [expr.data]))


def _has_unknown(expr: Expr) -> bool:
    """Return whether an expression holds the free variable of a search."""
    return any(node.op == "unknown" for node in expr.walk())


def _known_parts(expr: Expr) -> list[Expr]:
    """Return the largest parts of a search that stay the same throughout it."""
    return [part for arg in expr.args for part in (_known_parts(arg) if _has_unknown(arg) else [arg])]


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
        self._infinite: list[object] = []
        self._depth = 0
        self._behind_a_procedure: set[Variable] = set()
        self._outputs = [self._compile(expr) for expr in exprs]
        self._instructions = self._without_unused_instructions()
        # An array is let go after its last use, so that the next can take its place in the processor's cache.
        self._last_use = {operand: target for target, _, operands in self._instructions for operand in operands}
        self._last_use |= dict.fromkeys(self._outputs, -1)

    def _without_unused_instructions(self) -> list[tuple[int, Callable[..., Any], list[int]]]:
        """Return the instructions that lead to an output. A long chain is compiled whole, with its idle branches."""
        needed = set(self._outputs)
        kept = []
        for target, operation, operands in reversed(self._instructions):
            if target in needed:
                kept.append((target, operation, operands))
                needed.update(operands)
        return kept[::-1]

    def _register(self, key: object, value: Any = None) -> int:
        """Set aside a register for a value, and return its number."""
        self._known[key] = len(self._registers)
        self._registers.append(value)
        return self._known[key]

    def _compile(self, whole: Expr) -> int:
        """Add the instructions for an expression, and return the register of its result."""
        expr = self._scope.settled(whole, self._affected)
        if expr is None or expr.op == "given" or not any(variable in self._affected for variable in expr.variables()):
            value = self._scope.evaluate(whole) if expr is not None else Undefined("")
            if whole.kind == "table":
                return self._register(whole, value)
            if isinstance(value, list):
                return self._register(whole, row_arrays.as_column(value))
            number = np.nan if isinstance(value, Undefined) else float(value)
            return self._known[number] if number in self._known else self._register(number, np.float64(number))
        if isinstance(expr, Variable):
            return self._compile_variable(expr)
        if expr.op == "with_cells":
            raise NeedsProcedure
        is_search = OPERATIONS[expr.op].operands == "functions"
        parts = _known_parts(expr) if is_search else expr.args
        operands = [self._compile(part) for part in parts]
        if (key := (expr if is_search else expr.op, expr.data, *operands)) not in self._known:
            operation = partial(self._search, expr, parts) if is_search else _array_form(expr)
            self._instructions.append((self._register(key), operation, operands))
        return self._known[key]

    def _compile_variable(self, variable: Variable) -> int:
        """Return the register of a quantity that varies."""
        if variable.name in self._known:
            return self._known[variable.name]
        if variable.definition is None or variable in self._behind_a_procedure:
            raise NeedsProcedure
        if self._depth == DEEPEST_CHAIN:
            self._compile_ancestors(variable)
        formula = variable.definition
        if variable.when is not None:
            formula = Expr("only_if", (variable.when, formula))
        self._depth += 1
        try:
            self._known[variable.name] = self._compile(formula)
        except NeedsProcedure:
            self._behind_a_procedure.add(variable)
            raise
        finally:
            self._depth -= 1
        return self._known[variable.name]

    def _compile_ancestors(self, variable: Variable) -> None:
        """Compile a long chain from its start. A procedure in it matters only if the branch taken leads there."""
        self._depth += 1
        for ancestor in variable.ancestors(known=self._known):
            if ancestor in self._affected:
                with suppress(NeedsProcedure):
                    self._compile(ancestor)
        self._depth -= 1

    def _search(self, expr: Expr, parts: Sequence[Expr], *values: Any) -> Any:
        """Run a search, given the values of the parts that stay the same throughout it."""
        return self._within(expr, dict(zip(parts, values, strict=True)))

    def _within(self, expr: Expr, known: Mapping[Expr, Any]) -> Any:
        """A part of a search, where `known` also holds the present value of each free variable."""
        if expr.op == "unknown" or expr in known:
            return known[expr.data.variable if expr.op == "unknown" else expr]

        def function_of(arg: Expr) -> Callable[[Any], Any]:
            return lambda x: self._within(arg, {**known, expr.data.variable: x})

        is_search = OPERATIONS[expr.op].operands == "functions"
        operands = [function_of(arg) if is_search else self._within(arg, known) for arg in expr.args]
        return self._finite(_array_form(expr)(*operands))

    def _finite(self, result: Any) -> Any:
        """Return a result with NaN in place of any infinity."""
        if not self._infinite:
            return result
        self._infinite.clear()
        return np.where(np.isinf(result), np.nan, result)

    def run(self, inputs: Mapping[str, Floats]) -> list[Any]:
        """An array for each expression, or one number where it does not vary."""
        registers = [*(inputs[name] for name in self._varied), *self._registers[len(self._varied) :]]
        # The processor says when an infinity arises, so the arrays need not be searched for one each time.
        with np.errstate(
            divide="call", over="call", invalid="ignore", under="ignore", call=lambda *_: self._infinite.append(1)
        ):
            for target, operation, operands in self._instructions:
                registers[target] = self._finite(operation(*(registers[operand] for operand in operands)))
                for operand in operands:
                    if self._last_use[operand] == target:
                        registers[operand] = None
        return [registers[output] for output in self._outputs]
