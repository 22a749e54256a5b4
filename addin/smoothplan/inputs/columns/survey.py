"""Find every grid, list and setting in the input sheets."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet, text_of
from smoothplan.inputs.columns.demand_columns import products_in_headings
from smoothplan.inputs.columns.demand_rows import demand_series
from smoothplan.inputs.columns.lining_up import split_heading
from smoothplan.inputs.columns.long_demand import Hints
from smoothplan.inputs.columns.long_grids import grid_series
from smoothplan.inputs.columns.product_rows import (
    Rows,
    add_facts,
    add_linked_components,
    product_rows,
    with_linked_demand,
)
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.languages import mark_months
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.grid import find_grid
from smoothplan.inputs.tables.headings import NARROWED
from smoothplan.inputs.tables.lists import ON, SETUP_ON, Listing, find_listing
from smoothplan.inputs.tables.pairs import Pairs, find_pairs
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import is_marked
from smoothplan.words import listing

_LISTS = ("Products", "Commitments", "Cost curve", "Components", "Routes", "Rules")
_KEYS = {"Routes": inputs.ROUTE.name, "Rules": inputs.RULE_QUANTITY.name}
_NEVER_NUMBERS = (
    "Product",
    "Scenario",
    "Format",
    "First period",
    "Last period",
    "Route",
    "Rule",
    "Of",
    "From",
    "To",
)


@dataclass
class Survey:
    """Where everything is on our own sheets, before any number is read."""

    sheets: dict[str, Sheet]
    pairs: dict[str, Pairs]
    linked: Linked | None = None
    grids: dict[str, Table] = field(default_factory=dict)
    series: dict[str, list[Series]] = field(default_factory=dict)
    lists: dict[str, Listing] = field(default_factory=dict)
    products: Rows | None = None
    calendar: Calendar | None = None

    @property
    def links(self) -> Linked:
        """Empty where there is no such sheet."""
        return self.linked or Linked()

    def setting(self, each: Input) -> Cell | None:
        return self.links.settings.get(each.name) or self.pairs["Settings"].values.get(each.name)

    def roster(self) -> Roster:
        listed = self.lists.get("Products")
        return Roster(self.products or (), listed.aliases if listed else None)

    def resource_headings(self) -> dict[str, Cell]:
        """The columns of Products and Routes that belong to a resource."""
        lists = (self.lists[role] for role in ("Routes", "Products") if role in self.lists)
        headings = (pair for each in lists for pair in each.headings.items())
        return {key: cell for key, cell in headings if key.startswith((ON, SETUP_ON))}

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
        rows += [
            row for pairs in self.pairs.values() for row in (pairs.values, *pairs.by_class.values())
        ]
        for row in rows:
            for name, cell in row.items():
                if isinstance(cell.value, str) and name not in _NEVER_NUMBERS:
                    yield cell


def find_settings(sheets: dict[str, Sheet], findings: Findings) -> dict[str, Pairs]:
    """These come first, because Period length decides the periods."""
    return {
        role: find_pairs(sheets[role], role, findings) if role in sheets else Pairs()
        for role in ("Settings", "Workforce")
    }


def survey_sheets(
    sheets: dict[str, Sheet], pairs: dict[str, Pairs], linked: Linked | None, findings: Findings
) -> Survey:
    survey = Survey(sheets, pairs, linked)
    if "Demand" in sheets:
        mark_months(sheets["Demand"], (sheets[role] for role in GRIDS[1:] if role in sheets))
    used = _find_lists(survey, findings)
    if survey.links.calendar:
        survey.calendar = survey.links.calendar
        survey.products = with_linked_demand(survey.products, survey.lists, survey.links, findings)
    else:
        _find_demand(survey, findings)
    add_linked_components(survey.products, survey.links)
    _check_length(survey, findings)
    shifts = Roster(survey.links.shifts)
    grids = ["Costs", "Capacity", "Resources"]
    for role in ["Demand", *grids] if survey.links.calendar else grids:
        is_needless = role == "Capacity" and ("Cost curve" in survey.lists or used)
        if role not in sheets or (is_needless and not sheets[role].cells):
            continue
        own = {"Demand": survey.roster(), "Resources": Roster(used)}.get(role, shifts)
        if (table := _find_grid(survey, role, own, findings)) and survey.calendar:
            limits.enforce(
                "cells on one input sheet", len(survey.calendar.periods) * len(table.columns)
            )
            survey.series[role] = grid_series(
                table, role, survey.calendar, survey.roster(), findings
            )
            if role == "Costs":
                shifts = Roster(
                    dict.fromkeys([*(c.name for c in survey.series[role]), *shifts.names])
                )
    return survey


def _find_lists(survey: Survey, findings: Findings) -> list[str]:
    """Returns the resources on which a product takes hours."""
    sheets = survey.sheets
    resources = _resource_names(sheets.get("Resources")) | set(map(plain, survey.links.resources))
    in_demand = _texts(sheets, "Demand") | set(map(exact, survey.links.products))
    for role in (role for role in _LISTS if role in sheets):
        texts = in_demand, resources if role in ("Products", "Routes") else ()
        if listed := find_listing(
            sheets[role], findings.words(role), findings, *texts, _KEYS.get(role)
        ):
            survey.lists[role] = listed
    used = [key.partition(": ")[2] for key in survey.resource_headings()]
    used += survey.links.used_resources
    if "Resources" in sheets and not used:
        _unused_resources(sheets.pop("Resources"), findings)
    if "Products" in survey.lists:
        survey.products = product_rows(survey.lists["Products"], findings)
    return used


def _find_grid(survey: Survey, role: str, own: Roster, findings: Findings) -> Table | None:
    """``own`` are the planner's names that its columns may have."""
    words, products = findings.words(role), survey.roster()

    def knows(text: str) -> object:
        if vocabulary.owned_on(role, findings.format).meaning(text.partition(":")[0]):
            return True
        meaning, narrow = split_heading(text, words, products)
        if meaning and narrow:
            return NARROWED if products.find(narrow) else own.find(text)
        return own.find(text) or meaning not in (None, "Product")

    labels = survey.calendar.spellings() if survey.calendar else set()
    if table := find_grid(survey.sheets[role], knows, labels, findings, _vouched(survey)):
        survey.grids[role] = table
    return table


def _vouched(survey: Survey) -> set[str]:
    return _texts(survey.sheets, "Capacity") | _texts(survey.sheets, "Costs")


def _find_demand(survey: Survey, findings: Findings) -> None:
    """Our sheet Demand sets the periods, and the products unless they are listed."""
    has_sheet = "Demand" in survey.sheets
    table = _find_grid(survey, "Demand", survey.roster(), findings) if has_sheet else None
    stated = survey.setting(inputs.PERIOD_LENGTH)
    length = vocabulary.LENGTHS.meaning(stated.text) if stated else None
    hints = Hints(survey.roster(), length, survey.sheets.get("Capacity"), _vouched(survey))
    if not table or not (found := demand_series(table, hints, findings)):
        return
    survey.calendar, survey.series["Demand"], names = found
    if survey.products is None and (names := names or products_in_headings(found.series, findings)):
        survey.products = {name: {"Product": table.key.heading} for name in names}
        if len(names) > 1 and not survey.linked:
            text = (
                f"There is no Products sheet, so {listing(names)} are taken as products that each "
                "need one hour per unit, or one unit of capacity. Add that sheet if they differ."
            )
            findings.warning(table.key.heading, text)
    add_facts(table, survey.products, survey.roster(), findings)


def _check_length(survey: Survey, findings: Findings) -> None:
    calendar, stated = survey.calendar, survey.setting(inputs.PERIOD_LENGTH)
    if calendar and stated and (length := vocabulary.LENGTHS.meaning(stated.text)):
        if (shown := calendar.length) not in (None, length):
            findings.error(
                stated, f"The periods on Demand are {shown}s. Enter '{shown}', or clear this."
            )
        calendar.length = calendar.length or length


def _texts(sheets: dict[str, Sheet], role: str) -> set[str]:
    values = sheets[role].cells.values() if role in sheets else ()
    return {exact(text_of(value)) for value in values if isinstance(value, str)}


def _resource_names(sheet: Sheet | None) -> set[str]:
    """All its texts, but for the heading over the periods."""
    values = (value for _, value in sorted(sheet.cells.items())) if sheet else ()
    texts = [value for value in values if isinstance(value, str) and not is_marked(value)]
    if corner := next((text for text in texts if vocabulary.PERIOD.meaning(text)), None):
        texts.remove(corner)
    return set(map(plain, texts))


def _unused_resources(sheet: Sheet, findings: Findings) -> None:
    """It may be a sheet of the planner's own, from before the name was ours."""
    corner = Cell(sheet, *min(sheet.cells, default=(0, 0)), None)
    text = (
        "This sheet is not read, because no product takes hours on it. To use it, give Products or Routes a "
        "column for each resource, headed as here, with the hours that a unit takes."
    )
    is_a_grid = any(vocabulary.PERIOD.meaning(text_of(value)) for value in sheet.cells.values())
    is_ours = "Period" in sheet.cells.values() and exact(sheet.name) == "resources"
    findings.pass_over(
        "error" if is_ours and findings.is_format_stated else "warning" if is_a_grid else "note",
        corner,
        text,
    )
