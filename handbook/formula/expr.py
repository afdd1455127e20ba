"""The expression tree. Dimensions are checked as it is built, so an error points at the author's line."""

import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NoReturn, Union

from handbook.errors import ChapterError, author_line, is_engine_file
from handbook.units.dimension import NUMBER, Dimension
from handbook.units.unit import PLAIN, Unit

Kind = Literal["number", "condition", "choice", "list", "table"]
Operand = Union["Expr", float, Fraction]
COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")


@dataclass(eq=False, repr=False)
class Expr:
    """A formula or a condition. Build one with Python's operators and the handbook's functions."""

    op: str
    args: tuple["Expr", ...] = ()
    dimension: Dimension = NUMBER
    kind: Kind = "number"
    text: str = ""

    # Makes NumPy's functions refuse an expression instead of wrapping it in an array.
    __array_ufunc__ = None

    def __add__(self, other: Operand) -> "Expr":
        return alike("add", self, other)

    def __radd__(self, other: Operand) -> "Expr":
        return alike("add", other, self)

    def __sub__(self, other: Operand) -> "Expr":
        return alike("sub", self, other)

    def __rsub__(self, other: Operand) -> "Expr":
        return alike("sub", other, self)

    def __mul__(self, other: Operand) -> "Expr":
        left, right = number(self), number(other)
        return Expr("mul", (left, right), left.dimension * right.dimension)

    def __rmul__(self, other: Operand) -> "Expr":
        return number(other) * self

    def __truediv__(self, other: Operand) -> "Expr":
        left, right = number(self), number(other)
        return Expr("div", (left, right), left.dimension / right.dimension)

    def __rtruediv__(self, other: Operand) -> "Expr":
        return number(other) / self

    def __pow__(self, other: Operand) -> "Expr":
        base, exponent = number(self), number(other)
        if isinstance(exponent, Constant) and exponent.dimension == NUMBER:
            power = Fraction(exponent.value).limit_denominator(1000)
            return Expr("pow", (base, exponent), base.dimension**power)
        if base.dimension != NUMBER or exponent.dimension != NUMBER:
            raise ChapterError(f"cannot raise {base.dimension} to a power that varies or has a unit")
        return Expr("pow", (base, exponent))

    def __rpow__(self, other: Operand) -> "Expr":
        return number(other) ** self

    def __neg__(self) -> "Expr":
        return alike("neg", self)

    def __abs__(self) -> "Expr":
        return alike("abs", self)

    def __lt__(self, other: Operand) -> "Expr":
        return compare("lt", self, other)

    def __le__(self, other: Operand) -> "Expr":
        return compare("le", self, other)

    def __gt__(self, other: Operand) -> "Expr":
        return compare("gt", self, other)

    def __ge__(self, other: Operand) -> "Expr":
        return compare("ge", self, other)

    def __and__(self, other: "Expr") -> "Expr":
        return Expr("and", (condition(self), condition(other)), kind="condition")

    def __or__(self, other: "Expr") -> "Expr":
        return Expr("or", (condition(self), condition(other)), kind="condition")

    def __invert__(self) -> "Expr":
        return Expr("not", (condition(self),), kind="condition")

    def __bool__(self) -> NoReturn:
        raise ChapterError(
            "a quantity has no value yet, so Python's if, and, or, not, min, max and a < b < c cannot use it; "
            "write choose(), &, |, ~, minimum(), maximum() or between()"
        )

    def __eq__(self, other: object) -> bool:
        # In a chapter, `if model == "wear"` would be false for every case, without a word.
        if self is not other and not is_engine_file(sys._getframe(1).f_code.co_filename):
            raise ChapterError("a quantity has no value yet, so == and != cannot use it; write choose() and .equals()")
        return self is other

    __hash__ = object.__hash__

    def __float__(self) -> NoReturn:
        raise ChapterError(
            "a quantity has no value yet, so the math module and float() cannot use it; "
            "import sin, sqrt and the others from handbook"
        )

    def __xor__(self, other: object) -> NoReturn:
        raise ChapterError("write a power as x**2, not x^2")

    def equals(self, other: Operand | str) -> "Expr":
        """The condition that this number, or this choice, has the given value."""
        if isinstance(other, str):
            raise ChapterError(f"only a choice can equal the text '{other}'")
        return compare("eq", self, other)

    def replacing(self, changes: Mapping["Variable", Operand]) -> "Expr":
        """The same formula with other quantities put in; steps that depend on them are written out."""
        replacements = {old: alike("add", old, new).args[1] for old, new in changes.items()}

        def rewrite(node: Expr) -> Expr:
            if isinstance(node, Variable):
                if node in replacements:
                    return replacements[node]
                if node.op == "input" or not node.sources() & replacements.keys():
                    return node
                if node.definition is None:
                    raise ChapterError(f"'{node.name}' comes from a procedure and cannot be written out")
                return rewrite(node.definition)
            return node if node.op == "given" else node.with_args(*map(rewrite, node.args))

        return rewrite(self)

    def with_args(self, *args: "Expr") -> "Expr":
        return Expr(self.op, args, self.dimension, self.kind, self.text) if args else self

    def walk(self) -> Iterator["Expr"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def variables(self) -> list["Variable"]:
        """The quantities that stand in this expression itself."""
        return list(dict.fromkeys(node for node in self.walk() if isinstance(node, Variable)))

    def sources(self) -> set["Variable"]:
        """Every quantity that this expression depends on, through any number of steps."""
        found: set[Variable] = set()
        waiting = self.variables()
        while waiting:
            if (variable := waiting.pop()) not in found:
                found.add(variable)
                waiting += variable.parents()
        return found


@dataclass(eq=False, repr=False, kw_only=True)
class Constant(Expr):
    """A number in SI; `text` is how it is printed in `unit`."""

    op: str = "constant"
    value: float
    unit: Unit = PLAIN


@dataclass(eq=False, repr=False, kw_only=True)
class Variable(Expr):
    """A named quantity of a chapter: an input, a step, or an output of a procedure."""

    op: str = "variable"
    name: str
    symbol: str = ""
    title: str = ""
    unit: Unit = PLAIN
    us_unit: Unit | None = None
    definition: Expr | None = None
    when: Expr | None = None
    labels: Mapping[int, str] = field(default_factory=dict)
    where: str = field(default_factory=author_line)

    def __post_init__(self) -> None:
        self.dimension = self.unit.dimension

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"

    def parents(self) -> list["Variable"]:
        return [each for part in (self.definition, self.when) if part is not None for each in part.variables()]

    def unit_in(self, system: str) -> Unit:
        return (self.us_unit or self.unit.customary) if system == "us" else self.unit


def number(operand: object) -> Expr:
    if isinstance(operand, Expr):
        if operand.kind != "number":
            raise ChapterError(f"a {operand.kind} cannot be used as a number")
        return operand
    if isinstance(operand, bool) or not isinstance(operand, int | float | Fraction):
        hint = f"; write quantity({operand!r})" if isinstance(operand, str) else ""
        raise ChapterError(f"{operand!r} cannot be used in a formula{hint}")
    value = float(operand)
    if not math.isfinite(value):
        raise ChapterError(f"{value} cannot be used in a formula")
    return Constant(value=value, text=_constant_text(value))


def _constant_text(value: float) -> str:
    if value == math.pi:
        return "π"
    ratio = Fraction(value).limit_denominator(100)
    if float(f"{value:.10g}") != value and float(ratio) == value:
        return str(ratio)
    mantissa, _, exponent = repr(value).partition("e")
    return mantissa.removesuffix(".0") + (f"e{int(exponent)}" if exponent else "")


def condition(operand: object) -> Expr:
    if not isinstance(operand, Expr) or operand.kind != "condition":
        raise ChapterError("expected a condition such as a <= b; for equality write a.equals(b)")
    return operand


def common_dimension(verb: str, operands: tuple[Expr, ...]) -> Dimension:
    # A bare zero is zero in any unit.
    sized = [each.dimension for each in operands if not (isinstance(each, Constant) and each.text == "0")]
    for dimension in sized[1:]:
        if dimension != sized[0]:
            raise ChapterError(f"cannot {verb} {sized[0]} and {dimension}")
    return sized[0] if sized else operands[0].dimension


def alike(op: str, *operands: Operand) -> Expr:
    """An operation on quantities of one dimension, with a result of the same."""
    args = tuple(map(number, operands))
    return Expr(op, args, common_dimension({"add": "add", "sub": "subtract"}.get(op, "compare"), args))


def compare(op: str, *operands: Operand) -> Expr:
    return Expr(op, alike(op, *operands).args, kind="condition")
