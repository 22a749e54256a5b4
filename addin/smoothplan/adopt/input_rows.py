"""The rows for the figures that have a role, and for the inputs that a plan needs and we lack."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from smoothplan.adopt import own_plan, products, roles
from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.conversions import Conversions
from smoothplan.adopt.placing import Placing
from smoothplan.adopt.roles import CAPACITY, COST, OVERTIME, REGULAR, Role
from smoothplan.adopt.rows import Proposed, rows_for, unconverted
from smoothplan.adopt.tables.figures import Figure, one_label
from smoothplan.adopt.terms import CannotConvertError, Term
from smoothplan.catalogue import links

_OF_WORKERS = [name for name, each in links.LINKABLE.items() if each.owner == "workforce"]
_IF_NONE = {
    "Holding": "If you have no costs, type 1: the plan then builds ahead as little as it can.",
    COST: "If it has no cost of its own, type 0.",
    CAPACITY: "For machines, use Resource hours and Hours on resource in its place.",
}


class InputRows:
    def __init__(
        self, placing: Placing, length: str | None, periods: int, accounts: Accounts
    ) -> None:
        self._placing, self._by_role, self._accounts = placing, placing.by_role, accounts
        self._convert, self._periods = Conversions(placing.by_role, length), periods
        self.rows: list[Proposed] = []
        self._shifts()
        if self._convert.has_workforce:
            self._workforce()
        self._the_rest()

    def _add(
        self, name: str, convert: Callable[[], Term], figure: Figure | None, of: str | None = None
    ) -> None:
        """A figure that we cannot convert is left to the planner to."""
        if figure and figure.product and not links.LINKABLE[name].is_by_product:
            return self._accounts.ask(figure, f"It is by product, but {name} is for all products.")
        try:
            rows = list(rows_for(name, convert(), of))
        except CannotConvertError as error:
            term = error.nearest or (Term.of(figure) if figure else None)
            rows = list(unconverted(name, term, of, str(error))) if term else []
        self.rows += rows
        self._accounts.used.update(each for row in rows for each in row.figures)

    def _typed(self, name: str, value: float | str, note: str, of: str | None = None) -> None:
        self.rows.append(Proposed(name, {"Cells": value, **({"Of": of} if of else {})}, note))

    def _has_row(self, name: str, of: str | None = None) -> bool:
        return any(row.name == name and (of is None or _is_of(row, of)) for row in self.rows)

    def _need(self, name: str, of: str | None = None) -> None:
        """An empty row stops the solve."""
        if not self._has_row(name, of):
            lack = f"Not found for {of}" if of else "Not found"
            note = f"{lack}. Under Cells, point at it or type it. {_IF_NONE.get(name, '')}"
            self.rows.append(Proposed(name, {"Of": of} if of else {}, note.strip()))

    def _shift_names(self) -> list[str]:
        named, convert = self._by_role.keys(), self._convert
        shifts = [
            role.of
            for role in named
            if role.of
            and role.name in (CAPACITY, COST, roles.PREMIUM)
            and (
                roles.is_usual_shift(role.of)
                or {Role(CAPACITY, role.of), Role(COST, role.of)} <= named
            )
        ]
        has_machines = any(role.name == products.USE for role in named)
        if (
            has_machines
            and not any(role.name == CAPACITY for role in named)
            and not convert.has_workforce
        ):
            return []
        has_regular = convert.has_workforce or not set(shifts) - {OVERTIME}
        shifts = list(dict.fromkeys([REGULAR, *shifts] if has_regular else shifts))
        return sorted(shifts, key=lambda name: (name != REGULAR, name == OVERTIME))

    def _shifts(self) -> None:
        shifts, own = self._shift_names(), self._by_role.get(Role(COST, REGULAR), [])
        # What it costs to make each product is paid on every unit made, as material is.
        is_material = own and (not shifts or all(each.product for each in own))
        if is_material and not shifts[1:] and not self._convert.has("Material"):
            for figure in own:
                self._add("Material", partial(self._convert.plain, "Material", figure), figure)
            for shift in shifts:
                self._typed(COST, 0.0, "The cost of making is under Material, by product.", shift)
        for shift in shifts:
            self._capacity(shift)
            if not self._has_row(COST, shift):
                self._cost(shift)
            if self._convert.has("Maximum output") and not self._has_row(CAPACITY):
                self._typed(CAPACITY, "unlimited", "Each product has a capacity of its own.", shift)
            self._need(CAPACITY, shift)
            self._need(COST, shift)

    def _capacity(self, shift: str) -> None:
        convert, own = self._convert, self._by_role.get(Role(CAPACITY, shift), [])
        for figure in own:
            self._add(CAPACITY, partial(convert.capacity, figure, shift), figure, shift)
        if shift == REGULAR and not self._has_row(CAPACITY, shift):
            self._add(CAPACITY, convert.regular_capacity, None, shift)
        covered = {t for figure in own for t in self._placing.covered(figure)}
        if own and all(each.periods for each in own) and len(covered) < self._periods:
            self._accounts.doubt(
                own, f"'{own[0].label}' lacks some periods, which get no capacity."
            )

    def _cost(self, shift: str) -> None:
        convert, own = self._convert, self._by_role.get(Role(COST, shift), [])
        hourly = convert.hourly_wage()
        if shift == REGULAR and convert.has_workforce and (hourly or convert.has("Wage")):
            for figure in (f for f in own if f is not hourly and not _is_per_unit(f)):
                self._accounts.ask(figure, "It may be the wage again, or a cost for each unit.")
            own = [figure for figure in own if figure is not hourly and _is_per_unit(figure)]
            if not own:
                return self._typed(COST, 0.0, "The wage pays for it.", shift)
        if not own and convert.has(roles.PREMIUM, shift):
            premium = self._by_role[Role(roles.PREMIUM, shift)][0]
            self._add(COST, convert.cost_with_premium, premium, shift)
        for figure in own or [each for each in [hourly] if each and shift == REGULAR]:
            self._add(COST, partial(self._rate, figure, convert.cost), figure, shift)

    def _rate(self, figure: Figure, convert: Callable[[Figure], Term]) -> Term:
        """A line of costs may be their own quantities times the rate, pasted as values."""
        if _is_per_unit(figure) or not figure.periods:
            return convert(figure)
        quantities = self._placing.quantities(figure)
        for quantity in quantities:
            if pair := own_plan.rate_behind(figure, quantity):
                self._accounts.used.add(figure)
                cost, amount = (
                    replace(each, range=one_label(cell).range, periods=None, spans=[])
                    for each, cell in zip((figure, quantity), pair)
                )
                if len({*quantity.numbers} - {0}) < 2:  # One figure is a multiple of any other.
                    self._accounts.doubt([cost], "That is your own total, over your own quantity.")
                return Term.of(cost) / Term.of(amount)
        theirs = [
            each for each in quantities if each in self._placing.decisions and len(each.typed) > 1
        ]
        varies = len({*figure.numbers}) > 1 and min(figure.numbers) < max(figure.numbers) / 2
        if theirs and (
            varies or any(min(figure.numbers) >= max(each.numbers) > 0 for each in theirs)
        ):
            raise CannotConvertError(
                "It could be a cost for each unit, or the total of your own plan."
            )
        return convert(figure)

    def _workforce(self) -> None:
        convert = self._convert
        for figure in (
            [wage] if (wage := convert.hourly_wage()) else self._by_role.get(Role("Wage"), [])
        ):
            self._add("Wage", partial(self._rate, figure, convert.wage), figure)
        for name in (name for name in _OF_WORKERS if name != "Wage"):
            self._plain(Role(name))
            if links.LINKABLE[name].is_required:
                self._need(name)
        if not convert.has(COST, REGULAR):
            self._need("Wage")

    def _plain(self, role: Role) -> None:
        convert = partial(self._convert.plain, role.name)
        for figure in self._by_role.get(role, []):
            is_a_cost = links.LINKABLE[role.name].kind.measure == "money"
            term = partial(self._rate, figure, convert) if is_a_cost else partial(convert, figure)
            self._add(role.name, term, figure, role.of)

    def _the_rest(self) -> None:
        done = (CAPACITY, COST, roles.DAYS, *_OF_WORKERS)
        order = [name for name in links.in_order() if name not in done]
        for role in sorted(
            (r for r in self._by_role if r.name in order), key=lambda r: order.index(r.name)
        ):
            if role.name != "Hours per unit" or self._convert.in_hours:
                self._plain(role)
        if not self._periods and not self._has_row("Holding"):
            self._typed("Holding", 0.0, "With no periods, nothing is held.")
        if not self._has_row("Holding rate"):
            self._need("Holding")


def _is_per_unit(figure: Figure) -> bool:
    return "unit" in figure.wording.per | figure.wording.words or (
        "production" in figure.wording.words and not figure.periods
    )


def _is_of(row: Proposed, name: str) -> bool:
    of = row.row.get("Of")
    return of == name or (
        isinstance(of, list) and any(n.values == [name] for n in row.figures[0].names)
    )
