"""Adding a signature to a report that has been recomputed first."""

import datetime
import io
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.general import SigningError
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError

from handbook.document.page import ROLES
from handbook.errors import InputError, suggest
from handbook.files import write_all
from handbook.output.write import signed_targets
from handbook.signing.keys import holder, load_signer
from handbook.signing.recompute import Recomputation, recompute, unprinted_text
from handbook.signing.report_file import ReportFile, open_report, reading_pdf
from handbook.signing.signatures import Signature, foreign_marks, judge_signatures
from handbook.signing.stamp import stamp_style

LONGEST_REASON = 200


def sign(
    pdf: str | PathLike[str],
    output: str | PathLike[str],
    *,
    role: str,
    key: str | PathLike[str],
    passphrase: str,
    reason: str | None = None,
    timestamp_url: str | None = None,
) -> list[str]:
    """Sign a report as "prepared", "checked" or "approved", and return any warnings. A refusal is an `InputError`."""
    reason = " ".join((reason or "").split()) or None
    if problems := list(_bad_arguments(role, Path(output), reason, timestamp_url)):
        raise InputError(*problems)
    report = open_report(pdf)
    earlier, recomputed = judge_signatures(report), recompute(report)
    problems = [
        *_role_problems(role, earlier),
        *_content_problems(report, earlier, recomputed, reason),
        *signed_targets([Path(output)], contained_in=report.content),
    ]
    try:
        signer = load_signer(Path(key), passphrase)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*problems, source=f"{report.source} was not signed")
    write_all({Path(output): _signed(report, signer, role, reason, timestamp_url)})
    assert signer.signing_cert is not None
    same_hands = [each.role for each in earlier if each.certificate_sha256 == signer.signing_cert.sha256.hex()]
    warnings = [f"one certificate has now both {each} and {role} this report" for each in same_hands]
    return [*warnings, *recomputed.not_established]


def _bad_arguments(role: str, output: Path, reason: str | None, timestamp_url: str | None) -> Iterator[str]:
    if role not in ROLES:
        yield f"'{role}' is not a role{suggest(role, ROLES)}"
    if output.suffix.lower() != ".pdf":
        yield f"{output}: the signed report's name must end in .pdf"
    if reason and (len(reason) > LONGEST_REASON or not reason.isprintable()):
        yield f"the reason must be plain text of at most {LONGEST_REASON} characters, to fit in the stamp"
    if timestamp_url is not None and not timestamp_url.startswith(("http://", "https://")):
        yield "the time-stamp URL must start with http:// or https://"


def _role_problems(role: str, earlier: list[Signature]) -> Iterator[str]:
    signers = {signature.role: signature.signer for signature in earlier}
    position = ROLES.index(role)
    if role in signers:
        yield f"it is signed as {role} already, by {signers[role]}"
    elif waiting := [each for each in ROLES[:position] if each not in signers]:
        yield f"roles are signed in order: it must be signed as {' and '.join(waiting)} before it is {role}"
    elif later := [each for each in ROLES[position:] if each in signers]:
        yield f"roles are signed in order: it is signed as {later[0]} already, so make the report again"


def _content_problems(
    report: ReportFile, earlier: list[Signature], recomputed: Recomputation, reason: str | None
) -> Iterator[str]:
    for signature in earlier:
        if not (signature.intact and signature.unchanged_since):
            yield f"it has been changed since it was signed as {signature.role}"
    yield from foreign_marks(report, earlier)
    yield from (f"it does not match its case: {difference}" for difference in recomputed.differences)
    if recomputed.unprinted:
        yield f"it does not match its case: {unprinted_text(recomputed.unprinted)}; make the report again"
    if recomputed.calculation is None:
        yield from recomputed.not_established
    elif recomputed.current is not recomputed.calculation:
        yield f"{recomputed.corrected[0]}; make the report again"
    elif not recomputed.calculation.passed and reason is None:
        failing = ", ".join(recomputed.calculation.failures)
        yield f"a required check fails ({failing}); to sign it all the same, give --reason"


def _signed(report: ReportFile, signer: SimpleSigner, role: str, reason: str | None, url: str | None) -> bytes:
    name = holder(signer.signing_cert)
    metadata = PdfSignatureMetadata(role, "sha256", reason=reason, name=name, subfilter=SigSeedSubFilter.PADES)
    style = stamp_style(name, role, reason, datetime.datetime.now(datetime.UTC))
    stamper = HTTPTimeStamper(url, timeout=20) if url else None
    with reading_pdf(report.source):
        writer = IncrementalPdfFileWriter(io.BytesIO(report.content))
    try:
        pen = PdfSigner(metadata, signer, timestamper=stamper, stamp_style=style)
        return bytes(pen.sign_pdf(writer, existing_fields_only=True).getvalue())
    except SigningError as error:
        raise InputError(f"{report.source} was not signed: {error}") from None
    except (TimestampRequestError, OSError, ValueError):
        if url is None:
            raise
        # The URL is left out, as it may hold a password.
        raise InputError(f"{report.source} was not signed: the time-stamp server gave no valid answer") from None
