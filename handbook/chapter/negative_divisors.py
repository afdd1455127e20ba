"""A check such as E / R ≤ 1 holds for any E once R is negative. Each place where that can happen gets a warning."""

from collections.abc import Iterator
from functools import reduce
from operator import and_, or_

from handbook.chapter.items import Check, Input, Note, Step
from handbook.formula.expr import Constant, Expr

_RISING_WITH_ALL = ("add", "mul", "min", "max")
_NEVER_NEGATIVE = ("sqrt", "abs", "exp", "acos")


def negative_divisor_note(check: Check, name: str) -> Note | None:
    """Return the warning for a check whose demand may be divided by a negative number; else `None`."""
    test = check.condition
    if test.op not in ("lt", "le", "gt", "ge"):
        return None
    found = list(_quotients(test.args[test.op in ("gt", "ge")], (), set()))
    if not found:
        return None
    turned = (reduce(and_, guards, (quotient.args[1] < 0) & (quotient < 0)) for quotient, guards in found)
    names = dict.fromkeys(variable.name for quotient, _ in found for variable in quotient.args[1].variables())
    text = (
        f"“{check.title}” holds only because it divides by a negative number, so it shows nothing. "
        f"Look at {', '.join(names)}."
    )
    holds = test if check.when is None else check.when & test
    return Note(name, text, holds & reduce(or_, turned), warning=True, where=check.where)


def _quotients(expr: Expr, guards: tuple[Expr, ...], seen: set[Expr]) -> Iterator[tuple[Expr, tuple[Expr, ...]]]:
    """The quotients that add to a demand and whose divisor may be negative, with the branches that lead to them."""
    if isinstance(expr, Step) and expr not in seen:
        seen.add(expr)
        yield from _quotients(expr.formula, guards, seen)
    elif expr.op == "choose":
        test, first, second = expr.args
        yield from _quotients(first, (*guards, test), seen)
        yield from _quotients(second, (*guards, ~test), seen)
    elif expr.op in ("only_if", "sub", "div"):
        if expr.op == "div" and _may_be_negative(expr.args[1]):
            yield expr, guards
        yield from _quotients(expr.args[expr.op == "only_if"], guards, seen)
    elif expr.op in _RISING_WITH_ALL:
        for arg in expr.args:
            yield from _quotients(arg, guards, seen)


def _may_be_negative(expr: Expr) -> bool:
    """Return whether a formula may be negative, as far as the bounds of its inputs tell."""
    if isinstance(expr, Constant):
        return expr.value < 0
    if isinstance(expr, Input):
        return all(bound.op in ("lt", "le") or _may_be_negative(bound.args[1]) for bound in expr.bounds)
    if isinstance(expr, Step):
        return _may_be_negative(expr.formula)
    if expr.op == "pow":
        is_even = isinstance(expr.args[1], Constant) and expr.args[1].value % 2 == 0
        return not is_even and _may_be_negative(expr.args[0])
    if expr.op in (*_RISING_WITH_ALL, "div", "choose", "only_if"):
        return any(_may_be_negative(arg) for arg in expr.args if arg.kind == "number")
    return expr.op not in _NEVER_NEGATIVE
