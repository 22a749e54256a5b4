"""A number that may be an input is never dropped quietly."""

import pytest

from smoothplan import read_workbook, solve
from tests.support.books import (
    CLEAN_COST,
    MONTHS,
    TEMPLATES,
    UNITS,
    clean,
    edit,
    errors,
    read,
    save,
)

_ = None
FORCE = [["Opening workers", 3], ["Hiring cost", 1], ["Layoff cost", 1]]


def demand(heading, value):
    return [["Period", "Demand", heading], *([*row, value] for row in zip(MONTHS, UNITS))]


def shifts(name, *more):
    return {
        "Capacity": [["Period", "Day", name], ["All", 1500, 800]],
        "Costs": [["Period", "Day", name, "Holding", *more[:1]], ["All", 12, 17, 2, *more[1:]]],
    }


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        ({"Workforce": [*FORCE, ["Crew money", 900]]}, "Workforce!A4", "name it so"),
        ({"Settings": [["Opening stock", 2], ["Lateness OK", "yes"]]}, "Settings!A2", "name it so"),
        ({"Demand": demand("Export", 5)}, "Demand!C1", "What is 'Export'?"),
        ({"Demand": demand("Notebooks", 5)}, "Demand!C1", "add a Products sheet"),
        ({"Demand": demand(_, 5)}, "Demand!C2", "no heading"),
        (shifts("Supplier", "Material", 3), "Capacity!C1", "pay for material"),
        (shifts("Subcon.", "Material", 3), "Capacity!C1", "pay for material"),
        (shifts("Sbctr", "Material", 3), "Capacity!C1", "pay for material"),
        (shifts("Whse"), "Capacity!C1", "the store?"),
        (shifts("Zukauf") | {"Workforce": FORCE}, "Capacity!C1", "head count"),
        (shifts("Night", "Freight", 3), "Costs!E1", "a shift needs both"),
        ({"Settings": [["Opening stock", 2], ["Freight", 3]]}, "Settings!A2", "not a setting"),
        (shifts("Inventory"), "Costs!C1", "a shift, or"),
    ],
)
def test_it_is_a_question(sheets, cell, words):
    found = errors(clean(**sheets))[0]
    assert (found.cell, words in found.text) == (cell, True), found


def with_format(number, **sheets):
    book = clean(**sheets)
    return book | {"Settings": [*book["Settings"], ["Format", number]]}


@pytest.mark.parametrize(
    "sheets",
    [
        {"Demand": demand("Export", 5)},
        {"Demand": [*clean()["Demand"], ["Total", 5]]},
        {"Settings": [["Opening stock", 200], ["Crew money", 900]]},
        shifts("Whse"),
        shifts("Lager"),
    ],
)
def test_a_newer_question_does_not_stop_format_1(sheets):
    assert errors(with_format(2, **sheets))
    assert solve(read(with_format(1, **sheets)).problem).total_cost == CLEAN_COST


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        ({"Demand": demand("Note: export", 5)}, "Demand!C1", "'Note: export' is left out"),
        ({"Demand": demand("Revenue", 5)}, "Demand!C1", "'Revenue' is left out"),
        ({"Demand": demand("Last year", 5)}, "Demand!C1", "'Last year' is left out"),
        (
            {"Demand": [*clean()["Demand"], ["Total", 10700], ["Average", 1783]]},
            "Demand!A8",
            "'Total' and 'Average' are",
        ),
        ({"Demand": [*clean()["Demand"], ["Growth", 1.05]]}, "Demand!A8", "'Growth' is left out"),
        (
            {"Settings": [["Opening stock", 200], ["Version", 3]]},
            "Settings!A2",
            "'Version' is left out",
        ),
        (
            {"Demand": [*clean()["Demand"], [], ["Reserve", 50], ["Spare", 9]]},
            "Demand!A9",
            "'Reserve' and 'Spare' are outside",
        ),
        ({"Demand": [*clean()["Demand"], [], *clean()["Demand"]]}, "Demand!A9", "second grid"),
        ({"Rates": [["Backorder cost", 5], ["Material", 3]]}, "Rates!A1", "on Costs"),
        (shifts("With overtime"), "Capacity!C1", "what this shift adds"),
    ],
)
def test_it_is_named_in_one_warning(sheets, cell, words):
    problem, messages = read(clean(**sheets))
    (found,) = (m for m in messages if m.level == "warning")
    assert (found.cell, words in found.text) == (cell, True), found
    assert solve(problem).total_cost == CLEAN_COST


def test_an_input_on_another_sheet_is_a_warning_unless_the_plan_has_its_own():
    stock = {"Estoque": [["Item", "Qtd"], ["Bomba", 5]]}
    assert [(m.level, m.cell) for m in read(clean(Settings=None, **stock)).messages] == [
        ("warning", "Estoque!A1")
    ]
    assert [(m.level, m.passed_over) for m in read(clean(**stock)).messages] == [("note", True)]


@pytest.mark.parametrize(
    "labels",
    [
        ["M", "M+1", "M+2", "M+3"],
        ["Jan", "Feb", "Mar", "Rest of year"],
        ["FY27", "FY28", "FY29", "FY30"],
    ],
)
def test_a_label_with_a_figure_is_a_period(labels):
    rows = [["Period", "Demand"], *map(list, zip(labels, [100, 100, 200, 250]))]
    assert read(clean(Demand=rows)).problem.products[0].demand == (100, 100, 200, 250)


def test_with_no_format_a_later_input_is_named():
    (found,) = read(clean(Demand=demand("Receipts", 5))).messages
    assert (found.level, found.cell, "uses Receipts" in found.text) == (
        "warning",
        "Demand!C2",
        True,
    )
    assert read(with_format(3, Demand=demand("Receipts", 5))).messages == ()


def test_a_shift_is_settled_by_its_name():
    assert read(clean(**shifts("Supplier shift", "Material", 3))).messages == ()


def test_a_figure_that_an_input_is_worked_out_from_is_used(tmp_path):
    rows = [["Setting", "Value"], ["Opening stock", "=B3*B4"], ["Pallets", 10], ["Fill", 20]]
    problem, messages = read_workbook(save(tmp_path / "a.xlsx", clean(Settings=rows)))
    assert problem.products[0].opening_stock == 200
    assert {m.level for m in messages} == {"note"}


@pytest.fixture
def template(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes((TEMPLATES / "blank.xlsx").read_bytes())
    return path


def warned(path):
    return [m.cell for m in read_workbook(path).messages if "example" in m.text]


def test_examples_are_warned_of_until_they_are_typed_over_or_confirmed(template):
    assert sorted(warned(template)) == ["Capacity!B2", "Costs!B2", "Demand!A2"]
    edit(
        template,
        **{f"Demand_B{row}": 7 for row in range(2, 8)},
        Capacity_B2=1,
        Capacity_C2=2,
        Capacity_D2=3,
    )
    assert sorted(warned(template)) == ["Costs!B2", "Demand!A8"]
    edit(template, **{"How to_A2": None})
    assert warned(template) == []


def test_example_commitments_never_block_a_plan():
    examples = [["Shifts"], [1], [1.5], [2]]
    one_shift = {
        "Capacity": [["Period", "Day"], ["All", 9000]],
        "Costs": [["Period", "Day", "Holding"], ["All", 12, 2]],
    }
    assert list(read(clean(Commitments=examples, **one_shift)).problem.commitments.values()) == [1]
    assert not read(clean(Commitments=examples, Workforce=FORCE)).problem.commitments
