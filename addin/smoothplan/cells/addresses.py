"""Positions and areas, and how Excel spells them."""

import functools
import re

Position = tuple[int, int]
"""Row and column, counted from 0."""
Area = tuple[int, int, int, int]
"""Top, left, bottom and right, all inside the area."""

_ROWS = 1_048_576
WHOLE_SHEET: Area = (0, 0, _ROWS - 1, 16_383)
_ONE_AREA = re.compile(r"\$?[A-Za-z]*\$?\d*(:\$?[A-Za-z]*\$?\d*)?")


def column_letters(column: int) -> str:
    before = column_letters(column // 26 - 1) if column >= 26 else ""
    return before + chr(ord("A") + column % 26)


def a1(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def a1_area(area: Area) -> str:
    return f"{a1(*area[:2])}:{a1(*area[2:])}"


@functools.cache
def column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters!r} is not a column")
    return (
        functools.reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters.upper(), 0)
        - 1
    )


def parse_area(reference: str) -> Area:
    """From B2, $B$2:$C$9, or whole rows or columns such as $1:$4. A list of areas is refused."""
    if not _ONE_AREA.fullmatch(reference):
        raise ValueError(f"{reference!r} is not one area")
    corners = [
        re.findall(r"([A-Za-z]*)\$?(\d*)", part.lstrip("$"))[0] for part in reference.split(":")
    ]
    (left, top), (right, bottom) = corners[0], corners[-1]
    last_row = min(int(bottom or _ROWS), _ROWS)
    return (
        int(top or 1) - 1,
        column_number(left or "A"),
        last_row - 1,
        column_number(right or "XFD"),
    )


def quoted(sheet: str) -> str:
    return sheet if re.fullmatch(r"[^\W\d]\w*", sheet) else "'" + sheet.replace("'", "''") + "'"


def address(sheet: str, row: int, column: int) -> str:
    return f"{quoted(sheet)}!{a1(row, column)}"


def split_address(text: str) -> tuple[str, str]:
    sheet, _, cell = text.rpartition("!")
    return (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet), cell


def absolute(sheet: str, area: Area) -> str:
    corners = dict.fromkeys(f"${column_letters(c)}${r + 1}" for r, c in (area[:2], area[2:]))
    return "'{}'!{}".format(sheet.replace("'", "''"), ":".join(corners))
