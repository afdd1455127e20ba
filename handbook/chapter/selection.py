"""Choosing the first row of the user's catalogue that passes."""

from dataclasses import dataclass, field
from typing import Any

from handbook.chapter.items import Input, Step
from handbook.errors import ChapterError, suggest
from handbook.formula.data import Cell, Search
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Expr, Variable, built, condition
from handbook.formula.scalars import NoValue
from handbook.formula.searches import unknown
from handbook.units.unit import parse_unit


@dataclass(eq=False)
class Selection:
    """The chosen row of a catalogue. `selection["column"]` is its value there. Made by `Chapter.select`."""

    catalogue: Input
    place: Variable
    noun: str
    earlier: frozenset[Variable]
    step: Step = field(init=False)
    titles: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        search = Search(self.place, f"no {self.noun} of the catalogue passes")
        self.place.definition = built("first", self.catalogue, data=search)

    def __getitem__(self, column: str) -> Expr:
        known = {each.name: each for each in self.catalogue.columns}
        if column not in known:
            raise ChapterError(f"{self.catalogue.name} has no column '{column}'{suggest(column, known)}")
        value = built(
            "cell", self.catalogue, self.place, text=self.noun, data=Cell(column, parse_unit(known[column].unit))
        )
        value.kind = "choice" if known[column].kind == "text" else "number"
        return value

    @property
    def search(self) -> Expr:
        assert self.place.definition is not None
        return self.place.definition

    @property
    def found(self) -> Expr:
        """The condition that some row passes."""
        return built("found", self.place, text=self.noun)

    def needs(self, test: Expr, title: str) -> None:
        """Pass over a row for which a condition does not hold. It may use steps that follow from the chosen row."""
        for_any_row = condition(test).replacing({self.place: unknown(self.search.data)})
        if later := [each.name for each in for_any_row.variables() if each not in self.earlier]:
            raise ChapterError(f"'{later[0]}' does not depend on the {self.noun}, so declare it before select()")
        self.titles.append(title)
        self.place.definition = self.search.with_args(*self.search.args, for_any_row)

    def passed_over(self, scope: Scope) -> list[tuple[str, list[str]]]:
        """The name of each row before the chosen one, or of all if none passes, and the conditions that it misses."""
        table, chosen = scope.evaluate(self.catalogue), scope.evaluate(self.place)
        if isinstance(table, Undefined):
            return []

        def missed(test: Expr, title: str, row: int) -> str:
            try:
                return "" if scope.function_of(self.place, test)(row) else title
            except NoValue:
                return f"{title} (undefined)"

        tests = list(zip(self.search.args[1:], self.titles, strict=True))
        rows: list[dict[str, Any]] = table.rows[: None if isinstance(chosen, Undefined) else int(chosen)]
        return [
            (row[self.step.formula.data.column], [why for test in tests if (why := missed(*test, number))])
            for number, row in enumerate(rows)
        ]
