"""Reading within a limit, and writing so that nothing is ever half-written."""

import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from handbook.errors import InputError

MEGABYTE = 1_000_000
DRAFT_NAME = re.compile(r"\.[0-9a-f]{16}\.part")


def read_limited(path: Path, limit: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file")
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(content) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / MEGABYTE:g} MB")
    return content


def write_all(contents: Mapping[Path, bytes], *, private: Collection[Path] = ()) -> None:
    """Write every file beside its target first, and only then move them all into place."""
    drafts: dict[Path, Path] = {}
    target = Path()
    try:
        for target, content in contents.items():
            if target.exists() and not target.is_file():
                raise InputError(f"cannot write {target}: it exists and is not a file")
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[target] = target.with_name(f".{os.urandom(8).hex()}.part")
            flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
            with os.fdopen(os.open(drafts[target], flags, 0o600 if target in private else 0o666), "wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
        for target, draft in drafts.items():
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def write_new(contents: Mapping[Path, bytes], *, private: Collection[Path] = ()) -> None:
    """Like `write_all`, for files that a user may have edited: none of them may exist."""
    if taken := [path for path in contents if os.path.lexists(path)]:
        raise InputError(*(f"{path} exists already; remove it or choose another name" for path in taken))
    write_all(contents, private=private)


def safe_name(text: str) -> str:
    """A text as the name of one file, on any system: no folders, no device, not hidden, not too long."""
    name = "".join(char if char.isprintable() and char not in '<>:"/\\|?*' else "_" for char in text)
    name = name.encode()[-150:].decode(errors="ignore").strip(". ")
    return "_" + name if not name or re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name) else name
