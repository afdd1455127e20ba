"""The visible stamp of a signature."""

import datetime

from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.layout import AxisAlignment, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.stamp import TextStampStyle

from handbook.fonts import TEXT, font_of, text_width

# In points: the inside of a box on page one.
_WIDTH, _HEIGHT = 143.0, 51.0


def stamp_style(name: str, role: str, reason: str | None, when: datetime.datetime) -> TextStampStyle:
    paragraphs = [name, f"{role.capitalize()}, signed digitally", f"{when:%Y-%m-%d %H:%M} UTC"]
    paragraphs += [f"Reason: {reason}"] if reason else []
    for size in (9, 8, 7, 6, 5):
        lines = [line for paragraph in paragraphs for line in _wrapped(_drawable(paragraph), size)]
        if len(lines) * (size + 1) <= _HEIGHT:
            break
    return TextStampStyle(
        border_width=0,
        # The text goes through % formatting.
        stamp_text="\n".join(lines).replace("%", "%%"),
        text_box_style=TextBoxStyle(
            font=GlyphAccumulatorFactory(str(TEXT.path), font_size=size),
            font_size=size,
            leading=size + 1,
            box_layout_rule=SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID, Margins()),
        ),
        inner_content_layout=SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID, Margins(5, 3, 2, 2)),
    )


def _drawable(text: str) -> str:
    # PDF/A forbids the missing glyph. The signature itself keeps the whole name.
    return "".join(char if font_of(TEXT).get_nominal_glyph(ord(char)) else "?" for char in text)


def _wrapped(text: str, size: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", size) > _WIDTH:
            lines.append("")
        for char in f" {word}" if lines[-1] else word:
            if text_width(lines[-1] + char, size) > _WIDTH:
                lines.append("")
            lines[-1] += char
    return lines
