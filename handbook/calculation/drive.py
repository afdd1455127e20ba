"""Calculating the sections of a drive, each with what it takes from the others."""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from handbook.calculation.assemblies import Drive
from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import judge
from handbook.calculation.joint import Copy, Joint
from handbook.calculation.links import Links, owner
from handbook.calculation.single import calculate_nominal
from handbook.case.case import Case
from handbook.case.drive_file import DRIVE, OF_A_REPORT, VALUES, is_link
from handbook.case.title_block import TitleBlock
from handbook.case.values import INVALID, Linked
from handbook.chapter.chapter import Chapter
from handbook.chapter.items import Check, Input
from handbook.chapter.registry import registry
from handbook.errors import InputError, suggest
from handbook.formula.evaluate import Undefined
from handbook.formula.expr import apply


def calculate_drive(case: Case, title_block: TitleBlock, problems: list[str]) -> Drive | None:
    """`None` if a section has problems. All are looked for, also behind one that has."""
    chapters = _chapters(case, problems)
    links = Links(case, chapters, problems)
    owners = [VALUES, *case.sections]
    for place, names in (("", case.inputs), ("[sources] ", case.sources)):
        problems += [
            f"{place}{name}: write it as SECTION.NAME{suggest(owner(name), owners)}"
            for name in names
            if owner(name) not in owners or "." not in name
        ]
    problems += [
        f"[sources] {name}: no such value" for name in case.sources if owner(name) == VALUES and name not in case.inputs
    ]
    parts: dict[str, Calculation] = {}
    for name in (each for each in links.order if each in chapters):
        own: list[str] = []
        section = _section_case(case, name, links, parts)
        part = calculate_nominal(section, chapters[name], own)
        problems += [_located(name, section, each) for each in own]
        if not own:
            parts[name] = _with_missing_links(part)
    if problems:
        return None
    in_order = {name: parts[name] for name in case.sections}
    joint = _joined(in_order, links)
    remarks = [f"{name}: {each}" for name, part in in_order.items() for each in part.remarks]
    unused = (name for name in case.inputs if owner(name) == VALUES and name not in links.first_users)
    remarks += [f"{name} is not used by any section." for name in unused]
    return Drive(joint, case, title_block, joint.scope, tuple(joint.outcomes), tuple(remarks), parts=in_order)


def _chapters(case: Case, problems: list[str]) -> dict[str, Chapter]:
    chapters = {}
    for name, section in case.sections.items():
        try:
            if "chapter" in section:
                chapters[name] = registry().chapter(str(section["chapter"]).strip())
            elif not problems:
                raise InputError("the chapter is missing")
        except InputError as error:
            problems += [f"[sections.{name}] {each}" for each in error.problems]
    return chapters


def _section_case(drive: Case, section: str, links: Links, done: Mapping[str, Calculation]) -> Case:
    def own(table: Mapping[str, Any]) -> dict[str, Any]:
        return {name[len(section) + 1 :]: each for name, each in table.items() if name.startswith(f"{section}.")}

    inputs, sources, origins = own(drive.inputs), own(drive.sources), own(links.origins)
    for name in [name for name, typed in inputs.items() if is_link(typed)]:
        origin = origins.get(name, "")
        inputs[name] = drive.inputs[origin] if origin in drive.inputs else Linked(_calculated(origin, done))
        if origin in drive.sources:
            sources.setdefault(name, drive.sources[origin])
    stated = drive.sections[section]
    report = {key: stated[key] for key in OF_A_REPORT if key in stated}
    return Case(stated["chapter"], inputs, report, read_file=drive.read_file, sources=sources, links=own(links.sources))


def _calculated(origin: str, done: Mapping[str, Calculation]) -> float | Undefined:
    section, _, name = origin.partition(".")
    if section not in done:
        return INVALID
    value = done[section].scope.evaluate(done[section].chapter.variables[name])
    if not isinstance(value, Undefined):
        return float(value)
    reason = done[section].sentence(value.reason).replace("$", r"\$").replace("{{", "{ {")
    return Undefined(f"{origin} has no value: {reason}")


def _located(section: str, case: Case, problem: str) -> str:
    name = problem.partition(":")[0]
    if name in case.links:
        return f"{section}.{name}, taken from {case.links[name]}{problem[len(name) :]}"
    return f"{section}.{problem}" if name.isidentifier() else f"{section}: {problem}"


def _is_there(item: Input, source: str) -> Check:
    remedy = f"Mend {owner(source)} first."
    return Check(
        f"{item.name}_linked", apply("eq", item, item), f"Has a value for {item.name}", True, remedy, None, None, None
    )


def _with_missing_links(part: Calculation) -> Calculation:
    """A section that lacks a value fails, even if none of its checks would use it."""
    missing = [(part.chapter.inputs[name], source) for name, source in part.case.links.items() if part[name] is None]
    return replace(part, checks=(*(judge(_is_there(*each), part.scope) for each in missing), *part.checks))


def _joined(parts: Mapping[str, Calculation], links: Links) -> Joint:
    joint = Joint(DRIVE, "Drive")
    for name, part in parts.items():
        inside = Copy(joint, part, f"{name}.", part.case.links, {})
        for own, typed in part.case.inputs.items():
            if isinstance(typed, Linked):
                inside.add_check(_is_there(part.chapter.inputs[own], part.case.links[own]))
    for name, source in links.sources.items():
        user = joint.variables[name]
        if source not in joint.variables:
            value = copy.copy(links.first_users[source])
            value.name, value.title, value.definition = source, source, None
            value.bounds = tuple(
                bound.with_args(value, bound.args[1]) for bound in value.bounds if not bound.args[1].variables()
            )
            joint.enter(value, joint.scope.values[name], is_given=True)
        if user.kind == "number":
            user.definition = joint.variables[source]
    joint.put_in_order()
    return joint
