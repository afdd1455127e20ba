"""Putting a report into its layout."""

import base64
from dataclasses import dataclass
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2

from handbook.calculation.calculation import Calculation
from handbook.chapter.sources import STANDINGS
from handbook.document.archive import Archive
from handbook.document.medium import Medium
from handbook.document.report import Report
from handbook.errors import InputError
from handbook.scene import COLOURS
from handbook.version import VERSION

TEMPLATES = Path(str(resources.files("handbook.templates")))
ROLES = ("prepared", "checked", "approved")
UNIT_SYSTEMS = ("si", "us")
PAPERS = ("a4", "letter")


@dataclass(frozen=True)
class Layout:
    units: str = "si"
    paper: str = "a4"

    def __post_init__(self) -> None:
        for name, value, allowed in (("units", self.units, UNIT_SYSTEMS), ("paper", self.paper, PAPERS)):
            if value not in allowed:
                raise InputError(f"{name} must be {' or '.join(allowed)}, not '{value}'")


@cache
def environment(*folders: Path) -> jinja2.Environment:
    loader = jinja2.FileSystemLoader([*folders, TEMPLATES])
    made = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    made.globals |= {"colours": COLOURS, "version": VERSION, "standings": STANDINGS}
    return made


def compose(calculation: Calculation, medium: Medium, layout: Layout, archive: Archive, **context: Any) -> str:
    templates = environment()
    logo = calculation.title_block.logo
    report = Report(calculation, medium, templates.get_template("blocks.html").module, layout.units)
    return templates.get_template("report.html").render(
        report=report,
        calculation=calculation,
        chapter=calculation.chapter,
        title_block=calculation.title_block,
        title=calculation.title_block.title or calculation.chapter.title,
        date=archive.case().report.get("date", ""),
        fingerprint=archive.fingerprint,
        logo=logo and f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}",
        layout=layout,
        roles=ROLES,
        **context,
    )


def style_sheet(name: str, layout: Layout) -> str:
    return environment().get_template(name).render(layout=layout)
