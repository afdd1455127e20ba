"""One request at a time, as neither Pango nor PDFium may be shared. One that waits for a worker gives up its turn."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

TURN = threading.Lock()


def in_turns(app: WSGIApplication) -> WSGIApplication:
    """Return an application that answers only while it has the turn."""

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with TURN:
            return app(environ, start_response)

    return answer


@contextmanager
def standing_aside() -> Iterator[None]:
    """Let other requests be answered meanwhile."""
    TURN.release()
    try:
        yield
    finally:
        TURN.acquire()
