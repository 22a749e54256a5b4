"""A grid's columns, each lined up with the plan's periods."""

import math

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.periods.other_sheets import match_periods
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.skipped import TOTAL, skip_column
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster, Vocabulary
from smoothplan.inputs.words.months import Month
from smoothplan.inputs.words.spelling import in_brackets, nearest
from smoothplan.inputs.words.tags import is_aside, is_everything


def is_an_aside(column: Series) -> bool:
    name = column.name
    is_a_period = vocabulary.PERIOD.meaning(name) not in (None, "Day")
    return is_aside(name) or is_everything(name) or is_a_period


def skip(column: Series, others: list[Series], findings: Findings) -> None:
    """A column that is the sum of the others is surely no input, whatever its name."""

    def total(series: Series) -> float:
        values = (series.cell(t).value for t in range(len(series.cells)))
        return sum(value for value in values if isinstance(value, float))

    before = others[: others.index(column)]
    is_sum = len(before) > 1 and math.isclose(total(column), sum(map(total, before)))
    if is_sum and column.has_numbers:
        findings.group("note", column.heading, TOTAL)
    else:
        skip_column(column.heading._replace(value=column.name), column.filled(), findings)


def labels_with_years(table: Table) -> list[Cell]:
    """Join a Year column, in which a year may be written only once, to the labels; and drop it."""
    years = [c for c in table.columns if vocabulary.PERIOD.meaning(c.name) == "Year"]
    if not years:
        return table.labels
    table.columns.remove(years[0])
    labels, year = [], ""
    for label, cell in zip(table.labels, table.cells(years[0])):
        year, found = cell.text or year, readings(label.value)
        if year and found and found[0].year is None:
            word = f"{table.key.name} " if label.text.isdigit() else ""
            english = f"{word}{getattr(label.value, 'english', label.text)} {year}"
            label = label._replace(value=Month(f"{word}{label.text} {year}", english))
        labels.append(label)
    return labels


def line_up(table: Table, calendar: Calendar, findings: Findings) -> list[Series]:
    errors = findings.error_count
    rows, default = match_periods(calendar, labels_with_years(table), findings)
    lined_up = []
    for column in table.columns:
        cells = table.cells(column)
        own = [None if i is None else cells[i] for i in rows]
        fallback = None if default is None else cells[default]
        lined_up.append(
            Series(
                column.heading,
                column.name,
                own,
                fallback,
                column.apart,
                findings.error_count == errors,
            )
        )
    return lined_up


def split_heading(name: str, words: Vocabulary, products: Roster) -> tuple[str | None, str | None]:
    """Our name for a heading, and the text that narrows it to a product, as in Holding: Bands."""
    left, _, right = name.replace("：", ":").partition(":")
    if right.strip() and (meaning := words.meaning(left)):
        return meaning, right.strip()
    inside = in_brackets(name)
    is_product = inside and (products.find(inside) or nearest(inside, products.names, 0.8))
    return words.meaning(name), inside if is_product else None
