"""Whatever the planner does before or during a solve, we write only to our own sheets."""

import shutil

import openpyxl
import pytest

from smoothplan import SmoothplanError, solve_workbook
from smoothplan.excel import live
from smoothplan.excel.live import solve_live
from tests.support.books import RESULTS
from tests.support.clicks import cells_of, click, settings_of
from tests.support.emulator import open_in_emulator
from tests.support.quirks import HIDDEN, VERY_HIDDEN, VISIBLE
from tests.support.sampling import some
from tests.support.state import STATE

INPUTS = ["How to", "Demand", "Capacity", "Costs", "Commitments", "Settings"]


@pytest.fixture
def book(paper):
    return open_in_emulator(paper)


@pytest.fixture
def solved(book):
    assert click("solve", book) == ""
    return book


def names(book):
    return [sheet.name for sheet in book.sheets]


def inputs(book):
    return {name: cells_of(book, name) for name in INPUTS}


def while_solving(monkeypatch, action):
    solve = live.solve
    monkeypatch.setattr(live, "solve", lambda problem: (action(), solve(problem))[1])


def schedule(book):
    """Period, demand and output."""
    return [[row[0], row[1], row[6]] for row in book.sheets["Schedule"].range("A5:G7").raw_value]


def change_demand(book):
    """By hand: period 3 lacks 50, of which 20 come from period 1's spare first shift, 30 from 2."""
    book.sheets["Demand"].range("B3:B4").raw_value = [[150], [250]]
    return [[1, 80, 100], [2, 150, 180], [3, 250, 200]]


@pytest.mark.slow
@pytest.mark.parametrize("new_layout", [False, True])
def test_a_filter_on_a_result_sheet(solved, new_layout):
    solved.sheets["Schedule"].range("A4:G7").api.AutoFilter(2, "<>160")
    expected = change_demand(solved)
    if new_layout:
        solved.sheets["Demand"].range("A5:B5").raw_value = [[4, 0]]
    (note,) = solve_live(solved, {}).messages
    assert schedule(solved) == expected
    assert "The filter on Schedule was cleared" in note.text
    assert solved.sheets["Schedule"].range("A5:A7").api.EntireRow.Hidden is False
    assert names(solved) == INPUTS + RESULTS


@pytest.mark.slow
def test_a_filter_that_is_set_while_we_write(solved):
    def set_filter(name):
        if name == "ScreenUpdating":
            STATE.before = lambda _: None
            solved.sheets["Schedule"].range("A4:G7").api.AutoFilter(2, "<>160")

    expected, STATE.before = change_demand(solved), set_filter
    solve_live(solved, {})
    assert schedule(solved) == expected


@pytest.mark.slow
@pytest.mark.parametrize("filtered", [False, True])
def test_a_table_on_a_result_sheet_is_kept_on_a_copy(solved, filtered):
    sheet = solved.sheets["Schedule"]
    if filtered:
        sheet.range("A4:G7").api.AutoFilter(2, "<>160")
        own_filter, sheet.api._object.auto_filter = sheet.api._object.auto_filter, None
    sheet.api.ListObjects.Add(1, sheet.range("A4:G7").api, None, 1)
    if filtered:
        sheet.api._object.auto_filter, STATE.table_filter = own_filter, "Schedule"
    expected = change_demand(solved)
    assert "kept as 'Schedule (kept 1)'" in solve_live(solved, {}).messages[0].text
    assert schedule(solved) == expected
    assert sheet.range("A5:A7").api.EntireRow.Hidden is False
    assert solved.sheets["Schedule (kept 1)"].api._object.copied_tables == 1
    assert solve_live(solved, {}).messages == ()


@pytest.mark.slow
def test_rows_hidden_by_hand_get_their_figures_and_filters_on_inputs_stay(solved):
    solved.sheets["Schedule"].range("A6").api.EntireRow.Hidden = True
    expected = change_demand(solved)
    solved.sheets["Demand"].range("A1:B4").api.AutoFilter(2, "<>150")
    solve_live(solved, {})
    assert schedule(solved) == expected
    assert solved.sheets["Schedule"].range("A6").api.EntireRow.Hidden
    assert solved.sheets["Demand"].api.FilterMode


def test_figures_that_do_not_arrive_are_never_left_to_pass_for_results(solved, monkeypatch):
    cells = type(solved.sheets["Schedule"].range("A1").impl)
    write = cells.raw_value.fset

    def lose_a_figure(self, rows):
        if isinstance(rows, list) and rows[0][0] == "'Schedule":
            rows[5][1] = 999.0
        write(self, rows)

    change_demand(solved)
    monkeypatch.setattr(cells, "raw_value", cells.raw_value.setter(lose_a_figure))
    assert "Schedule!B6" in click("solve", solved)
    assert 999 not in cells_of(solved, "Schedule").values()
    assert all("OUT OF DATE" in solved.sheets[name].range("A3").raw_value for name in RESULTS)
    monkeypatch.undo()
    assert (click("solve", solved), names(solved)) == ("", INPUTS + RESULTS)


@pytest.mark.slow
@pytest.mark.parametrize("like_macos", [False, True])
@pytest.mark.parametrize("action", some(["insert", "move", "delete", "swap names"], 2))
def test_tabs_that_change_during_a_solve(solved, monkeypatch, action, like_macos):
    before, sheets = inputs(solved), solved.api.Worksheets

    def swap():
        sheets("Summary").Name = "Old"
        sheets("How to").Name = "Summary"
        before["Summary"] = before.pop("How to")

    actions = {
        "insert": lambda: sheets.Add(sheets(1)),
        "move": lambda: sheets("Summary").Move(sheets(1)),
        "delete": lambda: sheets("Prices").Delete(),
        "swap names": swap,
    }
    STATE.like_macos = like_macos
    while_solving(monkeypatch, actions[action])
    assert click("solve", solved) == ""
    assert {name: cells_of(solved, name) for name in before} == before
    summary = "Summary (plan)" if action == "swap names" else "Summary"
    assert solved.sheets[summary].range("B4").raw_value == 5940
    assert solved.sheets["Prices"].range("A1").raw_value == "Prices"


def test_on_macos_a_workbook_closed_during_a_solve_does_not_shift_ours(paper, monkeypatch):
    first = open_in_emulator(shutil.copy(paper, paper.with_name("first.xlsx")))
    for path in (paper, shutil.copy(paper, paper.with_name("third.xlsx"))):
        STATE.excel.open_workbook(path)
    ours, third = first.app.books["paper.xlsx"], first.app.books["third.xlsx"]
    STATE.like_macos = True
    while_solving(monkeypatch, lambda: first.api.Close(False))
    assert click("solve", ours) == ""
    assert (names(ours), names(third)) == (INPUTS + RESULTS, INPUTS)


def test_our_own_workbook_closed_during_a_solve(paper, monkeypatch, run, expected_failures):
    expected_failures.append("mark the results as out of date")
    other = open_in_emulator(shutil.copy(paper, paper.with_name("other.xlsx")))
    STATE.excel.open_workbook(paper)
    STATE.like_macos = True
    while_solving(monkeypatch, lambda: other.app.books["paper.xlsx"].api.Close(False))
    code, text = run("solve", "--live", "paper")
    assert (code, "paper.xlsx was closed or renamed" in text) == (1, True)
    assert (names(other), other.app.status_bar) == (INPUTS, False)


def test_an_input_typed_during_a_solve_is_owned_up_to(book, monkeypatch):
    while_solving(monkeypatch, lambda: change_demand(book))
    (warning,) = solve_live(book, {}).messages
    assert (warning.level, warning.cell) == ("warning", "Demand!B3")
    assert str(warning) in cells_of(book, "Summary").values()


@pytest.mark.parametrize("state", [HIDDEN, VERY_HIDDEN])
def test_the_last_sheet_is_hidden(book, state):
    book.sheets["Settings"].visible = state
    assert click("solve", book) == ""
    assert sorted(names(book)) == sorted(INPUTS + RESULTS)
    assert book.sheets["Settings"].visible == state


@pytest.mark.slow
@pytest.mark.parametrize("state", [HIDDEN, VERY_HIDDEN])
def test_hidden_result_sheets_are_updated_and_stay_hidden(solved, state):
    solved.sheets["Demand"].impl.activate()
    solved.sheets["Schedule"].range("N1").raw_value = "Mine"
    for name in RESULTS:
        solved.sheets[name].visible = state
    expected = change_demand(solved)
    assert "Total cost: 5,980. The sheet Summary is hidden" in click("solve", solved)
    assert schedule(solved) == expected
    assert solved.sheets["Schedule (kept 1)"].range("N1").raw_value == "Mine"
    assert {solved.sheets[name].visible for name in RESULTS} == {state}
    assert solved.sheets.active.name == "Demand"


def test_a_bad_cell_on_a_hidden_sheet(book):
    book.sheets["Costs"].range("B2").raw_value = "tbd"
    book.sheets["Costs"].visible = VERY_HIDDEN
    assert "The sheet Costs is hidden" in click("check", book)
    assert book.sheets["Costs"].visible != VISIBLE


def test_grouped_tabs(book):
    before = inputs(book)
    book.sheets["Demand"].impl.activate()
    STATE.grouped = ["Demand", "Capacity", "Costs"]
    assert solve_live(book, {}).messages == ()
    assert (names(book), inputs(book)) == (INPUTS + RESULTS, before)
    # Left in a group with the Summary, the planner would type on both.
    STATE.grouped = ["Demand", "Summary"]
    book.sheets["Demand"].range("A5:B5").raw_value = [[4, 0]]
    assert solve_live(book, {}).messages == ()
    assert (STATE.grouped, len(book.sheets["Summary"].charts)) == ([], 1)


def test_the_fix_to_a_bad_cell_is_not_typed_into_a_group(book):
    book.sheets["Costs"].range("B2").raw_value = "tbd"
    STATE.grouped = ["Capacity", "Costs"]
    click("solve", book)
    assert (book.sheets.active.name, STATE.grouped) == ("Costs", [])


def test_another_workbook_in_front_stays_in_front(book, paper, monkeypatch):
    other = shutil.copy(paper, paper.with_name("other.xlsx"))
    while_solving(monkeypatch, lambda: STATE.excel.open_workbook(other).Activate())
    before = settings_of(book.app)
    assert click("solve", book) == ""
    assert (book.app.books.active.name, book.sheets.active.name) == ("other.xlsx", "Summary")
    assert (names(book.app.books["other.xlsx"]), settings_of(book.app)) == (INPUTS, before)


def test_with_protected_view_in_front_the_workbook_must_be_named(book, run):
    STATE.nothing_active = True
    code, text = run("solve", "--live")
    assert (code, "Enable Editing" in text, "paper.xlsx" in text) == (2, True, True)
    assert run("solve", "--live", "paper", "--json")[1]["total_cost"] == 5940


def test_autosave_is_mentioned(book):
    STATE.auto_save = True
    (note,) = solve_live(book, {}).messages
    assert "AutoSave is on" in note.text


def test_a_sheet_that_is_protected_during_a_solve(solved, monkeypatch, expected_failures):
    expected_failures.append("mark Prices as out of date")
    while_solving(monkeypatch, solved.sheets["Prices"].api.Protect)
    with pytest.raises(SmoothplanError, match="Prices is protected"):
        solve_live(solved, {})


@pytest.mark.parametrize(("cell", "formula"), [("H8", "=SUM(H5:H7)"), ("B8", "=SUM(B5:B6)")])
def test_a_total_of_their_own_is_kept_by_the_button_and_the_command(solved, paper, cell, formula):
    solved.sheets["Schedule"].range(cell).formula = formula
    assert "Schedule (kept 1)" in solve_live(solved, {}).messages[0].text
    assert solved.sheets["Schedule (kept 1)"].range(cell).formula == formula

    solve_workbook(paper, path := paper.with_name("solved.xlsx"))
    workbook = openpyxl.load_workbook(path)
    workbook["Schedule"][cell] = formula
    workbook.save(path)
    solve_workbook(path, again := paper.with_name("again.xlsx"))
    assert openpyxl.load_workbook(again)["Schedule (kept 1)"][cell].value == formula
