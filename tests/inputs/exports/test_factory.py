"""The example factory, planned from four CSV exports through one set of links."""

import datetime as dt
from dataclasses import replace

import pytest

from smoothplan import read_workbook, solve
from smoothplan.templates.examples import factory
from smoothplan.templates.factory import plant
from tests.support.books import save, values
from tests.support.exports import as_csv
from tests.support.links import link, linked

_ = None
MONDAY, WEEK = dt.date(2027, 1, 4), dt.timedelta(7)


def tables(problem, first):
    weeks = [first + t * WEEK for t in range(len(problem.periods))]
    orders = [
        [f"SO-{n}-{t}", p.name, weeks[t] + dt.timedelta(n % 5), qty]
        for n, p in enumerate(problem.products)
        for t, qty in enumerate(p.demand)
        if qty
    ]
    routings = [
        [
            p.name,
            r.name,
            r.resource_hours[r.name],
            r.hours_per_unit,
            r.cost,
            r.setup_cost,
            r.resource_setup_time[r.name],
            r.setup_time,
            r.minimum_lot,
        ]
        for p in problem.products
        for r in p.routes
    ]
    steps = ["Run", "Crew", "Extra", "Change cost", "Change", "Change crew", "Least"]
    return {
        "orders": [["Order", "Item", "Due", "Qty"], *orders],
        "items": [
            ["Item", "Keeping", "Late", "On hand"],
            *([p.name, p.holding, p.backlog, p.opening_stock] for p in problem.products),
        ],
        "routings": [["Item", "Line", *steps], *routings],
        "hours": [
            ["Week", *(r.name for r in problem.resources)],
            *map(list, zip(weeks, *(r.hours for r in problem.resources))),
        ],
    }


def plan_for(path, problem):
    def routed(name, column, of=None):
        cells = f"routings!{column}:{column}"
        return link(name, cells, _, "routings!A:A", of, route="routings!B:B")

    last, force = len(problem.periods) + 1, problem.workforce
    rows = [
        link("Demand", "orders!D:D", "orders!C:C", "orders!B:B"),
        link("Period length", "week"),
        *(
            link(name, f"items!{c}:{c}", _, "items!A:A")
            for name, c in zip(("Holding", "Backlog", "Opening stock"), "BCD")
        ),
        routed("Hours on resource", "C", "routings!B:B"),
        routed("Setup time", "G", "routings!B:B"),
        *map(
            routed,
            ("Hours per unit", "Route cost", "Setup cost", "Setup time", "Minimum lot"),
            "DEFHI",
        ),
        link("Resource hours", f"hours!B2:I{last}", f"hours!A2:A{last}", of="hours!B1:I1"),
        *(link("Shift capacity", s.capacity, of=s.name) for s in problem.shifts),
        *(link("Shift cost", s.cost, of=s.name) for s in problem.shifts),
        link("Opening workers", force.opening_workers),
        link("Hiring cost", force.hiring_cost),
        link("Layoff cost", force.layoff_cost),
        link("Wage", force.wage),
        link("Holding charged on", "ending stock"),
    ]
    return save(path, linked(tables(problem, MONDAY), *rows))


def export(folder, sheets, suffix=""):
    folder.mkdir()
    for name, rows in sheets.items():
        (folder / f"{name}{suffix}.csv").write_bytes(as_csv(rows))
    return folder


def figures(problem):
    count = len(problem.periods)

    def spread(value):
        return value if isinstance(value, tuple) else (value,) * count

    products = {
        p.name: (p.demand, spread(p.holding), spread(p.backlog), p.opening_stock, list(p.routes))
        for p in problem.products
    }
    return products, [(r.name, r.hours) for r in problem.resources]


def test_this_week_and_next_week_read_as_the_problems_that_they_are(tmp_path):
    plan = plan_for(tmp_path / "plan.xlsx", this := factory())
    problem, messages = read_workbook(export(tmp_path / "1", tables(this, MONDAY)), links=plan)
    assert (figures(problem), messages) == (figures(this), ())

    later = plant(products=52, seed=2).problem
    sheets = tables(later, MONDAY + WEEK)
    total = ["Total", _, _, sum(row[3] for row in sheets["orders"][1:])]
    sheets["orders"] = [["Open orders"], [], *sheets["orders"], total]
    sheets["items"] = [
        [*row[::-1], "Unit" if n == 0 else "pcs"] for n, row in enumerate(sheets["items"])
    ]
    sheets["hours"].append([MONDAY + 27 * WEEK, *[120] * 8])
    problem, messages = read_workbook(export(tmp_path / "2", sheets, " 2027-01-11"), links=plan)
    assert figures(problem) == figures(later)
    assert problem.periods[0] == MONDAY + WEEK
    # This plant has other routings, and the lines that its products have lost are named.
    assert all("has no line for" in m.text for m in messages if m.level != "note")
    assert "New since the plan: 2 products, 'P051' and 'P052'." in [m.text for m in messages]


def test_the_command_takes_the_files_or_their_folder(tmp_path, run):
    small = replace(plant(products=8, weeks=4).problem, commitments=())
    plan = plan_for(tmp_path / "plan.xlsx", small)
    sheets = dict(zip("abcd", tables(small, MONDAY).values()))  # Known by their headings alone.
    folder, cost = export(tmp_path / "week 1", sheets), solve(small).total_cost
    for files, output in ([folder], tmp_path / "week 1"), (sorted(folder.iterdir()), folder / "a"):
        code, result = run("solve", *files, "--links", plan, "--json")
        assert (code, result["total_cost"]) == (0, pytest.approx(cost, rel=2e-4))
        assert values(f"{output}-solved.xlsx", "Files")[1:] == [["a"], ["b"], ["c"], ["d"]]
    (folder / "e.csv").write_text("Name,Age\nAnn,41\n")
    assert "does e stand for" in run("check", folder, "--links", plan)[1]
    assert run("solve", plan, plan)[0] == 2
