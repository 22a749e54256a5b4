"""The cells that a formula reads."""

import re
from collections.abc import Collection, Iterator

from smoothplan.cells.addresses import Area, Position, column_number
from smoothplan.cells.sheet import Formula

_STRING = re.compile(r'"(?:[^"]|"")*"')
_CELL, _COLUMN, _ROW = r"\$?[A-Za-z]{1,3}\$?\d+", r"\$?[A-Za-z]{1,3}", r"\$?\d+"
REFERENCE = re.compile(
    r"(?<![\w.\]$])(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"
    rf"(?P<area>{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w(.!\[])"
)
_NAME = re.compile(r"(?<![\w.\[@#])[^\W\d][\w.]*(?![\w.(!\[])")
_LAST = 1_048_575, 16_383


def references(formula: Formula, sheet: str, at: Position) -> Iterator[tuple[str, Area]]:
    """Each with its sheet's name, in lower case. Defined names are not followed."""
    shift = at[0] - formula.written_at[0], at[1] - formula.written_at[1]
    for match in REFERENCE.finditer(_STRING.sub('""', formula.text)):
        name = match["sheet"] or sheet
        name = name[1:-1].replace("''", "'") if match["sheet"] and name[0] == "'" else name
        corners = match["area"].split(":")
        first, last = _corner(corners[0], shift, (0, 0)), _corner(corners[-1], shift, _LAST)
        rows, columns = sorted((first[0], last[0])), sorted((first[1], last[1]))
        yield name.casefold(), (rows[0], columns[0], rows[1], columns[1])


def cells_in(reference: str) -> list[tuple[str, Area]]:
    """What a name or a list stands for, however Excel has spelt it."""
    return list(references(Formula(reference.lstrip("="), (0, 0)), "", (0, 0)))


def names_in(formula: Formula) -> list[str]:
    """The words that may be defined names, in lower case."""
    bare = REFERENCE.sub(" ", _STRING.sub('""', formula.text))
    return list(dict.fromkeys(word.casefold() for word in _NAME.findall(bare)))


def _corner(text: str, shift: Position, missing: Position) -> Position:
    letters, digits = re.search(r"(\$?)([A-Za-z]+)", text), re.search(r"(\$?)(\d+)", text)
    row = int(digits[2]) - 1 + shift[0] * (not digits[1]) if digits else missing[0]
    column = column_number(letters[2]) + shift[1] * (not letters[1]) if letters else missing[1]
    return row, column


def covers(area: Area, at: Position) -> bool:
    return area[0] <= at[0] <= area[2] and area[1] <= at[1] <= area[3]


def within(area: Area, cells: Collection[Position]) -> list[Position]:
    """Whichever is shorter is walked: the area or the cells."""
    top, left, bottom, right = area
    if (bottom - top + 1) * (right - left + 1) > len(cells):
        return [at for at in cells if left <= at[1] <= right and top <= at[0] <= bottom]
    positions = ((r, c) for r in range(top, bottom + 1) for c in range(left, right + 1))
    return [at for at in positions if at in cells]
