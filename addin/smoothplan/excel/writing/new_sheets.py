"""Add input sheets to an open workbook. They are the planner's own from then on."""

from collections.abc import Sequence

from smoothplan.catalogue import links
from smoothplan.cells.addresses import address
from smoothplan.errors import Message, SmoothplanError
from smoothplan.excel import settings
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.dialect import Dialect
from smoothplan.excel.writing.looks import Looks
from smoothplan.excel.writing.tabs import Tabs
from smoothplan.excel.writing.values import Values
from smoothplan.inputs.links.raising import format_to_raise
from smoothplan.report.page import Page
from smoothplan.words import listing

TYPED_ADDRESSES = (
    "This Excel did not take our formula COUNTA, so the ranges stand as text. They will not follow "
    "when you insert rows or columns: correct them then."
)


def raise_format(live: LiveBook) -> list[Message]:
    """Where an older Format would keep a sheet of format 3 from being read."""
    cell, messages = format_to_raise(live)
    if cell:
        sheet = live.sheet(cell.sheet.name)
        if live.native.is_protected(sheet):
            raise SmoothplanError(
                f"The new sheet needs Format {links.FORMAT} in {cell.address}, but that sheet is protected. "
                "Open it, click Review, Unprotect Sheet, and try again."
            )
        sheet.range(cell.place).raw_value = float(links.FORMAT)
    return messages


def add_sheets(live: LiveBook, pages: Sequence[Page], stays: bool = False) -> list[Message]:
    """Says what Excel would not do. Ends on the first sheet, unless the planner ``stays`` where they are."""
    if live.native.is_structure_protected(live.book):
        raise SmoothplanError(
            "The workbook's structure is protected, so no sheet can be added. Click Review, "
            "Protect Workbook to lift that, and try again."
        )
    tabs, values, looks = Tabs(live), Values(live), Looks(live.book)
    messages = []
    with settings.quiet(live.app), tabs.visiting(None if stays else pages[0].name, "A1"):
        for page in pages:  # All get their cells before any is formatted.
            sheet = tabs.add(page.name)
            with cosmetic("learn this Excel's number formats"):
                looks.dialect = looks.dialect or Dialect(sheet, values.prepare)
            written, wrong = values.write(sheet, page)
            if wrong:
                raise SmoothplanError(
                    f"Excel did not keep what we wrote in {address(page.name, *wrong)}. Delete the "
                    "sheets that were just added, and try again."
                )
            if written is not page:
                messages.append(Message("warning", TYPED_ADDRESSES, address(page.name, 0, 0)))
        for page in pages:
            failures = looks.dress(live.sheet(page.name), page, is_first_time=True)
            with cosmetic("let the whole sheet print", failures):
                live.sheet(page.name).page_setup.print_area = None
            if failures:
                text = f"The sheet can be used, but Excel could not {listing(failures, last='or')}."
                messages.append(Message("note", text, address(page.name, 0, 0)))
    return messages
