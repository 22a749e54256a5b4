"""The Demand sheet sets the periods: with a row for each, or in long form, or as a list of orders."""

from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.lining_up import labels_with_years
from smoothplan.inputs.columns.long_demand import DemandSheet, Hints, long_form, order_list
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.corner import is_code
from smoothplan.inputs.tables.view import Column, Table
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import has_tag, names_orders


def demand_series(table: Table, hints: Hints, findings: Findings) -> DemandSheet | None:
    labels, errors = labels_with_years(table), findings.error_count
    is_all = [bool(vocabulary.ALL.meaning(label.text)) for label in labels]
    if all(is_all):
        findings.error(table.key.heading, "Demand has no periods. Add a row for each period.")
        return None
    are_codes = all(is_code(c.value) and exact(c.text) not in hints.labels for c in labels)
    if names_orders(table.key.name) or (
        are_codes and not vocabulary.PERIOD.meaning(table.key.name)
    ):
        text = "These look like order numbers, and not periods. Add a column 'Due date';"
        findings.ask(table.key.heading, f"{text} or, if they are periods, head them 'Period'.")
    product = _product_column(table, hints.products, findings)
    others = (c for c in table.columns if c is not product and not hints.products.find(c.name))
    splits = [c for c in others if not c.apart and _splits_demand(table, c)]
    dates = orders.due_dates(labels)
    is_listed = any(names_orders(c.name) for c in splits)
    is_due = is_listed or bool(splits) or "due" in gist(table.key.name)
    if dates and (hints.length or is_listed or (is_due and not orders.are_evenly_spaced(dates))):
        length = hints.length or orders.length_shown(dates, hints.capacity)
        if length:
            return order_list(table, labels, dates, length, product, splits, hints, findings)
        orders.ask_for_length(table.key.heading, findings)
    elif is_listed and any(r.kind == "day" for label in labels for r in readings(label.value)):
        text = "Some of these due dates could be read two ways, or have no year."
        findings.ask(table.key.heading, f"{text} Enter them as Excel dates, or like 2027-03-04.")
    if findings.error_count > errors:
        return None
    if product or (splits and len({label.text for label in labels}) < len(labels)):
        return long_form(table, labels, product, splits, hints, findings)
    limits.enforce("periods", len(labels))
    limits.enforce("cells on one input sheet", len(labels) * len(table.columns))
    defaults = [label for label, skip in zip(labels, is_all) if skip]
    for label in defaults[:1]:
        findings.note(label, "'All' is not a period: it fills the blank cells of its columns.")
    for label in defaults[1:]:
        findings.error(label, f"'All' is already in {defaults[0].place}. Keep one of them.")
    series = []
    for column in table.columns:
        cells = table.cells(column)
        own: list[Cell | None] = [cell for cell, skip in zip(cells, is_all) if not skip]
        default = cells[is_all.index(True)] if defaults else None
        series.append(Series(column.heading, column.name, own, default, column.apart))
    return DemandSheet(
        Calendar([c for c, skip in zip(labels, is_all) if not skip], findings), series, []
    )


def _product_column(table: Table, products: Roster, findings: Findings) -> Column | None:
    """Of a code and a name, the one that the Products sheet has."""
    named = [c for c in table.columns if findings.words("Demand").meaning(c.name) == "Product"]
    named = [c for c in named if not (c.apart or products.find(c.name))]
    listed = (c for c in named if any(products.find(x.text) for x in table.cells(c)[:5]))
    return next(listed, named[0] if named else None)


def _splits_demand(table: Table, column: Column) -> bool:
    """A customer, a region or an order: rows that differ in it are added up."""
    is_text = not any(looks_numeric(cell.value) for cell in table.cells(column))
    is_id = names_orders(column.name) or set(gist(column.name)) - {"code", "no", "id"} == {
        "customer"
    }
    is_date = "date" in gist(column.name)
    return is_id or (is_text and has_tag(column.name, "split") and not is_date)
