"""A planner's month, through files, the button and a batch."""

import shutil

import openpyxl
import pytest

from smoothplan import read_workbook, solve_workbook
from smoothplan.excel.live import solve_live
from tests.support.books import (
    CLEAN_COST,
    RESULTS,
    TEMPLATES,
    clean,
    edit,
    parts,
    save,
    text_in,
    values,
)
from tests.support.clicks import click
from tests.support.emulator import open_in_emulator

SAME = "Nothing has changed since the last solve."
ONE_MORE = (
    "Since the last solve: the inputs differ in Demand in period 3 (240 to 241). The total cost "
    "rose by 19, from 5,940. Output is up 1 in period 2."
)


@pytest.mark.parametrize("in_place", [True, False])
def test_what_changed_since_the_last_solve(paper, in_place):
    out = paper if in_place else paper.with_name("out.xlsx")
    assert solve_workbook(paper, out).since_last_solve is None
    first = sum(map(len, parts(out).values()))
    assert solve_workbook(paper, out).since_last_solve == SAME
    assert sum(map(len, parts(out).values())) <= first
    edit(paper, Demand_B4=241)
    solve_workbook(paper, out)
    assert ONE_MORE in text_in(out, "Summary")


@pytest.mark.slow
def test_the_button_says_the_same(paper):
    book = open_in_emulator(paper)
    solve_live(book, {})
    book.sheets["Demand"].range("B4").raw_value = 241
    assert [solve_live(book, {}).since_last_solve for _ in range(2)] == [ONE_MORE, SAME]


def said_after(tmp_path, before, after):
    solve_workbook(save(tmp_path / "a.xlsx", before))
    return solve_workbook(save(tmp_path / "a.xlsx", after)).since_last_solve


def test_rolling_on_is_no_saving(tmp_path):
    rolled = clean(Settings=[["Setting", "Value"], ["Opening stock", 600], ["First period", "Oct"]])
    # September made 1,500 at 12 and 100 at 17, and held 600 at 2.
    assert said_after(tmp_path, clean(), rolled) == (
        "Since the last solve: the inputs differ in the periods (were 6: Sep to Feb) and Opening stock "
        "(200 to 600). The total cost fell by 20,900, from 144,700. The periods differ, so that is no "
        "like-for-like figure. No output has moved."
    )


def test_a_frozen_period_that_rolls_out_was_not_removed(tmp_path):
    capacity = [
        ["Period", "Day", "Night", "Fixed output"],
        ["All", 1500, 800],
        ["Sep", None, None, 1700],
    ]
    rolled = [["Setting", "Value"], ["Opening stock", 200], ["First period", "Oct"]]
    said = said_after(tmp_path, clean(Capacity=capacity), clean(Capacity=capacity, Settings=rolled))
    assert "the inputs differ in the periods (were 6: Sep to Feb). " in said


def test_moving_the_cells_is_no_change_and_having_no_plan_is(tmp_path):
    assert said_after(tmp_path, clean(), clean(Costs=[[], *clean()["Costs"]])) == SAME
    small = clean(Capacity=[["Period", "Day", "Night"], ["All", 1500, 0]])
    assert "Shift capacity: Night (800 to 0). There was a plan then" in said_after(
        tmp_path, clean(), small
    )


def test_each_products_moves(tmp_path):
    def sheets(last):
        return clean(
            Demand=[["Period", "Hats", "Caps"], ["Sep", 5, 6], ["Oct", 7, last]], Settings=None
        )

    said = said_after(tmp_path, sheets(8), sheets(18))
    assert "Demand: Caps in Oct (8 to 18). The total cost rose by 120, from 312." in said
    assert "Output is up 10 for Caps in Oct." in said


def test_edited_results_are_not_taken_for_the_last_solve(paper):
    solve_workbook(paper, paper)
    edit(paper, Summary_B4=1, Demand_B4=241)
    assert "total cost" not in solve_workbook(paper, paper).since_last_solve


def test_another_plan_is_not_taken_for_the_last_solve(paper, tmp_path):
    out = tmp_path / "out.xlsx"
    solve_workbook(paper, out)
    assert solve_workbook(shutil.copy(paper, tmp_path / "other.xlsx"), out).since_last_solve is None
    other = clean(
        Capacity=[["Period", "Mill"], ["All", 4000]],
        Costs=[["Period", "Mill", "Holding"], ["All", 1, 1]],
    )
    assert said_after(tmp_path, clean(), other) is None


def test_a_damaged_copy_does_not_stop_the_solve(paper):
    paper.with_name("paper-solved.xlsx").write_bytes(b"PK\x03\x04 no more")
    assert solve_workbook(paper).total_cost == 5940


def test_the_extra_sheets_come_only_when_asked_for_and_never_go_stale(tmp_path, paper):
    solve_workbook(paper, paper)
    assert openpyxl.load_workbook(paper).sheetnames[-6:] == RESULTS
    path = shutil.copy(TEMPLATES / "month.xlsx", tmp_path / "a.xlsx")
    solve_workbook(path, path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[-2:] == ["Comparison", "What-if results"]
    del book["My plan"], book["What if"]
    book.save(path)
    assert [m for m in solve_workbook(path, path).messages if m.level == "warning"] == []
    assert "no longer ask" in values(path, "Comparison")[1][0]


@pytest.mark.parametrize("name", ["seasonal", "products", "lots"])
def test_my_plan_starts_as_the_schedule(name, run, tmp_path):
    path = tmp_path / "a.xlsx"
    assert (
        run(
            "new",
            path,
            "--from",
            TEMPLATES / f"{name}.xlsx",
            "--add",
            "my-plan",
            "--add",
            "what-if",
        )[0]
        == 0
    )
    code, out = run("solve", path, "--json")
    assert (code, out["my_plan"]["saving"], "what_ifs" in out) == (0, 0, False)
    assert [m for m in out["messages"] if m["level"] != "note"] == []


def test_the_ribbon_adds_it(paper):
    book = open_in_emulator(paper)
    assert click("add-my-plan", book) == ""
    assert book.sheets["My plan"].range("B2:B4").value == [100, 180, 200]
    book.sheets["My plan"].range("B2:B4").value = [[160]] * 3
    assert solve_live(book, {}).my_plan.saving == 400
    assert "saves 400 (6.3%)" in book.sheets["Comparison"].range("A4").value


def test_a_batch_lists_the_saving(run, tmp_path):
    (folder := tmp_path / "in").mkdir()
    # 100 of December's night shift are made in September's, and held three months at 2.
    output = zip(["Sep", "Oct", "Nov", "Dec", "Jan", "Feb"], [1700, 2300, 2300, 2200, 900, 1100])
    path = save(folder / "a.xlsx", clean(**{"My plan": [["Period", "Output"], *output]}))
    assert read_workbook(path).problem.my_plan[0] == 1700
    save(folder / "b.xlsx", clean())
    files = run("batch", folder, "--out", tmp_path / "out", "--jobs", 1, "--json")[1]["files"]
    assert [f.get("my_plan") for f in files] == [
        {"status": "optimal", "total_cost": CLEAN_COST + 600, "saving": 600},
        None,
    ]
    assert "Saving against My plan" in text_in(tmp_path / "out" / "batch-summary.xlsx", "Batch")
