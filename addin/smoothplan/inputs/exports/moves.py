"""Whether a formula of the plan that reads an export's cells would still read the right ones."""

import math
from collections.abc import Collection, Iterable

from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.sheet import Cell, Value
from smoothplan.inputs.exports.finding.singles import find_single
from smoothplan.inputs.exports.loading import Sheets
from smoothplan.inputs.exports.parts.strip import Sides
from smoothplan.inputs.exports.parts.texts import masked
from smoothplan.inputs.values.cell_numbers import UnfitError


def has_moved(read: Range, sheets: Sheets, with_totals: Collection[str]) -> bool:
    """For one cell, or for whole columns or rows. ``with_totals`` are sheets that have some."""
    old, new = sheets.old(read.sheet), sheets.new(read.sheet)
    for axis in (axis for axis in AXES if read.is_whole(axis)):
        lines = range(read.area[1 - axis], read.area[3 - axis] + 1)
        own = (n for n in old[1 - axis].occupied if n in lines)
        return read.sheet in with_totals or not all(_is_as_before(old, new, axis, n) for n in own)
    at = read.area[:2]
    try:
        return find_single(at, old, new, Cell(old.sheet, *at, None), is_a_label=False) != at
    except UnfitError:
        return True


def _is_as_before(old: Sides, new: Sides, axis: int, line: int) -> bool:
    before, now = (sides[1 - axis].lines.get(line, {}) for sides in (old, new))
    heading = before[min(before)]
    texts = (masked(value) for value in now.values() if isinstance(value, str))
    is_there = not isinstance(heading, str) or masked(heading) in texts
    return is_there and _has_a_total(now.values()) <= _has_a_total(before.values())


def _has_a_total(values: Iterable[Value]) -> bool:
    numbers = [value for value in values if isinstance(value, float)]
    return len(numbers) > 2 and math.isclose(2 * max(numbers), math.fsum(numbers))
