"""A report for each row of a table of variants, and a summary of them all."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from handbook.calculation.run import calculate
from handbook.case.case import Case, load_case
from handbook.chapter.chapter import Chapter
from handbook.chapter.registry import registry
from handbook.design.batch_folder import clear_earlier_run, in_the_way, marked
from handbook.design.variants import Variant, read_variants
from handbook.design.workers import cores, in_order
from handbook.document.page import Layout
from handbook.errors import ChapterError, InputError, problems_in
from handbook.files import write_all
from handbook.formula.expr import Variable
from handbook.output.write import render_report
from handbook.tables.source import TableSource
from handbook.tables.writing import WRITABLE, Cell, heading, table_bytes


@dataclass(frozen=True)
class BatchRow:
    """One row's outcome. `verdict` is "pass", "fail" or "error"; `results` holds the key ones, in SI."""

    row: int
    name: str
    verdict: str
    governing: str = ""
    utilisation: float | None = None
    results: Mapping[str, float | None] = field(default_factory=dict)
    file: str = ""
    message: str = ""


@dataclass(frozen=True)
class Batch:
    """The rows' outcomes, and remarks on how the table was read."""

    rows: list[BatchRow]
    remarks: list[str]

    @property
    def status(self) -> int:
        """The exit status of the worst row."""
        return max(("pass", "fail", "error").index(row.verdict) for row in self.rows)


def _work(options: Mapping[str, Any] | None, variant: Variant) -> tuple[BatchRow, bytes]:
    try:
        case = calculate(variant.case)
        pdf = b"" if options is None else render_report(case, "pdf", **options)
    except (InputError, ChapterError) as error:
        return BatchRow(variant.row, variant.name, "error", message="; ".join(problems_in(error))), b""
    results = {item.name: case[item] for item in case.key_results if item.kind == "number"}
    advisories = [f"Not met: {each.title}." for each in case.checks if not (each.passed or each.required)]
    row = BatchRow(
        variant.row,
        variant.name,
        case.verdict,
        results=results,
        message=" ".join([*advisories, *case.warnings, *case.remarks]),
    )
    if governing := case.governing:
        row = replace(row, governing=governing.name, utilisation=governing.utilisation)
    return replace(row, file=variant.file) if pdf else row, pdf


def batch(
    case: Case | str | PathLike[str],
    table: str | PathLike[str],
    folder: str | PathLike[str],
    *,
    pdfs: bool = True,
    jobs: int | None = None,
    units: str = "si",
    paper: str = "a4",
    templates: str | PathLike[str] | None = None,
    detail: str = "full",
    reading: Mapping[str, Any] | None = None,
    progress: Callable[[int, int, str], None] | None = None,
) -> Batch:
    """Write a PDF for each row of a table, and summary.csv and summary.xlsx. A bad row does not stop the others.

    `reading` may state the table's sheet, encoding, decimal or date_order. With more than one job, a script must
    call this under `if __name__ == "__main__":`.
    """
    base, target = case if isinstance(case, Case) else load_case(case), Path(folder)
    if base.problems:
        raise InputError(*base.problems, source=base.source)
    chapter = calculate(base).chapter if base.sections or base.load_cases else registry().chapter(base.chapter)
    # Checked here, once, and not by every row.
    _ = Layout(units, paper, None if templates is None else Path(templates), detail=detail).style
    variants, remarks = read_variants(
        base, chapter, TableSource(str(table), **(reading or {}), syntax='--{key} "{value}"')
    )
    summaries = [target / f"summary{suffix}" for suffix in WRITABLE]
    if any(path.exists() and path.samefile(table) for path in summaries):
        raise InputError(f"the summary would overwrite {table}; choose another folder")
    if clashes := [problem for each in variants for problem in each.case.own_files_among(summaries)]:
        raise InputError(clashes[0])
    work = partial(_work, {"units": units, "paper": paper, "templates": templates, "detail": detail} if pdfs else None)
    remarks += clear_earlier_run(target, summaries)
    rows: list[BatchRow] = []
    # Only this process writes, each file whole, so an interruption leaves none half done.
    with closing(in_order(work, variants, min(jobs or cores(), len(variants)) if pdfs else 1)) as answers:
        for row, pdf in answers:
            if pdf and (refusals := in_the_way(target / row.file)):
                row = replace(row, verdict="error", file="", message=refusals[0])
            elif pdf:
                write_all({target / row.file: marked(pdf, row.file)})
            rows.append(row)
            if progress:
                progress(len(rows), len(variants), row.name)
    summary = _summary(chapter, rows, units)
    write_all({path: table_bytes(summary, path.suffix) for path in summaries})
    return Batch(rows, remarks)


def _summary(chapter: Chapter, rows: list[BatchRow], units: str) -> list[list[Cell]]:
    results = [item for name, item in chapter.results.items() if any(name in row.results for row in rows)]

    def cell(row: BatchRow, item: Variable) -> Cell:
        if item.name not in row.results:
            return ""
        value = row.results[item.name]
        return "undefined" if value is None else item.unit_in(units).from_si(value)

    def line(row: BatchRow) -> list[Cell]:
        values = [cell(row, item) for item in results]
        return [row.row, row.name, row.verdict, row.governing, row.utilisation, *values, row.file, row.message]

    header: list[Cell] = ["row", "name", "verdict", "governing check", "utilisation"]
    return [[*header, *(heading(item, units) for item in results), "report", "message"], *map(line, rows)]
