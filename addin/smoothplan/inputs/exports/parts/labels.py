"""How the labels of an export's line compare with those of the plan."""

from collections.abc import Sequence
from typing import Literal

from smoothplan.cells.sheet import Unreadable, Value
from smoothplan.inputs.exports.parts.run import SPLIT, Field, Run, kinds_of, usual_kind
from smoothplan.inputs.exports.parts.strip import Strip
from smoothplan.inputs.exports.parts.texts import key_of

Fit = Literal["known", "period", "new", "carried", "blank", "unlike"]
"""A label that the plan has, a period like the others, or another name. A blank one is carried on
from the line before where the plan's are too."""


class Judge:
    def __init__(self, run: Run, strip: Strip, lines: Sequence[int], names: set[str]) -> None:
        """``lines`` are those of the table. ``names`` are products that the demand has."""
        self._run, self._strip = run, strip
        self._known = [f.known | names if f.column == "Product" else f.known for f in run.fields]
        self._periods = [
            self._periods_among(field, index, lines) if field.kind else set()
            for field, index in zip(run.fields, strip.labels)
        ]
        self._fits: dict[tuple[Value | None, ...], tuple[Fit, ...]] = {}

    def _periods_among(self, field: Field, index: int, lines: Sequence[int]) -> set[Value]:
        """An export may write them otherwise than the plan does, but all in one way."""
        values = dict.fromkeys(self._strip.label(line, index) for line in lines)
        filled = [value for value in values if value is not None]
        kind = usual_kind(filled, field.kind)
        return {value for value, kinds in kinds_of(filled).items() if kind in kinds}

    def fits(self, line: int) -> tuple[Fit, ...]:
        labels = self._strip.labels_of(line)
        if labels not in self._fits:
            self._fits[labels] = tuple(self._fit(n, value) for n, value in enumerate(labels))
        return self._fits[labels]

    def _fit(self, n: int, value: Value | None) -> Fit:
        field = self._run.fields[n]
        if field.column == SPLIT:
            is_known = key_of(value) in field.known or (value is None and field.has_blanks)
            return "known" if is_known or self._strip.labels[n] < 0 else "new"
        if value is None:
            return "carried" if field.has_blanks else "blank"
        if value in self._periods[n]:
            return "period"
        if key_of(value) in self._known[n]:
            return "known"
        if field.kind or isinstance(value, Unreadable) or field.is_out_of_place(value):
            return "unlike"
        return "new"

    def label_fits(self, line: int) -> list[Fit]:
        """Without those of the cell under Where, and of the fields that no link reads."""
        return [
            fit
            for fit, column in zip(self.fits(line), self._run.columns)
            if column not in ("Where", SPLIT)
        ]

    def is_convincing(self, line: int) -> bool:
        """It would pass for a line of this table, wherever it stood."""
        fits = self.label_fits(line)
        are_familiar = bool(fits) and all(fit in ("known", "period") for fit in fits)
        return are_familiar and self._strip.has_figures(line)
