"""A batch's folder, which never mixes two runs. Only what a batch wrote, and nobody has signed, is removed."""

import contextlib
import csv
import hashlib
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from handbook.errors import InputError
from handbook.files import DRAFT_NAME, refuse_held_open
from handbook.output.write import signed_targets

_MARK = b"%handbook batch "
_MARKED = re.compile(re.escape(_MARK) + rb"[0-9a-f]{64}\n(?=startxref\s+\d+\s+%%EOF\s*$)")
_DRAWN_FROM = b"%handbook drawn from "
_TAIL = 300


def _with_comment(pdf: bytes, comment: bytes) -> bytes:
    body, keyword, end = pdf.rpartition(b"startxref")
    return body + comment + b"\n" + keyword + end


def with_makings(pdf: bytes, makings: str) -> bytes:
    """Return a report that says what it was drawn from, so that the next run can leave it be."""
    return _with_comment(pdf, _DRAWN_FROM + makings.encode())


def makings_in(path: Path) -> str:
    """Return what a batch drew a report from; empty if it is no longer as the batch wrote it."""
    with contextlib.suppress(OSError):
        if path.is_file() and not path.is_symlink() and is_marked(path):
            found = re.search(_DRAWN_FROM + rb"([0-9a-f]{64})\n", path.read_bytes()[-_TAIL:])
            return found[1].decode() if found else ""
    return ""


def marked(pdf: bytes, name: str) -> bytes:
    """A comment ties the report to its name and bytes, so a copy that was renamed, signed or edited is the user's."""
    return _with_comment(pdf, _MARK + hashlib.sha256(name.encode() + pdf).hexdigest().encode())


def is_marked(path: Path) -> bool:
    """Return whether a file is a report exactly as a batch wrote it."""
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _TAIL, 0))
        if not _MARKED.search(stream.read()):
            return False
    content = path.read_bytes()
    return marked(content[:-_TAIL] + _MARKED.sub(b"", content[-_TAIL:]), path.name) == content


def _is_unsigned_report(path: Path) -> bool:
    from handbook.signing.report_file import open_report

    try:
        open_report(path)
    except InputError:
        return False
    return not signed_targets([path])


def _listed_in(summary: Path) -> set[str]:
    """Version 0.1 marked no report, and named each in its summary."""
    with contextlib.suppress(OSError, ValueError, csv.Error), summary.open(encoding="utf-8-sig", newline="") as stream:
        names = [row.get("report") or "" for row in csv.DictReader(stream)]
        return {*names, *(name.replace("'", "") for name in names)}
    return set()


def clear_earlier_run(folder: Path, summaries: Iterable[Path], still_right: Collection[str]) -> list[str]:
    """Remove an earlier run but for the reports that are `still_right`, and return remarks.

    The reports go first and the summary last, so that what a kill leaves still agrees.
    """
    if not folder.is_dir():
        return []
    listed, kept, earlier = _listed_in(folder / "summary.csv"), [], []
    try:
        for path in sorted(folder.iterdir()):
            if path.is_symlink() or not path.is_file() or path.name in still_right:
                continue
            if DRAFT_NAME.fullmatch(path.name):
                earlier.append(path)
            elif path.suffix.lower() == ".pdf":
                if is_marked(path) or (path.name in listed and _is_unsigned_report(path)):
                    earlier.append(path)
                else:
                    kept.append(path.name)
        earlier += summaries
        refuse_held_open(earlier)
        for path in earlier:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot clear the earlier run from {folder}: {error.strerror}") from None
    shown = ", ".join(kept[:12]) + (f" and {len(kept) - 12} more" if len(kept) > 12 else "")
    return [f"{folder} also holds PDFs that are signed or no batch's, and were kept: {shown}."] if kept else []


def in_the_way(path: Path) -> list[str]:
    """Why a row's report cannot be written under this name."""
    if not path.exists() or _is_unsigned_report(path):
        return []
    return signed_targets([path]) or [f"{path} is not a report, and would be lost; remove it or rename the row"]
