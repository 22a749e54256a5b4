"""The labels that stand above and beside a block of figures, as a row of Links."""

import re
from collections.abc import Collection

from smoothplan.adopt.link_cells import Row
from smoothplan.adopt.tables.lines import Line, lines_along, measures_among
from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.ranges import ACROSS, AXES, DOWN, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Sheet, text_of
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.skipped import is_figure
from smoothplan.inputs.values.number_syntax import is_dash
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import is_just_total

_OF_ANY_SHIFT = {
    *("capacity", "cost", "unit", "production", "maximum", "labour", "hour", "time", "shift"),
    *("worker", "month", "week", "day", "monthly", "weekly", "daily", "quantity", "total"),
}


def row_for(
    sheet: Sheet, selected: Range, each: Input | None, products: Collection[str] = ()
) -> Row:
    """``products`` are those that are known already, in their exact spelling."""
    figures = without_labels(sheet, selected)
    row: Row = {"Cells": [figures]}
    if each is None:
        return row
    lines = {axis: list(lines_along(sheet, figures, axis)) for axis in AXES}
    running = [axis for axis in AXES if figures.length(axis) > 1]
    likeness = {axis: max((line.likeness for line in lines[axis]), default=0) for axis in running}
    by_period = max(
        (a for a in reversed(running) if likeness[a]), key=likeness.__getitem__, default=None
    )
    if each.varies and by_period is not None:
        row |= _periods(lines[by_period])
    names = {axis: [line for line in lines[axis] if line.has_names] for axis in AXES}
    if by_period is not None and "Period" in row:
        names[by_period] = _beside_periods(
            names[by_period], lines[by_period], row, len(running) > 1
        )
    if by_period == ACROSS and "Where" not in row and (measures := measures_among(names[DOWN])):
        row |= _where(measures)
        names[DOWN].remove(measures)
    return row | _whose(each, names, running, products)


def without_labels(sheet: Sheet, selected: Range) -> Range:
    """A planner may well select a table with its headings and its totals."""
    for axis in (axis for axis in AXES if not selected.is_whole(axis)):
        first, last = selected.area[axis], selected.area[axis + 2]
        while first < last and _is_labels(sheet, selected.spanning(axis, first, first)):
            first += 1
        selected = selected.spanning(axis, first, last)
    for axis in (
        axis for axis in AXES if selected.length(axis) > 2 and not selected.is_whole(axis)
    ):
        ends = (
            line.values[selected.length(axis) - 1 :] for line in lines_along(sheet, selected, axis)
        )
        if any(end and is_just_total(text_of(end[0])) for end in ends):
            selected = selected.spanning(axis, selected.area[axis], selected.area[axis + 2] - 1)
    return selected


def _is_labels(sheet: Sheet, line: Range) -> bool:
    values = [sheet.cells[at] for at in sorted(within(line.area, sheet.cells))]
    words = [v for v in values if not (is_figure(v) or is_dash(text_of(v)))]
    words = [v for v in words if not vocabulary.UNLIMITED.meaning(text_of(v))]
    return 2 * len(words) > len(values) or bool(values and period_word(values[0]))


def _periods(lines: list[Line]) -> Row:
    most = max(line.likeness for line in lines)
    found = [line for line in lines if line.likeness == most]
    years = [line for line in found if period_word(line.heading) == "Year"]
    finer = [line for line in found if line not in years] or found
    # Of several dates in a list of orders, the one by which the goods are due.
    best = max(finer, key=lambda line: "due" in gist(line.heading))
    has_no_year = not any(r.year for value in best.filled for r in readings(value))
    joined = [*years[:1], best] if has_no_year and best not in years else [best]
    return {"Period": [line.range for line in joined]}


def _beside_periods(names: list[Line], lines: list[Line], row: Row, is_a_grid: bool) -> list[Line]:
    """Where periods repeat, names along them tell the figures apart. Otherwise they are remarks."""
    periods = next(
        line for line in lines if isinstance(p := row["Period"], list) and line.range == p[-1]
    )
    has_gaps = len(periods.filled) < len(periods.values)
    names = [line for line in names if line is not periods]
    parts = [line for line in names if line.repeats]
    if is_a_grid and parts and (periods.repeats or has_gaps):  # Sub-columns under each period.
        row |= _where(parts[0])
        return []
    return [line for line in names if periods.repeats or line.names_products]


def _where(line: Line) -> Row:
    texts = list(dict.fromkeys(map(text_of, line.filled)))
    meant = (text for text in texts if {"demand", "order", "sales", "due"} & {*gist(text)})
    return {"Where": [line.range], "Is": next(meant, texts[0])}


def _whose(
    each: Input, names: dict[int, list[Line]], running: list[int], products: Collection[str]
) -> Row:
    """The product, and the shift, resource or component."""
    row: Row = {}
    free = [axis for axis in running if names[axis]]
    needs_of = each.of not in (None, "class") and each.owner != "product"
    if each.is_by_product:
        known = [
            (a, line)
            for a in AXES
            for line in names[a]
            if line.share_in(products) > 0.5 and (a in running or not line.is_apart)
        ]
        if known or (free and (not needs_of or free[1:])):
            axis, line = known[0] if known else (free[0], _most_like_products(names[free[0]]))
            row["Product"] = [line.range]
            names = {**names, axis: [other for other in names[axis] if other is not line]}
            free = [a for a in free if a != axis or each.of == "component"]
        elif (
            each is inputs.DEMAND
            and (line_ := _own_name(names, running))
            and not _says_demand(line_)
        ):
            row["Product"] = [line_.range]
    if needs_of and free and names[free[-1]]:
        row["Of"] = [names[free[-1]][0].range]
    elif needs_of and (own := _own_name(names, running)):
        name = text_of(own.filled[0])
        row["Of"] = _shift_name(name) if each.of == "shift" else name
    return row


def _most_like_products(lines: list[Line]) -> Line:
    """Of a family, a code and a description, the first that tells the lines apart."""
    in_order = sorted(lines, key=lambda line: line.range.area)
    return max(in_order, key=lambda line: (line.names_products, len(set(line.filled))))


def _own_name(names: dict[int, list[Line]], running: list[int]) -> Line | None:
    """What stands at the head of a single row or column, or beside a single figure."""
    return next((names[axis][0] for axis in AXES if axis not in running and names[axis]), None)


def _says_demand(line: Line) -> bool:
    text = text_of(line.filled[0])
    return bool(
        vocabulary.on("Demand").meaning(text) or {"demand", "order", "sales"} & {*gist(text)}
    )


def _shift_name(label: str) -> str:
    """Night, from both Night shift capacity and Cost per unit, night."""
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]|(/|\bper\b)\s*\w+", " ", label))
    own = [word for word in words if not {*gist(word)} <= _OF_ANY_SHIFT]
    name = " ".join(own) or "Regular"
    return {"regular": "Regular", "overtime": "Overtime"}.get(
        " ".join(gist(name)), name[0].upper() + name[1:]
    )
