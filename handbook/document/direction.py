"""Users' text that runs from right to left. WeasyPrint does not know dir="auto", so the direction is found here."""

import unicodedata

from markupsafe import Markup, escape


def is_right_to_left(text: str) -> bool:
    kinds = (kind for char in text if (kind := unicodedata.bidirectional(char)) in ("L", "R", "AL"))
    return next(kinds, "L") != "L"


def directed(text: str) -> Markup:
    """Each paragraph in its own direction. Set left to right, the parts round a number or a Latin word swap places."""
    paragraphs = text.split("\n")
    if not any(map(is_right_to_left, paragraphs)):
        return escape(text)
    span = Markup('<span class="paragraph" dir="{}">{}</span>')
    return Markup().join(span.format("rtl" if is_right_to_left(each) else "ltr", each or " ") for each in paragraphs)


def embedded(text: str) -> str:
    """The same for one line where no markup can stand."""
    return f"\u202b{text}\u202c" if is_right_to_left(text) else text
