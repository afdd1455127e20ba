"""Which file holds a table, and the settings that settle what the file leaves unclear."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from handbook.errors import InputError, suggest
from handbook.files import safe_name

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".rwl")
_ALLOWED = {"decimal": (".", ","), "date_order": ("dmy", "mdy", "ymd")}
_KEYS = ("file", "sheet", "encoding", *_ALLOWED)


@dataclass(frozen=True)
class TableSource:
    file: str
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    # How the user states a setting, with {key} and {value} to fill in.
    syntax: str = field(default='{key} = "{value}"', compare=False)
    literal: bool = False

    def __post_init__(self) -> None:
        for key, allowed in _ALLOWED.items():
            if getattr(self, key) not in (None, *allowed):
                raise InputError(f"{key} must be " + " or ".join(f'"{each}"' for each in allowed))

    @property
    def name(self) -> str:
        """The file's own name, under which it is printed and attached."""
        name = PurePath(self.file.replace("\\", "/")).name
        return safe_name(name if name.lower().endswith(TABLE_SUFFIXES) else f"{name}.csv")

    def setting(self, key: str, value: str) -> str:
        return self.syntax.replace("{key}", key).replace("{value}", json.dumps(value, ensure_ascii=False)[1:-1])


def table_source(name: str, typed: object, literal: bool = False) -> TableSource:
    """From a case file: the file's name, or an inline table of it and its settings."""
    stated = {"file": str(typed)} if isinstance(typed, str | PurePath) else typed
    if not isinstance(stated, Mapping) or not all(isinstance(value, str) for value in stated.values()):
        raise InputError("expected the name of a CSV file or a workbook, in quotes")
    if unknown := [f"'{key}' is not a setting{suggest(key, _KEYS)}" for key in stated if key not in _KEYS]:
        raise InputError(*unknown)
    if not stated.get("file"):
        raise InputError('the file is missing: write { file = "table.csv", ... }')
    kept = ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in stated.items())
    return TableSource(**stated, syntax=f'{name} = {{ {kept}, {{key}} = "{{value}}" }}', literal=literal)
