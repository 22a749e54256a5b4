"""The Scenarios sheet: what steady hours cost, as in the paper's Figure 2."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from smoothplan.analysis.curve import Curve, is_too_rough
from smoothplan.analysis.pricing.profit import profit_at
from smoothplan.analysis.result import Result
from smoothplan.analysis.scenarios import Scenario
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.model.problem import commitment_unit
from smoothplan.report import sentences
from smoothplan.report.builder import Column, PageBuilder, chart, numbers
from smoothplan.report.page import BLUE, GREY, ORANGE, PALETTE, Chart, Page
from smoothplan.report.sheets.schedule import shift_columns
from smoothplan.words import money, percent

_ALWAYS = ("Committed pay", "Other labour", "Holding")
NO_PLAN = {"infeasible": "no plan", "stopped": "out of time", "failed": "failed check"}


def scenarios_page(name: str, data: Model, result: Result) -> Page:
    text = data.labour_supply.about_commitment
    page = PageBuilder(
        name, data.labour_supply.reworded("Scenarios: the price of steady hours"), text
    )
    if not data.shifts:
        _rules_of_thumb(page, result)
        return page.finish()
    page.table(_reworded(data, scenario_columns(data, result.scenarios)))
    page.rows.append([])
    page.text(list(sentences.commitments(data, result)))
    page.text(_accuracy(data, result) if result.plan else [])
    if trust := list(sentences.trust_in(result.scenarios)):
        page.text(trust, GREY)
    elif any(s.gap and s.status == "optimal" for s in result.scenarios):
        text = f"Some of these plans are only {sentences.within(result)}"
        page.text([f"{text}, so a smaller difference means nothing."], GREY)
    _rules_of_thumb(page, result)
    solved = [(scenario.name, scenario.plan) for scenario in result.scenarios if scenario.plan]
    charts = [_bars(data, solved)] + ([_curve(data, result.curve, solved)] if result.curve else [])
    page.heading(
        "Cost of each scenario"
        + (
            f", and {'profit at' if data.is_given(inputs.PRICE) else 'of'} every commitment"
            if result.curve
            else ""
        )
    )
    page.charts(*charts)
    page.heading("Each scenario's schedule")
    if len(data.demand) > 1:
        page.text(
            ["Summed over products. For one scenario in full, enter it as the Commitment setting."],
            GREY,
        )
    page.table(_reworded(data, _schedules(data, solved)))
    return page.finish()


def _rules_of_thumb(page: PageBuilder, result: Result) -> None:
    if result.plan and (said := list(sentences.rules_of_thumb(result, result.plan))):
        page.heading("Against two rules of thumb")
        page.text(said)


def scenario_columns(data: Model, scenarios: Sequence[Scenario]) -> list[Column]:
    def each(figure: Callable[[Plan], float]) -> list[float]:
        return [figure(s.plan) if s.plan else math.nan for s in scenarios]

    def work(plan: Plan) -> Floats:
        return plan.output if len(data.demand) == 1 else plan.used

    name = "output" if len(data.demand) == 1 else "hours"
    plans = [scenario.plan for scenario in scenarios if scenario.plan]
    totals = np.array(each(lambda plan: plan.total_cost))
    full = np.array(each(lambda plan: plan.full_cost))
    extra = full - full[0]
    extra[np.abs(extra) <= 1e-10 * full[0]] = 0
    compared = [
        Column("Extra cost", numbers(extra), "money"),
        Column("Extra cost (%)", numbers(extra / (totals[0] or math.nan)), "share"),
    ]
    if data.is_given(inputs.PRICE):
        compared = [
            Column("Revenue", numbers(each(lambda plan: plan.revenue or 0)), "money"),
            Column("Profit", numbers(each(lambda plan: plan.profit or 0)), "money"),
            Column("Profit given up", numbers(extra), "money"),
        ]
    columns = [
        Column(
            "Scenario",
            [
                f"{s.name} (not proven)" if s.gap and s.status == "stopped" else s.name
                for s in scenarios
            ],
            "label",
        ),
        Column(
            "Total cost",
            [v if s.plan else NO_PLAN[s.status] for v, s in zip(numbers(totals), scenarios)],
            "money",
        ),
    ]
    for part in plans[0].costs if plans else ():
        costs = [s.plan.costs[part] if s.plan else math.nan for s in scenarios]
        if any(plan.costs[part] for plan in plans) or part in _ALWAYS:
            columns.append(Column(part, numbers(costs), "money"))
    return [
        *columns,
        Column("Idle pay (included)", numbers(each(lambda p: p.idle_pay)), "money"),
        *compared,
        Column(f"Idle time paid ({data.hour}s)", numbers(each(lambda p: p.idle.sum()))),
        Column(f"Lowest {name}", numbers(each(lambda p: work(p).sum(0).min()))),
        Column(f"Highest {name}", numbers(each(lambda p: work(p).sum(0).max()))),
    ]


def comparison(data: Model, scenarios: Sequence[Scenario]) -> list[Column]:
    """The few columns that the Summary has room for."""
    wanted = ("Scenario", "Total cost", "Profit", "Extra cost", "Profit given up", "Idle time paid")
    return _reworded(
        data, [each for each in scenario_columns(data, scenarios) if each.title.startswith(wanted)]
    )


def _accuracy(data: Model, result: Result) -> list[str]:
    curve = result.curve
    if curve is None and data.problem.commitment_curve:
        why = ": its points would be too far from proven" if is_too_rough(result.scenarios) else ""
        return [f"There is no curve of commitment for this plan{why}."]
    if curve is None or not curve.gap:
        return []
    if data.is_given(inputs.PRICE):
        off = money(curve.gap * max(cost for _, cost in curve.points))
        return [f"Between the commitments that were solved, the curve may be off by up to {off}."]
    within = percent(max(curve.gap + 0.0005, 0.001)) if curve.gap > 0.001 else "0.1%"
    if data.whole:
        return [
            f"The curve joins commitments that were solved. Between them it may be off by up to {within}."
        ]
    return [f"The curve is within {within} of the true cost at every commitment."]


def _reworded(data: Model, columns: list[Column]) -> list[Column]:
    return [each._replace(title=data.labour_supply.reworded(each.title)) for each in columns]


def _bars(model: Model, solved: list[tuple[str, Plan]]) -> tuple[Chart, list[Column]]:
    parts = list(solved[0][1].costs)
    parts = [part for part in parts if any(plan.costs[part] for _, plan in solved)] or parts[:1]
    data = [Column("Scenario", [name for name, _ in solved])]
    data += [Column(part, numbers([plan.costs[part] for _, plan in solved])) for part in parts]
    return chart(
        "stacked columns", _reworded(model, data), PALETTE[: len(parts)], "Scenario", "Total cost"
    )


def _curve(data: Model, curve: Curve, solved: list[tuple[str, Plan]]) -> tuple[Chart, list[Column]]:
    listed = {plan.commitment: plan.full_cost for _, plan in solved}
    points = sorted((dict(curve.points) | listed).items())
    # A shift of 9999999 units would flatten all that matters.
    ceiling = max(10 * points[0][1], *listed.values())
    points = [p for i, p in enumerate(points) if p[1] <= ceiling or i < 2]
    if by_profit := data.is_given(inputs.PRICE):
        points = [(level, profit_at(data, cost)) for level, cost in points]
        listed = {level: profit_at(data, cost) for level, cost in listed.items()}
    columns = [
        Column("Commitment", numbers([level for level, _ in points])),
        Column("Every commitment", numbers([cost for _, cost in points])),
        Column("Your scenarios", numbers([listed.get(level, math.nan) for level, _ in points])),
    ]
    x_title = f"{commitment_unit(data.problem).capitalize()}s committed"
    return chart(
        "curve and points",
        columns,
        (BLUE, ORANGE),
        x_title,
        "Profit" if by_profit else "Total cost",
    )


def _schedules(data: Model, solved: list[tuple[str, Plan]]) -> list[Column]:
    def joined(name: str) -> np.ndarray:
        return np.hstack([np.atleast_2d(getattr(plan, name)) for _, plan in solved])

    periods = list(data.problem.periods)
    columns = [
        Column("Scenario", [name for name, _ in solved for _ in periods], "label"),
        Column("Period", periods * len(solved), "label"),
        *(column._replace(total=None) for column in shift_columns(data, joined("used"))),
    ]
    figures = [(flow.title, flow.key, flow.role in ("made", "held")) for flow in data.flows]
    for title, name, always in [
        *figures,
        ("Workers", "workers", False),
        (f"Idle time paid ({data.hour}s)", "idle", True),
    ]:
        if (values := joined(name).sum(0)).any() or always:
            columns.append(Column(title, numbers(values)))
    return columns
