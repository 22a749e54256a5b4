"""Load against capacity: the charts, and a word for each period."""

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import plain
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, chart, numbers
from smoothplan.report.page import BLUE, GREEN, ORANGE, PALETTE, RED, SKY, Chart, Content

_MOST_SERIES, _MOST_COLUMNS, _MOST_PERIODS = 6, 60, 160
_OVERTIME = "overtime"
Drawn = tuple[Chart, list[Column]]


def _is_at(used: Floats, most: Floats) -> Mask:
    return np.asarray((used > 0) & (used >= most * (1 - 1e-9)))


def overtime_shifts(data: Model) -> list[int]:
    """Those after the first whose name speaks of overtime. That decides only what is shown."""
    shifts = enumerate(data.problem.shifts)
    return [j for j, shift in shifts if j and _OVERTIME in gist(shift.name)]


def load_column(data: Model, plan: Plan) -> list[Column]:
    """Nothing, if no period is full or has overtime."""
    words: list[Content] = [None] * len(data.periods)

    def mark(periods: Mask, word: str) -> None:
        """Over any earlier word."""
        for t in np.flatnonzero(periods):
            words[t] = word

    for j in overtime_shifts(data):
        # A longer name is repeated as it is: it may be "Night, no overtime".
        name = data.problem.shifts[j].name
        mark(plan.used[j] > 0, _OVERTIME if plain(name) == _OVERTIME else name)
    mark(_is_at(plan.used.sum(0), plan.available.sum(0)), "full")
    if data.problem.resources:
        mark(_is_at(plan.resource_hours, data.regular_hours(plan)).sum(0) > 0, "full")
        mark(plan.overtime.sum(0) > 0, _OVERTIME)
    return [Column("Load", words, "count")] if any(words) else []


def plan_chart(data: Model, plan: Plan) -> Drawn:
    """For the Summary. Unlike products are not added up: they are drawn by the hours that they take."""
    periods, has_columns = _periods(data), len(data.periods) <= _MOST_COLUMNS
    if len(data.demand) == 1:
        figures = {"Output": plan.output, "Demand": data.demand, "Ending stock": plan.stock}
        series = [Column(name, numbers(values)) for name, values in figures.items()]
        kind, first = ("columns and lines", SKY) if has_columns else ("lines", BLUE)
        return chart(kind, [periods, *series], (first, ORANGE, GREEN), "Period", "Units")
    if data.problem.resources:
        return _machines(data, plan)
    if data.problem.shifts and len(data.periods) <= _MOST_PERIODS:
        return _shifts(data, plan)
    cost = Column("Cost", numbers(np.sum(list(plan.costs_by_period.values()), axis=0)))
    return chart("lines", [periods, cost], (BLUE,), "Period", "Cost")


def load_charts(page: PageBuilder, data: Model, plan: Plan) -> None:
    """Those that the Summary does not have."""
    problem = data.problem
    drawn = ((_machines, problem.resources), (_shifts, problem.shifts))
    charts = [
        draw(data, plan) for draw, owners in drawn if owners and len(data.periods) <= _MOST_PERIODS
    ]
    if charts := charts[1:] if problem.products[1:] else charts:
        page.heading("Load against capacity")
        page.charts(*charts)


def _periods(data: Model) -> Column:
    return Column("Period", period_labels(data.problem.periods))


def _shifts(data: Model, plan: Plan) -> Drawn:
    series = [Column(shift.name, numbers(row)) for shift, row in zip(data.shifts, plan.used)]
    if len(series) > _MOST_SERIES:
        series = [Column("All shifts", numbers(plan.used.sum(0)))]
    columns, colours, most = (
        [_periods(data), *series],
        PALETTE[: len(series)],
        plan.available.sum(0),
    )
    title = f"{data.hour.capitalize()}s"
    if most.max() > 20 * plan.used.sum(0).max():  # A stand-in for no limit would flatten the load.
        return chart("stacked columns", columns, colours, "Period", title)
    limit = Column("Capacity", numbers(most))
    return chart("stack and line", [*columns, limit], (*colours, RED), "Period", title)


def _machines(data: Model, plan: Plan) -> Drawn:
    hours = data.regular_hours(plan)
    shares = 100 * plan.resource_hours / np.where(hours > 0, hours, np.nan)
    busiest = np.argsort(-np.nan_to_num(shares).mean(1), kind="stable")[:_MOST_SERIES]
    series = [
        Column(data.problem.resources[r].name, numbers(shares[r].round(1)))
        for r in sorted(busiest.tolist())
    ]
    return chart(
        "lines", [_periods(data), *series], PALETTE[: len(series)], "Period", "% of regular hours"
    )
