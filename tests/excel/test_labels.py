"""The labels that Use as fills in for a selection."""

import datetime as dt

import pytest

from smoothplan.catalogue.links import LINKABLE
from smoothplan.cells.addresses import parse_area
from smoothplan.cells.ranges import Range
from smoothplan.excel.use_as.labels import row_for
from tests.support.books import MemoryBook, turned

GRID = [
    ["Forecast"],
    ["Family", "Code", "Unit", "Jan", "Feb", "Mar", "Total"],
    ["Pumps", "P-1", "pcs", 1, 2, 3, 6],
    ["Pumps", "P-2", "pcs", 4, 5, 6, 15],
    ["Total", None, None, 5, 7, 9, 21],
    [],
    ["Night shift capacity (units)", None, None, 9, 9, 8],
    ["Cost per unit, night", 17],
    ["Production cost", 12],
]
ORDERS = [
    ["Order", "Ordered on", "Item", "Qty", "Due date"],
    *([f"SO-{n}", dt.date(2027, 1, n), "Jam", 5, dt.date(2027, 2, n)] for n in (1, 2, 3)),
]
SUB_COLUMNS = [
    [None, "Week 1", None, "Week 2", None],
    ["Item", "Make", "Orders", "Make", "Orders"],
    ["Oak", 1, 2, 3, 4],
    ["Pine", 1, 2, 3, 4],
]
BLOCKS = [
    ["Part", "Row", "Jan", "Feb"],
    *([part, row, 1, 2] for part in ("A-1", "A-2") for row in ("Stock", "Forecast")),
]
ROUTING = [["Code", "Lathe", "Mill"], ["P-1", 1, 2], ["P-2", 3, 4]]
SOLVER = [["Month", 1, 2, 3], ["Demand", 5, 6, 7], ["Chairs", 1, 2, 3]]
BY_YEAR = [["Year", "Month", "Units", "Remark"], [2027, 12, 5, "rush"], [2028, 1, 6, "quiet"]]


@pytest.mark.parametrize(
    ("rows", "selected", "name", "expected"),
    [
        (GRID, "D3:F4", "Demand", {"Period": "D2:F2", "Product": "B3:B4"}),
        (GRID, "A2:G5", "Demand", {"Cells": "D3:F4", "Period": "D2:F2", "Product": "B3:B4"}),
        (turned(GRID), "C4:D6", "Demand", {"Period": "B4:B6", "Product": "C2:D2"}),
        (GRID, "D7:F7", "Shift capacity", {"Period": "D2:F2", "Of": "Night"}),
        (GRID, "B8", "Shift cost", {"Of": "Night"}),
        (GRID, "B9", "Shift cost", {"Of": "Regular"}),
        (GRID, "B9", "Material", {}),
        (GRID, "D3:D4", "Opening stock", {"Product": "B3:B4"}),
        (GRID, "D3", "Holding", {"Product": "B3"}),
        (ORDERS, "D:D", "Demand", {"Period": "E:E", "Product": "C:C"}),
        (ORDERS, "D1:D4", "Demand", {"Cells": "D2:D4", "Period": "E2:E4", "Product": "C2:C4"}),
        (
            SUB_COLUMNS,
            "B3:E4",
            "Demand",
            {"Period": "B1:E1", "Product": "A3:A4", "Where": "B2:E2", "Is": "Orders"},
        ),
        (
            BLOCKS,
            "C2:D5",
            "Demand",
            {"Period": "C1:D1", "Product": "A2:A5", "Where": "B2:B5", "Is": "Forecast"},
        ),
        (ROUTING, "B2:C3", "Hours on resource", {"Product": "A2:A3", "Of": "B1:C1"}),
        (turned(ROUTING), "B2:C3", "Hours on resource", {"Product": "B1:C1", "Of": "A2:A3"}),
        (ROUTING, "C2:C3", "Hours on resource", {"Product": "A2:A3", "Of": "Mill"}),
        (turned(ROUTING), "B2:B3", "Resource hours", {"Of": "A2:A3"}),
        (SOLVER, "B2:D2", "Demand", {"Period": "B1:D1"}),
        (SOLVER, "B3:D3", "Demand", {"Period": "B1:D1", "Product": "A3"}),
        (BY_YEAR, "C2:C3", "Demand", {"Period": "A2:A3, B2:B3"}),
    ],
)
def test_the_labels_above_and_beside(rows, selected, name, expected):
    (sheet,), _ = MemoryBook({"S": rows}).sheets(["S"])
    known = () if name == "Demand" else {"p-1", "p-2"}
    row = row_for(sheet, Range("S", parse_area(selected)), LINKABLE[name], known)
    found = {
        column: ", ".join(str(each)[2:] for each in given) if isinstance(given, list) else given
        for column, given in row.items()
    }
    assert found == {"Cells": selected} | expected
