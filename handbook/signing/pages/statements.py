"""Finding a report's verdict, inputs and results on its pages, where the pages cannot be drawn again."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from handbook.calculation.calculation import Calculation, fill_in, value_text
from handbook.chapter.chapter import Chapter
from handbook.document.archive import Archive, parts_of
from handbook.document.overview import part_heading
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Variable
from handbook.maths.tex import plain_text
from handbook.signing.pages.legibility import illegible
from handbook.signing.pages.reading import Page

_NEXT_STEP = re.compile(r"\(\d+\)[a-z]{3}")
_COUNT = (
    r"(?:(?P<fails>\d+of\d+requiredchecks?fails?)|(?:therequiredcheck|bothrequiredchecks|all\d+requiredchecks)holds?)"
)


def _folded(text: str) -> str:
    # A style may change letter case, but mega is not milli.
    marked = re.sub(r"M(?=Pa|N|W|J)", "ϻ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\s_{}\u2061-\u2064]", "", marked.lower()).replace("′", "'").replace("-", "−")


class _Text:
    """The pages' letters as one string, each knowing where it came from."""

    def __init__(self, pages: list[Page]) -> None:
        self.pages = {page.number: page for page in pages}
        self.text, self.places = "", list[tuple[int, int]]()
        for page in pages:
            texts = [letter.text for letter in page.letters]
            for index, char in enumerate(texts):
                is_mega = char == "M" and "".join(texts[index + 1 : index + 3]).startswith(("Pa", "N", "W", "J"))
                self.text += (folded := "ϻ" if is_mega else _folded(char))
                self.places += [(page.number, index)] * len(folded)
        self.first_page = self.text[: sum(number == pages[0].number for number, _ in self.places)]
        self.relied_on: dict[tuple[int, int], str] = {}

    def page_at(self, position: int) -> int:
        return self.places[min(position, len(self.places) - 1)][0]

    def has_at(self, position: int, value: str, about: str) -> bool:
        """Whether a value stands here whole, and not as part of a longer number. If so, it must also be legible."""
        end = position + len(value)
        if not self.text.startswith(value, position) or (value[-1].isdigit() and self._goes_on(end)):
            return False
        self.relied_on |= dict.fromkeys(self.places[position:end], about)
        return True

    def _goes_on(self, end: int) -> bool:
        if not re.match(r"[\d.×]", self.text[end : end + 1]):
            return False
        last, following = (self.pages[number].letters[index] for number, index in self.places[end - 1 : end + 1])
        return last.page == following.page and abs(last.y - following.y) < 3 and 0 < following.x - last.x < 9

    def after(self, words: str) -> Iterator[int]:
        return (found.end() for found in re.finditer(re.escape(words), self.text))

    def hidden(self) -> Iterator[str]:
        by_page = defaultdict(list)
        for number, index in self.relied_on:
            by_page[number].append(index)
        for number, indices in sorted(by_page.items()):
            for about in dict.fromkeys(
                self.relied_on[number, each] for each in sorted(illegible(self.pages[number], indices))
            ):
                yield f"on page {number}, {about} is hidden or drawn over"


def unshown_statements(pages: list[Page], calculation: Calculation, archive: Archive) -> tuple[list[str], list[str]]:
    """What the pages should show and do not, and the names whose values were found without their titles."""
    record, units = archive.record, archive.record["report"]["units"]
    problems = list(_footer_problems(pages, archive.fingerprint))
    if not parts_of(record):
        unshown, loose = _of_one_chapter(pages, calculation.chapter, record, units)
        return [*problems, *unshown][:10], loose
    first, loose = _Text(pages[:1]), []
    problems += [*_headline_problems(first, calculation.chapter, record, Scope(), units), *first.hidden()]
    load = record.get("governing_load_case", "")
    worked, part = (record["load_cases"][load], calculation.load_cases[load]) if load else (record, calculation)
    pieces = part.sections or {"": part}
    starts, texts = list[int](), [_Text([page]).text for page in pages]
    for number, name in enumerate(pieces, 1):
        heading = _folded(part_heading(number, name, load))
        # The running header is drawn after the page's own text.
        found = (at for at, text in enumerate(texts) if text.startswith(heading) and at > max(starts, default=0))
        if (start := next(found, None)) is None:
            return [*problems, f"no page begins with “{part_heading(number, name, load)}”"], []
        starts.append(start)
    for (name, piece), start, end in zip(pieces.items(), starts, [*starts[1:], len(pages)], strict=True):
        own = worked["sections"][name] if name else worked
        unshown, unbound = _of_one_chapter(pages[start:end], piece.chapter, own, units)
        problems, loose = problems + unshown, loose + unbound
    return problems[:10], loose


def _of_one_chapter(
    pages: list[Page], chapter: Chapter, record: Mapping[str, Any], units: str
) -> tuple[list[str], list[str]]:
    text = _Text(pages)
    entries = {**record["inputs"], **record["results"]}
    scope = Scope({name: Undefined("") if each["value"] is None else each["value"] for name, each in entries.items()})
    problems = [*_headline_problems(text, chapter, record, scope, units), *_check_problems(text, chapter, record)]
    loose = []
    for name, entry in entries.items():
        variable = chapter.variables.get(name)
        if variable is None:
            loose.append(name)
        elif variable.kind != "table" and entry["value"] is not None and (variable.symbol or variable.op != "output"):
            shown = value_text(variable, entry["value"], units)
            found = _find(text, variable, _folded(shown), f"the value of {name}")
            if found == "loosely":
                loose.append(name)
            elif found != "bound":
                problems.append(f"{found} not show {name} = {shown}")
    return [*problems, *text.hidden()], loose


def _footer_problems(pages: list[Page], fingerprint: str) -> Iterator[str]:
    for page in pages:
        words = "".join(letter.text for letter in page.letters).lower()
        if f"fingerprint{fingerprint}" not in words or f"page{page.number}of{len(pages)}" not in words:
            yield f"page {page.number} lacks the report's fingerprint, or its number of {len(pages)}"


def _headline_problems(
    text: _Text, chapter: Chapter, record: Mapping[str, Any], scope: Scope, units: str
) -> Iterator[str]:
    page = min(text.pages)
    fails = record["verdict"] != "pass"
    if not any(each.get("required") for each in record["checks"]):
        headline = _folded(fill_in(chapter.headline, chapter, scope, units))
        if headline and not text.has_at(max(text.first_page.find(headline), 0), headline, "the verdict"):
            yield f"page {page} does not show the attached verdict"
        return
    word, counts = _folded(plain_text(chapter.verdicts[fails])), list(re.finditer(_COUNT, text.first_page))
    if not counts or not all(
        bool(each["fails"]) == fails and text.has_at(each.start() - len(word), word + each[0], "the verdict")
        for each in counts
    ):
        yield f"page {page} does not show the attached verdict, {record['verdict']}"


def _check_problems(text: _Text, chapter: Chapter, record: Mapping[str, Any]) -> Iterator[str]:
    for each in record["checks"]:
        title = _folded(plain_text(chapter.checks[each["name"]].title)) if each["name"] in chapter.checks else ""
        status = "holds" if each["passed"] is True else "fails" if each.get("required") else "warning"
        # In the summary a title is followed by numbers, and in the working by the outcome itself.
        for start in text.after(title) if title else ():
            shown = re.compile(r"(?:[\d−–\[].{0,60}?)?(holds|fails|warning)").match(text.text, start)
            if shown and not text.has_at(shown.start(1), status, f"the outcome of {each['name']}"):
                yield f"page {text.page_at(start)} does not show that {each['name']} {status}"


def _find(text: _Text, variable: Variable, value: str, about: str) -> str:
    """Answers "bound" for a value under its own title, "loosely" for one anywhere, or else names what lacks it."""
    title = _folded(plain_text(variable.title))
    symbol = _folded(plain_text(f"${variable.symbol}$")) if variable.symbol else ""
    is_bound, lacking = False, ""
    for start in text.after(title + symbol):
        # A row of the inputs or of the key results.
        if text.has_at(start, value, about):
            is_bound = True
        elif (
            symbol
            and re.match(r"−?\d", text.text[start : start + 2])
            and _starts_row(text, start - len(title + symbol))
        ):
            lacking = f"page {text.page_at(start)} does"
    for heading in re.finditer(rf"\(\d+\){re.escape(title)}(?=published|reconstructed|added|asthecase)", text.text):
        following = _NEXT_STEP.search(text.text, heading.end())
        block = range(heading.end(), following.start() if following else len(text.text))
        if any(text.text[at] == "=" and text.has_at(at + 1, value, about) for at in block):
            is_bound = True
        else:
            lacking = f"page {text.page_at(heading.start())} does"
    is_bound = is_bound or any(
        text.has_at(start - len(f"{value}({title})"), value, about) for start in text.after(f"={value}({title})")
    )
    if lacking or is_bound:
        return lacking or "bound"
    return (
        "loosely"
        if any(text.has_at(start - len(value), value, about) for start in text.after(value))
        else "the pages do"
    )


def _starts_row(text: _Text, position: int) -> bool:
    """A title may also be the end of a longer one."""
    before, first = (text.pages[number].letters[index] for number, index in text.places[position - 1 : position + 1])
    return first.x < before.x and first.text.isupper()
