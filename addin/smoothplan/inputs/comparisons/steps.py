"""One row of the sheet What if."""

import math
from dataclasses import dataclass

from smoothplan.catalogue import inputs, links
from smoothplan.catalogue.kinds import Input, Kind
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.inputs.links.rows import input_named
from smoothplan.inputs.periods.other_sheets import find_span
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.values.number_syntax import is_dash
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.words import listing

_WAYS = {inputs.MULTIPLY_BY: "multiplied by", inputs.ADD: "changed by", inputs.SET_TO: "set to"}
_FIXED = {
    "Commitments": "Each what-if is solved at each commitment already. Add the commitment there.",
    "My plan": "My plan is no input of the best plan. Name another sheet.",
    "Links": "Your own plan is no input of the best plan. Name another input.",
    "What if": "Name the input sheet to change, such as Demand.",
}


@dataclass
class Step:
    role: str
    column: Cell
    way: Input
    cell: Cell
    """Of the amount."""
    amount: float
    span: range
    limit: Cell | None
    """From or To, if that leaves any period out."""
    when: str

    @property
    def words(self) -> str:
        where = "" if exact(self.column.text) == exact(self.role) else f" on {self.role}"
        amount = f"{self.amount:+,.10g}" if self.way is inputs.ADD else f"{self.amount:,.10g}"
        shown = self.cell.text if self.way is inputs.SET_TO else amount
        return f"{self.column.text}{where} {_WAYS[self.way]} {shown}{self.when}"

    def applied(self, old: float | None, each: Input) -> Cell | None:
        """The cell that takes the place of one with this value; None to leave it."""
        if self.way is inputs.SET_TO:
            return self.cell
        if each.choices:
            raise UnfitError(self.cell, f"{each.name} is not a number. Use 'Set to'.")
        is_percent = self.cell.is_percent or self.cell.text.endswith("%")
        if self.way is inputs.ADD and is_percent and each.kind.measure != "share":
            text = "Add takes an amount. For 10% more, enter 1.1 under 'Multiply by'."
            raise UnfitError(self.cell, text)
        if old is None and self.way is inputs.ADD and each.absent == 0:
            old = 0.0
        if old is None or math.isnan(old):
            return None
        new = old + self.amount if self.way is inputs.ADD else self.amount and old * self.amount
        return self.holding("unlimited" if math.isinf(new) else float(f"{new:.15g}"))

    def holding(self, value: float | str | None) -> Cell:
        """A cell in the amount's place, without its format."""
        return Cell(Sheet(self.cell.sheet.name, {}), self.cell.row, self.cell.column, value)


def read_step(row: dict[str, Cell], records: Records, numbers: Numbers) -> Step | None:
    findings, calendar = numbers.findings, records.calendar
    assert calendar
    errors, ends = findings.error_count, (row.get("From"), row.get("To"))
    span = find_span(calendar, *ends, findings)
    try:
        role, column = _as_linked(row, records) or (_role(row["Sheet"], records), row["Column"])
        way = _way(row)
    except UnfitError as error:
        findings.error(error.cell, error.text)
        return None
    if row["Column"].value is None:
        findings.error(row["Column"], "Name the column, or the setting, to change.")
    cell = row[way.name]
    amount = math.nan if way is inputs.SET_TO else _amount(cell, way, numbers)
    if (
        findings.error_count > errors
        or not span
        or (way is not inputs.SET_TO and math.isnan(amount))
    ):
        return None
    limit = next((end for end in ends if end and end.text and span != calendar.span), None)
    first, last = calendar.names[span[0]], calendar.names[span[-1]]
    when = "" if limit is None else f" from {first} to {last}" if span[1:] else f" in {first}"
    return Step(role, column, way, cell, amount, span, limit, when)


def _as_linked(row: dict[str, Cell], records: Records) -> tuple[str, Cell] | None:
    """A row may name an input as Links does. This is its sheet and column among ours."""
    sheets = [records.free_link.sheet.name, *records.linked_sheets] if records.free_link else []
    if exact(row["Sheet"].text) not in map(exact, sheets):
        return None
    cell = row["Column"]
    name, _, whose = cell.text.partition(":")
    if (each := input_named(name)) is None:
        if vocabulary.SHEETS.meaning(row["Sheet"].text):
            return None
        close = suggestion(nearest(name, links.LINKABLE, 0.7))
        remedy = "Name it as Links does under Input, like Demand or Shift capacity: Night."
        raise UnfitError(cell, f"'{cell.text}' is not an input.{close} {remedy}")
    if each.sheet in _FIXED:
        raise UnfitError(cell, _FIXED[each.sheet])
    sheet = _home_of_linked(each, cell, records)
    if not each.has_their_name:
        return sheet, cell._replace(value=f"{each.name}: {whose}" if whose else each.name)
    owners = records.owners(inputs.SHIFT_CAPACITY if each.of == "shift" else inputs.RESOURCE_HOURS)
    if not whose and len(owners) != 1:
        like = f"{each.link_name}: {(owners or ['Press'])[0]}"
        raise UnfitError(cell, f"Which {each.of} is meant? Name it, like '{like}'.")
    return sheet, cell._replace(value=whose.strip() or owners[0])


def _home_of_linked(each: Input, cell: Cell, records: Records) -> str:
    """An input that Links gives for routes is changed as on the sheet Routes."""
    if links.BY_ROUTE.get(each) not in records.by_route or each is inputs.QUANTITY:
        return each.sheet
    if any(key.input is each for key in (*records.series, *records.singles)):
        text = f"{each.link_name} is given for routes, and apart from them too."
        raise UnfitError(cell, f"{text} Under Sheet, say which is meant: Routes or {each.sheet}.")
    return inputs.ROUTE.sheet


def _role(cell: Cell, records: Records) -> str:
    theirs = {exact(corner.sheet.name): role for role, corner in records.corners.items()}
    role = theirs.get(exact(cell.text)) or vocabulary.SHEETS.meaning(cell.text)
    # The last two need no sheet to be set.
    there = {*records.corners, *records.lists, "Settings", "Capacity"}
    known = [r for r in inputs.SHEETS if r not in _FIXED and (r in there or records.has_any(r))]
    if role in _FIXED:
        raise UnfitError(cell, _FIXED[role])
    if role is None or not (role in known or (role == "Products" and records.products)):
        close = suggestion(nearest(cell.text, known, 0.7))
        text = (
            f"There is no input sheet '{cell.text}'.{close}"
            if cell.text
            else "The sheet is missing."
        )
        raise UnfitError(cell, f"{text} Enter {listing(known, 10, 'or')}.")
    return role


def _way(row: dict[str, Cell]) -> Input:
    ways = [way for way in _WAYS if way.name in row and row[way.name].value is not None]
    # A dash stands for an unused cell.
    ways = [way for way in ways if not is_dash(row[way.name].text)]
    if len(ways) == 1:
        return ways[0]
    if ways:
        raise UnfitError(
            row[ways[1].name], "This row makes two changes. Give each a row of its own."
        )
    cell = next((row[way.name] for way in _WAYS if way.name in row), row["Column"])
    raise UnfitError(cell, "This row makes no change. Fill in 'Multiply by', 'Add' or 'Set to'.")


def _amount(cell: Cell, way: Input, numbers: Numbers) -> float:
    sign, text = 1, cell.text
    if way is inputs.ADD and (text[0] in "-−" or text[0] + text[-1] == "()"):
        rest = text[1:].removesuffix(")")
        sign, cell = -1, cell._replace(value=-cell.value if isinstance(cell.value, float) else rest)
    amount = numbers.read(cell, way.name, Kind("share")) or 0.0
    if way is inputs.MULTIPLY_BY and (cell.is_percent or "%" in text):
        question = f"Is this {amount:.0%} more, or {amount:.0%} of the figure?"
        if text.startswith("+") or 0 < amount < 0.5:
            remedy = f"Enter {1 + amount:g} or {amount:g}, in a cell that is not formatted as %."
            numbers.findings.error(cell, f"{question} {remedy}")
    return sign * amount
