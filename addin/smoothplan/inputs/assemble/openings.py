"""The costs that make it a choice whether a shift or a resource is open."""

from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.spelling import exact, nearest, suggestion


def read_openings(
    records: Records, numbers: Numbers, names: list[str]
) -> dict[str, dict[str, Any]]:
    """Their fields, for each of these shifts and resources."""
    assert records.calendar
    found: dict[str, dict[str, Any]] = {name: {} for name in names}
    given = [*records.series, *filter(records.filled, records.singles)]
    for key in (key for key in given if key.input.of == "pool"):
        each, column = key.input, records.series.get(key)
        label = (
            column.heading if column else records.singles[key].heading or records.singles[key].cell
        )
        if not (name := _owner(key, names, label, numbers)):
            continue
        if column:
            cells = column.sources()
            values = column.read(numbers, each.name, each.kind, records.calendar.names, name)
        else:
            cells = [records.singles[key].cell]
            values = [numbers.read_input(cells[0], each)]
        if each.field in found[name]:
            numbers.findings.error(label, f"{each.name} is given twice for {name}. Keep one.")
        if any(value is not None for value in values):
            found[name][each.field] = values if each.varies else values[0]
            numbers.ledger.add(each, name, values, cells)
    for name, fields in found.items():
        if inputs.OPEN_AT_START.field in fields and inputs.START_COST.field not in fields:
            cell = numbers.ledger.entry(inputs.OPEN_AT_START, name).cells[0]
            numbers.findings.warning(cell, f"This does nothing, because {name} has no Start cost.")
    return found


def _owner(key: Key, names: list[str], label: Cell, numbers: Numbers) -> str | None:
    found = [name for name in names if exact(name) == exact(key.of or "")]
    if len(found) == 1:
        return found[0]
    if not key.of:
        like = f"{key.input.name}: {names[-1] if names else 'Night'}"
        text = f"Whose is this? Name the shift or resource, like '{like}'."
    elif found:
        text = f"'{key.of}' is both a shift and a resource. Rename one of them."
    else:
        close = suggestion(nearest(key.of, names, 0.6))
        text = f"There is no shift or resource '{key.of}'.{close} Correct the name."
    numbers.findings.error(label, text)
    return None
