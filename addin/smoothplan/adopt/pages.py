"""What the planner is shown of a proposal: the sheet To review, and the same in short."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from smoothplan.adopt.balance import Balance
from smoothplan.adopt.proposal import Proposal
from smoothplan.adopt.rows import TO_CONVERT, Proposed
from smoothplan.catalogue import links
from smoothplan.cells.addresses import address
from smoothplan.cells.sheet import Sheet
from smoothplan.errors import Message
from smoothplan.model.periods import period_labels
from smoothplan.report.builder import Column, PageBuilder, numbers, summed
from smoothplan.report.input_page import PINK
from smoothplan.report.links_pages import HEADINGS, links_pages
from smoothplan.report.page import GREY, RED, Page, Style
from smoothplan.words import figure, listing

REVIEW = "To review"
_HOW_TO_SETTLE = (
    "The solve stops until each of these rows is settled. A name after the ? is our guess. If its "
    "sentence is true, pick that name from the list; if not, pick another input, or Ignore."
)


def pages(
    proposal: Proposal, sheets: dict[str, Sheet], taken: Sequence[str], has_links: bool = True
) -> tuple[list[Page], list[Message]]:
    """``taken`` are the names of the workbook's sheets."""
    page, guide = links_pages([row.cells(sheets) for row in proposal.rows], taken)
    open_rows = [(n, row) for n, row in enumerate(proposal.rows, 1) if row.is_to_settle]
    marks = [((n, c, n, c), Style(fill=PINK)) for n, row in open_rows for c in _to_fill_in(row)]
    to_do = [
        Message("warning", f"{row.input}: {row.note}".removeprefix("?: "), address(page.name, n, 0))
        for n, row in open_rows
    ]
    to_do += [replace(fault, level="warning") for fault in proposal.faults]
    used = {name.casefold() for name in taken}
    names = (REVIEW if n == 1 else f"{REVIEW} {n}" for n in count(1))
    review = _review(next(name for name in names if name.casefold() not in used), proposal, to_do)
    added = [review, page._replace(styles=[*page.styles, *marks]), guide] if has_links else [review]
    notes = [*_in_short(proposal.balance), *_taken(proposal), *proposal.remarks]
    return added, [*to_do, *(Message("note", text) for text in notes)]


def _to_fill_in(row: Proposed) -> list[int]:
    """The columns of Links."""
    is_open = {
        "Input": row.input.startswith(links.UNPLACED),
        "Cells": "Cells" not in row.row,
        "Times": row.row.get("Times") == TO_CONVERT,
    }
    return [HEADINGS.index(column) for column, is_it in is_open.items() if is_it]


def _review(name: str, proposal: Proposal, to_do: list[Message]) -> Page:
    page = PageBuilder(
        name,
        "Review this before you solve",
        "It shows your figures as they were when this sheet was added. Delete it when you are done.",
    )
    if to_do:
        page.heading("To settle")
        page.text([_HOW_TO_SETTLE], GREY)
        page.text([str(message) for message in to_do], RED)
    if proposal.balance:
        _add_balance(page, proposal.balance)
    if said := [*_taken(proposal), *proposal.remarks]:
        page.heading("What was taken for what")
        page.text(said)
    if proposal.unused:
        page.heading("Not used")
        page.text([f"Nothing on {listing(proposal.unused, 20)} is linked."], GREY)
    return page.finish()


def _add_balance(page: PageBuilder, balance: Balance) -> None:
    problem, demand = balance.problem, balance.demand
    page.heading("Demand against capacity, in units")
    columns = [Column("Period", problem.periods, "label"), summed("Demand", demand.sum(0))]
    if balance.capacity is not None:
        spare = (balance.capacity - demand.sum(0)).cumsum()
        columns += [summed("Capacity", balance.capacity), Column("Spare so far", numbers(spare))]
        page.text([_basis(balance)], GREY)
    page.table(columns)
    if problem.products[1:] or problem.products[0].name != "Demand":
        page.heading("Demand by product, in units")
        page.table(
            [
                Column("Product", [product.name for product in problem.products], "label"),
                Column("All periods", numbers(demand.sum(1))),
                Column("Highest period", numbers(demand.max(1))),
            ]
        )


def _basis(balance: Balance) -> str:
    problem = balance.problem
    terms = ["without stock or buying in"]
    if problem.classes:
        terms.append(f"with the opening {figure(problem.classes[0].opening_workers)} workers")
    if problem.resources or len({product.hours_per_unit for product in problem.products}) > 1:
        terms.append("at the mix of products in the whole demand")
    return f"The capacity is what can be made {listing(terms)}."


def _in_short(balance: Balance | None) -> list[str]:
    if balance is None:
        return []
    labels, products = period_labels(balance.problem.periods), balance.problem.products
    span = f"from {labels[0]} to {labels[-1]}" if labels[1:] else "in one period"
    text = f"Demand is {figure(float(balance.demand.sum()))} units {span}"
    if balance.capacity is not None:
        text += f", and capacity is {figure(float(balance.capacity.sum()))}"
    each = [f"{product.name} {figure(sum(product.demand))}" for product in products]
    return [f"{text}.", *([f"Demand by product: {listing(each, 8)}."] if products[1:] else [])]


def _taken(proposal: Proposal) -> list[str]:
    return [row.note for row in proposal.rows if not row.is_to_settle and row.name != links.IGNORE]
