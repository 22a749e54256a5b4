"""A result as plain lists and numbers. docs/commands.md describes the keys."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from smoothplan.analysis.answers import Answers
from smoothplan.analysis.cycle.my_plan import MyPlan
from smoothplan.analysis.cycle.what_ifs import WhatIf, least_regret
from smoothplan.analysis.no_plan.shortfall import Shortfall
from smoothplan.analysis.pricing.prices import Prices
from smoothplan.analysis.pricing.profit import margins, profit_at
from smoothplan.analysis.scenarios import Scenario
from smoothplan.catalogue import inputs
from smoothplan.errors import bare_json
from smoothplan.features.in_use import FEATURES, Model
from smoothplan.model.arrays import Floats, tidy_number
from smoothplan.model.periods import period_text
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem

Json = dict[str, Any]


def as_json(result: Answers) -> Json:
    problem = result.problem
    periods = [period_text(period) for period in problem.periods]
    data = Model(problem)
    has_prices = data.is_given(inputs.PRICE)
    out = bare_json(result.status, result.messages) | {
        "periods": periods,
        "commitment": problem.commitment,
        "scenarios": _scenarios(result.scenarios, has_prices),
    }
    out |= {"revenue": None, "profit": None} if has_prices else {}
    if result.plan:
        out |= _plan(problem, result.plan)
        out["gap"] = result.gap
        out["rules"] = [
            {k: v for k, v in asdict(rule).items() if has_prices or k != "profit"}
            for rule in result.rules
        ]
        if result.own_rules:
            out["own_rules"] = [
                {
                    "name": each.rule.name,
                    "value": each.total if each.rule.per == "total" else _numbers(each.values),
                    "worth": each.worth,
                }
                for each in result.own_rules
            ]
        ends = result.interval_ends
        out["interval_ends"] = None if ends is None else [periods[t] for t in ends]
        out["sources"] = [
            {
                "product": problem.products[flow.product].name,
                "source": flow.source,
                "made": periods[flow.made],
                "served": None if flow.served is None else periods[flow.served],
                "units": tidy_number(flow.units),
                "arriving": tidy_number(flow.arriving),
                "cost": tidy_number(flow.cost),
            }
            for flow in result.sources
        ]
    if result.prices:
        _add_prices(out, result.prices, periods)
        for p, product in enumerate(out["products"]) if has_prices else ():
            for side in ("more", "less"):
                product[f"profit_{side}"] = _numbers(margins(data, getattr(result.prices, side))[p])
    if check := result.check:
        bound = tidy_number(check.lower_bound) if math.isfinite(check.lower_bound) else None
        out["check"] = {"passed": check.passed, "lower_bound": bound}
    if curve := result.curve:
        out["curve"] = [list(point) for point in curve.points]
        out["curve_gap"] = curve.gap
        out["highest_free"] = asdict(curve.free)
        out["highest_without_idle"] = asdict(curve.without_idle) if curve.without_idle else None
        if has_prices:
            _by_profit(out, data)
    if short := result.shortfall:
        if short.is_proven:
            out["shortfall"] = {"period": periods[short.period], "units": short.units}
        out["diagnosis"] = _diagnosis(short, periods)
    if free := result.free_plan:
        out["free_plan"] = _outcome(free, has_prices)
    if mine := result.my_plan:
        out["my_plan"] = _outcome(mine, has_prices) | _my_plan(mine, problem, periods)
    if result.what_ifs:
        out |= _what_ifs(result, has_prices)
    return out


def _outcome(each: Scenario | MyPlan | WhatIf, has_prices: bool) -> Json:
    out = {"status": each.status, "total_cost": each.total_cost}
    return out | ({"profit": each.profit} if has_prices or each.profit is not None else {})


def _scenarios(scenarios: Sequence[Scenario], has_prices: bool) -> list[Json]:
    return [
        {"name": s.name, "commitment": s.commitment} | _outcome(s, has_prices) | {"gap": s.gap}
        for s in scenarios
    ]


def _my_plan(mine: MyPlan, problem: Problem, periods: list[str]) -> Json:
    names = [None if p is None else problem.products[p].name for p in mine.outputs.whose]
    return {
        "costs": dict(mine.plan.costs) if mine.plan else None,
        "saving": mine.saving,
        "left_over": mine.left_over,
        "breaches": [
            vars(each) | {"period": None if each.period is None else periods[each.period]}
            for each in mine.breaches
        ],
        "moves": [
            {
                "saving": move.saving,
                "changes": [
                    {"product": names[row], "period": periods[t], "units": tidy_number(units)}
                    for row, line in enumerate(move.change.tolist())
                    for t, units in enumerate(line)
                    if units
                ],
            }
            for move in mine.moves
        ],
    }


def _what_ifs(result: Answers, has_prices: bool) -> Json:
    least = least_regret(result.regrets)
    return {
        "what_ifs": [
            {"name": each.name}
            | _outcome(each, has_prices)
            | {"gap": each.gap, "reason": each.reason}
            | {"scenarios": _scenarios(each.scenarios, has_prices)}
            for each in result.what_ifs
        ],
        "regrets": [
            vars(each) | {"amount": each.amount if math.isfinite(each.amount) else None}
            for each in result.regrets
        ],
        "least_regret": least.name if least else None,
    }


def _by_profit(out: Json, data: Model) -> None:
    """Along the curve, cost alone is not known: only the profit is."""
    out["profit_curve"] = [[level, profit_at(data, cost)] for level, cost in out["curve"]]
    out["curve"] = []
    for threshold in filter(None, (out["highest_free"], out["highest_without_idle"])):
        threshold |= {"profit": profit_at(data, threshold["total_cost"]), "total_cost": None}


def _numbers(values: Floats) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _plan(problem: Problem, plan: Plan) -> Json:
    data = Model(problem)
    flows = [f for kind in FEATURES for f in kind.flows if f.is_always_in_json or f in data.flows]
    out: Json = {
        "total_cost": plan.total_cost,
        "costs": dict(plan.costs),
        "shifts": [
            {"name": shift.name, "used": plan.used[j].tolist(), "idle": plan.idle[j].tolist()}
            for j, shift in enumerate(data.shifts)
        ],
        "products": [
            {"name": product.name}
            | {flow.key: getattr(plan, flow.key)[p].tolist() for flow in flows}
            for p, product in enumerate(problem.products)
        ],
    }
    if plan.revenue is not None:
        out |= {"revenue": plan.revenue, "profit": plan.profit}
    if problem.resources:
        out["resources"] = [
            {"name": each.name, "used": used.tolist(), "overtime": overtime.tolist()}
            for each, used, overtime in zip(problem.resources, plan.resource_hours, plan.overtime)
        ]
    for key, owners, are_open in (
        ("shifts", problem.shifts, plan.open_shifts),
        ("resources", problem.resources, plan.open_resources),
    ):
        for i in (i for i, each in enumerate(owners) if each.opens_by_choice):
            out[key][i]["open"] = are_open[i].tolist()
    if data.routes.are_given:
        out["routes"] = [
            {"product": product.name, "name": route.name, "started": units.tolist()}
            for (product, route), units in zip(data.routes.pairs, plan.started)
            if product.routes
        ]
    return out | {"workforce": _workforce(problem, plan)}


def _workforce(problem: Problem, plan: Plan) -> Json | None:
    if plan.classes is None:
        return None
    out: Json = {key: getattr(plan, key).tolist() for key in ("workers", "hired", "laid_off")}
    if isinstance(problem.workforce, tuple) or any(
        each.training_periods for each in problem.classes
    ):
        keys = "workers", "trainees", "hired", "laid_off"
        out["trainees"] = plan.trainees.tolist()
        out["classes"] = [
            {"name": each.name} | {key: getattr(plan.classes, key)[c].tolist() for key in keys}
            for c, each in enumerate(problem.classes)
        ]
    return out


def _add_prices(out: Json, prices: Prices, periods: list[str]) -> None:
    for p, product in enumerate(out["products"]):
        product["price"] = _numbers(prices.dual[p])
        product["price_less"] = _numbers(prices.less[p])
        product["price_more"] = _numbers(prices.more[p])
        product["price_exact"] = prices.exact[p].tolist()
        for key in ("less_holds_for", "more_holds_for"):
            if (units := getattr(prices, key)) is not None:
                pairs = zip(units, _numbers(units))
                product[key] = ["unlimited" if raw == math.inf else n for raw, n in pairs]
    for j, shift in enumerate(out["shifts"]):
        shift["worth"] = _numbers(prices.capacity[j])
        shift["worth_exact"] = prices.capacity_exact[j].tolist()
    if prices.resources is not None and prices.resources_exact is not None:
        for each, worth, is_exact in zip(
            out["resources"], prices.resources, prices.resources_exact
        ):
            each |= {"worth": _numbers(worth), "worth_exact": is_exact.tolist()}
    out["storage"] = None
    if prices.storage is not None and prices.storage_exact is not None:
        exact = prices.storage_exact.tolist()
        out["storage"] = {"worth": _numbers(prices.storage), "worth_exact": exact}
    out["bottlenecks"] = [
        {
            "name": b.name,
            "period": None if b.period is None else periods[b.period],
            "worth": b.worth,
            "exact": b.exact,
        }
        | ({} if b.change == "one more" else {"change": b.change})
        for b in prices.bottlenecks
    ]


def _diagnosis(short: Shortfall, periods: list[str]) -> Json:
    best = short.mends[0] if short.mends else None
    return {
        "cause": short.cause,
        "explanation": short.explanation,
        "first_period_exact": short.is_first,
        "complete": short.is_complete,
        "mends": [
            {
                "kind": mend.kind,
                "total_cost": mend.plan.total_cost,
                "exact": mend.is_proven,
                "changes": [
                    vars(c) | {"period": None if c.period is None else periods[c.period]}
                    for c in mend.changes
                ],
            }
            for mend in short.mends
        ],
        "best_plan": _plan(best.problem, best.plan) if best else None,
    }
