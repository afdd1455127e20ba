"""The commands `keygen`, `sign`, `verify`, `extract` and `diff`."""

import datetime
import getpass
import os
import sys
from dataclasses import asdict
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

import handbook
from handbook.cli.common import AsJson, print_columns, print_json, report_broken_plugins, say
from handbook.output.write import signed_name
from handbook.windows import is_terminal

commands = typer.Typer()
PASSPHRASE_VARIABLE = "HANDBOOK_KEY_PASSWORD"
Report = Annotated[Path, typer.Argument(metavar="PDF", help="A report made by this handbook.")]
Chain = Annotated[list[Path] | None, typer.Option(metavar="CERT", help="Issuers' certificates, as .pem or .p7b.")]


class Role(StrEnum):
    prepared = "prepared"
    checked = "checked"
    approved = "approved"


def _passphrase(prompt: str, confirm: bool = False) -> str:
    if (stated := os.environ.get(PASSPHRASE_VARIABLE)) is not None:
        return stated
    if not is_terminal(sys.stdin):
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
    key: Annotated[
        Path | None, typer.Option(help=f"A PKCS#12 file. Its passphrase is asked for, or {PASSPHRASE_VARIABLE}.")
    ] = None,
    pkcs11: Annotated[
        str | None, typer.Option(metavar="MODULE", help="A smart card's driver. Its PIN comes likewise.")
    ] = None,
    token: Annotated[str | None, typer.Option(metavar="LABEL", help="Which card, if there are several.")] = None,
    certificate: Annotated[str | None, typer.Option(metavar="LABEL", help="Which certificate on the card.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Default: NAME-ROLE.pdf.")] = None,
    reason: Annotated[str | None, typer.Option(help="Why you sign. Needed if a required check fails.")] = None,
    timestamp_url: Annotated[str | None, typer.Option(help="An RFC 3161 time-stamp server.")] = None,
    chain: Chain = None,
) -> None:
    """Recompute a report, compare its pages, and sign it."""
    report_broken_plugins()
    target = output or signed_name(pdf, role.value)
    passphrase = (
        _passphrase(f"Passphrase of {key}: " if key else "PIN of the card: ") if bool(key) != bool(pkcs11) else ""
    )
    card: dict[str, Any] = {"pkcs11": pkcs11, "token": token, "certificate": certificate}
    options: dict[str, Any] = {"reason": reason, "timestamp_url": timestamp_url, "chain": chain or []}
    for warning in handbook.sign(pdf, target, role=role.value, key=key, passphrase=passphrase, **card, **options):
        say(f"warning: {warning}")
    say(f"wrote {target}")


@commands.command()
def renew(
    pdf: Report,
    timestamp_url: Annotated[str, typer.Option(help="An RFC 3161 time-stamp server.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Default: NAME-renewed.pdf.")] = None,
    chain: Chain = None,
) -> None:
    """Add validation data and an archive time stamp, before the last one expires."""
    target = output or pdf.with_name(f"{pdf.stem}-renewed.pdf")
    for warning in handbook.renew(pdf, target, timestamp_url=timestamp_url, chain=chain or []):
        say(f"warning: {warning}")
    say(f"wrote {target}")


@commands.command()
def verify(
    pdf: Annotated[Path, typer.Argument(metavar="PDF|FOLDER", help="A report, or an archive of them.")],
    trust: Annotated[list[Path] | None, typer.Option(metavar="CERT", help="A certificate to trust.")] = None,
    trust_time: Annotated[
        list[Path] | None, typer.Option(metavar="CERT", help="Trust only these for time stamps.")
    ] = None,
    trust_role: Annotated[
        list[str] | None, typer.Option(metavar="ROLE=CERT", help="Trust only these for a role.")
    ] = None,
    require: Annotated[
        list[str] | None, typer.Option(metavar="ROLE", help="A role that must be signed, or all.")
    ] = None,
    at: Annotated[datetime.datetime | None, typer.Option(help="Judge the certificates at this time, UTC.")] = None,
    current: Annotated[
        bool, typer.Option("--current", help="Exit 1 unless today's chapter passes the design.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Check a report's signatures, and recompute its calculation."""
    from handbook.cli.findings import print_findings, print_line

    report_broken_plugins()
    roles = [role.strip() for text in require or [] for role in text.split(",")]
    required = [each for role in roles for each in ([one.value for one in Role] if role == "all" else [role])]
    by_role: dict[str, list[str]] = {}
    for role, _, file in (text.partition("=") for text in trust_role or []):
        if not file:
            raise handbook.InputError(f"--trust-role {role}: write it as ROLE=CERT")
        by_role.setdefault(role.strip().lower(), []).append(file)
    options: dict[str, Any] = {"require": required, "at": at, "trust_time": trust_time or [], "trust_roles": by_role}
    if pdf.is_dir():
        reports = {}
        for path, reports[path] in handbook.verify_folder(pdf, trust or [], **options):
            if not as_json:
                print_line(path, reports[path])
        if as_json:
            entries = [{"file": str(path), **each.to_json()} for path, each in reports.items()]
            print_json({"schema": 1, "verified": all(each.verified for each in reports.values()), "reports": entries})
    else:
        reports = {pdf: (found := handbook.verify(pdf, trust or [], **options))}
        if as_json:
            print_json(found.to_json())
        else:
            print_findings(found)
        if found.chapter is None:
            say(f"error: {pdf}: {'; '.join(found.problems)}")
    is_good = all(each.verified and (each.current_verdict == "pass" or not current) for each in reports.values())
    raise typer.Exit(int(not is_good))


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
