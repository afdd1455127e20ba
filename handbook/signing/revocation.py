"""The certificates and revocation data inside a PDF, and what they say of a certificate."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from asn1crypto import crl, ocsp
from pyhanko.sign.validation.generic_cms import extract_tst_data_iter

from handbook.signing.certificates import certificates_in, chain_of, is_for, is_signed_by, issuer_of

# Data this much older than a signature still speaks for it, where the data names no end of its own.
_FRESH = datetime.timedelta(hours=1)
# A list with any other critical extension may mean something else, so it clears nobody.
_UNDERSTOOD = {"issuing_distribution_point", "crl_number", "authority_key_identifier", "issuer_alt_name"}


class Statement(NamedTuple):
    """What an authority said of one certificate."""

    revoked_at: datetime.datetime | None
    good_until: datetime.datetime


@dataclass
class Evidence:
    certificates: list[Any] = field(default_factory=list)
    lists: list[Any] = field(default_factory=list)
    answers: list[Any] = field(default_factory=list)

    def statements(self, certificate: Any, issuer: Any) -> Iterator[Statement]:
        """Only those that the issuer, or a responder that it appointed, has signed."""
        for revocation_list in self.lists:
            yield from _listed(revocation_list, certificate, issuer)
        for each in self.answers:
            if each["response_status"].native == "successful":
                yield from _answered(each.basic_ocsp_response, certificate, issuer)

    def standing(self, certificate: Any, moment: datetime.datetime) -> tuple[str, datetime.datetime | None]:
        """Whether a certificate and its issuers were "good" or "revoked" at a moment, or are "not checked"."""
        chain = chain_of(certificate, self.certificates)
        said = [list(self.statements(each, issuer)) for each, issuer in pairwise(chain)]
        if dates := [one.revoked_at for each in said for one in each if one.revoked_at and one.revoked_at <= moment]:
            return "revoked", min(dates)
        is_known = said and all(any(one.revoked_at or one.good_until >= moment for one in each) for each in said)
        return "good" if is_known and chain[-1].self_issued else "not checked", None


def list_addresses(certificate: Any) -> list[str]:
    """Return every address at which a certificate says that its revocation list is found."""
    points = (point["distribution_point"] for point in certificate.crl_distribution_points)
    names = [name for point in points for name in _full_names(point)]
    return [name.native for name in names if name.name == "uniform_resource_identifier"]


def _full_names(point: Any) -> list[Any]:
    return list(point.chosen) if point.native and point.name == "full_name" else []


def _listed(revocation_list: Any, certificate: Any, issuer: Any) -> Iterator[Statement]:
    """Yield what a revocation list says of a certificate, if it is its issuer's and the certificate is in its scope."""
    body, usage = revocation_list["tbs_cert_list"], issuer.key_usage_value
    if body["issuer"] != issuer.subject or (usage is not None and "crl_sign" not in usage.native):
        return
    scope = revocation_list.issuing_distribution_point_value
    signed = body.dump(), revocation_list["signature_algorithm"], revocation_list.signature
    if (scope and not _is_in_scope(scope, certificate)) or not is_signed_by(issuer, *signed):
        return
    revoked = _revocation_date(body, certificate)
    # A list drops a certificate once that has expired. A delta list, or one for some reasons only, is not the whole.
    is_whole = (
        revocation_list.delta_crl_indicator_value is None
        and body["this_update"].native <= certificate.not_valid_after
        and not (scope and scope["only_some_reasons"].native)
        and revocation_list.critical_extensions <= _UNDERSTOOD
    )
    if revoked or is_whole:
        yield Statement(revoked, body["next_update"].native or body["this_update"].native + _FRESH)


def _is_in_scope(scope: Any, certificate: Any) -> bool:
    """Return whether a list's issuing distribution point covers a certificate, as RFC 5280, 6.3.3 has it."""
    other_kind = "only_contains_user_certs" if certificate.ca else "only_contains_ca_certs"
    if scope[other_kind].native or scope["only_contains_attribute_certs"].native:
        return False
    point = scope["distribution_point"]
    if not point.native:
        return True
    own_points = [own["distribution_point"] for own in certificate.crl_distribution_points]
    own_names = {name.dump() for own in own_points for name in _full_names(own)}
    return any(name.dump() in own_names for name in _full_names(point)) or point.native in [
        own.native for own in own_points
    ]


def _revocation_date(body: Any, certificate: Any) -> datetime.datetime | None:
    """Return when a list says that a certificate was revoked, if it does."""
    entry_issuer = body["issuer"]
    for entry in body["revoked_certificates"] or ():
        # In an indirect list, an entry names the issuer of itself and of those after it.
        entry_issuer = entry.issuer_name or entry_issuer
        is_lifted = entry.crl_reason_value is not None and entry.crl_reason_value.native == "remove_from_crl"
        if (
            entry["user_certificate"].native == certificate.serial_number
            and entry_issuer == certificate.issuer
            and not is_lifted
        ):
            date: datetime.datetime = entry["revocation_date"].native
            return date
    return None


def _answered(answer: Any, certificate: Any, issuer: Any) -> Iterator[Statement]:
    body = answer["tbs_response_data"]
    appointed = (
        each for each in answer["certs"] or () if is_for(each, "ocsp_signing") and issuer_of(each, [issuer]) is not None
    )
    if not any(
        is_signed_by(each, body.dump(), answer["signature_algorithm"], answer["signature"].native)
        for each in (issuer, *appointed)
    ):
        return
    for each in body["responses"]:
        about, status = each["cert_id"], each["cert_status"]
        is_this = about["issuer_key_hash"].native in (issuer.public_key.sha1, issuer.public_key.sha256)
        if is_this and about["serial_number"].native == certificate.serial_number and status.name != "unknown":
            revoked = status.chosen["revocation_time"].native if status.name == "revoked" else None
            yield Statement(revoked, each["next_update"].native or each["this_update"].native + _FRESH)


def time_stamps_of(signature: Any) -> list[Any]:
    return list(extract_tst_data_iter(signature.signer_info, signed=False))


def evidence_in(reader: Any, trusted: Sequence[Any] = ()) -> Evidence:
    """From every revision, as a later one could leave out what speaks against a signer."""
    found = Evidence(list(trusted))
    streams: dict[str, set[bytes]] = {"/Certs": set(), "/CRLs": set(), "/OCSPs": set()}
    for revision in range(reader.total_revisions):
        root = reader.get_historical_resolver(revision).root
        for key, contents in streams.items():
            if "/DSS" in root and key in root["/DSS"]:
                contents.update(each.get_object().data for each in root["/DSS"][key])
    for signature in reader.embedded_signatures:
        found.certificates += [signature.signer_cert, *signature.other_embedded_certs]
        for stamp in time_stamps_of(signature):
            found.certificates += [each.chosen for each in stamp["certificates"] or ()]
        # Acrobat puts the data into the signature itself.
        for attribute in signature.signer_info["signed_attrs"] or ():
            if attribute["type"].native == "adobe_revocation_info_archival":
                found.lists += attribute["values"][0]["crl"] or ()
                found.answers += attribute["values"][0]["ocsp"] or ()
    found.certificates += [each for content in sorted(streams["/Certs"]) for each in certificates_in(content)]
    found.lists += map(crl.CertificateList.load, sorted(streams["/CRLs"]))
    found.answers += map(ocsp.OCSPResponse.load, sorted(streams["/OCSPs"]))
    return found
