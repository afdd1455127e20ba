"""Whether the place of a statement on its page legibly shows just the text that the archive has for it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from handbook.proofreading.printed import Printed, comparable
from handbook.proofreading.reading import Letter, Page

# In points. The least height of the tallest letter of a field, and of a verdict.
_SMALLEST, _SMALLEST_VERDICT = 3.4, 7.0
# How near a digit must stand to a number to be read as part of it, and how far apart its own letters may be.
_BESIDE, _WIDEST_STEP = 3.5, 16.0
_ROW_SLACK, _STEP_GAP = 1.5, 40.0
_NUMERIC = ("value", "limit", "utilisation", "outcome")
Spot = tuple[Page, int]


class Place:
    """Some letters of the pages, in the order in which they are drawn."""

    def __init__(self, spots: Sequence[Spot]) -> None:
        self.spots = [(page, index) for page, index in spots if comparable(page.letters[index].text)]
        self.letters = [page.letters[index] for page, index in self.spots]

    @cached_property
    def text(self) -> str:
        """Its letters, made comparable."""
        return "".join(comparable(letter.text) for letter in self.letters)

    def part(self, start: int, end: int) -> "Place":
        """Return the place of a stretch of its text."""
        spread = [spot for spot, letter in zip(self.spots, self.letters, strict=True) for _ in comparable(letter.text)]
        return Place(list(dict.fromkeys(spread[start:end])))

    def is_in_order(self) -> bool:
        """Return whether each letter stands right after the one before it, or begins a new line."""
        for before, letter in pairwise(self.letters):
            is_next = 0 <= letter.x - before.x < _WIDEST_STEP and abs(letter.y - before.y) < 7
            is_new_line = letter.page > before.page or 7 <= before.y - letter.y < 20
            if not (is_next or is_new_line):
                return False
        return True

    def height(self) -> float:
        """Return the height of its tallest letter or digit; a dash alone has no size to lose."""
        return max((one.box[3] - one.box[1] for one in self.letters if one.text.isalnum()), default=np.inf)


class Places:
    """The place of each tagged element of some pages. `relied_on` gathers the letters that must be legible."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self._spots: dict[str, list[Spot]] = {}
        self._boxes: dict[Page, Any] = {}
        self.relied_on: dict[Spot, str] = {}
        for page in pages:
            for own_id, indices in page.tagged.items():
                self._spots.setdefault(own_id, []).extend((page, index) for index in indices)

    def of(self, statement: Printed, field: str) -> Place:
        """Return the place of one field of a statement."""
        return Place(self._spots.get(f"{statement.id}.{field}", []))

    def first_page(self, statement: Printed) -> int | None:
        """Return the number of the page on which a statement begins, if any has it."""
        spots = [spot for field in statement.texts for spot in self._spots.get(f"{statement.id}.{field}", [])]
        return min((page.number for page, _ in spots), default=None)

    def faults(self, statement: Printed) -> Iterator[str]:
        """Yield how the pages fail to show a statement."""
        places = {field: self.of(statement, field) for field in statement.texts}
        for field, place in places.items():
            if Counter(place.text) != Counter(statement.texts[field]):
                yield f"reads “{place.text[:40]}” where “{statement.texts[field][:40]}” is due"
                return
            # Words in a script that runs from right to left come in an order of their own.
            is_number = field in _NUMERIC and place.text[:1] in "−0123456789>≥"
            if is_number:
                yield from self._number_faults(place, statement.texts[field], is_alone="title" in places)
            if field != "working":
                self._rely_on(place, statement)
                if place.height() < _SMALLEST:
                    yield "is too small to read"
        if statement.kind == "step":
            yield from self._result_faults(statement, places.get("working", Place([])))
        if statement.kind == "verdict" and not statement.name:
            yield from _verdict_faults(places["text"])
        if "title" in places and not _stand_together(statement.kind, places):
            yield "does not stand by its title"

    def _result_faults(self, statement: Printed, working: Place) -> Iterator[str]:
        """A step's working ends in its result, or goes on with a check. A procedure's names each after its value."""
        is_procedure = any(name != statement.name for name, _, _ in statement.values)
        endings = [f"={text}(" for _, text, _ in statement.values]
        if statement.values and not is_procedure:
            results = "".join(f"={text}" for _, text, _ in statement.values)
            endings = [
                results if working.text.endswith(results) and "Checkat" not in working.text else results + "Checkat"
            ]
        for ending in endings:
            start = working.text.rfind(ending)
            if start < 0:
                yield f"does not end in “{ending.removesuffix('Checkat').strip('=(')}”"
                return
            result = ending.removesuffix("Checkat").removesuffix("(")
            place = working.part(start, start + len(result))
            self._rely_on(place.part(1, len(result)), statement)
            yield from self._number_faults(place, result, is_alone=True)

    def _number_faults(self, place: Place, due: str, is_alone: bool) -> Iterator[str]:
        if place.text != due or not place.is_in_order():
            yield "has its letters out of order"
        elif self._has_intruder(place, _BESIDE if is_alone else 0):
            yield "has something else written in it or beside it"

    def _has_intruder(self, place: Place, reach: float) -> bool:
        """Return whether another letter stands among a number's own, or a digit or a sign right beside them."""
        lines: dict[tuple[Page, int], list[int]] = {}
        for (page, index), letter in zip(place.spots, place.letters, strict=True):
            lines.setdefault((page, round(letter.y)), []).append(index)
        for (page, baseline), indices in lines.items():
            boxes = self._boxes_of(page)
            left, right = boxes[indices, 0].min(), boxes[indices, 2].max()
            middles = (boxes[:, 1] + boxes[:, 3]) / 2
            on_line = (baseline - 0.5 < middles) & (middles < boxes[indices, 3].max())
            is_near = on_line & (boxes[:, 2] > left - reach) & (boxes[:, 0] < right + reach)
            for index in np.flatnonzero(is_near).tolist():
                other = page.letters[index]
                is_within = left < (other.box[0] + other.box[2]) / 2 < right
                if (
                    (page, index) not in place.spots
                    and comparable(other.text)
                    and (is_within or other.text in "0123456789−-")
                ):
                    return True
        return False

    def _boxes_of(self, page: Page) -> Any:
        if page not in self._boxes:
            self._boxes[page] = np.array([letter.box for letter in page.letters])
        return self._boxes[page]

    def _rely_on(self, place: Place, statement: Printed) -> None:
        for spot, letter in zip(place.spots, place.letters, strict=True):
            if letter.text.isalnum() or (letter.text in ".−" and statement.kind in ("value", "step", "check")):
                self.relied_on[spot] = statement.subject


def _verdict_faults(place: Place) -> Iterator[str]:
    """The report's own verdict is in large type, in the upper part of page one."""
    page, first = place.spots[0][0], place.letters[0]
    if page.number != 1 or first.y < page.height / 2:
        yield "is not near the top of page one"
    if place.height() < _SMALLEST_VERDICT:
        yield "is in small type"


def _stand_together(kind: str, places: dict[str, Place]) -> bool:
    """Return whether the fields of a row share a line, or those of a worked step or check follow its title."""
    titles = places["title"].letters
    others = [place.letters for field, place in places.items() if field != "title" and place.letters]
    if not titles:
        return True
    if kind in ("step", "finding"):
        return all(_is_just_below(titles, letters) for letters in others)
    # A symbol's index lies below the line, and its power above.
    baselines = [(letter.page, letter.y) for letter in titles]
    return all(
        any(page == letters[0].page and abs(y - letters[0].y) < _ROW_SLACK for page, y in baselines)
        for letters in others
    )


def _is_just_below(titles: list[Letter], letters: list[Letter]) -> bool:
    on_page = [letter.y for letter in letters if letter.page == titles[-1].page]
    # Working that is taller than a page begins on the next.
    return (
        -4 < min(title.y for title in titles) - max(on_page) < _STEP_GAP
        if on_page
        else letters[0].page == titles[-1].page + 1
    )
