"""The sheets to add to a planner's workbook, and a copy of their file with them in it."""

import contextlib
from collections.abc import Sequence

from smoothplan.adopt.balance import balance_of
from smoothplan.adopt.pages import REVIEW, pages
from smoothplan.adopt.proposal import Proposal, Proposer
from smoothplan.adopt.roles import role_of
from smoothplan.adopt.tables.sheets import Survey
from smoothplan.catalogue import links
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import InputError, Message
from smoothplan.inputs.links.own_sheets import format_beside_links
from smoothplan.inputs.links.raising import format_to_raise
from smoothplan.inputs.links.sheet import find_links
from smoothplan.inputs.reader import read_fully
from smoothplan.inputs.tables.sheet_roles import OURS
from smoothplan.report.page import Page
from smoothplan.xlsx.csv_file import SHEET, sheet_name_for
from smoothplan.xlsx.editing import set_number
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import reporting_damage
from smoothplan.xlsx.sources import (
    Source,
    as_xlsx,
    sheets_of_others,
    their_sheets,
    values_page,
)
from smoothplan.xlsx.splice import add_sheets

_AS_IT_IS = "This workbook is laid out as our input sheets already, so it needs no links."


def sheets_to_add(
    book: Book,
    taken: Sequence[str],
    length: str | None = None,
    others: Sequence[Source] = (),
    remarks: Sequence[str] = (),
) -> tuple[list[Page], list[Message], bool]:
    """``taken`` are the names of all the workbook's sheets. The last says whether there are links."""
    if (
        find_links(book)
        or any(name.endswith(OURS) for name in taken)
        or {REVIEW, "Demand"} <= {*taken}
    ):
        raise InputError(
            "This workbook already has input sheets or links that point at your cells. Solve it; "
            f"or, to start again, delete them and the sheet {REVIEW}."
        )
    said = list(remarks)
    own = their_sheets(book, said)
    copies = sheets_of_others(others, [*taken, links.SHEET, REVIEW], said)
    proposal = None if copies or length else _as_it_is(book, own)
    stated = format_beside_links(book)
    has_links = proposal is None or stated is None or stated.number >= links.FORMAT
    proposal = proposal or Proposer(book, [*own, *copies], length).propose()
    proposal.remarks += said
    sheets = {sheet.name: sheet for sheet in (*own, *copies)}
    added, messages = pages(proposal, sheets, [*taken, *sheets], has_links)
    return [*added, *map(values_page, copies)], messages, has_links


def _as_it_is(book: Book, sheets: list[Sheet]) -> Proposal | None:
    """If the reader takes all its figures, and no other sheet seems to have an input."""
    with contextlib.suppress(InputError):
        account = read_fully(book)
        used = {cell.sheet.name for entry in account.entries for cell in entry.cells}
        figures = (
            f for sheet in sheets if sheet.name not in used for f in Survey(sheet).figures((), ())
        )
        warnings = [message for message in account.messages if message.level == "warning"]
        if not any(m.passed_over for m in warnings) and not any(
            f.typed and role_of(f.wording, bool(f.periods)) for f in figures
        ):
            return Proposal([], balance_of(account.problem, True), [_AS_IT_IS, *map(str, warnings)])
    return None


def with_links(sources: Sequence[Source], length: str | None = None) -> tuple[bytes, list[Message]]:
    """A copy of the first file, with the values of the others."""
    first, *others = sources
    host, remarks = as_xlsx(first.data, sheet_name_for(first.name) if others else SHEET)
    book = CalculatedBook(host)
    added, messages, has_links = sheets_to_add(book, list(host.entries), length, others, remarks)
    old_format, said = format_to_raise(book) if has_links else (None, [])
    with reporting_damage():
        if old_format:
            set_number(host, old_format, links.FORMAT)
        add_sheets(host, added)
    return host.package.to_bytes(), [*messages, *said]


def as_workbook(data: bytes) -> bytes:
    """A file of any kind that we read, as one that sheets can be added to."""
    return as_xlsx(data)[0].package.to_bytes()
