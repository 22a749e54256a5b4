"""The shifts and the resources."""

import math
import re
from dataclasses import replace
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.inputs.records.records import Key, Records, row_to_add
from smoothplan.inputs.records.series import Values
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.spelling import exact
from smoothplan.model import validate
from smoothplan.model.problem import Resource, Shift
from smoothplan.model.structure import OVERTIME_WITHOUT_COST


class PlantReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        assert records.calendar
        self._records, self._numbers, self._findings = records, numbers, numbers.findings
        self._periods = records.calendar.names
        self._has_curve = "Cost curve" in records.lists

    def working_days(self) -> Values | None:
        column = self._records.series.get(Key(inputs.WORKING_DAYS))
        if column is None:
            return None
        days = column.read(self._numbers, "Working days", inputs.WORKING_DAYS.kind, self._periods)
        if all(value is None for value in days):
            return None
        self._numbers.ledger.add(inputs.WORKING_DAYS, None, days, column.sources())
        if self._has_curve:
            self._findings.error(column.heading, validate.CURVE_WITH_DAYS)
        for t in (t for t, value in enumerate(days) if value is None):
            text = f"{self._periods[t]} has no working days, so one day's capacity is all that it gets."
            self._findings.warning(column.cell(t), f"{text} Enter its days.")
        return days

    def shifts(self, are_per_day: bool) -> list[Shift]:
        records, both = self._records, (inputs.SHIFT_CAPACITY, inputs.SHIFT_COST)
        names = list(dict.fromkeys(name for each in both for name in records.owners(each)))
        limits.enforce("shifts", len(names))
        limits.enforce("shifts times periods", len(names) * len(self._periods))
        if not (names or self._has_curve or records.owners(inputs.RESOURCE_HOURS)):
            self._report_no_shift()
        found = []
        for name in names:
            given = [s for each in both if (s := records.series.get(Key(each, of=name)))]
            lacking = [each for each in both if Key(each, of=name) not in records.series]
            if self._has_curve:
                self._findings.error(given[0].heading, validate.CURVE_WITH_SHIFTS)
            elif lacking:
                text = f"The shift '{name}' has no {lacking[0].field}."
                self._findings.error(given[0].heading, f"{text} {row_to_add(lacking[0], name)}")
            else:
                found.append(self._shift(name, are_per_day))
        return found

    def _report_no_shift(self) -> None:
        records = self._records
        if records.free_link:
            text = (
                f"Nothing says how much can be made. {row_to_add(inputs.SHIFT_CAPACITY)} Add one "
                "for 'Shift cost' too. For machines, use 'Resource hours' and 'Hours on resource'."
            )
            self._findings.error(records.free_link, text)
        elif not self._findings.error_count:
            text = "There is no shift. Add a column for each shift, with one name on Capacity and Costs."
            self._findings.error(records.corners.get("Capacity"), text)

    def _shift(self, name: str, is_per_day: bool) -> Shift:
        numbers, series = self._numbers, self._records.series
        capacity = series[Key(inputs.SHIFT_CAPACITY, of=name)]
        cost = series[Key(inputs.SHIFT_COST, of=name)]
        # What both sheets call it is its name, in which nothing is a unit.
        own = re.split(r"[(\[/]| per ", name)[0] if exact(cost.name) == exact(name) else ""
        kind = replace(inputs.SHIFT_CAPACITY.kind, per="day" if is_per_day else "period")
        most: Any = capacity.read(numbers, f"The capacity of {name}", kind, self._periods, own)
        if math.inf in most and self._records.has_any("Workforce"):
            self._findings.error(capacity.cell(most.index(math.inf)), validate.UNLIMITED_PER_WORKER)
        rate: Any = cost.read(
            numbers, f"The cost of {name}", inputs.SHIFT_COST.kind, self._periods, own
        )
        numbers.ledger.add(inputs.SHIFT_CAPACITY, name, most, capacity.sources())
        numbers.ledger.add(inputs.SHIFT_COST, name, rate, cost.sources())
        return Shift(name, most, rate)

    def resources(self) -> list[Resource]:
        names = self._records.owners(inputs.RESOURCE_HOURS)
        limits.enforce("resources", len(names))
        return [self._resource(name) for name in names]

    def _resource(self, name: str) -> Resource:
        numbers, series, fields = self._numbers, self._records.series, dict[str, Any]()
        for each in inputs.owned_by("resource"):
            column = series.get(Key(each, of=name))
            what = f"The hours of {name}" if each.has_their_name else each.name
            values = column.read(numbers, what, each.kind, self._periods, name) if column else []
            if column and any(value is not None for value in values):
                fields[each.field] = values
                numbers.ledger.add(each, name, values, column.sources())
        if "overtime" in fields and "overtime_cost" not in fields:
            column = series[Key(inputs.OVERTIME, of=name)]
            remedy = f"Add a column 'Overtime cost: {name}'."
            if column.is_linked:
                remedy = row_to_add(inputs.OVERTIME_COST, name)
            self._findings.error(column.heading, f"{OVERTIME_WITHOUT_COST} {remedy}")
        return Resource(name, **{"hours": math.nan} | fields)
