"""The shifts and the resources."""

import math
import re
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input, Kind
from smoothplan.cells import limits
from smoothplan.inputs.assemble.openings import read_openings
from smoothplan.inputs.records.records import Key, Records, row_to_add
from smoothplan.inputs.records.series import Series, Values
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.spelling import exact
from smoothplan.model import validate
from smoothplan.model.problem import Resource, Shift
from smoothplan.model.structure import OVERTIME_WITHOUT_COST

_BOTH = (inputs.SHIFT_CAPACITY, inputs.SHIFT_COST)


class PlantReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        assert records.calendar
        self._records, self._numbers, self._findings = records, numbers, numbers.findings
        self._periods = records.calendar.names
        self._has_curve = "Cost curve" in records.lists
        self._columns: dict[tuple[Input, str, str | None], Series] = {}
        """By shift and class."""
        spellings: dict[str, str] = {}
        for each in _BOTH:
            for heading in records.owners(each):
                shift, narrow = records.shift_and_class(heading)
                shift = spellings.setdefault(exact(shift), shift)
                self._columns[each, shift, narrow] = records.series[Key(each, of=heading)]
        self._shifts, self._read = list(spellings.values()), dict[Series, Values]()
        self._openings = read_openings(
            records, numbers, self._shifts + records.owners(inputs.RESOURCE_HOURS)
        )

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

    def shifts(self, are_per_day: bool, classes: list[dict[str, Any]]) -> list[Shift]:
        """Where any is narrowed to a class, each of ``classes`` gets the field for its own shifts."""
        records, names = self._records, self._shifts
        limits.enforce("shifts", len(names))
        limits.enforce("shifts times periods", len(names) * len(self._periods))
        if not (names or self._has_curve or records.owners(inputs.RESOURCE_HOURS)):
            self._report_no_shift()
        if not any(narrow for *_, narrow in self._columns):
            return [found for name in names if (found := self._shift(name, None, are_per_day))]
        for fields in classes:
            whose = fields["name"]
            own = [name for name in names if self._column(inputs.SHIFT_CAPACITY, name, whose)]
            fields["shifts"] = [s for name in own if (s := self._shift(name, whose, are_per_day))]
            if not own:
                text = f"'{whose}' works no shift. On Capacity, add a column like '{names[0]}: {whose}'."
                self._findings.error(records.classes[whose], text)
        first = {s.name: s for fields in reversed(classes) for s in fields["shifts"]}
        for (each, name, narrow), column in self._columns.items():
            if (
                each is inputs.SHIFT_COST
                and column not in self._read
                and (narrow or name not in first)
            ):
                text = (
                    f"'{column.name}' has no capacity. Add that on Capacity, or remove this column."
                )
                self._findings.error(column.heading, text)
        return [first[name] for name in names if name in first]

    def _column(self, each: Input, shift: str, whose: str | None) -> Series | None:
        return self._columns.get((each, shift, whose)) or self._columns.get((each, shift, None))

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

    def _shift(self, name: str, whose: str | None, is_per_day: bool) -> Shift | None:
        """As the class ``whose`` works it."""
        capacity, cost = (self._column(each, name, whose) for each in _BOTH)
        given = capacity or cost
        assert given
        if self._has_curve:
            self._findings.error(given.heading, validate.CURVE_WITH_SHIFTS)
            return None
        if not (capacity and cost):
            lacking = inputs.SHIFT_COST if capacity else inputs.SHIFT_CAPACITY
            remedy = f"Add a column '{name}' on {lacking.sheet}."
            remedy = row_to_add(lacking, name) if self._records.free_link else remedy
            self._findings.error(
                given.heading, f"The shift '{name}' has no {lacking.field}. {remedy}"
            )
            return None
        # What both sheets call it is its name, in which nothing is a unit.
        own = re.split(r"[(\[/]| per ", name)[0] if exact(cost.name) == exact(name) else ""
        kind = inputs.SHIFT_CAPACITY.kind._replace(per="day" if is_per_day else "period")
        most: Any = self._values(inputs.SHIFT_CAPACITY, kind, name, whose, own)
        if math.inf in most and self._records.has_any("Workforce"):
            self._findings.error(capacity.cell(most.index(math.inf)), validate.UNLIMITED_PER_WORKER)
        rate: Any = self._values(inputs.SHIFT_COST, inputs.SHIFT_COST.kind, name, whose, own)
        return Shift(name, most, rate, **self._openings[name])

    def _values(self, each: Input, kind: Kind, shift: str, whose: str | None, own: str) -> Values:
        """A blank in a class's own column takes the plain column's figure, where there is one."""
        narrowed, plain = (self._columns.get((each, shift, w)) for w in (whose, None))
        usual: Values = [None] * len(self._periods)
        if whose and narrowed and plain:
            usual, kind = self._values(each, kind, shift, None, own), kind._replace(blank="absent")
        column = narrowed or plain
        assert column
        if column not in self._read:
            name, own = (f"{shift}: {whose}",) * 2 if whose and narrowed else (shift, own)
            self._read[column] = column.read(
                self._numbers, f"The {each.field} of {name}", kind, self._periods, own
            )
            self._numbers.ledger.add(each, name, self._read[column], column.sources())
        return [
            other if value is None else value for value, other in zip(self._read[column], usual)
        ]

    def resources(self) -> list[Resource]:
        names = self._records.owners(inputs.RESOURCE_HOURS)
        limits.enforce("resources", len(names))
        return [self._resource(name) for name in names]

    def _resource(self, name: str) -> Resource:
        numbers, series, fields = self._numbers, self._records.series, dict[str, Any]()
        for each in (each for each in inputs.owned_by("resource") if each.of == "resource"):
            column = series.get(Key(each, of=name))
            what = f"The hours of {name}" if each.has_their_name else each.name
            values = column.read(numbers, what, each.kind, self._periods, name) if column else []
            if column and any(value is not None for value in values):
                fields[each.field] = values
                numbers.ledger.add(each, name, values, column.sources())
                for t, value in enumerate(values):
                    if each.bound and value and value > 0 and not each.bound.holds(value):
                        self._findings.error(column.cell(t), each.bound.for_planners)
        if "overtime" in fields and "overtime_cost" not in fields:
            column = series[Key(inputs.OVERTIME, of=name)]
            remedy = f"Add a column 'Overtime cost: {name}'."
            if column.is_linked:
                remedy = row_to_add(inputs.OVERTIME_COST, name)
            self._findings.error(column.heading, f"{OVERTIME_WITHOUT_COST} {remedy}")
        return Resource(name, **{"hours": math.nan} | fields | self._openings[name])
