"""HiGHS's search prints stray lines whatever its options say. They are kept from the caller's output."""

import contextlib
import os
import re
import sys
import threading
from collections.abc import Iterator

_STRAY = re.compile(rb"HighsMipSolverData::[^\n]*\n?")
_lock, _users, _undo = threading.Lock(), set[object](), contextlib.ExitStack()


@contextlib.contextmanager
def without_stray_lines() -> Iterator[None]:
    """Several threads may search at once. What the program itself prints meanwhile follows afterwards."""
    with _lock:
        if not _users:
            with contextlib.suppress(OSError, ValueError):  # There may be no output to protect.
                _undo.enter_context(_held_back())
        _users.add(user := object())
    try:
        yield
    finally:
        with _lock:
            _users.remove(user)
            if not _users:
                _undo.close()


@contextlib.contextmanager
def _held_back() -> Iterator[None]:
    import ctypes
    import tempfile

    flush = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    with open(os.dup(1), "wb") as real, tempfile.TemporaryFile() as held:
        os.dup2(held.fileno(), 1)
        try:
            yield
        finally:
            flush(None)
            os.dup2(real.fileno(), 1)
            held.seek(0)
            real.write(_STRAY.sub(b"", held.read()))
