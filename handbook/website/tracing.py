"""Running a plot's Python without numbers, to learn what it would do with any.

Each value is a stand-in that notes its arithmetic. Where the code asks whether one is true, both answers are followed.
Whatever a stand-in cannot do raises, so a plot is either followed or left alone.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from types import FunctionType
from typing import Any

from handbook.chapter.chapter import Chapter
from handbook.formula.expr import Expr, Variable

_MOST_WAYS, _MOST_QUESTIONS = 64, 32


class Untraceable(Exception):
    """The plot needs more than the browser has."""


class Graph:
    """Operations, each once. An operand is the index of an earlier one."""

    def __init__(self) -> None:
        self.nodes: dict[tuple[Any, ...], int] = {}
        self.answers: dict[int, bool] = {}

    def node(self, *parts: Any) -> "Traced":
        return Traced(self, self.nodes.setdefault(parts, len(self.nodes)))

    def index(self, value: Any) -> int:
        if not isinstance(value, Traced | float | int | str):
            raise Untraceable
        return (value if isinstance(value, Traced) else self.node("constant", value)).index

    def apply(self, op: str, *operands: Any) -> "Traced":
        return self.node(op, *map(self.index, operands))


def _operator(op: str, is_reflected: bool = False) -> Any:
    return lambda *operands: operands[0].graph.apply(op, *(reversed(operands) if is_reflected else operands))


class Traced:
    def __init__(self, graph: Graph, index: int) -> None:
        self.graph, self.index = graph, index

    __add__, __sub__, __mul__, __truediv__, __pow__ = map(_operator, ("add", "sub", "mul", "div", "pow"))
    __radd__, __rsub__, __rmul__, __rtruediv__ = (_operator(op, True) for op in ("add", "sub", "mul", "div"))
    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(_operator, ("lt", "le", "gt", "ge", "eq", "ne"))
    __neg__, __abs__, __floor__, __ceil__ = map(_operator, ("neg", "abs", "floor", "ceil"))

    def __bool__(self) -> bool:
        if len(self.graph.answers) > _MOST_QUESTIONS:
            raise Untraceable
        return self.graph.answers.setdefault(self.index, True)

    def __repr__(self) -> str:
        raise Untraceable


class TracedCase:
    """Stands in for a `Calculation`."""

    def __init__(self, chapter: Chapter, graph: Graph, number_of: Callable[[Expr], int]) -> None:
        self._chapter, self._graph, self._number_of = chapter, graph, number_of

    def __getitem__(self, quantity: str | Expr) -> Traced:
        return self.evaluate(self._chapter.variables[quantity] if isinstance(quantity, str) else quantity, {})

    def evaluate(self, formula: Expr, changes: Mapping[Variable, Any]) -> Traced:
        changed = ((variable.name, self._graph.index(value)) for variable, value in changes.items())
        return self._graph.node("formula", self._number_of(formula), *changed)

    def curve(self, formula: Expr, over: Variable, values: Iterable[Any]) -> list[Traced]:
        return [self.evaluate(formula, {over: value}) for value in values]


def ways(draw: Callable[..., Any], case: TracedCase, graph: Graph) -> Iterator[tuple[dict[int, bool], Any]]:
    """Each set of answers that the function can be given, and what it then returns."""

    def extreme(builtin: Callable[..., Any]) -> Callable[..., Any]:
        def traced(*values: Any, **options: Any) -> Any:
            if options or len(values) < 2 or not any(isinstance(each, Traced) for each in values):
                return builtin(*values, **options)
            return reduce(lambda a, b: graph.apply(builtin.__name__, a, b), values)

        return traced

    # As operations, `max` and `min` ask no questions, each of which doubles the ways.
    names = {"max": extreme(max), "min": extreme(min), **draw.__globals__}
    function = FunctionType(draw.__code__, names, None, draw.__defaults__, draw.__closure__)
    waiting: list[dict[int, bool]] = [{}]
    for _ in range(_MOST_WAYS):
        given = waiting.pop()
        graph.answers = dict(given)
        plot = function(case)
        answers = list(graph.answers.items())
        waiting += [{**dict(answers[:n]), answers[n][0]: False} for n in range(len(given), len(answers))]
        yield dict(answers), plot
        if not waiting:
            return
    raise Untraceable
