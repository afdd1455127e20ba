"""Operations that run over a free variable: the root of an equation, a peak, and the least size that serves."""

from handbook.errors import ChapterError
from handbook.formula.data import Search
from handbook.formula.expr import Expr, Operand, Variable, apply, condition, number

SEARCHES = ("root", "peak", "peak_at", "least")


def unknown(search: Search) -> Expr:
    """The free variable as it stands inside a search, where it is no quantity of the case."""
    return Expr("unknown", (), search.variable.dimension, data=search)


def _search(op: str, formulas: tuple[Expr, ...], search: Search, low: Operand, high: Operand) -> Expr:
    """Return a search in whose formulas the free variable is an unknown."""
    over = search.variable
    if not isinstance(over, Variable) or over.op != "variable":
        raise ChapterError(f"{op}() runs over what chapter.variable() returned")
    if not any(over in formula.sources() for formula in formulas) or over in (number(low) - high).sources():
        raise ChapterError(f"{over.name} must stand in the formula of {op}(), and not in its bounds")
    return apply(op, *(formula.replacing({over: unknown(search)}) for formula in formulas), low, high, data=search)


def root(equation: Expr, over: Variable, low: Operand, high: Operand, otherwise: str = "") -> Expr:
    """The value of a free variable, between two bounds, at which `a.equals(b)` holds.

    The two sides must cross once between the bounds. Where they do not, `otherwise` is the reason printed.
    """
    if condition(equation).op != "eq":
        raise ChapterError("root() takes an equation: write a.equals(b)")
    search = Search(over, otherwise or "the equation has no root between its bounds")
    return _search("root", equation.args, search, low, high)


def least_size(test: Expr, search: Search, low: Operand, high: Operand) -> Expr:
    """Return the least of a search's sizes, between two bounds, at which `a >= b` or `a <= b` holds."""
    if condition(test).op not in ("ge", "le"):
        raise ChapterError("least() takes a comparison: write a >= b or a <= b")
    greater_first = test.args if test.op == "ge" else test.args[::-1]
    return _search("least", greater_first, search, low, high)


_NO_PEAK = "the formula has no peak between its bounds"


def peak(formula: Operand, over: Variable, low: Operand, high: Operand) -> Expr:
    """The greatest value of a formula as a free variable runs between two bounds."""
    return _search("peak", (number(formula),), Search(over, _NO_PEAK), low, high)


def peak_at(formula: Operand, over: Variable, low: Operand, high: Operand) -> Expr:
    """The value of the free variable at that peak."""
    return _search("peak_at", (number(formula),), Search(over, _NO_PEAK), low, high)


def sought(search: Expr) -> Expr:
    """Return what a search is after: an equation, a comparison, or the formula whose peak it finds."""
    relation = {"root": "eq", "least": "ge"}.get(search.op)
    return Expr(relation, search.args[:2], kind="condition") if relation else search.args[0]


def at_solution(search: Expr, result: Variable) -> tuple[Variable, Expr]:
    """Where a search that gives `result` ends, and its formula with that put in for the free variable."""
    free, place = search.data.variable, result
    if search.op == "peak":
        position = apply("peak_at", *search.args, data=search.data)
        place = Variable(op="place", name=f"§{free.name}", symbol=free.symbol, unit=free.unit, definition=position)

    def rewrite(node: Expr) -> Expr:
        return place if node.op == "unknown" and node.data is search.data else node.with_args(*map(rewrite, node.args))

    return place, rewrite(search.args[0])
