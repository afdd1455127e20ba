"""Reading certificates, and the little that is judged of one by itself."""

import datetime
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from asn1crypto import cms, pem, x509
from cryptography.exceptions import InvalidSignature
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from handbook.errors import InputError
from handbook.files import MEGABYTE, read_limited

_LONGEST_CHAIN = 10


def certificates_in(content: bytes) -> list[Any]:
    """From PEM or DER, one by one or as a PKCS#7 bundle; none if the content is anything else."""
    found = []
    try:
        for kind, _, der in pem.unarmor(content, multiple=True) if pem.detect(content) else [("", {}, content)]:
            if kind in ("PKCS7", "CMS") or (
                kind in ("", "CERTIFICATE") and b"*\x86H\x86\xf7\r\x01\x07\x02" in der[:20]
            ):
                found += [each.chosen for each in cms.ContentInfo.load(der)["content"]["certificates"]]
            elif kind in ("", "CERTIFICATE"):
                found.append(x509.Certificate.load(der))
        return found if all(each.subject.native is not None and each.not_valid_after for each in found) else []
    except (ValueError, TypeError, KeyError):
        return []


def load_certificates(paths: Iterable[str | PathLike[str]]) -> list[Any]:
    certificates = []
    for path in paths:
        if not (found := certificates_in(read_limited(Path(path), MEGABYTE))):
            raise InputError(f"{path} is not a certificate in PEM, DER or .p7b form; give the .pem, not the key")
        certificates += found
    return certificates


def holder(certificate: Any) -> str:
    name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    return " ".join((name if isinstance(name, str) else ", ".join(name)).split())


def is_comparable(name: str) -> bool:
    """Names in certificates are matched by RFC 4518, which forbids one that mixes the directions of writing."""
    try:
        return bool(x509.Name.build({"common_name": name}).hashable)
    except ValueError:
        return False


def out_of_date(certificate: Any, moment: datetime.datetime) -> str:
    if moment > certificate.not_valid_after:
        return f"the certificate expired on {certificate.not_valid_after:%Y-%m-%d}"
    if moment < certificate.not_valid_before:
        return f"the certificate is not valid before {certificate.not_valid_before:%Y-%m-%d %H:%M} UTC"
    return ""


def is_for_signing(certificate: Any) -> bool:
    """One that states no key usage may be used for anything."""
    usage = certificate.key_usage_value
    return usage is None or bool(usage.native & {"digital_signature", "non_repudiation"})


def is_for(certificate: Any, purpose: str) -> bool:
    usage = certificate.extended_key_usage_value
    return usage is not None and purpose in usage.native


def is_signed_by(issuer: Any, signed: bytes, algorithm: Any, signature: bytes) -> bool:
    try:
        DefaultSignatureValidator().validate_signature(signature, signed, issuer.public_key, algorithm)
    except (InvalidSignature, ValueError, TypeError, NotImplementedError):
        return False
    return True


def issuer_of(certificate: Any, known: Sequence[Any]) -> Any:
    signed = certificate["tbs_certificate"].dump(), certificate["signature_algorithm"], certificate.signature
    return next((each for each in known if each.subject == certificate.issuer and is_signed_by(each, *signed)), None)


def chain_of(certificate: Any, known: Sequence[Any]) -> list[Any]:
    """The certificate and its issuers, as far as they are known."""
    chain = [certificate]
    while (
        len(chain) < _LONGEST_CHAIN
        and not chain[-1].self_issued
        and (issuer := issuer_of(chain[-1], known)) is not None
    ):
        chain.append(issuer)
    return chain
