"""Checks of Solve, on the paper's example.

Three shifts make 100 units each, at 10, 15 and 20, and stock costs 4 a period. For a demand of 80,
160 and 240 the paper gives 5,940, and 6,340 and 7,660 for steady hours.
"""

import datetime as dt
import re
from collections.abc import Iterable

from smoothplan.cells.addresses import a1_area
from smoothplan.cells.references import cells_in
from smoothplan.errors import InputError, Message
from smoothplan.excel.live import check_live, solve_live
from smoothplan.excel.selftest.outcome import Check, NotAsExpected, NotHere, expect
from smoothplan.excel.selftest.scratch import Scratch
from smoothplan.report.ownership import ROLES, STALE
from smoothplan.report.page import NAME
from smoothplan.templates.new import blank_workbook, example_workbook
from smoothplan.workbook import solve_workbook

_COST = 5940
_ONE_MORE_IN_THE_LAST_PERIOD = 19
_COST_OF_TWO_PERIODS = 200 * 10 + 40 * 15 + 20 * 4
_TOTALS_BY_NAME = {"total_cost": _COST, "cost_holding": 4 * (20 + 40), "schedule_output": 480}
_OUTPUT_DEMAND_AND_STOCK = [[100, 180, 200], [80, 160, 240], [20, 40, 0]]
_CHARTS = [1, 1, 1, 2, 0, 0]
_SPARE_CELL = "Commitments", "H20"


def _solve(scratch: Scratch) -> None:
    expect(
        "Warnings", _warnings(solve_live(scratch.open(example_workbook("paper")), {}).messages), []
    )
    expect("Summary!B4", scratch.value("Summary", "B4"), _COST)
    expect("Scenarios!B7:B8", [scratch.value("Scenarios", c) for c in ("B7", "B8")], [6340, 7660])
    expect("The charts", [len(scratch.book.sheets[name].charts) for name in ROLES], _CHARTS)
    expect("The sheet in front", scratch.book.sheets.active.name, "Summary")


def _totals_and_formats(scratch: Scratch) -> None:
    expect("The formula in Schedule!B8", scratch.cell("Schedule", "B8").formula, "=SUM(B5:B7)")
    expect("Schedule!B8", scratch.value("Schedule", "B8"), 80 + 160 + 240)
    _expect_shown(scratch, "Summary", "B4", r"5\D?940(\D00)?")
    _expect_shown(scratch, "Summary", "B8", r"100\D0\s?%|%100\D0")


def _expect_shown(scratch: Scratch, sheet: str, address: str, pattern: str) -> None:
    shown = scratch.hands.shown_text(scratch.cell(sheet, address))
    if not re.fullmatch(pattern, shown.strip()):
        value = scratch.value(sheet, address)
        raise NotAsExpected(f"{sheet}!{address} shows {value} as {shown!r}")


def _names_and_series(scratch: Scratch) -> None:
    for name, total in _TOTALS_BY_NAME.items():
        scratch.cell(*_SPARE_CELL).formula = f"=SUM({NAME}{name})"
        expect(f"The sum of {NAME}{name}", scratch.value(*_SPARE_CELL), total)
    scratch.cell(*_SPARE_CELL).clear_contents()
    summary, drawn = scratch.book.sheets["Summary"], []
    for formula in scratch.native.series_formulas(summary):
        _, figures = cells_in(formula)[-1]
        drawn.append([row[0] for row in summary.range(a1_area(figures)).raw_value])
    expect("The figures in the Summary's chart", drawn, _OUTPUT_DEMAND_AND_STOCK)


def _solve_again(scratch: Scratch) -> None:
    sheets = scratch.sheet_names()
    scratch.cell(*_SPARE_CELL).formula = "=Summary!B4"
    scratch.cell("Demand", "B4").raw_value = 241
    expect("Warnings", _warnings(solve_live(scratch.book, {}).messages), [])
    wanted = _COST + _ONE_MORE_IN_THE_LAST_PERIOD
    expect("A formula that reads Summary!B4", scratch.value(*_SPARE_CELL), wanted)
    expect("The sheets", scratch.sheet_names(), sheets)


def _kept_sheet(scratch: Scratch) -> None:
    scratch.cell("Schedule", "P1").raw_value = "Agreed"
    scratch.cell("Demand", "A5:B5").raw_value = [[4, 10]]
    scratch.cell(*_SPARE_CELL).formula = f"=SUM({NAME}schedule_demand)"
    scratch.cell("Demand", "B4").raw_value = 240
    solve_live(scratch.book, {})
    expect("The remark on the kept sheet", scratch.value("Schedule (kept 1)", "P1"), "Agreed")
    expect("That cell on the new Schedule", scratch.value("Schedule", "P1"), None)
    expect("A formula that sums our name for demand", scratch.value(*_SPARE_CELL), 480 + 10)
    twins = [title for title, _ in scratch.native.names(scratch.book) if f"!{NAME}" in title]
    expect("Copies of our names", twins, [])


def _bad_cell(scratch: Scratch) -> None:
    scratch.cell("Demand", "B3").formula = "=1/0"
    try:
        solve_live(scratch.book, {})
    except InputError as error:
        errors = [each.cell for each in error.messages if each.level == "error"]
    else:
        errors = []
    expect("The cells with errors", errors, ["Demand!B3"])
    expect("The selection", scratch.native.selection(scratch.app, 2), ("Demand", ["$B$3"]))
    expect("Summary!A3", scratch.value("Summary", "A3"), STALE)


def _dates(scratch: Scratch) -> None:
    solve_live(scratch.open(blank_workbook(3, dt.date(2027, 1, 18), "week")), {})
    # In any order and language, it has the day and the end of the year.
    _expect_shown(scratch, "Schedule", "A5", r"(?=.*18)(?=.*27).*")


def _hidden_row(scratch: Scratch) -> None:
    if not scratch.hands.sees_hidden_rows:
        raise NotHere("Hidden rows are noted only on Windows.")
    book = scratch.open(example_workbook("paper"))
    scratch.hands.hide_row(scratch.cell("Demand", "A3"))
    noted = [each.cell for each in check_live(book)[0].messages if "hidden" in each.text]
    expect("The rows noted as hidden", noted, ["Demand!A3"])


def _hidden_formulas(scratch: Scratch) -> None:
    book = scratch.open(example_workbook("paper"))
    scratch.cell("Demand", "B4").formula = "=3*B2+1"
    scratch.hands.protect_and_hide_formulas(book.sheets["Demand"])
    (product,) = check_live(book)[0].problem.products
    expect("The demand that was read", list(product.demand), [80, 160, 241])


def _saved_and_shortened(scratch: Scratch) -> None:
    """Excel lists every formula in a file that it saves, and the shorter plan has them elsewhere."""
    scratch.open(example_workbook("paper"))
    _solve_the_file_and_open_it(scratch)
    expect("Summary!B4 of the solved file", scratch.value("Summary", "B4"), _COST)
    scratch.cell("Demand", "A4:B4").clear_contents()
    scratch.hands.save(scratch.book)
    _solve_the_file_and_open_it(scratch)
    expect("Summary!B4 of the shortened file", scratch.value("Summary", "B4"), _COST_OF_TWO_PERIODS)
    expect("Schedule!B7", scratch.value("Schedule", "B7"), 80 + 160)
    expect("Kept sheets", [name for name in scratch.sheet_names() if "(kept" in name], [])


def _solve_the_file_and_open_it(scratch: Scratch) -> None:
    scratch.close()
    solved = scratch.path.with_name("solved.xlsx")
    solve_workbook(scratch.path, solved)
    data = solved.read_bytes()
    solved.unlink()
    scratch.open(data)


def _warnings(messages: Iterable[Message]) -> list[str]:
    return [str(each) for each in messages if each.level != "note"]


# The first six share a workbook.
CHECKS = [
    Check("Solve", _solve),
    Check("Totals and number formats", _totals_and_formats),
    Check("Names and chart series", _names_and_series),
    Check("Solve again", _solve_again),
    Check("A changed result sheet is kept, and names follow", _kept_sheet),
    Check("A bad cell is named and selected", _bad_cell),
    Check("Dates as periods", _dates),
    Check("A hidden row is noted", _hidden_row),
    Check("A protected sheet that hides its formulas", _hidden_formulas),
    Check("A file solved, saved by Excel, shortened and solved", _saved_and_shortened),
]
