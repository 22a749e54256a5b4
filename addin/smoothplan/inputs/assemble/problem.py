"""Read the numbers, and check the rules that tie one sheet to another."""

import math
from dataclasses import replace
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Kind
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.errors import InputError
from smoothplan.inputs.assemble import settings
from smoothplan.inputs.assemble.agreement import check_combinations
from smoothplan.inputs.assemble.components import read_components
from smoothplan.inputs.assemble.doubts import settle_doubts
from smoothplan.inputs.assemble.leftovers import are_example_commitments
from smoothplan.inputs.assemble.products import ProductReader, check_headings
from smoothplan.inputs.assemble.resources import ResourceReader
from smoothplan.inputs.assemble.window import planned_part
from smoothplan.inputs.columns.demand_columns import sort_demand
from smoothplan.inputs.columns.series import Series
from smoothplan.inputs.columns.shift_columns import pair_shifts, question_shift, sort_columns
from smoothplan.inputs.columns.survey import Survey
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.tables.lists import SETUP_ON
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.model import validate
from smoothplan.model.arrays import Arrays
from smoothplan.model.cautions import cheaper_later_shifts
from smoothplan.model.problem import Problem, Product, Shift, Workforce


class ProblemReader:
    def __init__(self, survey: Survey, elsewhere: list[Sheet], findings: Findings) -> None:
        self.findings = findings
        self.sheets = [*survey.sheets.values(), *elsewhere]
        self.numbers = Numbers(findings, survey.text_cells())
        self.numbers.units.period = survey.calendar.length if survey.calendar else None
        self.numbers.units.in_hours = "Products" in survey.lists
        self.survey = planned_part(survey, self.numbers)
        self.has_workforce = bool(survey.pairs["Workforce"].values)
        self.has_curve = "Cost curve" in survey.lists

    def problem(self, asks: bool = True) -> Problem:
        """``asks`` about numbers that are not used."""
        survey, findings, numbers = self.survey, self.findings, self.numbers
        fields = settings.read_settings(survey.pairs["Settings"], numbers)
        force = (
            settings.read_workforce(survey.pairs["Workforce"], survey.corner("Workforce"), numbers)
            if self.has_workforce
            else None
        )
        if self.has_curve:
            fields["cost_curve"] = settings.read_cost_curve(survey.lists["Cost curve"], numbers)
            if self.has_workforce:
                findings.error(survey.corner("Cost curve"), validate.CURVE_WITH_WORKFORCE)
        listed = {}
        if "Commitments" in survey.lists:
            unit = "worker" if self.has_workforce else "segment" if self.has_curve else "shift"
            listed = settings.read_commitments(survey.lists["Commitments"], unit, numbers)
        pairs = self._grids(survey.calendar, fields) if survey.calendar else []
        is_example = are_example_commitments([level for level, _ in listed.values()])
        listed = self._possible_commitments(fields, force, listed, is_example)
        for name, (level, cell) in listed.items():
            each = inputs.WORKERS_COMMITTED if force else inputs.SHIFTS_COMMITTED
            numbers.ledger.add(each, name, [level], [cell])
        levels = [
            fields.get("commitment", 0),
            *(level for level, _ in listed.values() if not is_example),
        ]
        self._question_shifts([capacity for capacity, _ in pairs], fields, max(levels))
        check_combinations(fields, force, numbers.ledger, findings)
        if asks:
            settle_doubts(self.sheets, numbers.ledger, findings)
        findings.stop_if_errors()

        try:
            problem = Problem(
                workforce=Workforce(**force) if force else None,
                commitments={name: level for name, (level, _) in listed.items()},
                **fields,
            )
        except InputError as error:
            raise InputError([*error.messages, *findings.messages()]) from None
        if force and pairs and "wage" not in force and not any(fields["shifts"][0].cost):
            text = f"There is no wage, and {pairs[0][1].name} costs 0, so that work is taken to be free."
            findings.warning(survey.corner("Workforce"), f"{text} Enter the Wage, if there is one.")
        for j, t, text in cheaper_later_shifts(Arrays(problem)):
            findings.warning(pairs[j][1].cell(t), text)
        return problem

    def _grids(self, calendar: Calendar, fields: dict[str, Any]) -> list[tuple[Series, Series]]:
        """Add what the three grids say to ``fields``, and return each shift's two columns."""
        survey, findings = self.survey, self.findings
        roster = survey.roster() if survey.products else None
        limits.enforce("products", len(survey.products or ()))
        limits.enforce("products times periods", len(survey.products or ()) * len(calendar.periods))
        demand = sort_demand(survey.series["Demand"], roster, survey.corner("Demand"), findings)
        capacity, capacity_shifts = sort_columns(
            survey.series.get("Capacity", []), findings.words("Capacity"), roster, findings
        )
        costs, cost_shifts = sort_columns(
            survey.series.get("Costs", []),
            findings.words("Costs"),
            roster,
            findings,
            capacity_shifts,
        )
        has_resources = "Resources" in survey.series
        if "Costs" not in survey.series or not (
            self.has_curve or has_resources or "Capacity" in survey.series
        ):
            if not findings.error_count:
                findings.error(None, "There is no sheet named Capacity. Add or rename the sheet.")
            for (name, _), column in demand.items():
                column.read(
                    self.numbers,
                    name,
                    replace(inputs.on("Demand")[name].kind, blank="absent"),
                    calendar.names,
                )
            return []

        listed, parts = survey.lists.get("Products"), survey.lists.get("Components")
        resources = None
        if listed and (has_resources or any(key.startswith(SETUP_ON) for key in listed.headings)):
            resources = ResourceReader(
                survey.series.get("Resources", []), listed.headings, calendar.names, self.numbers
            )
            fields["resources"] = resources.resources()
        components = read_components(parts, survey.roster(), self.numbers) if parts else {}
        reader = ProductReader(
            self.numbers,
            calendar,
            demand | costs,
            capacity,
            survey.corner("Costs"),
            components,
            resources,
        )
        fields["periods"] = calendar.periods
        fields["products"] = self._products(reader, fields)
        fields["limits"] = replace(
            reader.limits(None, {}), previous_output=fields.pop("previous_output", None)
        )
        if any(product.days_of_cover for product in fields["products"]):
            lengths = calendar.whole.days()
            fields["calendar_days"] = lengths and lengths[calendar.span.start :]
        days = capacity.get(("Working days", None))
        fields["working_days"] = self._working_days(days, calendar) if days else None
        if self.has_curve:
            for column in capacity_shifts + cost_shifts:
                if column.has_numbers:
                    findings.error(
                        column.heading,
                        f"'{column.name}' looks like a shift. {validate.CURVE_WITH_SHIFTS}",
                    )
            return []
        pairs = pair_shifts(capacity_shifts, cost_shifts, findings)
        limits.enforce("shifts", len(pairs))
        limits.enforce("shifts times periods", len(pairs) * len(calendar.periods))
        if not pairs and not has_resources and not findings.error_count:
            text = "There is no shift. Add a column for each shift, with one name on Capacity and Costs."
            findings.error(survey.corner("Capacity"), text)
        kind = replace(
            inputs.SHIFT_CAPACITY.kind, per="day" if fields["working_days"] else "period"
        )
        fields["shifts"] = [self._shift(*pair, kind, calendar) for pair in pairs]
        return pairs

    def _question_shifts(
        self, shifts: list[Series], fields: dict[str, Any], committed: float
    ) -> None:
        products = fields.get("products", ())
        differences = {
            "pay for material": any(p.material and any(p.material) for p in products),
            "grow with the head count": self.has_workforce,
            "be per working day": bool(fields.get("working_days")),
            "be counted in hours": any(p.hours_per_unit != 1 for p in products),
            "count towards the limits on output": any(
                entry.input in (inputs.MINIMUM_OUTPUT, inputs.MAXIMUM_OUTPUT)
                for entry in self.numbers.ledger.entries
            ),
        }
        for j, shift in enumerate(shifts if shifts[1:] else ()):  # A plan needs one shift.
            paid = {"be paid under a commitment": not self.has_workforce and committed > j}
            said = [text for text, holds in (differences | paid).items() if holds]
            question_shift(shift, said, self.has_workforce, self.findings)

    def _products(self, reader: ProductReader, fields: dict[str, Any]) -> list[Product]:
        rows = self.survey.products
        facts = {}
        for name, each in inputs.on("Settings").items():
            if each.owner != "product":
                continue
            if (value := fields.pop(each.field, None)) in (None, getattr(Product, each.field)):
                if rows:
                    self.numbers.ledger.remove(each)
                continue
            facts[each.field], cell = value, self.survey.pairs["Settings"].values[name]
            if rows and len(rows) > 1:
                text = f"With several products, {name} here could be for each or for all."
                self.findings.error(cell, f"{text} Move it to a column on the Products sheet.")
            elif rows and any(name in row and row[name].value is not None for row in rows.values()):
                self.findings.warning(
                    cell, f"This is not used: the Products sheet gives the {name.lower()}."
                )
                self.numbers.ledger.remove(each)
        if listed := self.survey.lists.get("Products"):
            check_headings(listed, self.numbers)
        found = (
            [reader.product(name, row, facts) for name, row in rows.items()]
            if rows
            else [reader.product(None, {}, facts)]
        )
        products = [product for product in found if product]
        if len(products) == len(found):
            reader.check_limits_have_a_use(products)
        return products

    def _working_days(self, column: Series, calendar: Calendar) -> list[float | None] | None:
        days = column.read(self.numbers, "Working days", inputs.WORKING_DAYS.kind, calendar.names)
        if all(value is None for value in days):
            return None
        self.numbers.ledger.add(inputs.WORKING_DAYS, None, days, column.sources())
        if self.has_curve:
            self.findings.error(column.heading, validate.CURVE_WITH_DAYS)
        for t in (t for t, value in enumerate(days) if value is None):
            text = f"{calendar.names[t]} has no working days, so one day's capacity is all that it gets."
            self.findings.warning(column.cell(t), f"{text} Enter its days.")
        return days

    def _shift(self, capacity: Series, cost: Series, kind: Kind, calendar: Calendar) -> Shift:
        name, names = capacity.name, calendar.names
        most: Any = capacity.read(self.numbers, f"The capacity of {name}", kind, names)
        if self.has_workforce and math.inf in most:
            self.findings.error(capacity.cell(most.index(math.inf)), validate.UNLIMITED_PER_WORKER)
        rate: Any = cost.read(self.numbers, f"The cost of {name}", inputs.SHIFT_COST.kind, names)
        self.numbers.ledger.add(inputs.SHIFT_CAPACITY, name, most, capacity.sources())
        self.numbers.ledger.add(inputs.SHIFT_COST, name, rate, cost.sources())
        return Shift(name, most, rate)

    def _possible_commitments(
        self,
        fields: dict[str, Any],
        force: dict[str, Any] | None,
        listed: settings.Listed,
        is_example: bool,
    ) -> settings.Listed:
        """A template's own are left out where they do not fit the shifts."""
        capacities = {shift.name: shift.capacity for shift in fields.get("shifts", ())}
        if curve := fields.get("cost_curve"):
            capacities = {str(i): 0 for i in range(1, len(curve.points))}
        is_known = bool(capacities or fields.get("resources"))
        most = force.get("maximum_workers", math.inf) if force else math.inf

        def is_kept(level: float, cell: Cell, may_go: bool) -> bool:
            fault = validate.commitment_fault(level, capacities) if is_known and not force else None
            if level > most:
                self.findings.warning(
                    cell, "This is above Maximum workers, so it can have no plan."
                )
            elif fault and may_go:
                self.findings.pass_over("warning", cell, settings.EXAMPLE_LEFT_OUT)
            elif fault:
                self.findings.error(cell, fault)
            return not fault

        if "commitment" in fields:
            is_kept(fields["commitment"], self.survey.pairs["Settings"].values["Commitment"], False)
        return {name: pair for name, pair in listed.items() if is_kept(*pair, is_example)}
