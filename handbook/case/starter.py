"""Writing case files: a commented one from a chapter's first worked example, or one for another folder."""

import json
import os
import textwrap
from collections.abc import Collection, Mapping
from dataclasses import replace
from importlib import resources
from os import PathLike
from pathlib import Path
from typing import Any

from handbook.case.case import Case, read_beside
from handbook.case.drive_file import DRIVE
from handbook.case.values import expected_form
from handbook.chapter.chapter import Chapter
from handbook.chapter.items import Example, Input
from handbook.chapter.registry import registry
from handbook.errors import ChapterError
from handbook.files import write_new
from handbook.maths.tex import plain_text
from handbook.tables.source import table_source
from handbook.units.printing import exact_text

_REPORT_KEYS = ("project", "client", "organisation", "prepared_by", "checked_by", "approved_by", "notes")


def init_case(chapter: str, path: str | PathLike[str]) -> list[Path]:
    """Write a chapter's example as a case file, with any tables beside it; or for "drive", one of a drive.

    Nothing is overwritten.
    """
    target = Path(path)
    if chapter == DRIVE and registry().optional(chapter) is None:
        files = {target.name: drive_example()}
    else:
        files = starter_files(registry().chapter(chapter), target.name)
    contents = {target.with_name(name): content for name, content in files.items()}
    write_new(contents)
    return list(contents)


def drive_example() -> bytes:
    return (resources.files("handbook.templates") / "drive.toml").read_bytes()


def first_example(chapter: Chapter) -> Example:
    if not chapter.examples:
        raise ChapterError(f"{chapter.name} has no worked example; add one with example()", chapter.where)
    return chapter.examples[0]


def starter_files(chapter: Chapter, filename: str) -> dict[str, bytes]:
    inputs, tables = starter_inputs(chapter, filename)
    return {filename: starter_text(chapter, inputs).encode(), **tables}


def starter_inputs(chapter: Chapter, filename: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The example's inputs with each table named after the case file, and those tables."""
    inputs = dict(first_example(chapter).inputs)
    tables = {}
    for name, typed in inputs.items():
        if name in chapter.inputs and chapter.inputs[name].kind == "table":
            source = table_source(name, typed)
            copy = f"{Path(filename).stem}-{name}{Path(source.name).suffix}"
            tables[copy] = read_beside(chapter.folder, source.file)
            inputs[name] = {**typed, "file": copy} if isinstance(typed, Mapping) else copy
    return inputs, tables


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {toml_value(each)}" for key, each in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def starter_text(chapter: Chapter, inputs: Mapping[str, Any]) -> str:
    lines = [f"# {chapter.title}. The values are an example: replace them with your own."]
    lines += [f'chapter = "{chapter.name}"', "", "[report]", f"title = {toml_value(first_example(chapter).title)}"]
    lines += ['number = "CALC-001"', 'revision = "A"', "# date = 2026-01-31  # today, if left out"]
    lines += [*(f'# {key} = ""' for key in _REPORT_KEYS), '# logo = "logo.png"', "", "[inputs]"]
    for name, item in chapter.inputs.items():
        need = "" if item.required else " Optional."
        about = plain_text(f"{item.title}: {expected_form(item)}.{need} {item.help}")
        lines += textwrap.wrap(about, 100, initial_indent="# ", subsequent_indent="# ")
        lines += [f"{name} = {toml_value(inputs[name])}" if name in inputs else f"# {name} = {_default(item)}", ""]
    return "\n".join(lines)


def _default(item: Input) -> str:
    def typed(value: float) -> str | float:
        if item.unit.terms:
            return f"{exact_text(float(f'{item.unit.from_si(value):.12g}'))} {item.unit}"
        return int(value) if value.is_integer() else value

    if item.default is None:
        return f'"... {item.unit}"' if item.unit.terms else "..."
    if item.kind == "list":
        return toml_value([typed(each) for each in item.default])
    return toml_value(typed(item.default) if item.kind == "number" else item.default)


def moved_to(case: Case, tables: Collection[str], folder: Path) -> Case:
    """The case as it must read in another folder, to name the same tables and logo."""

    def moved(_: str, typed: Any) -> str:
        file = typed["file"] if isinstance(typed, Mapping) else typed
        return Path(os.path.relpath((case.folder / file).resolve(), folder.resolve())).as_posix()

    logo = {"logo": moved("logo", case.report["logo"])} if case.report.get("logo") else {}
    return replace(case.with_files(tables, moved), report={**case.report, **logo})
