"""The Summary: one page for the boss, with the plan on its first screen."""

from collections.abc import Mapping, Sequence

from smoothplan.analysis.result import Result
from smoothplan.errors import Message, passed_over, with_level
from smoothplan.features.in_use import Model
from smoothplan.model.plan import Plan
from smoothplan.report import formats, sentences
from smoothplan.report.builder import Column, PageBuilder, numbers
from smoothplan.report.cycle.last_solve import FIRST_TIME, NOTHING
from smoothplan.report.findings import most_valuable
from smoothplan.report.headlines import crew_changes, first_open_period, headlines, orders
from smoothplan.report.page import AMBER, GREY, PALE, RED, Content, Page, Style
from smoothplan.report.sheets.load import plan_chart
from smoothplan.report.sheets.scenarios import comparison
from smoothplan.words import count

_WARNINGS_ON_THE_PAGE, _NOTES_ON_THE_PAGE = 4, 3
_SCENARIOS_ON_THE_PAGE, MOST_ORDERS = 6, 12
_COLUMNS, _CHART_COLUMN = 8, 3


def summary_page(data: Model, result: Result, names: Mapping[str, str]) -> Page:
    """The total cost is always in B4, so that a planner's formulas can rely on it."""
    plan, title = result.plan, sentences.title(result)
    page = PageBuilder(
        names["Summary"], title, sentences.scope(data), alarm=not plan, columns=_COLUMNS
    )
    page.widen(0, 36)
    top = len(page.rows)
    _costs(page, data, plan)
    if plan:
        _headlines(page, data, plan)
        page.chart_beside(top, _CHART_COLUMN, plan_chart(data, plan))
    else:
        _why_not(page, data, result, names["Schedule"])
    warnings = [m for m in result.messages if m.level == "warning"]
    notes = [m for m in result.messages if m.level == "note"]
    _messages(page, "Warnings", warnings, _WARNINGS_ON_THE_PAGE, AMBER)
    if said := passed_over(result.messages):
        page.text([f"{said} The sheet {names['As read']} lists them."], AMBER)
    if plan:
        _what_to_do(page, data, plan, names["Schedule"])
        _steady_hours(page, data, result, names["Scenarios"])
    if found := most_valuable(data, result):
        page.heading("What to know")
        page.text([finding.text for finding in found])
    page.rows.append([])
    since = result.since_last_solve or FIRST_TIME
    page.text([since], GREY if since in (FIRST_TIME, NOTHING) else None)
    page.text([sentences.verdict(result)] if plan else [], GREY)
    _messages(page, "Notes", notes, _NOTES_ON_THE_PAGE, GREY)
    page.stop_printing()
    if rest := warnings[_WARNINGS_ON_THE_PAGE:] + notes[_NOTES_ON_THE_PAGE:]:
        page.heading("More warnings and notes")
        page.text([with_level(m) for m in rest], GREY)
    return page.finish(one_page=True)


def _costs(page: PageBuilder, data: Model, plan: Plan | None) -> None:
    top = len(page.rows)
    page.style((top, 0, top, 2), Style(bold=True, fill=PALE))
    page.name("total cost", (top, 1, top, 1))
    if plan is None:
        page.rows.append(["Total cost", "No plan"])
        return
    costs = sentences.cost_parts(data, plan)
    money = numbers([plan.total_cost, *costs.values()])
    shares: list[Content] = [None] * len(money)
    if plan.total_cost:
        shares[1:] = numbers([cost / plan.total_cost for cost in costs.values()])
    page.rows += map(list, zip(["Total cost", *costs], money, shares))
    for row, part in enumerate(costs, top + 1):
        page.name(f"cost {part}", (row, 1, row, 1))
    if plan.revenue is not None and plan.profit is not None:
        for row, figure in enumerate(("revenue", "profit"), len(page.rows)):
            page.name(figure, (row, 1, row, 1))
        money += numbers([plan.revenue, plan.profit])
        page.rows += [["Revenue", money[-2]], ["Profit", money[-1]]]
        page.style((len(page.rows) - 2, 0, len(page.rows) - 1, 2), Style(bold=True, fill=PALE))
    places = formats.decimals(money, "money")
    page.widen(1, formats.width_of(money, places) + 3)
    page.style((top, 1, len(page.rows) - 1, 1), Style(number_format=formats.number_format(places)))
    page.style((top, 2, len(page.rows) - 1, 2), Style(number_format="0.0%"))


def _headlines(page: PageBuilder, data: Model, plan: Plan) -> None:
    page.rows.append([])
    for name, value, kind in headlines(data, plan):
        row, figure = len(page.rows), numbers([value])
        page.rows.append([name, *figure])
        code = (
            "0.0%"
            if kind == "share"
            else formats.number_format(formats.decimals(figure, kind), False)
        )
        page.style((row, 0, row, 1), Style(ruled=True))
        page.style((row, 1, row, 1), Style(number_format=code, bold=True))
        page.widen(0, min(formats.text_width(name) + 2, 48))
        page.widen(1, formats.width_of(figure, 2) + 3)


def _why_not(page: PageBuilder, data: Model, result: Result, schedule: str) -> None:
    page.heading("Why")
    short = result.shortfall
    if short and short.is_proven:
        page.text(sentences.no_plan(data, short))
    else:
        page.text([str(m) for m in result.messages if m.level == "error"], RED)
    if short and short.mends:
        which = "Any one of these changes" if short.mends[1:] else "This change"
        page.heading(f"{which} would give a plan")
        page.text([sentences.mend_text(data, mend) for mend in short.mends])
        page.text(list(sentences.about_mends(short.mends, schedule)), GREY)
        is_best = short.mends[0].is_proven
        page.heading(
            "The best that can be done, which falls short"
            if is_best
            else "A plan with the first change"
        )
        page.charts(plan_chart(data, short.mends[0].plan))


def _what_to_do(page: PageBuilder, data: Model, plan: Plan, schedule: str) -> None:
    if (t := first_open_period(data)) is None:
        return
    page.heading(f"What to do in {data.periods[t]}")
    found = orders(data, plan, t)
    if shown := found[:MOST_ORDERS]:
        jobs = [f"{each.verb} {each.what}".strip() for each in shown]
        page.table(
            [
                Column("What", jobs, "label"),
                Column("Units", numbers([each.units for each in shown])),
            ]
        )
    else:
        page.text(["Make nothing, and buy nothing."])
    if more := len(found[MOST_ORDERS:]):
        page.text([f"The sheet {schedule} has {more:,} more."], GREY)
    page.text(list(crew_changes(data, plan, t)))


def _steady_hours(page: PageBuilder, data: Model, result: Result, scenarios: str) -> None:
    if not result.scenarios[1:]:
        return
    page.heading(data.labour_supply.reworded("What steady hours cost"))
    columns = comparison(data, result.scenarios[:_SCENARIOS_ON_THE_PAGE])
    if worst := [each.amount for each in result.regrets[:_SCENARIOS_ON_THE_PAGE]]:
        title = "Extra cost" if result.profit is None else "Profit given up"
        figures = ["no plan" if value == "no limit" else value for value in numbers(worst)]
        columns.append(Column(f"{title} at worst", figures, "money"))
    page.table(columns)
    page.text(list(sentences.trust_in(result.scenarios)), GREY)
    if result.scenarios[_SCENARIOS_ON_THE_PAGE:]:
        page.text([f"The sheet {scenarios} has the others."], GREY)


def _messages(
    page: PageBuilder, title: str, messages: Sequence[Message], most: int, colour: str
) -> None:
    if messages:
        page.heading(title)
        page.text([str(message) for message in messages[:most]], colour)
    if more := len(messages[most:]):
        page.text([f"{count(more, 'other')}: see the foot of this sheet."], colour)
