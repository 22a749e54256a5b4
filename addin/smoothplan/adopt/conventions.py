"""What no label says, but the planner's workbook takes for granted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from smoothplan.adopt import own_plan
from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.rows import Proposed
from smoothplan.adopt.tables.figures import Figure
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.words.spelling import exact
from smoothplan.model.periods import period_labels
from smoothplan.words import listing

_RULE = "Holding charged on"


def behind(rows: Sequence[Proposed], *names: str) -> list[Figure]:
    return [each for row in rows if row.name in names for each in row.figures]


def for_a_product_mix(
    rows: Sequence[Proposed], demand: list[Figure], accounts: Accounts
) -> Iterator[Proposed]:
    if behind(rows, "Lost sale"):
        return
    if demand[0].wording.is_limit and behind(rows, "Price"):
        yield Proposed("Lost sale", {"Cells": 0.0}, "The demand is the most that can be sold.")
    elif not demand[0].periods:
        text = "There are no periods, so this is planned as one. All of it must be made, unless you"
        accounts.doubt(demand, f"{text} add a row Lost sale.")


def with_an_arrival(row: Proposed, calendar: Calendar | None) -> Proposed:
    """Goods in transit arrive once. With no Period, they would arrive in every period."""
    if row.name != "Receipts" or "Period" in row.row or not calendar:
        return row
    doubt = "Nothing says when. If it is later, change its Period."
    return replace(row, row=row.row | {"Period": period_labels(calendar.periods)[0]}, doubt=doubt)


def for_the_first_stock(
    rows: Sequence[Proposed], demand: list[Figure], decisions: list[Figure]
) -> Iterator[Proposed]:
    """It may be typed inside a formula."""
    opening = 0 if demand[1:] else own_plan.implied_opening_stock(decisions, demand[0])
    if opening > 0 and not behind(rows, "Opening stock"):
        doubt = "Your own stock balance starts from that."
        yield Proposed("Opening stock", {"Cells": opening}, doubt=doubt)


def for_the_last_stock(
    rows: Sequence[Proposed], sheets: Sequence[Sheet], figures: list[Figure], accounts: Accounts
) -> Iterator[Proposed]:
    """Their own formulas show which stock the holding cost is paid on."""
    holding = behind(rows, "Holding")
    if behind(rows, _RULE):
        return
    if holding and (rule := own_plan.stock_that_is_charged(sheets, figures, holding[0])):
        yield Proposed(_RULE, {"Cells": rule}, "Your own formulas charge it so.")
    else:
        accounts.remarks.append(
            f"No holding cost is charged on any stock that is left at the end. To charge it, "
            f"add a row {_RULE}, with 'ending stock' under Cells."
        )


def question_other_names(rows: Sequence[Proposed], products: list[str], accounts: Accounts) -> None:
    """A table that lacks some products, and has others, may only spell them otherwise."""
    for name in dict.fromkeys(row.name for row in rows):
        own = [each for each in behind(rows, name) if each.product]
        given = {key for each in own for key in each.products}
        lacking = [product for product in products if exact(product) not in given]
        lines = ((each, line) for each in own for line in each.names if line.range == each.product)
        if lacking and any(len({*line.filled}) > len(each.products) for each, line in lines):
            accounts.doubt(own, f"It is given for other names, but not for {listing(lacking)}.")
