"""The case file: what the user stated, before any value is read."""

import datetime
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from handbook.case.syntax import parse_toml
from handbook.decode import decode
from handbook.errors import InputError, suggest
from handbook.files import MEGABYTE, read_limited

CASE_LIMIT = 1 * MEGABYTE
FILE_LIMIT = 50 * MEGABYTE
_SECTIONS = ("report", "inputs", "tolerances", "sampling")
_KEYS = ("chapter", "encoding", *_SECTIONS)


def read_beside(folder: Path, name: str) -> bytes:
    if re.search("[\b\t\n\f\r]", name):
        meant = json.dumps(name, ensure_ascii=False)[1:-1].replace("\\\\", "/").replace("\\", "/")
        raise InputError(
            f'in double quotes, a backslash and the letter after it are one special character; write "{meant}"'
        )
    path = folder / name
    # A case written on Windows may travel with its backslashes.
    return read_limited(path if path.exists() else folder / name.replace("\\", "/"), FILE_LIMIT)


@dataclass(frozen=True)
class Case:
    """A chapter's name and its inputs as typed. `read_file` gives the tables and logo that they name."""

    chapter: str
    inputs: Mapping[str, Any]
    report: Mapping[str, Any] = field(default_factory=dict)
    tolerances: Mapping[str, Any] = field(default_factory=dict)
    sampling: Mapping[str, Any] = field(default_factory=dict)
    source: str = ""
    read_file: Callable[[str], bytes] = field(default=partial(read_beside, Path()), compare=False, repr=False)
    folder: Path = field(default=Path(), compare=False, repr=False)
    problems: tuple[str, ...] = field(default=(), repr=False)
    remarks: tuple[str, ...] = field(default=(), repr=False)
    # Read as version 0.1 did, which took every stored number at its word. Only to recompute its reports.
    literal: bool = field(default=False, repr=False)

    def with_inputs(self, changes: Mapping[str, Any]) -> "Case":
        """The same case with some inputs replaced; `None` takes an input out."""
        merged = {**self.inputs, **changes}
        return replace(self, inputs={name: value for name, value in merged.items() if value is not None})

    def with_settings(self, settings: Iterable[str]) -> "Case":
        """The same case with `NAME=VALUE` texts applied, as `--set` takes them."""
        changes: dict[str, str] = {}
        problems = list(self.problems)
        for setting in settings:
            name, _, value = (part.strip() for part in setting.partition("="))
            if not name or not value:
                problems.append(f"--set {setting}: write it as NAME=VALUE")
            elif name in changes:
                problems.append(f"--set {name}: given twice")
            else:
                changes[name] = value[1:-1] if re.fullmatch(r"\".*\"|'.*'", value) else value
        return replace(self.with_inputs(changes), problems=tuple(problems))

    def own_files_among(self, targets: Iterable[Path]) -> list[str]:
        # A table is written and read under the same suffixes, so an output could take an input's place.
        named = (value.get("file") if isinstance(value, Mapping) else value for value in self.inputs.values())
        own = {os.path.realpath(self.folder / name) for name in named if isinstance(name, str) and "\0" not in name}
        return [
            f"{path} is a table of the case; choose another name" for path in targets if os.path.realpath(path) in own
        ]

    def to_toml(self) -> str:
        """The case as the text of a case file."""
        import tomli_w

        sections = {name: dict(getattr(self, name)) for name in _SECTIONS}
        return tomli_w.dumps({"chapter": self.chapter} | {k: v for k, v in sections.items() if v or k == "inputs"})


def load_case(path: str | PathLike[str]) -> Case:
    """Read a case file. The paths in it are relative to it."""
    file = Path(path)
    case = parse_case(read_limited(file, CASE_LIMIT), str(file), partial(read_beside, file.parent))
    return replace(case, folder=file.parent)


def parse_case(content: bytes, source: str, read_file: Callable[[str], bytes]) -> Case:
    if content.startswith(b"%PDF"):
        raise InputError("this is a PDF, not a case file", source=source)
    stated = re.search(rb"(?m)(?:^|\r)\s*encoding\s*=\s*[\"']([\w-]+)", content)
    try:
        text, inferred = decode(content, stated[1].decode() if stated else None, 'encoding = "{}" as its first line')
        document = parse_toml(text)
    except InputError as error:
        raise InputError(*error.problems, source=source) from None

    problems = [f"'{key}' is not a key of a case file{suggest(key, _KEYS)}" for key in document if key not in _KEYS]
    fatal = [f"'{name}' must be a section: [{name}]" for name in _SECTIONS if _is_misshapen(document.get(name))]
    if not isinstance(document.get("chapter"), str):
        fatal.append('the chapter is missing: begin with chapter = "NAME"; `handbook list` shows the names')
    if "inputs" not in document:
        fatal.append("the section [inputs] is missing")
    if fatal:
        raise InputError(*problems, *fatal, source=source)
    remarks = (f"The case file is not UTF-8; it was read as {inferred}.",) if inferred else ()
    sections = {name: document.get(name, {}) for name in _SECTIONS}
    return Case(
        document["chapter"].strip(),
        **sections,
        source=source,
        read_file=read_file,
        problems=tuple(problems),
        remarks=remarks,
    )


def _is_misshapen(section: object) -> bool:
    return section is not None and not isinstance(section, dict)


def typed_text(value: object) -> str:
    """A case file's value as its author would recognise it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return ", ".join(map(typed_text, value))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)
