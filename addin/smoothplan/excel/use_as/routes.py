"""The row of Links for figures that belong to routes: a list of routings, or a table of rates."""

from collections.abc import Collection

from smoothplan.adopt.link_cells import Row
from smoothplan.adopt.tables.lines import Line, lines_along
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.sheet import Sheet
from smoothplan.excel.use_as.labels import without_labels


def route_row_for(sheet: Sheet, selected: Range, each: Input, products: Collection[str]) -> Row:
    """``products`` are those that are known already, in their exact spelling."""
    figures = without_labels(sheet, selected)
    names = {
        axis: [line for line in lines_along(sheet, figures, axis) if line.has_names]
        for axis in AXES
    }
    running = [line for axis in AXES if figures.length(axis) > 1 for line in names[axis]]
    headings = [line for axis in AXES if figures.length(axis) == 1 for line in names[axis][:1]]
    row: Row = {"Cells": [figures]}
    product = _product_among(running, products)
    if product:
        row["Product"] = [product.range]
    others = [line for line in running if line is not product]
    if route := min(others, key=_unlikeness_to_routes, default=next(iter(headings), None)):
        row["Route"] = [route.range]
        if each.of == "resource":  # A route is most often named after its line.
            row["Of"] = [route.range]
    return row


def _product_among(lines: list[Line], products: Collection[str]) -> Line | None:
    known = [line for line in lines if line.share_in(products) > 0.5]
    named = [line for line in lines if line.names_products]
    leftmost = sorted(lines, key=lambda line: line.range.area[1]) if len(lines) > 1 else []
    return next(iter([*known, *named, *leftmost]), None)


def _unlikeness_to_routes(line: Line) -> tuple[bool, int]:
    """A few lines serve many products. A unit is the same for all, and a description never is."""
    distinct = len(set(line.filled))
    return distinct == 1, distinct
