"""The figures that no row uses. Each typed one near the plan is asked about, or passed over for a reason."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from smoothplan.adopt import own_plan, roles
from smoothplan.adopt.accounts import A_TOTAL, A_WORKING, NO_INPUT, THEIR_PLAN, Accounts
from smoothplan.adopt.link_cells import Row
from smoothplan.adopt.placing import Placing
from smoothplan.adopt.rows import Proposed, merged, rows_for
from smoothplan.adopt.sentences import labels_of, span_of
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.lists import remarks_with_figures
from smoothplan.adopt.terms import Term
from smoothplan.adopt.wording import is_of_a_plan, names_a_decision
from smoothplan.catalogue import links
from smoothplan.cells.ranges import ACROSS, Range
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.evidence import is_worked_out
from smoothplan.inputs.words.tags import is_all_ours, is_just_total, is_marked, is_unrelated

_MOST_FROM_A_TABLE = 4
"""More figures than this from one table, of which we know nothing, are one question."""


def account_for_the_rest(
    sheets: Sequence[Sheet],
    demand: list[Figure],
    placing: Placing,
    accounts: Accounts,
    totals: list[Figure],
) -> None:
    """Until the plan has its demand and its capacity, any table may be part of it.

    ``totals`` are their own, and what only those read is not yet in the plan.
    """
    homes = {figure.sheet.name for figure in accounts.used}
    is_whole = any(role.name in _CAPACITIES for role in placing.by_role) and bool(demand)
    workings = own_plan.reads(sheets, accounts.used.difference(placing.decisions, totals))
    _ask_about_other_flows(placing.decisions, homes, accounts)
    at_home = {figure.label for figure in placing.figures if figure.sheet.name in homes} - {""}
    for figure in accounts.still_open(placing.figures):
        # Another trial's sheet has the same labels, which are asked about once.
        is_tied = _is_tied(figure, placing) and (figure.product or figure.label not in at_home)
        is_near = not is_whole or figure.sheet.name in homes or is_tied
        if not is_near or (not figure.typed and is_worked_out(figure.cells[-1])):
            continue
        if own_plan.is_read(figure, workings):
            accounts.ignore(figure, A_WORKING)
        elif reason := _why_it_is_harmless(figure, placing):
            accounts.ignore(figure, reason)
        else:
            accounts.ask(figure)
    for sheet in (sheet for sheet in sheets if sheet.name in homes):
        own = [figure for figure in (*placing.figures, *demand) if figure.sheet is sheet]
        for remark, numbers in remarks_with_figures(sheet, own):
            if not is_marked(remark.label) and not all(map(accounts.has, numbers)):
                accounts.ask(remark, "If the plan needs the figure in this text, type it on a row.")


def _ask_about_other_flows(decisions: list[Figure], homes: set[str], accounts: Accounts) -> None:
    """Such as purchases that have no price. They may be on their way, whatever the plan."""
    output = own_plan.output_in_the_balance(decisions)
    linked = {each.label for each in accounts.used}
    for figure in own_plan.in_the_balance(decisions):
        is_left = figure not in output and figure.label not in linked and figure.sheet.name in homes
        if is_left and figure.typed and any(figure.numbers):
            accounts.ignored.pop(figure, None)
            accounts.ask(figure, "Your own stock balance counts it. What is it?")


_CAPACITIES = (roles.CAPACITY, roles.RATE, roles.HOURS, "Resource hours", "Maximum output")


def _is_tied(figure: Figure, placing: Placing) -> bool:
    """On another sheet: by its products, by its periods, or by a label that is all planning words."""
    label, periods = figure.label, figure.periods
    has_our_periods = periods and not periods.is_list and len(placing.covered(figure)) > 1
    texts = [label, *figure.headings]
    is_ours = figure.is_single and is_of_a_plan(label) and all(map(is_all_ours, texts))
    return bool(figure.product or (has_our_periods and not is_unrelated(label)) or is_ours)


def _why_it_is_harmless(figure: Figure, placing: Placing) -> str | None:
    wording, guess = figure.wording, placing.guesses.get(figure)
    is_headed_total = not (guess or figure.periods) and any(map(is_just_total, figure.headings))
    if is_headed_total or own_plan.is_their_total(figure):
        return A_TOTAL
    if _is_of_their_plan(figure, placing):
        return THEIR_PLAN
    zero_matters = wording.is_limit or (guess and not names_a_decision(wording))
    if figure.numbers and not any(figure.numbers) and not zero_matters:
        return "nothing but 0"
    if is_marked(wording.label) or _is_a_year(figure) or _is_an_orders_value(figure, placing):
        return NO_INPUT
    if guess:
        is_a_span = guess.role.name in (roles.DAYS, roles.HOURS)
        return NO_INPUT if is_a_span and _capacities_say_their_span(placing) else None
    is_aside = is_unrelated(wording.label) and is_all_ours(wording.label) and not figure.periods
    return NO_INPUT if is_aside and not is_of_a_plan(wording.label) else None


def _is_of_their_plan(figure: Figure, placing: Placing) -> bool:
    """A line that is worked out from its first figure; or Solver's answer, pasted with no periods."""
    if figure.periods and figure.cells[2:] and not figure.typed[1:]:
        return True
    return own_plan.is_output(figure) and sum(f.label == figure.label for f in placing.figures) > 2


def _is_a_year(figure: Figure) -> bool:
    return "Year" in map(period_word, figure.headings) and figure.first.value in range(1990, 2101)


def _is_an_orders_value(figure: Figure, placing: Placing) -> bool:
    is_money = figure.wording.is_money or figure.wording.words & {"value", "amount", "revenue"}
    is_in_a_list = figure.periods and figure.periods.is_list
    return bool(is_money and is_in_a_list and placing.is_beside_demand(figure))


def _capacities_say_their_span(placing: Placing) -> bool:
    """So that working days and hours are in them already."""
    own = [f for role, each in placing.by_role.items() if role.name == roles.CAPACITY for f in each]
    return bool(own) and all(f.wording.time or "period" in f.wording.per or f.periods for f in own)


def question_rows(accounts: Accounts) -> list[Proposed]:
    """One for each figure or series. Those with a plan's words in their label come first."""
    tables: dict[Hashable, list[Figure]] = defaultdict(list)
    for figure in accounts.asked:
        tables[figure.table].append(figure)
    groups: list[list[Figure]] = []
    for figures in tables.values():
        explained = [each for each in figures if accounts.asked[each]]
        groups += _things_in(explained, are_apart=True)
        groups += _things_in([each for each in figures if not accounts.asked[each]])
    homes = {figure.sheet.name for figure in accounts.used}
    groups.sort(key=lambda own: (own[0].sheet.name not in homes, not is_of_a_plan(own[0].label)))
    return [_question(figures, accounts.asked[figures[0]]) for figures in groups]


def _things_in(figures: list[Figure], are_apart: bool = False) -> list[list[Figure]]:
    """A list of parameters is a thing for each, and a small table with headings one for each column."""
    has_one_a_row = len({each.range.area[0] for each in figures}) == len(figures)
    is_a_list = has_one_a_row and all(each.is_single and len(each.names) < 2 for each in figures)
    columns: dict[int, list[Figure]] = defaultdict(list)
    for figure in figures:
        columns[figure.range.area[1]].append(figure)
    if len(_as_rows(figures)) == 1:
        return [figures]
    if is_a_list or are_apart or len(figures) <= _MOST_FROM_A_TABLE:
        return [[each] for each in figures]
    is_small = all(each.is_single for each in figures) and len(columns) <= _MOST_FROM_A_TABLE
    return list(columns.values()) if is_small else [figures]


def _as_rows(figures: Sequence[Figure]) -> list[Proposed]:
    return merged(
        [row for each in figures[:500] for row in rows_for(links.UNPLACED, Term.of(each))]
    )


def _question(figures: list[Figure], reason: str) -> Proposed:
    """With its labels, so that picking an input is all that is left to do."""
    rows, whole = _as_rows(figures), _around([each.range for each in figures])
    names = _around([each.names[0].range for each in figures if each.names] or [whole])
    is_a_column = (
        rows[1:]
        and names != whole
        and names.area[::2] == whole.area[::2]
        and whole.length(ACROSS) == 1
    )
    label = f"'{figures[0].names[-1].values[0]}'" if is_a_column else labels_of(figures)
    numbers = [number for each in figures for number in each.numbers]
    said = f"{label}, in {whole}" if figures[0].label or figures[0].caption else str(whole)
    note = f"{said}{f': {span_of(numbers)}' if numbers else ''}. {reason or 'What is it?'}"
    if rows[1:]:
        labels: Row = {"Of": [names]} if is_a_column else {}
        return Proposed(links.UNPLACED, {"Cells": [whole], **labels}, note, figures)
    lines = [line for line in figures[0].names if not line.is_one_cell and line.has_names]
    if figures[0].product and not figures[0].periods and len(lines) == 2 and lines[0].repeats:
        note += f" If '{lines[1].heading}' has components, and these figures are for a batch,"
        note += " point at its size under Divided by."
        return replace(rows[0], row=rows[0].row | {"Of": [lines[1].range]}, note=note)
    return replace(rows[0], note=note)


def ignored_rows(accounts: Accounts) -> list[Proposed]:
    """Only typed figures, and only on the sheets that the plan uses."""
    homes, groups = {figure.sheet.name for figure in accounts.used}, defaultdict(list)
    for figure, reason in accounts.ignored.items():
        if figure.typed and figure.sheet.name in homes:
            groups[figure.table, reason].append(figure)
    return [
        Proposed(
            links.IGNORE,
            {"Cells": [_around([f.range for f in own])]},
            f"{labels_of(own)}: {reason}.",
            own,
        )
        for (_, reason), own in groups.items()
    ]


def _around(ranges: list[Range]) -> Range:
    tops, lefts, bottoms, rights = zip(*(each.area for each in ranges))
    return Range(ranges[0].sheet, (min(tops), min(lefts), max(bottoms), max(rights)))
