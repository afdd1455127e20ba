"""A chapter as data, for the browser's evaluator: its expressions, and its working with a slot for each number."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import demand_first, has_ratio
from handbook.calculation.comparison import MEASURED, check_unit, is_stated
from handbook.case.values import bound_text
from handbook.chapter.chapter import VALUE_MARK
from handbook.chapter.items import Check, Input, Note, Output, Rule, Step
from handbook.document.prose import Prose
from handbook.document.working import equal_to
from handbook.formula.evaluate import DIVISION_BY_ZERO, NOISE, OUT_OF_DOMAIN, TOO_LARGE, Undefined
from handbook.formula.expr import Constant, Expr, Variable
from handbook.formula.printed import negated, with_quantities
from handbook.maths.notation import notation, symbol_of
from handbook.maths.tree import SPACE, Node, row, word
from handbook.output.html import link_markup
from handbook.units.unit import Unit
from handbook.website.fields import is_live, unit_choices

Decisions = list[tuple[Expr, bool]]


def _unit(unit: Unit) -> dict[str, Any]:
    return {"name": str(unit), "printed": unit.printed, "factor": float(unit.factor), "offset": float(unit.offset)}


def _branches(expr: Expr) -> Iterator[tuple[Decisions, Expr]]:
    """Each form that a formula can take, with the outcomes of the conditions that lead to it."""
    if expr.op in ("choose", "only_if"):
        for outcome, taken in ((True, expr.args[1]), (False, expr.args[-1])):
            for decisions, formula in _branches(taken):
                yield [(expr.args[0], outcome), *decisions], formula
        return
    for parts in product(*map(_branches, expr.args)):
        yield [each for decisions, _ in parts for each in decisions], expr.with_args(*(part for _, part in parts))


class ModelWriter:
    def __init__(self, example: Calculation, prose: Prose) -> None:
        self.example, self.chapter, self.prose = example, example.chapter, prose

    def model(self) -> dict[str, Any]:
        chapter = self.chapter
        checks = [each for each in chapter.checks.values() if is_live(each.condition, each.when)]
        decides = [each for each in chapter.checks.values() if each.required]
        return {
            "chapter": chapter.name,
            "noise": NOISE,
            "reasons": {**OUT_OF_DOMAIN, "div": DIVISION_BY_ZERO, "large": TOO_LARGE},
            "verdicts": chapter.verdicts if decides and all(each in checks for each in decides) else None,
            "variables": [self._variable(each) for each in chapter.variables.values() if is_live(each)],
            "rules": [self._rule(each) for each in chapter.items if isinstance(each, Rule) and is_live(each.condition)],
            "checks": [self._check(each) for each in checks],
            "hasOtherWarnings": any(each.warning and each not in self.live_notes() for each in chapter.notes.values()),
            "notes": [
                {"name": each.name, "warning": each.warning, "when": self.data(each.when)} for each in self.live_notes()
            ],
        }

    def live_notes(self) -> list[Note]:
        def named(note: Note) -> list[Variable]:
            return [self.chapter.variables[name] for name in VALUE_MARK.findall(note.text)]

        return [note for note in self.chapter.notes.values() if is_live(note.when, *named(note))]

    def data(self, expr: Expr | None) -> Any:
        if expr is None:
            return None
        if isinstance(expr, Constant):
            return ["var", expr.text] if expr.text.startswith("§") else expr.value
        if isinstance(expr, Variable):
            return ["var", expr.name]
        tail = {"is": [expr.text], "only_if": [str(self.prose.text(expr.text))]}.get(expr.op, [])
        return [expr.op, *map(self.data, expr.args), *tail]

    def _variable(self, variable: Variable) -> dict[str, Any]:
        entry: dict[str, Any] = {"name": variable.name, "kind": variable.kind, "unit": _unit(variable.unit)}
        entry |= {"definition": self.data(variable.definition), "when": self.data(variable.when)}
        if isinstance(variable, Step):
            entry["also"] = variable.also and _unit(variable.also)
            entry["forms"] = [self._form(variable, *branch) for branch in _branches(variable.formula)]
        elif isinstance(variable, Output):
            behind = [each for each in self.chapter.inputs.values() if each in variable.sources() and is_live(each)]
            value = self.example.scope.evaluate(variable)
            entry["labels"] = dict(variable.labels)
            entry["ofExample"] = {
                "inputs": {each.name: self.example[each] for each in behind},
                "value": self.example[variable],
                "reason": str(self.prose.text(value.reason)) if isinstance(value, Undefined) else "",
            }
        elif isinstance(variable, Input):
            entry["input"] = {
                "required": variable.required,
                "default": variable.default,
                "whole": variable.whole,
                "options": list(variable.options),
                "units": [_unit(unit) for unit in unit_choices(variable, self.example)],
                "bounds": [
                    {"test": self.data(each), "text": bound_text(variable, each)}
                    for each in variable.bounds
                    if is_live(each)
                ],
            }
        return entry

    def _form(self, step: Step, decisions: Decisions, formula: Expr) -> dict[str, Any]:
        slots: list[dict[str, Any]] = []

        def slot(quantity: Variable | Constant, unit: Unit) -> Expr:
            slots.append({"of": self.data(quantity), "unit": _unit(unit), "stated": is_stated(quantity)})
            return Constant(value=0.0, unit=unit, text=f"§{len(slots) - 1}")

        numbers = with_quantities(formula, slot, "si", step.unit.is_angle)
        markup = link_markup(equal_to(notation(numbers, numeric=True)))
        return {
            "decisions": [[self.data(test), outcome] for test, outcome in decisions],
            "since": [link_markup(_since(test if outcome else negated(test))) for test, outcome in decisions],
            "formula": link_markup(symbol_of(step)) + link_markup(equal_to(notation(formula))),
            "numbers": re.sub(r"<mn>§(\d+)", r'<mn data-slot="\1">', markup) if formula.args and slots else "",
            "expression": self.data(numbers),
            "slots": slots,
        }

    def _rule(self, rule: Rule) -> dict[str, Any]:
        inputs = [each.name for each in self.chapter.inputs.values() if each in rule.condition.sources()]
        return {"test": self.data(rule.condition), "message": str(self.prose.text(rule.message)), "inputs": inputs}

    def _check(self, check: Check) -> dict[str, Any]:
        test = demand_first(check.condition)
        sides = test.args if test.op in MEASURED else ()
        return {
            "name": check.name,
            "required": check.required,
            "test": self.data(test),
            "when": self.data(check.when),
            "op": test.op,
            "hasRatio": has_ratio(test),
            "sides": [{"of": self.data(side), "stated": is_stated(side)} for side in sides],
            "unit": _unit(check_unit(check, self.example.scope, "si")),
        }


def _since(test: Expr) -> Node:
    return row(word("Since"), SPACE, notation(test, flat=True), tight=True)
