"""The first page, and the comparison of two revisions."""

import re
from itertools import groupby
from pathlib import Path
from typing import Any

import flask
from flask import request

import handbook
from handbook.app.pages import folder, page
from handbook.document.prose import Prose
from handbook.errors import InputError
from handbook.output.html import Browser
from handbook.signing.report_file import open_report

routes = flask.Blueprint("home", __name__)


def _is_case(name: str) -> bool:
    """Other programs keep their settings in TOML too."""
    try:
        content = folder().case_bytes(name).replace(b"\0", b"")
    except InputError:
        return False
    return bool(re.search(rb"(?m)^\W*(chapter|sections|inputs)\b", content))


def _cases() -> list[str]:
    return list(filter(_is_case, folder().names([".toml"])))


@routes.get("/")
def home() -> str:
    chapters = [Prose(chapter, Browser(), None) for chapter in handbook.chapters().values()]
    return page("home.html", cases=_cases(), reports=folder().names([".pdf"]), pages=chapters, new=_new)


def _new(start: str) -> str:
    return flask.url_for("editor.edit", name=folder().free_name(f"{start or 'drive'}.toml"), start=start)


def _revision(name: str) -> handbook.Case | Path:
    path = folder().path(name, [".toml", ".pdf"])
    return path if path.suffix.lower() == ".pdf" else folder().case(name, folder().case_bytes(name))


def _is_later(first: str, second: str) -> bool:
    """Return whether one file states a later revision than another, where both count in letters or both in numbers."""
    marks = []
    for revision in map(_revision, (first, second)):
        case = open_report(revision).archive.case() if isinstance(revision, Path) else revision
        marks.append(str(case.report.get("revision", "")).strip().upper().lstrip("0"))
    count_alike = all(mark.isdecimal() for mark in marks) or all(re.fullmatch("[A-Z]{1,2}", mark) for mark in marks)
    return count_alike and (len(marks[0]), marks[0]) > (len(marks[1]), marks[1])


@routes.get("/compare")
def compare() -> str:
    chosen = [request.args.get(side, "") for side in ("before", "after")]
    groups: Any = None
    problems: list[str] = []
    is_turned = False
    try:
        if all(chosen):
            if is_turned := _is_later(*chosen):
                chosen.reverse()
            changes = handbook.diff(*map(_revision, chosen))
            groups = [(section, list(each)) for section, each in groupby(changes, lambda change: change.section)]
    except InputError as error:
        problems = [str(error)]
    names = [*_cases(), *folder().names([".pdf"])]
    return page("compare.html", names=names, chosen=chosen, groups=groups, problems=problems, is_turned=is_turned)
