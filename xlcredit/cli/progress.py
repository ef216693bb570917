"""Notes to the user while a command works. They go to standard error, apart from the results."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_PROGRESS_SECONDS = 4.0


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def progress_notes(first_step: str) -> Iterator[Callable[[str], None]]:
    """Every few seconds, names the step that is under way. Quick work stays silent."""
    start = time.monotonic()
    steps = [first_step]
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_PROGRESS_SECONDS):
            note(f"{steps[-1]} ... {time.monotonic() - start:.0f} s")

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield steps.append
    finally:
        done.set()
