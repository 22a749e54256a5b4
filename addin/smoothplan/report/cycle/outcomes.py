"""The what-ifs side by side, and what each commitment risks."""

import math
from collections.abc import Callable, Iterator, Mapping

from smoothplan.analysis.cycle.what_ifs import (
    AS_PLANNED,
    WhatIf,
    is_comparable,
)
from smoothplan.analysis.doubt import doubt
from smoothplan.analysis.result import Result
from smoothplan.analysis.scenarios import Scenario
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import tidy
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, chart, numbers
from smoothplan.report.page import GREY, PALETTE, Content, Page
from smoothplan.report.sheets.load import overtime_shifts
from smoothplan.report.sheets.scenarios import NO_PLAN
from smoothplan.words import listing, money, rounded_up

_MOST_NAMED = 4


def _cases(result: Result) -> list[WhatIf]:
    base = WhatIf(
        AS_PLANNED, result.problem, result.status, result.plan, result.gap, result.scenarios
    )
    return [base, *result.what_ifs]


def _has_prices(case: WhatIf) -> bool:
    return any(product.price is not None for product in case.problem.products)


def _figure(each: Scenario | WhatIf, by_profit: bool) -> Content:
    if each.plan is None:
        return NO_PLAN[each.status]
    value = each.profit if by_profit else each.total_cost
    return None if value is None else numbers([value])[0]


def _change(plan: Plan | None, base: Plan | None) -> float:
    """In profit, where there are prices."""
    if plan is None or base is None or (plan.profit is None) != (base.profit is None):
        return math.nan
    new, old = (p.total_cost if p.profit is None else p.profit for p in (plan, base))
    return float(tidy(new - old, 1000 * max(abs(new), abs(old)) or 1))


def what_if_text(result: Result) -> Iterator[str]:
    def outcome(each: WhatIf) -> str:
        if each.plan is None:
            return "has no plan" if each.status == "infeasible" else "could not be costed"
        verb, value = (
            ("costs", each.plan.total_cost) if each.profit is None else ("earns", each.profit)
        )
        if math.isnan(change := _change(each.plan, result.plan)):
            return f"{verb} {money(value)}"
        about = "about " if each.gap or result.gap else ""
        if not change:
            return f"{verb} {about}the same"
        text = f"{verb} {about}{money(abs(change))} {'more' if change > 0 else 'less'}"
        return f"{text} (too small to trust)" if abs(change) < doubt(each, result) else text

    if result.what_ifs:
        said = [f"'{each.name}' {outcome(each)}" for each in result.what_ifs]
        yield f"Of the what-ifs, {listing(said, _MOST_NAMED)}."


def outcomes_page(name: str, data: Model, result: Result, changes: Mapping[str, list[str]]) -> Page:
    """``changes`` are each what-if's rows, in words."""
    cases = _cases(result)
    page = PageBuilder(
        name, "What if", "Each what-if is planned afresh, as if it were known from the start."
    )
    by_profit = any(map(_has_prices, cases))
    names = [
        f"{c.name} (not proven)" if c.status == "stopped" and c.plan else c.name for c in cases
    ]
    columns = [Column("What if", names, "label")]
    columns.append(Column("Total cost", [_figure(case, False) for case in cases], "money"))
    if by_profit:
        columns.append(Column("Profit", [_figure(case, True) for case in cases], "money"))
    change = numbers([_change(case.plan, result.plan) for case in cases])
    columns.append(
        Column(f"Change in {'cost' if result.profit is None else 'profit'}", change, "money")
    )
    page.table([*columns, *_strains(data, cases)], named="what if")
    lines = []
    for case in result.what_ifs:
        said = [f"{words}." for words in changes.get(case.name, ())]
        if case.reason:
            said.append(f"There is no plan. {case.reason}")
        if said:
            lines.append(f"{case.name}: {' '.join(said)}")
    page.rows.append([])
    if off := doubt(*cases, *(each for case in cases for each in case.scenarios)):
        lines.append(
            f"These plans are not proven the best, so a difference may be off by up to {rounded_up(off)}."
        )
    page.text(lines, GREY)
    if result.scenarios[1:]:
        _by_commitment(page, data, result)
    return page.finish()


def _strains(data: Model, cases: list[WhatIf]) -> Iterator[Column]:
    def column(title: str, figure: Callable[[Plan], float]) -> Column:
        return Column(
            title, numbers([figure(case.plan) if case.plan else math.nan for case in cases])
        )

    models = [Model(case.problem) for case in cases]
    yield column("Most units late", lambda plan: plan.backlog.sum(0).max())
    for flow in dict.fromkeys(
        f for m in models for f in m.flows_that("arrives", "dropped") if not f.given
    ):
        yield column(flow.title, lambda plan: flow.of(plan).sum())  # noqa: B023
    shifts, overtime = data.problem.shifts, overtime_shifts(data)
    hours, overtime_key = f"{data.hour.capitalize()}s", f"overtime {data.hour}s"
    is_all_overtime = len(overtime) == len(shifts) - 1
    if len(shifts) > 1:
        beyond = column(f"{hours} beyond {shifts[0].name}", lambda plan: plan.used[1:].sum())
        old_key = overtime_key if is_all_overtime else f"{overtime_key} beyond the first shift"
        yield beyond._replace(old_keys=(old_key,))
    if overtime and not is_all_overtime:
        title = f"{hours} on {listing([shifts[j].name for j in overtime], _MOST_NAMED)}"
        yield column(title, lambda plan: plan.used[overtime].sum())._replace(key=overtime_key)
    if data.problem.resources:
        yield column("Overtime on resources (hours)", lambda plan: plan.overtime.sum())
    yield column("Peak stock", lambda plan: plan.stock.sum(0).max())


def _by_commitment(page: PageBuilder, data: Model, result: Result) -> None:
    cases, regrets, by_profit = _cases(result), result.regrets, data.is_given(inputs.PRICE)
    names = [
        f"{case.name} (profit)" if _has_prices(case) and not by_profit else case.name
        for case in cases
    ]
    page.heading(f"{'Profit' if by_profit else 'Total cost'} at each commitment")
    loss = "Profit given up" if by_profit else "Extra cost"
    columns = [Column("What if", [*names, f"{loss} as planned", f"{loss} at worst"], "label")]
    plans = [scenario.plan for scenario in result.scenarios]
    for i, scenario in enumerate(result.scenarios):
        figures = [_figure(case.scenarios[i], _has_prices(case)) for case in cases]
        extra = [abs(_change(plans[i], plans[0])), regrets[i].amount if regrets else math.nan]
        figures += ["no plan" if value == "no limit" else value for value in numbers(extra)]
        columns.append(Column(scenario.name, figures, "money"))
    page.table(columns)
    page.rows.append([])
    text = "The last two rows are against making no commitment."
    if left_out := [f"'{case.name}'" for case in cases if not is_comparable(case.scenarios)]:
        text += f" The worst leaves out {listing(left_out)}."
    page.text([text], GREY)
    alike = (case for case in cases if _has_prices(case) == by_profit)
    if shown := [case for case in alike if is_comparable(case.scenarios)][: len(PALETTE)]:
        series = [
            Column(case.name, [_figure(s, by_profit) if s.plan else None for s in case.scenarios])
            for case in shown
        ]
        page.heading(data.labour_supply.reworded("What steady hours cost in each case"))
        levels = Column("Commitment", [scenario.name for scenario in result.scenarios])
        title = "Profit" if by_profit else "Total cost"
        page.charts(chart("lines", [levels, *series], PALETTE[: len(series)], "Commitment", title))
