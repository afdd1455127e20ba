"""What can be checked only once a chapter is whole."""

from collections.abc import Iterator

from handbook.chapter.chapter import Chapter
from handbook.chapter.data_tables import DataTable
from handbook.chapter.items import Check, Input, Note, Output, Procedure, Rule, Step
from handbook.chapter.marks import VALUE_MARK
from handbook.chapter.sources import Erratum, Reference
from handbook.errors import ChapterError, suggest
from handbook.formula.expr import Variable
from handbook.maths.tex import parse_maths, split_maths
from handbook.maths.tree import Node


def validate(chapter: Chapter) -> None:
    """Refuse a chapter whose texts, citations, corrections or symbols do not fit its declarations."""
    for text, where in _texts(chapter):
        try:
            split_maths(text)
        except ChapterError as error:
            raise ChapterError(error.message, where) from None
        for name in VALUE_MARK.findall(text):
            chapter.variable_named(name, where)
    for reference, where in _cited(chapter):
        if reference not in chapter.references.values():
            raise ChapterError(f"the work '{reference.key}' was not made by this chapter's reference()", where)
    for correction in chapter.corrections:
        if unknown := [name for name in correction.checks if name not in chapter.checks]:
            hint = suggest(unknown[0], chapter.checks)
            raise ChapterError(f"the correction names no check of this chapter: '{unknown[0]}'{hint}", correction.where)
        for name in (*correction.results, *correction.inputs):
            chapter.variable_named(name, correction.where)
    for evidence in chapter.comparisons.values():
        if evidence.result:
            chapter.variable_named(evidence.result, evidence.where)
    given = chapter.given_outputs()
    symbols: dict[Node, Variable] = {}
    for variable in chapter.variables.values():
        if isinstance(variable, Output) and variable not in given:
            raise ChapterError(f"no procedure gives the output '{variable.name}'", variable.where)
        if variable.symbol and (twin := symbols.setdefault(parse_maths(variable.symbol), variable)) is not variable:
            message = f"the symbol {variable.symbol} stands for {twin.name} already ({twin.where})"
            raise ChapterError(message, variable.where)


def _texts(chapter: Chapter) -> Iterator[tuple[str, str]]:
    """Yield each text of a chapter, with the author's line."""
    for text in (
        chapter.summary,
        chapter.headline,
        chapter.use_when,
        chapter.evidence,
        *chapter.assumptions,
        *chapter.limits,
        *chapter.not_checked,
    ):
        yield text, chapter.text_lines.get(text, chapter.where)
    for erratum in chapter.errata:
        yield from ((text, erratum.where) for text in (erratum.title, erratum.text))
    for correction in chapter.corrections:
        yield correction.text, correction.where
    for evidence in chapter.all_evidence():
        yield from ((text, evidence.where) for text in (evidence.against, evidence.over, evidence.finding))
    for line in chapter.order_lines:
        yield line.text, line.where
    for figure in chapter.figures.values():
        yield figure.caption, figure.where
    for item in chapter.items:
        match item:
            case Rule():
                texts = [item.message]
            case Note():
                texts = [item.text]
            case Check():
                texts = [item.title, item.remedy]
            case Procedure():
                texts = [item.title, *(f"${formula}$" for formula in item.formulas)]
            case _:
                texts = [item.title, f"${item.symbol or 'x'}$", item.help if isinstance(item, Input) else ""]
        if isinstance(item, Step):
            texts += [node.text for node in item.formula.walk() if node.op == "only_if"]
        yield from ((text, item.where) for text in texts)


def _cited(chapter: Chapter) -> Iterator[tuple[Reference, str]]:
    """Yield each work that a chapter cites, with the author's line."""
    citing: list[DataTable | Step | Procedure | Check | Erratum] = [
        *chapter.data_tables.values(),
        *chapter.steps.values(),
        *chapter.procedures.values(),
        *chapter.checks.values(),
        *chapter.errata,
    ]
    for item in citing:
        if item.cite:
            yield item.cite.reference, item.where
