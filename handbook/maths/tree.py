"""A formula as it is written on paper, before any choice of medium."""

from dataclasses import dataclass
from typing import Literal

AtomKind = Literal["letter", "number", "word", "sign", "big", "binary", "relation", "times", "comma", "space"]


@dataclass(frozen=True, slots=True)
class Atom:
    kind: AtomKind
    text: str


@dataclass(frozen=True, slots=True)
class Row:
    """A line may break before any operator that stands in a row itself, unless it is `tight`."""

    items: tuple["Node", ...]
    tight: bool = False


@dataclass(frozen=True, slots=True)
class Frac:
    top: "Node"
    bottom: "Node"


@dataclass(frozen=True, slots=True)
class Root:
    body: "Node"


@dataclass(frozen=True, slots=True)
class Fence:
    body: "Node"
    left: str = "("
    right: str = ")"


@dataclass(frozen=True, slots=True)
class Scripts:
    base: "Node"
    sub: "Node | None" = None
    sup: "Node | None" = None


@dataclass(frozen=True, slots=True)
class Accent:
    base: "Node"
    mark: str


Node = Atom | Row | Frac | Root | Fence | Scripts | Accent
# Juxtaposition: a thin space, or a visible sign where the line breaks.
TIMES = Atom("times", "")
HAIR, THIN, SPACE, QUAD = (Atom("space", gap) for gap in ("\u200a", "\u2009", " ", "\u2003"))
SPACE_WIDTHS = {HAIR: 0.08, THIN: 0.2, SPACE: 0.3, QUAD: 1.0}
EQUALS = Atom("relation", "=")
COMMA = Atom("comma", ",")


def row(*items: Node, tight: bool = False) -> Node:
    return items[0] if len(items) == 1 else Row(items, tight)


def word(text: str) -> Atom:
    return Atom("word", text)


def breaks_before(node: Node) -> bool:
    return isinstance(node, Atom) and node.kind in ("binary", "relation", "times", "comma", "space")


def italic(letter: str) -> str:
    """The mathematical italic form of a letter. Greek capitals stay upright, as is the custom."""
    special = {"h": "ℎ", "ϵ": "𝜖", "ϑ": "𝜗", "ϕ": "𝜙", "µ": "𝜇"}
    for first, last, start in (("A", "Z", 0x1D434), ("a", "z", 0x1D44E), ("α", "ω", 0x1D6FC)):
        if first <= letter <= last and letter not in special:
            return chr(start + ord(letter) - ord(first))
    return special.get(letter, letter)


def plain(node: Node) -> str:
    """The formula on one line of ordinary text, for terminals and screen readers."""
    match node:
        case Atom(kind="binary" | "relation"):
            return f" {node.text} "
        case Atom(kind="times" | "space"):
            return "" if node == HAIR else " "
        case Atom():
            return node.text + (" " if node.kind == "comma" else "")
        case Row():
            return "".join(f"({plain(item)})" if _is_factor(item, node) else plain(item) for item in node.items)
        case Frac():
            return f"{_grouped(node.top)}/{_grouped(node.bottom)}"
        case Root():
            return f"√{_grouped(node.body)}"
        case Fence():
            return node.left + plain(node.body) + node.right
        case Accent():
            return plain(node.base) + node.mark
    sub = "" if node.sub is None else "_" + plain(node.sub).replace(" ", "")
    return plain(node.base) + sub + ("" if node.sup is None else "^" + _grouped(node.sup))


def _is_factor(item: Node, parent: Row) -> bool:
    return isinstance(item, Frac) and (TIMES in parent.items or Atom("binary", "×") in parent.items)


def _grouped(node: Node) -> str:
    return f"({plain(node)})" if isinstance(node, Row | Frac) else plain(node)
