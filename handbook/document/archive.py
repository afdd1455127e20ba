"""What a PDF carries inside it, so that its calculation can be repeated: the case, its files and the results."""

import datetime
import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.case.case import Case, parse_case
from handbook.document.long_tables import whole_tables
from handbook.document.style.house_style import STYLE_FILES
from handbook.errors import InputError
from handbook.files import safe_name
from handbook.tables.source import TABLE_SUFFIXES, table_source
from handbook.version import VERSION

CASE, RESULTS, PRINTED = "case.toml", "results.json", "printed.json"
ARCHIVE_FORMAT = 3
LOGO_SUFFIXES = {"image/png": ".png", "image/jpeg": ".jpg", "image/svg+xml": ".svg"}
DATA_SUFFIXES = (*TABLE_SUFFIXES, *LOGO_SUFFIXES.values())
PARTS = ("load_cases", "sections")
_FINGERPRINTED = ("chapter", "chapter_version", "verdict", "inputs", "results", "checks", "tolerances")
_STATED_OF_TOLERANCES = ("samples", "seed", "inputs", "allowed_failures")


@dataclass(frozen=True)
class Archive:
    files: Mapping[str, bytes]
    record: Mapping[str, Any]
    # Worked out from the record, and never taken from it: a record that was read may have been changed.
    fingerprint: str

    def with_files(self, more: Mapping[str, bytes]) -> "Archive":
        """Return the archive with further attachments."""
        return replace(self, files={**self.files, **more})

    @cached_property
    def date(self) -> Any:
        return self.case().report.get("date", "")

    def case(self, source: str = CASE) -> Case:
        """The attached case. It can read the other attachments, and nothing else."""

        def attached(name: str) -> bytes:
            if name not in self.files:
                raise InputError(f"'{name}' is not attached to the report")
            return self.files[name]

        # It may have been changed before its report was made.
        return replace(parse_case(self.files[CASE], source, attached), is_edited=True)


def fingerprint_of(record: Mapping[str, Any], format: int = ARCHIVE_FORMAT) -> str:
    kept = _fingerprinted(record)
    canonical = json.dumps(kept if format == 1 else _steady(kept), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()[:24]


def _fingerprinted(record: Mapping[str, Any]) -> dict[str, Any]:
    parts = {key: {name: _fingerprinted(each) for name, each in record[key].items()} for key in PARTS if key in record}
    return {key: record[key] for key in _FINGERPRINTED if key in record} | parts


def records_in(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Mapping[str, Any]]]:
    """A record and all that it is made of, by what their names begin with. Those of one chapter have no parts."""
    yield prefix, record
    for name, part in parts_of(record).items():
        yield from records_in(part, f"{prefix}{name}.")


def parts_of(record: Mapping[str, Any]) -> Mapping[str, Any]:
    return next((record[key] for key in PARTS if key in record), {})


def _steady(tree: Any) -> Any:
    """Without the last bits, in which processors differ, and with tolerances as stated and not as sampled."""
    if isinstance(tree, float):
        # The factor moves a round number off the tie at which a last bit would decide its rounding.
        return f"{tree * 1.00000001234:.6e}" if abs(tree) > 1e-14 else 0
    if isinstance(tree, list):
        return [_steady(each) for each in tree]
    if not isinstance(tree, dict):
        return tree
    is_sampled = "seed" in tree and "overall" in tree
    return {key: _steady(value) for key, value in tree.items() if not is_sampled or key in _STATED_OF_TOLERANCES}


def report_date(calculation: Calculation) -> datetime.date:
    if calculation.title_block.date:
        return calculation.title_block.date
    # The convention of reproducible builds.
    if (epoch := os.environ.get("SOURCE_DATE_EPOCH", "")).isdigit():
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    return datetime.date.today()


def pack(calculation: Calculation, units: str, paper: str, detail: str = "full") -> Archive:
    case, files = calculation.case, whole_tables(calculation)

    def attach(name: str, content: bytes) -> str:
        while any(name.casefold() == other.casefold() and (other, files[other]) != (name, content) for other in files):
            name = "_" + name
        files[name] = content
        return name

    def attach_table(name: str, typed: Any) -> str:
        source = table_source(name, typed)
        return attach(source.name, case.read_file(source.file))

    report = {**case.report, "date": report_date(calculation)}
    if logo := calculation.title_block.logo:
        report["logo"] = attach("logo" + LOGO_SUFFIXES[logo.media_type], logo.content)

    # The attached case is UTF-8, so a remark on the file's encoding is not true of it.
    record = replace(calculation, case=replace(case, remarks=())).to_json()
    made = {"format": ARCHIVE_FORMAT, "program_version": VERSION, "units": units, "paper": paper, "detail": detail}
    fingerprint = fingerprint_of(record)
    record["report"] = made | {"fingerprint": fingerprint}
    case_text = replace(case.with_files(calculation.table_inputs(), attach_table), report=report).to_toml()
    own_files = {CASE: case_text.encode(), RESULTS: json.dumps(record, allow_nan=False).encode()}
    return Archive(own_files | files, record, fingerprint)


def unpack(files: Mapping[str, bytes]) -> Archive:
    """An archive from attachments that nobody has vouched for."""
    if CASE not in files or RESULTS not in files:
        raise InputError("this PDF is not a report of this handbook: it has no case and results attached")
    for name in files.keys() - {CASE, RESULTS, PRINTED, *STYLE_FILES}:
        if name != safe_name(name) or PurePath(name).suffix.lower() not in DATA_SUFFIXES:
            raise InputError(f"the attachment {name[:80]!r} is not one that a report has")
    try:
        record = json.loads(files[RESULTS])
        if record["report"]["format"] not in range(1, ARCHIVE_FORMAT + 1):
            raise InputError("this report has a newer format; upgrade the handbook to read it")
        records = [each for _, each in records_in(record)] + list(record.get("sections", {}).values())
        texts = [each[key] for each in records for key in ("chapter", "chapter_version", "verdict")]
        texts += [record["report"][key] for key in ("program_version", "units", "paper", "fingerprint")]
        entries = [entry for each in records for key in ("inputs", "results") for entry in each[key].values()]
        checks = [check for each in records for check in each["checks"]]
        texts += [entry["unit"] for entry in entries] + [check["name"] for check in checks]
        complete = all("value" in entry for entry in entries) and all("passed" in each for each in checks)
        fingerprint = fingerprint_of(record, record["report"]["format"])
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        texts, complete = [], False
    if not complete or not all(isinstance(text, str) for text in texts):
        raise InputError(f"the attached {RESULTS} is damaged")
    return Archive(files, record, fingerprint)
