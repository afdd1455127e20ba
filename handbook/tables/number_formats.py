"""A workbook's number formats, in Excel's notation: what they do to a number, and what words they add to it."""

import operator
import re
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[([^\]]*)\]|[_*].|((?i:General|Standard|AM/PM)|[Ee][-+]|.)', re.S)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=)\s*(-?[\d.]+)")
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGIT_PLACES = ("0", "#", "?", "@", "general", "standard")


class NumberFormat(NamedTuple):
    """One section of a format. `digits` is its pattern for the number, between the words `before` and `after`."""

    digits: str = "general"
    before: str = ""
    after: str = ""
    scale: float = 1.0
    is_date: bool = False
    condition: tuple[str, float] | None = None

    @property
    def words(self) -> list[str]:
        """The words on either side of the number, without the brackets or the sign that a format may add."""
        bare = (side.strip(" \u00a0\u2009\u202f()[]+-−") for side in (self.before, self.after))
        return [side for side in bare if side]

    def text_of(self, stored: float) -> str:
        """Return a number as this format shows it, but with no separator of thousands."""
        whole, point, part = self.digits.replace(",", "").partition(".")
        if not re.fullmatch(r"[0#?]*", whole + part):
            return f"{self.before}{stored * self.scale:.15g}{self.after}".strip()
        with localcontext(prec=400):
            rounded = Decimal(f"{stored * self.scale:.15g}").quantize(Decimal(1).scaleb(-len(part)), ROUND_HALF_UP)
        units, _, decimals = f"{abs(rounded):f}".partition(".")
        decimals = decimals.rstrip("0").ljust(part.count("0"), "0")
        number = units.zfill(whole.count("0")) + (point + decimals if decimals else "")
        return f"{'-' * (rounded < 0)}{self.before}{number}{self.after}".strip()


GENERAL = NumberFormat()


def format_for(code: str, value: float) -> NumberFormat:
    """Return the section of a format by which a number is shown."""
    sections = _sections(code)[:3]
    if len(sections) == 1:
        return sections[0]
    if any(section.condition for section in sections):
        return next((section for section in sections if _admits(section, value)), GENERAL)
    place = 0 if value > 0 else 1 if value < 0 else 2
    return sections[place] if place < len(sections) else sections[0]


def format_for_text(code: str) -> NumberFormat:
    """Return the section of a format by which a text is shown."""
    return next((section for section in _sections(code) if section.digits == "@"), GENERAL)


def _admits(section: NumberFormat, value: float) -> bool:
    return section.condition is None or bool(_RELATIONS[section.condition[0]](value, section.condition[1]))


@lru_cache(maxsize=512)
def _sections(code: str) -> list[NumberFormat]:
    groups: list[list[tuple[str, ...]]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token[3] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [_section(tokens) for tokens in groups]


def _section(tokens: list[tuple[str, ...]]) -> NumberFormat:
    """Read one section. Words between two groups of digits count among those after the number."""
    digits, before, after, scale, condition = "", "", "", 1.0, None
    signs = "".join(plain.lower() for *_, plain in tokens if len(plain) == 1)
    for quoted, escaped, bracketed, plain in tokens:
        if stated := _CONDITION.fullmatch(bracketed):
            condition = stated[1], float(stated[2])
        is_digit_place = plain.lower() in _DIGIT_PLACES
        goes_on = digits and not after.strip() and plain.lower() in (".", ",", "/", "e+", "e-")
        if is_digit_place or goes_on or (plain == "." and not digits):
            digits += plain.lower()
            after = after.lstrip()
            continue
        currency = bracketed[1:].partition("-")[0] if bracketed.startswith("$") else ""
        words = quoted or escaped or currency or plain
        scale *= 100 if plain == "%" else 1
        before, after = (before, after + words) if digits else (before + words, after)
    is_elapsed_time = any(re.fullmatch("(?i)h+|m+|s+", bracketed) for _, _, bracketed, _ in tokens)
    if is_elapsed_time or (re.search("[dmyhs]", signs) and not re.search("[0#?@gs]", digits.partition(".")[0])):
        return NumberFormat(is_date=True, condition=condition)
    thousands = len(digits) - len(digits.rstrip(","))
    return NumberFormat(digits.rstrip(","), before, after, scale / 1000**thousands, condition=condition)
