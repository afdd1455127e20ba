"""Keys and certificates."""

import datetime
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from asn1crypto import pem
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.signers import SimpleSigner

from handbook.errors import InputError
from handbook.files import MEGABYTE, read_limited, write_new

_USAGES = ("digital_signature", "content_commitment")
_OTHER_USAGES = ("key_encipherment", "data_encipherment", "key_agreement", "key_cert_sign", "crl_sign")


def make_key(name: str, path: str | PathLike[str], passphrase: str, *, days: int = 730) -> list[Path]:
    """Write a self-signed key for trying things out, readable by its owner alone, and its certificate as .pem."""
    key_file = Path(path)
    problems = [] if key_file.suffix.lower() in (".p12", ".pfx") else [f"{key_file}: a key's name must end in .p12"]
    problems += (
        [] if name.isprintable() and 0 < len(name.strip().encode()) <= 64 else ["the name must be 1 to 64 bytes"]
    )
    problems += [] if passphrase else ["the passphrase must not be empty"]
    problems += [] if 1 <= days <= 36500 else ["the key must be valid for 1 to 36500 days"]
    if problems:
        raise InputError(*problems)
    key = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name.strip())])
    usage = dict.fromkeys(_USAGES, True) | dict.fromkeys((*_OTHER_USAGES, "encipher_only", "decipher_only"), False)
    # Backdated a little, for a colleague whose clock is slow.
    start = datetime.datetime.now(datetime.UTC) - datetime.timedelta(minutes=5)
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + datetime.timedelta(days=days))
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.KeyUsage(**usage), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    encryption = serialization.BestAvailableEncryption(_secret(passphrase))
    contents = {
        key_file: pkcs12.serialize_key_and_certificates(b"handbook", key, certificate, None, encryption),
        key_file.with_suffix(".pem"): certificate.public_bytes(serialization.Encoding.PEM),
    }
    write_new(contents, private={key_file})
    return list(contents)


def _secret(passphrase: str) -> bytes:
    return passphrase.encode(errors="surrogateescape")


def load_signer(path: Path, passphrase: str) -> SimpleSigner:
    content = read_limited(path, MEGABYTE)
    try:
        signer: SimpleSigner = SimpleSigner.load_pkcs12_data(content, (), _secret(passphrase) or None)
    except (ValueError, AttributeError, TypeError):
        raise InputError(f"{path}: the passphrase is wrong, or this is no PKCS#12 file with a key in it") from None
    certificate = signer.signing_cert
    assert certificate is not None
    if problem := out_of_date(certificate, datetime.datetime.now(datetime.UTC)):
        raise InputError(f"{path}: {problem}; sign with a current one")
    if (usage := certificate.key_usage_value) and not usage.native & {"digital_signature", "non_repudiation"}:
        raise InputError(f"{path}: this certificate is not one for signing")
    return signer


def out_of_date(certificate: Any, moment: datetime.datetime) -> str:
    if moment > certificate.not_valid_after:
        return f"the certificate expired on {certificate.not_valid_after:%Y-%m-%d}"
    if moment < certificate.not_valid_before:
        return f"the certificate is not valid before {certificate.not_valid_before:%Y-%m-%d %H:%M} UTC"
    return ""


def holder(certificate: Any) -> str:
    name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    return " ".join((name if isinstance(name, str) else ", ".join(name)).split())


def load_certificates(paths: Iterable[str | PathLike[str]]) -> list[Any]:
    certificates = []
    for path in paths:
        content = read_limited(Path(path), MEGABYTE)
        try:
            blocks = pem.unarmor(content, multiple=True) if pem.detect(content) else [("CERTIFICATE", {}, content)]
            found = [asn1_x509.Certificate.load(der) for kind, _, der in blocks if kind == "CERTIFICATE"]
            readable = all(certificate.native for certificate in found)
        except (ValueError, TypeError):
            found, readable = [], False
        if not found or not readable:
            raise InputError(f"{path} is not a certificate in PEM or DER form; give the .pem, not the key")
        certificates += found
    return certificates
