"""The routes of the editor. The browser holds the draft, and sends all of it each time."""

import json
import re
from pathlib import PurePosixPath
from typing import Any

import flask
from flask import request

import handbook
from handbook.app.draft import Draft, key_of, place_of
from handbook.app.folder import beside, state_of
from handbook.app.form import LOGOS, Form, fits_a_form
from handbook.app.pages import download, folder, house_style, page, upload
from handbook.app.structure import RESHAPINGS, example_inputs
from handbook.case.case import FILE_LIMIT, case_text
from handbook.case.drive_file import DRIVE
from handbook.case.logo import read_logo
from handbook.case.starter import drive_example, starter_text
from handbook.chapter.registry import registry
from handbook.design.spans import search_start
from handbook.document.page import Layout, worked_parts
from handbook.errors import HandbookError, InputError, problems_in
from handbook.files import MEGABYTE, safe_name, write_all
from handbook.output.html import Browser
from handbook.tables.source import TABLE_SUFFIXES

routes = flask.Blueprint("editor", __name__)
Reply = dict[str, Any]
_EMPTY_DRIVE = "[sections]\n"


def _draft() -> Draft:
    draft = Draft(request.form["name"], request.form["text"].replace("\r\n", "\n"))
    try:
        for key, typed in json.loads(request.form.get("edits", "[]")):
            draft.type_in(place_of(key), typed)
            json.dumps([key, typed], ensure_ascii=False).encode()
    except (ValueError, TypeError, AttributeError, RecursionError):
        flask.abort(400)
    return draft


def _case(draft: Draft) -> handbook.Case:
    return folder().case(draft.name, draft.content())


def _layout() -> Layout:
    return Layout(**{key: request.form[key] for key in ("units", "paper", "detail") if key in request.form})  # type: ignore[arg-type]


@routes.get("/edit")
def edit() -> str:
    """A file of the folder; or, with `start`, a case that is not saved yet."""
    name, start = request.args["name"], request.args.get("start")
    if start is not None and not folder().state(name):
        return page("editor.html", name=name, opened={"name": name, "text": "", "base": "", "start": start})
    content = folder().case_bytes(name)
    # It will be saved as UTF-8. Below a heading, `encoding` is a table's own.
    head, *rest = re.split(r"(?m)^(?=[ \t]*\[)", case_text(content).text, maxsplit=1)
    text = "".join([re.sub(r"(?m)^[ \t]*encoding\s*=.*\n?", "", head), *rest])
    return page("editor.html", name=name, opened={"name": name, "text": text, "base": state_of(content)})


@routes.post("/draft/start")
def start() -> Reply:
    name, chapter = request.form["name"], request.form["start"]
    if chapter in ("", DRIVE) and not registry().optional(chapter):
        return {"text": drive_example().decode() if chapter else _EMPTY_DRIVE}
    inputs = example_inputs(folder(), name, chapter, PurePosixPath(name).stem)
    return {"text": starter_text(registry().chapter(chapter), inputs)}


def _shown(draft: Draft, **more: Any) -> Reply:
    """The draft with its changes taken in, and its form."""
    draft = draft.folded()
    document = draft.document()
    form = Form(document, draft.name, folder()) if document is not None and fits_a_form(document) else None
    html = page("form.html", form=form, text=draft.text, chapters=handbook.chapters().values(), key_of=key_of)
    return {"text": draft.text, "form": html, **more}


@routes.post("/draft/form")
def form() -> Reply:
    return _shown(_draft())


@routes.post("/draft/calculate")
def calculate() -> Reply:
    try:
        calculation = handbook.calculate(_case(_draft()))
        html = page("result.html", **worked_parts(calculation, Browser(), Layout(_layout().units), {}))
    except HandbookError as error:
        problems = problems_in(error)
        return {"problems": problems, "result": page("problems.html", problems=problems)}
    kind = calculation.verdict if calculation.governing else "plain"
    return {"problems": [], "result": html, "verdict": kind, "headline": calculation.headline}


@routes.post("/draft/reshape/<kind>")
def reshape(kind: str) -> Reply:
    draft = _draft()
    details = {key.removeprefix("new-"): text for key, text in request.form.items() if key.startswith("new-")}
    try:
        place = RESHAPINGS[kind](draft, folder(), details)
    except KeyError:
        flask.abort(400)
    return _shown(draft, focus=key_of(place))


@routes.post("/draft/attach")
def attach() -> Reply:
    """A table or a logo is put beside the case."""
    draft, place = _draft(), place_of(request.form["key"])
    is_logo = place == ("report", "logo")
    if pasted := request.form.get("pasted", "").replace("\r\n", "\n"):
        # A spreadsheet copies its cells with tabs between them.
        suffix = ".tsv" if "\t" in pasted else ".csv"
        name, content = safe_name(f"{PurePosixPath(draft.name).stem}-{place[-1]}{suffix}"), pasted.encode()
        if len(content) > FILE_LIMIT:
            raise InputError(f"the table is larger than the limit of {FILE_LIMIT // MEGABYTE} MB")
    else:
        name, content = upload("file", "a file, or paste the cells", FILE_LIMIT)
    folder().path(beside(draft.name, name), LOGOS if is_logo else TABLE_SUFFIXES)
    if is_logo:
        read_logo(content)
    draft.change(place, PurePosixPath(folder().keep(beside(draft.name, name), content)).name)
    return _shown(draft, focus=key_of(place))


@routes.post("/draft/solve")
def solve() -> Reply:
    draft, unknown, result = _draft(), request.form["input"], request.form.get("result")
    target = (result, request.form.get("target", "")) if result else None
    solution = handbook.solve(search_start(_case(draft), [unknown]), unknown, target=target)
    if solution.calculation is None:
        raise InputError(solution.message)
    draft.change(place := place_of(request.form["key"]), solution.calculation.case.typed(unknown))
    return _shown(draft, focus=key_of(place), said=solution.message.replace("\n", "; "))


@routes.post("/draft/save")
def save() -> Any:
    """`base` is the state in which the user last saw the file. In any other, it is not touched."""
    draft, name = _draft().folded(), request.form["as"].strip()
    name += "" if name.lower().endswith(".toml") else ".toml"
    own = PurePosixPath(name).name
    if name != draft.name and (name != beside(draft.name, own) or own != safe_name(own)):
        raise InputError(f"{name}: give a plain name, in the folder in which the case is")
    if (state := folder().state(name)) != request.form["base"] and state:
        seen = name == draft.name and request.form["base"]
        what = "has changed on disk or in another tab" if seen else "exists already"
        return {"conflict": f"{name} {what}.", "state": state}, 409
    has_returns = state and b"\r\n" in folder().case_bytes(name)
    content = (draft.text.replace("\n", "\r\n") if has_returns else draft.text).encode()
    write_all({folder().path(name): content})
    return _shown(Draft(name, draft.text), name=name, base=state_of(content), said=f"Saved {name}.")


def _report(draft: Draft, format: str) -> tuple[str, bytes]:
    layout = _layout()
    options = {"units": layout.units, "paper": layout.paper, "detail": layout.detail}
    content = handbook.render_report(handbook.calculate(_case(draft)), format, templates=house_style(), **options)
    return str(PurePosixPath(draft.name).with_suffix(f".{format}")), content


@routes.post("/draft/report.<format>")
def report(format: str) -> flask.Response:
    return download(*_report(_draft(), format))


@routes.post("/draft/issue")
def issue() -> Reply:
    """The PDF goes into the folder, to be signed there."""
    return {"go": flask.url_for("reports.report", name=folder().keep(*_report(_draft(), "pdf")))}
