"""The whole report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from smoothplan.analysis.horizon import hidden_demand
from smoothplan.analysis.result import Result
from smoothplan.catalogue import inputs
from smoothplan.errors import Message, most_serious_first
from smoothplan.features.in_use import Model
from smoothplan.inputs.reader import Account
from smoothplan.report.builder import PageBuilder
from smoothplan.report.cycle.last_solve import Record, since_last_solve
from smoothplan.report.ownership import AS_LINKED, COMPARISON, OUTCOMES, roles_for
from smoothplan.report.page import GREY, Page, Style
from smoothplan.report.sentences import title
from smoothplan.report.sheets.as_read import as_read_page
from smoothplan.report.sheets.prices import prices_page
from smoothplan.report.sheets.scenarios import scenarios_page
from smoothplan.report.sheets.schedule import schedule_page
from smoothplan.report.sheets.sources import sources_page
from smoothplan.report.summary import summary_page

_COMPARED = ("Schedule", "As read")


def describe(
    result: Result,
    names: Mapping[str, str],
    account: Account | None = None,
    record: Record | None = None,
    moved: Callable[[list[Page]], list[Message]] | None = None,
) -> tuple[Result, list[Page]]:
    """Always every sheet, so that none can be left showing an earlier plan.

    The result gains what has changed since ``record``, and warnings of figures that have ``moved``.
    A problem that came from no workbook has no ``account``, and no sheet As read.
    """
    data = Model(result.problem)
    if account and account.longer and result.plan:
        result = with_messages(result, list(hidden_demand(result.plan, account.longer)))
    pages = {
        role: _with_measures(page, account) for role, page in _details(data, result, names, account)
    }
    if record:
        said = since_last_solve(
            record,
            {role: pages[role] for role in _COMPARED},
            result.total_cost,
            result.profit,
            result.gap,
        )
        result = replace(result, since_last_solve=said)

    def with_summary(result: Result) -> list[Page]:
        return [_with_measures(summary_page(data, result, names), account), *pages.values()]

    found = with_summary(result)
    if moved and (warnings := moved(found)):
        result = with_messages(result, warnings)
        found = with_summary(result)
    return result, found


def with_messages(result: Result, messages: list[Message]) -> Result:
    """Where the reader said the same thing with a cell, that version wins."""
    said = {message.text for message in messages}
    own = [message for message in result.messages if message.text not in said]
    return replace(result, messages=most_serious_first([*own, *messages]))


def _details(
    data: Model, result: Result, names: Mapping[str, str], account: Account | None
) -> Iterable[tuple[str, Page]]:
    """All but the Summary."""
    plan, pages = result.plan, {}
    if account:
        pages["As read"] = as_read_page(names["As read"], account, result.problem)
    if account and account.links:
        from smoothplan.report.sheets.as_linked import as_linked_page

        pages[AS_LINKED] = as_linked_page(names[AS_LINKED], account.links)
    mends = result.shortfall.mends if result.shortfall else ()
    if shown := plan or (mends[0].plan if mends else None):
        # The limits may differ in a mended problem, but demand is shown as it was asked for.
        pages["Schedule"] = schedule_page(names["Schedule"], data, result, shown)
    if plan and result.prices:
        pages["Prices"] = prices_page(names["Prices"], data, result.prices, result.own_rules)
    elif plan:
        text = "There was no time to work out the prices. For them, raise the Time limit setting."
        pages["Prices"] = PageBuilder(names["Prices"], "Prices", text).finish()
    if plan:
        pages["Sources"] = sources_page(names["Sources"], data, plan, result.sources)
    if any(scenario.plan for scenario in result.scenarios):
        pages["Scenarios"] = scenarios_page(names["Scenarios"], data, result)
    if result.my_plan and COMPARISON in names:
        from smoothplan.report.cycle.comparison import comparison_page

        pages[COMPARISON] = comparison_page(names[COMPARISON], data, result.my_plan, plan)
    if result.what_ifs and OUTCOMES in names:
        from smoothplan.report.cycle.outcomes import outcomes_page

        pages[OUTCOMES] = outcomes_page(names[OUTCOMES], data, result, _changes(account))
    for role, name in names.items():
        text = (
            f"{title(result)}, so there is nothing to show. The sheet {names['Summary']} says why."
        )
        if role not in roles_for(result.problem):
            text = "The inputs no longer ask for this sheet. You may delete it."
        if role != "Summary" and (account or role != "As read"):
            yield role, pages.get(role) or PageBuilder(name, role, text, alarm=True).finish()


def _changes(account: Account | None) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for entry in account.entries if account else ():
        if entry.input is inputs.WHAT_IF:
            found.setdefault(entry.whose or "", []).append(str(entry.values[0]))
    return found


def _with_measures(page: Page, account: Account | None) -> Page:
    """At the right of the title."""
    if not (account and (account.currency or account.unit)):
        return page
    given = {"money in": account.currency, "quantities in": account.unit}
    text = ", ".join(f"{words} {name}" for words, name in given.items() if name)
    right, title = page.printed[3], [*page.rows[0]]
    title += [None] * (right + 1 - len(title))
    title[right] = text[0].upper() + text[1:]
    style = (0, right, 0, right), Style(align="right", colour=GREY)
    return page._replace(rows=[title, *page.rows[1:]], styles=[*page.styles, style])
