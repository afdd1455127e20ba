"""The routes of a report in the folder: verifying it, signing it, and continuing from it."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import flask
from flask import request

import handbook
from handbook.app.folder import beside
from handbook.app.pages import download, folder, page, upload
from handbook.document.archive import CASE
from handbook.errors import InputError
from handbook.files import MEGABYTE, read_limited, safe_name
from handbook.output.write import signed_name
from handbook.signing.certificates import certificates_in, holder
from handbook.signing.keys import new_key
from handbook.signing.report_file import PDF_LIMIT

routes = flask.Blueprint("reports", __name__)
_CERTIFICATES = (".pem", ".crt", ".cer", ".der", ".p7b")


def _pdf() -> tuple[str, Path]:
    return request.values["name"], folder().path(request.values["name"], [".pdf"])


def _to_report(name: str, trusted: Sequence[str] = ()) -> Any:
    return flask.redirect(flask.url_for(".report", name=name, trust=[*request.values.getlist("trust"), *trusted]), 303)


def _holders() -> dict[str, str]:
    paths = {name: folder().path(name) for name in folder().names(_CERTIFICATES)}
    found = {name: certificates_in(path.read_bytes()) for name, path in paths.items() if path.stat().st_size < MEGABYTE}
    return {name: ", ".join(map(holder, certificates)) for name, certificates in found.items() if certificates}


@routes.get("/report")
def report(refused: Sequence[str] = ()) -> str:
    name, path = _pdf()
    trusted = request.values.getlist("trust")
    found = handbook.verify(path, [folder().path(each, _CERTIFICATES) for each in trusted])
    typed = {key: request.form.get(key, "") for key in ("reason", "timestamp_url")}
    return page("report.html", name=name, found=found, holders=_holders(), trusted=trusted, refused=refused, **typed)


@routes.get("/report.pdf")
def file() -> flask.Response:
    name, path = _pdf()
    return download(name, read_limited(path, PDF_LIMIT))


@routes.post("/receive")
def receive() -> Any:
    name, content = upload("pdf", "a PDF", PDF_LIMIT)
    if not content.startswith(b"%PDF-"):
        raise InputError(f"{name} is not a PDF")
    return _to_report(folder().keep(f"{PurePosixPath(name).stem}.pdf", content))


@routes.post("/trust")
def trust() -> Any:
    if not request.files.get("certificate"):
        return _to_report(request.form["name"])
    name, content = upload("certificate", "a certificate", MEGABYTE)
    if b"PRIVATE KEY" in content or not certificates_in(content):
        raise InputError(f"{name} is not a certificate alone; give the .pem or .p7b, and never the key")
    folder().path(name, _CERTIFICATES)
    return _to_report(request.form["name"], [folder().keep(name, content)])


@routes.post("/key")
def key() -> flask.Response:
    """The key goes to the browser alone. Its certificate is public, and stays in the folder."""
    name = request.form["holder"].strip()
    if request.form["passphrase"] != request.form["again"]:
        raise InputError("the two passphrases differ")
    private, certificate = new_key(name, request.form["passphrase"])
    kept = folder().keep(safe_name(f"{name}.pem"), certificate)
    return download(str(PurePosixPath(kept).with_suffix(".p12")), private)


@routes.post("/sign")
def sign() -> Any:
    (name, path), role = _pdf(), request.form["role"]
    signed = folder().free_name(beside(name, safe_name(signed_name(Path(name), role).name)))
    options = {key: request.form.get(key, "").strip() or None for key in ("reason", "timestamp_url")}
    try:
        key = upload("key", "your key file", MEGABYTE)[1]
        handbook.sign(path, folder().path(signed), role=role, key=key, passphrase=request.form["passphrase"], **options)  # type: ignore[arg-type]
    except InputError as error:
        return report([each.replace("--reason", "a reason") for each in error.problems]), 422
    return _to_report(signed)


@routes.post("/continue")
def continue_from() -> Any:
    name, path = _pdf()
    target = folder().free_name(f"{name.removesuffix(path.suffix)}-case")
    handbook.extract(path, folder().path(target))
    return flask.redirect(flask.url_for("editor.edit", name=f"{target}/{CASE}"), 303)
