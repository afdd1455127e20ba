"""Calculating whatever a case file holds: one chapter or a drive, with or without load cases."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from typing import Any

from handbook.calculation.assemblies import LoadCases, merged
from handbook.calculation.calculation import Calculation
from handbook.calculation.drive import calculate_drive
from handbook.calculation.joint import Copy, Joint
from handbook.calculation.single import calculate_nominal, sampled
from handbook.case.case import Case, load_case
from handbook.case.drive_file import BASE, MOST_LOAD_CASES, MOST_SECTIONS, VALUES
from handbook.case.title_block import read_title_block
from handbook.case.tolerances import read_tolerances
from handbook.chapter.chapter import Chapter
from handbook.chapter.registry import registry
from handbook.errors import InputError

_MOST_PIECES, _LONGEST_NAME = 1000, 60


def calculate(
    case: Case | str | PathLike[str], changes: Mapping[str, Any] | None = None, *, chapter: Chapter | None = None
) -> Calculation:
    """Calculate a case, a drive or the file of one, with `changes` to its inputs. `InputError` lists every problem.

    `chapter` stands in for the installed chapter that the case names.
    """
    case = case if isinstance(case, Case) else load_case(case)
    if fatal := list(_structure_problems(case)):
        raise InputError(*case.problems, *fatal, source=case.source)
    # A report attaches the very bytes that were calculated, even if a file changes meanwhile.
    case = replace(case.with_inputs(changes or {}), read_file=cache(case.read_file))
    chapter = chapter.single if isinstance(chapter, Joint) else chapter
    return _of_load_cases(case, chapter) if case.load_cases else _of_one_load(case, chapter)


def _structure_problems(case: Case) -> Iterator[str]:
    if len(case.sections) > MOST_SECTIONS:
        yield f"more than the limit of {MOST_SECTIONS} sections"
    elif len(case.load_cases) > MOST_LOAD_CASES:
        yield f"more than the limit of {MOST_LOAD_CASES} load cases"
    elif len(case.sections) * (len(case.load_cases) + 1) > _MOST_PIECES:
        yield f"the sections times the load cases are more than the limit of {_MOST_PIECES}"
    else:
        for group in ("sections", "load_cases"):
            yield from filter(None, (name_problem(group, name, case.sections) for name in getattr(case, group)))


def name_problem(group: str, name: str, sections: Iterable[str]) -> str:
    """What is wrong with the name of a section, a load case or a shared value."""
    taken = {"sections": (VALUES, "sections", "inputs"), "load_cases": (BASE, VALUES, *sections)}.get(group, ())
    signs = "." * (group != "load_cases") + "$={}\\"
    if name.partition(".")[0] in taken:
        return f"[{group}.{name}] this name is taken; choose another"
    if not name.isprintable() or not re.fullmatch(f"[^{re.escape(signs)}]{{1,{_LONGEST_NAME}}}", name):
        return f"[{group}] {name[:80]!r}: a name has 1 to {_LONGEST_NAME} characters, and none of {' '.join(signs)}"
    return ""


def _of_one_load(case: Case, chapter: Chapter | None) -> Calculation:
    problems = list(case.problems)
    nominal: Calculation | None = None
    if case.sections:
        nominal = calculate_drive(case, read_title_block(case, problems), problems)
    else:
        try:
            chapter = chapter or registry().chapter(case.chapter)
        except InputError as error:
            read_title_block(case, problems)
            raise InputError(*error.problems, *problems, source=case.source) from None
        nominal = calculate_nominal(case, chapter, problems)
    tolerances = read_tolerances(nominal.chapter, case, nominal.scope, problems) if nominal else []
    if problems or nominal is None:
        raise InputError(*problems, source=case.source)
    return sampled(nominal, tolerances)


def _of_load_cases(case: Case, chapter: Chapter | None) -> LoadCases:
    parts: dict[str, Calculation] = {}
    problems: dict[str, list[str]] = {}
    for load, changes in {BASE: {}, **case.load_cases}.items():
        # The source of a value is not that of the one that replaces it.
        sources = {name: text for name, text in case.sources.items() if name not in changes}
        try:
            parts[load] = _of_one_load(replace(case, load_cases={}, sources=sources).with_inputs(changes), chapter)
        except InputError as error:
            problems[load] = list(error.problems)
    if problems:
        labelled = {BASE: problems.pop(BASE, []), **{f"[load_cases.{load}]": each for load, each in problems.items()}}
        raise InputError(*merged(labelled), source=case.source)
    base = parts[BASE]
    joint = Joint(base.chapter.name, base.chapter.title, None if case.sections else base.chapter)
    Copy(joint, base, "", {}, {})
    inputs = joint.inputs
    for load, changes in case.load_cases.items():
        Copy(joint, parts[load], f"{load}.", {}, {name: item for name, item in inputs.items() if name not in changes})
    joint.put_in_order()
    remarks = tuple(merged({load: list(part.remarks) for load, part in parts.items()}))
    return LoadCases(joint, case, base.title_block, joint.scope, tuple(joint.outcomes), remarks, parts=parts)
