"""Give each figure its role, and settle between rivals."""

from collections import defaultdict
from collections.abc import Sequence

from smoothplan.adopt import own_plan, roles
from smoothplan.adopt.accounts import A_COPY, THEIR_PLAN, Accounts
from smoothplan.adopt.own_plan import SolverModel
from smoothplan.adopt.products import resource_roles, tie_to_products
from smoothplan.adopt.roles import Role
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.wording import Wording, names_a_decision
from smoothplan.catalogue import links
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.links.figures import Label
from smoothplan.inputs.links.periods import ALL_PERIODS, periods_of
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_all_ours


class Placing:
    def __init__(
        self,
        sheets: Sequence[Sheet],
        demand: list[Figure],
        calendar: Calendar | None,
        solver: SolverModel,
        accounts: Accounts,
    ) -> None:
        self._sheets, self._demand, self._calendar = sheets, demand, calendar
        self._solver, self._accounts = solver, accounts
        self._covered: dict[int, frozenset[int]] = {}
        self.figures: list[Figure] = []
        self.decisions: list[Figure] = []
        """The lines of their own plan."""
        self.by_role: dict[Role, list[Figure]] = {}
        self.roles: dict[Figure, Role] = {}
        self.beaten_by: dict[Figure, Figure] = {}

    def place(self, figures: list[Figure], products: dict[str, str]) -> None:
        for figure in self._accounts.still_open(figures):
            tie_to_products(figure, products)
            self.figures += self._parts(figure)
        self._set_their_plan_aside()
        free = self._accounts.still_open(self.figures)
        resources = resource_roles(free)
        for figure in free:
            if role := resources.get(figure) or roles.role_of(figure.wording, bool(figure.periods)):
                self.roles[figure] = role
        rivals: dict[Role, list[Figure]] = defaultdict(list)
        sheets, priced = self._sheets_of_the_plan(free), {f.table for f in free if _is_priced(f)}
        for figure, role in self.roles.items():
            is_tied = (
                any(figure.sheet is each for each in sheets)
                or figure.product
                or self.covered(figure)
            )
            is_a_guess = _is_a_cost(role) and not _is_priced(figure) and figure.table not in priced
            is_a_guess = is_a_guess and names_a_decision(figure.wording)
            if is_tied and self._is_an_input(figure, role) and not is_a_guess:
                rivals[role].append(figure)
        for role, own in rivals.items():
            if chosen := self._choose(own):
                self.by_role[role] = chosen

    def covered(self, figure: Figure) -> frozenset[int]:
        """The periods of the plan that its table has."""
        periods, calendar = figure.periods, self._calendar
        if periods is None or calendar is None:
            return frozenset()
        if id(periods) not in self._covered:
            cells = {exact(cell.text): cell for cell in periods.labels}
            try:
                found = {*periods_of([Label(*each) for each in cells.items()], calendar).values()}
            except UnfitError:
                found = set()
            every = range(len(calendar.periods)) if ALL_PERIODS in found else ()
            self._covered[id(periods)] = frozenset(
                t for t in (*found, *every) if t is not None and t >= 0
            )
        return self._covered[id(periods)]

    def _sheets_of_the_plan(self, figures: list[Figure]) -> list[Sheet]:
        """Those with the demand, with an input that every plan needs, or with little but inputs."""
        found = [each.sheet for each in self._demand]
        for sheet in self._sheets:
            own = [each for each in figures if each.sheet is sheet and each.typed]
            named = [self.roles[f] for f in own if f in self.roles and is_all_ours(f.label)]
            is_needed = any(role.name in (roles.CAPACITY, "Holding") for role in named)
            if is_needed or 3 * sum(each in self.roles for each in own) >= len(own) > 0:
                found.append(sheet)
        return found

    def _parts(self, figure: Figure) -> list[Figure]:
        """A list by shift is a figure for each shift. A row of stocks may start with the opening one."""
        if not figure.periods:
            return [figure]
        if figure.periods.is_list and not figure.product and not figure.where:
            is_beside_demand = any(figure.table == each.table for each in self._demand)
            keys = (line for line in figure.names if line.repeats and 1 < len({*line.filled}) < 10)
            if not is_beside_demand and (line := next(keys, None)):
                return figure.split(line)
        words = figure.wording.words
        state = min(words & {"stock", "worker"}, default=None)
        is_first = figure.first[1:3] == figure.range.area[:2] and 1 in map(
            figure.range.length, (0, 1)
        )
        if state and is_first and "opening" in words and names_a_decision(figure.wording):
            self.decisions.append(figure)
            self._accounts.ignore(figure, THEIR_PLAN)
            return [figure.head(figure.label), figure]
        if figure.typed == figure.cells[:1] and figure.cells[2:] and state and is_first:
            self._accounts.ask(
                head := figure.head(figure.label),
                "It is typed, and the rest of its line is worked out.",
            )
            return [head, figure]
        return [figure]

    def _set_their_plan_aside(self) -> None:
        """A typed line is of their plan only beside their output: by itself, Overtime may be a limit."""
        figures = self._accounts.still_open(self.figures)
        named = [
            each
            for each in figures
            if each.periods
            and names_a_decision(each.wording)
            and not roles.role_of(each.wording, True)
        ]
        with_output = {each.sheet.name for each in named if own_plan.is_output(each)}
        for figure in sorted(figures, key=lambda each: not self._solver.changes(each)):
            is_named = figure in named and (
                figure.sheet.name in with_output or len(figure.typed) < 2
            )
            if is_named or self._solver.changes(figure):
                self.decisions.append(figure)
                if not self._may_be_a_limit(figure):
                    self._accounts.ignore(figure, THEIR_PLAN)

    def _may_be_a_limit(self, figure: Figure) -> bool:
        words = figure.wording.words
        is_bare = words <= {"subcontract", "buy", "unit", "quantity"} and len(figure.typed) > 1
        return is_bare and any(figure.numbers) and not self._solver.changes(figure)

    def _is_an_input(self, figure: Figure, role: Role) -> bool:
        accounts, each = self._accounts, links.LINKABLE.get(role.name)
        if len(figure.typed) < len(figure.cells) and self._is_a_result(figure, role):
            return False
        if figure.periods and not self.covered(figure):
            return False
        if figure.periods and each and not each.varies:
            accounts.ask(figure, f"It is by period, but {role.name} takes one figure.")
        elif (figure.periods and figure.periods.is_list and self._is_beside_orders(figure)) or not (
            figure.is_single or figure.periods or figure.product
        ):
            return False
        return accounts.is_open(figure)

    def _is_beside_orders(self, figure: Figure) -> bool:
        """A price on each order is no price for the period."""
        is_dated = figure.periods and len({c.text for c in figure.periods.labels}) != len(
            self.covered(figure)
        )
        return bool(is_dated) and any(figure.table == each.table for each in self._demand)

    def _is_a_result(self, figure: Figure, role: Role) -> bool:
        """Worked out from their plan or from the demand, as their own costs are."""
        workings = own_plan.reads(self._sheets, [figure])
        if not any(own_plan.is_read(each, workings) for each in self.decisions):
            is_a_sum = any(a[:2] != a[2:] for own in workings.areas.values() for a in own)
            is_from_demand = any(own_plan.is_read(each, workings) for each in self._demand)
            is_a_cost = figure.wording.is_money and "unit" not in figure.wording.per
            if not (is_from_demand or (is_a_cost and (is_a_sum or bool(figure.periods)))):
                return False
            if role.name in ("Minimum stock", "Closing stock") and "safety" in figure.wording.words:
                return False
        self._accounts.ignore(figure, THEIR_PLAN)
        return True

    def _choose(self, rivals: list[Figure]) -> list[Figure]:
        """Figures for other products or periods are no rivals."""
        home = self._demand[0].sheet if self._demand else None
        chosen: list[Figure] = []
        for figure in sorted(
            rivals,
            key=lambda f: (
                not f.typed,
                not _is_priced(f),
                f.sheet is not home,
                not is_all_ours(f.label),
                "unit" not in f.wording.per,
                bool(f.periods),
            ),
        ):
            first = next((other for other in chosen if self._overlap(figure, other)), None)
            if first is None:
                chosen.append(figure)
            elif {*figure.numbers} == {*first.numbers} and (
                figure.numbers == first.numbers or first.is_single or figure.is_single
            ):
                self._accounts.ignore(figure, A_COPY)
            elif not figure.typed or self._is_their_total(figure):
                self._accounts.ignore(figure, THEIR_PLAN)
            else:
                self.beaten_by[figure] = first
        return sorted(chosen, key=rivals.index)

    def _overlap(self, figure: Figure, other: Figure) -> bool:
        if figure.products and other.products and figure.products.isdisjoint(other.products):
            return False
        return not (
            figure.periods
            and other.periods
            and self.covered(figure).isdisjoint(self.covered(other))
        )

    def _is_their_total(self, figure: Figure) -> bool:
        return figure.wording.is_money and any(
            own_plan.rate_behind(figure, each) for each in self.quantities(figure)
        )

    def quantities(self, costs: Figure) -> list[Figure]:
        """The lines beside a line of costs of which it could be the total."""
        lines = (*self.decisions, *self._demand)
        return [
            each for each in lines if costs.periods and each.periods and each.sheet is costs.sheet
        ]


def _is_a_cost(role: Role) -> bool:
    return role.name in links.LINKABLE and links.LINKABLE[role.name].kind.measure == "money"


def _is_priced(figure: Figure) -> bool:
    return figure.wording.is_money or figure.wording.is_headed("cost")


def period_length(
    calendar: Calendar | None, demand: list[Figure], wordings: list[Wording]
) -> str | None:
    """By the labels of the periods, by their heading, or by the one span that all rates are for."""
    heading = demand[0].periods.heading if demand and demand[0].periods else None
    if calendar and calendar.length:
        return calendar.length
    if heading in ("Day", "Week", "Month", "Quarter", "Year"):
        return heading.lower()
    said = {wording.time for wording in wordings} - {None, "hour"}
    spans = said - {"day", "year"} or said - {"year"} or said
    return spans.pop() if len(spans) == 1 and (len(said) == 1 or "day" not in spans) else None
