"""From the columns and settings of our own sheets to records."""

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.component_rows import component_quantities
from smoothplan.inputs.columns.demand_columns import Narrowed, sort_demand
from smoothplan.inputs.columns.owned_columns import of_a_class, take_owned_costs
from smoothplan.inputs.columns.resource_columns import ResourceColumns
from smoothplan.inputs.columns.shift_columns import pair_shifts, sort_columns
from smoothplan.inputs.columns.survey import Survey
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.other_sheets import find_span
from smoothplan.inputs.records.records import Key, Records, Single
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.words.spelling import exact, in_brackets
from smoothplan.model import validate

_READ_BY_ROW = ("Commitments", "Cost curve", "Routes", "Rules")


def sheet_records(survey: Survey, findings: Findings) -> Records:
    listed, routes = survey.lists.get("Products"), survey.lists.get("Routes")
    records = Records(
        survey.calendar,
        {name: row["Product"] for name, row in (survey.products or {}).items()},
        lists={role: each for role, each in survey.lists.items() if role in _READ_BY_ROW},
        corners={role: survey.corner(role) for role in survey.sheets},
        aliases=listed.aliases if listed else {},
        text_cells=list(survey.text_cells()),
        in_hours=listed is not None
        or inputs.HOURS_PER_UNIT.name in (routes.headings if routes else ()),
    )
    for role, pairs in survey.pairs.items():
        records.classes |= pairs.classes
        for whose, cells in pairs.by_class.items() or [("", pairs.values)]:
            for label, cell in cells.items():
                name, _, named = label.partition(": ")
                key = Key(inputs.on(role)[name], of=whose or named or None)
                records.singles[key] = Single(cell, pairs.labels[label])
    known = set(map(exact, records.classes))
    records.classes |= {k: v for k, v in survey.links.classes.items() if exact(k) not in known}
    if survey.calendar:
        _Grids(survey, records, findings).add()
        records.series = {key: each.whole or each for key, each in records.series.items()}
    return records


class _Grids:
    def __init__(self, survey: Survey, records: Records, findings: Findings) -> None:
        self._survey, self._records, self._findings = survey, records, findings
        self._roster = survey.roster() if survey.products else None
        assert survey.calendar
        # A column is judged by the planned periods alone, since no other row is read.
        ends = (survey.setting(each) for each in (inputs.FIRST_PERIOD, inputs.LAST_PERIOD))
        span = find_span(survey.calendar, next(ends), next(ends), Findings())
        self._series = {
            role: [s.between(span or survey.calendar.span) for s in survey.series.get(role, ())]
            for role in GRIDS
        }

    def add(self) -> None:
        survey, findings, series = self._survey, self._findings, self._series
        if "Demand" in survey.series:
            corner = None if survey.linked and survey.linked.calendar else survey.corner("Demand")
            self._add_named("Demand", sort_demand(series["Demand"], self._roster, corner, findings))
        costs = take_owned_costs(series["Costs"], series["Capacity"], self._records, findings)
        both = series["Capacity"], costs
        narrowed = [of_a_class(columns, self._records) for columns in both]
        plain = [[c for c in columns if c not in own] for columns, own in zip(both, narrowed)]
        (limits, capacities), (rates, costs) = sort_columns(
            plain[0], plain[1], self._roster, findings
        )
        if any(narrowed):
            capacities = [c for c in series["Capacity"] if c in (*capacities, *narrowed[0])]
            costs += narrowed[1]
        self._add_named("Capacity", limits)
        self._add_named("Costs", rates)
        self._records.is_whole = self._is_whole()
        if not self._records.is_whole:
            return
        self._add_products()
        if "Cost curve" not in survey.lists:
            return self._add_shifts(capacities, costs)
        for column in (each for each in capacities + costs if each.has_numbers and not each.apart):
            text = f"'{column.name}' looks like a shift. {validate.CURVE_WITH_SHIFTS}"
            findings.error(column.heading, text)

    def _is_whole(self) -> bool:
        survey, findings = self._survey, self._findings
        if survey.linked:
            unread = (r for r in GRIDS if r in survey.sheets and r not in survey.series)
            return not (findings.error_count and any(unread))
        has_hours = "Cost curve" in survey.lists or survey.series.keys() & {"Resources", "Capacity"}
        is_whole = bool("Costs" in survey.series and has_hours)
        if not is_whole and not findings.error_count:
            findings.error(None, "There is no sheet named Capacity. Add or rename the sheet.")
        return is_whole

    def _add_named(self, role: str, columns: Narrowed) -> None:
        declared = inputs.on(role)
        for (name, product), column in columns.items():
            if name in declared:
                self._records.series[Key(declared[name], product)] = column

    def _add_shifts(self, capacities: list[Series], costs: list[Series]) -> None:
        """A shift that Links names, or that is narrowed to a class, may have its two figures apart."""
        names = self._survey.links.shifts + [
            c.name for c in of_a_class(capacities + costs, self._records)
        ]
        linked = {
            exact(n) for name in names for n in (name, self._records.shift_and_class(name)[0])
        }
        own = ([c for c in each if exact(c.name) not in linked] for each in (capacities, costs))
        cost_of = dict(pair_shifts(next(own), next(own), self._findings))
        found = self._records.series
        for column in capacities:
            if column in cost_of or exact(column.name) in linked:
                found[Key(inputs.SHIFT_CAPACITY, of=column.name)] = column
            if column in cost_of:
                found[Key(inputs.SHIFT_COST, of=column.name)] = cost_of[column]
        spelt = {exact(column.name): column.name for column in capacities}
        for column in (each for each in costs if exact(each.name) in linked):
            found[Key(inputs.SHIFT_COST, of=spelt.get(exact(column.name), column.name))] = column

    def _add_products(self) -> None:
        survey, records, findings = self._survey, self._records, self._findings
        headings = survey.lists["Products"].headings if "Products" in survey.lists else {}
        resources = ResourceColumns(
            self._series["Resources"], survey.resource_headings(), survey.links, findings
        )
        for key, column in resources.series().items():
            if records.series.setdefault(key, column) is not column:
                findings.error(
                    column.heading, f"'{column.name}' is on Costs too. Keep one of them."
                )
        declared = inputs.on("Products")
        del declared["Product"]
        for name in declared.keys() & headings.keys():
            _refuse_units_for_money(headings[name], name, findings)
        columns = {name: (each, None) for name, each in declared.items()} | resources.on_products
        for product, row in (survey.products or {}).items():
            for name in (name for name in row if name in columns):
                each, resource = columns[name]
                records.singles[Key(each, product, resource)] = Single(
                    row[name], headings.get(name)
                )
        if parts := survey.lists.get("Components"):
            records.singles |= component_quantities(parts, survey.roster(), findings)


def _refuse_units_for_money(heading: Cell, name: str, findings: Findings) -> None:
    is_money = inputs.on("Products")[name].kind.measure == "money"
    if is_money and exact(in_brackets(heading.text)) in ("units", "pcs"):
        text = f"'{heading.text}' is in units, but {name} is a cost per unit."
        findings.ask(heading, f"{text} If it is not that, start it with 'Note'.")
