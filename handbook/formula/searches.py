"""Operations that run over a free variable: the root of an equation, and the peak of a formula."""

from handbook.errors import ChapterError
from handbook.formula.data import Search
from handbook.formula.expr import Expr, Operand, Variable, apply, condition, number

SEARCHES = ("root", "peak", "peak_at")


def unknown(search: Search) -> Expr:
    """The free variable as it stands inside a search, where it is no quantity of the case."""
    return Expr("unknown", (), search.variable.dimension, data=search)


def _search(op: str, formulas: tuple[Expr, ...], over: Variable, low: Operand, high: Operand, reason: str) -> Expr:
    if not isinstance(over, Variable) or over.op != "variable":
        raise ChapterError(f"{op}() runs over what chapter.variable() returned")
    if not any(over in each.sources() for each in formulas) or over in (number(low) - high).sources():
        raise ChapterError(f"{over.name} must stand in the formula of {op}(), and not in its bounds")
    search = Search(over, reason)
    return apply(op, *(each.replacing({over: unknown(search)}) for each in formulas), low, high, data=search)


def root(equation: Expr, over: Variable, low: Operand, high: Operand, otherwise: str = "") -> Expr:
    """The value of a free variable, between two bounds, at which `a.equals(b)` holds.

    The two sides must cross once between the bounds. Where they do not, `otherwise` is the reason printed.
    """
    if condition(equation).op != "eq":
        raise ChapterError("root() takes an equation: write a.equals(b)")
    return _search("root", equation.args, over, low, high, otherwise or "the equation has no root between its bounds")


_NO_PEAK = "the formula has no peak between its bounds"


def peak(formula: Operand, over: Variable, low: Operand, high: Operand) -> Expr:
    """The greatest value of a formula as a free variable runs between two bounds."""
    return _search("peak", (number(formula),), over, low, high, _NO_PEAK)


def peak_at(formula: Operand, over: Variable, low: Operand, high: Operand) -> Expr:
    """The value of the free variable at that peak."""
    return _search("peak_at", (number(formula),), over, low, high, _NO_PEAK)


def at_solution(search: Expr, result: Variable) -> tuple[Variable, Expr]:
    """Where a search that gives `result` ends, and its formula with that put in for the free variable."""
    free, place = search.data.variable, result
    if search.op == "peak":
        position = apply("peak_at", *search.args, data=search.data)
        place = Variable(op="place", name=f"§{free.name}", symbol=free.symbol, unit=free.unit, definition=position)

    def rewrite(node: Expr) -> Expr:
        return place if node.op == "unknown" and node.data is search.data else node.with_args(*map(rewrite, node.args))

    return place, rewrite(search.args[0])
