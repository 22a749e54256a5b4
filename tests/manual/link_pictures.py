"""The worked pictures of docs/own-workbook.md."""

import datetime as dt

import xlsxwriter

from smoothplan.cells.addresses import column_letters, parse_area
from smoothplan.cells.references import covers
from tests.support.links import HEADINGS, link

_ = None
COLOURS = {
    "Cells": "#FFE699",
    "Period": "#BDD7EE",
    "Product": "#C6E0B4",
    "Of": "#F8CBAD",
    "Where": "#D9C3E9",
    "Route": "#F8CBAD",
}
PICTURES = {
    "grid": (
        "Forecast",
        [
            ["Item", "Jan", "Feb", "Mar", "Total"],
            ["Chairs", 90, 120, 210, 420],
            ["Tables", 20, 30, 50, 100],
        ],
        [link("Demand", "Forecast!B2:D3", "Forecast!B1:D1", "Forecast!A2:A3")],
    ),
    "list": (
        "Orders",
        [
            ["Order", "Item", "Due", "Qty"],
            ["SO-1", "Chairs", dt.date(2027, 1, 8), 40],
            ["SO-2", "Tables", dt.date(2027, 3, 2), 50],
            ["SO-3", "Chairs", dt.date(2027, 1, 21), 50],
        ],
        [link("Demand", "Orders!D:D", "Orders!C:C", "Orders!B:B"), link("Period length", "month")],
    ),
    "blocks": (
        "Board",
        [
            ["Item", "Row", "Jan", "Feb"],
            ["Chairs", "Forecast", 90, 120],
            [_, "Last year", 80, 95],
            ["Tables", "Forecast", 20, 30],
            [_, "Last year", 25, 20],
        ],
        [link("Demand", "Board!C2:D5", "Board!C1:D1", "Board!A2:A5", _, "Board!B2:B5", "Forecast")],
    ),
    "machines": (
        "Shop",
        [
            ["Minutes", "Saw", "Lathe"],
            ["Chairs", 6, 15],
            ["Tables", 30, _],
            ["Hours a month", 160, 120],
        ],
        [
            link("Hours on resource", "Shop!B2:C3", _, "Shop!A2:A3", "Shop!B1:C1", by=60),
            link("Resource hours", "Shop!B4:C4", of="Shop!B1:C1"),
        ],
    ),
    "routes": (
        "Routings",
        [
            ["Item", "Line", "Minutes", "Change-over"],
            ["Jars", "Filler 1", 15, 40],
            ["Jars", "Filler 2", 18, 40],
            ["Tubs", "Filler 2", 24, 90],
        ],
        [
            link(
                "Hours on resource",
                "Routings!C2:C4",
                _,
                "Routings!A2:A4",
                "Routings!B2:B4",
                by=60,
                route="Routings!B2:B4",
            ),
            link("Setup cost", "Routings!D2:D4", _, "Routings!A2:A4", route="Routings!B2:B4"),
        ],
    ),
}


def draw(path, name, rows, links):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.set_column(0, 0, 3)
        sheet.set_column(1, 9, 14)
        sheet.set_landscape()

        def put(row, column, value, **look):
            look |= {"num_format": "yyyy-mm-dd"} if isinstance(value, dt.date) else {}
            look = {"border": 1, "border_color": "#BBBBBB", "font_size": 10, "align": "left"} | look
            sheet.write(row, column, value, book.add_format(look))

        ranges = [
            (parse_area(text.partition("!")[2]), COLOURS[column])
            for row in links
            for column, text in zip(HEADINGS, row)
            if "!" in str(text)
        ]
        sheet.write(0, 0, f"Your sheet {name}", book.add_format({"bold": True}))
        for c in range(len(rows[0])):
            put(1, c + 1, column_letters(c), bg_color="#E7E6E6", align="center")
        for r, row in enumerate(rows):
            put(r + 2, 0, r + 1, bg_color="#E7E6E6", align="center")
            for c, value in enumerate(row):
                colour = next(
                    (colour for area, colour in ranges if covers(area, (r, c))), "#FFFFFF"
                )
                put(r + 2, c + 1, value, bg_color=colour)
        top = len(rows) + 3
        sheet.write(top, 0, "The sheet Links", book.add_format({"bold": True}))
        used = [i for i in range(len(HEADINGS)) if any(row[i] is not None for row in links)]
        for c, i in enumerate(used, 1):
            put(top + 1, c, HEADINGS[i], bold=True, bg_color="#1F3864", font_color="#FFFFFF")
            for r, row in enumerate(links, top + 2):
                put(
                    r, c, row[i], bg_color=COLOURS[HEADINGS[i]] if "!" in str(row[i]) else "#FFFFFF"
                )
