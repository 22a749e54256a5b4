"""Pages as a workbook of their own."""

from collections.abc import Sequence

from smoothplan.report.page import Page
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.markup import DECLARATION
from smoothplan.xlsx.package import MAIN, RELATION, Package
from smoothplan.xlsx.splice import add_sheets, set_what_is_printed


def empty_book() -> XlsxBook:
    package = Package.empty()
    main = f'{DECLARATION}<workbook xmlns="{MAIN[1:-1]}" xmlns:r="{RELATION}"/>'
    package.link(
        "", "officeDocument", package.add("xl/workbook.xml", main, "spreadsheetml.sheet.main")
    )
    return XlsxBook(package)


def render(pages: Sequence[Page]) -> Package:
    book = empty_book()
    add_sheets(book, pages)
    for index, page in enumerate(pages):
        set_what_is_printed(book.root, page, str(index))
    return book.package
