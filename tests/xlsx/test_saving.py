"""Nothing of the planner's is lost, and no old result passes for a new one."""

import datetime as dt
import errno
import os
import re

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from smoothplan import SmoothplanError, solve_workbook
from tests.support.books import (
    CLEAN_COST,
    RESULTS,
    SMALL_TEMPLATES,
    TEMPLATES,
    clean,
    edit,
    parts,
    posix_only,
    rewrite,
    save,
    text_in,
    values,
)
from tests.support.chain import add_calculation_chain
from tests.support.integrity import assert_sound
from tests.support.sampling import some


def names(path):
    return openpyxl.load_workbook(path).sheetnames


def in_place(path):
    result = solve_workbook(path, path)
    assert_sound(path)
    return result


@pytest.mark.parametrize("template", some(SMALL_TEMPLATES, 5), ids=lambda p: p.stem)
def test_every_template_solves_to_a_valid_file(template, tmp_path):
    assert solve_workbook(template, tmp_path / "out.xlsx").status == "optimal"
    assert_sound(tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.title == "Summary"


def test_solving_again_replaces_our_sheets_and_does_not_grow(paper):
    in_place(paper)
    first = parts(paper)
    in_place(paper)
    assert {n: len(d) for n, d in parts(paper).items()} == {n: len(d) for n, d in first.items()}


def test_a_sheet_of_theirs_with_our_name_is_left_alone(tmp_path):
    path = save(tmp_path / "plan.xlsx", clean(SUMMARY=[["Keep this", 42]]))
    for _ in range(2):
        assert "Ours is 'Summary (plan)'" in in_place(path).messages[0].text
    assert values(path, "SUMMARY") == [["Keep this", 42]]
    assert names(path)[-6:] == ["Summary (plan)", *RESULTS[1:]]
    assert values(path, "Summary (plan)")[3][1] == CLEAN_COST


def add_chart(sheet):
    chart = BarChart()
    chart.add_data(Reference(sheet, 2, 5, 2, 7))
    sheet.add_chart(chart, "B12")


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: sheet.cell(20, 2, "Ask Pat"),
        lambda sheet: sheet.cell(5, 2, 81),
        lambda sheet: sheet.cell(20, 2, "=B5"),
        lambda sheet: setattr(sheet["B5"], "comment", Comment("Ask Pat", "Sam")),
        add_chart,
    ],
)
def test_what_a_planner_added_to_a_result_sheet_is_kept(paper, change):
    in_place(paper)
    book = openpyxl.load_workbook(paper)
    change(book["Schedule"])
    book["Demand"]["B2"] = 90
    book.save(paper)
    theirs = parts(paper)
    (message,) = in_place(paper).messages
    assert "kept as 'Schedule (kept 1)'" in message.text
    after = openpyxl.load_workbook(paper)
    assert after.sheetnames[-7:] == [*RESULTS, "Schedule (kept 1)"]
    kept = after["Schedule (kept 1)"]
    assert list(kept.values) == list(book["Schedule"].values)
    assert bool(kept["B5"].comment) == any("comments" in name for name in theirs)
    assert len(kept._charts) == 1 + (change is add_chart)
    assert after["Schedule"]["B5"].value == 90
    assert in_place(paper).messages == ()


def test_a_kept_sheets_charts_show_its_own_figures(paper):
    in_place(paper)
    edit(paper, Summary_D4="Agreed")
    in_place(paper)
    (chart,) = openpyxl.load_workbook(paper)["Summary (kept 1)"]._charts
    assert chart.series[0].val.numRef.f.startswith("'Summary (kept 1)'!")


def test_a_renamed_result_sheet_becomes_the_planners(paper):
    in_place(paper)
    book = parts(paper)["xl/workbook.xml"].replace(b'name="Prices"', b'name="March"')
    rewrite(paper, {"xl/workbook.xml": book.replace(b">Prices!", b">March!")})
    assert "'March' holds the figures of an earlier solve" in in_place(paper).messages[0].text
    assert names(paper)[-5:] == ["March", "Scenarios", "Sources", "As read", "Prices"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["seasonal", "products"])
def test_saving_in_another_program_is_not_an_edit(name, tmp_path, office):
    path = tmp_path / "plan.xlsx"
    solve_workbook(TEMPLATES / f"{name}.xlsx", path)
    resaved = office.convert(path, tmp_path / "resaved.xlsx")
    edit(path)
    for each in (path, resaved):
        assert in_place(each).messages == ()
        assert names(each)[-6:] == RESULTS


def test_a_solved_copy_that_somebody_saved_is_kept(paper):
    solved = paper.with_name("paper-solved.xlsx")
    solve_workbook(paper)
    assert solve_workbook(paper).messages == ()
    edit(solved, Summary_D4="Agreed")
    theirs = solved.read_bytes()
    assert "paper-solved (kept 1).xlsx" in solve_workbook(paper).messages[0].text
    assert paper.with_name("paper-solved (kept 1).xlsx").read_bytes() == theirs


def test_formulas_that_read_results_are_recalculated(tmp_path):
    def flagged(**sheets):
        path = save(tmp_path / "plan.xlsx", clean(**sheets))
        rewrite(
            path,
            {"xl/workbook.xml": re.sub(rb"<calcPr[^>]*>", b"", parts(path)["xl/workbook.xml"])},
        )
        in_place(path)
        return b"fullCalcOnLoad" in parts(path)["xl/workbook.xml"]

    assert flagged(Board=[["=Summary!B4"]])
    assert not flagged(Board=[["=Demand!B4"]])


def test_an_infeasible_plan_leaves_no_old_results(paper):
    in_place(paper)
    edit(paper, Demand_B4=740)
    assert in_place(paper).status == "infeasible"
    assert values(paper, "Summary")[3][:2] == ["Total cost", "No plan"]
    assert "SHORT" in values(paper, "Schedule")[0][0]
    for sheet in RESULTS[2:-1]:
        assert "There is no plan" in text_in(paper, sheet)
        assert len(values(paper, sheet)) == 2


def test_dates_keep_their_day_in_a_1904_workbook(tmp_path):
    days = [dt.datetime(2027, 9, 6), dt.datetime(2027, 9, 13)]
    path = save(tmp_path / "plan.xlsx", clean(Demand=[["Week", "Demand"], *([d, 5] for d in days)]))
    book = openpyxl.load_workbook(path)
    book.epoch = CALENDAR_MAC_1904
    book.save(path)
    assert in_place(path).to_dict()["periods"] == ["2027-09-06", "2027-09-13"]
    assert [row[0] for row in values(path, "Schedule")[4:6]] == days


LABELS = ["=1+1", "007", "1-2", "<r>&</r>", "_x0041_", "http://a.example", "工場 é"]


def test_labels_stay_text_in_every_sheet_and_chart(tmp_path):
    path = save(
        tmp_path / "plan.xlsx",
        clean(Demand=[["Period", "Demand"], *([f"@{i}", 500] for i in range(7))]),
    )
    strings = parts(path)["xl/worksheets/sheet1.xml"], parts(path).get("xl/sharedStrings.xml")
    name = "xl/sharedStrings.xml" if strings[1] else "xl/worksheets/sheet1.xml"
    data = parts(path)[name].decode()
    for i, label in enumerate(LABELS):
        data = data.replace(
            f"@{i}", label.replace("&", "&amp;").replace("<", "&lt;").replace("_x", "_x005F_x")
        )
    rewrite(path, {name: data.encode()})
    assert in_place(path).to_dict()["periods"] == LABELS
    book = openpyxl.load_workbook(path)
    shown = [cell.value.replace("_x005F", "") for (cell,) in book["Schedule"]["A5:A11"]]
    assert shown == LABELS
    assert not any(
        (cell.data_type == "f" and row[0].value != "Total") or cell.hyperlink
        for name in RESULTS
        for row in book[name]
        for cell in row
    )
    assert [p.v for p in book["Summary"]._charts[0].series[0].cat.strRef.strCache.pt][:3] == LABELS[
        :3
    ]
    assert not any("kept" in message.text for message in in_place(path).messages)


def test_labels_that_look_like_numbers_or_hold_control_characters(tmp_path):
    path = save(
        tmp_path / "plan.xlsx", clean(Demand=[["Period", "Demand"], ["007", 5], ["008", 5]])
    )
    in_place(path)
    (chart,) = openpyxl.load_workbook(path)["Summary"]._charts
    assert [point.v for point in chart.series[0].cat.strRef.strCache.pt] == ["007", "008"]
    edit(path, Demand_A2="a_x0001_b")
    in_place(path)
    assert in_place(path).to_dict()["periods"][0] == "a\x01b"


def test_a_chart_leaves_blank_cells_out_and_does_not_plot_them_as_zero(paper):
    in_place(paper)
    charts = [data for name, data in parts(paper).items() if "charts/chart" in name]
    assert [b'dispBlanksAs val="gap"' in data for data in charts] == [True] * 5


def test_a_workbook_with_no_styles(tmp_path):
    path = save(tmp_path / "plan.xlsx", clean())
    rewrite(path, {"xl/styles.xml": None})
    assert in_place(path).total_cost == CLEAN_COST


def test_protection_is_kept_and_does_not_get_in_the_way(paper):
    book = openpyxl.load_workbook(paper)
    book.security = openpyxl.workbook.protection.WorkbookProtection(lockStructure=True)
    book["Demand"].protection.sheet = True
    book.save(paper)
    assert "stays protected" in in_place(paper).messages[0].text
    after = openpyxl.load_workbook(paper)
    assert after.security.lockStructure
    assert after["Demand"].protection.sheet


@pytest.mark.parametrize(
    ("step", "code", "words"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "open in Excel")],
)
def test_a_failed_write_leaves_the_old_file_whole(paper, monkeypatch, step, code, words):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    before = paper.read_bytes()
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(SmoothplanError, match=words):
        solve_workbook(paper, paper)
    assert paper.read_bytes() == before
    assert list(paper.parent.iterdir()) == [paper]


def test_a_file_that_is_open_in_excel_is_not_replaced(paper):
    paper.with_name("~$paper.xlsx").touch()
    with pytest.raises(SmoothplanError, match="is open in Excel"):
        solve_workbook(paper, paper)
    assert solve_workbook(paper).total_cost == 5940


@posix_only
def test_solving_in_place_keeps_links_and_permissions(paper):
    paper.chmod(0o640)
    link = paper.with_name("link.xlsx")
    link.symlink_to(paper)
    in_place(link)
    assert link.is_symlink()
    assert paper.stat().st_mode & 0o777 == 0o640
    assert names(paper)[-6:] == RESULTS


def test_retries_against_a_locked_copy_leave_no_further_copies(paper, monkeypatch):
    solve_workbook(paper)
    copy, replace = paper.with_name("paper-solved.xlsx"), os.replace
    edit(copy, Summary_H1="mine")

    def locked(source, target):
        if target.name == copy.name:
            raise PermissionError(errno.EACCES, "Sharing violation")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    for _ in range(2):
        with pytest.raises(SmoothplanError, match="open in Excel"):
            solve_workbook(paper)
    assert sorted(paper.parent.iterdir()) == [copy, paper]


@pytest.mark.parametrize(
    "change",
    [{"Demand_A7": None, "Demand_B7": None}, {"Demand_B2": 99_000}],
    ids=["a period fewer", "no plan"],
)
def test_no_calculation_chain_is_left_to_list_totals_that_have_moved(tmp_path, change):
    path = save(tmp_path / "plan.xlsx", clean())
    in_place(path)
    edit(path, **change)
    assert add_calculation_chain(path) > 5
    assert_sound(path)
    in_place(path)
    assert b"calcChain" not in b"".join(parts(path).values())


def test_a_first_solve_leaves_the_planners_calculation_chain_alone(tmp_path):
    path = save(tmp_path / "plan.xlsx", clean(Board=[["=1+1"]]))
    add_calculation_chain(path)
    before = parts(path)["xl/calcChain.xml"]
    in_place(path)
    assert parts(path)["xl/calcChain.xml"] == before
