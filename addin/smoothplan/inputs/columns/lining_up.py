"""A grid's columns, each lined up with the plan's periods."""

from collections.abc import Sequence
from itertools import pairwise

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.periods.other_sheets import match_periods
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.skipped import skip_column
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster, Vocabulary
from smoothplan.inputs.words.months import Month
from smoothplan.inputs.words.spelling import in_brackets, nearest
from smoothplan.inputs.words.tags import is_aside, is_everything, is_total


def is_an_aside(column: Series) -> bool:
    """By its name alone, which may only break a tie."""
    name = column.name
    is_a_period = vocabulary.PERIOD.meaning(name) not in (None, "Day")
    return is_aside(name) or is_everything(name) or is_a_period


def sizes(column: Series) -> list[float]:
    """Its figure in each period, roughly."""
    return [evidence.rough(column.cell(t).value) or 0.0 for t in range(len(column.cells))]


def is_the_total(column: Series, others: Sequence[Series]) -> bool:
    """It is named so, and its figures are the sums or means of the others, or of those before it."""
    if not (is_total(column.name) or is_everything(column.name)):
        return False
    parts = [s for s in others if s is not column and s.has_numbers and not is_everything(s.name)]
    before = [s for s in others[: others.index(column)] if s in parts]
    test = evidence.bears_out_a_total if is_everything(column.name) else evidence.is_the_sum
    groups = ([sum(sizes(s)) for s in group] for group in (parts, before, before[-2:]))
    is_worked_out = all(map(evidence.is_worked_out, column.filled())) and is_everything(column.name)
    return is_worked_out or any(test(sum(sizes(column)), group) for group in groups)


def counts_the_periods(column: Series) -> bool:
    """Like a column Week, or No, beside the dates."""
    steps = [b - a for a, b in pairwise(sizes(column))]
    counts_up = 1 in steps and sum(step not in (0, 1) for step in steps) <= len(steps) // 4
    return is_an_aside(column) and counts_up


def skip(column: Series, others: Sequence[Series], findings: Findings) -> None:
    """A column that is the sum of those before it is surely no input, whatever its name."""
    before = [sum(sizes(each)) for each in others[: others.index(column)]]
    heading = column.heading._replace(value=column.name)
    is_sum = evidence.is_the_sum(sum(sizes(column)), before) or is_the_total(column, others)
    if is_sum and column.has_numbers and not column.apart:
        findings.leave_out(heading, evidence.TOTAL)
    else:
        skip_column(heading, column.filled(), column.apart, findings)


def labels_with_years(table: Table) -> list[Cell]:
    """Join a Year column, in which a year may be written only once, to the labels; and drop it."""
    named = (
        c for c in table.columns if vocabulary.PERIOD.meaning(c.name) == "Year" and not c.apart
    )
    years = next((c for c in named if _are_years(table.cells(c))), None)
    if years is None or not any(readings(label.value) for label in table.labels):
        return table.labels
    table.columns.remove(years)
    labels, year = [], ""
    for label, cell in zip(table.labels, table.cells(years)):
        year, found = cell.text or year, readings(label.value)
        if year and found and found[0].year is None:
            word = f"{table.key.name} " if label.text.isdigit() else ""
            english = f"{word}{getattr(label.value, 'english', label.text)} {year}"
            label = label._replace(value=Month(f"{word}{label.text} {year}", english))
        labels.append(label)
    return labels


def _are_years(cells: list[Cell]) -> bool:
    """Like 2027, or like 1 and 2, or 27 and 28. A shift that is called Year has other figures."""
    numbers = evidence.numbers_in(cell.value for cell in cells)
    steps = {b - a for a, b in pairwise(numbers)}
    return all(1900 <= n <= 2200 for n in numbers) or (
        bool(steps) and steps <= {0, 1} and numbers[0] < 40
    )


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
