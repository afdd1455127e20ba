"""The manual as pages of the website, with a reference that is built from the docstrings."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

from markdown_it import MarkdownIt
from markupsafe import Markup

import handbook

DOCS = Path(str(resources.files("handbook.docs")))
_ORDER = (
    "installing",
    "cases",
    "drives",
    "app",
    "design-tools",
    "signing",
    "api",
    "tutorial",
    "tutorial-rows",
    "chapters",
    "website",
)


class ManualPage(NamedTuple):
    """A page of the manual."""

    address: str
    title: str
    html: Markup


def manual_pages() -> list[ManualPage]:
    """Return the pages for users and authors, and then the reference."""
    texts = {name: (DOCS / f"{name}.md").read_text("utf-8") for name in _ORDER}
    return [_page(name, text) for name, text in (texts | {"reference": reference_text()}).items()]


def _page(name: str, text: str) -> ManualPage:
    """Return a Markdown text as a page. A link to a file that the website lacks becomes plain words."""

    anchors: set[str] = set()

    def relinked(link: re.Match[str]) -> str:
        target = re.fullmatch(r"([\w-]+)\.md(#.*)?", link[2])
        if target and target[1] in _ORDER:
            return f'<a href="manual-{target[1]}.html{target[2] or ""}">{link[3]}</a>'
        return link[0] if link[2].startswith("#") else link[3]

    def anchored(heading: re.Match[str]) -> str:
        words = re.sub(r"[^\w\s-]", "", Markup(heading[2]).striptags().lower())
        anchor = "-".join(words.split())
        # A class and a function may differ in their case alone.
        anchor += "-2" * (anchor in anchors)
        anchors.add(anchor)
        return f'<h{heading[1]} id="{anchor}">{heading[2]}</h{heading[1]}>'

    html = MarkdownIt("commonmark", {"html": False}).enable("table").render(re.sub(r"!\[.*?\]\(.*?\)", "", text))
    html = re.sub(r'(<a href="([^"]*)">)(.*?)</a>', relinked, html, flags=re.S)
    html = re.sub(r"<h([23])>(.*?)</h\1>", anchored, html)
    html = html.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<div class="scroll"><table>')
    return ManualPage(
        f"manual-{name}.html", text.partition("\n")[0].lstrip("# "), Markup(html.replace("</table>", "</table></div>"))
    )


def public_names() -> Iterator[tuple[str, Any]]:
    """Yield each public function and class, and after a class each of its own public methods and properties."""
    for name in sorted(handbook.__all__, key=str.casefold):
        thing = getattr(handbook, name)
        if not (inspect.isclass(thing) or inspect.isfunction(thing)):
            continue
        yield name, thing
        inherited = {
            member
            for base in getattr(thing, "__mro__", ())[1:]
            if base.__name__ in handbook.__all__ or not base.__module__.startswith("handbook")
            for member in dir(base)
        }
        for member in sorted(set(dir(thing)) - inherited) if inspect.isclass(thing) else ():
            found = inspect.getattr_static(thing, member)
            if member[0] != "_" and (
                inspect.isfunction(found) or isinstance(found, property | cached_property | staticmethod)
            ):
                yield f"{name}.{member}", getattr(thing, member)


def reference_text() -> str:
    """Return the reference as Markdown."""
    parts = ["# Reference", "All that `import handbook` gives, as its docstrings describe it."]
    for name, thing in public_names():
        parts.append(f"{'###' if '.' in name else '##'} {name}")
        if inspect.isfunction(thing):
            signature = inspect.signature(thing)
            bare = [
                value.replace(annotation=value.empty) for key, value in signature.parameters.items() if key != "self"
            ]
            parts.append(f"`{name.rpartition('.')[2]}{inspect.Signature(bare)}`")
        parts.append(inspect.getdoc(thing) or "")
    return "\n\n".join(parts)
