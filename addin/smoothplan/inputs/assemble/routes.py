"""The sheet Routes: its rows, gathered by product and route."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.assemble.settings import read_choice
from smoothplan.inputs.assemble.window import covered
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.tables.lists import ON, SETUP_ON
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.model.problem import Product
from smoothplan.model.routes import BY_PERIOD, Route
from smoothplan.words import listing

SHEET = inputs.ROUTE.sheet


class _Row(NamedTuple):
    cells: dict[str, Cell]
    periods: list[int]
    """The planned ones for which it holds."""


def route_column(name: str, resources: Roster) -> tuple[Input, str | None]:
    """What a column of the list is, with its resource if it is about one."""
    if not name.startswith((ON, SETUP_ON)):
        return inputs.on(SHEET)[name], None
    each = inputs.RESOURCE_USE if name.startswith(ON) else inputs.SETUP_TIME
    return each, resources.find(name.partition(": ")[2])


class RouteReader:
    def __init__(self, records: Records, numbers: Numbers) -> None:
        assert records.calendar
        self._records, self._numbers, self._findings = records, numbers, numbers.findings
        self._calendar, self._count = records.calendar, len(records.calendar.names)
        self._table, self._products = records.lists.get(SHEET), records.roster()
        resources = Roster(records.owners(inputs.RESOURCE_HOURS))
        self._columns = {
            name: route_column(name, resources)
            for name in (self._table.headings if self._table else ())
        }
        self._rows: dict[str, dict[str, list[_Row]]] = defaultdict(dict)
        """By product, and by the route's exact spelling."""
        self._spellings: dict[str, str] = {}
        """Products may share a route's name, and a rule must then find them all."""

    def with_routes(self, products: Sequence[Product]) -> list[Product]:
        if self._table:
            limits.enforce("routes", len(self._table.rows))
            self._gather(self._table.rows, [*self._records.products] or [p.name for p in products])
            limits.enforce("routes times periods", sum(map(len, self._rows.values())) * self._count)
            for name, (each, resource) in self._columns.items():
                if each.kind.measure != "words":
                    self._numbers.units.check_heading(
                        self._table.headings[name], each.kind, resource or ""
                    )
        parts = self._components()
        return [
            replace(p, routes=self._routes(p, parts)) if p.name in self._rows else p
            for p in products
        ]

    def _gather(self, rows: list[dict[str, Cell]], names: list[str]) -> None:
        above: Cell | None = None
        for row in rows:
            own = row.get(inputs.ROUTE_PRODUCT.name)
            if own and own.value is None and above and above.text:
                self._findings.group(
                    "note", own, "A blank product is taken to be the one above it."
                )
            else:
                above = own
            route = row[inputs.ROUTE.name]
            if not route.text or isinstance(route.value, Unreadable):
                self._findings.error(route, "This row has no route. Type its name.")
            elif product := self._product(above, route, names):
                new = _Row(row, covered(row, self._calendar, self._findings))
                others = self._rows[product].setdefault(exact(route.text), [])
                if same := next((o for o in others if {*o.periods} & {*new.periods}), None):
                    place = same.cells[inputs.ROUTE.name].place
                    text = (
                        f"'{route.text}' already has a row for some of these periods, in {place}."
                    )
                    self._findings.error(
                        route, f"{text} Part them with From and To, or rename one."
                    )
                others.append(new)

    def _product(self, cell: Cell | None, route: Cell, names: list[str]) -> str | None:
        if not (cell and cell.text):
            if names[1:]:
                text = "There are several products. Say whose route this is, in a column 'Product'."
                self._findings.error(cell or route, text)
            return names[0] if len(names) == 1 else None
        if not self._records.products:  # The only product has no name, so any one name will do.
            assert self._table
            named = {exact(row["Product"].text) for row in self._table.rows} - {""}
            if len(named) == 1:
                return names[0] if names else None
        if name := self._products.find(cell.text):
            return name
        close = suggestion(nearest(cell.text, names, 0.6))
        remedy = "Give it a column on Demand, or a row on Products."
        self._findings.error(cell, f"There is no product '{cell.text}'.{close} {remedy}")
        return None

    def _components(self) -> dict[tuple[str, str], dict[str, float]]:
        """The rows of Components that hold on one route, by product and route."""
        found: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
        for (each, product, part, route), single in self._records.singles.items():
            if not (product and part and route and single.route):
                continue
            if route not in self._rows.get(product, ()):
                text = f"{product} has no route '{single.route.text}'."
                self._findings.error(single.route, f"{text} Add it on Routes, or clear this cell.")
                continue
            value = found[product, route][part] = self._numbers.read_input(single.cell, each) or 0.0
            whose = f"{part} in {product}, {single.route.text}"
            self._numbers.ledger.add(each, whose, [value], [single.cell])
        return found

    def _routes(
        self, product: Product, parts: dict[tuple[str, str], dict[str, float]]
    ) -> list[Route]:
        own = self._rows[product.name]
        if not any(row.periods for rows in own.values() for row in rows):
            first = next(iter(own.values()))[0].cells
            text = (
                f"No route of {product.name} is open in the planned periods, so it cannot be made."
            )
            cell = first.get(inputs.ROUTE_FROM.name) or first[inputs.ROUTE.name]
            self._findings.error(cell, f"{text} Correct From and To, or add a route.")
        return [
            self._route(product, rows, parts.get((product.name, key))) for key, rows in own.items()
        ]

    def _route(self, product: Product, rows: list[_Row], parts: dict[str, float] | None) -> Route:
        name = rows[0].cells[inputs.ROUTE.name]
        whose = f"{product.name}, {name.text}" if self._records.products else name.text
        fields: dict[str, Any] = defaultdict(dict, bought=self._is_bought(rows, whose))
        for column, (each, resource) in self._columns.items():
            if not (resource or each.field in BY_PERIOD) or not (
                values := self._values(rows, column, each)
            ):
                continue
            cells = [row.cells[column] for row in rows if row.periods and row.cells[column].text]
            self._numbers.ledger.add(
                each, f"{whose} on {resource}" if resource else whose, values, cells
            )
            given = values[0] if len(set(values)) == 1 else values
            if resource:
                by_name = "resource_hours" if each is inputs.RESOURCE_USE else "resource_setup_time"
                fields[by_name][resource] = given
            else:
                fields[each.field] = given
        open_in = {t for row in rows for t in row.periods}
        if len(open_in) < self._count:
            fields["is_open"] = [t in open_in for t in range(self._count)]
            ends = [
                c for row in rows for end in ("From", "To") if (c := row.cells.get(end)) and c.text
            ]
            names = (
                listing([self._calendar.names[t] for t in sorted(open_in)])
                if open_in
                else "no period"
            )
            self._numbers.ledger.add(inputs.ROUTE, whose, [f"open in {names}"], ends or [name])
        if parts and fields["bought"]:
            text = f"'{name.text}' is bought, and so uses no component. Remove its rows from Components."
            self._findings.error(name, text)
        return Route(
            self._spellings.setdefault(exact(name.text), name.text), components=parts, **fields
        )

    def _is_bought(self, rows: list[_Row], whose: str) -> bool:
        each = inputs.ROUTE_IS_BOUGHT
        cells = [row.cells[each.name] for row in rows if each.name in row.cells]
        said = [
            bool(cell.text) and read_choice(cell, each, self._findings) == "yes" for cell in cells
        ]
        if any(said) and not all(said):
            text = "Another row of this route says that it is bought. Enter yes here too, or rename one."
            self._findings.error(cells[said.index(False)], text)
        if any(said):
            self._numbers.ledger.add(each, whose, [True], cells)
        return any(said)

    def _values(self, rows: list[_Row], column: str, each: Input) -> list[float | None] | None:
        values: list[float | None] = [None] * self._count
        for row in (row for row in rows if row.periods):
            value = self._numbers.read_input(row.cells[column], each)
            for t in row.periods:
                values[t] = value
        return values if any(value is not None for value in values) else None
