"""From records to a problem: read the numbers, and check the rules that tie them to each other."""

import math
from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.errors import InputError
from smoothplan.inputs.assemble import settings
from smoothplan.inputs.assemble.agreement import check_combinations, warn_of_doubtful_figures
from smoothplan.inputs.assemble.doubts import settle_doubts
from smoothplan.inputs.assemble.leftovers import are_example_commitments
from smoothplan.inputs.assemble.own_rules import RuleReader
from smoothplan.inputs.assemble.plant import PlantReader
from smoothplan.inputs.assemble.products import ProductReader
from smoothplan.inputs.assemble.routes import RouteReader
from smoothplan.inputs.assemble.window import planned_part
from smoothplan.inputs.assemble.workforce import WorkforceReader
from smoothplan.inputs.columns.shift_columns import question_shift
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.spelling import exact
from smoothplan.model import validate
from smoothplan.model.arrays import Arrays
from smoothplan.model.cautions import cheaper_later_shifts
from smoothplan.model.combinations import combination_faults
from smoothplan.model.problem import Problem, Workforce
from smoothplan.model.structure import by_period


class ProblemReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        self.numbers, self.findings = numbers, numbers.findings
        self.records = planned_part(records, numbers)
        self.has_workforce = records.has_any("Workforce")
        self.has_curve = "Cost curve" in records.lists

    def problem(self, sheets: Sequence[Sheet] = ()) -> Problem:
        """``sheets`` are those whose formulas may read a number that is otherwise not used."""
        records, findings, numbers = self.records, self.findings, self.numbers
        fields = settings.read_settings(records, numbers)
        classes = WorkforceReader(records, numbers).classes() if self.has_workforce else []
        if self.has_curve:
            fields["cost_curve"] = settings.read_cost_curve(records.lists["Cost curve"], numbers)
            if self.has_workforce:
                findings.error(records.corners["Cost curve"], validate.CURVE_WITH_WORKFORCE)
        if records.calendar and records.is_whole:
            self._add_grids(records.calendar, fields, classes)
        elif records.calendar:
            self._check_demand(records.calendar)
        commitments = self._commitments(fields, classes)
        check_combinations(fields, classes, numbers.ledger, findings)
        force = [] if findings.error_count else [Workforce(**each) for each in classes]
        if not findings.error_count:
            self._add_rules(fields, force)
        settle_doubts(sheets, numbers.ledger, findings)
        findings.stop_if_errors()
        warn_of_doubtful_figures(fields, numbers.ledger, findings)
        try:
            workforce = force if records.classes else next(iter(force), None)
            problem = Problem(workforce=workforce, commitments=commitments, **fields)
        except InputError as error:
            raise InputError([*error.messages, *findings.messages()]) from None
        self._warn_of_shift_costs(
            problem, has_wage=not classes or any("wage" in c for c in classes)
        )
        return problem

    def _add_rules(self, fields: dict[str, Any], classes: list[Workforce]) -> None:
        """They name the rest of the plan, so they are read once that is sound."""
        draft = SimpleNamespace(**fields, classes=classes)
        draft.own_rules = fields["own_rules"] = RuleReader(
            self.records, self.numbers, draft
        ).rules()
        for each, whose, text in () if self.findings.error_count else combination_faults(draft):
            own = (e for e in self.numbers.ledger.entries if e.input is each and e.cells)
            cells = [e.cells[0] for e in sorted(own, key=lambda entry: entry.whose != whose)]
            self.findings.error(next(iter(cells), None), text)

    def _add_grids(
        self, calendar: Calendar, fields: dict[str, Any], classes: list[dict[str, Any]]
    ) -> None:
        """Add to ``fields`` all that has a figure for each period, and the products."""
        count = len(self.records.products)
        limits.enforce("products", count)
        limits.enforce("products times periods", count * len(calendar.periods))
        plant = PlantReader(self.records, self.numbers)
        products = ProductReader(self.records, self.numbers)
        fields["periods"] = calendar.periods
        fields["resources"] = plant.resources()
        fields["products"] = RouteReader(self.records, self.numbers).with_routes(
            products.products(fields)
        )
        fields["limits"] = replace(
            products.limits(None), previous_output=fields.pop("previous_output", None)
        )
        if any(product.days_of_cover for product in fields["products"]):
            lengths = calendar.whole.days()
            fields["calendar_days"] = lengths and lengths[calendar.span.start :]
        fields["working_days"] = plant.working_days()
        fields["shifts"] = plant.shifts(bool(fields["working_days"]), classes)

    def _check_demand(self, calendar: Calendar) -> None:
        """There will be no plan, but the planner should hear of these faults now too."""
        for (each, *_), column in self.records.series.items():
            if each.sheet == "Demand":
                kind = each.kind._replace(blank="absent")
                column.read(self.numbers, each.name, kind, calendar.names)

    def _commitments(self, fields: dict[str, Any], force: list[dict[str, Any]]) -> dict[str, float]:
        listed = {}
        if table := self.records.lists.get("Commitments"):
            unit = "worker" if self.has_workforce else "segment" if self.has_curve else "shift"
            listed = settings.read_commitments(table, unit, self.numbers)
        is_example = are_example_commitments([level for level, _ in listed.values()])
        listed = self._possible_commitments(fields, force, listed, is_example)
        for name, (level, cell) in listed.items():
            each = inputs.WORKERS_COMMITTED if force else inputs.SHIFTS_COMMITTED
            self.numbers.ledger.add(each, name, [level], [cell])
        levels = {name: level for name, (level, _) in listed.items()}
        meant = [fields.get("commitment", 0), *(() if is_example else levels.values())]
        self._question_shifts(fields, max(meant))
        return levels

    def _question_shifts(self, fields: dict[str, Any], committed: float) -> None:
        products, shifts = fields.get("products", ()), fields.get("shifts", ())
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
            column = self.records.series.get(Key(inputs.SHIFT_CAPACITY, of=shift.name))
            if column and not column.is_linked:  # There the planner has said that it is a shift.
                question_shift(column, said, self.findings)

    def _warn_of_shift_costs(self, problem: Problem, has_wage: bool) -> None:
        records = self.records
        columns = {
            exact(records.shift_and_class(name)[0]): records.series[Key(inputs.SHIFT_COST, of=name)]
            for name in records.owners(inputs.SHIFT_COST)
        }
        costs = [columns[exact(shift.name)] for shift in problem.shifts]
        if costs and not has_wage and not any(by_period(problem.shifts[0].cost, 1)):
            text = (
                f"There is no wage, and {costs[0].name} costs 0, so that work is taken to be free."
            )
            cell = records.corners.get("Workforce", records.free_link)
            self.findings.warning(cell, f"{text} Enter the Wage, if there is one.")
        for j, t, text in cheaper_later_shifts(Arrays(problem)):
            self.findings.warning(costs[j].cell(t), text)

    def _possible_commitments(
        self,
        fields: dict[str, Any],
        force: list[dict[str, Any]],
        listed: settings.Listed,
        is_example: bool,
    ) -> settings.Listed:
        """A template's own are left out where they do not fit the shifts."""
        capacities = {shift.name: shift.capacity for shift in fields.get("shifts", ())}
        if curve := fields.get("cost_curve"):
            capacities = {str(i): 0 for i in range(1, len(curve.points))}
        is_known = bool(capacities or fields.get("resources"))
        most = sum(each.get("maximum_workers", math.inf) for each in force) if force else math.inf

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
            is_kept(fields["commitment"], self.records.singles[Key(inputs.COMMITMENT)].cell, False)
        return {name: pair for name, pair in listed.items() if is_kept(*pair, is_example)}
