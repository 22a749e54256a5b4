"""The planner's formulas, charts, footers and permissions, across solves."""

import os
import shutil

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from smoothplan import solve_workbook
from tests.support.books import (
    RESULTS,
    SHARED,
    clean,
    edit,
    need_shared,
    parts,
    posix_only,
    save,
    shared_files,
    values,
)


def named(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    defined = book.defined_names[f"smoothplan_{name}"]
    if defined.attr_text == "NA()":
        return None
    ((sheet, area),) = defined.destinations
    return [cell.value for (cell,) in book[sheet][area if ":" in area else f"{area}:{area}"]]


def test_a_name_keeps_its_meaning(paper):
    solve_workbook(paper, paper)
    edit(paper, Costs_F1="Subcontract", Costs_F2=99)
    solve_workbook(paper, paper)
    assert (named(paper, "total_cost"), named(paper, "cost_holding")) == ([5940], [240])
    assert named(paper, "schedule_ending_stock") == [20, 40, 0]
    assert named(paper, "prices_one_more_unit_costs") == [11, 15, 19]
    edit(paper, Costs_F1=None, Costs_F2=None)
    solve_workbook(paper, paper)
    assert named(paper, "schedule_bought_in") is None


@pytest.mark.parametrize(
    ("shifts", "word", "overtime"),
    [
        (["Day", "Night", "Overtime"], "overtime", [30, 53]),
        (["Day", "Overtime", "Overtime 2"], "Overtime 2", [130, 153]),
    ],
)
def test_overtime_keeps_the_names_that_it_had(tmp_path, shifts, word, overtime):
    """February needs 230, or 253 in the boom: 100 on each of two shifts, and the rest on the third."""
    sheets = {
        "Demand": [["Period", "Demand"], ["Jan", 90], ["Feb", 230]],
        "Capacity": [["Period", *shifts], ["All", 100, 100, 100]],
        "Costs": [["Period", *shifts, "Holding"], ["All", 10, 12, 14, 9]],
        "Settings": [["Setting", "Value"], ["Format", 2]],
        "What if": [
            ["Scenario", "Sheet", "Column", "Multiply by"],
            ["Boom", "Demand", "Demand", 1.1],
        ],
    }
    path = save(tmp_path / "a.xlsx", sheets)
    solve_workbook(path, path)
    assert named(path, "schedule_load") == [None, word]
    assert named(path, "what_if_overtime_units") == overtime
    assert named(path, "what_if_units_beyond_day") == [130, 153]


def test_a_formula_whose_name_loses_its_figure_is_named_once(tmp_path):
    mine = [
        [
            "=SUM(smoothplan_schedule_bought_in)",
            '="smoothplan_cost_bought_in"&smoothplan_total_cost',
        ]
    ]
    path = save(tmp_path / "a.xlsx", clean(Mine=mine))
    edit(path, Costs_E1="Subcontract", Costs_E2=99)
    solve_workbook(path, path)
    edit(path, Costs_E1=None, Costs_E2=None)
    for cells in (["Mine!A1"], []):
        assert [m.cell for m in solve_workbook(path, path).messages if "#N/A" in m.text] == cells


def fault(name, tmp_path):
    need_shared(source := SHARED / "faults" / f"{name}.xlsx")
    path = shutil.copy(source, tmp_path / source.name)
    return path, [m for m in solve_workbook(path, path).messages if m.level == "warning"]


@pytest.mark.parametrize(
    ("name", "cell"), [("references_move", "Mine!B2"), ("reference_to_typed_cell", "Mine!A1")]
)
def test_a_formula_whose_figure_moves_is_named(name, cell, tmp_path):
    assert cell in [message.cell for message in fault(name, tmp_path)[1]]


def test_a_figure_that_only_changes_draws_no_warning(tmp_path):
    path = save(
        tmp_path / "a.xlsx",
        clean(Mine=[["=Summary!B4", "=Summary!B6", "=SUM(Schedule!F5:F10)", "=Prices!B6"]]),
    )
    solve_workbook(path, path)
    edit(path, Demand_B3=1400)
    assert [m for m in solve_workbook(path, path).messages if m.cell.startswith("Mine")] == []


def test_their_chart_and_their_footer_are_kept(tmp_path):
    assert "kept as" in fault("own_chart", tmp_path)[1][0].text
    path, warnings = fault("own_footer", tmp_path)
    before = openpyxl.load_workbook(SHARED / "faults" / "own_footer.xlsx")
    after = openpyxl.load_workbook(path)
    assert warnings == []
    assert [str(after[n].oddFooter) for n in RESULTS[:5]] == [
        str(before[n].oddFooter) for n in RESULTS[:5]
    ]


@pytest.mark.parametrize("source", shared_files("hosts/awkward"))
def test_awkward_files_solve_and_stay_the_same_size(source, tmp_path):
    need_shared(source)
    path = shutil.copy(source, tmp_path / "a.xlsx")
    sizes = []
    for _ in range(3):
        assert solve_workbook(path, path).total_cost == 5940
        sizes.append(sorted(map(len, parts(path).values())))
    assert sizes[0] == sizes[1] == sizes[2]


@posix_only
def test_a_copy_of_a_private_file_is_private(paper):
    paper.chmod(0o600)
    solve_workbook(paper)
    assert paper.with_name("paper-solved.xlsx").stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_colleagues_file_is_written_and_not_replaced(paper, monkeypatch):
    monkeypatch.setattr("smoothplan.files._gets_its_owner", lambda *_: False)
    before = paper.stat().st_ino
    solve_workbook(paper, paper)
    assert (paper.stat().st_ino, values(paper, "Summary")[3][1]) == (before, 5940)
    assert os.listdir(paper.parent) == [paper.name]


def test_what_a_kill_left_is_removed_by_the_next_solve(paper):
    (left := paper.with_name(".0.smoothplan-partial")).touch()
    os.utime(left, (0, 0))
    solve_workbook(paper)
    assert not left.exists()


def test_their_currency_and_unit_are_carried_over(tmp_path):
    sheets = clean(Costs=[["Period", "Day", "Night", "Holding"], ["All", "€12", 17, 2]])
    sheets["Demand"][0][1] = "Demand (tonnes)"
    solve_workbook(path := save(tmp_path / "a.xlsx", sheets), path)
    assert "Money in €, quantities in tonnes" in values(path, "Schedule")[0]


@pytest.mark.parametrize("name", ["_out", "Print_run"])
def test_a_name_of_theirs_may_start_like_one_of_excels(paper, name):
    solve_workbook(paper, path := paper.with_name("solved.xlsx"))
    workbook = openpyxl.load_workbook(path)
    workbook["Demand"].append([4, 10])
    workbook.defined_names[name] = DefinedName(name, attr_text="Schedule!$G$8")
    workbook.save(path)
    (said,) = solve_workbook(path, paper.with_name("again.xlsx")).messages
    assert said.text.startswith(f"Your name {name} reads Schedule!G8")
