"""The values of the Settings, Workforce, Commitments and Cost curve sheets."""

import math
import re
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.inputs import FORMAT
from smoothplan.catalogue.kinds import Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.assemble.leftovers import are_example_commitments
from smoothplan.inputs.assemble.window import ENDS
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import suggestion
from smoothplan.model.cost_curve import CostCurve, curve_faults
from smoothplan.model.problem import commitment_name
from smoothplan.words import listing

Listed = dict[str, tuple[float, Cell]]
"""Commitments by name."""
EXAMPLE_LEFT_OUT = "This example commitment does not fit your plan and is left out. Type your own."


def read_pairs(
    records: Records, sheet: str, numbers: Numbers, whose: str | None = None
) -> dict[str, Any]:
    """The settings that have a value, by their names in the API: the plain ones, or those of a class."""
    values: dict[str, Any] = {}
    for (each, product, of, _), (cell, heading, *_) in records.singles.items():
        if each.sheet != sheet or product or of != whose or each in ENDS or each.of == "pool":
            continue
        if cell.value is None:
            numbers.passed_over(cell)
            continue
        if each.is_switch:
            values[each.field] = read_choice(cell, each, numbers.findings) == "yes"
        elif each.choices:
            values[each.field] = read_choice(cell, each, numbers.findings)
        else:
            if heading:
                numbers.units.check_heading(heading, each.kind)
            values[each.field] = numbers.read_input(cell, each)
        if each is not inputs.FORMAT_NUMBER:
            numbers.ledger.add(each, whose, [values[each.field]], [cell])
    return values


def read_choice(cell: Cell, each: Input, findings: Findings) -> str:
    name, words = each.name, vocabulary.choices(each)
    choice = words.meaning(cell.text)
    if isinstance(cell.value, Unreadable):
        findings.error(cell, cell.value.reason)
    elif choice is None or cell.text.startswith("-"):
        options = listing([f"'{option}'" for option in words.names], last="or")
        findings.error(
            cell,
            f"{name} cannot be '{cell.text}'.{suggestion(words.nearest(cell.text))} Enter {options}.",
        )
    return choice or words.names[0]


def read_settings(records: Records, numbers: Numbers) -> dict[str, Any]:
    values = read_pairs(records, "Settings", numbers)
    values.pop(inputs.PERIOD_LENGTH.field, None)
    if values.pop("format", FORMAT) > FORMAT:
        text = f"This workbook is in a later format than {FORMAT}, which this program knows."
        cell = records.cell(inputs.FORMAT_NUMBER)
        numbers.findings.error(cell, f"{text} Install a newer smoothplan.")
    return values


def read_commitments(table: Listing, unit: str, numbers: Numbers) -> Listed:
    findings, headings = numbers.findings, table.headings
    right, wrong = ("Workers", "Shifts") if unit == "worker" else ("Shifts", "Workers")
    column = next((name for name in (right, "Commitment") if name in headings), None)
    cells = [row[wrong] for row in table.rows if wrong in row]
    if column is None and are_example_commitments(
        [c.value for c in cells if isinstance(c.value, float)]
    ):
        for cell in cells:
            findings.pass_over("warning", cell, EXAMPLE_LEFT_OUT)
        return {}
    if column is None or wrong in headings:
        cell = headings.get(wrong) or next(iter(headings.values()))
        having = "With" if unit == "worker" else "Without"
        text = f"{having} a Workforce sheet, commitments are counted in {right.lower()}."
        findings.error(cell, f"{text} Give them in one column headed '{right}'.")
        return {}
    limits.enforce("scenarios", len(table.rows))
    listed: Listed = {}
    for row in table.rows:
        level = numbers.read(row[column], "The commitment", inputs.SHIFTS_COMMITTED.kind) or 0.0
        name = row["Scenario"].text if "Scenario" in row else ""
        name = name or commitment_name(level, unit)
        if name in listed and listed[name][0] != level and not math.isnan(level):
            text = f"Two scenarios are named '{name}'. Give each its own name."
            findings.error(row.get("Scenario", row[column]), text)
        elif name in listed:
            findings.group(
                "note", row[column], "This commitment is listed twice and is solved once."
            )
        listed[name] = level, row[column]
    return listed


def read_cost_curve(table: Listing, numbers: Numbers) -> CostCurve | None:
    findings, names = numbers.findings, vocabulary.on("Cost curve").names
    if len(table.headings) < 2 or not table.rows:
        text = (
            "A cost curve needs the columns 'Output' and 'Total cost', with a row for each point."
        )
        findings.error(next(iter(table.headings.values())), text)
        return None
    limits.enforce("shifts", len(table.rows) - 1)
    for name, heading in table.headings.items():
        numbers.units.check_heading(heading, inputs.on("Cost curve")[name].kind)
    heading = table.headings["Total cost"]
    if re.search(r"^unit|(per|/) ?unit", heading.text.lower()):
        findings.error(
            heading, "A cost curve needs the total cost of each output, not a cost per unit."
        )
    cells = [[row[name] for name in names] for row in table.rows]
    points = [
        (
            numbers.read_input(x, inputs.CURVE_OUTPUT) or 0.0,
            numbers.read_input(y, inputs.CURVE_COST) or 0.0,
        )
        for x, y in cells
    ]
    if any(math.isnan(x + y) for x, y in points):
        return None
    for n, (point, pair) in enumerate(zip(points, cells), 1):
        for each, value, cell in zip((inputs.CURVE_OUTPUT, inputs.CURVE_COST), point, pair):
            numbers.ledger.add(each, f"Point {n}", [value], [cell])
    if points[0][0] > 0:
        text = "The curve has no point at output 0, so making nothing is taken to cost nothing."
        findings.warning(cells[0][0], f"{text} Add that point to confirm or change it.")
        points, cells = [(0.0, 0.0), *points], [cells[0], *cells]
    faults = curve_faults(points)
    for i, coordinate, text in faults:
        findings.error(cells[i][coordinate], text)
    return None if faults else CostCurve(points)
