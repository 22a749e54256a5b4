"""Excel is busy, refuses a step, or loses its Python half-way."""

import math
import sys
from types import SimpleNamespace
from unittest import mock

import pytest
import xlwings

from smoothplan.excel import button, native, patience
from smoothplan.excel.live import solve_live
from tests.support import windows
from tests.support.books import RESULTS, save
from tests.support.clicks import cells_of, click, figures_of, request, settings_of
from tests.support.emulator import open_in_emulator
from tests.support.links import theirs
from tests.support.sampling import some
from tests.support.state import STATE, refuse


@pytest.fixture
def book(paper):
    return open_in_emulator(paper)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("smoothplan.excel.patience.SECONDS", 0.3)
    monkeypatch.setattr("smoothplan.excel.patience.PAUSE", 0.001)


STEPS_THAT_NEED = {
    "ChartObjects": ["draw a chart", "look at the charts", "check your charts"],
    "SetSourceData": ["draw a chart"],
    "Legend": ["draw a chart"],
    "Bold": ["format some cells"],
    "Merge": ["format some cells"],
    "ColumnWidth": ["size the rows and columns"],
    "Zoom": ["set up the page"],
    "PrintArea": ["set up the page"],
}


@pytest.mark.parametrize("member", some(list(STEPS_THAT_NEED), 4))
def test_a_cosmetic_step_that_fails_costs_a_note(book, member, expected_failures):
    expected_failures += STEPS_THAT_NEED[member]
    refuse(member)
    for _ in range(2):
        result = solve_live(book, {})
        assert {message.level for message in result.messages} == {"note"}
        assert book.sheets["Summary"].range("B4").raw_value == 5940
        assert "The figures are complete" in book.sheets["Summary"].range("A3").raw_value
        assert len(book.sheets) == 6 + len(RESULTS)
    refuse()
    assert solve_live(book, {}).messages == ()
    assert book.sheets["Summary"].range("A3").raw_value is None
    assert [len(book.sheets[name].charts) for name in RESULTS] == [1, 1, 1, 2, 0, 0]
    assert STATE.print_communication


def test_a_chart_that_could_not_be_finished_is_not_left_to_mislead(book, expected_failures):
    expected_failures.append("draw a chart")
    refuse("XValues")
    solve_live(book, {})
    assert len(book.sheets["Summary"].charts) == 0


def test_a_chart_that_lacks_a_series_is_not_taken_for_whole(book, expected_failures):
    expected_failures.append("draw a chart")
    STATE.series_lost = 1
    solve_live(book, {})
    assert len(book.sheets["Scenarios"].charts) == 0
    assert "draw a chart" in book.sheets["Scenarios"].range("A3").raw_value


def test_a_name_that_excel_refuses_costs_only_a_note(book, monkeypatch, expected_failures):
    expected_failures.append("define the name smoothplan_cost_holding")
    add = xlwings.main.Names.add

    def choosy(names, name, refers_to):
        if name == "smoothplan_cost_holding":
            raise windows.ComError(text="The name that you entered is not valid.")
        return add(names, name, refers_to)

    monkeypatch.setattr(xlwings.main.Names, "add", choosy)
    result = solve_live(book, {})
    assert (result.total_cost, [m.level for m in result.messages]) == (5940, ["note"])


def test_a_total_that_excel_does_not_work_out_is_written_as_a_number(book):
    STATE.unknown_functions = ["SUM"]
    for demand in (240, 241, 241):
        book.sheets["Demand"].range("B4").raw_value = demand
        result = solve_live(book, {})
        assert book.sheets["Schedule"].range("A8:B8").raw_value == (("Total", 240 + demand),)
        assert (result.messages, len(book.sheets)) == ((), 6 + len(RESULTS))
    assert result.since_last_solve == "Nothing has changed since the last solve."
    STATE.unknown_functions = []
    assert solve_live(book, {}).messages == ()
    assert book.sheets["Schedule"].range("B8").formula == "=SUM(B5:B7)"


def test_a_note_gives_way_to_out_of_date(book, expected_failures):
    expected_failures.append("draw a chart")
    refuse("ChartObjects")
    solve_live(book, {})
    book.sheets["Demand"].range("B2").raw_value = "tbd"
    click("solve", book)
    assert "OUT OF DATE" in book.sheets["Summary"].range("A3").raw_value


def test_page_set_up_does_not_wait_for_the_printer(book):
    solve_live(book, {})
    assert (STATE.printer_calls, STATE.print_communication) == (0, True)
    assert book.sheets["Scenarios"].api.PageSetup.PrintTitleRows.startswith("$")


@pytest.mark.parametrize("hides_rejections", [False, True])
def test_a_cell_being_edited_is_waited_for_at_every_step(book, impatient, hides_rejections):
    def busy_again(name):
        """After the first few uses of every member, loops included."""
        STATE.rejections = 3 * (STATE.operations[name] in (1, 2, 3, 9))

    solve = request("solve", book)
    STATE.operations.clear()
    STATE.before, STATE.hides_rejections = busy_again, hides_rejections
    assert (button.main(solve), windows.ALERTS) == (0, [])
    assert cells_of(book, "Summary")[3, 1] == 5940
    assert (2, 0) not in cells_of(book, "Summary")


def test_the_wait_ends_with_a_remedy(book, impatient, run):
    STATE.rejections = math.inf
    code, text = run("solve", "--live")
    assert (code, "press Enter or Esc" in text) == (1, True)


class EditingACell:
    def __getattr__(self, name):
        raise windows.ComError(windows.REJECTED)


def test_another_excel_that_is_busy_does_not_hold_up_a_named_workbook(book, impatient, run):
    windows.attach(EditingACell(), *windows.EXCELS)
    assert run("solve", "--live", "paper", "--json")[1]["total_cost"] == 5940
    # Without a name, the one in front is meant.
    assert "press Enter or Esc" in run("solve", "--live")[1]


class Killed(BaseException):
    pass


def kill_at(step):
    """Nothing that Python does from that operation on reaches Excel."""

    def before(_):
        if STATE.operations.total() >= step:
            raise Killed

    STATE.operations.clear()
    STATE.before = before


@pytest.mark.slow
@pytest.mark.parametrize("share", some([0.3, 0.4, 0.5, 0.6, 0.75, 0.9], 3))
def test_after_a_kill_no_old_figure_passes_for_new_and_the_next_click_mends_all(paper, share):
    def solved_then_changed():
        book = open_in_emulator(paper)
        solve_live(book, {})
        book.sheets["Demand"].range("A5:B5").raw_value = [[4, 10]]
        STATE.operations.clear()
        return book

    book = solved_then_changed()
    solve_live(book, {})
    steps, right = (
        STATE.operations.total(),
        {name: figures_of(cells_of(book, name)) for name in RESULTS},
    )

    book = solved_then_changed()
    before = settings_of(book.app)
    kill_at(steps * share)
    with pytest.raises(Killed):
        solve_live(book, {})
    refuse()
    shown = {name: figures_of(cells_of(book, name)) for name in RESULTS}
    unmarked = [name for name, cells in shown.items() if cells and (2, 0) not in cells]
    assert len({shown[name] == right[name] for name in unmarked}) <= 1

    assert click("solve", book) == ""
    assert {name: figures_of(cells_of(book, name)) for name in RESULTS} == right
    assert (settings_of(book.app), len(book.sheets)) == (before, 6 + len(RESULTS))


def test_our_samples_of_number_formats_are_not_taken_for_the_planners_typing(book):
    def clear_or_die(cells):
        if cells.address == "$B$3:$E$3":
            raise Killed
        cells.impl.clear()

    solve_live(book, {})
    book.sheets["Demand"].range("A5:B5").raw_value = [[4, 10]]
    with pytest.MonkeyPatch.context() as patch, pytest.raises(Killed):
        patch.setattr(xlwings.Range, "clear", clear_or_die)
        solve_live(book, {})
    assert solve_live(book, {}).messages == ()


def test_on_macos_the_launcher_has_excel_put_right_after_a_kill(book):
    before, recover = settings_of(book.app), request("recover", book)
    STATE.before = lambda name: name == "Bold" and kill_at(1)
    with pytest.raises(Killed):
        solve_live(book, {})
    refuse()
    assert book.app.calculation == "manual"
    assert button.main(recover) == 0
    assert settings_of(book.app) == before
    assert "stopped before it finished" in windows.ALERTS[0]


def test_on_macos_an_alert_may_stay_open_for_any_time():
    osax = mock.MagicMock()
    with mock.patch.dict(sys.modules, osax=osax, appscript=mock.MagicMock()):
        native.Mac().alert(SimpleNamespace(pid=7), "Text", is_failure=True)
    # appscript takes 0 or less for no limit; its default is a minute.
    assert osax.OSAX(pid=7).display_alert.call_args.kwargs["timeout"] <= 0


def test_on_macos_a_time_out_means_that_excel_is_busy(book, run, monkeypatch):
    monkeypatch.setattr(patience, "SECONDS", 0.2)

    def time_out(name):
        if name == "UsedRange":
            raise RuntimeError("Command failed: OSERROR: -1712 MESSAGE: Apple event timed out.")

    STATE.before = time_out
    assert "press Enter or Esc" in run("solve", "--live")[1]


def hide_formulas(book, name):
    book.sheets[name].used_range.api.FormulaHidden = True
    book.sheets[name].api.Protect()


def test_a_sheet_that_hides_its_formulas_is_read_by_its_values(book):
    book.sheets["Demand"].range("B4").formula = "=3*B2"
    hide_formulas(book, "Demand")
    result = solve_live(book, {})
    assert (result.total_cost, [(m.level, m.cell) for m in result.messages]) == (
        5940,
        [("note", "Demand!A1")],
    )


def test_links_that_hide_their_formulas_are_not_taken_for_figures(tmp_path):
    book = open_in_emulator(save(tmp_path / "plan.xlsx", theirs()))
    hide_formulas(book, "Links")
    assert "Links!A1: This sheet is protected and hides its formulas" in click("solve", book)


def test_a_name_that_lands_on_other_cells_is_not_left_there(book, monkeypatch):
    add = xlwings.main.Names.add

    def astray(names, name, refers_to):
        return add(names, name, "=Summary!$B$5" if name == "smoothplan_total_cost" else refers_to)

    monkeypatch.setattr(xlwings.main.Names, "add", astray)
    (note,) = solve_live(book, {}).messages
    assert "smoothplan_total_cost" in note.text
    assert "smoothplan_total_cost" not in [each.name for each in book.names]
