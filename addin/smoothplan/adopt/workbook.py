"""The sheets to add to a planner's workbook, and a copy of their file with them in it."""

from collections.abc import Sequence

from smoothplan.adopt import pages
from smoothplan.adopt.draft import Draft
from smoothplan.adopt.finder import find
from smoothplan.cells import limits
from smoothplan.cells.sheet import Sheet, is_blank
from smoothplan.errors import Message
from smoothplan.inputs.periods.orders import length_said
from smoothplan.report.page import Page
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.changes import marks_in
from smoothplan.xlsx.csv_file import SHEET, is_text, read_csv
from smoothplan.xlsx.foreign import ValuesBook
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import open_workbook, reporting_damage
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.splice import add_sheets


def sheets_to_add(
    sheets: list[Sheet],
    taken: Sequence[str],
    length: str | None = None,
    remarks: Sequence[str] = (),
) -> tuple[list[Page], list[Message]]:
    """``taken`` are the names of all the workbook's sheets."""
    pages.refuse_a_second_time(taken)
    for sheet in sheets:
        sheet.cells = {at: value for at, value in sheet.cells.items() if not is_blank(value)}
    found = find(sheets, length or length_said(sheets))
    found.remarks += remarks
    draft = Draft(found)
    titles = pages.sheet_titles(draft, taken)
    return pages.pages(draft, titles), pages.messages(draft, titles)


def with_input_sheets(data: bytes, length: str | None = None) -> tuple[bytes, list[Message]]:
    host, remarks = _as_xlsx(data)
    with reporting_damage():
        marks = marks_in(host)
    sheets, notes = CalculatedBook(host).sheets(
        [name for name in host.worksheets if not marks[name]]
    )
    added, messages = sheets_to_add(sheets, list(host.entries), length, remarks)
    with reporting_damage():
        add_sheets(host, added)
    return host.package.to_bytes(), [*messages, *notes]


def as_workbook(data: bytes) -> bytes:
    """A file of any kind that we read, as one that sheets can be added to."""
    return _as_xlsx(data)[0].package.to_bytes()


def _as_xlsx(data: bytes) -> tuple[XlsxBook, list[str]]:
    if is_text(data):
        sheet, remarks = read_csv(data)
        limits.enforce("cells on one input sheet", len(sheet.cells))
        values = ValuesBook([SHEET], {SHEET: sheet}, {})
    elif isinstance(source := open_workbook(data), XlsxBook):
        return source, []
    else:
        every = source.inputs | source.others
        values = ValuesBook(
            source.sheet_names, {n: every[n] for n in source.sheet_names if n in every}, {}
        )
        remarks = [
            "Only the values of your sheets are copied. To keep their formulas and formats, "
            "save the workbook as .xlsx and start again."
        ]
    return XlsxBook(Package(values.as_xlsx())), remarks
