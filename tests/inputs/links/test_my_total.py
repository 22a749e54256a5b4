"""My workers, My bought and My total: the planner's own plan, as a check on the links."""

import pytest

from smoothplan import solve, solve_workbook
from tests.support.books import errors, read, save, text_in, values
from tests.support.links import link, linked

TOP = "Plan!B1:E1"
MINE = {
    "My plan": [220, 240, 240, 220],
    "My workers": [12, 12, 12, 12],
    "My bought": [0, 0, 80, 0],
}
# 48 wages of 900, 2 hires at 300, 80 bought at 70, and 40 + 20 + 0 held at 4.
COST = 43_200 + 600 + 5_600 + 240


def plan(total=COST, wage=900, *more, **mine):
    lines = {
        k: v for k, v in (MINE | {k.replace("_", " "): v for k, v in mine.items()}).items() if v
    }
    rows = [["Month", "Jan", "Feb", "Mar", "Apr"], ["Sales", 180, 260, 340, 220]]
    rates = {"Shift capacity": 20, "Shift cost": 0, "Holding": 4, "Opening workers": 10}
    rates |= {"Hiring cost": 300, "Layoff cost": 500, "Wage": wage, "Subcontract cost": 70}
    return linked(
        {"Plan": [*rows, *([name, *values] for name, values in lines.items())]},
        link("Demand", "Plan!B2:E2", TOP),
        *(link(name, f"Plan!B{n}:E{n}", TOP) for n, name in enumerate(lines, 3)),
        *map(link, rates, rates.values()),
        *([link("My total", total)] if total else []),
        *more,
    )


def solved(sheets):
    result = solve(read(sheets).problem)
    return result.my_plan, [m.text for m in result.messages if m.level == "warning"]


@pytest.mark.parametrize(
    ("total", "words"), [(COST, "own total"), (COST + 49, "own 49,689 to within")]
)
def test_the_summary_says_that_the_two_agree(total, words, tmp_path):
    result = solve_workbook(save(tmp_path / "plan.xlsx", plan(total)))
    assert (result.my_plan.total_cost, [m for m in result.messages if m.level == "warning"]) == (
        COST,
        [],
    )
    assert f"49,640 (that agrees with your {words}" in text_in(
        tmp_path / "plan-solved.xlsx", "Summary"
    )


def test_a_wrong_link_draws_a_warning_with_both_figures_and_our_parts():
    mine, (warning,) = solved(plan(wage=90))
    assert mine.total_cost == COST - 48 * 810
    for words in ("gives 49,640", "at 10,760", "wages 4,320", "hiring 600", "subcontract 5,600"):
        assert words in warning


def test_a_total_that_is_just_too_far_off_draws_it_too():
    assert len(solved(plan(COST + 51))[1]) == 1


def test_what_is_not_given_is_chosen():
    # 11, 12, 12 and 11 workers make their output: 46 wages, 2 hires and 1 layoff.
    assert solved(plan(None, My_workers=None))[0].total_cost == COST - 2 * 900 + 500
    # Buying 30 early holds them for two months.
    assert solved(plan(None, My_bought=[30, 0, 50, 0]))[0].total_cost == COST + 2 * 30 * 4


def test_a_head_count_may_be_given_alone():
    # Twelve make 240 a month: 180 + 60, then 240 and 240, and 60 are bought for March.
    mine, _ = solved(plan(None, My_plan=None, My_bought=None))
    assert mine.total_cost == 43_800 + 60 * 70 + (60 + 40) * 4


def test_too_few_workers_for_their_output_are_named():
    mine, (warning,) = solved(plan(My_workers=[12, 10, 12, 12]))
    assert [(b.period, b.limit, b.planned) for b in mine.breaches] == [(1, 12, 10)]
    assert "cannot cost that plan" in warning


def test_buying_where_nothing_can_be_bought_is_named():
    sheets = plan(None, My_plan=[240, 240, 300, 220], My_workers=None)
    sheets["Links"] = [row for row in sheets["Links"] if row[0] != "Subcontract cost"]
    assert [(b.period, b.limit, b.planned) for b in solved(sheets)[0].breaches] == [(2, 0, 80)]


def test_a_total_with_no_plan_is_not_passed_over_in_silence():
    assert "not linked" in solved(plan(My_plan=None, My_workers=None, My_bought=None))[1][0]


def test_a_total_is_not_checked_against_some_of_the_periods():
    assert solved(plan(COST, 900, link("Last period", "Feb")))[0].total_cost == 24 * 900 + 600 + 160
    assert read(plan(COST, 900, link("Last period", "Feb"))).problem.my_total is None


def test_head_counts_need_a_workforce():
    sheets = plan()
    workforce = ("Opening workers", "Hiring cost", "Layoff cost", "Wage")
    sheets["Links"] = [row for row in sheets["Links"] if row[0] not in workforce]
    assert "has no workforce" in errors(sheets)[0].text


def test_a_guess_stops_the_solve_until_it_is_picked():
    (error,) = errors(plan(COST, 900, link("? Backlog", 5)))
    assert "If that is right, pick Backlog" in error.text


def test_as_read_names_the_total_and_gives_no_false_unit(tmp_path):
    solve_workbook(save(tmp_path / "plan.xlsx", plan(COST)))
    rows = values(tmp_path / "plan-solved.xlsx", "As read")
    options = next(row[0] for row in rows if str(row[0]).startswith("Options in use"))
    assert ("My total" in options, "Links" in options) == (True, False)
    assert next(row[2:4] for row in rows if row[0] == "My total") == [COST, "money"]
