"""The Schedule: the paper's Table 3, and the same by product."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from smoothplan.analysis.result import Result
from smoothplan.catalogue import inputs
from smoothplan.features.concerns import Explains
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Mark
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, numbers, summed
from smoothplan.report.page import Page
from smoothplan.report.sentences import by_part
from smoothplan.report.sheets.choices import classes_table, open_table, orders_table, routes_table
from smoothplan.report.sheets.load import load_charts, load_column
from smoothplan.report.sheets.product_grid import flat_list, product_grid

if TYPE_CHECKING:
    from smoothplan.analysis.no_plan.remedies import Mend

_MOST_SHIFTS_IN_FULL = 4


def schedule_page(name: str, data: Model, result: Result, plan: Plan) -> Page:
    short = result.shortfall.short if result.shortfall else None
    if result.shortfall:
        what = (
            "leaves the demand under Short unmet"
            if short is not None
            else "needs the first change that is listed on the summary"
        )
        text = f"No plan meets every limit. This is the best that can be had, and it {what}."
        if not result.shortfall.mends[0].is_proven:
            none = "No plan meets" if result.shortfall.is_proven else "No plan was found that meets"
            text = f"{none} every limit. This one {what}."
        page = PageBuilder(name, "Schedule: SHORT, not a feasible plan", text, alarm=True)
    else:
        page = PageBuilder(
            name, "Schedule", data.labour_supply.reworded(_explanation(data, result))
        )
    flows = _flows(data, plan, short)
    columns = [Column("Period", data.problem.periods, "label")]
    for title, values in flows.items():
        columns += shift_columns(data, plan.used) if title == "Output" else []
        columns.append(_flow_column(title, values.sum(0)))
        if title == "Output":
            columns += [Column(mark.title, mark.words, "count") for mark in _marks(data)]
    page.table(
        [
            *columns,
            *_tallies(data, plan),
            *_spare(data, plan),
            *_intervals(data, result),
            *load_column(data, plan),
        ],
        always_printed=True,
        named="schedule",
    )
    if result.shortfall:
        _mends(page, data, result.shortfall.mends)
    load_charts(page, data, plan)
    if result.plan:
        _budget(page, data, plan)
    for table in (open_table, classes_table, routes_table, orders_table):
        table(page, data, plan)
    if data.problem.resources:
        _resources(page, data, plan)
    if len(data.demand) > 1:
        _by_product(page, data, plan, flows)
    return page.finish()


def _explanation(data: Model, result: Result) -> str:
    text = "What to make in each period, on which shift, and the stock that results."
    if not data.shifts:
        text = "What to make in each period, and the stock that results."
    if len(data.demand) > 1:
        text += " Units here are summed over products; each product follows below."
    if result.interval_ends:
        text += " Small changes in one planning interval's demand leave the earlier intervals as they are."
    else:
        text += " There are no planning intervals to mark: "
        why = "the head count, whole numbers or a shared limit tie the periods together"
        if not data.whole and not (result.prices and result.prices.exact.all()):
            why = "the prices that they rest on were not all worked out, or " + why
        text += f"{data.why_left_out(Shortcut.INTERVALS) or why}."
    return text


def _flows(data: Model, plan: Plan, short: Floats | None) -> dict[str, Floats]:
    """By product and period; only those that this problem has."""
    flows = {"Demand": data.demand} | ({} if short is None else {"Short": tidy(short, data.size)})
    flows["Opening stock"] = data.opening(plan.stock)
    return flows | {flow.title: flow.of(plan) for flow in data.flows}


def _marks(data: Model) -> list[Mark]:
    return [mark for feature in data.having(Explains) for mark in feature.marks()]


def _flow_column(title: str, values: Floats) -> Column:
    is_a_level = title.startswith(("Opening", "Ending"))
    return Column(title, numbers(values)) if is_a_level else summed(title, values)


def shift_columns(data: Model, used: Floats) -> list[Column]:
    titles = data.labour_supply.shift_titles()
    return [
        summed(_in_hours(data, title), row)._replace(key=f"shift {title}")
        for title, row in zip(titles, used)
    ]


def _in_hours(data: Model, title: str) -> str:
    return f"{title} (hours)" if data.hour == "hour" else title


def _tallies(data: Model, plan: Plan) -> Iterator[Column]:
    if plan.classes is not None:
        yield Column("Workers", numbers(plan.workers))
        if any(each.training_periods for each in data.problem.classes):
            yield Column("Trainees", numbers(plan.trainees))
        yield from (summed("Hired", plan.hired), summed("Laid off", plan.laid_off))


def _spare(data: Model, plan: Plan) -> Iterator[Column]:
    if not data.shifts:
        return
    unused = plan.available - plan.used
    unused[unused < 1e-9 * data.hours_size] = 0
    if 0 < len(data.problem.shifts) <= _MOST_SHIFTS_IN_FULL:
        for shift, row in zip(data.shifts, unused):
            yield summed(_in_hours(data, f"{shift.name} unused"), row)
    else:
        yield summed(_in_hours(data, "Unused capacity"), unused.sum(0))
    if plan.commitment and data.labour_supply.has_fixed_hours:
        yield summed(
            _in_hours(data, data.labour_supply.reworded("Idle time paid")), plan.idle.sum(0)
        )


def _budget(page: PageBuilder, data: Model, plan: Plan) -> None:
    parts = by_part(data, plan, plan.costs_by_period)
    total = np.sum([np.zeros(len(data.periods)), *parts.values()], axis=0)
    figures = {name: values for name, values in parts.items() if values.any()} | {
        "Total cost": total
    }
    if plan.revenue is not None:
        revenue = (data[inputs.PRICE] * (data.demand - plan.lost)).sum(0)
        figures |= {"Revenue": revenue, "Profit": revenue - total}
    page.heading("Cost by period and part")
    columns = (summed(name, values)._replace(kind="money") for name, values in figures.items())
    page.table([Column("Period", data.problem.periods, "label"), *columns], named="budget")


def _resources(page: PageBuilder, data: Model, plan: Plan) -> None:
    page.heading("Hours on each resource")
    columns, hours = (
        [Column("Period", data.problem.periods, "label")],
        data.regular_hours(plan),
    )
    for resource, most, worked, overtime in zip(
        data.problem.resources, hours, plan.resource_hours, plan.overtime
    ):
        unused = most - worked + overtime
        columns.append(summed(resource.name, worked))
        if resource.overtime_cost is not None:
            columns.append(summed(f"{resource.name}, of which overtime", overtime))
        columns.append(
            summed(f"{resource.name} unused", np.where(unused > 1e-9 * worked.max(), unused, 0))
        )
    page.table(columns)


def _intervals(data: Model, result: Result) -> Iterator[Column]:
    if result.interval_ends:
        which = np.searchsorted(result.interval_ends, np.arange(len(data.periods))) + 1
        yield Column("Planning interval", which.tolist(), "count")


def _mends(page: PageBuilder, data: Model, mends: Sequence["Mend"]) -> None:
    """In full: the Summary has room for only the first few changes of each."""
    changes = [(way, change) for way, mend in enumerate(mends, 1) for change in mend.changes]
    if not changes:
        return
    page.heading("Ways to get a plan. Each needs all the changes under its number")
    periods = [None if c.period is None else data.problem.periods[c.period] for _, c in changes]
    page.table(
        [
            Column("Way", [way for way, _ in changes], "label"),
            Column("Input", [change.name for _, change in changes], "label"),
            Column("Period", periods, "label"),
            Column("From", numbers([change.old for _, change in changes]), "exact"),
            Column("To", [change.new for _, change in changes], "exact"),
        ]
    )


def product_and_period(data: Model) -> list[Column]:
    """The first two columns of a list with a row for each product and period."""
    problem = data.problem
    return [
        Column("Product", [p.name for p in problem.products for _ in problem.periods], "label"),
        Column("Period", list(problem.periods) * len(problem.products), "label"),
    ]


def _by_product(page: PageBuilder, data: Model, plan: Plan, flows: dict[str, Floats]) -> None:
    page.heading("Each product, over the whole plan")
    totals = [Column("Product", [product.name for product in data.problem.products], "label")]
    owed = [flow.title for flow in data.flows_that("owed")]
    for title, values in flows.items():
        if title in owed:
            totals.append(Column(title.replace("Ending", "Highest"), numbers(values.max(1))))
        else:
            ends = {"Opening stock": values[:, 0], "Ending stock": values[:, -1]}
            totals.append(Column(title, numbers(ends.get(title, values.sum(1)))))
    totals.append(Column("Highest stock", numbers(plan.stock.max(1))))
    if data.shifts:
        routes = data.routes
        started, setups = (
            (plan.started, plan.route_setups) if routes.are_given else (plan.output, plan.setups)
        )
        hours = (started * routes.hours + setups * routes.setup_time).sum(1)
        totals.append(summed("Hours", np.bincount(routes.product, hours)))
    if plan.revenue is not None:
        sold = data.demand - sum(flow.of(plan) for flow in data.flows_that("dropped"))
        sold = sold - flows.get("Short", 0)
        totals.append(summed("Revenue", (sold * data[inputs.PRICE]).sum(1))._replace(kind="money"))
    page.table(totals)
    figures = {title: numbers(values) for title, values in flows.items()}
    is_shown = {
        title: title != "Opening stock" and bool(values.any()) for title, values in flows.items()
    }
    for title, _, values in _marks(data):
        if not np.isnan(values).all():
            figures[title], is_shown[title] = numbers(values), True
    main = {
        t: v for t, v in figures.items() if is_shown[t] or t in ("Demand", "Output", "Ending stock")
    }
    product_grid(page, data, "Each product, period by period", main, "quantity")
    flat_list(
        page, [*product_and_period(data), *map(Column, figures, figures.values())], "products"
    )
