"""The cells that give one input its figure in each period."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from smoothplan.catalogue.kinds import Kind
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.words import listing

Values = list[float | None]


@dataclass(eq=False)
class Series:
    heading: Cell
    """Names the input, and may give its unit."""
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
    is_linked: bool = False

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
            self._report_missing(what, missing, kind, numbers.findings)
        return values

    def _report_missing(
        self, what: str, periods: list[str], kind: Kind, findings: Findings
    ) -> None:
        text = f"{what} has no {'figure' if self.is_linked else 'row'} for {listing(periods)}"
        if kind.blank != "error":
            findings.warning(self.heading, f"{text}, and is taken as 0 there.")
        elif self.is_linked:
            findings.error(self.heading, f"{text}. Fill that in, or add a link with no Period.")
        else:
            findings.error(self.heading, f"{text}. Add the rows, or a row named All.")
