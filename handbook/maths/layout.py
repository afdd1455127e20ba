"""Placing a formula's glyphs for print, and breaking it to a width."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from handbook.maths.boxes import Box, beside, constant, glyph_box, glyph_id, metrics, rule, stretched
from handbook.maths.tree import (
    SPACE_WIDTHS,
    TIMES,
    Accent,
    Atom,
    Fence,
    Frac,
    Node,
    Root,
    Row,
    Scripts,
    breaks_before,
    italic,
)

# Gaps, in ems.
_AROUND = {"binary": 0.24, "relation": 0.28}
_JUXTAPOSED = 0.14
_INDENT = 1.0
_LEADING = 0.4
_SCRIPT_SCALE = 0.72
# The same symbols, numbers and units recur all through a report.
_KEPT_BOXES = 2048


@dataclass(frozen=True)
class Style:
    size: float
    display: bool = True
    script: bool = False

    @property
    def axis(self) -> float:
        return constant("AXIS_HEIGHT") * self.size


def layout(node: Node, style: Style, width: float = math.inf) -> Box:
    """Return a formula's box. It may be shared, so place it in another rather than change it."""
    match node:
        case Atom():
            return _atom(node, style)
        case Row():
            return _row(node, style, width)
        case Frac():
            return _fraction(node, style, width)
        case Root():
            return _root(node, style, width)
        case Fence():
            return _fence(node, style, width)
        case Accent():
            return _accent(node, style)
    return _scripts(node, style, width)


def layout_chain(links: Sequence[Node], style: Style, width: float) -> Box:
    """`a = b = c`, given as `a`, `= b`, `= c`: on one line if it fits, else aligned at the first sign."""
    boxes = [layout(link, style) for link in links]
    if sum(box.width for box in boxes) <= width:
        return beside(boxes)
    lines = [layout(links[0], style, width)]
    indent = lines[0].width if lines[0].width < width / 4 else _INDENT * style.size
    for index, (link, box) in enumerate(zip(links[1:], boxes[1:], strict=True)):
        if box.width > width - indent:
            box = layout(link, style, width - indent)
        # The first formula stays beside its symbol, and the result beside its numbers.
        stays = index in (0, len(links) - 2) and lines[-1].lines == 1 and lines[-1].width + box.width <= width
        if stays:
            lines[-1] = beside([lines[-1], box])
        else:
            lines.append(beside([Box(indent), box]))
    return _stack(lines, style)


@lru_cache(maxsize=_KEPT_BOXES)
def _atom(atom: Atom, style: Style) -> Box:
    size = style.size
    if atom.kind in ("space", "times"):
        return Box(size * (_JUXTAPOSED if atom == TIMES else SPACE_WIDTHS[atom]))
    if atom.kind == "big":
        return _centred(stretched(atom.text, size * (1.4 if style.display else 0), size), style)
    char = italic(atom.text) if atom.kind == "letter" else ""
    box = beside(glyph_box(glyph_id(char or each), size, each, char or each) for each in atom.text)
    if char:
        measured = metrics(glyph_id(char))
        box.width += measured.lean * size
        box.lean = (measured.lean + 0.8 * measured.tuck) * size
    if style.script:
        return box
    if atom.kind == "comma":
        box.width += 0.25 * size
    gap = Box(_AROUND.get(atom.kind, 0) * size)
    return beside([gap, box, gap]) if gap.width else box


def _row(node: Row, style: Style, width: float) -> Box:
    boxes = [layout(item, style) for item in node.items]
    if sum(box.width for box in boxes) <= width:
        return beside(boxes)
    groups: list[list[tuple[Node, Box]]] = [[]]
    for item, box in zip(node.items, boxes, strict=True):
        if breaks_before(item) and not node.tight and groups[-1]:
            groups.append([])
        groups[-1].append((item, box))
    lines = [_fitted(groups[0], style, width)]
    indent = _INDENT * style.size
    for group in groups[1:]:
        whole = beside(box for _, box in group)
        if lines[-1].lines == 1 and lines[-1].width + whole.width <= width:
            lines[-1] = beside([lines[-1], whole])
            continue
        if group[0][0] == TIMES:
            group[0] = (TIMES, _atom(Atom("binary", "×"), style))
        lines.append(beside([Box(indent), _fitted(group, style, width - indent)]))
    return _stack(lines, style)


def _fitted(group: list[tuple[Node, Box]], style: Style, width: float) -> Box:
    """Items that cannot be parted: if they are too long, the longest breaks within itself."""
    boxes = [box for _, box in group]
    if (excess := sum(box.width for box in boxes) - width) > 0:
        longest = max(range(len(boxes)), key=lambda index: boxes[index].width)
        boxes[longest] = layout(group[longest][0], style, boxes[longest].width - excess)
    return beside(boxes)


def _stack(lines: list[Box], style: Style) -> Box:
    stack, baseline = Box(lines=sum(line.lines for line in lines)), 0.0
    for index, line in enumerate(lines):
        if index:
            baseline = max(stack.descent + _LEADING * style.size + line.ascent, baseline + 1.3 * style.size)
        stack.place(line, 0.0, baseline)
    return stack


def _centred(box: Box, style: Style) -> Box:
    centred = Box()
    centred.place(box, 0.0, (box.ascent - box.descent) / 2 - style.axis)
    return centred


def _inside(node: Node, style: Style, width: float) -> Box:
    box = layout(node, style, width)
    return _centred(box, style) if box.lines > 1 else box


def _fraction(node: Frac, style: Style, width: float) -> Box:
    size = style.size
    inner = style if style.display else replace(style, size=size * 0.78)
    # The bar overhangs its terms, so the main bar of a nested fraction is plainly the longest.
    overhang, margin = 0.14 * size, 0.08 * size
    top, bottom = (layout(part, inner, width - 2 * (overhang + margin)) for part in (node.top, node.bottom))
    thickness = constant("FRACTION_RULE_THICKNESS") * size * 0.8
    gap = (0.17 if style.display else 0.08) * size + thickness / 2
    bar = max(top.width, bottom.width) + 2 * overhang
    box = Box(bar + 2 * margin)
    box.place(top, margin + (bar - top.width) / 2, -style.axis - gap - max(top.descent, 0.22 * inner.size))
    box.place(rule(bar, thickness), margin, -style.axis - thickness / 2)
    box.place(bottom, margin + (bar - bottom.width) / 2, -style.axis + gap + max(bottom.ascent, 0.7 * inner.size))
    return box


def _root(node: Root, style: Style, width: float) -> Box:
    size = style.size
    body = _inside(node.body, style, width - 1.5 * size)
    thickness = constant("RADICAL_RULE_THICKNESS") * size
    top = max(body.ascent, 0.6 * size) + 0.14 * size + thickness
    sign = stretched("√", top + body.descent, size)
    top += (sign.height - top - body.descent) / 2
    box = Box()
    box.place(sign, 0.0, sign.ascent - top)
    box.place(rule(body.width + 0.14 * size, thickness), sign.width - 0.02 * size, -top)
    box.place(body, sign.width + 0.03 * size)
    box.ascent += thickness
    return box


def _fence(node: Fence, style: Style, width: float) -> Box:
    body = _inside(node.body, style, width - 1.7 * style.size)
    reach = 2 * max(body.ascent - style.axis, body.descent + style.axis)
    # As in TeX, a bracket may fall a little short, so that a mere subscript does not enlarge it.
    height = 0.0 if reach < 1.3 * style.size else reach - 0.2 * style.size
    left, right = (_centred(stretched(sign, height, style.size), style) for sign in (node.left, node.right))
    return beside([left, body, right])


@lru_cache(maxsize=_KEPT_BOXES)
def _scripts(node: Scripts, style: Style, width: float) -> Box:
    size = style.size
    small = Style(size * (0.8 if style.script else _SCRIPT_SCALE), display=False, script=True)
    sub, sup = (None if part is None else layout(part, small, width / 2) for part in (node.sub, node.sup))
    base = layout(node.base, style, width - max(part.width for part in (sub, sup) if part) - 0.05 * size)
    box = beside([base])
    up = max(0.38 * size, base.ascent - 0.38 * size, sup.descent + 0.15 * size) if sup else 0.0
    down = 0.2 * size + max(base.descent - 0.3 * size, 0)
    if sub and sup:
        down = max(down, sub.ascent + sup.descent - up + 0.13 * size)
    if sub:
        box.place(sub, base.width - base.lean, down)
    if sup:
        box.place(sup, base.width, -up)
    box.width += 0.04 * size
    box.lean = 0.0
    return box


def _accent(node: Accent, style: Style) -> Box:
    base = layout(node.base, style)
    mark = glyph_box(glyph_id(node.mark), style.size, node.mark, node.mark)
    box = beside([base])
    box.place(mark, (base.width - mark.width) / 2 + 0.06 * style.size, -base.ascent - 0.08 * style.size - mark.descent)
    return box
