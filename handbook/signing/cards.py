"""Keys on a smart card, through PKCS#11."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from handbook.errors import InputError, suggest
from handbook.signing.certificates import certificates_in, chain_of, holder, is_for_signing
from handbook.signing.keys import mechanism_for, refuse_unfit


@contextmanager
def card_signer(
    module: str, label: str | None, certificate: str | None, pin: str, chain: Sequence[Any]
) -> Iterator[Any]:
    """Open a card with its PIN, and yield what signs with it."""
    if not pin:
        raise InputError("the PIN is empty; it was not sent to the card, where it would have spent a try")
    try:
        import pkcs11
    except ImportError:
        raise InputError("a smart card needs an extra package: pip install python-pkcs11") from None
    try:
        library = pkcs11.lib(module)
    except (pkcs11.PKCS11Error, RuntimeError, OSError):
        raise InputError(f"{module} cannot be loaded as a PKCS#11 module; give the path of the card's driver") from None
    try:
        with _token(library, label).open(user_pin=pin) as session:
            yield _signer(session, certificate, pin, chain)
    except (pkcs11.PinIncorrect, pkcs11.PinLenRange, pkcs11.PinInvalid):
        raise InputError("the PIN is wrong; a card locks itself after a few tries") from None
    except pkcs11.PKCS11Error as error:
        raise InputError(f"the card refused: {type(error).__name__}") from None


def _token(library: Any, label: str | None) -> Any:
    import pkcs11

    present = (slot.get_token() for slot in library.get_slots(token_present=True))
    tokens = [each for each in present if each.flags & pkcs11.TokenFlag.TOKEN_INITIALIZED]
    chosen = [each for each in tokens if label in (None, each.label)]
    # A PIN is never tried on a card that it may not belong to.
    if len(chosen) != 1:
        known = suggest(label or "", [each.label for each in tokens])
        what = (
            "several cards are present: name one with --token" if chosen else f"no card {label or 'at all'} is present"
        )
        raise InputError(what + known)
    return chosen[0]


def _signer(session: Any, label: str | None, pin: str, chain: Sequence[Any]) -> Any:
    from pkcs11 import Attribute, ObjectClass
    from pyhanko.sign.pkcs11 import PKCS11Signer

    keys = {key[Attribute.ID]: key for key in list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY}))}
    stored = [
        (each[Attribute.LABEL], each[Attribute.ID], found)
        for each in list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE}))
        for found in certificates_in(each[Attribute.VALUE])
    ]
    usable = [each for each in stored if each[1] in keys and is_for_signing(each[2]) and label in (None, each[0])]
    # An identity card has one certificate to log in with, and one to sign with.
    binding = [each for each in usable if (usage := each[2].key_usage_value) and "non_repudiation" in usage.native]
    if len(chosen := binding or usable) != 1:
        names = ", ".join(f"'{name}' of {holder(each)}" for name, key, each in stored if key in keys) or "none"
        raise InputError(f"the card has no one certificate to sign with; name it with --certificate. It has: {names}")
    _, key, certificate = chosen[0]
    refuse_unfit(certificate, "the card")
    issuers = chain_of(certificate, [*(each for _, _, each in stored), *chain])[1:]
    return PKCS11Signer(
        session,
        signing_cert=certificate,
        key_id=key,
        ca_chain=issuers,
        signature_mechanism=mechanism_for(certificate),
        use_raw_mechanism=_cannot_hash(session, certificate),
        base_sign_kwargs={"pin": pin} if _needs_pin_again(keys[key]) else None,
    )


def _cannot_hash(session: Any, certificate: Any) -> bool:
    """Return whether the card signs only a finished digest, as many do with an elliptic key."""
    from pkcs11 import Mechanism

    with_hash = {"ec": Mechanism.ECDSA_SHA256, "rsa": Mechanism.SHA256_RSA_PKCS}.get(certificate.public_key.algorithm)
    return with_hash is not None and with_hash not in session.token.slot.get_mechanisms()


def _needs_pin_again(key: Any) -> bool:
    """Return whether a key asks for the PIN at each signature."""
    import pkcs11

    try:
        return bool(key[pkcs11.Attribute.ALWAYS_AUTHENTICATE])
    except pkcs11.AttributeTypeInvalid:
        return False
