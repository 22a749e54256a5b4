"""Seeded seasonal plans on three shifts, with three commitments."""

import datetime as dt
import math
import random
from dataclasses import replace

import xlsxwriter

from smoothplan import Limits, Problem, Product, Resource, Route, Shift, Workforce
from tests.support.links import HEADINGS, PLANT, link


def seasonal(periods, products=1, seed=0):
    r, year = random.Random(seed), min(periods, 365)

    def product(p):
        shift = r.uniform(-0.5, 0.5)
        wave = (150 - 85 * math.cos(2 * math.pi * t / year + shift) for t in range(periods))
        return Product(
            name=f"Product {p + 1}" if products > 1 else "Demand",
            demand=[round(level + r.uniform(0, 40)) for level in wave],
            holding=round(r.uniform(10, 20) / year, 3),
            hours_per_unit=r.choice([0.5, 1, 1.5]) if products > 1 else 1,
        )

    items = [product(p) for p in range(products)]
    hours = 100 * sum(item.hours_per_unit for item in items)
    shifts = [Shift(f"Shift {j}", hours, cost) for j, cost in enumerate((10, 15, 20), 1)]
    return Problem(items, shifts, commitments=[1, 1.6, 2])


def machine_shop(periods=52, products=50, machines=8):
    """Each product visits three machines, which are 90% loaded over the year."""
    r, names = random.Random(0), [f"Machine {m + 1}" for m in range(machines)]
    items = [
        replace(item, resource_hours={m: round(r.uniform(0.2, 1), 2) for m in r.sample(names, 3)})
        for item in seasonal(periods, products).products
    ]
    load = {
        m: sum(sum(p.demand) * p.resource_hours.get(m, 0) for p in items) / periods for m in names
    }
    return Problem(
        items, resources=[Resource(m, round(load[m] / 0.9), overtime_cost=30) for m in names]
    )


def plant(periods, products, whole=False, is_short=False):
    """A workforce, a store that fills and two commitments. A short one cannot meet its peak."""
    items = [replace(p, holding=round(p.holding, 2)) for p in seasonal(periods, products).products]
    heads = sum(sum(p.demand) * p.hours_per_unit for p in items) / periods / 40
    force = Workforce(
        opening_workers=round(0.8 * heads),
        hiring_cost=900,
        layoff_cost=1500,
        wage=800,
        maximum_workers=round((1.02 if is_short else 1.5) * heads),
        whole_workers=whole,
    )
    return Problem(
        items,
        [Shift("Regular", 40, 0), Shift("Overtime", 8, 32)],
        workforce=force,
        limits=Limits(storage=250 * products),
        commitments=[round(0.8 * heads), round(heads)],
    )


def order_list(path, count):
    """A year's orders for 50 products, linked by whole columns and added up by week."""
    r = random.Random(0)
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet("Orders")
        sheet.write_row(0, 0, ["Order", "Customer", "Item", "Due", "Qty"])
        for n in range(1, count + 1):
            due = dt.date(2027, 1, 4) + dt.timedelta(r.randrange(364))
            names = f"SO-{n}", f"Customer {r.randrange(900)}", f"Item {r.randrange(50)}"
            sheet.write_row(n, 0, [*names, due, r.randint(1, 99)])
        demand = link("Demand", "Orders!E:E", "Orders!D:D", "Orders!C:C")
        sheet = book.add_worksheet("Links")
        for n, row in enumerate([HEADINGS, demand, link("Period length", "week"), *PLANT]):
            sheet.write_row(n, 0, row)
    return path


def six_lines(has_setups):
    """60 products for 26 weeks, each with a route on three of the lines."""
    r, lines = random.Random(6), [f"Line {k}" for k in range(6)]

    def route(line):
        hours, cost, setup = (
            round(r.uniform(0.05, 0.15), 3),
            round(r.uniform(4, 7), 2),
            r.randint(100, 400),
        )
        return Route(
            line, cost=cost, resource_hours={line: hours}, setup_cost=setup if has_setups else None
        )

    items = [
        Product(
            name=f"Item {p}",
            demand=[round(r.uniform(60, 140) * (1 - 0.35 * math.cos(t / 4))) for t in range(26)],
            holding=round(r.uniform(0.2, 0.8), 2),
            routes=[route(line) for line in r.sample(lines, 3)],
        )
        for p in range(60)
    ]
    return Problem(items, resources=[Resource(line, 110) for line in lines])
