"""Open the files of an export, which are read through the links of a plan."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.cells.addresses import WHOLE_SHEET
from smoothplan.cells.sheet import Book, Sheet, Value
from smoothplan.errors import InputError, Message
from smoothplan.inputs.exports.export import Export, File
from smoothplan.inputs.exports.standing_in import linked_sheets
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import find_links
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.csv_file import SHEET, is_text, read_csv, sheet_name_for
from smoothplan.xlsx.foreign import ValuesBook
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import open_workbook
from smoothplan.xlsx.scratch import calculate

_SAMPLE = (0, 0, 2_999, WHOLE_SHEET[3])
"""Of a plan's sheet: enough to have its labels."""
_FILES = "Files"


class Opened(NamedTuple):
    export: Export
    host: XlsxBook | ValuesBook
    """Gets the results."""
    messages: list[Message]


def open_export(files: Sequence[tuple[str, bytes]], plan: Book) -> Opened:
    """Each file is its name without the ending, and its content."""
    known = _texts_of(plan) if any(is_text(data) for _, data in files) else set()
    opened, copies, messages = [], dict[str, Sheet](), []
    for name, data in files:
        try:
            if is_text(data):
                title = _title(name, plan, copies, is_alone=len(files) == 1)
                copies[title], remarks = read_csv(data, title, known)
                messages += [Message("warning", text) for text in remarks]
                book: XlsxBook | ValuesBook = ValuesBook([title], {title: copies[title]}, {})
            else:
                book = open_workbook(data)
        except InputError as error:
            if len(files) == 1 or error.messages[0].cell:
                raise
            raise InputError(f"{name}: {error.messages[0].text}") from None
        readable = CalculatedBook(book) if isinstance(book, XlsxBook) else book
        opened.append(File(readable, name, is_text(data)))
    host = book if len(files) == 1 else _record_of([name for name, _ in files], copies)
    return Opened(Export(opened, calculate), host, messages)


def _title(name: str, plan: Book, taken: dict[str, Sheet], is_alone: bool) -> str:
    """Of a CSV file's sheet, as messages name it."""
    same = (title for title in plan.sheet_names if title.casefold() == name.casefold())
    title = next(same, SHEET if is_alone else sheet_name_for(f"{name}.csv"))
    is_free = title.casefold() not in map(str.casefold, (*taken, _FILES))
    return title if is_free or is_alone else f"{title[:27]} {len(taken) + 1}"


def _texts_of(plan: Book) -> set[str]:
    """On its linked sheets. They show a CSV file's code page, and which of its numbers are codes."""
    found: set[str] = set()
    links = read_links(sheet, plan, Findings()) if (sheet := find_links(plan)) else []
    for name in set(linked_sheets(links)) & set(plan.sheet_names):
        with contextlib.suppress(InputError):
            cells = plan.within(name, [_SAMPLE], as_stored=True)[0].cells
            found |= {value for value in cells.values() if isinstance(value, str)}
    return found


def _record_of(names: list[str], copies: dict[str, Sheet]) -> ValuesBook:
    """Several files go into a new workbook, which names them and has the values of those in CSV."""
    lines: list[Value] = ["Planned from these files", *names]
    sheets = {_FILES: Sheet(_FILES, {(r, 0): text for r, text in enumerate(lines)})} | copies
    return ValuesBook(list(sheets), sheets, {})
