"""A what-if reaches the inputs that are formulas of the cells it changes."""

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from smoothplan import read_workbook, solve
from tests.support.books import parts, rewrite, save


def book(tmp_path, overtime, *changes, **more):
    """In each of two months, 100 units on Day at 10 and 20 on Overtime at 15: 2,600."""
    sheets = {
        "Demand": [["Period", "Demand"], ["Jan", 120], ["Feb", 120]],
        "Capacity": [["Period", "Day", "Overtime"], ["All", 100, 50]],
        "Costs": [["Period", "Day", "Overtime", "Holding"], ["All", 10, overtime, 9]],
        "What if": [
            ["Scenario", "Sheet", "Column", "From", "Add", "Set to"],
            *(["Rise", "Costs", *c] for c in changes),
        ],
    }
    return save(tmp_path / "plan.xlsx", sheets | more)


def with_the_rise(path):
    return solve(read_workbook(path).problem).what_ifs[0].total_cost


@pytest.mark.parametrize(
    ("changes", "total"),
    [
        ([["Day", None, 2]], 2 * (1200 + 360)),
        ([["Day", "Feb", 2]], 1300 + 1200 + 360),
        ([["Day", None, 2], ["Overtime", None, 1]], 2 * (1200 + 380)),
        ([["Overtime", None, None, 16], ["Day", None, 2]], 2 * (1200 + 320)),
    ],
)
def test_a_formula_follows_the_change(tmp_path, changes, total):
    assert with_the_rise(book(tmp_path, "=B2*1.5", *changes)) == total


def test_it_is_followed_through_another_sheet(tmp_path):
    path = book(tmp_path, "=Rates!A2", ["Day", None, 2], Rates=[[1.5], ["=Costs!B2*A1"]])
    assert with_the_rise(path) == 2 * (1200 + 360)


def stored(path, value):
    """As Excel would have saved the formula."""
    name = "xl/worksheets/sheet3.xml"
    xml = parts(path)[name]
    for empty in (b"<v></v>", b"<v />", b"<v/>"):
        xml = xml.replace(empty, b"<v>%d</v>" % value)
    return rewrite(path, {name: xml})


def test_it_is_followed_through_a_defined_name(tmp_path):
    path = book(tmp_path, "=Pay*1.5", ["Day", None, 2])
    named = openpyxl.load_workbook(path)
    named.defined_names["Pay"] = DefinedName("Pay", attr_text="Costs!$B$2")
    named.save(path)
    assert with_the_rise(stored(path, 15)) == 2 * (1200 + 360)


def test_a_formula_that_we_cannot_work_out_gives_no_figure(tmp_path):
    problem, messages = read_workbook(stored(book(tmp_path, "=OurRate(B2)", ["Day", None, 2]), 15))
    assert (solve(problem).total_cost, dict(problem.what_ifs)) == (2600, {})
    assert "'Rise' is not costed: Costs!C2 depends" in messages[0].text
