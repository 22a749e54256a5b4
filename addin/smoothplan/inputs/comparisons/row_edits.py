"""Make a what-if's change in a column of Routes or Rules, as in Cost: Line 2 or At most: Night work."""

import re
from dataclasses import replace

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.assemble.routes import route_column
from smoothplan.inputs.comparisons.grid_edits import nothing_to_change, unknown_column
from smoothplan.inputs.comparisons.steps import Step
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.tables.lists import ON, SETUP_ON, Listing
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import at_each_colon, exact
from smoothplan.words import listing

_ONCE = (inputs.AT_LEAST, inputs.AT_MOST, inputs.PENALTY)


def edit_rows(records: Records, step: Step, numbers: Numbers) -> None:
    table = records.lists.get(step.role)
    if table is None:
        raise nothing_to_change(step)
    if step.limit:
        text = f"The rows of {step.role} have their own periods. Clear From and To here."
        raise UnfitError(step.limit, text)
    column, each, whose = _column(table, step, records, numbers)
    names = _names(table, step.role)
    chosen = [r for r, own in enumerate(names) if not whose or exact(whose) in map(exact, own)]
    if not chosen:
        known = listing([*dict.fromkeys(own[0] for own in names)], 6, "or")
        raise UnfitError(step.column, f"{step.role} has no row for '{whose}'. Enter {known}.")
    rows = [{column: step.holding(None)} | row for row in table.rows]
    if each in _ONCE:  # Each rule's is in the row that has it, or else goes in its first.
        by_rule = {names[r]: r for r in reversed(chosen)}
        chosen = list((by_rule | {names[r]: r for r in chosen if rows[r][column].text}).values())
    new = {r: cell for r in chosen if (cell := _changed(rows[r][column], each, step, numbers))}
    if not new:
        raise nothing_to_change(step)
    records.lists[step.role] = replace(
        table,
        headings={column: step.holding(each.name)} | table.headings,
        rows=[row | {column: new[r]} if r in new else row for r, row in enumerate(rows)],
    )


def _changed(cell: Cell, each: Input, step: Step, numbers: Numbers) -> Cell | None:
    if step.way is inputs.SET_TO:
        return step.cell
    if cell.text:
        return step.applied(numbers.signed(cell, each.name, each.kind), each)
    # Any other blank is the product's own figure, or no bound.
    blank = {inputs.ROUTE_COST: 0.0, inputs.RULE_TIMES: 1.0}.get(each)
    return None if blank is None else step.applied(blank, each)


def _column(
    table: Listing, step: Step, records: Records, numbers: Numbers
) -> tuple[str, Input, str]:
    """Its key in the list, its input, and the text that narrows it to some rows."""
    declared = {n: each for n, each in inputs.on(step.role).items() if each.kind.measure != "words"}
    columns = {exact(name): (name, each) for name, each in declared.items()}
    resources = Roster(records.owners(inputs.RESOURCE_HOURS))
    for key in (key for key in table.headings if key.startswith((ON, SETUP_ON))):
        each, resource = route_column(key, resources)
        heading = f"{each.name}: {resource}" if each is inputs.SETUP_TIME else str(resource)
        columns[_evenly(heading)] = key, each
    for heading, whose in [(step.column.text, ""), *reversed(at_each_colon(step.column.text))]:
        if found := columns.get(_evenly(heading)):
            return *found, whose
    raise unknown_column(step, list(declared), numbers.findings)


def _evenly(heading: str) -> str:
    """The spaces around a colon do not count."""
    return re.sub(" ?: ?", ":", exact(heading))


def _names(table: Listing, role: str) -> list[tuple[str, ...]]:
    """What each row may be called: by its rule; or by its route, its product, or "Chairs on Line 2"."""
    found, above = list[tuple[str, ...]](), ""
    for row in table.rows:
        cell = row.get(inputs.RULE.name if role == inputs.RULE.sheet else inputs.ROUTE_PRODUCT.name)
        above = (cell.text if cell else "") or above
        route = row[inputs.ROUTE.name].text if role == inputs.ROUTE.sheet else ""
        found.append((route, above, f"{above} on {route}") if route else (above,))
    return found
