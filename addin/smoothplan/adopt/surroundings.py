"""A plain label is not enough where something beside or above the figure is left unexplained."""

from collections import Counter
from collections.abc import Sequence

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.roles import Guess
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.wording import names_a_decision
from smoothplan.catalogue import links
from smoothplan.cells.ranges import DOWN
from smoothplan.cells.sheet import text_of
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.tags import is_all_ours, is_aside, is_total

_SMALL_TABLE = 4
_OF_EVERY_PLAN = ("Holding", "Shift cost")
_OPEN_A_CHOICE = ("Backlog", "Lost sale", "Subcontract cost")
"""At a cost of 0, each of these lets the plan make nothing."""


def in_their_company(
    guesses: dict[Figure, Guess | None], demand: Sequence[Figure]
) -> dict[Figure, Guess]:
    """The guesses, with a doubt wherever the figure's table or its neighbours call for one."""
    known = {figure: guess for figure, guess in guesses.items() if guess}
    sizes = Counter(figure.table for figure in guesses)
    understood = Counter(figure.table for figure, guess in known.items() if not guess.doubt)
    priced = {figure.table for figure in guesses if figure.wording.is_priced}
    main = [*demand, *(f for f, guess in known.items() if guess.role.name in _OF_EVERY_PLAN)]
    tables, captions = {each.table for each in main}, {"", *(each.caption for each in main)}

    def doubt(figure: Figure, name: str) -> str:
        table, caption = figure.table, figure.caption
        is_a_cost = name in links.LINKABLE and links.LINKABLE[name].kind.measure == "money"
        if is_a_cost and names_a_decision(figure.wording) and table not in priced:
            return "Nothing shows that this is a cost, and not a quantity."
        if name in _OPEN_A_CHOICE and not any(figure.numbers):
            return "It may only be what your own plan spends on this."
        if sizes[table] > max(_SMALL_TABLE, 2 * understood[table]):
            return "It stands among figures that we cannot place."
        if figure.periods and figure.periods.rival:
            return f"Its periods could as well be the dates under '{figure.periods.rival.text}'."
        if name == "Receipts" and (heading := _heading_of_dates(figure)):
            return f"They are dated by '{heading}'. Is that when they arrive?"
        if _adds_rows(figure) and name in links.LINKABLE and not links.LINKABLE[name].of:
            return "Some products have several rows. To take only some, fill in Where and Is."
        if figure.remark:
            return f"Beside it stands '{figure.remark}', which is not applied."
        is_ours = caption in captions or is_all_ours(caption) or vocabulary.SHEETS.meaning(caption)
        if table not in tables and (not (is_ours or figure.product) or is_of_the_past(figure)):
            return f"It stands under '{caption or figure.sheet.name}'. Is it of this plan?"
        return ""

    return {f: g._replace(doubt=g.doubt or doubt(f, g.role.name)) for f, g in known.items()}


def _heading_of_dates(figure: Figure) -> str:
    """In a list, unless it is a word such as Month."""
    periods = figure.periods
    if not periods or periods.axis != DOWN or periods.heading:
        return ""
    first = periods.labels[0]
    return text_of(figure.sheet.cells.get((first.row - 1, first.column)))


def _adds_rows(figure: Figure) -> bool:
    """As a list of stocks may, with a row for each store or status."""
    lines = (line for line in figure.names if line.range == figure.product)
    return not (figure.periods or figure.where) and any(line.repeats for line in lines)


def is_of_the_past(figure: Figure) -> bool:
    """Under a title such as Actuals, or on a sheet such as Last year."""
    return any(
        is_aside(text) and not is_total(text) for text in (figure.caption, figure.sheet.name)
    )


def doubt_other_things(
    used: Sequence[Figure], demand: Sequence[Figure], accounts: Accounts
) -> None:
    """All must count what the demand counts: not bottles against cases, or pallets against units."""
    counts = Counter(thing for figure in used for thing in figure.wording.things)
    ours = {thing for figure in demand for thing in figure.wording.things}
    ours = ours or {thing for thing, count in counts.most_common(1) if count > 1}
    for figure in used:
        if others := figure.wording.things - ours:
            text = f"It speaks of '{min(others)}', which is taken for one unit of the demand."
            accounts.doubt([figure], f"{text} If it is not, convert it under Times.")
