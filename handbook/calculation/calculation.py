"""A finished calculation, and the ways to read it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from handbook.calculation.checks import Outcome, severity
from handbook.calculation.spread import Scatter
from handbook.case.case import Case
from handbook.case.title_block import TitleBlock
from handbook.chapter.chapter import VALUE_MARK, Chapter
from handbook.chapter.items import Note, Output, Step
from handbook.errors import ChapterError
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Expr, Variable
from handbook.maths.tex import plain_text
from handbook.units.printing import round_given, round_text, typographic, with_unit

SCHEMA = 1


@dataclass(frozen=True)
class Calculation:
    """Every value of one case. `calculation["slip_torque"]` is in coherent SI, or `None` if undefined."""

    chapter: Chapter
    case: Case
    title_block: TitleBlock
    scope: Scope
    checks: tuple[Outcome, ...]
    remarks: tuple[str, ...] = ()
    scatter: Scatter | None = None

    def __getitem__(self, quantity: str | Expr) -> Any:
        if isinstance(quantity, str) and quantity not in self.chapter.variables:
            raise KeyError(quantity)
        value = self.scope.evaluate(self.chapter.variables[quantity] if isinstance(quantity, str) else quantity)
        return None if isinstance(value, Undefined) else value

    @property
    def passed(self) -> bool:
        """Whether every required check holds."""
        return not self.failures

    @property
    def failures(self) -> list[str]:
        """The names of the required checks that fail."""
        return [outcome.name for outcome in self.checks if outcome.required and not outcome.passed]

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        return "pass" if self.passed else "fail"

    @property
    def headline(self) -> str:
        """The verdict in the chapter's words. A chapter that checks nothing never says "pass"."""
        if any(outcome.required for outcome in self.checks):
            return self.chapter.verdicts[not self.passed]
        return self.chapter.headline or "Calculated; the method has no required check"

    @property
    def governing(self) -> Outcome | None:
        """The required check that is furthest from holding, or nearest to failing."""
        return max((outcome for outcome in self.checks if outcome.required), key=severity, default=None)

    @property
    def sections(self) -> Mapping[str, "Calculation"]:
        """Those of a drive, by name; with load cases, those of the base case."""
        return {}

    @property
    def load_cases(self) -> Mapping[str, "Calculation"]:
        """The calculation of each load case, if the case has any."""
        return {}

    @property
    def worked(self) -> "Calculation":
        """The load case that governs, which a report works in full; without load cases, this calculation."""
        return self

    def pieces(self) -> dict[str, "Calculation"]:
        """Each calculation of one chapter that this one is made of, by what its names begin with."""
        return {"": self}

    def table_inputs(self) -> set[str]:
        return {name for name, item in self.chapter.inputs.items() if item.kind == "table"}

    @property
    def inputs(self) -> dict[str, Any]:
        """The value of each input that is stated or has a default."""
        return {item.name: self[item] for item in self.applying(self.chapter.inputs.values())}

    @property
    def results(self) -> dict[str, Any]:
        """The value of each result that applies to this case."""
        return {item.name: self[item] for item in self.applying(self.chapter.results.values())}

    @property
    def warnings(self) -> list[str]:
        """The chapter's warnings for this case, and those about its tolerances."""
        own = [self.sentence(note.text) for note in self.warning_notes()]
        return own + (self.scatter.warnings if self.scatter else [])

    @property
    def key_results(self) -> list[Step | Output]:
        results = [item for item in self.applying(self.chapter.results.values()) if item.kind != "table"]
        return [item for item in results if item.key] or results[-3:]

    def warning_notes(self) -> list[Note]:
        return [note for note in self.chapter.notes.values() if note.warning and self.scope.holds(note.when)]

    def applying(self, items: Iterable[Any]) -> list[Any]:
        return [item for item in items if getattr(self.scope.evaluate(item), "applies", True)]

    def curve(self, formula: Expr, over: Variable, values: Iterable[float]) -> list[float | None]:
        """A formula for each of several values of one quantity, the rest of the case unchanged."""
        kept = self._unaffected(formula, {over})
        return [self._with(formula, kept, {over: value}) for value in values]

    def evaluate(self, formula: Expr, changes: Mapping[Variable, float]) -> float | None:
        """A formula with some quantities changed. The inputs' bounds are not applied."""
        return self._with(formula, self._unaffected(formula, set(changes)), changes)

    def _unaffected(self, formula: Expr, changed: set[Variable]) -> dict[str, Any]:
        stale = self.affected_by(changed)
        if any(isinstance(each, Output) for each in (stale - changed) & formula.sources()):
            raise ChapterError("a curve cannot vary what a procedure uses")
        names = {variable.name for variable in stale}
        return {name: value for name, value in self.scope.values.items() if name not in names}

    def affected_by(self, changed: Iterable[Variable]) -> set[Variable]:
        """These quantities, and every one whose value follows from them in this case."""
        stale = set(changed)
        for name, variable in self.chapter.variables.items():
            if name not in self.scope.given and not stale.isdisjoint(variable.parents()):
                stale.add(variable)
        return stale

    def _with(self, formula: Expr, kept: dict[str, Any], changes: Mapping[Variable, float]) -> float | None:
        changed = {variable.name: float(value) for variable, value in changes.items()}
        value = Scope(kept | changed, self.scope.given | changed.keys()).evaluate(formula)
        return None if isinstance(value, Undefined) else value

    def text(self, name: str, units: str = "si") -> str:
        """A quantity as it is printed: rounded, with its unit."""
        variable = self.chapter.variable_named(name)
        return value_text(variable, self.scope.evaluate(variable), units)

    def sentence(self, text: str, units: str = "si") -> str:
        """A chapter's text in plain letters, with the values that it names."""
        return fill_in(text, self.chapter, self.scope, units)

    def to_json(self) -> dict[str, Any]:
        """The calculation as `handbook calc --json` prints it."""
        heading = self.heading_json()
        values = {key: {name: self.entry(name) for name in getattr(self, key)} for key in ("inputs", "results")}
        return {key: heading.pop(key) for key in ("schema", "chapter", "chapter_version", "verdict")} | values | heading

    def heading_json(self) -> dict[str, Any]:
        return {
            "schema": SCHEMA,
            "chapter": self.chapter.name,
            "chapter_version": self.chapter.version,
            "verdict": self.verdict,
            "checks": [outcome.to_json() for outcome in self.checks],
            "warnings": [*self.warnings, *self.remarks, *self.case.remarks],
            **({"tolerances": self.scatter.to_json()} if self.scatter else {}),
        }

    def entry(self, name: str) -> dict[str, Any]:
        variable = self.chapter.variables[name]
        value = self.scope.evaluate(variable)
        unit = str(variable.unit.coherent)
        if isinstance(value, Undefined):
            return {"value": None, "unit": unit, "reason": self.sentence(value.reason)}
        if variable.kind == "table":
            value = [{key: c.isoformat() if isinstance(c, date) else c for key, c in row.items()} for row in value]
        return {"value": value, "unit": unit} | ({"from": self.case.links[name]} if name in self.case.links else {})


def value_text(variable: Variable, value: Any, units: str = "si") -> str:
    if isinstance(value, Undefined):
        return "undefined"
    if variable.kind == "table":
        return f"{len(value)} rows"
    if variable.kind == "condition":
        return "yes" if value else "no"
    if variable.kind == "choice":
        return str(value)
    unit = variable.unit_in(units)
    rounded = round_given if variable.op == "input" else round_text
    if variable.kind == "list":
        *leading, last = [rounded(unit.from_si(each)) for each in value] or ["none"]
        return ", ".join([*map(typographic, leading), with_unit(last, unit)]) if value else "none"
    return variable.labels.get(value) or with_unit(rounded(unit.from_si(value)), unit)


def fill_in(text: str, chapter: Chapter, scope: Scope, units: str = "si") -> str:
    def value(match: re.Match[str]) -> str:
        variable = chapter.variable_named(match[1], chapter.where)
        return value_text(variable, scope.evaluate(variable), units)

    return VALUE_MARK.sub(value, plain_text(text)).replace("\u00a0", " ")
