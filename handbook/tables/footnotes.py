"""The marks that refer to a footnote: 3000*, 75¹, 75 ¹⁾ or 75 1)."""

import re

_PLAIN, _RAISED = "0123456789+-−()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_RAISING = str.maketrans(_PLAIN + ",.", _RAISED + "˒˙")
_LOWERING = str.maketrans(_RAISED, _PLAIN)
_RAISED_MARK = rf"[{_RAISED}˒˙]+\)?"
_SIGNS = r"[*†‡§]+\)?"
# Raised digits are a power after a ten that multiplies, or after a unit. After any other digit they are a mark.
_AFTER_A_VALUE = re.compile(
    rf"(?:\s*{_SIGNS}|(?<=\d)(?<![x×·*]10)(?<![x×·*] 10){_RAISED_MARK}|\s+{_RAISED_MARK}|(?<!\d)[⁰¹²³⁴-⁹]*⁾"
    r"|\s+(?:\d|[a-f])\))+$"
)
_IN_A_HEADING = re.compile(rf"{_SIGNS}(?=\s|$)|⁽?[⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+⁾|(?<=[a-zа-я]{{4}})[⁰¹²³⁴-⁹]|\s\d\)")
_STARTS_A_NOTE = re.compile(rf"{_SIGNS}|{_RAISED_MARK}|\(?(?:\d|[a-f])\)")


def raised(text: str) -> str:
    """Return a text in raised letters. One that has none, such as a star, stays as it is."""
    return text.lower().translate(_RAISING) if text.strip().isalnum() and len(text) < 3 else text.translate(_RAISING)


def split_mark(text: str) -> tuple[str, str]:
    """Return a value without its footnote mark, and the mark."""
    found = None if len(text) > 200 else _AFTER_A_VALUE.search(text)
    return (text[: found.start()], found[0].strip()) if found and found.start() else (text, "")


def without_marks(heading: str) -> str:
    """Return a heading without its footnote marks."""
    return " ".join(_IN_A_HEADING.sub(" ", heading).split())


def is_footnote(text: str) -> bool:
    """Return whether a text begins with a mark, and goes on in words."""
    mark = _STARTS_A_NOTE.match(text)
    return mark is not None and re.search(r"[^\W\d]{3}", text[mark.end() :]) is not None


def note_for(mark: str, notes: list[str]) -> str | None:
    """Return the footnote that a mark refers to, if it is among some texts."""

    def key(text: str) -> str:
        return text.translate(_LOWERING).strip("() ")

    return next((note for note in notes if (own := _STARTS_A_NOTE.match(note)) and key(own[0]) == key(mark)), None)
