"""The self-test, in the emulated Excel: whole, and broken in the ways that real Excel might be."""

import getpass
import re
import shutil
import tempfile

import pytest
import xlwings

from smoothplan.excel.selftest import run as self_test
from smoothplan.log import state_folder
from smoothplan.progress import Cancelled
from smoothplan.xlsx import splice
from tests.support import quirks, windows
from tests.support.clicks import cells_of, click, settings_of
from tests.support.emulator import open_in_emulator
from tests.support.state import STATE, refuse


@pytest.fixture
def book(paper, tmp_path, monkeypatch):
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    return open_in_emulator(shutil.copy(paper, paper.with_name("Merger with Acme.xlsx")))


@pytest.fixture
def only(monkeypatch):
    def choose(*starts):
        chosen = [check for check in self_test.CHECKS if check.title.startswith(starts)]
        monkeypatch.setattr(self_test, "CHECKS", chosen)

    return choose


def verdicts(page):
    return {title: verdict for verdict, title in re.findall(r"^(\w+) +[\d.]+ s  (.*)", page, re.M)}


def failed(page):
    return [title for title, verdict in verdicts(page).items() if verdict == "FAIL"]


@pytest.mark.slow
@pytest.mark.parametrize("separator", ",;")
def test_it_passes_and_leaves_everything_as_it_was(book, tmp_path, separator):
    STATE.list_separator = STATE.separator_taken = separator
    book.sheets["Demand"].range("H1").formula = "=B2"
    assert book.sheets["Demand"].range("H1").raw_value == 80
    book.app.calculation, book.app.status_bar = "manual", "Month end"
    book.sheets["Demand"].range("B2").raw_value = 81  # H1 is now out of date, and must stay so.
    book.sheets["Costs"].activate()

    def state():
        cells = {sheet.name: cells_of(book, sheet.name) for sheet in book.sheets}
        return cells, settings_of(book.app), book.app.books.active.name, book.sheets.active.name

    before = state()
    assert before[0]["Demand"][0, 7] == 80
    assert "all 31 checks passed" in click("selftest", book)
    page = (state_folder() / "self-test.txt").read_text()
    assert set(verdicts(page).values()) == {"pass"}
    assert f"list separator '{separator}'" in page
    assert (state(), len(book.app.books)) == (before, 1)
    assert list((tmp_path / "temp").iterdir()) == []


def lose_areas(monkeypatch):
    first = {("Range", "Areas"): lambda cells: cells.vba_get("Areas", [1]).vba_get("Areas")}
    monkeypatch.setattr(quirks, "GETTERS", quirks.GETTERS | first)


def keep_the_chain(monkeypatch):
    monkeypatch.setattr(splice, "_drop_calculation_chain", lambda *_: None)


def plot_other_cells(monkeypatch):
    add = xlwings.main.Charts.add

    def astray(charts, *place, source, **options):
        return add(charts, *place, source=source.offset(500, 0), **options)

    monkeypatch.setattr(xlwings.main.Charts, "add", astray)


def hide_dates(monkeypatch):
    def set_format(cells, code):
        cells.vba_set("NumberFormat", ";;;" if "yy" in code else code)

    monkeypatch.setitem(quirks.SETTERS, ("Range", "NumberFormat"), set_format)


FAULTS = {
    "Solve": (lambda _: refuse("SetSourceData"), "Could not draw a chart"),
    "Totals": (lambda _: STATE.unknown_functions.append("SUM"), "The formula in Schedule!B8"),
    "Names": (plot_other_cells, "The figures in the Summary's chart"),
    "Dates": (hide_dates, "Schedule!A5 shows"),
    "A changed": (lambda _: refuse("Copy"), "In native.py line"),
    "A file solved": (keep_the_chain, "Open method of Workbooks class failed"),
    "Add a sheet: Routes": (lambda _: setattr(STATE, "separator_taken", "s"), "drop-down list"),
    "Use as, with one": (lambda _: STATE.unknown_functions.append("COUNTA"), "stand as text"),
    "Use as, with 30": (lose_areas, "The linked cells"),
    "SMOOTH_COST": (lambda _: STATE.unknown_functions.append("SMOOTH_COST"), "#NAME?"),
}


@pytest.mark.parametrize("check", FAULTS)
def test_a_fault_fails_its_check_and_the_rest_go_on(
    book, only, monkeypatch, check, expected_failures
):
    expected_failures += ["draw a chart", "add a drop-down list"]
    needs_a_solve = check in ("Totals", "Names", "A changed")
    only(check, "SMOOTH_PRICES", *["Solve"] * needs_a_solve)
    break_it, said = FAULTS[check]
    break_it(monkeypatch)
    report = self_test.run_self_test(book.app)
    assert failed(report.page) and all(title.startswith(check) for title in failed(report.page))
    assert (report.has_failed, said in report.page) == (True, True)
    assert list(verdicts(report.page).values())[-2:] == ["pass", "pass"]


def test_a_setting_that_was_left_changed_is_a_failure_and_is_put_back(book, monkeypatch):
    careless = self_test.CHECKS[0]._replace(run=lambda s: setattr(s.app, "enable_events", False))
    monkeypatch.setattr(self_test, "CHECKS", [careless])
    assert failed(self_test.run_self_test(book.app).page) == ["Excel is left as it was"]
    assert book.app.enable_events


def test_a_printer_that_stays_cut_off_is_a_failure(book, only):
    only("SMOOTH_COST")
    STATE.print_communication = False
    assert failed(self_test.run_self_test(book.app).page) == ["Excel is left as it was"]


def test_a_cancelled_run_closes_its_workbook(book, only, tmp_path):
    def cancel(name):
        if name == "UsedRange":
            raise Cancelled

    only("Solve")
    STATE.before = cancel
    assert "Cancelled" in click("selftest", book)
    assert (len(book.app.books), list((tmp_path / "temp").iterdir())) == (1, [])


@pytest.mark.parametrize(
    "text",
    [
        "'Merger with Acme.xlsx' is busy",
        "[merger with acme]Sheet1 is busy",
        r"Cannot reach C:\Users\Pat O'Neil\Acme\x.xlsx",
        r"Cannot reach \\acme\plans",
        "Cannot reach https://acme.example/personal/x",
        "Cannot reach /Users/acme/x.xlsx",
        "Locked by pat@acme.example",
        "Locked by acme_pat",
    ],
)
def test_the_page_has_nothing_private(book, only, monkeypatch, text):
    def before(name):
        if name == "Open":
            raise windows.ComError(text=text)

    monkeypatch.setattr(getpass, "getuser", lambda: "acme_pat")
    only("SMOOTH_COST")
    STATE.before = before
    page = self_test.run_self_test(book.app).page
    assert (failed(page), "acme" in page.lower()) == (["SMOOTH_COST"], False)


def test_the_command(book, only, run, tmp_path):
    only("SMOOTH_COST")
    code, text = run("excel", "self-test", "-o", tmp_path / "page.txt")
    assert (code, (tmp_path / "page.txt").read_text() in text) == (0, True)
    STATE.unknown_functions = ["SMOOTH_COST"]
    code, text = run("excel", "self-test")
    assert (code, "1 of 2 checks FAILED" in text) == (1, True)
    windows.attach()
    code, text = run("excel", "self-test")
    assert (code, "Start Excel" in text) == (2, True)
