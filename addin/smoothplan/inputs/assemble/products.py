"""Put each product together: its own series wins over its single figure, and that over a plain one."""

from collections import defaultdict
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.assemble.agreement import check_sales, settle_holding
from smoothplan.inputs.assemble.window import later_demand
from smoothplan.inputs.records.records import Key, Records, Single, row_to_add
from smoothplan.inputs.records.series import Series, Values
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.model.problem import Limits, Product
from smoothplan.model.structure import circle, circle_fault
from smoothplan.words import listing

_BY_NAME = {
    inputs.RESOURCE_USE: ("resource_hours", "{product} on {of}"),
    inputs.SETUP_TIME: ("resource_setup_time", "{product} on {of}"),
    inputs.QUANTITY: ("components", "{of} in {product}"),
}
"""The field of a product that holds each of these by name, and whose As read says it is."""


class ProductReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        assert records.calendar
        self._records, self._numbers, self._findings = records, numbers, numbers.findings
        self._calendar, self._periods = records.calendar, records.calendar.names
        self._read: dict[Series, Values] = {}
        self._checked: set[tuple[str, Input]] = set()
        self._named_keys: dict[str | None, list[Key]] = defaultdict(list)
        for key in (
            key for key in records.singles if key.input in _BY_NAME and key.of and not key.route
        ):
            self._named_keys[key.product].append(key)
        self._parts = {key.of for key in records.singles if key.input is inputs.QUANTITY}
        self._of_products, self._of_limits = inputs.owned_by("product"), inputs.owned_by("limits")

    def products(self, settings: dict[str, Any]) -> list[Product]:
        """Takes from ``settings`` those that are about a product."""
        facts = self._facts(settings)
        names: list[str | None] = [*self._records.products] or [None]
        found = [self._product(name, facts) for name in names]
        products = [product for product in found if product]
        if len(products) == len(found):
            self._check_limits_have_a_use(products)
        rows = {
            (str(k.product), str(k.of)): s
            for k, s in self._records.singles.items()
            if k.input is inputs.QUANTITY
        }
        parts: dict[str, list[str]] = {product.name: [] for product in products}
        for parent, part in rows:
            if parent in parts and part in parts:
                parts[parent].append(part)
        if loop := circle(parts):
            last = rows[loop[-2], loop[-1]]
            self._findings.error(last.name or last.cell, circle_fault(loop))
        return products

    def limits(self, product: str | None) -> Limits:
        """A plain figure is for the sum over products, so no product falls back on it."""
        found: dict[str, Any] = {}
        for each in self._of_limits:
            series = self._records.series.get(key := Key(each, product))
            values, cells = self._values(series, each, product), series.sources() if series else []
            if product and (listed := self._single(key)) is not None:
                values = [listed if v is None else v for v in values or [None] * len(self._periods)]
                cells = [*cells, self._records.singles[key].cell]
            if values:
                found[each.field] = values if each.varies else values[0]
                self._numbers.ledger.add(each, product, values, cells)
        return Limits(**found)

    def _facts(self, settings: dict[str, Any]) -> dict[str, float]:
        records, facts = self._records, {}
        for each in (each for each in self._of_products if each.sheet == "Settings"):
            if (value := settings.pop(each.field, None)) in (None, getattr(Product, each.field)):
                if records.products:
                    self._numbers.ledger.remove(each)
                continue
            facts[each.field], cell = value, records.cell(each)
            if len(records.products) > 1:
                text = f"With several products, {each.name} here could be for each or for all."
                self._findings.error(cell, f"{text} Move it to a column on the Products sheet.")
            elif any(records.filled(Key(each, name)) for name in records.products):
                text = f"This is not used: the Products sheet gives the {each.name.lower()}."
                self._findings.warning(cell, text)
                self._numbers.ledger.remove(each)
        return facts

    def _product(self, name: str | None, facts: dict[str, float]) -> Product | None:
        """``facts`` are those that Settings gives."""
        records, ledger, findings = self._records, self._numbers.ledger, self._findings
        demand = records.series.get(Key(inputs.DEMAND, name))
        if demand is None and name and name not in self._parts:
            text = f"Demand has no column for '{name}'. Add one, or remove this row."
            findings.error(records.products[name], text)
        fields: dict[str, Any] = dict(facts)
        for each in self._of_products:
            if each.varies and each is not inputs.DEMAND:
                fields[each.field] = self._layered(each, name)
            elif (name or each.sheet != "Settings") and (
                value := self._single(key := Key(each, name))
            ) is not None:
                fields[each.field] = value
                ledger.add(each, name, [value], [records.singles[key].cell])
        settle_holding(fields, name, ledger, findings)
        self._require_holding(fields, name)
        if demand is None and name not in self._parts:
            return None
        fields["demand"] = [0.0] * len(self._periods)
        if demand:
            what, kind = f"Demand for {name}" if name else "Demand", inputs.DEMAND.kind
            fields["demand"] = demand.read(self._numbers, what, kind, self._periods, name)
            ledger.add(inputs.DEMAND, name, fields["demand"], demand.sources())
            fields["later_demand"] = later_demand(
                demand, self._calendar, fields, name, self._numbers
            )
        check_sales(fields, name, self._periods, ledger, findings)
        fields |= self._by_name(name)
        if name:
            fields["limits"] = self.limits(name)
        return Product(name=name or "Demand", **fields)

    def _by_name(self, product: str | None) -> dict[str, dict[str, float]]:
        """What one unit takes of each resource and component."""
        fields: dict[str, dict[str, float]] = defaultdict(dict)
        for key in self._named_keys[product]:
            (field, whose), value = _BY_NAME[key.input], self._single(key)
            if value or key.input is inputs.QUANTITY:
                fields[field][str(key.of)] = value or 0.0
                whose = whose.format(product=product or "A unit", of=key.of)
                self._numbers.ledger.add(
                    key.input, whose, [value], [self._records.singles[key].cell]
                )
        return fields

    def _check_limits_have_a_use(self, products: list[Product]) -> None:
        for (each, owner, *_), column in self._records.series.items():
            if each.needs and column.has_numbers:
                (needed, text), own = each.needs, [p for p in products if owner in (None, p.name)]
                if own and all(getattr(p, needed.field) is None for p in own):
                    remedy = f"Add a {needed.name} column to {needed.sheet}."
                    remedy = row_to_add(needed, owner) if column.is_linked else remedy
                    self._findings.error(column.heading, f"{text} {remedy}")

    def _single(self, key: Key) -> float | None:
        if (single := self._records.singles.get(key)) is None:
            return None
        self._check_unit(key, single)
        if key.of and key.input.of == "resource":
            return self._numbers.read(single.cell, f"The hours on {key.of}", key.input.kind)
        value = self._numbers.read_input(single.cell, key.input)
        if value is None and key.input is inputs.HOURS_PER_UNIT:
            text = "This is blank, so a unit is taken to need 1 hour."
            self._findings.warning(single.cell, text)
        return value

    def _check_unit(self, key: Key, single: Single) -> None:
        """Once for each heading, however many products stand under it."""
        if single.heading and (seen := (single.heading.address, key.input)) not in self._checked:
            self._checked.add(seen)
            self._numbers.units.check_heading(single.heading, key.input.kind, key.of or "")

    def _values(self, series: Series | None, each: Input, product: str | None) -> Values | None:
        if series is None:
            return None
        if series not in self._read:
            self._read[series] = series.read(
                self._numbers, each.name, each.kind, self._periods, product
            )
        values = self._read[series]
        return values if any(value is not None for value in values) else None

    def _layered(self, each: Input, name: str | None) -> Values | None:
        periods, series = range(len(self._periods)), self._records.series
        plain, narrowed = series.get(Key(each)), series.get(Key(each, name)) if name else None
        values = self._values(plain, each, None)
        own = self._values(narrowed, each, name)
        rest = [t for t in periods if not own or own[t] is None]
        cells = plain.sources(rest) if plain else []
        if (listed := self._single(key := Key(each, name))) is not None:
            values = [listed for _ in periods]
            cells = [self._records.singles[key].cell] if rest else []
        if own and narrowed:
            values = [other if v is None else v for v, other in zip(own, values or own)]
            cells = [*narrowed.sources(), *cells]
        if values:
            self._numbers.ledger.add(each, name, values, cells)
        return values

    def _require_holding(self, fields: dict[str, Any], name: str | None) -> None:
        given = [fields[field] for field in ("holding", "holding_rate") if fields[field]]
        missing = [t for t in range(len(self._periods)) if all(v[t] is None for v in given)]
        if not missing:
            return
        records, each = self._records, inputs.HOLDING
        series = records.series.get(Key(each, name)) or records.series.get(Key(each))
        listed, remedy = records.cell(each, name), "Enter it, as 0 if stock costs nothing to keep."
        whose = f" of {name}" if name and listed else ""
        if records.free_link and not listed and (series is None or series.is_linked):
            self._ask_for_a_link(name, [self._periods[t] for t in missing])
        elif series is None:
            column = "" if listed else " There is no column headed 'Holding'."
            text = f"The holding cost{whose} is missing.{column} {remedy}"
            self._findings.error(listed or records.corners["Costs"], text)
        else:
            by_cell: dict[str, list[int]] = defaultdict(list)
            for t in missing:
                by_cell[series.cell(t).place].append(t)
            for group in by_cell.values():
                when = listing([self._periods[t] for t in group])
                text = f"The holding cost{whose} is missing for {when}. {remedy}"
                self._findings.error(series.cell(group[0]), text)

    def _ask_for_a_link(self, name: str | None, periods: list[str]) -> None:
        records, holding = self._records, (inputs.HOLDING, inputs.HOLDING_RATE)
        text = "There is no holding cost."
        if any(key.input in holding for key in (*records.series, *records.singles)):
            whose = f" of {name}" if name else ""
            text = f"The holding cost{whose} is missing for {listing(periods)}."
        remedy = f"{row_to_add(inputs.HOLDING)} Type 0 if stock costs nothing to keep."
        self._findings.error(records.free_link, f"{text} {remedy}")
