"""pyHanko's reader, without its search from the start of an object stream for every object in it."""

import io
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader


class Reader(PdfFileReader):
    def __init__(self, content: bytes) -> None:
        self._object_streams: dict[int, tuple[bytes, int, list[int]]] = {}
        super().__init__(io.BytesIO(content))

    def _get_object_from_stream(self, idnum: int, stmnum: int, idx: int) -> Any:
        if stmnum not in self._object_streams:
            # The library's own way, once, so that it vets the stream.
            found = super()._get_object_from_stream(idnum, stmnum, idx)  # type: ignore[no-untyped-call]
            stream: Any = generic.Reference(stmnum, 0, self).get_object()
            words = stream.data[: stream["/First"]].split()[: 2 * stream["/N"]]
            header = [int(word) for word in words] if all(map(bytes.isdigit, words)) else []
            is_plain = len(set(header[::2])) == stream["/N"] == len(header) / 2
            self._object_streams[stmnum] = stream.data, stream["/First"], header if is_plain else []
            return found
        data, first, header = self._object_streams[stmnum]
        if header[2 * idx : 2 * idx + 1] == [idnum]:
            (source := io.BytesIO(data)).seek(first + header[2 * idx + 1])
            found = generic.read_object(source, generic.Reference(idnum, 0, self))
            if not isinstance(found, generic.StreamObject | generic.IndirectObject):
                return found
        return super()._get_object_from_stream(idnum, stmnum, idx)  # type: ignore[no-untyped-call]
