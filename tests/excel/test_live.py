"""The live path, through xlwings' real Windows engine over an emulated Excel."""

import atexit
import subprocess
import sys
from decimal import Decimal
from types import SimpleNamespace

import pytest

from smoothplan import solve_workbook
from smoothplan.excel import connect
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.dialect import Dialect
from smoothplan.excel.live import solve_live
from smoothplan.excel.native import Mac, Windows
from smoothplan.excel.writing import values
from smoothplan.log import state_folder
from smoothplan.report.ownership import own_sheets
from smoothplan.xlsx.changes import marks_in
from smoothplan.xlsx.opening import open_workbook
from tests.support import windows
from tests.support.books import CLEAN_COST, RESULTS, SMALL_TEMPLATES, clean, edit, save
from tests.support.clicks import cells_of, click, figures_of, settings_of
from tests.support.emulator import open_in_emulator
from tests.support.sampling import some
from tests.support.state import STATE


@pytest.mark.parametrize("template", some(SMALL_TEMPLATES, 7, first=2), ids=lambda p: p.stem)
def test_the_button_and_the_command_give_the_same_cells(template, tmp_path):
    solve_workbook(template, tmp_path / "file.xlsx")
    in_file, book = open_workbook((tmp_path / "file.xlsx").read_bytes()), open_in_emulator(template)
    for _ in range(2):
        assert click("solve", book) == ""
        for name in own_sheets(marks_in(in_file)):
            written = figures_of(in_file.parse(name).sheet.cells)
            # A total is worked out again, which may change its last digit.
            near = {
                at: pytest.approx(v, rel=1e-13) if type(v) is float else v
                for at, v in written.items()
            }
            assert figures_of(cells_of(book, name)) == near
    assert [sheet.name for sheet in book.sheets] == list(in_file.entries)
    assert book.sheets.active.name == "Summary"


def test_formulas_keep_working_and_a_shorter_plan_leaves_nothing_behind(tmp_path):
    book = open_in_emulator(save(tmp_path / "plan.xlsx", clean(Board=[["Cost"]])))
    solve_live(book, {})
    book.sheets["Board"].range("B1").formula = "=Summary!B4"
    assert book.sheets["Board"].range("B1").raw_value == CLEAN_COST
    book.sheets["Demand"].range("A4:B7").clear_contents()
    solve_live(book, {"commitment_curve": False})
    assert book.sheets["Board"].range("B1").raw_value == 12 * 2500
    assert [v for (_, c), v in cells_of(book, "Schedule").items() if c == 0][2:] == [
        "Period",
        "Sep",
        "Oct",
        "Total",
        "Load against capacity",
        *("Cost by period and part", "Period", "Sep", "Oct", "Total"),
    ]
    assert [len(book.sheets[name].charts) for name in RESULTS] == [1, 1, 1, 1, 0, 0]


def test_a_file_solved_by_the_command_is_updated_in_place(paper):
    solve_workbook(paper, paper)
    book = open_in_emulator(paper)
    book.sheets["Demand"].range("B4").raw_value = 241
    assert solve_live(book, {}).messages == ()
    assert book.sheets["Summary"].range("B4").raw_value == 5940 + 19


def test_labels_stay_text(tmp_path):
    labels = ["=1+1", "007", "1-2", "'tis", "TRUE"]
    book = open_in_emulator(save(tmp_path / "plan.xlsx", clean()))
    book.sheets["Demand"].range("A2:A6").raw_value = [[f"'{label}"] for label in labels]
    for _ in range(2):
        solve_live(book, {})
    assert [row[0] for row in book.sheets["Schedule"].range("A5:A9").raw_value] == labels
    assert len(book.sheets) == 4 + len(RESULTS)


@pytest.mark.slow
@pytest.mark.parametrize(("cell", "entry"), [("D20", "Ask Pat"), ("B5", "=Demand!B2")])
def test_what_was_typed_on_a_result_sheet_is_kept(paper, cell, entry):
    book = open_in_emulator(paper)
    solve_live(book, {})
    book.sheets["Schedule"].range(cell).formula = entry
    assert "kept as 'Schedule (kept 1)'" in solve_live(book, {}).messages[0].text
    assert book.sheets["Schedule (kept 1)"].range(cell).formula == entry
    assert book.sheets["Schedule"].range(cell).formula != entry
    assert solve_live(book, {}).messages == ()


def test_bad_input_is_listed_selected_and_marks_old_results(paper):
    book = open_in_emulator(paper)
    click("solve", book)
    book.sheets["Demand"].range("B3").formula = "=1/0"
    book.sheets["Costs"].range("C2").raw_value = "tbd"
    said = click("solve", book)
    assert "Demand!B3: This cell shows the error #DIV/0!" in said
    assert "Costs!C2" in said
    assert (book.sheets.active.name, book.app.selection.address) == ("Demand", "$B$3")
    assert all("OUT OF DATE" in book.sheets[name].range("A3").raw_value for name in RESULTS)
    book.sheets["Demand"].range("B3").raw_value = 160
    book.sheets["Costs"].range("C2").raw_value = 15
    assert click("solve", book) == ""
    assert [book.sheets[name].range("A3").raw_value for name in RESULTS] == [None] * len(RESULTS)
    assert len(book.sheets) == 6 + len(RESULTS)


def test_check_changes_nothing_and_no_plan_is_announced(paper):
    book = open_in_emulator(paper)
    assert "ready to solve.\n\nPeriods: 3, 1 to 3.\nTotal demand: 480." in click("check", book)
    book.sheets["Demand"].range("B4").raw_value = 740
    assert "It first fails in period 3" in click("check", book)
    assert len(book.sheets) == 6
    assert "It first fails in period 3" in click("solve", book)


def test_a_fault_restores_excel_and_names_the_log(paper, monkeypatch):
    book = open_in_emulator(paper)
    book.app.calculation = "semiautomatic"
    before, seen = settings_of(book.app), []
    monkeypatch.setattr(
        values.Values, "write", lambda *_: seen.append(settings_of(book.app)) or 1 / 0
    )
    said = click("solve", book)
    assert seen == [(False, False, False, "manual", "smoothplan: writing sheet 1 of 6")]
    assert settings_of(book.app) == before
    assert str(state_folder() / "smoothplan.log") in said
    assert "Traceback" not in said


def test_protection_gets_a_clear_message(paper, expected_failures):
    expected_failures.append("mark Prices as out of date")
    book = open_in_emulator(paper)
    book.api.Protect(None, True)
    assert "Review, Protect Workbook" in click("solve", book)
    book.api.Unprotect()
    book.sheets["Demand"].api.Protect()
    assert click("solve", book) == ""
    book.sheets["Prices"].api.Protect()
    assert "The sheet Prices is protected" in click("solve", book)


def test_an_old_addin_and_a_second_click_are_refused(paper):
    book = open_in_emulator(paper)
    assert "smoothplan excel install" in click("solve", book, version="0.0.1")
    with connect.one_at_a_time():
        assert "already running" in click("solve", book)
    assert len(book.sheets) == 6


def test_xlwings_does_not_kill_other_excels_at_exit(paper, monkeypatch):
    removed = []
    monkeypatch.setattr(atexit, "unregister", removed.append)
    open_in_emulator(paper)
    assert removed == [windows.engine().cleanup]


def test_solve_live_from_the_terminal(paper, run):
    open_in_emulator(paper)
    for name in ([], ["PAPER"], [paper]):
        assert run("solve", "--live", *name, "--json")[1]["total_cost"] == 5940
    code, text = run("solve", "--live", "other.xlsx")
    assert (code, "Open are: paper.xlsx" in text) == (2, True)


@pytest.mark.slow
def test_a_far_stray_cell_and_merged_cells_read_as_in_a_file(tmp_path):
    capacity = [
        ["Period", "Day", "Night"],
        ["All", 1, 800],
        ["Sep", 1500],
        *([m] for m in ("Oct", "Nov", "Dec", "Jan", "Feb")),
    ]
    path = save(tmp_path / "plan.xlsx", clean(Capacity=capacity))
    edit(path, Demand_XFD900000="stray")
    book = open_in_emulator(path)
    book.sheets["Capacity"].range("B3:B8").merge()
    assert solve_live(book, {}).total_cost == CLEAN_COST


class Block:
    def __init__(self, raw_value):
        self.raw_value = raw_value


def read_with(native, answers):
    live = LiveBook.__new__(LiveBook)
    live.native = native
    return live.cells(SimpleNamespace(range=answers.__getitem__), (0, 0, 1, 1))


def test_currency_cells_keep_all_their_decimals():
    block = Block(((Decimal("0.0013"), 1.0), (None, -2146826243)))
    block.api = SimpleNamespace(Value2=((0.00125, 1.0), (None, -2146826243)))
    cells = read_with(Windows(), {"A1:B2": block})
    assert (cells[0, 0], cells[1, 1].shown) == (0.00125, "#SPILL!")


@pytest.mark.parametrize("dropped", [False, True])
def test_on_a_mac_an_error_is_neither_a_blank_nor_a_shift_of_its_neighbour(dropped):
    def block(values, shown):
        made = Block(values)
        made.api = SimpleNamespace(string_value=SimpleNamespace(get=lambda: shown))
        return made

    second = [4.0] if dropped else ["", 4.0]
    answers = {
        "A1:B2": block([[1.0, ""], second], [["1", ""], ["#N/A", "4"]]),
        "A1:B1": block([1.0, ""], ["1", ""]),
        "A2:B2": block(second, ["#N/A", "4"]),
        "A2:A2": block([], "#N/A"),
        "B2:B2": block(4.0, "4"),
    }
    cells = read_with(Mac(), answers)
    assert (cells.pop((1, 0)).shown, cells) == ("#N/A", {(0, 0): 1.0, (1, 1): 4.0})


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["0.00%", "General", 1000, "m/d/yyyy"], ["#,##0.00", "0.0%", "mmm yyyy"]),
        (["Standard", "0,00%", 1, "TT.MM.JJJJ"], ["0,00", "0,0%", "TT.MM.JJJJ"]),
    ],
)
def test_number_formats_are_spelt_as_this_excel_spells_them(given, expected):
    formats = dict(zip(["B3", "C3", "D3", "E3"], given))
    sheet = SimpleNamespace(
        range=lambda a: SimpleNamespace(
            number_format=formats.get(a), raw_value=formats.get(a), clear=list
        )
    )
    assert [
        Dialect(sheet, str).spell(code) for code in ("#,##0.00", "0.0%", "mmm yyyy")
    ] == expected


@pytest.mark.skipif(sys.platform != "linux", reason="about systems without Excel")
def test_on_linux_the_commands_say_what_to_use(run):
    for command in ("install", "uninstall", "doctor"):
        code, text = run("excel", command)
        assert (code, "smoothplan solve FILE" in text) == (2, True)
    live = subprocess.run(
        [sys.executable, "-m", "smoothplan", "solve", "--live"], capture_output=True, text=True
    )
    assert (live.returncode, "smoothplan solve FILE" in live.stderr) == (2, True)


def test_names_follow_their_figures_and_a_moved_reference_is_named(paper):
    book = open_in_emulator(paper)
    solve_live(book, {})
    mine = book.sheets["Commitments"]
    mine.range("H9").formula, mine.range("H10").formula = "=Summary!B6", "=smoothplan_cost_holding"
    book.sheets["Costs"].range("F1:F2").value = [["Subcontract"], [99]]
    warned = [m.cell for m in solve_live(book, {}).messages if "no longer holds" in m.text]
    assert (warned, mine.range("H10").value) == (["Commitments!H9"], 240)


def test_a_kept_copy_has_no_twin_of_our_names_and_their_own_names_are_checked(paper):
    book = open_in_emulator(paper)
    solve_live(book, {})
    book.names.add("Stock_cost", "=Summary!$B$6")
    book.sheets["Schedule"].range("P1").value = "mine"
    book.sheets["Costs"].range("F1:F2").value = [["Subcontract"], [99]]
    said = " ".join(m.text for m in solve_live(book, {}).messages)
    assert ("Schedule (kept 1)" in said, "The name Stock_cost reads Summary!B6" in said) == (
        True,
        True,
    )
    assert [each.name for each in book.names if "!smoothplan_" in each.name] == []


def test_their_chart_in_the_place_of_ours_is_kept(paper):
    book = open_in_emulator(paper)
    solve_live(book, {})
    series = book.sheets["Summary"].charts[0].api[1].SeriesCollection()(1)
    series.Formula = "=SERIES(,Demand!$A$2:$A$4,Demand!$B$2:$B$4,1)"
    assert "Summary (kept 1)" in solve_live(book, {}).messages[0].text


def test_a_hidden_input_row_is_noted(paper):
    book = open_in_emulator(paper)
    book.sheets["Demand"].range("3:3").api.EntireRow.Hidden = True
    result = solve_live(book, {})
    assert (result.total_cost, [m.cell for m in result.messages if "hidden" in m.text]) == (
        5940,
        ["Demand!A3"],
    )


@pytest.mark.parametrize("separator", ",;")
def test_hidden_rows_are_found_however_many_there_are(tmp_path, separator):
    rows = [["Period", "Demand"], *([n, 5] for n in range(1, 100))]
    book = open_in_emulator(save(tmp_path / "plan.xlsx", clean(Demand=rows)))
    STATE.list_separator, hidden = separator, {*range(10, 90 if separator == "," else 14, 2)}
    for row in hidden:
        book.sheets["Demand"].range(f"A{row + 1}").api.EntireRow.Hidden = True
    assert LiveBook(book).sheets(["Demand"])[0][0].hidden_rows == hidden


def chart_of(book, sheet, cells):
    data = book.sheets["Demand"].range("B2:B4")
    chart = book.sheets[sheet].charts.add(0, 0, 99, 99, source=data, plot_by="columns", style=None)
    chart.api[1].SeriesCollection()(1).Formula = f"=SERIES(,,{cells},1)"


def test_their_charts_are_checked_when_a_figure_moves(paper):
    book = open_in_emulator(paper)
    solve_live(book, {})
    chart_of(book, "Commitments", "Summary!$B$6")
    STATE.chart_sheets["Chart1"] = ["=SERIES(,,Summary!$B$6,1)"]
    assert solve_live(book, {}).messages == ()
    book.sheets["Costs"].range("F1:F2").value = [["Subcontract"], [99]]
    warned = [m.cell for m in solve_live(book, {}).messages if m.text.startswith("A chart")]
    assert warned == ["Commitments!A1", "Chart1!A1"]


def test_a_name_in_use_is_checked_when_only_the_labels_change(paper):
    book = open_in_emulator(paper)
    for labels in ("abc", "bcd", "cde"):
        book.sheets["Demand"].range("A2:A4").raw_value = [[label] for label in labels]
        if labels == "cde":
            book.names.add("First_demand", "=Schedule!$B$5")
            book.sheets["Commitments"].range("H9").formula = "=First_demand"
        said = [m.text for m in solve_live(book, {}).messages]
    assert any("first_demand reads schedule!b5" in text.lower() for text in said)


def test_a_name_that_loses_its_figure_is_warned_of(paper):
    book = open_in_emulator(paper)
    book.sheets["Costs"].range("F1:F2").value = [["Subcontract"], [16]]
    solve_live(book, {})
    book.sheets["Commitments"].range("H9").formula = "=smoothplan_cost_subcontract"
    book.sheets["Costs"].range("F1:F2").clear_contents()
    assert [m.cell for m in solve_live(book, {}).messages if "#N/A" in m.text] == ["Commitments!H9"]


def test_a_name_means_the_sheets_own_before_the_workbooks(paper):
    book = open_in_emulator(paper)
    book.names.add("Rate", "=Costs!$B$2")
    book.sheets["Demand"].names.add("Demand!Rate", "=Costs!$C$2")
    book.sheets["Costs"].names.add("Costs!Only", "=Costs!$D$2")
    book.sheets["Demand"].activate()
    live = LiveBook(book)
    assert [live.defined(n) for n in ("rate", "Demand!Rate", "Costs!Rate", "Only", "None")] == [
        *("Costs!$B$2", "Costs!$C$2", "Costs!$B$2", "Costs!$D$2"),
        None,
    ]


@pytest.fixture
def settled(paper):
    """Solved twice, so that a further solve changes no layout."""
    book = open_in_emulator(paper)
    solve_live(book, {}), solve_live(book, {})
    book.sheets.add("Mine", after=book.sheets["As read"])
    return book


def said_after_a_fourth_period(book):
    book.sheets["Demand"].range("A5:B5").raw_value = [[4, 10]]
    return solve_live(book, {}).messages


@pytest.mark.parametrize("sheet", ["large", "a renamed result"])
def test_a_moved_reference_is_found_on_any_sheet(settled, sheet):
    if sheet == "large":
        settled.sheets["Mine"].range("Z800").raw_value = "stray"
    else:
        settled.sheets["Prices"].name = "Old prices"
    name = "Mine" if sheet == "large" else "Old prices"
    settled.sheets[name].range("K1").formula = "=Schedule!G8"
    warned = [m for m in said_after_a_fourth_period(settled) if "no longer holds" in m.text]
    assert [m.cell.replace("'", "") for m in warned] == [f"{name}!K1"]


def test_hidden_formulas_are_said_to_be_unchecked(settled):
    mine = settled.sheets["Mine"]
    mine.range("A1").formula = "=Schedule!G8"
    mine.used_range.api.FormulaHidden = True
    mine.api.Protect()
    assert "hidden formulas on Mine" in " ".join(
        m.text for m in said_after_a_fourth_period(settled)
    )


def test_the_peak_of_stock_may_fall_in_another_period(settled):
    settled.sheets["Mine"].range("A1").formula = "=Summary!B9"
    settled.sheets["Demand"].range("B2:B4").raw_value = [[20], [240], [100]]
    said = solve_live(settled, {}).messages
    assert settled.sheets["Summary"].range("A9").raw_value == "Peak stock, in period 1"
    assert [m for m in said if "no longer holds" in m.text] == []


def test_with_no_new_layout_a_name_in_use_and_a_deleted_chart_are_put_right(settled):
    settled.sheets["Mine"].range("A1").formula = "=smoothplan_total_cost"
    settled.names["smoothplan_total_cost"].refers_to = "=Summary!$B$5"
    solve_live(settled, {})
    assert settled.sheets["Mine"].range("A1").raw_value == 5940
    settled.sheets["Summary"].shapes(1).delete()
    solve_live(settled, {})
    assert len(settled.sheets["Summary"].charts) == 1
