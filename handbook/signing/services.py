"""The handbook's only use of the network: time stamps, and the data that shows a certificate was not revoked."""

import base64
import datetime
import http.client
import threading
import urllib.error
import urllib.request
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, ClassVar
from urllib.parse import unquote, urlsplit

from asn1crypto import cms, core, crl, ocsp, pem, tsp
from pyhanko.sign.timestamps import TimeStamper

from handbook.errors import InputError
from handbook.files import MEGABYTE
from handbook.signing.certificates import certificates_in, chain_of, holder
from handbook.signing.revocation import Evidence, list_addresses

SECONDS_TO_ANSWER = 20.0
_LARGEST_ANSWER = 30 * MEGABYTE
_MALFORMED = (ValueError, TypeError, KeyError, AttributeError)


def is_web_address(url: str) -> bool:
    return url.lower().startswith(("http://", "https://"))


def fetch(url: str, body: bytes | None = None, media_type: str = "") -> bytes:
    """Raises `InputError` with how the server failed. The address is left out, as it may hold a password."""
    outcome: list[bytes | str] = []

    def ask() -> None:
        try:
            parts = urlsplit(url)
            login, _, host = parts.netloc.rpartition("@")
            headers = {"Content-Type": media_type} if body else {}
            headers |= {"Authorization": f"Basic {base64.b64encode(unquote(login).encode()).decode()}"} if login else {}
            request = urllib.request.Request(parts._replace(netloc=host).geturl(), body, headers)
            with urllib.request.urlopen(request, timeout=SECONDS_TO_ANSWER + 1) as response:
                outcome.append(response.read(_LARGEST_ANSWER))
        except urllib.error.HTTPError as error:
            outcome.append(f"answered with the error {error.code}")
        except (OSError, ValueError, http.client.HTTPException):
            outcome.append("cannot be reached")

    # A time-out on the socket alone would wait for ever on a server that sends a byte now and then.
    asking = threading.Thread(target=ask, daemon=True)
    asking.start()
    asking.join(SECONDS_TO_ANSWER)
    answer = outcome[0] if outcome else f"did not answer within {SECONDS_TO_ANSWER:g} s"
    if isinstance(answer, str):
        raise InputError(answer)
    return answer


class _Answer(core.Sequence):  # type: ignore[misc]
    """A time-stamp server's answer. Unlike asn1crypto's, it may lack a token, as a rejection does."""

    _fields: ClassVar = [("status", tsp.PKIStatusInfo), ("token", cms.ContentInfo, {"optional": True})]


class Clock(TimeStamper):
    """An RFC 3161 time-stamp server."""

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._url = url

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        nonce, request = self.request_cms(message_digest, md_algorithm)  # type: ignore[no-untyped-call]
        try:
            answer = _Answer.load(fetch(self._url, request.dump(), "application/timestamp-query"))
            _refuse_rejection(answer["status"])
            stamped = answer["token"]["content"]["encap_content_info"]["content"].parsed
            if stamped["nonce"].native != nonce:
                raise ValueError("it answers another request")
            return answer["token"]
        except InputError as error:
            raise InputError(f"the time-stamp server {error}") from None
        except _MALFORMED:
            raise InputError("the time-stamp server gave no valid answer") from None

    def _register_dummy(self, md_algorithm: str, dummy: Any) -> None:
        # pyHanko would also collect the token's certificates, and fails where it names its signer by key identifier.
        self._dummy_response_cache[md_algorithm] = dummy


def _refuse_rejection(status: Any) -> None:
    """Raise the server's own reason, unless it has granted the request, as it is or with modifications."""
    if status["status"].native not in ("granted", "granted_with_mods"):
        codes = [code.replace("_", " ") for code in sorted(map(str, status["fail_info"].native or ()))]
        reason = " ".join("; ".join([*(status["status_string"].native or ()), *codes]).split())[:200]
        raise InputError(f"refused the request: {reason or 'it gives no reason'}")


def gather(certificates: Iterable[Any], known: Evidence) -> tuple[Evidence, list[str]]:
    """Chains and fresh revocation data for those of the certificates that are in date; and warnings."""
    found, warnings, now = Evidence(), [], datetime.datetime.now(datetime.UTC)
    done: set[bytes] = set()
    for certificate in certificates:
        chain = _whole_chain(certificate, known.certificates)
        found.certificates += chain
        if not chain[-1].self_issued:
            warnings.append(
                f"the issuer of {holder(chain[-1])} is unknown, so its revocation is not checked; give --chain"
            )
        for each, issuer in pairwise(chain):
            if each.sha256 not in done and now < each.not_valid_after and not _ask_about(each, issuer, found, now):
                warnings.append(
                    f"the certificate of {holder(each)} names no revocation service: revocation not checked"
                )
            done.add(each.sha256)
    return found, list(dict.fromkeys(warnings))


def _whole_chain(certificate: Any, known: list[Any]) -> list[Any]:
    """An issuer that is missing is fetched from where its certificate says, if that can be done."""
    while not (chain := chain_of(certificate, known))[-1].self_issued:
        access = chain[-1].authority_information_access_value or ()
        for url in (each["access_location"].native for each in access if each["access_method"].native == "ca_issuers"):
            try:
                known = known + (certificates_in(fetch(url)) if is_web_address(str(url)) else [])
            except InputError:
                continue
        if len(chain_of(certificate, known)) == len(chain):
            break
    return chain


def _ask_about(certificate: Any, issuer: Any, found: Evidence, now: datetime.datetime) -> bool:
    """Whether the certificate names a service at all. If every one that it names fails, that is an error."""
    services = [(url, True) for url in certificate.ocsp_urls] + [(url, False) for url in list_addresses(certificate)]
    failure = ""
    for url, is_ocsp in (each for each in services if is_web_address(each[0] or "")):
        try:
            if is_ocsp:
                content = fetch(url, _question(certificate, issuer), "application/ocsp-request")
                answer = Evidence(answers=[ocsp.OCSPResponse.load(content)])
            else:
                content = fetch(url)
                answer = Evidence(
                    lists=[crl.CertificateList.load(pem.unarmor(content)[2] if pem.detect(content) else content)]
                )
            if any(each.revoked_at or each.good_until >= now for each in answer.statements(certificate, issuer)):
                found.lists += answer.lists
                found.answers += answer.answers
                return True
        except InputError as error:
            failure = str(error)
            continue
        except _MALFORMED:
            pass
        failure = "gave no valid answer"
    if failure:
        raise InputError(f"the revocation service for {holder(certificate)} {failure}")
    return False


def _question(certificate: Any, issuer: Any) -> bytes:
    about = {
        "hash_algorithm": {"algorithm": "sha1"},
        "issuer_name_hash": certificate.issuer.sha1,
        "issuer_key_hash": issuer.public_key.sha1,
        "serial_number": certificate.serial_number,
    }
    return bytes(ocsp.OCSPRequest({"tbs_request": {"request_list": [{"req_cert": about}]}}).dump())
