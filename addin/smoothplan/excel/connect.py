"""Reach the running Excel and one of its workbooks."""

import atexit
import contextlib
import os
import sys
from collections.abc import Iterator
from typing import Any

from smoothplan.errors import InputError, SmoothplanError
from smoothplan.excel.native import native_for
from smoothplan.excel.patience import Patient, is_busy, patiently
from smoothplan.log import broken_library, state_folder
from smoothplan.words import listing

NO_EXCEL_HERE = (
    "This needs Excel for Windows or macOS. Here, save the workbook and run "
    "'smoothplan solve FILE'. To make the add-in for another computer, run 'smoothplan excel build'."
)
_OPEN_IT = "Open it, and click Enable Editing if it is in Protected View."


def load_xlwings() -> Any:
    import xlwings

    # At exit these would kill windowless Excel processes (Windows), or run any open workbook's
    # macro named CleanUp (macOS).
    for engine in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine in sys.modules:
            atexit.unregister(sys.modules[engine].cleanup)
    if windows := sys.modules.get("xlwings._xlwindows"):
        vars(windows).update(COMRetryObjectWrapper=Patient, COMRetryMethodWrapper=Patient)
    if not any(engine.name == "excel" for engine in xlwings.engines):
        if sys.platform not in ("win32", "darwin"):
            raise InputError(NO_EXCEL_HERE)
        raise broken_library("pywin32" if sys.platform == "win32" else "appscript", None)
    return xlwings


def find_book(name: str | None, window: int = 0) -> Any:
    """The open workbook of this name, or the active one. Never by path: that may be a web address."""
    xlwings = load_xlwings()

    def search() -> Any:
        windows = [xlwings.App(impl=xlwings._xlwindows.App(xl=window))] if window else None
        apps = windows or list(xlwings.apps)
        return _active_book(apps) if name is None else _named_book(apps, name)

    patiently.since = None
    return patiently(search)


def find_excel() -> Any:
    """The one in front."""
    xlwings = load_xlwings()

    def search() -> Any:
        return next((app for app in xlwings.apps if _book_names(app)), None)

    patiently.since = None
    if (app := patiently(search)) is None:
        raise InputError("Start Excel and open any workbook, or a blank one. Then try again.")
    return app


def _book_names(app: Any) -> list[str]:
    try:
        return [book.name for book in app.books]
    except OSError:  # A window that hands out no workbook, as in Protected View.
        return []


def _active_book(apps: list[Any]) -> Any:
    """Of the Excel in front. One behind it is not what the planner is looking at."""
    if apps and _book_names(apps[0]) and (name := native_for(apps[0]).active_book(apps[0])):
        return apps[0].books[name]
    names = [name for app in apps for name in _book_names(app)]
    others = f" Or name one of those that are open: {listing(names)}." if names else ""
    raise InputError(f"No workbook is active in Excel. {_OPEN_IT}{others}")


def _named_book(apps: list[Any], name: str) -> Any:
    books, rejection = [], None
    for app in apps:
        try:
            books += [(own, app) for own in _book_names(app)]
        except Exception as error:
            if not is_busy(error):
                raise
            rejection = error
    for spelt in (str, lambda text: os.path.splitext(text)[0]):
        found = [(own, app) for own, app in books if spelt(own).casefold() == name.casefold()]
        if len(found) > 1:
            raise InputError(f"Several open workbooks are named '{name}'. Close all but one.")
        for own, app in found:
            # By name: on macOS a book from the loop above stands for a position, which can shift.
            return app.books[own]
    if rejection:
        raise rejection
    others = f" Open are: {listing([own for own, _ in books])}." if books else ""
    raise InputError(f"'{name}' is not open in Excel. {_OPEN_IT}{others}")


@contextlib.contextmanager
def one_at_a_time() -> Iterator[None]:
    """On macOS a second click starts a second Python. The system frees the lock if we die."""
    state_folder().mkdir(parents=True, exist_ok=True)
    with (state_folder() / "solve.lock").open("a+b") as lock:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise SmoothplanError("A solve is already running. Wait for it to finish.") from None
        yield
