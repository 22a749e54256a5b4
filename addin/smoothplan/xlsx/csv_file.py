"""A CSV file as a sheet, in any usual encoding, separator and decimal mark."""

import codecs
import csv
import re
from collections.abc import Collection
from pathlib import PurePath

from smoothplan.cells import limits
from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Sheet, Value, error_value
from smoothplan.errors import InputError
from smoothplan.xlsx.text.code_pages import in_its_code_page
from smoothplan.xlsx.text.numbers import is_whole, numbers_among
from smoothplan.xlsx.text.rows import SEPARATORS, split_rows

SHEET = "Data"
LONGEST_NAME = 31
"""Of a sheet."""
_NOT_TEXT = "This is neither a workbook nor a CSV file. Open it in Excel, and save it as .xlsx."
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")
_START = 2000
"""Bytes that show what kind of file it is."""


def is_text(data: bytes) -> bool:
    """Not a workbook, whatever its name says."""
    return bool(data) and not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheet_name_for(file: str) -> str:
    """A file's name may be all that says what its figures are."""
    return (
        re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", PurePath(file).stem)[:LONGEST_NAME].strip("' ")
        or SHEET
    )


def read_csv(
    data: bytes, name: str = SHEET, known: Collection[str] = ()
) -> tuple[Sheet, list[str]]:
    """With a remark for anything that was guessed. ``known`` are labels that it is likely to have."""
    _refuse_too_much(data)
    try:
        rows, separator = split_rows(_decoded(data, known), name)
    except csv.Error:
        raise InputError(_NOT_TEXT) from None
    texts = {
        (r, c): each for r, row in enumerate(rows) for c, each in enumerate(row) if each.strip()
    }
    numbers, remarks = numbers_among(
        dict.fromkeys(texts.values()), _figures(texts, known), separator
    )
    values: dict[str, Value] = {**numbers, **{code: error_value(code) for code in _ERRORS}}
    sheet = Sheet(name, {at: values.get(text, text) for at, text in texts.items()})
    respelt = {text for text in numbers if not is_whole(text)}
    sheet.typed = {at: text for at, text in texts.items() if text in respelt}
    return sheet, remarks


def _figures(texts: dict[Position, str], known: Collection[str]) -> set[str]:
    """The texts outside the first row, the first column, and the columns with known codes."""
    codes = {text for text in known if text[:1].isdigit()}
    labelled = {0, *(c for (r, c), text in texts.items() if r and text in codes)}
    return {text for (r, c), text in texts.items() if r and c not in labelled}


def _refuse_too_much(data: bytes) -> None:
    """Before it is parsed, as its cells take thirty times the room."""
    fields = data.count(b"\n") + max(data.count(mark.encode()) for mark in SEPARATORS)
    megabytes, most = len(data) / 1e6, limits.MOST
    if megabytes > most["megabytes of CSV"] or fields > most["linked cells on one sheet"]:
        raise InputError(
            f"This CSV file is too large: it has {megabytes:,.0f} MB and about {fields:,} fields, and "
            f"the limits are {most['megabytes of CSV']} MB and {most['linked cells on one sheet']:,}. "
            "Export fewer columns, or only the orders that are still open."
        )


def _decoded(data: bytes, known: Collection[str]) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:_START]:
        return _utf_16_with_no_mark(data)
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return in_its_code_page(data, known)


def _utf_16_with_no_mark(data: bytes) -> str:
    """Digits, separators and line ends each have a zero byte, always on the same side."""
    even, odd = (data[side:_START:2].count(0) for side in (0, 1))
    text = data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
    start = text[: _START // 2]
    if "\0" in start or "\ufffd" in start or 10 * min(even, odd) > max(even, odd):
        raise InputError(_NOT_TEXT)
    return text
