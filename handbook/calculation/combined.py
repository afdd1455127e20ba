"""Finished calculations as one chapter, so that whatever works on a chapter's formulas works on all of them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from graphlib import TopologicalSorter
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome
from handbook.calculation.texts import fill_in
from handbook.chapter.chapter import Chapter
from handbook.chapter.inclusion import Included
from handbook.chapter.items import Check, Input, Item, Procedure, Step
from handbook.formula.evaluate import Scope
from handbook.formula.expr import Expr, Variable


class Combined(Chapter):
    """A chapter that includes others, and keeps the values and outcomes that they already have.

    It is never printed; a report goes through the calculations that it is made of. `single` is the one chapter whose
    load cases these are, and `None` for a drive.
    """

    def __init__(self, name: str, title: str, single: Chapter | None = None) -> None:
        super().__init__(name, title, version=single.version if single else "1")
        self.single = single
        if single:
            self.verdicts = single.verdicts
        self.scope = Scope()
        self.outcomes: list[Outcome] = []

    def include_calculation(
        self,
        part: Calculation,
        name: str,
        links: Mapping[str, Input] | None = None,
        shares: Mapping[str, Input] | None = None,
    ) -> Included:
        """Include a calculation's chapter, with its names as `NAME.OWN`, and take over its values and outcomes."""
        included = self.include(part.chapter, name, links, shares=shares)
        taken = included.taken
        for own_name, value in part.scope.values.items():
            if own_name in part.chapter.variables:
                self.scope.values[included[own_name].name] = included.value(value)
        self.scope.given |= {included[own_name].name for own_name in part.scope.given if own_name not in taken}
        self.outcomes += [self._outcome(included, outcome) for outcome in part.checks]
        return included

    def _included(self, other: Chapter, prefix: str, subscript: str | None, **given: Any) -> Included:
        """A section or a load case has the user's own name, which a dot parts from the chapter's."""
        return Included(other, prefix=f"{prefix}." if prefix else "", label=prefix, subscript="", **given)

    def _take_in_words(self, included: Included) -> None:
        """The parts speak for themselves."""

    def _register(self, item: Item) -> None:
        """Any name will do, since those of the parts are checked already."""
        if isinstance(item, Variable):
            self.variables[item.name] = item
        elif isinstance(item, Procedure):
            self.procedures[item.name] = item
        elif isinstance(item, Check):
            self.checks[item.name] = item

    def declare(self, item: Item) -> None:
        """Enter an item that belongs to no part."""
        self._register(item)
        self.items.append(item)

    def connect(self, variable: Variable, formula: Expr) -> None:
        """Make a quantity follow a formula, which may name parts that were included after its own."""
        variable.definition = formula
        if isinstance(variable, Step):
            variable.formula = formula

    def put_in_order(self) -> None:
        """Sort the items so that each comes after all that it needs, as in any chapter. Call it after `connect`."""
        procedure_of = self.given_outputs()
        sorter: TopologicalSorter[Item] = TopologicalSorter()
        for item in self.items:
            sorter.add(item, *item.prerequisites())
        for output, procedure in procedure_of.items():
            sorter.add(output, procedure)
        self.items = list(sorter.static_order())

    def _outcome(self, included: Included, outcome: Outcome) -> Outcome:
        """Return a part's outcome under the whole's names."""
        # The check on tolerances is not one of the chapter's own.
        check = self.checks.get(included.prefix + outcome.name) or included.check(outcome.check)
        undefined: Any = included.value(outcome.undefined)
        sentence = partial(fill_in, chapter=self, scope=self.scope)
        return replace(outcome, check=check, undefined=undefined, sentence=sentence)
