"""A solve's progress in Excel's status bar, and the two ways to cancel it."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.patience import patiently
from smoothplan.log import state_folder
from smoothplan.progress import SILENCE, Cancelled, Progress, also_reported_to

_EVERY = 1.0
_ESCAPE, _IS_DOWN, _WAS_DOWN = 0x1B, 0x8000, 0x0001


def ask_to_cancel() -> None:
    """From another process: the one that the ribbon's Cancel starts."""
    state_folder().mkdir(parents=True, exist_ok=True)
    _request().touch()


def _request() -> Path:
    return state_folder() / "cancel"


@contextlib.contextmanager
def showing_progress(app: Any) -> Iterator[None]:
    """On Windows the ribbon waits for us, so there it is Esc that cancels."""
    how = "Press Esc" if sys.platform == "win32" else "Click Cancel on the smoothplan tab"
    excel, shown_at = app.pid, SILENCE - _EVERY
    _request().unlink(missing_ok=True)
    _is_escape_pressed(excel)  # Forgets an earlier press.

    def on_tick(progress: Progress) -> None:
        nonlocal shown_at
        if _is_escape_pressed(excel) or _request().exists():
            _request().unlink(missing_ok=True)
            raise Cancelled
        if progress.seconds >= shown_at + _EVERY:
            shown_at = progress.seconds
            with cosmetic("show the progress"), patiently.not_at_all():
                app.status_bar = f"smoothplan: {progress}. {how} to stop."

    with also_reported_to(on_tick):
        yield


def _is_escape_pressed(excel: int) -> bool:
    """Only while this Excel is in front."""
    if sys.platform != "win32":
        return False
    import ctypes

    windows, owner = ctypes.windll.user32, ctypes.c_ulong()
    if not windows.GetAsyncKeyState(_ESCAPE) & (_IS_DOWN | _WAS_DOWN):
        return False
    windows.GetWindowThreadProcessId(windows.GetForegroundWindow(), ctypes.byref(owner))
    return bool(owner.value == excel)
