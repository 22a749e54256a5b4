"""The sheet My plan. Planners had sheets of that name before we did, so it may be none of ours."""

import copy
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.inputs.columns.lining_up import split_heading
from smoothplan.inputs.columns.long_grids import grid_series
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.records.series import Series, Values
from smoothplan.inputs.tables.grid import find_grid
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import nearest, suggestion
from smoothplan.words import listing

SHEET = inputs.MY_OUTPUT.sheet


def read_my_plan(sheet: Sheet | None, records: Records, numbers: Numbers) -> Any:
    """The problem's ``my_plan``. ``records`` are of the planned periods."""
    assert records.calendar
    findings = numbers.findings
    columns, found = _on_the_sheet(sheet, records, numbers) if sheet else ({}, {})
    for (each, name, *_), column in records.series.items():
        if each is not inputs.MY_OUTPUT:
            continue
        if other := next((columns[n] for n in columns if n == name or None in (n, name)), None):
            text = f"Your plan is given here, and in {other.heading.address} too. Keep one of them."
            findings.error(column.heading, text)
        columns[name], found[name] = column, _read(column, name, records.calendar, numbers)
    for name, column in columns.items():
        numbers.ledger.add(inputs.MY_OUTPUT, name, found[name], column.sources())
    if found and None not in found and (missing := [n for n in records.products if n not in found]):
        text = f"Your plan has no figures for {listing(missing)}, so that output is chosen for you."
        findings.warning(next(iter(columns.values())).heading, text)
    return found.get(None, found) or None


def _read(column: Series, name: str | None, calendar: Calendar, numbers: Numbers) -> Values:
    what = f"Your output of {name}" if name else "Your output"
    return column.read(numbers, what, inputs.MY_OUTPUT.kind, calendar.names, name)


def _on_the_sheet(
    sheet: Sheet, records: Records, numbers: Numbers
) -> tuple[dict[str | None, Series], dict[str | None, Values]]:
    """Its columns and their figures, by product. Empty if the sheet is not ours."""
    calendar, findings, own = records.calendar, numbers.findings, Findings(numbers.findings.format)
    assert calendar
    products, words = records.roster(), findings.words(SHEET)

    def knows(text: str) -> object:
        return products.find(text) or split_heading(text, words, products)[0]

    table = find_grid(sheet, knows, calendar.whole.spellings(), own)
    series = _lined_up(table, calendar, products, own) if table else []
    columns, others = _sorted(series, records, own)
    reader = Numbers(own, [*records.text_cells, *(table.text_cells() if table else ())])
    reader.units.period = calendar.length
    found = {name: _read(column, name, calendar, reader) for name, column in columns.items()}
    if not found or (own.error_count and others and not findings.is_format_stated):
        text = (
            "This sheet is not read. To have it costed, give it a column 'Period' and figures for "
            "the planned periods under 'Output', or under each product's name."
        )
        corner = Cell(sheet, *min(sheet.cells, default=(0, 0)), None)
        findings.pass_over("warning" if findings.is_format_stated else "note", corner, text)
        return {}, {}

    findings.add(own.messages())
    for doubt in own.doubts:
        findings.pass_over("warning", doubt.label, "This is not read as part of your plan.")
    missing = [] if None in found else [name for name in products.names if name not in found]
    _say_what_is_left(others, missing, findings)
    return columns, found


def _lined_up(
    table: Table, calendar: Calendar, products: Roster, findings: Findings
) -> list[Series]:
    """Where Demand has a name twice, it means the one that is planned."""
    trial, twin = Findings(findings.format), copy.copy(table)
    twin.columns = list(table.columns)
    grid_series(twin, SHEET, calendar.whole, products, trial)
    if trial.error_count:
        return grid_series(table, SHEET, calendar, products, findings)
    return [
        each.between(calendar.span)
        for each in grid_series(table, SHEET, calendar.whole, products, findings)
    ]


def _sorted(
    series: list[Series], records: Records, findings: Findings
) -> tuple[dict[str | None, Series], list[Series]]:
    """By product, where None is all of them together; and the other columns."""
    products, columns, others = records.roster(), dict[str | None, Series](), []
    for column in (each for each in series if each.filled()):
        meaning, narrow = split_heading(column.name, findings.words(SHEET), products)
        name = products.find(column.name) or (meaning and narrow and products.find(narrow)) or None
        if not name and (not meaning or narrow):
            others.append(column)
        elif (first := columns.setdefault(name, column)) is not column:
            text = f"'{column.name}' means the same as {first.heading.place}. Keep one of them."
            findings.error(column.heading, text)
    if None in columns and len(columns) > 1:
        others.append(columns.pop(None))
    return columns, others


def _say_what_is_left(others: list[Series], missing: list[str], findings: Findings) -> None:
    for column in others:
        if close := nearest(column.name, missing):
            text = f"There is no product '{column.name}'.{suggestion(close)} Correct the heading."
            findings.error(column.heading, text)
        else:
            findings.group("note", column.heading, "This is not read: only your output is.")
