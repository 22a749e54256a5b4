"""First period and Last period: the part of the grids that is planned."""

import math
from itertools import accumulate
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.other_sheets import find_span
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.records.series import Series, Values
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.values.ledger import Entry

ENDS = (inputs.FIRST_PERIOD, inputs.LAST_PERIOD)


def planned_part(records: Records, numbers: Numbers) -> Records:
    """Cells outside it are not read, so a blank or an error there does no harm."""
    calendar, findings = records.calendar, numbers.findings
    first, last = cells = [records.cell(each) for each in ENDS]
    if calendar is None or not (span := find_span(calendar, first, last, findings)):
        return records
    for each, cell, t in zip(ENDS, cells, (span[0], span[-1])):
        if cell and cell.value is not None:
            numbers.ledger.add(each, None, [calendar.names[t]], [cell])
    if span == calendar.span:
        return records
    if span.start:
        text = f"The plan starts in {calendar.names[span.start]}, so opening figures are for then."
        findings.note(first, text)
    return records.between(span)


def covered(row: dict[str, Cell], calendar: Calendar, findings: Findings) -> list[int]:
    """The planned periods that lie between a row's From and To."""
    span = find_span(calendar.whole, row.get("From"), row.get("To"), findings)
    return [t - calendar.span.start for t in span if t in calendar.span]


def later_demand(
    demand: Series, calendar: Calendar, facts: dict[str, Any], name: str | None, numbers: Numbers
) -> Values:
    """As much of it as the product's cover reaches."""
    end, whole = calendar.span.stop, calendar.whole
    periods, days = (
        facts.get(each.field) or 0 for each in (inputs.PERIODS_OF_COVER, inputs.DAYS_OF_COVER)
    )
    if demand.whole is None or not periods + days > 0:
        return []
    starts = [0.0, *accumulate((whole.days() or [])[end:])]
    reach = max(math.ceil(periods), sum(start < days for start in starts))
    later = demand.whole.between(range(end, end + reach))
    values = later.read(numbers, "Demand", inputs.DEMAND.kind, whole.names[end:], name)
    for t, value in enumerate(values):
        whose = f"{name + ', ' if name else ''}{whole.names[end + t]}, for cover"
        numbers.ledger.entries.append(
            Entry(inputs.DEMAND, whose, [value], later.sources([t]), is_later=True)
        )
    return values
