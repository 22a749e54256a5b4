"""The Sources sheet: Bowman's transportation tableau, or a list where that would not fit."""

from collections.abc import Sequence

import numpy as np

from smoothplan.analysis.sources import IN_HOUSE, OPENING, Flow
from smoothplan.features.in_use import Model
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, numbers, summed
from smoothplan.report.page import GREY, Content, Page
from smoothplan.words import listing, money

_MOST_PERIODS, _MOST_ROWS = 13, 42


def sources_page(name: str, data: Model, plan: Plan, flows: Sequence[Flow]) -> Page:
    if why := data.why_left_out(Shortcut.SOURCES):
        return PageBuilder(
            name, "Sources", f"Units are not traced to their source here: {why}."
        ).finish()
    text = (
        "Which period and shift serves which period's demand; the oldest stock goes first. Delivered "
        "cost is labour at the shift's rate, material, holding and lateness."
    )
    if len(data.demand) > 1 and data.shifts:
        text += " Products share a period's shifts in proportion to their hours."
    page = PageBuilder(name, "Sources", data.labour_supply.reworded(text))
    rows = (
        _tableau_rows(data, plan, flows)
        if len(data.demand) == 1 and len(data.periods) <= _MOST_PERIODS
        else []
    )
    if 0 < len(rows) <= _MOST_ROWS:
        _tableau(page, data, plan, flows, rows)
    else:
        page.table(_list(data, flows))
    delivered = sum(flow.cost for flow in flows)
    if (rest := plan.total_cost - delivered) > 1e-7 * plan.total_cost:
        others = [data.labour_supply.undelivered_cost(), *(f.undelivered for f in data.features)]
        what = listing([each for each in others if each], last="or")
        page.rows.append([])
        page.text(
            [f"Delivered costs come to {money(delivered)}. The other {money(rest)} is {what}."],
            GREY,
        )
    return page.finish()


def _tableau_rows(data: Model, plan: Plan, flows: Sequence[Flow]) -> list[tuple[int, str]]:
    used = {(flow.made, flow.source) for flow in flows}
    names = [shift.name for shift in data.shifts]
    if data.problem.shifts:
        used |= {(int(t), names[j]) for j, t in zip(*np.nonzero(plan.available))}
    order = [OPENING, IN_HOUSE, *names, *(flow.source for flow in data.flows)]
    return sorted(used, key=lambda row: (row[0], order.index(row[1])))


def _tableau(
    page: PageBuilder, data: Model, plan: Plan, flows: Sequence[Flow], rows: list[tuple[int, str]]
) -> None:
    periods = len(data.periods)
    units, arriving, cost = np.zeros((3, len(rows), periods + 1))
    for flow in flows:
        at = rows.index((flow.made, flow.source)), periods if flow.served is None else flow.served
        units[at] += flow.units
        arriving[at] += flow.arriving
        cost[at] += flow.cost
    titles = [f"For {label}" for label in period_labels(data.problem.periods)]
    if units[:, -1].any():
        titles.append("Closing stock")
    stubs = [
        Column("Made in", [data.problem.periods[t] for t, _ in rows], "label"),
        Column("Source", [source for _, source in rows], "label"),
    ]
    sparse = np.where(arriving > 0, arriving, np.nan)
    columns = [
        Column(t, numbers(sparse[:, i]), total=numbers([arriving[:, i].sum()])[0])
        for i, t in enumerate(titles)
    ]
    if data.kept < 1:
        columns.append(summed("Lost in stock", np.maximum(units - arriving, 0).sum(1)))
    shifts = {shift.name: j for j, shift in enumerate(data.shifts)}
    spare = np.maximum(plan.available - plan.used, 0) / data.hours_per_unit[0, 0]
    spare[spare < 1e-9 * data.size[0, 0]] = 0
    unused = numbers(
        [spare[shifts[source], t] if source in shifts else np.nan for t, source in rows]
    )
    last = [Column("Unused capacity", unused)] if shifts else []
    page.table([*stubs, *columns, summed("Total units", units.sum(1)), *last])

    page.heading("Delivered cost per unit")
    busy = np.flatnonzero(units.any(1)).tolist()
    stubs = [stub._replace(values=[stub.values[i] for i in busy]) for stub in stubs]
    each = (cost / sparse)[busy]
    columns = [Column(title, numbers(each[:, i]), "price") for i, title in enumerate(titles)]
    total = summed("Total cost", cost[busy].sum(1))._replace(kind="money")
    page.table([*stubs, *columns, total])


def _list(data: Model, flows: Sequence[Flow]) -> list[Column]:
    problem = data.problem
    served: list[Content] = [
        "Closing stock" if f.served is None else problem.periods[f.served] for f in flows
    ]
    units, arriving, cost = np.array([flow[4:] for flow in flows]).reshape(-1, 3).T
    columns = [
        Column("Product", [problem.products[flow.product].name for flow in flows], "label"),
        Column("For", served, "label"),
        Column("Made in", [problem.periods[flow.made] for flow in flows], "label"),
        Column("Source", [flow.source for flow in flows], "label"),
        summed("Units", units),
    ]
    if data.kept < 1:
        columns.append(summed("Units after stock loss", arriving))
    each = cost / np.where(arriving > 1e-9 * units, arriving, np.nan)
    columns.append(Column("Delivered cost per unit", numbers(each), "price"))
    columns.append(summed("Total cost", cost)._replace(kind="money"))
    return columns[len(problem.products) == 1 :]
