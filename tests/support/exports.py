"""Exports of a few usual layouts, and the ways in which systems and people disturb them."""

import csv
import datetime as dt
import io
from dataclasses import dataclass, field

from smoothplan.cells.addresses import column_letters
from smoothplan.inputs.exports.export import Export, File
from smoothplan.inputs.reader import read_fully
from smoothplan.xlsx.export_files import open_export
from tests.support.books import MemoryBook
from tests.support.links import PLANT, link, linked

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
NAMES = ["Chairs", "Tables", "Stools", "Desks", "Beds", "Łóżko", "10.10", "10.1", "007", "Sofa 2"]
SUMS = ["Total", "Subtotal", "Summe", "Seating", "All", "Razem", "***", "Plant North"]
LAYOUTS = ["across", "down", "long", "orders", "whole orders", "blocks", "stacked"]


def read_export(plan, sheets, merged=None):
    """Both are sheets of rows. A CSV file is given as its bytes."""
    book = MemoryBook(plan)
    if isinstance(sheets, bytes):
        return read_fully(book, open_export([("export", sheets)], book).export)
    return read_fully(book, Export([File(MemoryBook(sheets, merged), "export")], None))


def as_csv(rows, encoding="utf-8", **options):
    csv.writer(out := io.StringIO(), **options).writerows(rows)
    return out.getvalue().encode(encoding)


def forecast(r, names, months):
    """By product and month, which is counted from 0."""
    return {name: {month: r.randrange(40, 3000) for month in months} for name in names}


@dataclass
class Table:
    layout: str
    head: list
    rows: list
    labels: list
    """The headings of the columns with labels."""
    figures: list
    """And of those with figures."""
    above: list = field(default_factory=list)
    below: list = field(default_factory=list)
    extra: dict = field(default_factory=dict)
    """Lines to put after a row, by that row's id."""

    @property
    def is_a_grid(self):
        return "Qty" not in self.figures

    def column(self, heading):
        return self.head.index(heading)

    def insert_column(self, place, heading, values):
        self.head.insert(place, heading)
        for row, value in zip(self.rows, values, strict=True):
            row.insert(place, value)

    def lines(self):
        """Those in ``extra`` are functions, so that they fit the columns as these end up."""
        found = [*self.above, self.head]
        for row in self.rows:
            found += [row, *(line for make in self.extra.get(id(row), ()) for line in make())]
        return [*found, *self.below]

    def after(self, row, make):
        self.extra.setdefault(id(row), []).append(make)


def table_of(layout, demand, stock):
    names, months = list(demand), list(next(iter(demand.values())))
    labels = [MONTHS[month % 12] for month in months]
    if layout in ("across", "stacked"):
        rows = [[name, *demand[name].values()] for name in names]
        below = [[], ["Item", "On hand"], *map(list, stock.items())] if layout == "stacked" else []
        return Table(layout, ["Item", *labels], rows, ["Item"], labels, below=below)
    if layout == "down":
        rows = [[label, *(demand[name][m] for name in names)] for m, label in zip(months, labels)]
        return Table(layout, ["Month", *names], rows, ["Month"], names)
    if layout == "blocks":
        rows = [
            [
                name if kind == "Forecast" else None,
                kind,
                *(qty + less for qty in demand[name].values()),
            ]
            for name in names
            for kind, less in (("Forecast", 0), ("Sold", -7))
        ]
        return Table(layout, ["Item", "Row", *labels], rows, ["Item"], labels)
    if layout == "long":
        rows = [
            [name, label, demand[name][m]] for name in names for m, label in zip(months, labels)
        ]
        return Table(layout, ["Item", "Month", "Qty"], rows, ["Item", "Month"], ["Qty"])
    rows = [
        [dt.date(2027 + m // 12, m % 12 + 1, 13 + n), name, demand[name][m], "Firm"]
        for n, name in enumerate(names)
        for m in months
    ]
    rows.insert(2, [rows[0][0], names[0], 777, "Cancelled"])
    return Table(layout, ["Due", "Item", "Qty", "Status"], rows, ["Item", "Due"], ["Qty"])


def plan_for(table):
    end, last = len(table.rows) + 1, column_letters(len(table.head) - 1)

    def column(letter):
        return (
            f"S!{letter}:{letter}"
            if table.layout == "whole orders"
            else f"S!{letter}2:{letter}{end}"
        )

    grid, top = f"S!B2:{last}{end}", f"S!B1:{last}1"
    orders = link("Demand", column("C"), column("A"), column("B"), None, column("D"), "<>Cancelled")
    stock = [f"S!{letter}{end + 3}:{letter}{2 * end + 1}" for letter in "AB"]
    rows = {
        "across": [link("Demand", grid, top, column("A"))],
        "stacked": [
            link("Demand", grid, top, column("A")),
            link("Opening stock", stock[1], None, stock[0]),
        ],
        "down": [link("Demand", grid, column("A"), top)],
        "blocks": [
            link(
                "Demand",
                f"S!C2:{last}{end}",
                f"S!C1:{last}1",
                column("A"),
                None,
                column("B"),
                "Forecast",
            )
        ],
        "long": [link("Demand", column("C"), column("B"), column("A"))],
    }.get(table.layout, [orders, link("Period length", "month")])
    return linked({"S": table.lines()}, *rows, *PLANT)


# Disturbances that change nothing of what an export says.


def shuffled_months(r, table):
    if table.layout == "down" or not table.is_a_grid:
        return r.shuffle(table.rows)
    first = table.column(table.figures[0])
    order = r.sample(range(first, first + len(table.figures)), len(table.figures))
    for row in (table.head, *table.rows):
        row[first : first + len(order)] = [row[n] for n in order]


def moved_column(r, table):
    old, new = r.randrange(len(table.head)), r.randrange(len(table.head))
    old = table.column(table.labels[0]) if table.is_a_grid else old
    new = r.choice([0, len(table.head) - 1]) if table.is_a_grid else new
    for row in (table.head, *table.rows):
        row.insert(new, row.pop(old))


def text_column(r, table):
    values = [r.choice(["pcs", "kg", "to check"]) for _ in table.rows]
    table.insert_column(r.randrange(len(table.head) + 1), "Unit", values)


def blank_column(r, table):
    table.insert_column(r.randrange(len(table.head) + 1), None, [None] * len(table.rows))


def figure_column(r, table):
    """Among products, such a column could be one, so it is a year there."""
    is_down = table.layout == "down"
    values = [2027 if is_down else r.randrange(5, 900) for _ in table.rows]
    table.insert_column(r.randrange(len(table.head) + 1), "Year" if is_down else "In stock", values)


def total_column(r, table):
    if table.is_a_grid:
        own = [n for n, heading in enumerate(table.head) if heading in table.figures]
        own = own if table.layout == "down" else own[: r.choice([3, len(own)])]
        values = [sum(row[n] for n in own) for row in table.rows]
        table.insert_column(own[-1] + 1, r.choice(["Q1", "Sum", "Razem"]), values)


def _add_total(table, name, rows, after):
    def make():
        line = [None] * len(table.head)
        line[table.column(table.labels[0])] = name
        for n, heading in enumerate(table.head):
            if heading in (*table.figures, "Q1", "Sum", "Razem"):
                line[n] = sum(row[n] for row in rows)
        if table.layout == "blocks":
            line[table.column("Row")] = "Forecast"
        return [line]

    rows = [row for row in rows if "Sold" not in row]
    table.after(after, make)


def subtotals(r, table):
    step = 2 if table.layout == "blocks" else 1
    cut, name = step * r.randrange(2, len(table.rows) // step), r.choice(SUMS[1:4])
    for rows in (table.rows[:cut], table.rows[cut:]):
        _add_total(
            table, f"{name} {len(table.extra)}" if r.random() < 0.3 else name, rows, rows[-1]
        )


def grand_total(r, table):
    _add_total(table, r.choice([SUMS[0], *SUMS[4:]]), table.rows, table.rows[-1])


def blank_rows(r, table):
    for row in r.sample(table.rows, r.choice([1, 2, len(table.rows)])):
        table.after(row, lambda: [[]])


def pages(r, table):
    step = 2 if table.layout == "blocks" else 1
    row = table.rows[step * r.randrange(1, len(table.rows) // step) - 1]
    footer = r.choice([[], [["Page 1 of 2"]], [[], ["Printed 4.1.2027", None, "Page 1"], []]])
    table.after(row, lambda: [*footer, *table.above, table.head])


def footer(r, table):
    text = r.choice(
        [["End of report"], ["Printed by", "Pat"], [f"{len(table.rows)} rows selected"]]
    )
    table.after(table.rows[-1], lambda: [[], text])


def title(r, table):
    lines = [["Open orders"], ["Week", 41], [], ["Printed", dt.date(2027, 1, 4)], [None, "Plant 2"]]
    table.above += r.sample(lines, r.randint(1, 4))


HARMLESS = [
    shuffled_months,
    moved_column,
    text_column,
    blank_column,
    figure_column,
    total_column,
    subtotals,
    grand_total,
    blank_rows,
    title,
    pages,
    footer,
]
"""In the order in which they can be put together."""


# Disturbances after which a figure is in doubt.


def _a_row(r, table):
    return r.choice([row for row in table.rows if "Cancelled" not in row and "Sold" not in row])


def word_for_a_figure(r, table):
    row = r.choice([table.rows[0], _a_row(r, table)])
    row[table.column(r.choice(table.figures))] = r.choice(["ca. 1200", "#N/A", "tbd"])


def blank_label(r, table):
    _a_row(r, table)[table.column(r.choice(table.labels))] = None


def word_for_a_period(r, table):
    if table.layout in ("across", "stacked", "blocks"):
        table.head[table.column(r.choice(table.figures))] = "Later"
    else:
        _a_row(r, table)[table.column(table.labels[-1])] = "Later"


def month_for_a_product(r, table):
    if table.layout == "down":
        table.head[table.column(r.choice(table.figures))] = "Aug"
    else:
        _a_row(r, table)[table.column("Item")] = "Aug"


def missing_month(r, table):
    if table.layout in ("across", "stacked", "blocks"):
        place = table.column(table.figures[1])
        for row in (table.head, *table.rows):
            del row[place]
        del table.figures[1]
    elif "Month" in table.head:
        months = [row[table.column("Month")] for row in table.rows]
        table.rows = [row for row in table.rows if months[1] not in row]


def heading_twice(r, table):
    values = [r.randrange(40, 3000) for _ in table.rows]
    table.insert_column(r.randrange(len(table.head) + 1), r.choice(table.figures), values)


def new_kind(r, table):
    for heading, value in (("Status", "Canceled"), ("Row", "Fcst")):
        if heading in table.head:
            r.choice(table.rows)[table.column(heading)] = value


def wrong_total(r, table):
    _add_total(table, "Total", table.rows[1:] + table.rows[-2:], table.rows[-1])


HARMFUL = [
    word_for_a_figure,
    blank_label,
    word_for_a_period,
    month_for_a_product,
    missing_month,
    heading_twice,
    new_kind,
    wrong_total,
]
