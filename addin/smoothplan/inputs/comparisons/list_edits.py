"""Make a what-if's change in a setting, or in a column of a list."""

from dataclasses import replace

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.survey import Survey
from smoothplan.inputs.comparisons.grid_edits import (
    nothing_to_change,
    refuse_each_or_all,
    unknown_column,
)
from smoothplan.inputs.comparisons.steps import Refusal, Step
from smoothplan.inputs.tables.lists import ON, SETUP_ON, Listing
from smoothplan.inputs.tables.pairs import Pairs
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.model.problem import default_of

_KEPT = (inputs.TIME_LIMIT, inputs.COMMITMENT_CURVE)


class ListEdit:
    def __init__(self, survey: Survey, step: Step, numbers: Numbers) -> None:
        self._survey, self._step, self._numbers = survey, step, numbers
        self._words = numbers.findings.words(step.role)

    def apply(self) -> None:
        step = self._step
        if step.limit:
            text = f"{step.role} has one figure for all periods. Clear From and To"
            raise Refusal(step.limit, f"{text}, or change a column of Demand, Capacity or Costs.")
        if step.role in ("Settings", "Workforce"):
            self._setting()
        elif step.role == "Products":
            self._products()
        else:
            self._records()

    def _changed(self, cell: Cell | None, each: Input) -> Cell | None:
        old = self._numbers.read_input(cell, each) if cell and not each.choices else None
        if old is None and each.varies and self._step.way is not inputs.SET_TO:
            return None  # A grid may give it.
        return self._step.applied(default_of(each) if old is None else old, each)

    def _setting(self) -> None:
        survey, step, pairs = self._survey, self._step, self._survey.pairs[self._step.role]
        text, _, narrow = step.column.text.partition(":")
        each = inputs.on(step.role).get(self._words.meaning(text) or "")
        if each and survey.products and (narrow or each.owner == "product"):
            refuse_each_or_all(step, each, [] if narrow else list(survey.products))
            return self._products()
        if each is None or narrow:
            raise unknown_column(step, list(pairs.values), self._numbers.findings)
        if each.owner == "workbook" or each in _KEPT:
            text = f"Every what-if has the plan's own {each.name}, so that they can be compared."
            raise Refusal(step.column, f"{text} Change it on Settings.")
        if (cell := self._changed(pairs.values.get(each.name), each)) is None:
            raise nothing_to_change(step)
        labels = {each.name: step.holding(each.name)} | pairs.labels
        survey.pairs[step.role] = Pairs(pairs.values | {each.name: cell}, labels)

    def _products(self) -> None:
        survey, step, rows = self._survey, self._step, self._survey.products or {}
        text, _, last = step.column.text.rpartition(":")
        product = survey.roster().find(last) if text else None
        key, each = self._product_column(text if product else step.column.text)
        in_settings = survey.pairs["Settings"].values.get(key) if each.owner == "product" else None
        new = {}
        for name in [product] if product else rows:
            own = rows[name].get(key)
            if cell := self._changed(own if own and own.text else in_settings, each):
                new[name] = {key: cell}
        if not new:
            raise nothing_to_change(step)
        blank = {key: step.holding(None)}
        survey.products = {name: blank | row | new.get(name, {}) for name, row in rows.items()}
        if listed := survey.lists.get("Products"):
            headings = {key: step.holding(key.rpartition(": ")[2])} | listed.headings
            survey.lists["Products"] = replace(listed, headings=headings)

    def _product_column(self, text: str) -> tuple[str, Input]:
        listed, words = (
            self._survey.lists.get("Products"),
            self._numbers.findings.words("Products"),
        )
        keys = list(listed.headings) if listed else []
        resources = Roster(series.name for series in self._survey.series.get("Resources", ()))
        left, _, right = text.partition(":")
        is_setup = bool(right) and words.meaning(left) == inputs.SETUP_TIME.name
        if resource := resources.find(right if is_setup else text):
            start = SETUP_ON if is_setup else ON
            same = (
                k
                for k in keys
                if k.startswith(start) and resources.find(k[len(start) :]) == resource
            )
            return next(
                same, start + resource
            ), inputs.SETUP_TIME if is_setup else inputs.RESOURCE_USE
        if not right and (name := words.meaning(text)) not in (None, "Product"):
            return str(name), inputs.on("Products")[str(name)]
        names = [cell.text for cell in listed.headings.values()] if listed else []
        raise unknown_column(self._step, names, self._numbers.findings)

    def _records(self) -> None:
        """A component's rows are chosen like Quantity: Wheels, or Quantity: Wheels in Bicycles."""
        survey, step = self._survey, self._step
        records, products = survey.lists.get(step.role, Listing({}, [])), survey.roster()
        text, _, narrow = step.column.text.partition(":")
        each = inputs.on(step.role).get(self._words.meaning(text) or "")
        if each is None or each.kind.measure == "words" or (narrow and each is not inputs.QUANTITY):
            raise unknown_column(step, list(records.headings), self._numbers.findings)
        part, _, parent = (narrow, "", "") if products.find(narrow) else narrow.partition(" in ")
        rows, above = [], None
        for row in records.rows:
            if narrow:
                above = products.find(row["Product"].text) or above
                is_named = products.find(row["Component"].text) == products.find(part)
            if not narrow or (is_named and (not parent or products.find(parent) == above)):
                row = row | {each.name: self._changed(row[each.name], each) or row[each.name]}
            rows.append(row)
        if all(new is old for new, old in zip(rows, records.rows)):
            raise Refusal(
                step.column, f"{step.role} has no row for '{narrow.strip()}'. Correct it."
            )
        survey.lists[step.role] = replace(records, rows=rows)
