"""Workbooks with a sheet Links."""

from dataclasses import fields

from smoothplan.catalogue import inputs, links
from tests.support.books import MONTHS, UNITS

HEADINGS = list(links.COLUMNS)


def link(
    name,
    cells,
    period=None,
    product=None,
    of=None,
    where=None,
    is_=None,
    times=None,
    by=None,
    route=None,
):
    return [name, cells, period, product, of, where, is_, times, by, route]


def linked(sheets, *rows):
    return sheets | {"Links": [HEADINGS, *rows]}


PLANT = [link("Shift capacity", 1000), link("Shift cost", 2), link("Holding", 1)]
"""Enough of the rest, where a test is about the demand."""

# The figures of `clean`, as a planner might keep them.
THEIRS = {
    "Sales": [["Month", *MONTHS], ["Units", *UNITS]],
    "Rates": [
        ["Crew", "Most", "Rate"],
        ["Day", 1500, 12],
        ["Night", 800, 17],
        [],
        ["Keeping", 2],
        ["On hand", 200],
    ],
}
ROWS = [
    link("Demand", "Sales!B2:G2", "Sales!B1:G1"),
    link("Shift capacity", "Rates!B2:B3", of="Rates!A2:A3"),
    link("Shift cost", "Rates!C2:C3", of="Rates!A2:A3"),
    link("Holding", "Rates!B5"),
    link("Opening stock", "Rates!B6"),
]


def theirs(*more, **sheets):
    """Costs `CLEAN_COST` as it is."""
    return linked(THEIRS | sheets, *ROWS, *more)


def as_links(problem):
    """Any problem as one long list of figures, with a link for each input."""
    data = [["Input", "Period", "Product", "Of", "Value"]]
    rows = []

    def give(each, value, product=None, of=None):
        if value is None:
            return
        by_period = isinstance(value, tuple)
        first = len(data) + 1
        for period, one in zip(problem.periods, value) if by_period else [(None, value)]:
            one = {True: "yes", False: "no"}[one] if isinstance(one, bool) else one
            data.append(
                [each.link_name, period, product, of, "unlimited" if one == float("inf") else one]
            )
        if all(line[4] is None for line in data[first - 1 :]):
            return

        def cells(column):
            return f"Data!{column}{first}:{column}{len(data)}"

        labels = (
            cells(c) if is_given else None for c, is_given in zip("BCD", (by_period, product, of))
        )
        rows.append(link(each.link_name, cells("E"), *labels))

    def give_all(owner, holder, **whose):
        defaults = {field.name: field.default for field in fields(holder)}
        for each in inputs.owned_by(owner):
            if (value := getattr(holder, each.field)) != defaults[each.field]:
                give(each, value, **whose)

    for product in problem.products:
        give_all("product", product, product=product.name)
        give_all("limits", product.limits, product=product.name)
        for each, named in (
            (inputs.RESOURCE_USE, product.resource_hours),
            (inputs.SETUP_TIME, product.resource_setup_time),
            (inputs.QUANTITY, product.components),
        ):
            for name, value in (named or {}).items():
                give(each, value, product.name, name)
    for owner, holders in (("shift", problem.shifts), ("resource", problem.resources)):
        for holder in holders:
            give_all(owner, holder, of=holder.name)
    give_all("limits", problem.limits)
    give_all("problem", problem)
    if problem.workforce:
        give_all("workforce", problem.workforce)
    return linked({"Data": data}, *rows)
