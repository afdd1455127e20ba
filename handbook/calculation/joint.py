"""Several calculations as one chapter, so that whatever works on a chapter's formulas works on all of them."""

import copy
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome
from handbook.chapter.chapter import VALUE_MARK, Chapter
from handbook.chapter.items import Check, Input, Output, Procedure, Rule, Step
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Expr, Variable, built, number

_ALWAYS = number(0) <= 0
# A formula at the end of a long chain of sections is evaluated through all of them.
_DEEPEST = 20_000


class Joint(Chapter):
    """`single` is the one chapter whose load cases these are; a drive has none."""

    def __init__(self, name: str, title: str, single: Chapter | None = None) -> None:
        super().__init__(name, title, version=single.version if single else "1")
        self.single, self.verdicts = single, single.verdicts if single else self.verdicts
        self.scope, self.outcomes = Scope(), list[Outcome]()
        self._marked: dict[str, Variable] = {}
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _DEEPEST))

    def variable_named(self, name: str, where: str | None = None) -> Variable:
        return self._marked[name] if name in self._marked else super().variable_named(name, where)

    def mark_of(self, variable: Variable) -> str:
        """In a text, a name may have no dot."""
        self._marked[mark := f"_{len(self._marked)}"] = variable
        return f"{{{{{mark}}}}}"

    def enter(self, variable: Variable, value: Any, is_given: bool) -> None:
        self.variables[variable.name] = variable
        self.items.append(variable)
        if value is not None:
            self.scope.values[variable.name] = value
        if is_given:
            self.scope.given |= {variable.name}

    def put_in_order(self) -> None:
        """Each item after all that it needs, as in a chapter."""
        made_by = {output: each for each in self.procedures.values() for output in each.gives}
        ordered: dict[Any, None] = {}
        seen: set[Any] = set()

        def visit(item: Any) -> None:
            if item not in seen:
                seen.add(item)
                tests = (*getattr(item, "bounds", ()), getattr(item, "condition", None), getattr(item, "when", None))
                needs = [*getattr(item, "uses", ()), *(item.parents() if isinstance(item, Variable) else ())]
                needs += [
                    each for test in tests if test is not None and _is_of_numbers(item) for each in test.variables()
                ]
                for each in [*needs, *([made_by[item]] if item in made_by else [])]:
                    visit(each)
                ordered[item] = None

        for item in self.items:
            visit(item)
        self.items = list(ordered)
        self.variables = {item.name: item for item in self.items if isinstance(item, Variable)}


def _is_of_numbers(item: Any) -> bool:
    # The bounds of a list are stated for one of its elements.
    return getattr(item, "kind", "") != "list" or not isinstance(item, Input)


class Copy:
    """One calculation inside a joint chapter, with a prefix on its names and a label on its titles.

    An input in `linked` gets its definition later. One in `shared` is that input of the joint chapter.
    """

    def __init__(
        self, joint: Joint, part: Calculation, prefix: str, linked: Mapping[str, str], shared: Mapping[str, Input]
    ) -> None:
        self._joint, self._part, self._prefix = joint, part, prefix
        self._label = f"{prefix[:-1]}: " if prefix else ""
        self._linked, self._shared = linked, shared
        self._twins: dict[Variable, Variable] = {}
        for variable in part.chapter.variables.values():
            is_shared = variable.name in shared and (variable.definition is None or variable.kind != "number")
            self._twins[variable] = shared[variable.name] if is_shared else copy.copy(variable)
        for item in part.chapter.items:
            self._take(item)
        for outcome in part.checks:
            check = joint.checks.get(prefix + outcome.name) or self._check(outcome.check)
            joint.outcomes.append(replace(outcome, check=check, undefined=self._value(outcome.undefined)))

    def _take(self, item: Any) -> None:
        joint = self._joint
        if isinstance(item, Variable):
            self._variable(item, self._twins[item])
        elif isinstance(item, Procedure):
            twins: dict[str, Any] = {
                key: tuple(self._twins[each] for each in getattr(item, key)) for key in ("uses", "gives")
            }
            procedure = replace(item, name=self._prefix + item.name, when=self._optional(item.when), **twins)
            joint.procedures[procedure.name] = procedure
            joint.items.append(procedure)
        elif isinstance(item, Rule):
            joint.items.append(Rule(self.expr(item.condition), "", item.where))
        elif isinstance(item, Check):
            self.add_check(item)

    def add_check(self, item: Check) -> None:
        check = self._check(item)
        self._joint.checks[check.name] = check
        self._joint.items.append(check)

    def _variable(self, old: Variable, new: Variable) -> None:
        bounds = tuple(map(self.expr, old.bounds)) if isinstance(old, Input) and old.kind == "number" else ()
        if new is self._shared.get(old.name):
            self._joint.items += [Rule(bound, "", old.where) for bound in bounds]
            return
        new.name, new.title = self._prefix + old.name, self._label + self._text(old.title)
        new.definition, new.when = self._optional(old.definition), self._optional(old.when)
        if old.name in self._shared and new.definition is not None:
            # A default follows this load case's own values, unless the base case states the input.
            base = self._shared[old.name]
            new.definition = built("choose", built("given", base), base, new.definition)
        if isinstance(new, Input) and new.kind == "number":
            new.bounds = bounds
        elif isinstance(new, Step) and new.definition is not None:
            new.formula = new.definition
        elif isinstance(new, Output):
            new.uses = tuple(self._twins[each] for each in new.uses)
        is_own = old.name in self._part.scope.given and old.name not in self._linked and old.name not in self._shared
        self._joint.enter(new, self._value(self._part.scope.values.get(old.name)), is_own)

    def _check(self, check: Check) -> Check:
        texts = {"title": self._label + self._text(check.title), "remedy": self._text(check.remedy)}
        tests = {"condition": self.expr(check.condition), "when": self._optional(check.when)}
        changes: dict[str, Any] = texts | tests
        return replace(check, name=self._prefix + check.name, **changes)

    def _optional(self, expr: Expr | None) -> Expr | None:
        return None if expr is None else self.expr(expr)

    def expr(self, expr: Expr) -> Expr:
        if isinstance(expr, Variable):
            return self._twins[expr]
        if expr.op == "given" and isinstance(stated := expr.args[0], Variable):
            if stated.name in self._linked:
                return _ALWAYS
            return built("given", self._shared.get(stated.name, self._twins[stated]))
        twin = expr.with_args(*map(self.expr, expr.args))
        if expr.op == "only_if":
            twin.text = self._text(expr.text)
        return twin

    def _value(self, value: Any) -> Any:
        return replace(value, reason=self._text(value.reason)) if isinstance(value, Undefined) else value

    def _text(self, text: str) -> str:
        chapter = self._part.chapter
        return VALUE_MARK.sub(lambda mark: self._joint.mark_of(self._twins[chapter.variable_named(mark[1])]), text)
