"""From bytes to text, for case files and tables alike."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from handbook.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A reading is believable if its letters all belong to one language.
_ALPHABETS = {
    "cp1252": "äöüß àâæçéèêëîïôœùûü áéíñóúü áâãàçéêíóôõú àèéìòù åäöé åæøé".split(),  # noqa: SIM905
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľňóôšťúýž áéíóöőúüű ăâîşţ čćđšž".split(),  # noqa: SIM905
    "cp1251": ["абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў"],
}
_SIGNS = set("°±µ·×²³¼½¾–—‘’“”„«»…§©®™€£№‰•º\xa0")


class Decoded(NamedTuple):
    text: str
    inferred: str = ""


def decode(content: bytes, encoding: str | None, setting: str) -> Decoded:
    """`setting` shows how a user would state the encoding, with {} for its name."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _utf16(content)
    inferred = ""
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeError:
        if marked:
            raise InputError(f"the file starts as {marked} but is damaged; save it again as UTF-8") from None
        inferred = "" if encoding else _code_page(content, setting)
        try:
            text = content.decode(encoding or inferred)
        except (UnicodeError, LookupError):
            raise InputError(f"the file cannot be read as '{encoding}'; save it as UTF-8") from None
    if "\0" in text:
        raise InputError("this is not a text file")
    text = re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    return Decoded(unicodedata.normalize("NFC", text), inferred)


def _utf16(content: bytes) -> str | None:
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) * 8 <= len(content):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(content: bytes, setting: str) -> str:
    readings: dict[str, str] = {}
    for name in _ALPHABETS:
        text = content.decode(name, errors="replace")
        if _is_believable(text, _ALPHABETS[name]):
            readings.setdefault(text, name)
    # Western names mix freely, so where no one language fits, they may all.
    if not readings and _is_believable(content.decode("cp1252", errors="replace"), ["".join(_ALPHABETS["cp1252"])]):
        return "cp1252"
    if len(readings) == 1:
        return next(iter(readings.values()))
    line = content[: re.search(b"[\x80-\xff]", content).start()].count(b"\n") + 1  # type: ignore[union-attr]
    names = list(readings.values()) or list(_ALPHABETS)
    raise InputError(
        f"line {line} is not UTF-8, and the code page is unclear ({' or '.join(names)}); "
        f"save the file as UTF-8, or state it: {setting.replace('{}', names[0])}"
    )


def _is_believable(text: str, alphabets: list[str]) -> bool:
    letters = {char.lower() for char in set(text) if not char.isascii() and char not in _SIGNS}
    if not any(letters <= set(alphabet) for alphabet in alphabets):
        return False
    if re.search(r"[^\W\d_][²³¼½¾£][^\W\d_]", text):
        return False
    if alphabets == _ALPHABETS["cp1251"]:
        return not re.search("[a-zA-Z][Ѐ-ӿ]|[Ѐ-ӿ][a-zA-Z]", text)
    # Latin scripts have no words of accented letters alone, and no exponent after one such word.
    return not re.search(r"(?<![^\W\d_])[À-ÖØ-öø-ž]{2,}(?![^\W\d_])|[À-ÖØ-öø-ž]{5}|\d ?[À-ÖØ-öø-ž]\W", text)
