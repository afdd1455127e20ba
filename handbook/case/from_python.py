"""Inputs as a program holds them, turned into what a case file can hold; and the files that go with it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from handbook.case.case import Case
from handbook.errors import InputError
from handbook.files import safe_name
from handbook.units.quantities import is_quantity, unit_text


class FilesRead:
    """Reads each of a case's files once, and keeps its bytes. Those are what a report attaches, and what is pickled."""

    def __init__(self, read: Callable[[str], bytes] | None, kept: Mapping[str, bytes] | None = None) -> None:
        self._read, self.kept = read, dict(kept or {})

    def __call__(self, name: str) -> bytes:
        if name not in self.kept:
            if self._read is None:
                raise InputError(f"{name} was not among the files of the case when it was pickled")
            self.kept[name] = self._read(name)
        return self.kept[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return FilesRead, (self._read if isinstance(self._read, partial | FilesRead) else None, self.kept)


def as_stored(case: Case) -> Case:
    """Return a case whose arrays are lists, whose DataFrames are CSV files, and whose files are read only once."""
    files = FilesRead(case.read_file)

    def stored(name: str, typed: Any) -> Any:
        if type(typed).__name__ == "DataFrame":
            file = safe_name(f"{name}.csv")
            while file in files.kept:
                file = f"_{file}"
            files.kept[file] = _as_csv(typed)
            return file
        return _plain(typed)

    inputs = {name: stored(name, typed) for name, typed in case.inputs.items()}
    load_cases = {
        load: {name: stored(f"{load}-{name}", typed) for name, typed in changes.items()}
        for load, changes in case.load_cases.items()
    }
    return replace(case, inputs=inputs, load_cases=load_cases, read_file=files)


def _as_csv(frame: Any) -> bytes:
    """Return a DataFrame as a table's file. Its index is a column too, if it has a name."""
    has_named_index = any(name is not None for name in frame.index.names)
    return str(frame.map(_cell).to_csv(index=has_named_index, lineterminator="\n")).encode()


def _cell(value: Any) -> Any:
    """Return a DataFrame's cell as a table's file holds it."""
    if is_quantity(value):
        return _plain(value)
    return _number_text(value) if isinstance(value, float) and math.isfinite(value) else value


def _number_text(number: float) -> str:
    """Return a number so that its point cannot be taken to mark thousands."""
    text = repr(number)
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text


def _quantity_text(number: float, quantity: Any) -> str:
    """Return a number with a quantity's unit."""
    return f"{_number_text(number)} {unit_text(quantity)}".strip()


def _plain(typed: Any) -> Any:
    """Return a value in Python's own types. A quantity becomes its number and its unit."""
    if is_quantity(typed):
        magnitude = _plain(typed.magnitude)
        if isinstance(magnitude, list):
            return [_quantity_text(number, typed) for number in magnitude]
        return _quantity_text(magnitude, typed)
    if hasattr(typed, "tolist"):
        return typed.tolist()
    if isinstance(typed, list):
        return [_plain(entry) for entry in typed]
    if isinstance(typed, dict):
        return {key: _plain(entry) for key, entry in typed.items() if entry is not None}
    return typed
