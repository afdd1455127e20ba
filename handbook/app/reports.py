"""The routes of a report in the folder: reading it, commenting on it, signing it, and continuing from it."""

import time
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

import flask
from flask import request

import handbook
from handbook.app.comments import ENDING, Comments, refuse_unless_comments
from handbook.app.desk import WHOLE_REPORT, Desk, opened_report
from handbook.app.folder import beside, stamp_of, state_of
from handbook.app.pages import download, folder, page, profile, upload
from handbook.app.shelf import Filed, filed
from handbook.document.archive import CASE
from handbook.errors import InputError
from handbook.files import MEGABYTE, read_limited, safe_name
from handbook.output.write import signed_name
from handbook.signing.certificates import holder
from handbook.signing.keys import key_file_signer, new_key
from handbook.signing.report_file import PDF_LIMIT

routes = flask.Blueprint("reports", __name__)
CERTIFICATES = (".pem", ".crt", ".cer", ".der", ".p7b")
_SECONDS_VERIFIED = 600


def sent_pdf() -> tuple[str, Path]:
    """Return the name and the path of the PDF that a request is about."""
    return request.values["name"], folder().path(request.values["name"], [".pdf"])


def to_report(name: str, trusted: Sequence[str] = ()) -> Any:
    """Send the browser to a report's page."""
    trust = [*request.values.getlist("trust"), *trusted]
    return flask.redirect(flask.url_for("reports.report", name=name, trust=trust), 303)


def _verified(path: Path, trusted: Sequence[Path]) -> "handbook.Verification":
    """Verify a report, or recall it: a checker's every comment comes back to this page."""
    state = tuple(map(stamp_of, (path, *trusted))), time.time() // _SECONDS_VERIFIED
    return _verification(path, tuple(trusted), state)


@lru_cache(maxsize=32)
def _verification(path: Path, trusted: tuple[Path, ...], _: object) -> "handbook.Verification":
    return handbook.verify(path, trusted)


def _desk(name: str) -> Desk | None:
    """Return the desk for a report; `None` for a PDF whose findings say why it cannot be read."""
    try:
        own = filed(folder(), name)
        return Desk(folder(), own) if own else None
    except InputError:
        return None


@routes.get("/report")
def report(refused: Sequence[str] = ()) -> str:
    """Show a report's pages and findings. `trust` names certificates of the folder, to be trusted this once."""
    name, path = sent_pdf()
    once, mine = request.values.getlist("trust"), profile()
    found = _verified(
        path, [*(folder().path(own, CERTIFICATES) for own in once), *(own.path for own in mine.trusted())]
    )
    typed = {key: request.form.get(key, "") for key in ("reason", "timestamp_url", "holder", "organisation", "stored")}
    more = {"keys": mine.own_keys(), "settings": mine.settings(), "seen": _state_of_pdf(path)}
    if desk := _desk(name):
        refused = [desk.opened.titles.worded(problem) for problem in refused]
    return page("report.html", name=name, found=found, desk=desk, trusted=once, refused=refused, typed=typed, **more)


@routes.get("/report/page")
def one_page() -> dict[str, Any]:
    """Give one page of a report."""
    return opened_report(sent_pdf()[1]).page(request.args.get("number", 0, type=int))


@routes.get("/report.pdf")
def file() -> flask.Response:
    """Download a report."""
    name, path = sent_pdf()
    return download(name, read_limited(path, PDF_LIMIT))


@routes.post("/receive")
def receive() -> Any:
    """Copy a PDF, or the comments on one, into the folder."""
    name, content = upload("pdf", "a PDF", PDF_LIMIT)
    if name.lower().endswith(".toml") and len(content) <= MEGABYTE:
        refuse_unless_comments(name, content)
        folder().keep(PurePosixPath(name).stem.partition("-comments")[0] + ENDING, content)
        return flask.redirect(flask.url_for("home.home"), 303)
    if not content.startswith(b"%PDF-"):
        raise InputError(f"{name} is not a PDF")
    return to_report(folder().keep(f"{PurePosixPath(name).stem}.pdf", content))


def _state_of_pdf(path: Path) -> str:
    """Return what tells whether a PDF is still the one that a page showed; empty if it cannot be read."""
    try:
        return state_of(read_limited(path, PDF_LIMIT))
    except InputError:
        return ""


def _refuse_if_replaced() -> None:
    """Refuse to act on another report than the one that the user has read."""
    name, path = sent_pdf()
    if "seen" in request.form and request.form["seen"] != _state_of_pdf(path):
        raise InputError(f"{name} has been replaced since you opened it; read it again first")


def _sent_report() -> Filed:
    _refuse_if_replaced()
    name = request.form["name"]
    if (own := filed(folder(), name)) is None:
        raise InputError(f"{name} is not a report")
    return own


@routes.post("/comment")
def comment() -> Any:
    """Write a comment. With `sends_back`, the report then goes back to its preparer."""
    own, comments, form = _sent_report(), Comments(folder()), request.form
    places = {WHOLE_REPORT: "", **opened_report(folder().path(own.name)).places}
    place, text, name = form.get("on", WHOLE_REPORT), form.get("text", ""), form.get("by", "")
    if place not in places:
        raise InputError("the report has no such input, step or check")
    if text.strip() or "sends_back" not in form:
        comments.add(own, place, places[place], text, name)
    elif not any(earlier.is_open for earlier in comments.on(own)):
        raise InputError("say in a comment why it goes back")
    if "sends_back" in form:
        Comments(folder()).add(own, WHOLE_REPORT, "", "", name, sends_back=True)
    return to_report(own.name)


@routes.post("/answer")
def answer() -> Any:
    """Answer a comment."""
    form = request.form
    Comments(folder()).answer(form["file"], form.get("index", -1, type=int), form.get("answer", ""), form.get("by", ""))
    return to_report(form["report"]) if "report" in form else {}


@routes.get("/comments")
def comments_file() -> flask.Response:
    """Download a file of comments, to send with its report."""
    name = request.args["name"]
    refuse_unless_comments(name, content := folder().case_bytes(name))
    return download(name, content)


def _key_to_sign_with() -> tuple[bytes, bool]:
    """Return the key that the form names, makes or brings, and whether it is to be kept."""
    form = request.form
    if request.files.get("key"):
        if "remember" in form and not form["passphrase"]:
            raise InputError("a key with no passphrase cannot be remembered")
        return upload("key", "your key file", MEGABYTE)[1], "remember" in form
    if form.get("stored") not in (None, "", "new", "file"):
        return profile().key(form["stored"]), False
    if form.get("stored") != "new":
        raise InputError("choose your key file")
    if form["passphrase"] != form.get("again"):
        raise InputError("the two passphrases differ")
    organisation = form.get("organisation", "").strip()
    return new_key(form.get("holder", ""), form["passphrase"], organisation=organisation)[0], True


def _remember_signer(key: bytes, is_to_be_kept: bool) -> None:
    """Keep a new key, and the name and organisation in its certificate."""
    if not is_to_be_kept and request.files.get("key"):
        return
    certificate: Any = key_file_signer(key, request.form["passphrase"], []).signing_cert
    if is_to_be_kept:
        profile().keep_key(key, certificate)
    # Whoever has just signed with a key knows whose it is.
    profile().trust(certificate)
    profile().remember({"name": holder(certificate), "key": certificate.sha256.hex()})
    profile().remember_if_new({"organisation": str(certificate.subject.native.get("organization_name", ""))})


@routes.post("/sign")
def sign() -> Any:
    """Sign a report, into a new file. Nothing is remembered unless that succeeds."""
    (name, path), role = sent_pdf(), request.form["role"]
    signed = folder().free_name(beside(name, safe_name(signed_name(Path(name), role).name)))
    options: dict[str, Any] = {key: request.form.get(key, "").strip() or None for key in ("reason", "timestamp_url")}
    try:
        _refuse_if_replaced()
        key, is_to_be_kept = _key_to_sign_with()
        handbook.sign(path, folder().path(signed), role=role, key=key, passphrase=request.form["passphrase"], **options)
    except InputError as error:
        return report([problem.replace("--reason", "a reason") for problem in error.problems]), 422
    _remember_signer(key, is_to_be_kept)
    return to_report(signed)


@routes.post("/continue")
def continue_from() -> Any:
    """Recover a report's case into a new folder, and open it."""
    name, path = sent_pdf()
    target = folder().free_name(f"{name.removesuffix(path.suffix)}-case")
    handbook.extract(path, folder().path(target))
    return flask.redirect(flask.url_for("editor.edit", name=f"{target}/{CASE}"), 303)
