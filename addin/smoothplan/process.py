"""Settings for a Python process that is ours alone."""

import contextlib
import gc
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from smoothplan.progress import has_abandoned_work


def collect_seldom() -> None:
    """A solve makes many objects and few cycles, so the usual rate of looking for them is a waste."""
    gc.set_threshold(200_000, 20, 100)


def give_back_memory() -> None:
    """A model and its features refer to each other, and glibc keeps what a thread has freed."""
    gc.collect()
    if sys.platform == "linux":
        import ctypes

        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


def run_as_program(main: Callable[[], int]) -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads are slow to start, and unused.
    collect_seldom()
    code = main()
    # Python would wait for abandoned work, and its tidying up takes a thirtieth of a small solve.
    # But Excel stays open, unseen, unless our references to it are released.
    if has_abandoned_work() or "xlwings" not in sys.modules:
        try:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
        finally:
            os._exit(code)
    sys.exit(code)


def command_name() -> str:
    """How this user starts us. Setup puts nothing on the PATH, so that may take the whole path."""
    launchers = (folder / "smoothplan.cmd" for folder in Path(sys.executable).parents[1:3])
    return next((f'"{path}"' for path in launchers if path.is_file()), "smoothplan")
