"""Capacity or Costs in long form: a row for each period and shift, or period and product."""

from collections import defaultdict

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.lining_up import labels_with_years, line_up
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.other_sheets import match_periods
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.evidence import TOTAL
from smoothplan.inputs.tables.view import Column, Table
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster, bag
from smoothplan.inputs.words.spelling import exact, in_brackets
from smoothplan.inputs.words.tags import is_aside, is_just_total

_OF_ANYTHING = {
    "capacity",
    "cost",
    "value",
    "amount",
    "unit",
    "hour",
    "production",
    "maximum",
    "quantity",
}


def grid_series(
    table: Table, role: str, calendar: Calendar, products: Roster, findings: Findings
) -> list[Series]:
    """Whichever form the grid has."""
    names = _column_of_names(table)
    if names is None:
        return line_up(table, calendar, findings)
    labels, errors = labels_with_years(table), findings.error_count
    groups = _groups(table.cells(names), products, findings)
    matched = {
        key: match_periods(calendar, [labels[i] for i in own], findings)
        for key, (_, own) in groups.items()
    }
    are_products = all(products.find(cell.text) for cell, _ in groups.values())
    are_products = are_products or (gist(names.name)[:1] == ("product",) and bool(products.names))
    series = []
    for column in (c for c in table.columns if c is not names):
        cells, parts = table.cells(column), []
        for key, (cell, own) in groups.items():
            rows, default = matched[key]
            heading = cell._replace(
                value=f"{cell.text} ({in_brackets(column.heading.text)})".removesuffix(" ()")
            )
            found = [None if i is None else cells[own[i]] for i in rows]
            fallback = None if default is None else cells[own[default]]
            parts.append(
                Series(heading, cell.text, found, fallback, False, findings.error_count == errors)
            )
        series += _named(column, parts, role, are_products, findings)
    return series


def _column_of_names(table: Table) -> Column | None:
    """Text in a grid whose periods repeat, or that is headed Shift or Product."""
    repeats = len({label.text for label in table.labels}) < len(table.labels)
    for column in (each for each in table.columns if not each.apart):
        texts = [cell.text for cell in table.cells(column) if cell.text]
        is_said = gist(column.name) in (("shift",), ("product",), ("line",), ("machine",))
        is_text = not any(looks_numeric(t) or vocabulary.UNLIMITED.meaning(t) for t in texts)
        is_other = is_aside(column.name) or vocabulary.PERIOD.meaning(column.name)
        if texts and not is_other and ((is_said and (is_text or repeats)) or (is_text and repeats)):
            return column
    return None


def _groups(
    cells: list[Cell], products: Roster, findings: Findings
) -> dict[str, tuple[Cell, list[int]]]:
    """Each name's first cell, and its lines."""
    first: dict[str, Cell] = {}
    lines: dict[str, list[int]] = defaultdict(list)
    are_products = any(
        products.find(cell.text) for cell in cells
    )  # Shifts are judged by their figures.
    for i, cell in enumerate(cells):
        if not cell.text:
            findings.error(cell, "This row has no shift or product. Type its name.")
        elif is_just_total(cell.text) and are_products and not products.find(cell.text):
            findings.leave_out(cell, TOTAL)
        else:
            first.setdefault(exact(cell.text), cell)
            lines[exact(cell.text)].append(i)
    return {key: (cell, lines[key]) for key, cell in first.items()}


def _named(
    column: Column, parts: list[Series], role: str, are_products: bool, findings: Findings
) -> list[Series]:
    meaning = findings.words(role).meaning(column.name)
    if not meaning and not are_products and bag(column.name) <= _OF_ANYTHING:
        if role == "Capacity" and "cost" in gist(column.name):
            findings.error(column.heading, "Costs go on the Costs sheet. Move this column there.")
            return []
        for part in parts:
            part.heading = part.heading._replace(
                value=f"{part.heading.text} {_rate(column)}".strip()
            )
        return parts
    periods = range(len(parts[0].cells)) if parts else ()
    given = [[cell for part in parts if (cell := part.cell(t)).value is not None] for t in periods]
    is_shared = all(len({cell.value for cell in cells}) <= 1 for cells in given)
    is_each_ones = are_products and (
        meaning not in (None, "Working days") or (role == "Capacity" and not meaning)
    )
    if (
        is_aside(column.name)
        or not any(part.has_numbers for part in parts)
        or (is_shared and not is_each_ones)
    ):
        firsts = [cells[0] if cells else None for cells in given]
        return [Series(column.heading, column.name, list(firsts))]
    for part in parts:
        part.heading, part.name = column.heading, f"{meaning or column.name}: {part.name}"
    return parts


def _rate(column: Column) -> str:
    """What the figures are per, which each shift's heading must keep."""
    words = gist(column.name)
    return " ".join(words[words.index("per") :]) if "per" in words else ""
