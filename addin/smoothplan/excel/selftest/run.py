"""Go through the checks, whatever fails, and leave Excel as it was."""

import contextlib
import time
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from smoothplan.errors import SmoothplanError
from smoothplan.excel import settings
from smoothplan.excel.calculation import leaving_other_workbooks
from smoothplan.excel.connect import one_at_a_time
from smoothplan.excel.cosmetic import cosmetic, failures_heard
from smoothplan.excel.native import native_for
from smoothplan.excel.selftest import adding, functions, solving
from smoothplan.excel.selftest.outcome import NotAsExpected, NotHere, Outcome, expect
from smoothplan.excel.selftest.page import facts_of, page_of, verdict_on
from smoothplan.excel.selftest.scratch import NAME, Scratch, scratch_in
from smoothplan.files import write_file
from smoothplan.log import state_folder, write_log
from smoothplan.progress import stage

CHECKS = [*solving.CHECKS, *adding.CHECKS, *functions.CHECKS]


class Report(NamedTuple):
    page: str
    path: Path
    verdict: str
    has_failed: bool


class _AsFound:
    """Excel, before the first check."""

    def __init__(self, app: Any) -> None:
        self._app, self._front = app, native_for(app).active_book(app)
        self._status_bar, self._settings = app.status_bar, settings.current(app)
        self.workbooks = [str(book.name) for book in app.books]

    def put_back(self, scratch: Scratch) -> None:
        """Each check should have done most of this, so a setting that differs is a failure."""
        app = self._app
        left = settings.current(app)
        with contextlib.ExitStack() as steps:  # Each is taken, last first, even if another fails.
            steps.callback(setattr, app, "status_bar", self._status_bar)
            steps.callback(self._go_back)
            steps.callback(scratch.close)
            for name, value in self._settings.items() - left.items():
                steps.callback(setattr, app, name, value)
        expect("Excel's settings", left, self._settings)
        expect("Excel talks to the printer", scratch.hands.talks_to_printer(app), True)
        expect("Scratch workbooks left open", sum(NAME in book.name for book in app.books), 0)

    def _go_back(self) -> None:
        # Excel drops the empty workbook that it starts with when another is opened.
        if self._front in (book.name for book in self._app.books):
            self._app.books[self._front].impl.activate()


def run_self_test(app: Any, path: Path | None = None) -> Report:
    with one_at_a_time():  # Or every check would fail for that one reason.
        settings.recover(app)
    facts, found, outcomes = facts_of(app), _AsFound(app), []
    with leaving_other_workbooks(), scratch_in(app) as scratch:
        try:
            for number, check in enumerate(CHECKS, 1):
                stage(text := f"self-test, {number} of {len(CHECKS)}")
                with cosmetic("show the progress"):
                    app.status_bar = f"smoothplan: {text}"
                outcomes.append(_outcome(check.title, partial(check.run, scratch)))
        finally:
            outcomes.append(_outcome("Excel is left as it was", partial(found.put_back, scratch)))
    page, path = page_of(outcomes, facts, found.workbooks), path or state_folder() / "self-test.txt"
    write_file(path, page.encode("utf-8"))
    return Report(page, path, verdict_on(outcomes), any(o.verdict == "FAIL" for o in outcomes))


def _outcome(title: str, run: Callable[[], None]) -> Outcome:
    """A step that Excel refused fails the check, although a planner would have got their figures."""
    start, faults = time.monotonic(), []
    with failures_heard() as refused:
        try:
            run()
        except NotHere as reason:
            return Outcome(title, "skip", 0, (str(reason),))
        except Exception as error:
            write_log(f"Self-test, {title}:\n{''.join(traceback.format_exception(error))}")
            faults.append(_described(error))
    details = (*faults, *refused)
    return Outcome(title, "FAIL" if details else "pass", time.monotonic() - start, details)


def _described(error: Exception) -> str:
    """With the last line of ours that it passed through, other than the one that waits for Excel."""
    if isinstance(error, NotAsExpected | SmoothplanError):
        return str(error)
    frames = ((Path(f.filename), f.lineno) for f in traceback.extract_tb(error.__traceback__))
    ours = [
        f"{file.name} line {line}"
        for file, line in frames
        if file.is_relative_to(Path(__file__).parents[2]) and file.name != "patience.py"
    ]
    return f"In {ours[-1]}: {error!r}"
