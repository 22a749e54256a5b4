"""The planner's files as one workbook that sheets can be added to."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from smoothplan.cells import limits
from smoothplan.cells.sheet import Book, Sheet, Unreadable, Value, drop_blanks
from smoothplan.errors import InputError
from smoothplan.report.page import Content, Page, Style
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.csv_file import LONGEST_NAME, SHEET, is_text, read_csv, sheet_name_for
from smoothplan.xlsx.foreign import ValuesBook
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import open_workbook
from smoothplan.xlsx.package import Package


class Source(NamedTuple):
    name: str
    """Of the file."""
    data: bytes


def as_xlsx(data: bytes, sheet_name: str = SHEET) -> tuple[XlsxBook, list[str]]:
    """With remarks on anything that was guessed or left behind."""
    if is_text(data):
        sheet, remarks = read_csv(data, sheet_name)
        limits.enforce("cells on one input sheet", len(sheet.cells))
        values = ValuesBook([sheet_name], {sheet_name: sheet}, {})
    elif isinstance(source := open_workbook(data), XlsxBook):
        return source, []
    else:
        every = source.inputs | source.others
        kept = {name: every[name] for name in source.sheet_names if name in every}
        values = ValuesBook(source.sheet_names, kept, {})
        remarks = [
            "Only the values of your sheets are copied. To keep their formulas and formats, "
            "save the workbook as .xlsx and start again."
        ]
    return XlsxBook(Package(values.as_xlsx())), remarks


def their_sheets(book: Book, remarks: list[str]) -> list[Sheet]:
    """A sheet that is too large or is damaged may well have nothing to do with the plan."""
    found = []
    for name in (name for name in book.sheet_names if not book.is_result(name)):
        try:
            found.append(drop_blanks(book.sheets([name])[0][0]))
        except InputError as error:
            remarks.append(f"The sheet {name} was not searched. {error.messages[0].text}")
    return found


def sheets_of_others(
    others: Sequence[Source], taken: Sequence[str], remarks: list[str]
) -> list[Sheet]:
    """Each with a name that the workbook does not have yet."""
    found, used = [], {name.casefold() for name in taken}
    for source in others:
        try:
            host, said = as_xlsx(source.data, sheet_name_for(source.name))
        except InputError as error:
            raise InputError(f"{source.name}: {error.messages[0].text}") from None
        own = [sheet for sheet in their_sheets(CalculatedBook(host), remarks) if sheet.cells]
        for sheet in own:
            is_clash = sheet.name.casefold() in used and len(own) == 1
            name = _free(sheet_name_for(source.name) if is_clash else sheet.name, used)
            found.append(replace(sheet, name=name))
            used.add(name.casefold())
        remarks += [
            *said,
            f"The values of {source.name} are copied in. They do not follow that file.",
        ]
    return found


def _free(name: str, used: set[str]) -> str:
    names = (name if n == 1 else f"{name[: LONGEST_NAME - 4]} {n}" for n in count(1))
    return next(each for each in names if each.casefold() not in used)


def values_page(sheet: Sheet) -> Page:
    bottom, right = (max(at[axis] for at in sheet.cells) for axis in (0, 1))
    rows: list[list[Content]] = [[] for _ in range(bottom + 1)]
    for (row, column), value in sorted(sheet.cells.items()):
        rows[row] += [*[None] * (column - len(rows[row])), _content(value)]
    dates = [at for at, value in sheet.cells.items() if isinstance(value, dt.date)]
    styles = [((*at, *at), Style(number_format="yyyy-mm-dd")) for at in dates]
    styles += [((*at, *at), Style(number_format="0.0%")) for at in sheet.percents]
    return Page(
        sheet.name,
        rows,
        styles,
        [14.0] * (right + 1),
        {},
        [],
        (0, 0, bottom, right),
        False,
        None,
        False,
        (),
    )


def _content(value: Value) -> Content:
    if isinstance(value, Unreadable):
        return value.shown
    return str(value).upper() if isinstance(value, bool) else value
