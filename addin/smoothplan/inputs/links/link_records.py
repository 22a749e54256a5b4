"""From linked figures to records, beside those that our own sheets gave."""

import contextlib
from collections import defaultdict

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.links import cautions
from smoothplan.inputs.links.adding import combined
from smoothplan.inputs.links.figures import Figure, Followed
from smoothplan.inputs.links.found import in_short
from smoothplan.inputs.links.link_routes import LinkRoutes
from smoothplan.inputs.links.periods import ALL_PERIODS
from smoothplan.inputs.links.placing import Place, Placer
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.records.records import Key, Records, Single
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact

Groups = list[tuple[Followed, list[Figure]]]
"""The figures for one place, link by link."""


class LinkRecords:
    def __init__(self, records: Records, linked: Linked, numbers: Numbers) -> None:
        assert records.calendar
        self._records, self._linked, self._numbers = records, linked, numbers
        self._findings, self._periods = numbers.findings, range(len(records.calendar.periods))
        self._figures: dict[Key, dict[int, Groups]] = defaultdict(lambda: defaultdict(list))

    def add(self, followed: list[Followed]) -> None:
        records, placer = self._records, Placer(self._records, self._linked, self._findings)
        limits.enforce("products", len(records.products))
        limits.enforce("products times periods", len(records.products) * len(self._periods))
        routes = LinkRoutes(records, placer, self._numbers)
        for found in followed:
            gather = routes.gather if "Route" in found.link.parts else self._gather
            try:
                placed = placer.place(found)
                gather(found, placed)
                found.link.found = in_short(found, placed, self._numbers)
            except UnfitError as error:
                self._findings.error(error.cell, error.text)
        self._spread_plain_figures()
        # Shifts are committed in the order of their first mention.
        order = {name: j for j, name in enumerate(placer.shifts.values())}
        for key in sorted(self._figures, key=lambda key: order.get(key.of or "", -1)):
            self._add(key, self._figures[key])
        routes.add()
        if self._linked.calendar:
            self._finish_demand(next(each for each in followed if each.input is inputs.DEMAND))
        self._drop_unused_resources()

    def _gather(self, found: Followed, placed: dict[Place, list[Figure]]) -> None:
        for (key, period), figures in placed.items():
            self._figures[self._with_its_product(key, found)][period].append((found, figures))
            if figures[1:] and found.input.kind.adds_up:
                cautions.warn_of_additions(found, figures, self._findings)
        if found.input is inputs.DEMAND:
            cautions.warn_of_years_added_up(found, self._findings)

    def _with_its_product(self, key: Key, found: Followed) -> Key:
        """An amount with no product belongs to the only one."""
        each, products = key.input, list(self._records.products)
        is_an_amount = each is inputs.DEMAND or (
            each.owner == "product" and each.kind.adds_up and not each.varies
        )
        if key.product or not products or not is_an_amount:
            return key
        if products[1:]:
            text = f"With several products, this {each.name.lower()} could be for each or for all."
            raise UnfitError(found.link.cell, f"{text} Under Product, say whose it is.")
        return key._replace(product=products[0])

    def _spread_plain_figures(self) -> None:
        """A fact about a product that names none holds for each that has no figure of its own."""
        records = self._records
        for key in [key for key in self._figures if records.products and _is_a_plain_fact(key)]:
            figures = self._figures.pop(key)
            self._refuse_both(key, records.filled(key), figures)
            for own in (key._replace(product=name) for name in records.products):
                if not records.filled(own):
                    self._figures.setdefault(own, figures)

    def _add(self, key: Key, figures: dict[int, Groups]) -> None:
        records, each = self._records, key.input
        cells = {period: self._cell(groups, each) for period, groups in figures.items()}
        link = next(iter(figures.values()))[0][0].link
        self._refuse_both(key, records.filled(key), figures)
        if not each.varies or (each.sheet == "Workforce" and list(cells) == [ALL_PERIODS]):
            if len(records.products) == 1 and key.product and each.owner == "product":
                plain = records.filled(Key(each))
                self._refuse_both(key, plain if plain and plain.cell.value else None, figures)
            records.singles[key] = Single(cells[ALL_PERIODS])
            return
        series = self._series(key, link.cell, cells)
        if own := records.series.get(key):
            self._fill_from(own, series)
        records.series[key] = series

    def _cell(self, groups: Groups, each: Input) -> Cell:
        if groups[1:] and each.kind.adds_up:
            cautions.warn_of_doubles(groups, self._findings)
        return combined(
            [figure for _, figures in groups for figure in figures], each, self._numbers
        )

    def _series(self, key: Key, row: Cell, cells: dict[int, Cell]) -> Series:
        """Named as its column would be on our sheets, so that What if finds it by the same name."""
        each, whose = key.input, key.of or key.product
        is_theirs = each.has_their_name or each is inputs.DEMAND
        name = whose if whose and is_theirs else ": ".join(filter(None, (each.name, whose)))
        return Series(
            row._replace(value=each.link_name),
            name,
            [cells.get(t) for t in self._periods],
            cells.get(ALL_PERIODS),
            # A period with no order is no omission.
            all_rows_matched=each is not inputs.DEMAND,
            is_linked=True,
        )

    def _fill_from(self, own: Series, linked: Series) -> None:
        """Our sheet may have the periods that the link has not."""
        for t in (t for t in self._periods if own.cell(t).value is not None):
            if linked.cell(t).value is not None:
                return self._findings.error(
                    linked.heading, _given_twice(linked.heading.text, own.cell(t))
                )
            linked.cells[t], linked.added[t] = own.cell(t), own.added.get(t, [])
        linked.added = {t: cells for t, cells in linked.added.items() if cells}

    def _refuse_both(self, key: Key, own: Single | None, figures: dict[int, Groups]) -> None:
        if own:
            link = next(iter(figures.values()))[0][0].link
            self._findings.error(link.cell, _given_twice(key.input.link_name, own.cell))

    def _finish_demand(self, first: Followed) -> None:
        """A product is one even where all its figures are blank."""
        records, named = self._records, set(map(exact, self._linked.products))
        for name in (name for name in records.products if exact(name) in named):
            key = Key(inputs.DEMAND, name)
            records.series.setdefault(key, self._series(key, first.link.cell, {}))
        demand = {
            key: [self._rough(series.cell(t)) for t in self._periods]
            for key, series in records.series.items()
            if key.input is inputs.DEMAND
        }
        cautions.warn_of_totals(records, demand, self._findings)

    def _rough(self, cell: Cell) -> float:
        """Its fault, if it has one, is reported when it is read."""
        with contextlib.suppress(UnfitError):
            if cell.value is not None:
                return self._numbers.signed(cell, "", inputs.DEMAND.kind)
        return 0.0

    def _drop_unused_resources(self) -> None:
        records = self._records
        used = {key.of for key in records.singles if key.input.of == "resource"}
        names, routes = Roster(records.owners(inputs.RESOURCE_HOURS)), records.lists.get("Routes")
        used |= {names.find(key.partition(": ")[2]) for key in (routes.headings if routes else ())}
        for key, series in list(records.series.items()):
            if (
                key.input.of in ("resource", "pool")
                and key.of in names.names
                and key.of not in used
            ):
                del records.series[key]
                if key.input is inputs.RESOURCE_HOURS:
                    text = f"No product takes hours on '{key.of}', so it limits nothing."
                    remedy = "If one does, add a row with 'Hours on resource'."
                    self._findings.pass_over("warning", series.heading, f"{text} {remedy}")


def _is_a_plain_fact(key: Key) -> bool:
    each = key.input
    return not key.product and not each.varies and each.is_by_product and each.owner != "limits"


def _given_twice(name: str, other: Cell) -> str:
    return f"{name} is given here, and in {other.address} too. Clear that cell, or remove this row."
