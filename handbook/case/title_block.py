"""The `[report]` section: what stands in the title block."""

import datetime
import io
import re
from dataclasses import dataclass, fields
from typing import Any

from handbook.case.case import Case
from handbook.errors import InputError, suggest

_LONGEST = {"notes": 5000, "title": 200, "number": 60, "revision": 20, "logo": 1000}
_LONGEST |= dict.fromkeys(("prepared_by", "checked_by", "approved_by"), 60)
_LONGEST_OTHER = 120
_LOGO_PIXELS = 25_000_000


@dataclass(frozen=True)
class Logo:
    content: bytes
    media_type: str


@dataclass(frozen=True)
class TitleBlock:
    title: str = ""
    project: str = ""
    client: str = ""
    organisation: str = ""
    number: str = ""
    revision: str = ""
    date: datetime.date | None = None
    notes: str = ""
    logo: Logo | None = None
    prepared_by: str = ""
    checked_by: str = ""
    approved_by: str = ""


def read_title_block(case: Case, problems: list[str]) -> TitleBlock:
    known = [each.name for each in fields(TitleBlock)]
    values: dict[str, Any] = {}
    for key, typed in case.report.items():
        try:
            if key not in known:
                raise InputError(f"unknown key{suggest(key, known)}")
            values[key] = _read_date(typed) if key == "date" else _read_text(key, typed)
            if key == "logo":
                values[key] = read_logo(case.read_file(values.pop(key))) if values[key] else None
        except InputError as error:
            problems.append(f"[report] {key}: {error}")
    return TitleBlock(**values)


def _read_text(key: str, typed: object) -> str:
    # A float would lose what was typed: revision 1.10 is not 1.1.
    if isinstance(typed, bool) or not isinstance(typed, str | int):
        raise InputError("expected a text in quotes")
    text = re.sub("[\u2028\u2029]", "\n", str(typed))
    if len(text) > (longest := _LONGEST.get(key, _LONGEST_OTHER)):
        raise InputError(f"longer than the limit of {longest} characters")
    if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]", text):
        raise InputError("holds a control character; in double quotes, write a backslash as \\\\")
    return text


def _read_date(typed: object) -> datetime.date:
    if isinstance(typed, datetime.date):
        return datetime.date(typed.year, typed.month, typed.day)
    try:
        return datetime.date.fromisoformat(str(typed).strip())
    except ValueError:
        raise InputError(f"cannot read '{typed}': write the date as year-month-day, like 2026-01-31") from None


def read_logo(content: bytes) -> Logo:
    if re.search(rb"<svg[\s>]", content[:2000]):
        return Logo(_checked_svg(content), "image/svg+xml")
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > _LOGO_PIXELS or image.mode == "CMYK":
                raise InputError(f"save the logo as RGB, with at most {_LOGO_PIXELS:,} pixels")
            image.load()
            return Logo(content, f"image/{'png' if image.format == 'PNG' else 'jpeg'}")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError("the logo must be an undamaged PNG, JPEG or SVG file") from None


def _checked_svg(content: bytes) -> bytes:
    from xml.etree import ElementTree

    try:
        if b"<!ENTITY" in content:
            raise InputError("the logo declares XML entities; save it as plain SVG")
        ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"the logo is not valid SVG: {error}") from None
    return content
