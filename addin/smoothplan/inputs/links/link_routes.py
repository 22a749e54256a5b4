"""From the links that have a Route to rows such as the sheet Routes has."""

from collections import defaultdict
from collections.abc import Iterable

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.ranges import AXES
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.links.adding import combined
from smoothplan.inputs.links.figures import Figure, Followed, Label, Whose
from smoothplan.inputs.links.placing import Place, Placer
from smoothplan.inputs.records.records import Key, Records, Single
from smoothplan.inputs.tables.evidence import rough
from smoothplan.inputs.tables.lists import ON, SETUP_ON, Listing
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.words import listing

Way = tuple[str | None, str]
"""A product, and the exact spelling of one of its routes. The only product may have no name."""

_SHEET, _PRODUCT, _ROUTE = inputs.ROUTE.sheet, inputs.ROUTE_PRODUCT.name, inputs.ROUTE.name
_RATES = (inputs.RESOURCE_USE, inputs.HOURS_PER_UNIT)


class LinkRoutes:
    def __init__(self, records: Records, placer: Placer, numbers: Numbers) -> None:
        self._records, self._placer, self._numbers = records, placer, numbers
        self._findings = numbers.findings
        self._links: list[Followed] = []
        self._figures: dict[Key, list[Figure]] = defaultdict(list)

    def gather(self, found: Followed, placed: dict[Place, list[Figure]]) -> None:
        self._links.append(found)
        for (key, _), figures in placed.items():
            self._figures[key] += figures

    def add(self) -> None:
        """Put the routes in the records, after any that our own sheet has."""
        if not self._links:
            return
        routes = self._routes()
        self._refuse_both(routes)
        self._warn_of_unused(routes)
        self._warn_of_products_left_out(routes)
        self._refuse_routes_with_no_hours(routes)
        self._warn_of_blanks(routes)
        self._records.by_route = {found.input for found in self._links}
        self._records.lists[_SHEET] = _joined(self._records.lists.get(_SHEET), self._list(routes))

    def _way(self, whose: Whose) -> Way | None:
        """None where this names no product of the plan."""
        products = self._records.products
        assert whose.route
        if whose.product:
            name = self._placer.products.get(whose.product.key)
            return (name, whose.route.key) if name else None
        return (next(iter(products), None), whose.route.key) if len(products) < 2 else None

    def _ways(self, mentions: Iterable[Whose]) -> dict[Way, Label]:
        found: dict[Way, Label] = {}
        for whose in mentions:
            if whose.route and (way := self._way(whose)):
                found.setdefault(way, whose.route)
        return found

    def _given(self, found: Followed) -> dict[Way, Label]:
        """The routes for which this link has a figure."""
        return self._ways(figure.whose for figure in found.figures)

    def _routes(self) -> dict[Way, Label]:
        """A row of a list names a route. In a table of products against lines, only a figure does."""
        named: dict[Way, Label] = {}
        for found in self._links:
            own = self._given(found) if _is_a_table(found) else self._ways(found.mentions)
            named |= {way: label for way, label in own.items() if way not in named}
        closed = self._blank_in_rates() - self._bought()
        routes = {way: label for way, label in named.items() if way not in closed}
        self._refuse_products_with_none(routes)
        return routes

    def _blank_in_rates(self) -> set[Way]:
        """Where a product has no rate it does not run, whatever a table of costs has there."""
        rates = [found for found in self._links if found.input in _RATES]
        shown = {way for found in rates if _is_a_table(found) for way in self._ways(found.mentions)}
        return shown - {way for found in rates for way in self._given(found)}

    def _bought(self) -> set[Way]:
        figures = (f for found in self._links if found.input.is_switch for f in found.figures)
        said_yes = (f for f in figures if vocabulary.YES_NO.meaning(f.cell.text) == "yes")
        return set(self._ways(figure.whose for figure in said_yes))

    def _refuse_products_with_none(self, routes: dict[Way, Label]) -> None:
        """With no route at all, a product would be made at no cost in hours."""
        have = {product for product, _ in routes} | set(self._on_our_sheet())
        for found in filter(_is_a_table, self._links):
            for whose in found.mentions:
                if whose.product and (way := self._way(whose)) and way[0] not in have:
                    text = f"{way[0]} has no figure in this table, so it runs nowhere."
                    remedy = "Give it one, or a row on Links for its supplier, with Bought."
                    self._findings.error(whose.product.cell, f"{text} {remedy}")

    def _on_our_sheet(self) -> dict[str | None, Cell]:
        """The products that the sheet Routes names, each with a cell that does."""
        table, roster = self._records.lists.get(_SHEET), self._records.roster()
        rows = table.rows if table else []
        if len(self._records.products) < 2:
            return {next(iter(self._records.products), None): row[_ROUTE] for row in rows[:1]}
        named = (row[_PRODUCT] for row in rows if _PRODUCT in row and row[_PRODUCT].text)
        return {roster.find(cell.text): cell for cell in named}

    def _refuse_both(self, routes: dict[Way, Label]) -> None:
        linked = {product for product, _ in routes}
        for product, cell in self._on_our_sheet().items():
            if product in linked:
                text = f"{product or 'The product'} has routes here, and on Links too."
                self._findings.error(cell, f"{text} Keep all of its routes in one of the two.")

    def _warn_of_unused(self, routes: dict[Way, Label]) -> None:
        known = {label.key: label.cell.text for label in routes.values()}
        for found in (found for found in self._links if "Product" not in found.link.parts):
            unused = [each.cell.text for each in found.labels("Route") if each.key not in known]
            if unused:
                names = listing([f"'{name}'" for name in unused], 4, "or")
                close = suggestion(nearest(unused[0], known.values(), 0.8))
                text = f"No link gives a product the route {names}, so those figures are not used."
                self._findings.pass_over("warning", found.link.at("Route"), text + close)

    def _warn_of_products_left_out(self, routes: dict[Way, Label]) -> None:
        """Where hours are given by route alone, a product with no route takes none."""
        records = self._records
        rates = [found for found in self._links if found.input in _RATES]
        timed = {key.product for key in records.singles if key.input in _RATES}
        timed |= {product for product, _ in routes} | set(self._on_our_sheet())
        parts = {
            key.of for key in (*records.singles, *self._figures) if key.input is inputs.QUANTITY
        }
        names = [name for name in records.products if name not in timed and name not in parts]
        if rates and names:
            text = f"{listing(names)} {'have' if names[1:] else 'has'} no route, and would take no hours"
            remedy = "Add the missing rows to these figures."
            self._findings.warning(rates[0].link.cell, f"{text} on any line. {remedy}")

    def _refuse_routes_with_no_hours(self, routes: dict[Way, Label]) -> None:
        """Such a route would have no limit, and the plan would put everything on it."""
        timed = {(key.product, key.route) for key in self._figures if key.input in _RATES}
        bought = self._bought()
        for found in (each for each in self._links if each.input in _RATES):
            for whose in found.mentions:
                way = self._way(whose)
                if (
                    way in routes
                    and way
                    and way not in bought
                    and timed.isdisjoint((way, (None, way[1])))
                ):
                    text = f"{_name(way, routes[way])} would take no hours: its figure is blank, or its"
                    remedy = "resource has no Resource hours. Correct that, or take the route out."
                    self._findings.group("error", found.link.at("Cells"), f"{text} {remedy}")
                    break
            for figure in found.figures if _is_a_table(found) else ():
                if not rough(figure.cell.value) and self._way(figure.whose):
                    text = "This is no rate. If the product does not run there, clear the cell."
                    self._findings.group("error", figure.cell, text)

    def _warn_of_blanks(self, routes: dict[Way, Label]) -> None:
        """A route that lacks a figure by accident looks cheaper than it is."""
        for found in self._links:
            if found.input in _RATES or found.input.is_switch or not _is_a_table(found):
                continue
            open_ways = (
                self._ways(found.mentions).keys() - self._given(found).keys() - self._bought()
            )
            if names := [_name(way, label) for way, label in routes.items() if way in open_ways]:
                text = (
                    f"{found.input.link_name} is blank for {listing(names)}, but it may run there."
                )
                remedy = "Fill that in, as 0 if there is none; or take that route out."
                self._findings.warning(found.link.at("Cells"), f"{text} {remedy}")

    def _list(self, routes: dict[Way, Label]) -> Listing:
        """A product's own figure wins over one that is for every product on that route."""
        nowhere = self._links[0].link.cell
        rows = {way: {_ROUTE: label.cell} for way, label in routes.items()}
        on_route: dict[str | None, list[Way]] = defaultdict(list)
        for way in routes:
            on_route[way[1]].append(way)
            rows[way][_PRODUCT] = nowhere._replace(value=way[0])
        headings = {name: nowhere._replace(value=name) for name in (_PRODUCT, _ROUTE)}
        for key in sorted(self._figures, key=lambda key: key.product is not None):
            cell = combined(self._figures[key], key.input, self._numbers)
            ways = on_route[key.route] if key.product is None else [(key.product, str(key.route))]
            for way in (way for way in ways if way in routes):
                if key.input is inputs.QUANTITY:
                    self._records.singles[key] = Single(cell, route=routes[way].cell)
                else:
                    rows[way][_column(key.input, key.of)] = cell
                    headings[_column(key.input, key.of)] = nowhere._replace(value=key.input.name)
        return Listing(headings, list(rows.values()))


def _is_a_table(found: Followed) -> bool:
    """Of products against routes, where a list has both in the same direction."""
    products, routes = (
        {axis for block in found.frame.under(column) for axis in AXES if block.runs(axis)}
        for column in ("Product", "Route")
    )
    return bool(routes) and not products & routes


def _name(way: Way, route: Label) -> str:
    return " on ".join(filter(None, (way[0], route.cell.text)))


def _column(each: Input, resource: str | None) -> str:
    """Its key in the list of routes."""
    if resource is None:
        return each.name
    return (SETUP_ON if each is inputs.SETUP_TIME else ON) + resource


def _joined(own: Listing | None, linked: Listing) -> Listing:
    """One list, in which every row has every column."""
    spelt = {exact(key): key for key in (own.headings if own else ())}
    rows = [{spelt.get(exact(key), key): cell for key, cell in row.items()} for row in linked.rows]
    headings = {spelt.get(exact(key), key): cell for key, cell in linked.headings.items()}
    headings |= own.headings if own else {}
    return Listing(
        headings,
        [
            dict.fromkeys(headings, row[_ROUTE]._replace(value=None)) | row
            for row in [*(own.rows if own else ()), *rows]
        ],
    )
