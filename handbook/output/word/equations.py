"""The formula tree as Office Math."""

from collections.abc import Iterator
from html import escape

from handbook.document.working import Chain
from handbook.maths.layout import Style, layout
from handbook.maths.mathml import wrapping
from handbook.maths.tree import TIMES, Accent, Atom, Fence, Frac, Node, Root, Row, word

# In points; LibreOffice sets an equation wider than Word does, and breaks none.
_WIDTH, _STYLE = 370.0, Style(10.5)
_NOTHING = word("\u200b")
_COMBINING = {"¯": "\u0305", "˙": "\u0307", "¨": "\u0308", "ˆ": "\u0302"}


def broken(chain: Chain) -> Iterator[Node]:
    """A statement as lines that fit the page."""
    line: list[Node] = []
    used = 0.0
    for link in chain:
        for piece in _pieces(link):
            if line and used + _width(piece) > _WIDTH:
                yield Row(tuple(line))
                # LibreOffice wants something before an operator.
                line, used = [_NOTHING], 0.0
            line.append(piece)
            used += _width(piece)
    yield Row(tuple(line))


def _pieces(node: Node) -> Iterator[Node]:
    """What is too wide for a line is taken apart; a fraction then reads (top) / (bottom)."""
    if _width(node) <= _WIDTH or not isinstance(node, Row | Fence | Frac):
        yield node
    elif isinstance(node, Row):
        parts = wrapping(Row(node.items))
        for part in parts if len(parts) > 1 else node.items:
            yield from _pieces(part)
    elif isinstance(node, Fence):
        yield from (word(node.left), *_pieces(node.body), word(node.right))
    else:
        yield from (word("("), *_pieces(Fence(node.top)), word(" / "), *_pieces(Fence(node.bottom)), word(")"))


def _width(node: Node) -> float:
    return layout(node, _STYLE).width


def _part(tag: str, node: Node | None) -> str:
    return "" if node is None else f"<m:{tag}>{omml(node)}</m:{tag}>"


def omml(node: Node) -> str:
    match node:
        case Atom():
            return _run(node)
        case Row():
            return "".join(map(omml, node.items))
        case Frac():
            return f"<m:f>{_part('num', node.top)}{_part('den', node.bottom)}</m:f>"
        case Root():
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>{_part("e", node.body)}</m:rad>'
        case Fence():
            ends = f'<m:begChr m:val="{node.left}"/><m:endChr m:val="{node.right}"/>'
            return f"<m:d><m:dPr>{ends}</m:dPr>{_part('e', node.body)}</m:d>"
        case Accent():
            return f'<m:acc><m:accPr><m:chr m:val="{_COMBINING[node.mark]}"/></m:accPr>{_part("e", node.base)}</m:acc>'
    tag = "s" + "Sub" * bool(node.sub) + "Sup" * bool(node.sup)
    return f"<m:{tag}>{_part('e', node.base)}{_part('sub', node.sub)}{_part('sup', node.sup)}</m:{tag}>"


def _run(atom: Atom) -> str:
    text = "\u2009" if atom == TIMES else atom.text
    is_text = atom.kind in ("word", "space", "times", "sign", "comma", "big")
    properties = "<m:rPr><m:nor/></m:rPr>" if is_text else ""
    font = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
    return f'<m:r>{properties}{font}<m:t xml:space="preserve">{escape(text + " " * (atom.kind == "comma"))}</m:t></m:r>'
