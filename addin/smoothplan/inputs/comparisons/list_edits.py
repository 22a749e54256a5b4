"""Make a what-if's change in a single figure, or in a column of the cost curve."""

from dataclasses import replace

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.comparisons.grid_edits import (
    key_of,
    nothing_to_change,
    refuse_each_or_all,
    unknown_column,
)
from smoothplan.inputs.comparisons.steps import Step
from smoothplan.inputs.records.records import Key, Records, Single
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import at_each_colon, exact
from smoothplan.model.problem import default_of

_KEPT = (inputs.TIME_LIMIT, inputs.GOOD_ENOUGH, inputs.COMMITMENT_CURVE)


class ListEdit:
    def __init__(self, records: Records, step: Step, numbers: Numbers) -> None:
        self._records, self._step, self._numbers = records, step, numbers
        self._words = numbers.findings.words(step.role)

    def apply(self) -> None:
        step = self._step
        if step.limit:
            text = f"{step.role} has one figure for all periods. Clear From and To"
            raise UnfitError(
                step.limit, f"{text}, or change a column of Demand, Capacity or Costs."
            )
        edits = {
            "Products": self._products,
            "Components": self._components,
            "Cost curve": self._curve,
        }
        edits.get(step.role, self._setting)()

    def _changed(self, cell: Cell | None, each: Input) -> Cell | None:
        old = self._numbers.read_input(cell, each) if cell and not each.choices else None
        if old is None and each.sheet in GRIDS and self._step.way is not inputs.SET_TO:
            return None  # A grid may give it.
        return self._step.applied(default_of(each) if old is None else old, each)

    def _edit(self, keys: list[Key]) -> None:
        singles, new = self._records.singles, {}
        for key in keys:
            falls_back = key.input.of == "class" or (key.input.owner == "product" and not key.of)
            old = self._records.filled(key) or (singles.get(Key(key.input)) if falls_back else None)
            if cell := self._changed(old.cell if old else None, key.input):
                new[key] = singles.get(key, Single(cell))._replace(cell=cell)
        if not new:
            raise nothing_to_change(self._step)
        singles |= new

    def _unknown(self, names: list[str]) -> UnfitError:
        return unknown_column(self._step, list(dict.fromkeys(names)), self._numbers.findings)

    def _setting(self) -> None:
        records, step = self._records, self._step
        text, _, narrow = step.column.text.partition(":")
        owned = vocabulary.owned_on(step.role, self._numbers.findings.format)
        each = inputs.on(step.role).get(owned.meaning(text) or self._words.meaning(text) or "")
        if each and each.of in ("class", "pool"):
            key = key_of(each, narrow.strip(), records, step)
            is_for_all = each.of == "class" and not key.of and records.classes
            return self._edit(
                [Key(each, of=name) for name in records.classes] if is_for_all else [key]
            )
        if each and records.products and (narrow or each.owner == "product"):
            refuse_each_or_all(step, each, [] if narrow else list(records.products))
            return self._products()
        if each is None or narrow:
            own = (key.input for key in records.singles if not key.product)
            raise self._unknown([each.name for each in own if each.sheet == step.role])
        if each.owner == "workbook" or each in _KEPT:
            text = f"Every what-if has the plan's own {each.name}, so that they can be compared."
            raise UnfitError(step.column, f"{text} Change it on Settings.")
        self._edit([Key(each)])

    def _products(self) -> None:
        records, whole = self._records, self._step.column.text
        roster = records.roster()
        parted = ((text, roster.find(whose)) for text, whose in at_each_colon(whole))
        is_a_resource = exact(whole) in map(exact, records.owners(inputs.RESOURCE_HOURS))
        text, product = next(
            (each for each in parted if all(each) and not is_a_resource), (whole, None)
        )
        each, resource = self._product_column(text)
        names: list[str | None] = [product] if product else [*records.products] or [None]
        self._edit([Key(each, name, resource) for name in names])

    def _product_column(self, text: str) -> tuple[Input, str | None]:
        """With its resource, if it is about one."""
        words = self._numbers.findings.words("Products")
        resources = Roster(self._records.owners(inputs.RESOURCE_HOURS))
        left, _, right = text.partition(":")
        is_a_name = exact(text) in map(exact, resources.names)
        is_setup = bool(right) and not is_a_name and words.meaning(left) == inputs.SETUP_TIME.name
        if resource := resources.find(right if is_setup else text):
            return inputs.SETUP_TIME if is_setup else inputs.RESOURCE_USE, resource
        if not right and (name := words.meaning(text)) not in (None, "Product"):
            return inputs.on("Products")[str(name)], None
        own = (key for key in self._records.singles if key.product)
        raise self._unknown(
            [key.of or key.input.name for key in own if key.input.of != "component"]
        )

    def _components(self) -> None:
        """They are chosen like Quantity: Wheels, or Quantity: Wheels in Bicycles."""
        step, products = self._step, self._records.roster()
        text, _, narrow = step.column.text.partition(":")
        if self._words.meaning(text) != inputs.QUANTITY.name:
            raise self._unknown([inputs.QUANTITY.name])
        part, _, parent = (narrow, "", "") if products.find(narrow) else narrow.partition(" in ")
        keys = [
            key
            for key in self._records.singles
            if key.input is inputs.QUANTITY
            and (not narrow or key.of == products.find(part))
            and (not parent or key.product == products.find(parent))
        ]
        if not keys:
            text = f"{step.role} has no row for '{narrow.strip()}'. Correct it."
            raise UnfitError(step.column, text)
        self._edit(keys)

    def _curve(self) -> None:
        step, table = self._step, self._records.lists.get(self._step.role)
        each = inputs.on(step.role).get(self._words.meaning(step.column.text) or "")
        if each is None or table is None:
            raise self._unknown(list(table.headings) if table else [])
        rows = [
            row | {each.name: self._changed(row[each.name], each) or row[each.name]}
            for row in table.rows
        ]
        self._records.lists[step.role] = replace(table, rows=rows)
