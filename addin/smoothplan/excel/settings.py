"""Excel's settings while we work, and putting them back even after we were killed."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.native import native_for
from smoothplan.log import state_folder

# Launcher.bas restores the same four.
_QUIET = {
    "screen_updating": False,
    "display_alerts": False,
    "enable_events": False,
    "calculation": "manual",
}


def current(app: Any) -> dict[str, Any]:
    """Those that we change."""
    return {name: getattr(app, name) for name in _QUIET}


@contextlib.contextmanager
def status(app: Any, text: str) -> Iterator[None]:
    """Afterwards the status bar goes back to Excel: whatever it showed is stale by then."""
    app.status_bar = f"smoothplan: {text}"
    try:
        yield
    finally:
        with cosmetic("clear the status bar"):
            app.status_bar = False


@contextlib.contextmanager
def quiet(app: Any) -> Iterator[None]:
    """No macro of the planner's runs, and no formula sees half a report."""
    before = current(app)
    _record().write_text(json.dumps({"excel": app.pid, "settings": before}))
    try:
        for name, value in _QUIET.items():
            setattr(app, name, value)
        yield
    finally:
        _restore(app, before)


def recover(app: Any) -> None:
    """Undo what a solve in this same Excel left behind."""
    try:
        record = json.loads(_record().read_text())
    except (OSError, ValueError):
        return
    if record["excel"] != app.pid:
        return
    before = record["settings"]
    # Manual calculation alone may be the planner's choice. The others have no switch in Excel.
    if any(getattr(app, name) != before[name] for name in _QUIET.keys() - {"calculation"}):
        with cosmetic("reconnect the printer"):
            native_for(app).talk_to_printer(app, True)
        _restore(app, before)
    _record().unlink(missing_ok=True)


def _restore(app: Any, settings: dict[str, Any]) -> None:
    """Each is put back even if another cannot be, and calculation first."""
    with contextlib.ExitStack() as stack:
        for name, value in settings.items():
            stack.callback(setattr, app, name, value)
    _record().unlink()


def _record() -> Path:
    return state_folder() / "excel-settings.json"
