"""Sparing pydyf, which writes WeasyPrint's files, the work that it would repeat on a long report."""

import zlib
from typing import Any

import pydyf


class _Written(pydyf.Object):  # type: ignore[misc]
    """A dictionary that will not change again, held as the bytes that stand for it in the file."""

    # Hides the property of that name, which cannot be assigned.
    data = b""

    def __init__(self, dictionary: Any) -> None:
        super().__init__()
        self.number = dictionary.number
        self.data = dictionary.data


def settle(pdf: Any) -> None:
    """Turn a finished PDF's objects into bytes. pydyf would do so twice: for the file, and for its identifier."""
    for index, item in enumerate(pdf.objects):
        if isinstance(item, pydyf.Dictionary):
            pdf.objects[index] = _Written(item)
        elif isinstance(item, pydyf.Stream) and item.compress:
            _compress(item)


def _compress(stream: Any) -> None:
    """Compress at zlib's usual level. pydyf would take the highest, which is several times slower."""
    content = b"\n".join(map(_as_bytes, stream.stream))
    stream.stream = [zlib.compress(content)]
    stream.compress = False
    stream.extra["Filter"] = "/FlateDecode"


def _as_bytes(line: Any) -> bytes:
    """Return a line of a stream as pydyf writes it, without copying one that is an attachment."""
    if isinstance(line, bytes):
        return line
    if isinstance(line, str):
        return line.encode("ascii")
    in_brackets = pydyf.Array([line]).data
    return bytes(in_brackets[1:-1])
