"""Load against capacity: the charts, and a word for each period."""

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.inputs.words.glossary import gist
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, chart, numbers
from smoothplan.report.page import PALETTE, RED, Content
from smoothplan.report.story import is_at
from smoothplan.words import listing

_MOST_SERIES, _MOST_PERIODS = 6, 160


def overtime_shifts(data: Model) -> list[int]:
    return [j for j, shift in enumerate(data.problem.shifts) if "overtime" in gist(shift.name)]


def load_column(data: Model, plan: Plan) -> list[Column]:
    """Nothing, if no period is full or has overtime."""
    hours = data.regular_hours(plan)
    is_full = is_at(plan.used.sum(0), plan.available.sum(0))
    is_overtime = plan.used[overtime_shifts(data)].sum(0) + plan.overtime.sum(0) > 0
    machines = is_at(plan.resource_hours, hours) if data.problem.resources else hours > 0
    words: list[Content] = []
    for t, (full, overtime) in enumerate(zip(is_full, is_overtime)):
        names = [each.name for each, row in zip(data.problem.resources, machines) if row[t]]
        parts = (
            ["full"] * bool(full)
            + [f"{listing(names, 3)} full"] * bool(names)
            + ["overtime"] * bool(overtime)
        )
        words.append("; ".join(parts) or None)
    return [Column("Load", words, "count")] * any(words)


def load_charts(page: PageBuilder, data: Model, plan: Plan) -> None:
    if len(data.periods) > _MOST_PERIODS:
        return
    periods, charts = Column("Period", period_labels(data.problem.periods)), []
    if data.problem.shifts:
        series = [Column(shift.name, numbers(row)) for shift, row in zip(data.shifts, plan.used)]
        if len(series) > _MOST_SERIES:
            series = [Column("All shifts", numbers(plan.used.sum(0)))]
        colours, most = PALETTE[: len(series)], plan.available.sum(0)
        # A stand-in for no limit would flatten the load.
        is_limited = most.max() <= 20 * plan.used.sum(0).max()
        limit = [Column("Capacity", numbers(most))] * bool(is_limited)
        kind = "stack and line" if limit else "stacked columns"
        title = f"{data.hour.capitalize()}s"
        charts.append(
            chart(kind, [periods, *series, *limit], colours + (RED,) * len(limit), "Period", title)
        )
    hours = data.regular_hours(plan)
    if data.problem.resources:
        shares = 100 * plan.resource_hours / np.where(hours > 0, hours, np.nan)
        busiest = sorted(
            np.argsort(-np.nan_to_num(shares).max(1), kind="stable")[:_MOST_SERIES].tolist()
        )
        series = [
            Column(data.problem.resources[r].name, numbers(shares[r].round(1))) for r in busiest
        ]
        charts.append(
            chart(
                "lines", [periods, *series], PALETTE[: len(series)], "Period", "% of regular hours"
            )
        )
    if charts:
        page.heading("Load against capacity")
        page.charts(*charts)
