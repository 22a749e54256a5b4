"""Split a CSV file into rows and fields, and refuse one whose rows have run together or apart."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from smoothplan.cells.addresses import address
from smoothplan.errors import InputError, Message
from smoothplan.inputs.values.number_syntax import looks_numeric

SEPARATORS = ";\t|,"
_STATED = re.compile(r'"?sep=(.)"?[;,\t]*(?:\r\n?|\n)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
"""How an export stops Excel from dropping the zeros of 007."""
_END = "\uffff"
"""No text has this, so it can stand for the end of the file."""


def split_rows(text: str, sheet: str) -> tuple[list[list[str]], str]:
    """With the separator. ``sheet`` names the cells in messages. Raises `csv.Error`."""
    stated = _STATED.match(text)
    text = text[stated.end() :] if stated else text
    separator = stated[1] if stated else max(SEPARATORS, key=lambda mark: _fit(text, mark))
    rows = list(_rows(f"{text}\n{_END}", separator, sheet))
    _refuse_open_quotes(rows, separator, sheet)
    rows.pop()
    _refuse_long_rows(rows, separator, sheet)
    if '="' in text:
        rows = [[_unwrapped(field) for field in row] for row in rows]
    return rows, separator


def _rows(text: str, separator: str, sheet: str) -> Iterator[list[str]]:
    distinct: dict[str, str] = {}  # A long list repeats its dates and names.
    number = 0
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator):
            yield [distinct.setdefault(field, field) for field in row]
            number += 1
    except csv.Error as error:
        if "field limit" not in str(error) or '"' not in text:
            raise
        raise _open_quote(sheet, number, 0) from None


def _fit(text: str, separator: str) -> int:
    """How many of the first lines have the usual number of fields, if that is more than one."""
    lines = csv.reader(io.StringIO(text[:20_000], newline=""), delimiter=separator)
    return max(Counter(len(row) for row in lines if len(row) > 1).values(), default=0)


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths, key=lambda width: (widths[width], -width), default=1)


def _refuse_open_quotes(rows: list[list[str]], separator: str, sheet: str) -> None:
    """A remark may have several lines. One that has whole rows in it has swallowed them."""
    marks = max(_usual_width(rows) - 1, 1)
    for r, row in enumerate(rows):
        for c, field in enumerate(row):
            if "\n" not in field and "\r" not in field:
                continue
            *lines, last = field.splitlines()[1:] or [""]
            counts = [line.count(separator) for line in lines]
            counts.append(last.count(separator) + len(row) - c - 1)
            if field.endswith(_END) or max(counts) >= marks:
                raise _open_quote(sheet, r, c)


def _open_quote(sheet: str, row: int, column: int) -> InputError:
    text = (
        f'A quotation mark (") opens in row {row + 1} and is not closed there, so the rows after it '
        "would be lost. Close or remove it in the file."
    )
    return InputError([Message("error", text, address(sheet, row, column))])


def _refuse_long_rows(rows: list[list[str]], separator: str, sheet: str) -> None:
    """One separator too many, as in 1,500 with no quotes, moves every field after it."""
    usual, width = _usual_width(rows), 0
    for r, row in enumerate(rows):
        if len(row) > max(width, usual) and width >= usual and not _starts_a_table(rows, r):
            text = (
                f"Row {r + 1} has {len(row)} fields, where the rows above it have {width}. If a "
                f"number or a name has '{separator}' in it, put that field in quotation marks."
            )
            raise InputError([Message("error", text, address(sheet, r, width))])
        if len(row) > width and _is_part_of_a_table(rows, r):
            width = len(row)


def _is_part_of_a_table(rows: list[list[str]], r: int) -> bool:
    """Or is it a title or a footer, whose commas are those of a sentence?"""
    return any(map(looks_numeric, rows[r])) or _width_after(rows, r) >= len(rows[r]) - 1


def _starts_a_table(rows: list[list[str]], r: int) -> bool:
    """A row of headings has no figure; or it follows an empty row, and the next is as wide."""
    is_apart = not any(rows[r - 1]) and _width_after(rows, r) == len(rows[r])
    return is_apart or not any(map(looks_numeric, rows[r]))


def _width_after(rows: list[list[str]], r: int) -> int:
    return next((len(rows[n]) for n in range(r + 1, len(rows)) if any(rows[n])), 0)


def _unwrapped(field: str) -> str:
    match = _KEPT_AS_TEXT.fullmatch(field)
    return match[1] if match else field
