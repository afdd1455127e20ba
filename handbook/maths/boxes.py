"""Boxes of glyphs, measured in the maths font."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import uharfbuzz as hb

from handbook.errors import ChapterError
from handbook.fonts import MATHS, font_of
from handbook.scene import Glyph, Rule


class Metrics(NamedTuple):
    """In ems."""

    advance: float
    ascent: float
    descent: float
    lean: float
    tuck: float


@dataclass
class Box:
    """Marks about a baseline at y = 0. `lean` is how far a subscript may move in under an italic letter."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    marks: list[Glyph | Rule] = field(default_factory=list)
    lean: float = 0.0
    lines: int = 1

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def place(self, other: "Box", x: float, y: float = 0.0) -> None:
        self.marks += other.moved(x, y)
        self.width = max(self.width, x + other.width)
        self.ascent = max(self.ascent, other.ascent - y)
        self.descent = max(self.descent, other.descent + y)

    def moved(self, x: float, y: float) -> list[Glyph | Rule]:
        if not x and not y:
            return list(self.marks)
        return [type(mark)._make((mark[0] + x, mark[1] + y, *mark[2:])) for mark in self.marks]


def beside(boxes: Iterable[Box]) -> Box:
    line = Box()
    for box in boxes:
        line.place(box, line.width)
        line.lean, line.lines = box.lean, max(line.lines, box.lines)
    return line


def rule(width: float, thickness: float) -> Box:
    return Box(width, 0.0, thickness, [Rule(0.0, 0.0, width, thickness)])


@cache
def constant(name: str) -> float:
    """A constant of the font's MATH table, in ems."""
    font = font_of(MATHS)
    return float(font.get_math_constant(hb.OTMathConstant[name]) / font.face.upem)


@cache
def glyph_id(char: str) -> int:
    if not (found := font_of(MATHS).get_nominal_glyph(ord(char))):
        raise ChapterError(f"the maths font has no '{char}'")
    return int(found)


@cache
def metrics(glyph: int) -> Metrics:
    font = font_of(MATHS)
    ink, em = font.get_glyph_extents(glyph), font.face.upem
    advance = font.get_glyph_h_advance(glyph)
    overhang = max(font.get_math_glyph_italics_correction(glyph), ink.x_bearing + ink.width - advance, 0)
    tuck = -font.get_math_glyph_kerning(glyph, hb.OTMathKern.BOTTOM_RIGHT, 0)
    return Metrics(*(each / em for each in (advance, ink.y_bearing, -ink.y_bearing - ink.height, overhang, tuck)))


def glyph_box(glyph: int, size: float, text: str, char: str, stretch: float = 1.0) -> Box:
    measured, tall = metrics(glyph), size * stretch
    mark = Glyph(0.0, 0.0, size, glyph, text, char, stretch)
    return Box(measured.advance * size, measured.ascent * tall, measured.descent * tall, [mark])


@cache
def _variants(char: str) -> list[int]:
    return [each.glyph for each in font_of(MATHS).get_math_glyph_variants(glyph_id(char), "TTB")] or [glyph_id(char)]


def stretched(char: str, height: float, size: float) -> Box:
    """The font's smallest form of a bracket or root that is tall enough; past the largest, that one scaled."""
    for glyph in _variants(char):
        natural = (metrics(glyph).ascent + metrics(glyph).descent) * size
        if natural >= height:
            break
    return glyph_box(glyph, size, char, char if glyph == glyph_id(char) else "", max(1.0, height / natural))
