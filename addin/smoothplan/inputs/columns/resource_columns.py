"""The Resources sheet, and the columns of Products that belong to it."""

import math
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.series import Series
from smoothplan.inputs.tables.lists import ON, SETUP_ON
from smoothplan.inputs.tables.skipped import doubt
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import nearest, suggestion
from smoothplan.model.problem import Resource
from smoothplan.model.structure import OVERTIME_WITHOUT_COST


class ResourceReader:
    def __init__(
        self, series: list[Series], headings: dict[str, Cell], periods: list[str], numbers: Numbers
    ) -> None:
        """``headings`` are those of Products."""
        self._numbers, self._periods, findings = numbers, periods, numbers.findings
        words = findings.words("Resources")
        extras = [s for s in series if ":" in s.name and words.meaning(s.name.partition(":")[0])]
        self._columns = [s for s in series if s not in extras]
        self._roster = Roster(s.name for s in self._columns)
        self._keys = {
            key: name
            for key, cell in headings.items()
            if key.startswith((ON, SETUP_ON)) and (name := self._find(key.partition(": ")[2], cell))
        }
        self._extras: dict[tuple[str | None, str | None], Series] = {}
        for column in extras:
            left, _, right = column.name.partition(":")
            key = words.meaning(left), self._find(right.strip(), column.heading)
            if key[1] and self._extras.setdefault(key, column) is not column:
                findings.error(column.heading, f"'{column.name}' is given twice. Keep one of them.")
        for used in self._keys:
            numbers.units.check_heading(headings[used], inputs.RESOURCE_USE.kind, self._keys[used])

    def _find(self, text: str, cell: Cell) -> str | None:
        if (name := self._roster.find(text)) is None:
            close = suggestion(nearest(text, self._roster.names, 0.6))
            remedy = "Give it a column on Resources, or correct this heading."
            self._numbers.findings.error(cell, f"There is no resource '{text}'.{close} {remedy}")
        return name

    def resources(self) -> list[Resource]:
        limits.enforce("resources", len(self._columns))
        found: dict[str, Resource] = {}
        for column in self._columns:
            if column.name in found:
                self._numbers.findings.error(
                    column.heading, f"'{column.name}' is given twice. Keep one of them."
                )
            elif column.name in self._keys.values():
                found[column.name] = self._resource(column)
            elif column.is_aside or not column.has_numbers:
                column.skip(self._columns, self._numbers.findings)
            else:
                text = f"No product takes hours on '{column.name}'. Give it a column on Products"
                hint = "; or, for overtime, name its resource, as in Overtime: Press."
                doubt(column.heading, column.filled(), text + hint, self._numbers.findings)
        return list(found.values())

    def _resource(self, column: Series) -> Resource:
        numbers, name, fields = self._numbers, column.name, dict[str, Any]()
        for each in inputs.owned_by("resource"):
            series = column if each.has_their_name else self._extras.get((each.name, name))
            what = f"The hours of {name}" if each.has_their_name else each.name
            values = series.read(numbers, what, each.kind, self._periods, name) if series else []
            if series and any(value is not None for value in values):
                fields[each.field] = values
                numbers.ledger.add(each, name, values, series.sources())
        if "overtime" in fields and "overtime_cost" not in fields:
            text = f"{OVERTIME_WITHOUT_COST} Add a column 'Overtime cost: {name}'."
            numbers.findings.error(self._extras["Overtime", name].heading, text)
        return Resource(name, **{"hours": math.nan} | fields)

    def of_a_product(self, product: str, row: dict[str, Cell]) -> dict[str, Any]:
        fields: dict[str, dict[str, float]] = {}
        for key, name in self._keys.items():
            each, field = inputs.RESOURCE_USE, "resource_hours"
            if key.startswith(SETUP_ON):
                each, field = inputs.SETUP_TIME, "resource_setup_time"
            if hours := self._numbers.read(row[key], f"The hours on {name}", each.kind):
                fields.setdefault(field, {})[name] = hours
                self._numbers.ledger.add(each, f"{product} on {name}", [hours], [row[key]])
        return fields
