"""When the linear solves of a large program must stop.

Half a linear solve says nothing, not even that there is no solution. So running out of time is an
exception, which no caller can mistake for an answer.
"""

import contextlib
import math
import time
from collections.abc import Iterator
from contextvars import ContextVar

_end: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    """A linear solve was given up. Whatever needed it is to be left out, and named."""


@contextlib.contextmanager
def ending_at(end: float) -> Iterator[None]:
    """Set the deadline, on the clock of `time.monotonic`. It replaces any that is in force."""
    token = _end.set(end)
    try:
        yield
    finally:
        _end.reset(token)


def seconds_left() -> float:
    """Infinite where no deadline is in force."""
    return max(_end.get() - time.monotonic(), 0.0)
