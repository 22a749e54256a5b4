"""Demand in long form, or as a list of orders: rows that are grouped by product and period."""

import datetime as dt
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet, Unreadable
from smoothplan.inputs.columns.demand_columns import is_beside_demand, the_demand_column
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.calendar import Calendar, identity
from smoothplan.inputs.periods.label_meanings import settled_readings
from smoothplan.inputs.periods.merging import Key, merged_order
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.view import Column, Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_everything, is_marked, names_orders
from smoothplan.words import listing

Lines = dict[str, tuple[Cell, dict[Key, list[int]]]]
"""For each product: its first cell, and the lines of each period."""


class DemandSheet(NamedTuple):
    calendar: Calendar
    series: list[Series]
    products: list[str]
    """If the sheet names them in a column."""


@dataclass
class Hints:
    """What the other sheets say."""

    products: Roster
    length: str | None
    capacity: Sheet | None
    labels: set[str]


def order_list(
    table: Table,
    labels: list[Cell],
    dates: list[dt.date],
    length: str,
    product: Column | None,
    splits: list[Column],
    hints: Hints,
    findings: Findings,
) -> DemandSheet | None:
    orders.check_far_dates(labels, dates, length, findings)
    starts = [orders.period_start(date, length) for date in dates]
    periods = orders.periods_between(min(starts), max(starts), length)
    text = f"The figures are added up by the {length} in which their date falls."
    (findings.note if hints.length else findings.warning)(
        table.key.heading,
        text
        if hints.length
        else f"{text} If that is not the period, add 'Period length' to Settings.",
    )
    if "order" in gist(table.key.name) and "due" not in gist(table.key.name):
        findings.warning(table.key.heading, f"'{table.key.name}' is taken as the due date.")
    for column in (c for c in table.columns if "status" in gist(c.name) and not is_marked(c.name)):
        if len(kinds := list(dict.fromkeys(c.text for c in table.cells(column) if c.text))) > 1:
            text = f"Is each of these still to be made: {listing(kinds)}? Remove the rows that are not,"
            findings.ask(column.heading, f"{text} and start this heading with 'Note'.")
    lines: Lines = {}
    for i, name in _products_by_line(table, labels, product, splits, hints, findings):
        own = lines.setdefault(exact(name.text), (name, {}))[1]
        own.setdefault((starts[i], 1), []).append(i)
    cells = dict(zip(reversed(starts), reversed(labels)))
    calendar = Calendar(
        [cells.get(p, table.key.heading)._replace(value=p) for p in periods], findings
    )
    calendar.length = length
    found = _series(table, lines, [(p, 1) for p in periods], product, splits, findings)
    for series in found or ():
        series.all_rows_matched = False  # A period with no order is no omission.
    return _sheet(calendar, found, lines, product)


def long_form(
    table: Table,
    labels: list[Cell],
    product: Column | None,
    splits: list[Column],
    hints: Hints,
    findings: Findings,
) -> DemandSheet | None:
    lines: Lines = {}
    times: Counter[object] = Counter()
    options = settled_readings([label.value for label in labels])
    parts = [_filled_down(table.cells(column)) for column in splits]
    orders_seen: dict[object, list[Key]] = defaultdict(list)
    for i, name in _products_by_line(table, labels, product, splits, hints, findings):
        whose, period = (
            (exact(name.text), *(part[i] for part in parts)),
            identity(labels[i], options[i]),
        )
        # A second row for a period becomes a second period, which Calendar judges.
        times[whose, period] += 1
        key = period, times[whose, period]
        lines.setdefault(whose[0], (name, {}))[1].setdefault(key, []).append(i)
        orders_seen[whose].append(key)
    first = {key: labels[i[0]] for _, own in reversed(lines.values()) for key, i in own.items()}
    limits.enforce("periods", len(first))
    order = merged_order(
        list(orders_seen.values()), first, any(names_orders(c.name) for c in splits)
    )
    calendar = Calendar([first[key] for key in order], findings)
    for cell, own in lines.values() if not findings.error_count else ():
        for (period, time), (i, *_) in own.items():
            if (period, time + 1) in first and (period, time + 1) not in own:
                text = f"Which year's {labels[i].text} is this? {cell.text} has a row for only one."
                findings.error(labels[i], f"{text} Add the years to the periods.")
    for column in splits:
        findings.note(column.heading, f"Rows that differ only in '{column.name}' are added up.")
    return _sheet(calendar, _series(table, lines, order, product, splits, findings), lines, product)


def _filled_down(cells: list[Cell]) -> list[str]:
    names = [""]
    for cell in cells:
        names.append(exact(cell.text) or names[-1])
    return names[1:]


def _sheet(
    calendar: Calendar, series: list[Series] | None, lines: Lines, product: Column | None
) -> DemandSheet | None:
    names = [cell.text for cell, _ in lines.values()] if product else []
    return DemandSheet(calendar, series, names) if series else None


def _series(
    table: Table,
    lines: Lines,
    order: list[Key],
    product: Column | None,
    splits: list[Column],
    findings: Findings,
) -> list[Series] | None:
    limits.enforce("products times periods", len(order) * len(lines))
    others = [
        Series(c.heading, c.name, list(table.cells(c)))
        for c in table.columns
        if c is not product and c not in splits
    ]
    meanings = {s: findings.words("Demand").meaning(s.name) for s in others}
    further = [s for s in others if is_beside_demand(meanings[s])]
    rest = [s for s in others if s not in further and meanings[s] != "Product"]
    amounts = (
        the_demand_column(rest, table.key.heading, findings)
        if product or len(rest) == 1 or "Demand" in meanings.values()
        else None
    )
    if not order or (product and amounts is None):
        return None
    series = []
    for name, own in lines.values():
        for source in [*([amounts] if amounts else rest), *further]:
            cells = [[c for i in own.get(key, ()) if (c := source.cells[i])] for key in order]
            cells = [[c for c in each if c.value is not None] or each[:1] for each in cells]
            title = name.text if source is amounts else f"{meanings[source]}: {name.text}"
            heading = name._replace(value=source.heading.text) if product else source.heading
            found = Series(
                heading,
                title if product else source.name,
                [each[0] if each else None for each in cells],
            )
            found.added = {t: each[1:] for t, each in enumerate(cells) if each[1:]}
            if total := _sum_among(cells):
                text = (
                    "This is the sum of the other rows, in every period. If these rows are totals,"
                )
                findings.error(total, f"{text} name them 'Total'. If not, add the rows together.")
            if meanings[source] == "Minimum stock" and found.added:
                text = "Several rows give a minimum stock for one period. Keep it on one of them."
                findings.error(next(iter(found.added.values()))[0], text)
            series.append(found)
    return series


def _sum_among(periods: list[list[Cell]]) -> Cell | None:
    """Two equal halves beside their sum happen by chance in one period, but not in all."""
    found = []
    for cells in periods:
        values = [cell.value for cell in cells if isinstance(cell.value, float)]
        if any(values):
            is_sum = len(values) > 2 and math.isclose(2 * max(values), sum(values))
            found.append(
                next(cell for cell in cells if cell.value == max(values)) if is_sum else None
            )
    return found[0] if len(found) > 1 and all(found) else None


def _totals_among(table: Table, names: list[Cell], products: Roster) -> set[str]:
    """The names that stand for all products: they say so, and their figures bear it out."""
    named = {exact(c.text) for c in names if is_everything(c.text) and not products.find(c.text)}
    if products.names or not named:
        return named
    found = set()
    for column in table.columns:
        sums: dict[str, float] = defaultdict(float)
        for name, cell in zip(names, table.cells(column)):
            sums[exact(name.text)] += evidence.rough(cell.value) or 0.0
        others = [total for name, total in sums.items() if name not in named]
        if any(others):
            found |= {n for n in named if evidence.bears_out_a_total(sums[n], others)}
    return found


def _products_by_line(
    table: Table,
    labels: list[Cell],
    product: Column | None,
    splits: list[Column],
    hints: Hints,
    findings: Findings,
) -> Iterator[tuple[int, Cell]]:
    """Without the lines of totals."""
    name, parts = None, [table.cells(column) for column in splits]
    cells = (
        table.cells(product)
        if product
        else [table.key.heading._replace(value="Demand")] * len(labels)
    )
    of_all = _totals_among(table, cells, hints.products) if product else set()
    for i, cell in enumerate(cells):
        totals = [part[i] for part in parts if is_everything(part[i].text)]
        totals += [cell] if exact(cell.text) in of_all else []
        if vocabulary.ALL.meaning(labels[i].text):
            findings.error(labels[i], "With a row per product and period, write out each period.")
        elif totals:
            findings.leave_out(totals[0], evidence.TOTAL)
        elif cell.value is None and name:
            findings.group("note", cell, "A blank product is taken to be the one above it.")
            yield i, name
        elif cell.value is None or isinstance(cell.value, Unreadable):
            findings.error(cell, "This row has no product. Type its name.")
        else:
            yield i, (name := cell)
