"""A long search shows what it is doing, and can be stopped. Left alone it would take two minutes."""

import signal
import subprocess
import sys

import psutil
import pytest

from smoothplan.excel import status_bar
from smoothplan.templates.tables import input_tables
from tests.support.books import posix_only, save
from tests.support.clicks import cells_of, click, settings_of
from tests.support.emulator import open_in_emulator
from tests.support.problems import hard
from tests.support.state import STATE

PATIENCE = 20


@pytest.fixture
def long(tmp_path):
    (tmp_path / "in").mkdir()
    return save(tmp_path / "in" / "long.xlsx", input_tables(hard(120)))


def start(*arguments):
    def hear_ctrl_c():  # A shell's background job does not.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [sys.executable, "-m", "smoothplan", *map(str, arguments)]
    return psutil.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c)


@posix_only
def test_ctrl_c(long):
    with start("solve", long) as process:
        assert any(line.startswith("smoothplan: finding the plan, ") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        rest = process.communicate(timeout=PATIENCE)[1]
    assert (process.returncode, "Interrupted" in rest, "Traceback" in rest) == (1, True, False)
    assert list(long.parent.iterdir()) == [long]


@pytest.mark.slow
@posix_only
def test_a_batch_that_is_killed_takes_its_workers_with_it(long, tmp_path):
    with start("batch", long, "--out", tmp_path / "out") as process:
        assert "0 of 1 workbooks done" in process.stderr.readline()
        (worker,) = process.children()
        process.kill()
    alive = psutil.wait_procs([worker], timeout=2)[1]
    if alive and worker.status() != psutil.STATUS_ZOMBIE:  # A container may not reap it.
        worker.wait(PATIENCE)


def test_the_button_shows_its_progress_and_can_be_cancelled(long):
    book = open_in_emulator(long)
    before = settings_of(book.app), [sheet.name for sheet in book.sheets], cells_of(book, "Demand")
    shown = []

    def cancel_once_it_shows(name):
        shown.append(STATE.excel.application.vba_get("StatusBar", [], {}))
        if "to stop" in str(shown[-1]):
            STATE.before = lambda name: None
            status_bar.ask_to_cancel()

    STATE.before = cancel_once_it_shows
    assert "Cancelled" in click("solve", book)
    assert shown[-1].startswith("smoothplan: finding the plan")
    assert (
        settings_of(book.app),
        [sheet.name for sheet in book.sheets],
        cells_of(book, "Demand"),
    ) == before


def test_a_cancel_with_nothing_running_does_not_stop_the_next_solve(paper):
    book = open_in_emulator(paper)
    assert (click("cancel", book), click("solve", book)) == ("", "")
