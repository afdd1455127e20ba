"""Every operation, declared once: its dimension, its value for one case and for arrays, and how it is written.

`site/evaluate.js` has each under the same name, and a test holds it to that.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from typing import Any, Literal

from handbook.errors import ChapterError
from handbook.formula import row_values, scalars
from handbook.formula.scalars import NoValue, subtract
from handbook.units.dimension import NUMBER, Dimension

# "sum", "relation" and "logic" put the sign between two operands; "fence" puts its two signs round one.
Form = Literal["sum", "relation", "logic", "function", "wave", "fence", "own"]
DIVISION_BY_ZERO = "it divides by zero"
TOO_LARGE = "it is too large to compute"


@dataclass(frozen=True)
class Operation:
    """`dimension` takes the operands' expressions. `array` first takes the module `vectors`, as NumPy is slow to load.

    Both `scalar` and `array` take any data of the expression before its operands. With "lazy" operands, `scalar` gets
    the scope and the expression instead. With "functions", each operand is a function of the free variable.
    """

    dimension: Callable[..., Dimension]
    scalar: Callable[..., Any]
    array: Callable[..., Any]
    form: Form = "own"
    sign: str = ""
    is_condition: bool = False
    operands: Literal["values", "lazy", "functions"] = "values"
    undefined: str = DIVISION_BY_ZERO


def alike(verb: str) -> Callable[..., Dimension]:
    """Return the rule of an operation whose operands must all have one dimension. `verb` is for its message."""

    def common(*operands: Any) -> Dimension:
        # A bare zero is zero in any unit.
        sized = [operand.dimension for operand in operands if (operand.op, operand.text) != ("constant", "0")]
        for dimension in sized[1:]:
            if dimension != sized[0]:
                raise ChapterError(f"cannot {verb} {sized[0]} and {dimension}")
        return (sized or [operands[0].dimension])[0]  # type: ignore[no-any-return]

    return common


def _plain(name: str) -> Callable[[Any], Dimension]:
    """Return the rule of a function that takes and gives a plain number."""

    def rule(operand: Any) -> Dimension:
        if operand.dimension != NUMBER:
            advice = "divide it by a step first" if name in ("ceil", "floor") else "it needs an angle or a plain number"
            raise ChapterError(f"cannot take {name} of {operand.dimension}: {advice}")
        return NUMBER

    return rule


def _of_power(base: Any, exponent: Any) -> Dimension:
    """Return the dimension of a power. Only a plain number can have an exponent that varies."""
    if exponent.op == "constant" and exponent.dimension == NUMBER:
        return base.dimension ** Fraction(exponent.value).limit_denominator(1000)  # type: ignore[no-any-return]
    if base.dimension != NUMBER or exponent.dimension != NUMBER:
        raise ChapterError(f"cannot raise {base.dimension} to a power that varies or has a unit")
    return NUMBER


def _comparable(*operands: Any) -> Dimension:
    """Return the dimension of a comparison, once its sides are found alike."""
    alike("compare")(*operands)
    return NUMBER


def _none(*_: Any) -> Dimension:
    """Return the dimension of a plain number, whatever the operands."""
    return NUMBER


def _of_data(data: Any, *_: Any) -> Dimension:
    """Return the dimension of what an operation carries, such as a column."""
    return data.unit.dimension  # type: ignore[no-any-return]


def _of_lookup(table: Any, key: Any) -> Dimension:
    """Return the dimension of a table's values, once the key is found to suit it."""
    alike(f"look up, in “{table.title}”,")(key, table.keys[0])
    return _of_data(table)


def _of_search(search: Any, *operands: Any) -> Dimension:
    """Return the dimension of a free variable, once its bounds are found to suit it."""
    alike("bound")(search.variable, *operands[-2:])
    return _of_data(search)


def _of_peak(search: Any, formula: Any, *ends: Any) -> Dimension:
    """Return the dimension of the formula whose peak is sought."""
    _of_search(search, *ends)
    return formula.dimension  # type: ignore[no-any-return]


def _of_terms(_: Any, term: Any, *__: Any) -> Dimension:
    """Return the dimension of the formula that an operation takes in each row."""
    return term.dimension  # type: ignore[no-any-return]


def _over_rows(
    dimension: Callable[..., Dimension], scalar: Callable[..., Any], array: Callable[..., Any], sign: str = ""
) -> Operation:
    """Declare an operation that runs over the rows of a list. Its array form takes the module `row_arrays`."""
    return Operation(dimension, scalar, lambda v, _, *all: array(v.row_arrays, *all), sign=sign, operands="functions")


def _function(name: str, sign: str, scalar: Callable[[float], float], array: str, undefined: str = "") -> Operation:
    """Declare a function of one plain number. `array` is its name in NumPy."""
    return Operation(_plain(name), scalar, lambda v, x: getattr(v.np, array)(x), "function", sign, undefined=undefined)


def _relation(sign: str, relation: Callable[[Any, Any], Any]) -> Operation:
    """Declare a comparison, in which a difference as small as rounding counts as none."""

    def scalar(a: float, b: float) -> Any:
        return relation(subtract(a, b), 0)

    return Operation(_comparable, scalar, lambda v, a, b: v.compare(relation, a, b), "relation", sign, True)


def _logic(sign: str, deciding: bool, array: Callable[..., Any]) -> Operation:
    """Declare `and` or `or`. One side that is `deciding` settles it."""

    def scalar(scope: Any, expr: Any) -> bool:
        # One side may settle it though the other is undefined, whichever comes first.
        if any(scope.evaluate(side) is deciding for side in expr.args):
            return deciding
        return bool(scope.value(expr.args[0]) & scope.value(expr.args[1]))

    return Operation(_none, scalar, array, "logic", sign, True, "lazy")


def _only_if(scope: Any, expr: Any) -> Any:
    """Return the second operand's value if the first holds."""
    if not scope.value(expr.args[0]):
        raise NoValue(expr.text)
    return scope.value(expr.args[1])


def _is_given(scope: Any, expr: Any) -> bool:
    """Return whether an input is typed, or the condition under which a name fills it holds."""
    return expr.args[0].name in scope.given or any(map(scope.holds, expr.args[1:]))


def _is_defined(scope: Any, expr: Any) -> bool:
    """Return whether the operand has a value."""
    try:
        scope.value(expr.args[0])
    except NoValue:
        return False
    return True


def _fixed(*_: Any) -> Any:
    """Stand in for the array form of an operation that never varies between samples."""
    raise AssertionError("a choice, and whether an input is stated, are the same in every sample")


_NO_LOGARITHM = "it takes the logarithm of zero or less"
# fmt: off
OPERATIONS: dict[str, Operation] = {
    "add": Operation(alike("add"), lambda a, b: subtract(a, -b), lambda v, a, b: v.zeroed(a + b, a), "sum", "+"),
    "sub": Operation(alike("subtract"), subtract, lambda v, a, b: v.zeroed(a - b, a), "sum", "−"),
    "mul": Operation(lambda a, b: a.dimension * b.dimension, operator.mul, lambda v, a, b: a * b),
    "div": Operation(lambda a, b: a.dimension / b.dimension, operator.truediv, lambda v, a, b: a / b),
    "neg": Operation(alike("negate"), operator.neg, lambda v, a: -a),
    "pow": Operation(
        _of_power, math.pow, lambda v, a, b: v.power(a, b),
        undefined="it raises zero to a negative power, or a negative number to a fractional one",
    ),
    "sqrt": Operation(
        lambda a: a.dimension ** Fraction(1, 2), math.sqrt, lambda v, a: v.np.sqrt(a),
        undefined="it takes the root of a negative number",
    ),
    "abs": Operation(alike("compare"), abs, lambda v, a: abs(a), "fence", "||"),
    "ceil": Operation(_plain("ceil"), scalars.ceil, lambda v, a: v.ceil(a), "fence", "⌈⌉"),
    "floor": Operation(_plain("floor"), lambda a: 0.0 - scalars.ceil(-a), lambda v, a: 0.0 - v.ceil(-a), "fence", "⌊⌋"),
    "min": Operation(alike("compare"), min, lambda v, *all: reduce(v.np.minimum, all), "function", "min"),
    "max": Operation(alike("compare"), max, lambda v, *all: reduce(v.np.maximum, all), "function", "max"),

    "sin": Operation(_plain("sin"), scalars.sin, lambda v, a: v.zeroed(v.np.sin(a), a), "wave", "sin"),
    "cos": Operation(_plain("cos"), scalars.cos, lambda v, a: v.zeroed(v.np.cos(a), a), "wave", "cos"),
    "tan": Operation(
        _plain("tan"), lambda a: scalars.sin(a) / scalars.cos(a), lambda v, a: v.tangent(a), "wave", "tan",
        undefined="it takes the tangent of a right angle",
    ),
    "asin": _function("asin", "arcsin", math.asin, "arcsin", "no angle has that sine"),
    "acos": _function("acos", "arccos", math.acos, "arccos", "no angle has that cosine"),
    "atan": _function("atan", "arctan", math.atan, "arctan"),
    "atan2": Operation(
        _comparable, scalars.atan2,
        lambda v, y, x: v.np.where((x == 0) & (y == 0), math.nan, v.np.arctan2(y + 0.0, x)), "function", "atan2",
        undefined="a point at the origin has no direction",
    ),
    "exp": _function("exp", "exp", math.exp, "exp"),
    "ln": _function("ln", "ln", math.log, "log", _NO_LOGARITHM),
    "log10": _function("log10", "log", math.log10, "log10", _NO_LOGARITHM),

    "lt": _relation("<", operator.lt),
    "le": _relation("≤", operator.le),
    "gt": _relation(">", operator.gt),
    "ge": _relation("≥", operator.ge),
    "eq": _relation("=", operator.eq),
    "ne": _relation("≠", operator.ne),
    "between": Operation(
        _comparable, lambda x, low, high: subtract(x, low) >= 0 and subtract(x, high) <= 0,
        lambda v, x, low, high: v.compare(operator.le, low, x) * v.compare(operator.le, x, high), is_condition=True,
    ),
    "one_of": Operation(
        _comparable, lambda x, *allowed: any(subtract(x, value) == 0 for value in allowed),
        lambda v, x, *allowed: reduce(v.np.maximum, (v.compare(operator.eq, x, value) for value in allowed)),
        is_condition=True,
    ),
    "not": Operation(_none, operator.not_, lambda v, a: 1 - a, is_condition=True),
    "and": _logic("and", False, lambda v, a, b: v.both(a, b)),
    "or": _logic("or", True, lambda v, a, b: v.either(a, b)),
    "given": Operation(_none, _is_given, _fixed, "own", "", True, "lazy"),
    "is": Operation(_none, lambda scope, e: scope.value(e.args[0]) == e.text, _fixed, "own", "", True, "lazy"),
    "found": Operation(
        _none, lambda scope, e: scalars.passes(lambda _: scope.value(e.args[0]) >= 0, 0), lambda v, row: row >= 0,
        is_condition=True, operands="lazy",
    ),
    "defined": Operation(_none, _is_defined, lambda v, x: ~v.np.isnan(x), is_condition=True, operands="lazy"),
    "choose": Operation(
        lambda _, a, b: alike("choose between")(a, b),
        lambda scope, e: scope.value(e.args[1 if scope.value(e.args[0]) else 2]),
        lambda v, test, a, b: v.choose(test, a, b), operands="lazy",
    ),
    "only_if": Operation(
        lambda _, a: a.dimension, _only_if, lambda v, test, a: v.choose(test, a, v.np.float64(math.nan)),
        operands="lazy",
    ),

    "band": Operation(
        _of_lookup, lambda table, x: table.values[scalars.row_of(table, x)].value, lambda v, *all: v.band(*all)
    ),
    "interpolate": Operation(_of_lookup, scalars.interpolate, lambda v, *all: v.interpolate(*all)),
    "property": Operation(_of_data, lambda properties, option: properties.values[option].value, _fixed),
    "cell": Operation(
        _of_data, lambda cell, table, row: table.rows[int(row)][cell.column],
        lambda v, cell, table, row: v.cell(cell.column, table, row),
    ),
    "first": Operation(_none, scalars.first_row, lambda v, *all: v.first_row(*all), operands="functions"),
    "root": Operation(_of_search, scalars.root, lambda v, *all: v.root(*all), operands="functions"),
    "least": Operation(_of_search, scalars.least, lambda v, *all: v.least(*all), operands="functions"),
    "peak_at": Operation(_of_search, scalars.peak_at, lambda v, *all: v.peak_at(*all), operands="functions"),
    "peak": Operation(
        _of_peak,
        lambda search, formula, *ends: formula(scalars.peak_at(search, formula, *ends)),
        lambda v, search, formula, *ends: formula(at := v.peak_at(search, formula, *ends)) + 0 * at,
        operands="functions",
    ),
    "apart": Operation(_of_data, lambda scope, e: scope.value(e.data.formula), _fixed, operands="lazy"),
    "in_band": Operation(_comparable, scalars.in_band, lambda v, *all: v.in_band(*all), is_condition=True),

    "count": Operation(_none, lambda rows: float(len(rows)), _fixed),
    "column": Operation(_of_data, row_values.column, _fixed),
    "position": Operation(_none, lambda rows, name: row_values.position([row["name"] for row in rows], name), _fixed),
    "row_name": Operation(_none, row_values.row_name, _fixed),
    "element": Operation(_of_data, row_values.element, lambda v, _, *all: v.row_arrays.element(*all)),
    "is_option": Operation(_none, operator.eq, lambda v, a, b: (a == b) + 0 * a, is_condition=True),
    "each": _over_rows(_of_terms, row_values.each, lambda r, *all: r.each(*all)),
    "sum": _over_rows(_of_terms, row_values.total, lambda r, *all: r.total(*all), "∑"),
    "product": _over_rows(
        lambda _, term, *__: _plain("a product")(term), lambda *all: float(math.prod(row_values.each(*all))),
        lambda r, *all: r.product(*all), "∏",
    ),
    "greatest": _over_rows(
        _of_terms, lambda s, *all: row_values.extreme(s, max, *all)[1], lambda r, *all: r.extreme(1, *all), "max"
    ),
    "smallest": _over_rows(
        _of_terms, lambda s, *all: row_values.extreme(s, min, *all)[1], lambda r, *all: r.extreme(-1, *all), "min"
    ),
    "row_of_smallest": _over_rows(
        _none, lambda s, *all: row_values.extreme(s, min, *all)[0], lambda r, *all: r.row_of_smallest(*all), "arg min"
    ),
    "worst_row": _over_rows(_none, row_values.worst_row, lambda r, *all: r.worst_row(*all), "worst"),
    "any_row": replace(_over_rows(_none, row_values.any_row, lambda r, *all: r.any_row(*all)), is_condition=True),
}
# fmt: on
