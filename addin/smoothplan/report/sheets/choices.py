"""For the Schedule: what runs on which route, what to order, what is open, and the classes of worker."""

from collections.abc import Iterator

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, numbers, summed

_MOST_ACROSS = 60


def openings(data: Model, plan: Plan) -> Iterator[tuple[str, Floats]]:
    """Each shift and resource whose opening is a choice, with how many are open in each period."""
    problem = data.problem
    for owners, figures in (
        (problem.shifts, plan.open_shifts),
        (problem.resources, plan.open_resources),
    ):
        yield from ((each.name, row) for each, row in zip(owners, figures) if each.opens_by_choice)


def open_table(page: PageBuilder, data: Model, plan: Plan) -> None:
    columns = [
        Column(
            name,
            ["open" if n else "closed" for n in row] if row.max() <= 1 else numbers(row),
            "count",
        )
        for name, row in openings(data, plan)
    ]
    if columns:
        page.heading("What is open")
        page.table([Column("Period", data.problem.periods, "label"), *columns])


def classes_table(page: PageBuilder, data: Model, plan: Plan) -> None:
    if plan.classes is None or not data.problem.classes[1:]:
        return
    columns, heads = [Column("Period", data.problem.periods, "label")], plan.classes
    for c, each in enumerate(data.problem.classes):
        columns.append(Column(each.name, numbers(heads.workers[c])))
        if each.training_periods:
            columns.append(Column(f"{each.name} in training", numbers(heads.trainees[c])))
        columns.append(summed(f"{each.name} hired", heads.hired[c]))
        columns.append(summed(f"{each.name} laid off", heads.laid_off[c]))
    page.heading("Head count by class")
    page.table(columns)


def routes_table(page: PageBuilder, data: Model, plan: Plan) -> None:
    """Periods run across; or down, for a single product or a long plan."""
    routes, periods = data.routes, data.problem.periods
    made = [r for r, name in enumerate(routes.names) if name and not routes.is_bought[r]]
    if not made:
        return
    page.heading("Units started on each route")
    names, products = [routes.names[r] for r in made], [routes.pairs[r][0].name for r in made]
    if len(data.demand) == 1:
        columns = [Column("Period", periods, "label"), *map(summed, names, plan.started[made])]
    elif len(periods) <= _MOST_ACROSS:
        columns = [Column("Product", products, "label"), Column("Route", names, "label")]
        page.even_out(range(2, 2 + len(periods)))
        columns += map(Column, period_labels(periods), map(numbers, plan.started[made].T))
    else:
        times, rows = (each.tolist() for each in np.nonzero(plan.started[made].T))
        columns = [
            Column("Period", [periods[t] for t in times], "label"),
            Column("Product", [products[r] for r in rows], "label"),
            Column("Route", [names[r] for r in rows], "label"),
            Column("Units", numbers(plan.started[made][rows, times])),
        ]
    page.table(columns)


def orders_table(page: PageBuilder, data: Model, plan: Plan) -> None:
    routes, periods = data.routes, data.problem.periods
    if not routes.is_bought.any():
        return
    ordered = plan.started * routes.is_bought[:, None]
    times, rows = (each.tolist() for each in np.nonzero(ordered.T))
    columns = [Column("Order in", [periods[t] for t in times], "label")]
    if len(data.demand) > 1:
        columns.append(Column("Product", [routes.pairs[r][0].name for r in rows], "label"))
    arrival = np.broadcast_to(routes.arrival, plan.started.shape)[rows, times]
    page.heading("What to order")
    page.table(
        [
            *columns,
            Column("From", [routes.names[r] for r in rows], "label"),
            Column("Units", numbers(plan.started[rows, times])),
            Column("Arrives in", [periods[t] for t in arrival], "label"),
        ]
    )
