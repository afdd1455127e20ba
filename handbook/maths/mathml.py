"""The formula tree as MathML Core, for browsers."""

from html import escape

from handbook.maths.tree import SPACE_WIDTHS, TIMES, Accent, Atom, Fence, Frac, Node, Root, Row, italic, row

_TAGS = {"number": "mn", "word": "mtext", "sign": "mtext"}


def mathml(node: Node, *, display: bool = False) -> str:
    return ('<math displaystyle="true">' if display else "<math>") + element(node) + "</math>"


def wrapping(node: Node) -> list[Node]:
    """Browsers do not break a formula, so a long one is handed over in pieces that they can wrap."""
    if not isinstance(node, Row) or node.tight:
        return [node]
    pieces: list[list[Node]] = [[]]
    for item in node.items:
        if isinstance(item, Atom) and item.kind in ("binary", "relation", "space") and pieces[-1]:
            pieces.append([])
        pieces[-1].append(item)
    return [row(*piece) for piece in pieces]


def element(node: Node) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Row():
            return f"<mrow>{''.join(map(element, node.items))}</mrow>"
        case Frac():
            return f"<mfrac>{element(node.top)}{element(node.bottom)}</mfrac>"
        case Root():
            return f"<msqrt>{element(node.body)}</msqrt>"
        case Fence():
            stretch = "" if _is_tall(node.body) else ' stretchy="false"'
            left, right = (f'<mo{stretch} lspace="0" rspace="0">{sign}</mo>' for sign in (node.left, node.right))
            return f"<mrow>{left}{element(node.body)}{right}</mrow>"
        case Accent():
            return f'<mover accent="true">{element(node.base)}<mo stretchy="false">{node.mark}</mo></mover>'
    tag = "m" + ("sub" if node.sub else "") + ("sup" if node.sup else "")
    return f"<{tag}>{''.join(element(part) for part in (node.base, node.sub, node.sup) if part)}</{tag}>"


def _is_tall(node: Node) -> bool:
    if isinstance(node, Row):
        return any(map(_is_tall, node.items))
    if isinstance(node, Fence):
        return _is_tall(node.body)
    return isinstance(node, Frac | Root) or (not isinstance(node, Atom) and _is_tall(node.base))


def _atom(atom: Atom) -> str:
    text = escape(atom.text)
    if atom == TIMES:
        return '<mo lspace="0" rspace="0.12em">\u2062</mo>'
    if atom.kind == "space":
        return f'<mspace width="{SPACE_WIDTHS[atom]}em"></mspace>'
    if atom.kind == "letter":
        return f"<mi>{text}</mi>" if italic(atom.text) != atom.text else f'<mi mathvariant="normal">{text}</mi>'
    if atom.kind in _TAGS:
        return f"<{_TAGS[atom.kind]}>{text.replace(' ', chr(0xA0))}</{_TAGS[atom.kind]}>"
    return f'<mo form="infix">{text}</mo>' if atom.kind in ("binary", "relation") else f"<mo>{text}</mo>"
