"""A CSV file as a sheet, in any usual encoding, separator and decimal mark."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

from smoothplan.cells import limits
from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Sheet, Value
from smoothplan.errors import InputError
from smoothplan.inputs.values.number_syntax import parse_number
from smoothplan.inputs.words import locales
from smoothplan.inputs.words.glossary import LANGUAGES, gist, is_known
from smoothplan.inputs.words.spelling import plain

SHEET = "Data"
_SEPARATORS = ";\t|,"
_WHOLE = re.compile("0|[1-9][0-9]{0,14}")
_CODE = re.compile(r"0\d|\d{16}|\d+[eE]\d+$|[A-Za-z]{2,}[-_/]")
_USUAL = ("cp1252", "cp1254", "gb18030", "cp932")
_NOT_TEXT = "This is neither a workbook nor a CSV file. Open it in Excel, and save it as .xlsx."


def is_text(data: bytes) -> bool:
    """Not a workbook, whatever its name says."""
    return bool(data) and not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_csv(data: bytes, name: str = SHEET) -> tuple[Sheet, list[str]]:
    """With a remark for anything that was guessed."""
    _refuse_too_much(data)
    text = _decoded(data)
    stated = re.match(r"sep=(.)\r?\n", text)
    text = text[stated.end() :] if stated else text
    distinct: dict[str, str] = {}  # A long list repeats its dates and names.
    try:
        separator = stated[1] if stated else max(_SEPARATORS, key=lambda mark: _fit(text, mark))
        cells: dict[Position, Value] = {
            (r, c): distinct.setdefault(each, each)
            for r, row in enumerate(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
            for c, each in enumerate(row)
            if each.strip()
        }
    except csv.Error:
        raise InputError(_NOT_TEXT) from None
    values, remarks = _numbers(distinct, separator)
    for at, each in cells.items():
        cells[at] = values.get(each, each)
    return Sheet(name, cells), remarks


def _refuse_too_much(data: bytes) -> None:
    """Before it is parsed, as its cells take thirty times the room."""
    fields = data.count(b"\n") + max(data.count(mark.encode()) for mark in _SEPARATORS)
    megabytes, most = len(data) / 1e6, limits.MOST
    if megabytes > most["megabytes of CSV"] or fields > most["linked cells on one sheet"]:
        raise InputError(
            f"This CSV file is too large: it has {megabytes:,.0f} MB and about {fields:,} fields, and "
            f"the limits are {most['megabytes of CSV']} MB and {most['linked cells on one sheet']:,}. "
            "Export fewer columns, or only the orders that are still open."
        )


def _numbers(texts: Iterable[str], separator: str) -> tuple[dict[Value, float], list[str]]:
    """The value of each text that is a number. A code such as 007 or 12E3 is none."""
    values: dict[Value, float] = {}
    parsed = {}
    for text in texts:
        if _WHOLE.fullmatch(text):
            values[text] = float(text)
        elif not _CODE.match(text) and (found := parse_number(text)) and not found.words:
            parsed[text] = found
    marks = {next(iter(found.values)) for found in parsed.values() if len(found.values) == 1}
    # Excel writes semicolons where the decimal mark is a comma.
    mark = marks.pop() if len(marks) == 1 else "," if separator == ";" else "."
    usable = {
        t: found for t, found in parsed.items() if mark in found.values and not found.is_percent
    }
    values |= {text: found.values[mark] for text, found in usable.items()}
    doubtful = [text for text, found in usable.items() if found.is_ambiguous][:1]
    return values, [
        f"The decimal mark is taken to be '{mark}', so {t} is {values[t]:.15g}." for t in doubtful
    ]


def _fit(text: str, separator: str) -> int:
    """How many of the first lines have the usual number of fields, if that is more than one."""
    lines = csv.reader(io.StringIO(text[:20_000], newline=""), delimiter=separator)
    return max(Counter(len(row) for row in lines if len(row) > 1).values(), default=0)


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2000]:
        raise InputError(_NOT_TEXT)
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    import charset_normalizer

    # A few words are too few for statistics, so the encoding that yields words that we know wins.
    guess = charset_normalizer.from_bytes(data).best()
    is_western = guess is None or sum(byte > 127 for byte in data) < len(data) / 10
    rivals = (
        [*_USUAL]
        if guess is None
        else [*_USUAL, guess.encoding]
        if is_western
        else [guess.encoding, *_USUAL]
    )
    return max((data.decode(name, "replace") for name in rivals), key=_sense)


def _sense(text: str) -> int:
    words = {word for word in re.findall(r"[^\W\d_]+", text[:20_000]) if not word.isascii()}
    months = {name for language in LANGUAGES for name in locales.months(language)}
    return sum(
        all(map(is_known, gist(word))) or plain(word) in months for word in words
    ) - text.count("\ufffd")
