"""Holding off Python's cycle collector while a plan is in hand."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_SCANS = 200_000


def collect_seldom() -> None:
    """For a process that ends with its command. Scanning all that was imported, also at exit, slows a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_SCANS)
    atexit.register(gc.freeze)


@contextmanager
def collector_paused() -> Iterator[None]:
    """A large plan is millions of small objects with no cycles; scanning them takes a third of the time."""
    was_on = gc.isenabled()
    # Another thread may be about to turn it on again.
    if was_on:
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
