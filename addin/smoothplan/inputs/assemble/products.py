"""Put each product together: its own column wins over the Products sheet, and that over a plain one."""

from dataclasses import dataclass
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.assemble.agreement import check_sales, settle_holding
from smoothplan.inputs.assemble.resources import ResourceReader
from smoothplan.inputs.assemble.window import later_demand
from smoothplan.inputs.columns.demand_columns import Narrowed
from smoothplan.inputs.columns.series import Series, Values
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.spelling import exact, in_brackets
from smoothplan.model.problem import Limits, Product
from smoothplan.words import listing


def check_headings(records: Listing, numbers: Numbers) -> None:
    for name, heading in records.headings.items():
        if name == "Product" or name not in inputs.on("Products"):
            continue
        kind = inputs.on("Products")[name].kind
        numbers.units.check_heading(heading, kind)
        if kind.measure == "money" and exact(in_brackets(heading.text)) in ("units", "pcs"):
            text = f"'{heading.text}' is in units, but {name} is a cost per unit."
            numbers.findings.error(heading, f"{text} If it is not that, start it with 'Note'.")


@dataclass
class ProductReader:
    numbers: Numbers
    calendar: Calendar
    columns: Narrowed
    """Of Demand and Costs."""
    capacity: Narrowed
    costs_corner: Cell
    components: dict[str, dict[str, float]]
    resources: ResourceReader | None

    def __post_init__(self) -> None:
        self._read: dict[Series, Values] = {}
        self._parts = {part for parts in self.components.values() for part in parts}

    def limits(self, product: str | None, row: dict[str, Cell]) -> Limits:
        """A plain column is for the sum over products, so no product falls back on it."""
        found: dict[str, Any] = {}
        for each in inputs.owned_by("limits"):
            series = (self.capacity if each.sheet == "Capacity" else self.columns).get(
                (each.name, product)
            )
            values, cells = self._values(series, each, product), series.sources() if series else []
            is_listed = each.name in row and each is inputs.on("Products").get(each.name)
            if is_listed and (listed := self._listed(each, row)) is not None:
                values = [
                    listed if v is None else v
                    for v in values or [None] * len(self.calendar.periods)
                ]
                cells = [*cells, row[each.name]]
            if values:
                found[each.field] = values if each.varies else values[0]
                self.numbers.ledger.add(each, product, values, cells)
        return Limits(**found)

    def product(
        self, name: str | None, row: dict[str, Cell], facts: dict[str, float]
    ) -> Product | None:
        """``facts`` are those that Settings gives."""
        findings, demand = self.numbers.findings, self.columns.get(("Demand", name))
        if demand is None and "Product" in row and name not in self._parts:
            findings.error(
                row["Product"], f"Demand has no column for '{name}'. Add one, or remove this row."
            )
        fields: dict[str, Any] = dict(facts)
        for each in inputs.owned_by("product"):
            if each.varies and each is not inputs.DEMAND:
                fields[each.field] = self._layered(each, name, row)
            elif each.name in row and (value := self._listed(each, row)) is not None:
                fields[each.field] = value
                self.numbers.ledger.add(each, name, [value], [row[each.name]])
        ledger, periods = self.numbers.ledger, self.calendar.names
        settle_holding(fields, name, ledger, findings)
        both = [fields[field] or [None] * len(periods) for field in ("holding", "holding_rate")]
        self._require_holding(
            [rate if cost is None else cost for cost, rate in zip(*both)], name, row
        )
        if demand is None and name not in self._parts:
            return None
        fields["demand"] = [0.0] * len(periods)
        if demand:
            what = f"Demand for {name}" if name else "Demand"
            fields["demand"] = demand.read(self.numbers, what, inputs.DEMAND.kind, periods, name)
            ledger.add(inputs.DEMAND, name, fields["demand"], demand.sources())
            fields["later_demand"] = later_demand(demand, self.calendar, fields, name, self.numbers)
        check_sales(fields, name, periods, ledger, findings)
        if name:
            fields |= self.resources.of_a_product(name, row) if self.resources else {}
            fields |= {"components": self.components.get(name), "limits": self.limits(name, row)}
        return Product(name=name or "Demand", **fields)

    def check_limits_have_a_use(self, products: list[Product]) -> None:
        for (name, owner), column in self.capacity.items():
            if (needs := inputs.on("Capacity")[name].needs) and column.has_numbers:
                (needed, text), own = needs, [p for p in products if owner in (None, p.name)]
                if own and all(getattr(p, needed.field) is None for p in own):
                    remedy = f"Add a {needed.name} column to {needed.sheet}."
                    self.numbers.findings.error(column.heading, f"{text} {remedy}")

    def _listed(self, each: Input, row: dict[str, Cell]) -> float | None:
        value = self.numbers.read_input(row[each.name], each)
        if value is None and each is inputs.HOURS_PER_UNIT:
            text = "This is blank, so a unit is taken to need 1 hour."
            self.numbers.findings.warning(row[each.name], text)
        return value

    def _values(self, series: Series | None, each: Input, product: str | None) -> Values | None:
        if series is None:
            return None
        if series not in self._read:
            names = self.calendar.names
            self._read[series] = series.read(self.numbers, each.name, each.kind, names, product)
        values = self._read[series]
        return values if any(value is not None for value in values) else None

    def _layered(self, each: Input, name: str | None, row: dict[str, Cell]) -> Values | None:
        periods = range(len(self.calendar.periods))
        plain, narrowed = (self.columns.get((each.name, whose)) for whose in (None, name or ""))
        values = self._values(plain, each, None)
        own = self._values(narrowed, each, name)
        rest = [t for t in periods if not own or own[t] is None]
        cells = plain.sources(rest) if plain else []
        if each.name in row and (listed := self._listed(each, row)) is not None:
            values, cells = [listed for _ in periods], [row[each.name]] * bool(rest)
        if own and narrowed:
            values = [other if v is None else v for v, other in zip(own, values or own)]
            cells = [*narrowed.sources(), *cells]
        if values:
            self.numbers.ledger.add(each, name, values, cells)
        return values

    def _require_holding(
        self, values: Values | None, name: str | None, row: dict[str, Cell]
    ) -> None:
        periods = range(len(self.calendar.periods))
        missing = [t for t in periods if values is None or values[t] is None]
        if not missing:
            return
        series = self.columns.get(("Holding", name)) or self.columns.get(("Holding", None))
        whose = f" of {name}" if name and "Holding" in row else ""
        findings, remedy = self.numbers.findings, "Enter it, as 0 if stock costs nothing to keep."
        if series is None:
            where = row.get("Holding", self.costs_corner)
            column = "" if "Holding" in row else " There is no column headed 'Holding'."
            findings.error(where, f"The holding cost{whose} is missing.{column} {remedy}")
            return
        by_cell: dict[str, list[int]] = {}
        for t in missing:
            by_cell.setdefault(series.cell(t).place, []).append(t)
        for group in by_cell.values():
            when = listing([self.calendar.names[t] for t in group])
            findings.error(
                series.cell(group[0]), f"The holding cost{whose} is missing for {when}. {remedy}"
            )
