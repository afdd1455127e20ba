"""A blank Word document in the report's look, which says on every page that it is unsigned."""

import datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from handbook.document.page import Layout

TEXT_WIDTH = Mm(170)
UNSIGNED = "Unsigned copy. It can be edited, and cannot be verified; only the PDF is signed."
_PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
_HEADINGS = {"Title": 20, "Heading 1": 14, "Heading 2": 11.5, "Heading 3": 10.5}


def colour(code: str) -> RGBColor:
    return RGBColor.from_string(code[1:])


def new_document(title: str, footer: str, date: datetime.date, layout: Layout) -> Any:
    document: Any = docx.Document()
    colours, styles, page = layout.style.colours, document.styles, document.sections[0]
    facts = document.core_properties
    facts.title, facts.author, facts.last_modified_by, facts.comments = title, "", "", UNSIGNED
    facts.created = facts.modified = datetime.datetime.combine(date, datetime.time())
    page.page_width, page.page_height = map(Mm, _PAPERS[layout.paper])
    page.left_margin = page.right_margin = (page.page_width - TEXT_WIDTH) // 2
    page.top_margin = page.bottom_margin = Mm(22)
    styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10)
    styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(5), 1
    for name, size in _HEADINGS.items():
        styles[name].font.size, styles[name].font.color.rgb = Pt(size), colour(colours["accent"])
        styles[name].paragraph_format.space_before, styles[name].paragraph_format.space_after = Pt(10), Pt(4)
    styles["Caption"].font.bold, styles["Caption"].font.color.rgb = False, colour(colours["ink"])
    for name, size, indent in (("Table text", 9, 0), ("Working", 10, 7)):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = styles["Normal"], Pt(size)
        style.paragraph_format.left_indent, style.paragraph_format.space_after = Mm(indent), Pt(2)
    mark = page.header.paragraphs[0].add_run(UNSIGNED)
    mark.bold, mark.font.color.rgb = True, colour(colours["alarm"])
    styles["Footer"].font.size = Pt(8)
    line = page.footer.paragraphs[0]
    line.add_run(f"{footer} · page ")
    line._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    return document
