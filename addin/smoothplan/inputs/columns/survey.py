"""Find every grid, list and setting in the input sheets."""

from collections.abc import Iterator
from dataclasses import dataclass

from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet, text_of
from smoothplan.inputs.columns.demand_columns import products_in_headings
from smoothplan.inputs.columns.demand_rows import demand_series
from smoothplan.inputs.columns.long_demand import Hints
from smoothplan.inputs.columns.long_grids import grid_series
from smoothplan.inputs.columns.product_rows import Rows, add_facts, product_rows
from smoothplan.inputs.columns.series import Series, split_heading
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.languages import mark_months
from smoothplan.inputs.tables.grid import find_grid
from smoothplan.inputs.tables.headings import NARROWED
from smoothplan.inputs.tables.lists import ON, SETUP_ON, Listing, find_listing
from smoothplan.inputs.tables.pairs import Pairs, find_pairs
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import is_aside
from smoothplan.words import listing

_NEVER_NUMBERS = ("Product", "Scenario", "Format", "First period", "Last period")


@dataclass
class Survey:
    """Where everything is, before any number is read."""

    sheets: dict[str, Sheet]
    grids: dict[str, Table]
    series: dict[str, list[Series]]
    lists: dict[str, Listing]
    pairs: dict[str, Pairs]
    products: Rows | None
    calendar: Calendar | None = None

    def roster(self) -> Roster:
        listed = self.lists.get("Products")
        return Roster(self.products or (), listed.aliases if listed else None)

    def corner(self, role: str) -> Cell:
        return (
            self.grids[role].key.heading
            if role in self.grids
            else Cell(self.sheets[role], 0, 0, None)
        )

    def text_cells(self) -> Iterator[Cell]:
        for table in self.grids.values():
            yield from table.text_cells()
        rows = [row for listed in self.lists.values() for row in listed.rows]
        for row in [*rows, *(pairs.values for pairs in self.pairs.values())]:
            for name, cell in row.items():
                if isinstance(cell.value, str) and name not in _NEVER_NUMBERS:
                    yield cell


def survey_sheets(sheets: dict[str, Sheet], findings: Findings) -> Survey:
    survey = Survey(sheets, {}, {}, {}, {}, None)
    if "Demand" in sheets:
        mark_months(sheets["Demand"], (sheets[role] for role in GRIDS[1:] if role in sheets))
    for role in ("Settings", "Workforce"):
        survey.pairs[role] = find_pairs(sheets[role], role, findings) if role in sheets else Pairs()
    resources = _resource_names(sheets.get("Resources"))
    for role in (
        role for role in ("Products", "Commitments", "Cost curve", "Components") if role in sheets
    ):
        texts = _texts(sheets, "Demand"), resources if role == "Products" else ()
        if listed := find_listing(sheets[role], findings.words(role), findings, *texts):
            survey.lists[role] = listed
    headings = survey.lists["Products"].headings if "Products" in survey.lists else {}
    used = [key.partition(": ")[2] for key in headings if key.startswith((ON, SETUP_ON))]
    if "Resources" in sheets and not used:
        _unused_resources(sheets.pop("Resources"), findings)
    if "Products" in survey.lists:
        survey.products = product_rows(survey.lists["Products"], findings)

    vouched = _texts(sheets, "Capacity") | _texts(sheets, "Costs")

    def grid(role: str, own: Roster) -> Table | None:
        words, products = findings.words(role), survey.roster()

        def knows(text: str) -> object:
            meaning, narrow = split_heading(text, words, products)
            if meaning and narrow:
                return NARROWED if products.find(narrow) else own.find(text)
            return own.find(text) or meaning not in (None, "Product")

        if role not in sheets or (
            role == "Capacity" and ("Cost curve" in survey.lists or used) and not sheets[role].cells
        ):
            return None
        labels = survey.calendar.spellings() if survey.calendar else set()
        if table := find_grid(sheets[role], knows, labels, findings, vouched):
            survey.grids[role] = table
        return table

    table = grid("Demand", survey.roster())
    stated = survey.pairs["Settings"].values.get("Period length")
    length = vocabulary.LENGTHS.meaning(stated.text) if stated else None
    hints = Hints(survey.roster(), length, sheets.get("Capacity"), vouched)
    if table and (found := demand_series(table, hints, findings)):
        survey.calendar, survey.series["Demand"], names = found
        if stated and length and (shown := survey.calendar.length) not in (None, length):
            findings.error(
                stated, f"The periods on Demand are {shown}s. Enter '{shown}', or clear this."
            )
        survey.calendar.length = survey.calendar.length or length
        if survey.products is None and (
            names := names or products_in_headings(found.series, findings)
        ):
            survey.products = {name: {} for name in names}
            if len(names) > 1:
                text = (
                    f"There is no Products sheet, so {listing(names)} are taken as products that each "
                    "need one hour per unit, or one unit of capacity. Add that sheet if they differ."
                )
                findings.warning(table.key.heading, text)
        add_facts(table, survey.products, survey.roster(), findings)
    shifts = Roster([])
    for role in ("Costs", "Capacity", "Resources"):
        if (
            table := grid(role, Roster(used) if role == "Resources" else shifts)
        ) and survey.calendar:
            limits.enforce(
                "cells on one input sheet", len(survey.calendar.periods) * len(table.columns)
            )
            survey.series[role] = grid_series(
                table, role, survey.calendar, survey.roster(), findings
            )
            shifts = Roster(column.name for column in survey.series[role])
    return survey


def _texts(sheets: dict[str, Sheet], role: str) -> set[str]:
    values = sheets[role].cells.values() if role in sheets else ()
    return {exact(text_of(value)) for value in values if isinstance(value, str)}


def _resource_names(sheet: Sheet | None) -> set[str]:
    texts = (value for value in sheet.cells.values() if isinstance(value, str)) if sheet else ()
    return {
        plain(text) for text in texts if not (vocabulary.PERIOD.meaning(text) or is_aside(text))
    }


def _unused_resources(sheet: Sheet, findings: Findings) -> None:
    """It may be a sheet of the planner's own, from before the name was ours."""
    corner = Cell(sheet, *min(sheet.cells, default=(0, 0)), None)
    text = (
        "This sheet is not read, because no product takes hours on it. To use it, give Products a "
        "column for each resource, headed as here, with the hours that a unit takes."
    )
    is_a_grid = any(vocabulary.PERIOD.meaning(text_of(value)) for value in sheet.cells.values())
    is_ours = is_a_grid and exact(sheet.name) == "resources"
    findings.pass_over(
        "error" if is_ours and findings.is_format_stated else "warning" if is_a_grid else "note",
        corner,
        text,
    )
