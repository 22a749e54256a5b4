"""Add input sheets to an open workbook. They are the planner's own from then on."""

from collections.abc import Sequence

from smoothplan.catalogue import links
from smoothplan.cells.addresses import address
from smoothplan.errors import Message, SmoothplanError
from smoothplan.excel import settings
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.writing.dialect import Dialect
from smoothplan.excel.writing.looks import Looks
from smoothplan.excel.writing.tabs import Tabs
from smoothplan.excel.writing.values import Values
from smoothplan.inputs.links.raising import format_to_raise
from smoothplan.report.page import Page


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


def add_sheets(
    live: LiveBook, pages: Sequence[Page], ends_on: tuple[str, str] | None = None
) -> None:
    """Ends on the first, unless a sheet and cells are given. All get their cells before any is formatted."""
    if live.native.is_structure_protected(live.book):
        raise SmoothplanError(
            "The workbook's structure is protected, so no sheet can be added. Click Review, "
            "Protect Workbook to lift that, and try again."
        )
    tabs, values, looks = Tabs(live), Values(live), Looks(live.book)
    with settings.quiet(live.book.app), tabs.visiting(*(ends_on or (pages[0].name, "A1"))):
        for page in pages:
            sheet = tabs.add(page.name)
            with cosmetic("learn this Excel's number formats"):
                looks.dialect = looks.dialect or Dialect(sheet, values.prepare)
            if wrong := values.write(sheet, page):
                raise SmoothplanError(
                    f"Excel did not keep what we wrote in {address(page.name, *wrong)}. Delete the "
                    "sheets that were just added, and try again."
                )
        for page in pages:
            looks.dress(live.sheet(page.name), page, is_first_time=True)
            with cosmetic("let the whole sheet print"):
                live.sheet(page.name).page_setup.print_area = None
