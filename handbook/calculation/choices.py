"""Choosing each part once: the smallest that serves every load case."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from handbook.calculation.texts import as_plain_words, fill_in
from handbook.chapter.chapter import Chapter
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Expr, Variable
from handbook.formula.scalars import passes


@dataclass(frozen=True)
class Choice:
    """How one size was chosen for several load cases.

    `scopes` has the values of each load case that shares it. `needed_by` names those whose own rule gives this size.
    """

    scopes: Mapping[str, Scope]
    needed_by: tuple[str, ...]


def choose_once(chapter: Chapter, size: Variable, scopes: Mapping[str, Scope]) -> dict[str, Choice]:
    """Give a size one value in all the scopes that do not state it. Returns the choice that each load case shares."""
    choosing = {load: scope for load, scope in scopes.items() if not is_stated(size, scope)}
    if size.op == "place":
        choices = [_choose_row(size, group) for group in _by_catalogue(size, choosing) if len(group) > 1]
    else:
        choices = [_choose_greatest(chapter, size, choosing)] if len(choosing) > 1 else []
    return {load: choice for choice in choices for load in choice.scopes}


def is_stated(size: Variable, scope: Scope) -> bool:
    """Return whether the case states a size, so that there is nothing to choose."""
    if size.name in scope.given or size.definition is None:
        return True
    branch = scope.settled(size.definition, varying=())
    return isinstance(branch, Variable) and branch.op == "input" and branch.name in scope.given


def _choose_greatest(chapter: Chapter, size: Variable, scopes: Mapping[str, Scope]) -> Choice:
    """Choose the greatest size that any load case needs. If one can find none, no size serves them all."""
    needs = {load: scope.evaluate(size) for load, scope in scopes.items()}
    needs = {load: need for load, need in needs.items() if not isinstance(need, Undefined) or need.applies}
    lacking = [load for load, need in needs.items() if isinstance(need, Undefined)]
    chosen: Any
    if lacking:
        reason = fill_in(needs[lacking[0]].reason, chapter, scopes[lacking[0]])
        chosen, needed_by = Undefined(as_plain_words(f"in load case {lacking[0]}, {reason}")), lacking
    else:
        chosen = max(needs.values(), default=None)
        needed_by = [load for load, need in needs.items() if need == chosen]
    for load in needs.keys() - needed_by:
        scopes[load].values[size.name] = chosen
    return Choice(scopes, tuple(needed_by))


def _choose_row(place: Variable, scopes: Mapping[str, Scope]) -> Choice:
    """Choose the first row of a catalogue that meets every condition in every load case."""
    search = _search_of(place)
    catalogue = next(iter(scopes.values())).evaluate(search.args[0])
    tests = [scope.function_of(place, test) for scope in scopes.values() for test in search.args[1:]]
    passing = (row for row in range(len(catalogue)) if all(passes(test, row) for test in tests))
    row = next(passing, None)
    chosen = Undefined(f"{search.data.reason} in every load case") if row is None else float(row)
    for scope in scopes.values():
        scope.values[place.name] = chosen
    return Choice(scopes, tuple(scopes))


def _by_catalogue(place: Variable, scopes: Mapping[str, Scope]) -> list[dict[str, Scope]]:
    """Group the load cases by the rows that they choose from; a load case may name another catalogue."""
    groups: list[tuple[Any, dict[str, Scope]]] = []
    for load, scope in scopes.items():
        catalogue = scope.evaluate(_search_of(place).args[0])
        if isinstance(catalogue, Undefined):
            continue
        group = next((members for rows, members in groups if rows == catalogue.rows), None)
        if group is None:
            groups.append((catalogue.rows, {load: scope}))
        else:
            group[load] = scope
    return [members for _, members in groups]


def _search_of(place: Variable) -> Expr:
    """Return the search that chooses a catalogue's row."""
    assert place.definition is not None
    return place.definition
