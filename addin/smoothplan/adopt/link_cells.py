"""A proposed row of Links, as the cells to write."""

from smoothplan.cells.addresses import absolute
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Sheet, Unreadable, text_of
from smoothplan.inputs.links.link import NUMBERS
from smoothplan.report.page import Content, Link

Given = list[Range] | str | float | Link
Row = dict[str, Given]
"""By column of Links: the ranges, or what to type."""


def link_cells(name: str, row: Row, sheets: dict[str, Sheet]) -> dict[str, Content]:
    """Ranges become formulas, which Excel keeps true when rows are inserted."""
    cells: dict[str, Content] = {"Input": name}
    for column, given in row.items():
        cells[column] = _formula(given, sheets) if isinstance(given, list) else given
    return cells


def _formula(ranges: list[Range], sheets: dict[str, Sheet]) -> Link:
    """COUNTA and not SUM, which for a column of costs would look like a cost."""
    values = [
        sheets[each.sheet].cells[at]
        for each in ranges
        for at in within(each.area, sheets[each.sheet].cells)
    ]
    text = ",".join(map(_reference, ranges))
    if len(ranges) == 1 and all(ranges[0].length(axis) == 1 for axis in AXES):
        value = values[0] if values else 0.0
        return Link(text, value.shown if isinstance(value, Unreadable) else value)
    return Link(f"COUNTA({text})", float(len(values)))


def _reference(each: Range) -> str:
    whole = absolute(*each)
    if not any(map(each.is_whole, AXES)):
        return whole
    first, last = str(each).rpartition("!")[2].split(":")
    return f"{whole.rpartition('!')[0]}!${first}:${last}"


def in_words(row: Row, sheets: dict[str, Sheet]) -> dict[str, str]:
    """For each column of labels, its first and its last: a count of them tells nothing."""
    said = {}
    for column, given in row.items():
        if isinstance(given, list) and column not in NUMBERS:
            cells, own = sheets[given[-1].sheet].cells, given[-1]
            has_heading = any(map(own.is_whole, AXES))
            places = sorted(within(own.area, cells))[has_heading:]
            ends = dict.fromkeys(text_of(cells[at]) for at in (*places[:1], *places[-1:]))
            said[column] = " to ".join(ends)
    return said
