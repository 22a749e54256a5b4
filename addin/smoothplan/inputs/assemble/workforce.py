"""The workforce: each class of worker, from its own figures and the plain ones."""

import math
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.assemble.settings import read_pairs
from smoothplan.inputs.records.records import Key, Records, row_to_add
from smoothplan.inputs.records.series import Values
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.words import listing


class WorkforceReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        self._records, self._numbers, self._findings = records, numbers, numbers.findings

    def classes(self) -> list[dict[str, Any]]:
        """The fields of each."""
        records = self._records
        limits.enforce("classes of worker", len(records.classes))
        plain = read_pairs(records, "Workforce", self._numbers)
        found: list[dict[str, Any]] = [
            plain | read_pairs(records, "Workforce", self._numbers, name) | {"name": name}
            for name in records.classes
        ] or [plain]
        for each in (each for each in inputs.owned_by("workforce") if each.varies):
            self._add_columns(each, found)
        for fields in found:
            self._check(fields, fields.get("name"))
        return found

    def _add_columns(self, each: Input, classes: list[dict[str, Any]]) -> None:
        """A class's own column wins over the plain one, and that over a single figure."""
        plain, series = self._column(each, None), self._records.series
        for fields in classes:
            name = fields.get("name")
            columns = [c for c in (self._column(each, name) if name else None, plain) if c]
            if not (columns and self._records.calendar):
                continue
            layers = zip(*columns, [fields.get(each.field)] * len(columns[0]))
            values = [next((v for v in period if v is not None), None) for period in layers]
            if None in values:
                column = series.get(Key(each, of=name)) or series[Key(each)]
                when = listing(
                    [p for p, v in zip(self._records.calendar.names, values) if v is None]
                )
                text = f"{each.name} is missing for {when}. Enter a number, or 0 if there is none."
                self._findings.error(column.cell(values.index(None)), text)
            fields[each.field] = values

    def _column(self, each: Input, whose: str | None) -> Values | None:
        calendar, series = self._records.calendar, self._records.series.get(Key(each, of=whose))
        if calendar is None or series is None:
            return None
        kind = each.kind._replace(blank="absent")
        values = series.read(self._numbers, each.name, kind, calendar.names, whose)
        self._numbers.ledger.add(each, whose, values, series.sources())
        return values

    def _cell(self, each: Input, whose: str | None) -> Cell | None:
        single = self._records.singles.get(Key(each, of=whose))
        return single.cell if single else self._records.cell(each)

    def _check(self, fields: dict[str, Any], whose: str | None) -> None:
        records = self._records
        for each in inputs.owned_by("workforce"):
            if each.is_required and each.field not in fields:
                cell = self._cell(each, whose) or records.corners.get("Workforce")
                remedy = "Enter it, as 0 if there is none."
                if cell is None:
                    remedy = (
                        row_to_add(each, whose) if records.free_link else "Add the sheet Workforce."
                    )
                who = f"The class '{whose}'" if whose else "The workforce"
                where = cell or records.free_link or records.corners.get("Costs")
                self._findings.error(where, f"{who} needs the setting '{each.name}'. {remedy}")
        if fields.get("minimum_workers", 0) > fields.get("maximum_workers", math.inf):
            text = "Minimum workers is above Maximum workers. Lower the one or raise the other."
            self._findings.error(self._cell(inputs.MINIMUM_WORKERS, whose), text)
