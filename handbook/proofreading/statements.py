"""Proofreading tagged pages, as reports have them from format 3 on. It needs no chapter, and draws nothing again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from handbook.document.archive import Archive
from handbook.proofreading.legibility import illegible
from handbook.proofreading.places import Places
from handbook.proofreading.printed import COUNT, Printed, Results, comparable, printed_in
from handbook.proofreading.reading import Page

# In points: a letter this tall is in the type of a verdict or a title.
_LARGE = 7.0


def proofread(pages: Sequence[Page], archive: Archive, *, by_eye: bool = True) -> list[str]:
    """Return how the pages fail to state the attached results. `by_eye` also looks at each letter in its picture."""
    statements, results, places = printed_in(archive), Results(archive.record), Places(pages)
    problems = list(footer_problems(pages, archive.fingerprint))
    for statement in statements:
        page = places.first_page(statement)
        where = f"on page {page}, {statement.subject}" if page else statement.subject
        if not results.follows(statement):
            problems.append(f"{where} does not follow from the attached results")
        elif page is None and any(statement.texts.values()):
            problems.append(f"the pages do not show {statement.subject}")
        else:
            problems += [f"{where} {fault}" for fault in places.faults(statement)]
    problems += _unstated(statements, results)
    problems += _misplaced(statements, places)
    problems += _imitations(pages, statements, archive)
    if by_eye:
        problems += _hidden(places)
    return list(dict.fromkeys(problems))


def footer_problems(pages: Sequence[Page], fingerprint: str) -> Iterator[str]:
    """Yield a problem for each page that is not plainly this report's, in its place."""
    for page in pages:
        words = comparable("".join(letter.text for letter in page.letters)).lower()
        if f"fingerprint{fingerprint}" not in words or f"page{page.number}of{len(pages)}" not in words:
            yield f"page {page.number} lacks the report's fingerprint, or its number of {len(pages)}"


def _unstated(statements: Sequence[Printed], results: Results) -> Iterator[str]:
    """Yield what a report must state and does not: its verdict, every check, and each section's inputs and results."""
    stated: dict[str, set[str]] = defaultdict(set)
    for statement in statements:
        if statement.kind != "value" or "title" in statement.texts:
            kind = {"finding": "check", "step": "value"}.get(statement.kind, statement.kind)
            stated[kind] |= {name for name, _, _ in statement.values} if statement.kind == "step" else {statement.name}
    if "" not in stated["verdict"]:
        yield "the pages do not show the verdict"
    worked = stated["heading"] or {""}
    for _, _, _, prefix in results.parts():
        record = results.records[prefix]
        for check in record["checks"]:
            if prefix + check["name"] not in stated["check"]:
                yield f"the pages do not show the check {prefix}{check['name']}"
        for name, entry in {**record["inputs"], **record["results"]}.items() if prefix in worked else ():
            if isinstance(entry["value"], int | float) and prefix + name not in stated["value"]:
                yield f"the pages do not show the value of {prefix}{name}"
    sections = {section for _, section, _, _ in results.parts()}
    for section in sections - {section for _, section, _, prefix in results.parts() if prefix in worked}:
        yield f"the pages do not work {f'the section {section}' if section else 'any load case'}"


def _misplaced(statements: Sequence[Printed], places: Places) -> Iterator[str]:
    """Yield each statement that stands under the heading of another section or load case than its own."""
    headings = sorted((places.first_page(one) or 0, one.name) for one in statements if one.kind == "heading")
    for statement in statements:
        page = places.first_page(statement) or 0
        above = [prefix for start, prefix in headings if start <= page]
        if above and not statement.name.startswith(above[-1]):
            yield f"on page {page}, {statement.subject} stands under the heading of {above[-1].rstrip('.')}"


def _imitations(pages: Sequence[Page], statements: Sequence[Printed], archive: Archive) -> Iterator[str]:
    """Yield each page with a verdict that is none of the report's statements, and that its case does not quote."""
    typed = comparable(archive.case().to_toml().replace("\\n", ""))
    verdict_ids = {f"{statement.id}.text" for statement in statements if statement.kind == "verdict"}
    for page in pages:
        own = {index for own_id in verdict_ids.intersection(page.tagged) for index in page.tagged[own_id]}
        others = [letter for index, letter in enumerate(page.letters) if index not in own]
        claims = COUNT.findall(comparable("".join(letter.text for letter in others)))
        lines: dict[int, list[str]] = defaultdict(list)
        large = {round(letter.y) for letter in others if letter.box[3] - letter.box[1] >= _LARGE}
        for letter in others:
            if round(letter.y) in large:
                lines[round(letter.y)].append(letter.text)
        words = ["".join(line) for line in lines.values()]
        claims += [
            word
            for word in words
            if word.lower().startswith("pass") and archive.record["verdict"] != "pass" and page.number == 1
        ]
        if any(claim not in typed for claim in claims):
            yield f"page {page.number} shows a verdict that is not the report's own"


def _hidden(places: Places) -> Iterator[str]:
    """Yield each statement of which a letter cannot be seen as what it claims to be."""
    by_page = defaultdict(list)
    for page, index in places.relied_on:
        by_page[page].append(index)
    for page, indices in by_page.items():
        for index in sorted(illegible(page, indices)):
            yield f"on page {page.number}, {places.relied_on[page, index]} is hidden or drawn over"
