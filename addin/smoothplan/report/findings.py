"""What a manager should know of a plan, the most valuable first.

Each finding was confirmed by solving again, or is read from the schedule. None gives a reason.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from smoothplan.analysis.horizon import wound_down
from smoothplan.analysis.pricing.prices import WITHOUT
from smoothplan.analysis.pricing.profit import margins
from smoothplan.analysis.result import Result
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Flow
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan
from smoothplan.report import sentences
from smoothplan.words import figure, listing, money, percent

MOST = 5
_ASKED_FOR, _A_DECISION = math.inf, 0.0


class Finding(NamedTuple):
    kind: str
    text: str
    worth: float
    """The money at stake."""


def most_valuable(data: Model, result: Result) -> list[Finding]:
    return sorted(findings(data, result), key=lambda finding: -finding.worth)[:MOST]


def findings(data: Model, result: Result) -> Iterator[Finding]:
    if result.my_plan or result.what_ifs or result.free_plan:
        yield from _comparisons(data, result)
    if (plan := result.plan) is None:
        return
    for flow in (flow for flow in data.flows if flow.phrase and flow.of(plan).any()):
        yield _flow(data, plan, flow)
    for kind in (_own_rules, _rules_of_thumb, _lever, _commitment, _prices, _settings):
        yield from kind(data, result, plan)


def _comparisons(data: Model, result: Result) -> Iterator[Finding]:
    from smoothplan.report.cycle.comparison import fixed_output_text, my_plan_text
    from smoothplan.report.cycle.outcomes import what_if_text

    if result.my_plan:
        yield Finding("my plan", my_plan_text(data, result.my_plan, result.plan), _ASKED_FOR)
    yield from (Finding("what-ifs", text, _ASKED_FOR) for text in what_if_text(result))
    if result.plan and result.free_plan and result.free_plan.plan:
        extra = result.plan.full_cost - result.free_plan.plan.full_cost
        yield from (Finding("fixed output", text, extra) for text in fixed_output_text(result))


def _gains(plan: Plan) -> str:
    return "saves" if plan.profit is None else "earns"


def _flow(data: Model, plan: Plan, flow: Flow) -> Finding:
    """Such as lost sales. Each product has its own figure."""
    units = flow.of(plan)
    rate = finite(data[flow.cost]) if flow.cost else np.zeros_like(units)
    paid = ((rate + data[inputs.PRICE] if flow.role == "dropped" else rate) * units).sum(1)
    amounts = units.max(1) if flow.is_a_level else units.sum(1)
    said = [
        data.units_of(p, amounts[p])
        for p in np.argsort(-paid, kind="stable").tolist()
        if amounts[p]
    ]
    periods = [data.periods[t] for t in np.flatnonzero(units.any(0))]
    when = (
        listing(periods, 4)
        if len(periods) <= 4
        else f"{len(periods):,} of the {len(data.periods):,} periods"
    )
    text = f"The plan {flow.phrase.format(listing(said, 3))}, in {when}."
    if flow.role == "dropped" and plan.forgone:
        text += f" That is {money(plan.forgone)} of revenue."
    return Finding(flow.key, text, float(paid.sum()))


def _own_rules(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    costly = sorted(
        (each for each in result.own_rules if each.worth), key=lambda each: -(each.worth or 0)
    )
    for each in costly[:2]:
        assert each.worth
        text = f"Dropping your rule '{each.rule.name}' {_gains(plan)} {money(each.worth)}."
        yield Finding("own rule", text, each.worth)


def _rules_of_thumb(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    """Only against one that ends with no more stock, and where the plan is proven."""
    said, most = [], 0.0
    for rule in result.rules if result.status == "optimal" else ():
        saving = sentences.saving_against(rule, plan)
        if (
            not rule.total_cost
            or rule.left_over
            or saving <= max(1e-9, result.gap) * plan.full_cost
        ):
            continue
        most, name = max(most, saving), rule.name.lower()
        share = percent(saving / rule.total_cost)
        said.append(
            f"{money(saving)} "
            + (f"({share}) against {name}" if plan.profit is None else f"more than {name}")
        )
    if said:
        yield Finding("rules of thumb", f"The plan {_gains(plan)} {listing(said)}.", most)


def _lever(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    if not (result.prices and result.prices.bottlenecks):
        return
    top, lever = result.prices.bottlenecks[0], result.lever
    if lever and top.period is not None and not wound_down(data)[top.period]:
        way = "Raising" if lever.change.new > lever.change.old else "Lowering"
        step = f"from {figure(lever.change.old)} to {figure(lever.change.new)}"
        text = f"{way} {top.name} in {data.periods[top.period]} {step} {_gains(plan)} {money(lever.saving)}."
        yield Finding("lever", text, lever.saving)
    elif top.period is None and top.exact:
        step = f"Doing without {top.name}" if top.change == WITHOUT else f"Raising {top.name} by 1"
        yield Finding("limit", f"{step} {_gains(plan)} {money(top.worth)}.", top.worth)


def _commitment(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    curve = result.curve
    if curve and curve.free.commitment and not wound_down(data).any():
        text = (
            f"A commitment of {sentences.level(data, curve.free.commitment)} costs nothing extra."
        )
        yield Finding("commitment", text, _A_DECISION)


def _prices(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    """Only where each is known to hold for a whole unit, which it is not with whole numbers."""
    prices = result.prices
    if prices is None or prices.more_holds_for is None or data.whole or not prices.exact.all():
        return
    by_profit = plan.profit is not None
    rates = (margins(data, prices.more) if by_profit else prices.more)[0]
    is_known = ~np.isnan(rates)
    if not is_known.any() or (prices.more_holds_for.ravel()[is_known] < 1).any():
        return
    low, high = (
        f"{money(rates[t])} in {data.periods[t]}"
        for t in (np.nanargmin(rates), np.nanargmax(rates))
    )
    amount = money(np.nanmax(rates)) if low == high else f"from {low} to {high}"
    text = f"One more unit of demand {'earns' if by_profit else 'costs'} {amount}."
    if not is_known.all():
        full = [data.periods[t] for t in np.flatnonzero(~is_known)]
        text += f" No more can be supplied in {listing(full, 4, 'or')}."
    yield Finding("prices", text, float(np.nanmax(np.abs(rates))))


def _settings(data: Model, result: Result, plan: Plan) -> Iterator[Finding]:
    is_run_down = (data.opening_stock[:, 0] > 0) & (plan.stock[:, -1] == 0)
    if is_run_down.any():
        names = [each.name for each, is_so in zip(data.problem.products, is_run_down) if is_so]
        whose = f" of {listing(names, 3)}" if len(is_run_down) > 1 else ""
        text = f"The opening stock{whose} is run down to 0 by the end. To keep some, set Closing stock."
        yield Finding("closing stock", text, _A_DECISION)
    if (np.abs(plan.workers - np.round(plan.workers)) > 0.005).any() and not any(
        c.attrition for c in data.problem.classes
    ):
        text = "The head count is in fractions. For whole numbers, set Whole workers to yes."
        yield Finding("whole workers", text, float(data.of_classes(inputs.WAGE).max()))
