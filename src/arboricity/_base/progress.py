"""How long work reports progress, and where it notices Ctrl-C.

A kernel calls its `tick` every few milliseconds. That runs Python code, which is when the
interpreter raises a pending KeyboardInterrupt, so the call matters even if nobody listens.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int], object]
"""Gets the name of a stage, the work done and the total work (0 if unknown). It may raise, to cancel."""

Tick = Callable[[int], None]
TICK_STEPS = 1 << 20
"""A kernel that counts its steps calls its `tick` once in so many."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the progress of this thread's work to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def ticker(stage: str, total: int = 0) -> Tick:
    """Return the function that one stage calls with the work it has done so far."""
    listener = _listener.get()

    def tick(done: int) -> None:
        if listener is not None:
            listener(stage, done, total)

    return tick
