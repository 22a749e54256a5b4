"""A grid's columns, each lined up with the plan's periods."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from smoothplan.catalogue.kinds import Kind
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.periods.other_sheets import match_periods
from smoothplan.inputs.tables.skipped import TOTAL, skip_column
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster, Vocabulary
from smoothplan.inputs.words.months import Month
from smoothplan.inputs.words.spelling import in_brackets, nearest
from smoothplan.inputs.words.tags import is_aside, is_everything
from smoothplan.words import listing

Values = list[float | None]


@dataclass(eq=False)
class Series:
    heading: Cell
    name: str
    cells: list[Cell | None]
    """One for each period; None where the period has no row."""
    default: Cell | None = None
    """The cell in the row All."""
    apart: bool = False
    all_rows_matched: bool = True
    """If not, a missing row is probably the one that was already reported."""
    added: dict[int, list[Cell]] = field(default_factory=dict)
    """By period, the further rows whose figures are added to it."""
    whole: "Series | None" = None
    """What this was cut from."""

    def between(self, span: range) -> "Series":
        added = {t - span.start: cells for t, cells in self.added.items() if t in span}
        return replace(self, cells=self.cells[span.start : span.stop], added=added, whole=self)

    @property
    def has_numbers(self) -> bool:
        values = [cell.value for cell in (*self.cells, self.default) if cell]
        return any(
            looks_numeric(v) or isinstance(v, Unreadable) or vocabulary.UNLIMITED.meaning(str(v))
            for v in values
            if v is not None
        )

    @property
    def is_aside(self) -> bool:
        return (
            is_aside(self.name)
            or is_everything(self.name)
            or vocabulary.PERIOD.meaning(self.name) not in (None, "Day")
        )

    def skip(self, others: "list[Series]", findings: Findings) -> None:
        """A column that is the sum of the others is surely no input, whatever its name."""

        def total(series: Series) -> float:
            values = (series.cell(t).value for t in range(len(series.cells)))
            return sum(value for value in values if isinstance(value, float))

        before = others[: others.index(self)]
        is_sum = len(before) > 1 and math.isclose(total(self), sum(map(total, before)))
        if is_sum and self.has_numbers:
            findings.group("note", self.heading, TOTAL)
        else:
            skip_column(self.heading._replace(value=self.name), self.filled(), findings)

    def sources(self, periods: Iterable[int] | None = None) -> list[Cell]:
        """The cells that give these periods their values."""
        chosen = range(len(self.cells)) if periods is None else periods
        cells = (cell for t in chosen for cell in (self.cell(t), *self.added.get(t, ())))
        return [cell for cell in cells if cell.value is not None]

    def filled(self) -> list[Cell]:
        own = [cell for cell in (self.default, *self.cells) if cell and cell.value is not None]
        return own + [cell for cells in self.added.values() for cell in cells]

    def cell(self, t: int) -> Cell:
        """The cell that gives period ``t`` its value, or where one is missing."""
        own = self.cells[t]
        if own and own.value is not None:
            return own
        if self.default and (self.default.value is not None or own is None):
            return self.default
        return own or self.heading._replace(value=None)

    def read(
        self,
        numbers: Numbers,
        what: str,
        kind: Kind,
        periods: list[str],
        product: str | None = None,
    ) -> Values:
        numbers.units.check_heading(self.heading, kind, product or "")
        if self.default and self.default.value is not None:
            numbers.read(self.default, what, kind)  # Even where no period needs it.
        known: dict[tuple[object, ...], float | None] = {}
        values: Values = []
        for t, own in enumerate(self.cells):
            cell = self.cell(t)
            if own and own is not cell:
                numbers.passed_over(own)
            if own is None and self.default is None:
                values.append(None if kind.blank == "absent" else 0.0)
                continue
            if (key := cell[1:4]) not in known:
                known[key] = numbers.read(cell, what, kind)
            values.append(known[key])
        for t, cells in self.added.items():
            parts = [values[t], *(numbers.read(cell, what, kind) for cell in cells)]
            values[t] = math.fsum(part or 0.0 for part in parts)
        missing = [period for period, own in zip(periods, self.cells) if own is None]
        if missing and self.default is None and kind.blank != "absent" and self.all_rows_matched:
            text = f"{what} has no row for {listing(missing)}"
            if kind.blank == "error":
                numbers.findings.error(self.heading, f"{text}. Add the rows, or a row named All.")
            else:
                numbers.findings.warning(self.heading, f"{text}, and is taken as 0 there.")
        return values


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
