"""The commands `keygen`, `sign`, `verify`, `extract` and `diff`."""

import datetime
import getpass
import os
import sys
from dataclasses import asdict
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import handbook
from handbook.cli.common import AsJson, harmless, print_columns, print_json, report_broken_plugins, say

if TYPE_CHECKING:
    from handbook.signing.verify import Verification

commands = typer.Typer()
PASSPHRASE_VARIABLE = "HANDBOOK_KEY_PASSWORD"
Report = Annotated[Path, typer.Argument(metavar="PDF", help="A report made by this handbook.")]


class Role(StrEnum):
    prepared = "prepared"
    checked = "checked"
    approved = "approved"


def _passphrase(prompt: str, confirm: bool = False) -> str:
    if (stated := os.environ.get(PASSPHRASE_VARIABLE)) is not None:
        return stated
    if not sys.stdin.isatty():
        raise handbook.InputError(f"there is no terminal to ask for the passphrase; set {PASSPHRASE_VARIABLE}")
    typed = getpass.getpass(prompt)
    if confirm and getpass.getpass("The same again: ") != typed:
        raise handbook.InputError("the two passphrases differ")
    return typed


@commands.command()
def keygen(
    name: Annotated[str, typer.Argument(help="The name that the stamp will show.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The .p12 file; the certificate goes beside it.")],
    days: Annotated[int, typer.Option(help="How long the certificate is valid.")] = 730,
) -> None:
    """Make a self-signed key, for trying out signing."""
    key, certificate = handbook.make_key(name, output, _passphrase("New passphrase: ", confirm=True), days=days)
    say(f"wrote {key}: keep it to yourself\nwrote {certificate}: give it to whoever verifies, for --trust")


@commands.command()
def sign(
    pdf: Report,
    role: Annotated[Role, typer.Option(case_sensitive=False, help="The box to sign in.")],
    key: Annotated[Path, typer.Option(help=f"A PKCS#12 file. Its passphrase is asked for, or {PASSPHRASE_VARIABLE}.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Default: NAME-ROLE.pdf.")] = None,
    reason: Annotated[str | None, typer.Option(help="Why you sign. Needed if a required check fails.")] = None,
    timestamp_url: Annotated[str | None, typer.Option(help="An RFC 3161 time-stamp server.")] = None,
) -> None:
    """Recompute a report and sign it."""
    report_broken_plugins()
    stem = pdf.stem.removesuffix("-prepared").removesuffix("-checked")
    target = output or pdf.parent / f"{stem}-{role.value}.pdf"
    passphrase = _passphrase(f"Passphrase of {key}: ")
    for warning in handbook.sign(
        pdf, target, role=role.value, key=key, passphrase=passphrase, reason=reason, timestamp_url=timestamp_url
    ):
        say(f"warning: {warning}")
    say(f"wrote {target}")


@commands.command()
def verify(
    pdf: Report,
    trust: Annotated[list[Path] | None, typer.Option(metavar="CERT", help="A certificate to trust.")] = None,
    require: Annotated[
        list[str] | None, typer.Option(metavar="ROLE", help="A role that must be signed, or all.")
    ] = None,
    at: Annotated[datetime.datetime | None, typer.Option(help="Judge the certificates at this time, UTC.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check a report's signatures, and recompute its calculation."""
    report_broken_plugins()
    roles = [role.strip() for text in require or [] for role in text.split(",")]
    required = [each for role in roles for each in ([one.value for one in Role] if role == "all" else [role])]
    found = handbook.verify(pdf, trust or [], require=required, at=at)
    if as_json:
        print_json(found.to_json())
    else:
        _print_findings(found)
    if found.chapter is None:
        say(f"error: {pdf}: {'; '.join(found.problems)}")
    raise typer.Exit(int(not found.verified))


def _answer(finding: bool | None) -> str:
    return {True: "yes", False: "NO", None: "not established"}[finding]


def _print_findings(found: "Verification") -> None:
    if found.chapter is not None:
        print(harmless(f"{found.chapter} {found.chapter_version}, fingerprint {found.fingerprint}\n"))
    if found.signatures:
        rows = [["Role", "Signer", "Signed", "Intact", "Trusted", "Reason"]]
        for each in found.signatures:
            when = (each.time_stamp or each.signed_at or "")[:10] + (" (time stamp)" if each.time_stamp else "")
            reason = " ".join((each.reason or "").split())
            rows.append([each.role, each.signer, when, _answer(each.intact), _answer(each.trusted), reason])
        print_columns(rows)
        print()
    print_columns(
        [
            ["Signatures intact", _answer(found.intact)],
            ["Certificates trusted", _answer(found.trusted)],
            ["Nothing but signatures added", _answer(found.only_signatures_added)],
            ["Calculation recomputes", _answer(found.recomputed)],
            *([["Still unsigned", ", ".join(found.unsigned_roles)]] if found.unsigned_roles else []),
        ]
    )
    print()
    for label, lines in (
        ("Differs", found.differences),
        ("Problem", found.problems),
        ("Not established", found.not_established),
        ("Warning", found.warnings),
    ):
        for line in lines:
            print(harmless(f"{label}: {' '.join(line.split())}"))
    print("Verified." if found.verified else "NOT verified.")


@commands.command()
def extract(
    pdf: Report, output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder.")]
) -> None:
    """Recover a runnable case from a report."""
    for path in handbook.extract(pdf, output):
        say(f"wrote {path}")


@commands.command()
def diff(
    before: Annotated[Path, typer.Argument(metavar="A", help="The earlier case or PDF.")],
    after: Annotated[Path, typer.Argument(metavar="B", help="The later one.")],
    as_json: AsJson = False,
) -> None:
    """Compare two revisions: changed inputs, moved results, flipped checks."""
    report_broken_plugins()
    changes = handbook.diff(before, after)
    if as_json:
        print_json({"schema": 1, "changes": [asdict(change) for change in changes]})
        return
    for section, group in groupby(changes, lambda change: change.section):
        print(section.capitalize())
        print_columns([[change.name, change.text] for change in group], "  ")
    if not changes:
        print("No differences.")
