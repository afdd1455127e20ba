"""Judging the signatures of a PDF, without the network and without the machine's own trusted certificates."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from handbook.document.page import ROLES
from handbook.signing.keys import holder, out_of_date
from handbook.signing.report_file import ReportFile, reading_pdf

_SIGNING_USAGE = KeyUsageConstraints(key_usage={"non_repudiation", "digital_signature"})


@dataclass(frozen=True)
class Signature:
    """One signature, judged. `signed_at` is the signer's own claim; `time_stamp` is an authority's."""

    role: str
    signer: str
    certificate_sha256: str
    signed_at: str | None
    reason: str | None
    intact: bool
    trusted: bool
    untrusted_because: str | None
    unchanged_since: bool
    time_stamp: str | None
    time_stamp_trusted: bool


def judge_signatures(
    report: ReportFile, trusted: Sequence[Any] = (), moment: datetime.datetime | None = None
) -> list[Signature]:
    """In the order in which they were made."""
    with reading_pdf(report.source):
        embedded = sorted(report.reader.embedded_regular_signatures, key=lambda each: each.signed_revision)
        now = moment or datetime.datetime.now(datetime.UTC)
        return [_judge(each, trusted, now, is_last=each is embedded[-1]) for each in embedded]


def _validate(embedded: Any, trusted: Sequence[Any], moment: datetime.datetime) -> Any:
    context = ValidationContext(trust_roots=list(trusted), moment=moment, allow_fetching=False)
    return validate_pdf_signature(embedded, context, context, key_usage_settings=_SIGNING_USAGE)


def _is_vouched_for(status: Any) -> bool:
    if not status.trusted:
        return False
    # Trusting a colleague's certificate must not let that colleague issue others, which pyHanko would allow.
    anchor = status.validation_path.trust_anchor.certificate
    return bool(anchor.ca or anchor.sha256 == status.signing_cert.sha256)


def _judge(embedded: Any, trusted: Sequence[Any], moment: datetime.datetime, is_last: bool) -> Signature:
    status = _validate(embedded, trusted, moment)
    stamp = status.timestamp_validity
    stamp_holds = bool(stamp and stamp.intact and stamp.valid)
    stamp_trusted = stamp_holds and _is_vouched_for(stamp)
    if stamp_trusted:
        # A trusted time stamp shows that the certificate was good then, however long ago it has expired.
        moment = stamp.timestamp
        status = _validate(embedded, trusted, moment)
    certificate = status.signing_cert
    intact = bool(status.intact and status.valid) and (stamp is None or stamp_holds)
    why = out_of_date(certificate, moment) or (
        "" if _is_vouched_for(status) else "no trusted certificate vouches for it"
    )
    # After the last signature nobody has vouched for anything, so only archive time stamps may follow it.
    allowed = ModificationLevel.LTA_UPDATES if is_last else ModificationLevel.FORM_FILLING
    unchanged = status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION and status.docmdp_ok is not False
    claimed = status.signer_reported_dt
    return Signature(
        role=embedded.field_name,
        signer=holder(certificate),
        certificate_sha256=certificate.sha256.hex(),
        signed_at=claimed and claimed.isoformat(),
        reason=str(embedded.sig_object["/Reason"]) if "/Reason" in embedded.sig_object else None,
        intact=intact,
        trusted=not why,
        untrusted_because=why or None,
        unchanged_since=unchanged and status.modification_level <= allowed,
        time_stamp=stamp.timestamp.isoformat() if stamp_holds else None,
        time_stamp_trusted=stamp_trusted,
    )


def foreign_marks(report: ReportFile, signatures: Sequence[Signature]) -> list[str]:
    """Annotations that could cover the report or pass for a signature, which pyHanko allows as form filling."""
    with reading_pdf(report.source):
        signed = {signature.role for signature in signatures}
        found = [f"'{role[:40]}' is signed, but is no role of a report" for role in sorted(signed - set(ROLES))]
        boxes: list[str] = []
        for annotation in _annotations(report.reader.root["/Pages"], set()):
            left, bottom, right, top = map(float, annotation["/Rect"])
            is_box = annotation.get("/T") in ROLES and annotation.get("/FT") == "/Sig"
            if is_box:
                boxes.append(role := str(annotation["/T"]))
                if abs(right - left) > 250 or abs(top - bottom) > 100:
                    found.append(f"the box '{role}' has been enlarged")
                if role not in signed and "/AP" in annotation and annotation["/AP"]["/N"].data.strip():
                    found.append(f"the box '{role}' shows something, but is not signed")
            elif left != right and top != bottom and (annotation["/Subtype"] != "/Link" or "/AP" in annotation):
                found.append(f"a page carries a mark of the kind {annotation['/Subtype']}")
        return found + ([] if sorted(boxes) == sorted(ROLES) else ["the report lacks its three signature boxes"])


def _annotations(node: Any, seen: set[int]) -> list[Any]:
    if id(node) in seen:
        raise ValueError("a page occurs twice")
    seen.add(id(node))
    if "/Kids" in node:
        return [each for kid in node["/Kids"] for each in _annotations(kid.get_object(), seen)]
    return [each.get_object() for each in node["/Annots"]] if "/Annots" in node else []
