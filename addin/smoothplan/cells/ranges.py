"""A rectangle of cells on a named sheet."""

from typing import NamedTuple

from smoothplan.cells.addresses import WHOLE_SHEET, Area, a1, a1_area, column_letters, quoted

DOWN, ACROSS = AXES = (0, 1)


class Range(NamedTuple):
    sheet: str
    area: Area

    def length(self, axis: int) -> int:
        """Its height for `DOWN`, and its width for `ACROSS`."""
        return self.area[axis + 2] - self.area[axis] + 1

    def is_whole(self, axis: int) -> bool:
        """Whole columns for `DOWN`, and whole rows for `ACROSS`."""
        return self.length(axis) > WHOLE_SHEET[axis + 2]

    def spanning(self, axis: int, first: int, last: int) -> "Range":
        """With these rows for `DOWN`, or these columns for `ACROSS`."""
        top, left, bottom, right = self.area
        area = (first, left, last, right) if axis == DOWN else (top, first, bottom, last)
        return Range(self.sheet, area)

    def __str__(self) -> str:
        top, left, bottom, right = self.area
        if self.is_whole(DOWN):
            cells = f"{column_letters(left)}:{column_letters(right)}"
        elif self.is_whole(ACROSS):
            cells = f"{top + 1}:{bottom + 1}"
        else:
            cells = a1(top, left) if (top, left) == (bottom, right) else a1_area(self.area)
        return f"{quoted(self.sheet)}!{cells}"


class ExcelTable(NamedTuple):
    """What Excel calls a table. Its range has the rows of headings and of totals too."""

    range: Range
    columns: list[str]
    has_headings: bool
    has_totals: bool


def in_scope(meanings: dict[str, str], sheet: str) -> str | None:
    """What a defined name means, given its meaning on each sheet, and under "" in the workbook.

    A sheet's own name counts from elsewhere too, if no other sheet has it.
    """
    only = next(iter(meanings.values())) if len(meanings) == 1 else None
    return meanings.get(sheet, meanings.get("", only))
