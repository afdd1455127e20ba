"""A scene as inline SVG."""

from html import escape
from itertools import groupby
from typing import Any

import uharfbuzz as hb

from handbook.fonts import MATHS, font_of
from handbook.scene import COLOURS, Glyph, Mark, Rule, Scene, Shape, Text


def svg(scene: Scene, description: str) -> str:
    parts: list[str] = []
    # Rules of one colour make one path, which keeps a heat map small.
    for colour, marks in groupby(scene.marks, lambda mark: mark.colour if isinstance(mark, Rule) else None):
        if colour is None:
            parts += map(_element, marks)
        else:
            boxes = "".join("M{:.2f} {:.2f}h{:.2f}v{:.2f}h-{:.2f}z".format(*m[:4], m[2]) for m in marks)
            parts.append(f'<path d="{boxes}" style="fill:{_paint(colour)}"/>')
    return (
        f'<svg class="scene" viewBox="0 0 {scene.width:g} {scene.height:g}" role="img" '
        f'aria-label="{escape(description)}">{"".join(parts)}</svg>'
    )


def _paint(colour: str | None) -> str:
    return f"var(--{colour})" if colour in COLOURS else colour or "none"


def _element(mark: Mark) -> str:
    if isinstance(mark, Shape):
        end = "z" if mark.closed else ""
        path = "".join("M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in line) + end for line in mark.lines)
        dash = f' stroke-dasharray="{" ".join(map(str, mark.dash))}" stroke-linecap="butt"' if mark.dash else ""
        style = f"fill:{_paint(mark.fill)};stroke:{_paint(mark.stroke)}"
        return f'<path d="{path}" stroke-width="{mark.width}"{dash} style="{style}"/>'
    assert isinstance(mark, Text | Glyph)
    at, fill = f"{mark.x:.2f} {mark.y:.2f}", f'style="fill:{_paint(mark.colour)}"'
    if isinstance(mark, Text):
        turn = " rotate(-90)" if mark.upward else ""
        return f'<text transform="translate({at}){turn}" font-size="{mark.size:.2f}" {fill}>{escape(mark.text)}</text>'
    if mark.char and mark.stretch == 1:
        size = f'font-size="{mark.size:.2f}"'
        return f'<text class="m" transform="translate({at})" {size} {fill}>{escape(mark.char)}</text>'
    scale = mark.size / font_of(MATHS).face.upem
    transform = f"translate({at}) scale({scale:.5f} {-scale * mark.stretch:.5f})"
    return f'<path transform="{transform}" d="{_outline(mark.id)}" {fill}/>'


def _outline(glyph: int) -> str:
    """A larger bracket has no character of its own, so a browser must be given its shape."""
    commands: list[str] = []

    def recorder(letter: str) -> Any:
        return lambda *values: commands.append(letter + " ".join(f"{value:g}" for value in values[:-1]))

    pen = hb.DrawFuncs()
    pen.set_move_to_func(recorder("M"))
    pen.set_line_to_func(recorder("L"))
    pen.set_quadratic_to_func(recorder("Q"))
    pen.set_cubic_to_func(recorder("C"))
    pen.set_close_path_func(recorder("Z"))
    font_of(MATHS).draw_glyph(glyph, pen, None)
    return "".join(commands)
