"""Judging one declaration of a style sheet by what it reaches."""

import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from handbook.document.style.colours import HIDDEN, LEGIBLE, WHITE, colour_of, contrast, hue_of
from handbook.document.style.house_style import Fault
from handbook.scene import COLOURS

# "finding" is part of the calculation, "around" holds some of it, and "prose" is the rest outside the title block.
Zone = Literal["finding", "around", "prose", "title block"]

_HARMLESS = re.compile(
    r"font-(family|style|weight|variant.*|kerning)|(page-)?break-.*|orphans|widows|hyphens|text-align|"
    r"border(-.*)?-(radius|collapse|style)|list-style-(type|position)|bookmark-.*|(-webkit-)?(print-)?color-adjust|"
    r"text-rendering|box-sizing|vertical-align|table-layout|-(webkit|moz)-.*font-smoothing"
)
_SPACING = re.compile(r"(margin|padding|border|outline)(-(?!image).*)?|(letter|word)-spacing")
_ESCAPING = re.compile(
    r"position|transform.*|translate|rotate|scale|inset.*|top|right|bottom|left|z-index|zoom|offset.*"
)
_CONCEALING = re.compile(r"display|visibility|opacity|content.*|overflow.*|clip.*|(max-)?height|text-indent|filter|all")
_POINTS = {"pt": 1, "px": 0.75, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pc": 12, "em": 9.3, "rem": 9.3, "ex": 4.7}
_BASE_POINTS = 9.3
_WIDEST_SPACE, _THICKEST_BORDER = 100, 8


class Reach(NamedTuple):
    """Where a rule applies. `hue` is that of a verdict or an outcome there; `is_aimed` if it can beat our own rules."""

    zone: Zone
    hue: str = ""
    is_aimed: bool = False
    is_generated: bool = False


def declaration_fault(name: str, tokens: Sequence[Any], reach: Reach) -> Fault | None:
    """Return why a declaration may not stand where it does, if it may not."""
    if name == "string-set" and any(
        token.type == "ident" and token.value in ("verdict", "program") for token in tokens
    ):
        return Fault("replaces the verdict or the fingerprint in the footer")
    if reach.zone == "title block":
        return None
    if _ESCAPING.fullmatch(name) or (name.startswith("margin") and any(points < -3 for points in _lengths(tokens))):
        return Fault(
            "can move something over the calculation; only the title block may", misleads=reach.zone != "prose"
        )
    if reach.is_generated:
        return _generated_fault(name, tokens, reach)
    return None if reach.zone == "prose" else _calculation_fault(name, tokens, reach)


def _generated_fault(name: str, tokens: Sequence[Any], reach: Reach) -> Fault | None:
    """Judge a declaration on what stands before or after an element."""
    if name.startswith("background") and any(map(_is_picture, tokens)):
        return Fault("adds a picture; only the title block and the margins may")
    if name != "content":
        return None
    is_empty = all(
        _keyword(token) in ("none", "normal") or (token.type == "string" and not token.value.strip())
        for token in tokens
    )
    has_number = any(token.type == "string" and any(map(str.isdigit, token.value)) for token in tokens)
    if not is_empty and (reach.zone == "finding" or has_number or any(map(_is_picture, tokens))):
        return Fault("adds to a verdict, a check or a number, or imitates one")
    return None


def _calculation_fault(name: str, tokens: Sequence[Any], reach: Reach) -> Fault | None:
    """Judge a declaration on part of the calculation, or on an element round it."""
    if name.startswith("--"):
        is_role = name[2:] in COLOURS and name != "--accent"
        return Fault("recolours the calculation; set colours in colours.toml", misleads=False) if is_role else None
    if name in ("font", "font-family", "font-size") and reach.hue and reach.is_aimed:
        return Fault("changes the type of a verdict or an outcome", misleads=(size_of(name, tokens) or (1, 1))[0] < 0.6)
    if _HARMLESS.fullmatch(name) or name in ("font", "font-size"):
        return None
    if name == "color" or name in ("background", "background-color"):
        return _colour_fault(name, tokens, reach)
    if _SPACING.fullmatch(name):
        return _spacing_fault(name, tokens, reach)
    if name == "line-height" and all(1 <= _factor(token) <= 2.5 for token in tokens):
        return None
    if name in ("width", "max-width") and reach.zone == "around" and all(_is_wide(token) for token in tokens):
        return None
    if _CONCEALING.fullmatch(name):
        return Fault("can hide or replace a verdict, a check or a number")
    return Fault("may not be set on the calculation, or on what holds it", misleads=False)


def _colour_fault(name: str, tokens: Sequence[Any], reach: Reach) -> Fault | None:
    is_ink = name == "color"
    colour = colour_of(tokens[0]) if len(tokens) == 1 else None
    if not is_ink and [_keyword(token) for token in tokens] == ["none"]:
        colour = WHITE
    if colour is None:
        return Fault("needs a plain colour where it reaches the calculation", misleads=False)
    legibility = contrast(colour, WHITE if is_ink else colour_of(COLOURS["alarm"]) or WHITE)
    if legibility < LEGIBLE:
        return Fault("makes a verdict, a check or a number hard to read", misleads=legibility < HIDDEN)
    hue = hue_of(colour)
    if reach.hue and (reach.is_aimed or not is_ink) and hue != reach.hue and (reach.is_aimed or hue == "green"):
        return Fault("recolours a verdict or an outcome", misleads=hue == "green")
    if reach.zone == "finding" and is_ink and reach.is_aimed and hue not in (reach.hue, "grey"):
        return Fault("recolours a number", misleads=False)
    return None


def _spacing_fault(name: str, tokens: Sequence[Any], reach: Reach) -> Fault | None:
    is_border = name.startswith(("border", "outline"))
    most = _THICKEST_BORDER if is_border else 2.5 if name.endswith("-spacing") else _WIDEST_SPACE
    least = -0.3 if name.endswith("-spacing") else -3
    is_computed = any(token.type == "function" and colour_of(token) is None for token in tokens)
    if is_computed or not all(least <= points <= most for points in _lengths(tokens)):
        return Fault("can push a verdict, a check or a number out of its place", misleads=False)
    hues = {hue_of(colour) for token in tokens if (colour := colour_of(token))}
    if is_border and reach.hue == "red" and reach.is_aimed and "green" in hues:
        return Fault("recolours a verdict or an outcome")
    return None


def size_of(name: str, tokens: Sequence[Any]) -> tuple[float, bool] | None:
    """Return the size of type that a declaration sets, over the usual one, and whether it follows its parent's."""
    if name not in ("font", "font-size"):
        return None
    for token in tokens:
        # A bare number is a weight, unless it is zero.
        if token.type in ("dimension", "percentage") or (token.type == "number" and token.value == 0):
            return _factor(token), token.type == "percentage" or getattr(token, "lower_unit", "") in ("em", "ex")
    keywords = {"inherit": (1.0, True), "medium": (1.3, False), "small": (1.05, False), "smaller": (0.83, True)}
    keywords |= {"large": (1.45, False), "larger": (1.2, True)}
    # What cannot be told counts as nothing.
    return next((keywords[_keyword(token)] for token in tokens if _keyword(token) in keywords), (0.0, False))


def _factor(token: Any) -> float:
    """Return a number, a percentage or a length as a multiple of the usual size of type."""
    if token.type == "dimension":
        return float(token.value * _POINTS.get(token.lower_unit, 0) / _BASE_POINTS)
    if token.type in ("number", "percentage"):
        return float(token.value / (100 if token.type == "percentage" else 1))
    return 1.2 if _keyword(token) == "normal" else 0.0


def _lengths(tokens: Sequence[Any]) -> list[float]:
    """Return in points each length of a value. A percentage or an unknown unit counts as one of the page's width."""
    sized = [token for token in tokens if token.type in ("dimension", "percentage")]
    return [token.value * _POINTS.get(getattr(token, "lower_unit", ""), 5) for token in sized]


def _is_wide(token: Any) -> bool:
    return _keyword(token) in ("auto", "none") or any(points >= 300 for points in _lengths([token]))


def _keyword(token: Any) -> str:
    return str(token.lower_value) if token.type == "ident" else ""


def _is_picture(token: Any) -> bool:
    return bool(
        token.type == "url" or (token.type == "function" and token.lower_name in ("url", "image-set", "element"))
    )
