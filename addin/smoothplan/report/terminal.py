"""A result in a few lines, as the Summary has it."""

from collections.abc import Iterator, Sequence

from smoothplan.analysis.result import Result
from smoothplan.analysis.scenarios import Scenario
from smoothplan.features.in_use import Model
from smoothplan.model.plan import Plan
from smoothplan.report import sentences
from smoothplan.report.findings import most_valuable
from smoothplan.report.formats import decimals
from smoothplan.report.headlines import crew_changes, first_open_period, headlines, orders
from smoothplan.report.sheets.scenarios import NO_PLAN
from smoothplan.report.summary import MOST_ORDERS
from smoothplan.words import figure, money


def result_lines(result: Result) -> Iterator[str]:
    data = Model(result.problem)
    if short := result.shortfall:
        yield from sentences.demand_to_go(short)
        if short.mends:
            yield "Any one of these changes would give a plan:"
        yield from (f"- {sentences.mend_text(data, mend)}" for mend in short.mends)
        yield from sentences.about_mends(short.mends, "Schedule")
    if plan := result.plan:
        yield from _plan(data, result, plan)
    said = [finding.text for finding in most_valuable(data, result)]
    said += filter(None, [result.since_last_solve, sentences.verdict(result) if plan else None])
    if plan:
        yield ""
    yield from (f"- {sentence}" for sentence in said)


def _plan(data: Model, result: Result, plan: Plan) -> Iterator[str]:
    yield f"Total cost {money(plan.total_cost)} ({sentences.scope(data)})"
    yield from _table(list(sentences.cost_parts(data, plan).items()))
    if plan.revenue is not None and plan.profit is not None:
        yield f"Profit {money(plan.profit)}, from a revenue of {money(plan.revenue)}"
    yield ""
    figures = headlines(data, plan)
    yield from _lined_up(
        [(name, f"{v:.1%}" if kind == "share" else figure(v)) for name, v, kind in figures]
    )
    if (t := first_open_period(data)) is not None:
        yield from ("", f"What to do in {data.periods[t]}")
        found = [
            (f"{verb} {what}".strip(), figure(units)) for verb, what, units in orders(data, plan, t)
        ]
        yield from _lined_up(found[:MOST_ORDERS]) if found else ["  Make nothing, and buy nothing."]
        if more := len(found[MOST_ORDERS:]):
            yield f"  The schedule has {more:,} more."
        yield from (f"  {line}" for line in crew_changes(data, plan, t))
    if len(result.scenarios) > 1:
        by_cost = plan.profit is None
        yield from ("", "Scenarios" if by_cost else "Profit of each scenario")
        yield from _scenarios(result.scenarios, by_cost)
        yield from (f"  {line}" for line in sentences.trust_in(result.scenarios))


def _scenarios(scenarios: Sequence[Scenario], by_cost: bool) -> Iterator[str]:
    figures = [each.total_cost if by_cost else each.profit for each in scenarios]
    places = decimals(figures, "price")
    return _lined_up(
        [
            (each.name, NO_PLAN[each.status] if value is None else f"{value:,.{places}f}")
            for each, value in zip(scenarios, figures)
        ]
    )


def _table(costs: Sequence[tuple[str, float]]) -> Iterator[str]:
    places = decimals((cost for _, cost in costs), "price")
    return _lined_up([(name, f"{cost:,.{places}f}") for name, cost in costs])


def _lined_up(rows: Sequence[tuple[str, str]]) -> Iterator[str]:
    left, right = (max(len(row[i]) for row in rows) for i in (0, 1))
    return (f"  {name:<{left}}  {value:>{right}}" for name, value in rows)
