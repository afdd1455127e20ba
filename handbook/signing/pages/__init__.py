"""Whether a PDF's pages show the calculation that is attached to it."""

from dataclasses import dataclass, field

from handbook.calculation.calculation import Calculation
from handbook.document.archive import Archive
from handbook.document.house_style import HouseStyle, attached_style
from handbook.document.page import Layout
from handbook.output.pdf import lay_out, write_pdf
from handbook.signing.pages.fresh import differences_from
from handbook.signing.pages.reading import opened
from handbook.signing.pages.untagged.statements import read_statements

_NOT_COMPARED = "its prose, formulas, figures, tables and title block, and anything added beside them"


@dataclass
class PageFindings:
    differences: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)


def compare_pages(content: bytes, calculation: Calculation, archive: Archive, same_versions: bool) -> PageFindings:
    made, found = archive.record["report"], PageFindings()
    style = attached_style(archive.files)
    with opened(content) as pages:
        if same_versions:
            layout = Layout(made["units"], made["paper"], attached=style, detail=made.get("detail", "full"))
            with opened(write_pdf(*lay_out(calculation, layout, archive), None)) as fresh:
                found.differences = differences_from(pages, fresh)
        else:
            found.not_compared.append(
                f"another version cannot draw these pages again, so these were not compared: {_NOT_COMPARED}"
            )
        # A style sheet can hide or restate a number, and would do so in the fresh rendering too.
        if not same_versions or (style != HouseStyle() and not found.differences):
            statements = read_statements(pages, calculation, archive)
            found.differences, loose = statements.unshown[:10], statements.untitled
            if "" not in calculation.pieces():
                found.not_compared += (
                    [] if same_versions else ["of the pages before the first section, all but the verdict"]
                )
            if loose:
                found.not_compared.append(f"which quantity a value on the pages belongs to, for {', '.join(loose[:8])}")
            if same_versions and (style.css or style.title_block is not None):
                found.not_compared.append(
                    "what the report's own house style adds to its pages, such as its title block"
                )
    return found
