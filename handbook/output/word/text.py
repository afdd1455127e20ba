"""Text as Word's XML can hold it."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> str:
    """Return a text with the replacement character for each one that XML forbids."""
    return _NOT_IN_XML.sub("\ufffd", text)
