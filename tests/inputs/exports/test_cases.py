"""Exports that were once misread, and good ones that once stopped. Each is written out by hand."""

import datetime as dt

import pytest

from smoothplan import InputError, read_workbook
from tests.support.books import save, turned
from tests.support.exports import as_csv, read_export
from tests.support.links import PLANT, link, linked

_ = None
HEAD = ["Item", "Jan", "Feb", "Mar"]
CHAIRS, TABLES, STOOLS = ["Chairs", 120, 150, 210], ["Tables", 31, 42, 65], ["Stools", 14, 9, 26]
GRID, SUMS, DESKS = [HEAD, CHAIRS, TABLES, STOOLS], [165, 201, 301], ["Desks", 7, 11, 5]
CLEAN = {name: tuple(figures) for name, *figures in GRID[1:]}
BY_GRID = link("Demand", "F!B2:D4", "F!B1:D1", "F!A2:A4")


def plan(rows=GRID, *links, **sheets):
    return linked({"F": rows} | sheets, *(links or [BY_GRID]), *PLANT)


def demand(book, rows, **sheets):
    export = rows if isinstance(rows, bytes) else {"F": rows} | sheets
    return {p.name: p.demand for p in read_export(book, export).problem.products}


def said(book, rows, level, **sheets):
    return [str(m) for m in read_export(book, {"F": rows} | sheets).messages if m.level == level]


def stop(book, rows, **sheets):
    with pytest.raises(InputError) as caught:
        demand(book, rows, **sheets)
    return str(caught.value.messages[0])


@pytest.mark.parametrize(
    "rows",
    [
        turned(GRID),
        [HEAD, ["Plant", *SUMS], *GRID[1:]],
        [HEAD, CHAIRS, TABLES, ["Big", 151, 192, 275], STOOLS, ["Small", 14, 9, 26], ["*", *SUMS]],
        [*GRID, ["Total", 165, 202, 301]],
        [*GRID, [], ["Records", 3]],
        [["Thousand Oaks plant"], *GRID],
        [["Code", *HEAD[1:]], *GRID[1:]],
    ],
    ids=["turned", "total on top", "groups", "rounded", "a count", "a title", "another corner"],
)
def test_a_grid_gives_the_clean_figures(rows):
    assert demand(plan(), rows) == CLEAN


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*GRID, ["Total", 180, 220, 330]], "F!A5: This row is named like a total"),
        ([*GRID, ["Company", 172, 212, 306]], "F!A5: Is 'Company' a new product?"),
        ([*GRID, ["Total", *SUMS], ["Budget", 17, 20, 29]], "F!A6: Is 'Budget' a new product?"),
        ([HEAD, ["Year", 2027, 2027, 2027], *GRID[1:]], "F!A2: Is 'Year' a new product?"),
        ([*GRID, [], ["Samples"], DESKS], "F!A7: Is 'Desks' a new product? It stands apart"),
        (
            [HEAD, CHAIRS, ["Red", 100, 90, 10], ["Blue", 20, 60, 200], *GRID[2:]],
            "F!A2: 'Chairs' is the sum",
        ),
        ([*GRID, CHAIRS], "F!A5: This row has the same labels as that of A2"),
        ([["In thousands"], *GRID], "F!A1: The figures may be on another scale"),
        ([["Item", "Jan", "Mar", "Apr"], *GRID[1:]], "F!C1: 'Mar' follows 'Jan'"),
        (
            [["Item", "Jan", "Feb", "Mrach"], *GRID[1:]],
            "F!D1: 'Mrach' is not like the other periods",
        ),
        (
            [["Item", "W1", "W2", "W3"], *GRID[1:]],
            "These periods are weeks, where the plan's are months",
        ),
        ([[*row, more] for row, more in zip(GRID, ["Past due", 5, 6, 7])], "F!E1: 'Past due'"),
    ],
)
def test_a_grid_in_doubt_stops(rows, words):
    assert words in stop(plan(), rows)


def test_new_and_missing_products_are_named():
    rows = [HEAD, CHAIRS, DESKS, STOOLS]
    assert said(plan(), rows, "note") == ["F!A3: New since the plan: the product 'Desks'."]
    assert "not in this file: the product 'Tables'" in said(plan(), rows, "warning")[0]


def test_a_new_product_with_the_figures_of_its_neighbour_is_a_product():
    assert demand(plan(), [*GRID, ["Left stool", *STOOLS[1:]]])["Left stool"] == CLEAN["Stools"]


def test_a_column_of_other_figures_is_named_and_left_out():
    rows = [[row[0], more, *row[1:]] for row, more in zip(GRID, ["On hand", 5, 6, 7])]
    assert demand(plan(), rows) == CLEAN
    assert said(plan(), rows, "warning")[0].startswith("F!B1: 'On hand' is new")


def test_one_product_becomes_several():
    book = plan(GRID[:2], link("Demand", "F!B2:D2", "F!B1:D1", "F!A2"))
    assert demand(book, GRID) == CLEAN


@pytest.mark.parametrize("labels", [(51, 52, 1), (11, 12, 1), ("P12", "P13", "P1")])
def test_numbered_periods_keep_their_order_over_the_end_of_a_year(labels):
    before = [labels[0] - 1, *labels[:2]] if isinstance(labels[0], int) else ["P11", "P12", "P13"]
    account = read_export(
        plan([["Item", *before], *GRID[1:]]), {"F": [["Item", *labels], *GRID[1:]]}
    )
    assert (account.problem.periods, account.messages) == (labels, ())


def test_a_total_that_is_named_in_a_column_that_no_link_reads():
    rows = [["Region", *HEAD], ["North", *CHAIRS], ["South", "Chairs", 1, 2, 4], ["North", *TABLES]]
    book = plan(rows, link("Demand", "F!C2:E4", "F!C1:E1", "F!B2:B4"))
    export = [*rows[:3], ["Both", "Chairs", 121, 152, 214], rows[3]]
    assert demand(book, export) == {"Chairs": (121, 152, 214), "Tables": CLEAN["Tables"]}
    assert "same labels" in stop(book, [*rows, rows[1]])


def test_a_part_of_a_table_is_found_by_its_names():
    book = plan(GRID, link("Demand", "F!B2:D3", "F!B1:D1", "F!A2:A3"))
    assert list(demand(book, [HEAD, STOOLS, CHAIRS, DESKS, TABLES])) == [
        "Chairs",
        "Desks",
        "Tables",
    ]
    assert "stands between" in stop(book, [HEAD, CHAIRS, TABLES, DESKS, STOOLS])


def test_twin_tables_are_told_apart_by_their_captions():
    last_year = [["Last year"], HEAD, ["Chairs", 1, 2, 3], ["Tables", 4, 5, 6], []]
    book = plan(
        [["Forecast"], *GRID, [], *last_year], link("Demand", "F!B3:D5", "F!B2:D2", "F!A3:A5")
    )
    assert demand(book, [*last_year, ["Forecast"], *GRID]) == CLEAN


ORDERS = [
    ["No", "Due", "Item", "Qty", "Status"],
    ["SO-1", "15/01/2027", "Jam", 10, "Firm"],
    ["SO-2", "20/02/2027", "Oil", 20, "Firm"],
    ["SO-3", "25/02/2027", "Jam", 40, "Cancelled"],
]
BY_ORDER = [
    link("Demand", "F!D:D", "F!B:B", "F!C:C", _, "F!E:E", "<>Cancelled"),
    link("Period length", "month"),
]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([["SO-4", "21/02/2027", "Jam", 5, "Canceled"]], "F!E5: The plan has no 'Canceled'"),
        ([["SO-4", _, "Jam", 5, "Firm"]], "F!B5: This row has figures but no period"),
        ([["SO-4", "21/02/2072", "Jam", 5, "Firm"]], "F!B5: The date 2072-02-21"),
        ([ORDERS[1]], "This row is a copy of row 2"),
        (
            [[], ["PO", "Arrives", "Part", "In", "From"], ["P-1", "21/02/2027", "Jam", 5, "Firm"]],
            "another table",
        ),
    ],
)
def test_a_list_in_doubt_stops(more, words):
    assert words in stop(plan(ORDERS, *BY_ORDER), [*ORDERS, *more])


def test_a_heading_that_is_there_twice_stops():
    rows = [[*row, more] for row, more in zip(ORDERS, ["Qty", 1, 2, 3])]
    assert "The heading 'Qty' is in D1 and F1" in stop(plan(ORDERS, *BY_ORDER), rows)


def test_the_plan_shows_whether_the_day_comes_first():
    rows = [
        ORDERS[0],
        ["SO-7", "01/02/2027", "Jam", 5, "Firm"],
        ["SO-8", "01/03/2027", "Jam", 7, "Firm"],
    ]
    problem = read_export(plan(ORDERS, *BY_ORDER), as_csv(rows)).problem
    assert problem.periods == (dt.date(2027, 2, 1), dt.date(2027, 3, 1))


def test_a_new_sheet_with_the_same_headings_stops():
    assert "The sheet F (2) is new" in stop(plan(ORDERS, *BY_ORDER), ORDERS, **{"F (2)": ORDERS})


def test_a_code_that_excel_made_a_number_is_the_same_product():
    book = plan(
        [HEAD, [7, 1, 2, 3], [8, 4, 5, 6], [9, 7, 8, 9]],
        BY_GRID,
        link("Opening stock", 5, product=7),
    )
    account = read_export(
        book, as_csv([HEAD, ["007", 1, 2, 4], ["008", 4, 5, 6], ["009", 7, 8, 9]])
    )
    assert [(p.name, p.opening_stock) for p in account.problem.products] == [
        ("7", 5),
        ("8", 0),
        ("9", 0),
    ]


def test_a_new_product_needs_its_hours():
    items = [["Item", "Hours"], ["Chairs", 1], ["Tables", 2], ["Stools", 3]]
    book = plan(GRID, BY_GRID, link("Hours per unit", "I!B2:B4", product="I!A2:A4"), I=items)
    assert "Hours per unit has no figure for the product 'Desks'" in stop(
        book, [*GRID, DESKS], I=items
    )


def test_a_key_that_is_gone_is_not_taken_for_its_sibling():
    keys = [["Shift 1 rate", 10], ["Shift 2 rate", 15]]
    book = plan(GRID, BY_GRID, link("Material", "K!B2"), K=keys)
    moved = read_export(book, {"F": GRID, "K": [["Rates"], ["Shift 2 rate", 16], keys[0]]})
    assert moved.problem.products[0].material == (16, 16, 16)
    assert "it has no 'Shift 2 rate'" in stop(book, GRID, K=[keys[0], ["Shift 3 rate", 44]])


def test_a_sheet_that_only_a_formula_reads_is_the_exports(tmp_path):
    keys = [["Hours", 160], ["Crew", 20]]
    book = save(tmp_path / "plan.xlsx", plan(GRID, BY_GRID, link("Storage", "=K!B1*K!B2"), K=keys))
    export = save(tmp_path / "new.xlsx", {"F": GRID, "K": [["Hours", 150], ["Crew", 30]]})
    assert read_workbook(export, links=book).problem.limits.storage == (4500,) * 3
    save(export, {"F": GRID, "K": [["Note", 1], *keys]})
    with pytest.raises(InputError, match="cannot be sure of its new value"):
        read_workbook(export, links=book)
