"""What Links gives of the planner's own plan besides its output: head count, purchases and total."""

from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.values.cell_numbers import Numbers


def read_my_figures(records: Records, numbers: Numbers, is_whole: bool) -> dict[str, Any]:
    """Fields of the problem. ``records`` are of the planned periods, which may not be ``is_whole``."""
    fields = {
        each.field: _by_owner(each, records, numbers)
        for each in (inputs.MY_WORKERS, inputs.MY_BOUGHT)
    }
    if single := records.filled(Key(inputs.MY_TOTAL)):
        if is_whole:
            fields[inputs.MY_TOTAL.field] = total = numbers.read_input(single.cell, inputs.MY_TOTAL)
            numbers.ledger.add(inputs.MY_TOTAL, None, [total], [single.cell])
        else:
            text = "This total is not checked, since only some of the periods are planned."
            numbers.findings.note(single.cell, text)
    return fields


def _by_owner(each: Input, records: Records, numbers: Numbers) -> Any:
    """One series for all classes or products, or else one for each that is named."""
    assert records.calendar
    own = {
        key.of or key.product: series for key, series in records.series.items() if key.input is each
    }
    found = {}
    for whose, series in own.items():
        if each is inputs.MY_WORKERS and not records.has_any("Workforce"):
            text = "The plan has no workforce. Add Opening workers, Hiring cost and Layoff cost, or"
            numbers.findings.error(series.heading, f"{text} remove this row.")
        elif whose is None and len(own) > 1:
            text = (
                f"{each.name} is given for all together here, and for some by name too. Keep one."
            )
            numbers.findings.error(series.heading, text)
        found[whose] = series.read(numbers, each.name, each.kind, records.calendar.names)
        numbers.ledger.add(each, whose, found[whose], series.sources())
    return found.get(None, found) or None
