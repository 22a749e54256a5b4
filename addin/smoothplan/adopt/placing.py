"""Give each figure its role. A row is certain if its whole label names the input, and it has no rival."""

from collections import defaultdict
from collections.abc import Sequence

from smoothplan.adopt import own_plan, roles
from smoothplan.adopt.accounts import THEIR_PLAN, Accounts
from smoothplan.adopt.blocks import Block, tie_to_blocks
from smoothplan.adopt.own_plan import SolverModel
from smoothplan.adopt.products import resource_roles, tie_to_products
from smoothplan.adopt.roles import Guess, Role
from smoothplan.adopt.surroundings import in_their_company
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.wording import Wording, names_a_decision
from smoothplan.catalogue import inputs, links
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.links.figures import Label
from smoothplan.inputs.links.periods import ALL_PERIODS, periods_of
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact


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
        self.guesses: dict[Figure, Guess] = {}
        self.by_role: dict[Role, list[Figure]] = {}

    def place(self, figures: list[Figure], products: dict[str, str], blocks: list[Block]) -> None:
        for figure in self._accounts.asked:
            tie_to_products(figure, products)
        for figure in self._accounts.still_open(figures):
            tie_to_products(figure, products)
            self.figures += self._parts(figure, figures)
        tie_to_blocks(self.figures, blocks, self._accounts)
        self._set_their_plan_aside()
        free = self._accounts.still_open(self.figures)
        resources = resource_roles(free, self._accounts)
        guesses = {f: Guess(resources[f]) if f in resources else _guess_at(f) for f in free}
        guesses = {f: guess for f, guess in guesses.items() if f.typed or guess}
        self.guesses = in_their_company(guesses, self._demand)
        rivals: dict[Role, list[Figure]] = defaultdict(list)
        sheets = self._sheets_of_the_plan(free)
        for figure, guess in self.guesses.items():
            is_tied = figure.sheet.name in sheets or figure.product or self.covered(figure)
            if (is_tied or figure in resources) and self._is_an_input(figure, guess.role):
                rivals[guess.role].append(figure)
        self.by_role = {role: own for role, each in rivals.items() if (own := self._choose(each))}
        for figure in self._accounts.still_open(self.guesses):
            role, doubt = self.guesses[figure]
            own = self.by_role.get(role, [])
            if doubt != roles.IN_PART and len(own) == 1 and _repeats(figure, own[0]):
                self._accounts.copies[figure] = own[0]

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

    def _sheets_of_the_plan(self, figures: list[Figure]) -> set[str]:
        """Those with the demand, with an input that every plan needs, or with little but inputs."""
        found = {each.sheet.name for each in self._demand}
        for sheet in self._sheets:
            own = [self.guesses.get(f) for f in figures if f.sheet is sheet and f.typed]
            named = [guess.role.name for guess in own if guess and not guess.doubt]
            if {roles.CAPACITY, "Holding"} & {*named} or 3 * len(named) >= len(own) > 0:
                found.add(sheet.name)
        return found

    def _parts(self, figure: Figure, every: list[Figure]) -> list[Figure]:
        """A list by shift is a figure for each shift. A row of stocks may start with the opening one."""
        if not figure.periods:
            return [figure]
        if figure.periods.is_list and not (
            figure.product or figure.where or self.is_beside_demand(figure)
        ):
            keys = (line for line in figure.names if line.repeats and 1 < len({*line.filled}) < 10)
            if line := next(keys, None):
                return figure.split(line)
            return figure.rounds()
        words = figure.wording.words
        is_a_line = 1 in map(figure.range.length, (0, 1)) and len(figure.products) < 2
        starts_filled = figure.first[1:3] == figure.range.area[:2]
        if not (words & {"stock", "worker"} and is_a_line and starts_filled):
            return [figure]
        if "opening" in words and names_a_decision(figure.wording):
            self.decisions.append(figure)
            self._accounts.ignore(figure, THEIR_PLAN)
            head = figure.head(figure.label)
            if figure.typed[1:] and not any(
                own_plan.is_output(f) and f.table == figure.table for f in every
            ):
                self._accounts.doubt([head], "It is the first figure of a line that is all typed.")
            return [head, figure]
        if figure.typed == figure.cells[:1] and figure.cells[2:]:
            head = figure.head("Opening stock" if "stock" in words else "Opening workers")
            self._accounts.doubt(
                [head], f"It starts the line '{figure.label}', whose rest is worked out."
            )
            return [head, figure]
        return [figure]

    def is_beside_demand(self, figure: Figure) -> bool:
        return any(figure.table == each.table for each in self._demand)

    def _set_their_plan_aside(self) -> None:
        """A typed line is of their plan only beside their output: by itself, Overtime may be a limit."""
        figures = self._accounts.still_open(self.figures)
        named = [
            f for f in figures if f.periods and names_a_decision(f.wording) and not _guess_at(f)
        ]
        with_output = {each.sheet.name for each in named if own_plan.is_output(each)}
        with_output |= {each.sheet.name for each in own_plan.output_in_the_balance(named)}
        for figure in sorted(figures, key=lambda each: not self._solver.changes(each)):
            is_named = figure in named and (
                figure.sheet.name in with_output or not figure.typed[1:]
            )
            if is_named or self._solver.changes(figure):
                self.decisions.append(figure)
                self._accounts.ignore(figure, THEIR_PLAN)

    def _is_an_input(self, figure: Figure, role: Role) -> bool:
        if len(figure.typed) < len(figure.cells) and self._is_a_result(figure, role):
            self._accounts.ignore(figure, THEIR_PLAN)
        elif figure.periods:
            each = links.LINKABLE.get(role.name)
            # A price on each order is no price for the period.
            is_dated = len({cell.text for cell in figure.periods.labels}) != len(
                self.covered(figure)
            )
            is_on_orders = figure.periods.is_list and is_dated and self.is_beside_demand(figure)
            return bool(self.covered(figure)) and not is_on_orders and (each is None or each.varies)
        return self._accounts.is_open(figure) and bool(figure.is_single or figure.product)

    def _is_a_result(self, figure: Figure, role: Role) -> bool:
        """Worked out from their plan or from the demand, as their own costs are."""
        workings = own_plan.reads(self._sheets, [figure])
        if any(own_plan.is_read(each, workings) for each in self.decisions):
            return True
        if role.name in ("Minimum stock", "Closing stock") and "safety" in figure.wording.words:
            return False
        is_a_sum = any(a[:2] != a[2:] for own in workings.areas.values() for a in own)
        is_a_cost = figure.wording.is_money and "unit" not in figure.wording.per
        is_from_demand = any(own_plan.is_read(each, workings) for each in self._demand)
        return is_from_demand or (is_a_cost and (is_a_sum or bool(figure.periods)))

    def _choose(self, rivals: list[Figure]) -> list[Figure]:
        """Figures for other products or periods are no rivals. The likeliest of the rest is our guess."""
        chosen: list[Figure] = []
        for figure in sorted(rivals, key=self._unlikeliness):
            first = next((other for other in chosen if self._overlap(figure, other)), None)
            if first is None:
                chosen.append(figure)
            else:
                self._settle_between(first, figure)
        for figure in (each for each in chosen if self.guesses[each].doubt):
            self._accounts.doubt([figure], self.guesses[figure].doubt)
        return sorted(self._accounts.still_open(chosen), key=rivals.index)

    def _unlikeliness(self, figure: Figure) -> tuple[bool, ...]:
        is_at_home = any(figure.sheet is each.sheet for each in self._demand)
        likely = not self.guesses[figure].doubt, figure.typed, figure.wording.is_priced, is_at_home
        return (
            *(not each for each in likely),
            "unit" not in figure.wording.per,
            bool(figure.periods),
        )

    def _settle_between(self, first: Figure, other: Figure) -> None:
        accounts, doubts = self._accounts, [self.guesses[f].doubt for f in (first, other)]
        is_their_total = other.wording.is_money and any(
            own_plan.rate_behind(other, each) for each in self.quantities(other)
        )
        if _repeats(other, first) and roles.IN_PART not in doubts:
            accounts.copies[other] = first
        elif doubts == [roles.IN_PART] * 2:  # A column of codes, or a table of something else.
            accounts.ask(first)
            accounts.ask(other)
        elif not other.typed or is_their_total:
            accounts.ignore(other, THEIR_PLAN)
        elif roles.IN_PART not in doubts:
            accounts.doubt([first], f"{other.range} could be that as well.")
            accounts.ask(other, f"It could be what {first.range} is taken for.")

    def _overlap(self, figure: Figure, other: Figure) -> bool:
        if figure.products and other.products and figure.products.isdisjoint(other.products):
            return False
        are_series = figure.periods and other.periods
        return not (are_series and self.covered(figure).isdisjoint(self.covered(other)))

    def quantities(self, costs: Figure) -> list[Figure]:
        """The lines beside a line of costs of which it could be the total."""
        lines = (*self.decisions, *self._demand)
        return [
            each for each in lines if costs.periods and each.periods and each.sheet is costs.sheet
        ]


def _repeats(figure: Figure, other: Figure) -> bool:
    """On one sheet, equal figures under two titles are two things: Line 1 and Line 2."""
    are_equal = figure.numbers == other.numbers or len({*figure.numbers, *other.numbers}) == 1
    titles = {each.caption for each in (figure, other)} - {""}
    are_apart = figure.sheet is other.sheet and len(titles) > 1
    return figure is not other and are_equal and not are_apart


def _guess_at(figure: Figure) -> Guess | None:
    """A capacity that each product has of its own is the most that can be made of it."""
    guess = roles.guess_at(figure.wording, bool(figure.periods))
    if guess and figure.product and guess.role == Role(roles.CAPACITY, roles.REGULAR):
        return guess._replace(role=Role(inputs.MAXIMUM_OUTPUT.name))
    return guess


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
