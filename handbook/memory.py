"""Garbage collection, for processes that are the handbook's own."""

import gc


def collect_rarely() -> None:
    # Laying out a page makes many objects and little garbage; by default a tenth of the time goes on looking.
    gc.set_threshold(200_000, 2, 5)
