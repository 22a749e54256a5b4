"""The figures that no row uses. Each typed one near the plan is asked about, or passed over for a reason."""

from collections.abc import Sequence

from smoothplan.adopt import own_plan, roles
from smoothplan.adopt.accounts import A_COPY, A_TOTAL, A_WORKING, NO_INPUT, THEIR_PLAN, Accounts
from smoothplan.adopt.placing import Placing
from smoothplan.adopt.roles import role_of
from smoothplan.adopt.tables.figures import Figure, is_a_figure
from smoothplan.adopt.tables.lists import remarks_with_figures
from smoothplan.adopt.wording import is_of_a_plan, names_a_decision
from smoothplan.cells.sheet import Sheet, text_of
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.evidence import is_worked_out
from smoothplan.inputs.words.tags import (
    is_all_ours,
    is_just_total,
    is_marked,
    is_total,
    is_unrelated,
)


def settle_the_rest(
    sheets: Sequence[Sheet],
    demand: list[Figure],
    placing: Placing,
    accounts: Accounts,
    is_whole: bool,
) -> None:
    """Until the plan ``is_whole``, with its demand and its capacity, any table may be part of it."""
    homes = {figure.sheet.name for figure in accounts.used}
    workings = own_plan.reads(sheets, accounts.used.difference(placing.decisions))
    for figure in accounts.still_open(placing.figures):
        is_near = (
            not is_whole or figure.sheet.name in homes or _is_tied_to_the_plan(figure, placing)
        )
        if not is_near or (not figure.typed and _only_repeats(figure, sheets, homes)):
            continue
        if own_plan.is_read(figure, workings):
            accounts.ignore(figure, A_WORKING)
        elif reason := _why_it_is_harmless(figure, demand, placing, accounts):
            accounts.ignore(figure, reason)
        elif (first := placing.beaten_by.get(figure)) and first in accounts.used:
            accounts.ask(
                figure, f"{first.range} is taken for the {placing.roles[first].name.lower()}."
            )
        else:
            accounts.ask(figure)
    for sheet in (sheet for sheet in sheets if sheet.name in homes):
        own = [figure for figure in (*placing.figures, *demand) if figure.sheet is sheet]
        for remark, numbers in remarks_with_figures(sheet, own):
            if not is_marked(remark.label) and not all(map(accounts.has, numbers)):
                text = "This text has a figure. If the plan needs it, type it on a row."
                accounts.ask(remark, text)


def _is_tied_to_the_plan(figure: Figure, placing: Placing) -> bool:
    """On another sheet: by its products, by its periods, or by a label that is all planning words."""
    label = figure.label
    has_our_periods = (
        figure.periods and not figure.periods.is_list and len(placing.covered(figure)) > 1
    )
    is_ours = (is_all_ours(label) or len(label.split()) < 4) and is_of_a_plan(label)
    is_ours = (
        is_ours
        and figure.is_single
        and not any(n.values and not _is_ours(text_of(n.values[0])) for n in figure.names)
    )
    return bool(figure.product or (has_our_periods and not is_unrelated(label)) or is_ours)


def _is_ours(text: str) -> bool:
    return is_all_ours(text) or is_of_a_plan(text)


def _only_repeats(figure: Figure, sheets: Sequence[Sheet], homes: set[str]) -> bool:
    """A formula that fetches from a sheet that we do not use is as good as typed."""
    read = own_plan.reads(sheets, [figure]).areas.keys()
    return (
        is_worked_out(figure.cells[-1]) or not read or not read.isdisjoint(map(str.casefold, homes))
    )


def _why_it_is_harmless(
    figure: Figure, demand: list[Figure], placing: Placing, accounts: Accounts
) -> str | None:
    wording, role = figure.wording, placing.roles.get(figure)
    names = [text_of(name.values[0]) for name in figure.names if len(name.values) == 1]
    is_their_cost = is_total(wording.label) and wording.words <= {"total", "cost", "profit", "plan"}
    if is_marked(wording.label):
        return NO_INPUT
    if not figure.periods and not role and (any(map(is_just_total, names)) or is_their_cost):
        return A_TOTAL
    if figure.periods and (is_their_cost or (not figure.typed[1:] and figure.cells[2:])):
        return THEIR_PLAN
    if own_plan.is_output(figure) and _row_length(figure) > 2:
        return THEIR_PLAN
    if any(period_word(name) == "Year" for name in names) and figure.first.value in range(
        1990, 2101
    ):
        return NO_INPUT
    if (
        figure.numbers
        and not any(figure.numbers)
        and not wording.is_limit
        and (not role or names_a_decision(wording))
    ):
        return NO_INPUT
    if roles.says_demand(wording) and any(figure.numbers == each.numbers for each in demand):
        return A_COPY
    is_beside_demand = any(figure.table == each.table for each in demand)
    is_on_orders = is_beside_demand and figure.periods is not None and figure.periods.is_list
    if is_on_orders and (
        wording.words & {"price", "value", "amount", "revenue"} or wording.currencies
    ):
        return NO_INPUT
    if (
        role
        and role.name in (roles.DAYS, roles.HOURS)
        and _capacities_say_their_span(placing, accounts)
    ):
        return NO_INPUT
    is_aside = is_unrelated(wording.label) and is_all_ours(wording.label) and not role
    return NO_INPUT if is_aside and not figure.periods and not is_of_a_plan(wording.label) else None


def _row_length(figure: Figure) -> int:
    """How many figures stand side by side with a single one, under no heading."""
    row, column = figure.first[1:3]
    near = (figure.sheet.cells.get((row, c)) for c in range(column - 2, column + 3))
    return (
        sum(map(is_a_figure, near))
        if figure.is_single and not role_of(figure.wording, False)
        else 0
    )


def _capacities_say_their_span(placing: Placing, accounts: Accounts) -> bool:
    """So that working days and hours are in them already."""
    own = [
        f for f, role in placing.roles.items() if role.name == roles.CAPACITY and f in accounts.used
    ]
    return bool(own) and all(f.wording.time or "period" in f.wording.per or f.periods for f in own)
