"""Which fields of a CSV file are numbers, and by which decimal mark."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Sheet, Value
from smoothplan.inputs.values.number_syntax import NumberText, parse_number

_WHOLE = re.compile("0|[1-9][0-9]{0,14}")
_CODE = re.compile(r"0\d|\d{16}|\d+[eE]\d+$|[A-Za-z]{2,}[-_/]")


def is_whole(text: str) -> bool:
    """Written so that the number gives the text back."""
    return bool(_WHOLE.fullmatch(text))


def numbers_among(
    texts: Iterable[str], figures: Collection[str], separator: str
) -> tuple[dict[str, float], list[str]]:
    """The value of each text that is a number, and a remark if the decimal mark is a guess.

    A code such as 007 or 12E3 is none. ``figures`` are the texts that do not stand among labels:
    the code 10.1 says nothing about decimal marks.
    """
    values: dict[str, float] = {}
    parsed: dict[str, NumberText] = {}
    for text in texts:
        if is_whole(text):
            values[text] = float(text)
        elif not _CODE.match(text) and (found := parse_number(text)) and not found.words:
            parsed[text] = found
    shown = _marks_shown(found for text, found in parsed.items() if text in figures)
    # Excel writes semicolons where the decimal mark is a comma.
    usual = "," if separator == ";" else "."
    mark = next(iter(shown)) if len(shown) == 1 else usual
    usable = {
        t: found for t, found in parsed.items() if mark in found.values and not found.is_percent
    }
    values |= {text: found.values[mark] for text, found in usable.items()}
    doubtful = next((text for text, found in usable.items() if found.is_ambiguous), None)
    if doubtful is None or shown == {usual}:
        return values, []
    return values, [
        f"The decimal mark is taken to be '{mark}', so {doubtful} is {values[doubtful]:.15g}."
    ]


def _marks_shown(numbers: Iterable[NumberText]) -> set[str]:
    """A number that can be read one way only, like 12.50, shows its mark."""
    return {next(iter(each.values)) for each in numbers if len(each.values) == 1}


def with_codes_as_text(sheet: Sheet) -> dict[Position, Value]:
    """Its cells for a copy, in which nothing says which cells are labels. 10.10 must not become 10.1."""
    columns: dict[int, list[Position]] = defaultdict(list)
    for at in sheet.typed:
        columns[at[1]].append(at)
    edges = [columns.get(0, []), [at for at in sheet.typed if at[0] == 0]]
    codes = [line for line in edges if any(_loses_a_zero(sheet.typed[at]) for at in line)]
    codes += [line for line in columns.values() if _has_twins(sheet, line)]
    return sheet.cells | {at: sheet.typed[at] for line in codes for at in line}


def _loses_a_zero(text: str) -> bool:
    return "." in text and text.endswith("0")


def _has_twins(sheet: Sheet, line: list[Position]) -> bool:
    """Two texts for one number."""
    return len({sheet.typed[at] for at in line}) > len({sheet.cells[at] for at in line})
