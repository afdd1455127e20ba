"""What each input of a drive is taken from, and the order in which that lets its sections be calculated."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from handbook.case.case import Case
from handbook.case.drive_file import VALUES, is_link
from handbook.chapter.chapter import Chapter
from handbook.chapter.items import Input
from handbook.errors import InputError, suggest
from handbook.formula.expr import Variable
from handbook.units.dimension import ENERGY, NUMBER, TEMPERATURE


def owner(name: str) -> str:
    return name.partition(".")[0]


def link_kind(variable: Variable) -> str:
    """Alike for two quantities only if one can stand for the other; a dimension does not tell rpm from Hz."""
    unit = variable.unit
    if variable.kind != "number":
        return {"condition": "a yes or no"}.get(variable.kind, f"a {variable.kind}")
    if unit.dimension == TEMPERATURE:
        return "a difference of temperature" if unit.is_difference else "a temperature"
    if unit.dimension == ENERGY and not unit.angle:
        return "an energy" if str(unit.coherent) == "J" else "a torque"
    if unit.angle:
        return "an angle" if unit.dimension == NUMBER else f"a quantity in {unit.coherent}"
    return str(unit.dimension).replace("a speed of rotation or ", "a ")


class Links:
    """`sources` has each sound link, and `origins` the end of its chain. Any other is among the problems."""

    def __init__(self, case: Case, chapters: Mapping[str, Chapter], problems: list[str]) -> None:
        self._case, self._chapters = case, chapters
        self.sources: dict[str, str] = {}
        self.origins: dict[str, str] = {}
        self.first_users: dict[str, Input] = {}
        stated = {name: typed for name, typed in case.inputs.items() if is_link(typed)}
        for name, typed in stated.items():
            try:
                if source := self._source(name, typed):
                    self.sources[name] = source
            except InputError as error:
                problems.append(f"{name}: {error}")
        for name in self.sources:
            chain = [name]
            while chain[-1] in self.sources and chain[-1] not in chain[:-1]:
                chain.append(self.sources[chain[-1]])
            if chain[-1] not in stated:
                self.origins[name] = chain[-1]
            elif chain[-1] == name == min(chain):
                problems.append(f"{name}: a loop: {' from '.join(chain)}")
        self.order = self._order(problems)

    def _source(self, name: str, typed: Any) -> str:
        source = typed["from"]
        if owner(name) == VALUES:
            raise InputError("a shared value is stated, and cannot be taken from elsewhere")
        if typed.keys() != {"from"} or not isinstance(source, str) or "." not in source:
            raise InputError('write a link as { from = "SECTION.NAME" } or { from = "values.NAME" }')
        section, _, own = source.partition(".")
        if section != VALUES and section not in self._case.sections:
            raise InputError(f"there is no section '{section}'{suggest(section, [*self._case.sections, VALUES])}")
        user = self._chapters[owner(name)].inputs.get(name.partition(".")[2]) if owner(name) in self._chapters else None
        if user is None or (section != VALUES and section not in self._chapters):
            return ""
        if section == VALUES:
            if source not in self._case.inputs:
                known = [each for each in self._case.inputs if owner(each) == VALUES]
                raise InputError(f"there is no {source}{suggest(source, known)}")
            given: Variable = self.first_users.setdefault(source, user)
        else:
            offered: dict[str, Variable] = {**self._chapters[section].inputs, **self._chapters[section].results}
            if own not in offered:
                raise InputError(f"{section} has no input or result '{own}'{suggest(own, offered)}")
            given = offered[own]
        if link_kind(given) != link_kind(user):
            verb = "is used elsewhere as" if section == VALUES else "is"
            raise InputError(f"needs {link_kind(user)}, but {source} {verb} {link_kind(given)}")
        if user.kind != "number" and source not in self._case.inputs:
            raise InputError(f"only a number can be taken from a result or a default; state {source}")
        return source

    def _order(self, problems: list[str]) -> list[str]:
        """A stated value can be read at any time. Only a calculated one makes its section go first."""
        while True:
            waiting = {name: origin for name, origin in self.origins.items() if origin not in self._case.inputs}
            sorter = TopologicalSorter({name: set[str]() for name in self._case.sections})
            for name, origin in waiting.items():
                sorter.add(owner(name), owner(origin))
            try:
                return [name for name in sorter.static_order() if name in self._case.sections]
            except CycleError as error:
                ring = error.args[1]
                loop = [name for name in waiting if (owner(waiting[name]), owner(name)) in pairwise(ring)]
                steps = ", and ".join(f"{name} from {self.origins.pop(name)}" for name in loop)
                problems.append(f"a loop, in which a section waits for its own results: {steps}")
