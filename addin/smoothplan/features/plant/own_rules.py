"""The planner's own limits: bounds on sums of the plan's quantities."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features import keys
from smoothplan.features.base import Feature
from smoothplan.features.parts import Cost, Limit, LotEffect, Rule, Stage, Values
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask, tidy
from smoothplan.model.own_rules import Term
from smoothplan.model.plan import Plan
from smoothplan.model.quantities import measured, named
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Axis, Bound, Key
from smoothplan.solver.sums import Sum

_SIDES = {inputs.AT_MOST: 1, inputs.AT_LEAST: -1}
_BROKEN = {each: Key(f"beyond {each.name}", (Axis.SOME,)) for each in _SIDES}
_MOVED_BY_A_LOT = ("Output", "Bought", "Stock", "Setups", "Hours", "Overtime")


class OwnRules(Feature):
    allows = Shortcut.DUAL_PRICES | Shortcut.DIRECT_ARRIVALS | Shortcut.LEVEL | Shortcut.SOURCES
    reasons: ClassVar = {
        Shortcut.INTERVALS: "they are not worked out beside rules of your own",
        Shortcut.CHASE: "your own rules may call for stock",
    }
    undelivered = "penalties"
    limits = tuple(
        Limit(each, 3, "one of your own rules cannot be kept", "it breaks one of your own rules")
        for each in _SIDES
    )

    def is_used(self) -> bool:
        return bool(self.data.problem.own_rules)

    def lot_effect(self) -> LotEffect:
        terms = ((rule, term) for rule in self.data.problem.own_rules for term in rule.terms)
        rewards = (
            term.quantity in _MOVED_BY_A_LOT and rule.rewards_more(term) for rule, term in terms
        )
        return LotEffect(may_reward_surplus=any(rewards))

    @cached_property
    def _holds(self) -> Mask:
        """By rule and period. One on a total holds in the last period that it covers."""
        holds = []
        for rule in self.data.problem.own_rules:
            covered = ~np.isnan(self.data.table((term.times for term in rule.terms), np.nan)).all(0)
            is_last = covered & (np.cumsum(covered) == covered.sum())
            holds.append(is_last if rule.per == "total" else covered)
        return np.array(holds)

    def _given(self, field: str) -> Floats:
        """By rule; NaN where it has none."""
        return np.array([getattr(rule, field) for rule in self.data.problem.own_rules], dtype=float)

    def build(self, model: Builder) -> None:
        penalty = self._given("penalty")
        for each, sign in _SIDES.items():
            bound = self._given(each.field)
            rule, period = np.nonzero(self._holds & ~np.isnan(bound)[:, None])
            if not rule.size:
                continue
            total, constant, size = self._sums(model, rule, period)
            size = np.maximum(size, np.abs(np.nan_to_num(bound)))
            may_break = np.where(np.isnan(penalty), 0, np.inf)[rule]
            cost, count = np.nan_to_num(penalty)[rule], len(rule)
            broken = model.variables(
                _BROKEN[each], size[rule], cost, may_break, 1 / size[rule], count, period
            )
            left = sign * total - broken
            is_firm = np.isnan(penalty) & ~np.isnan(bound)
            most = np.where(is_firm, np.inf, 0)[:, None]
            if is_firm.any() and (give := model.give(Bound(each), most, size[:, None])) is not None:
                left = left - give[rule, 0]
            right = sign * (bound[rule] - constant)
            model.inequality(Key(each.name, (Axis.SOME,)), left, size[rule], right, count, period)

    def _sums(self, model: Builder, rule: Any, period: Any) -> tuple[Sum, Floats, Floats]:
        """For rows of these rules and periods: their variables, what is constant, and each rule's size."""
        rules, total = self.data.problem.own_rules, Sum()
        constant, size = np.zeros(len(rule)), np.full(len(rules), 1e-3)
        for k in np.unique(rule).tolist():
            rows = np.flatnonzero(rule == k)
            row_of = rows[
                np.minimum(
                    np.searchsorted(period[rows], np.arange(len(self.data.periods))), len(rows) - 1
                )
            ]
            for term in rules[k].terms:
                times = self.data.table([term.times], 0)[0]
                variables, fixed, typical = self._quantity(model, term)
                total += (times * variables).into(row_of)
                np.add.at(constant, row_of, times * fixed)
                size[k] = max(size[k], np.abs(times).max() * typical)
        return total, constant, size

    def _quantity(self, model: Builder, term: Term) -> tuple[Sum, Floats | float, float]:
        """Its variables, any part of it that is given, and its typical size."""
        data, routes, quantity = self.data, self.data.routes, term.quantity
        on_routes, products = (
            routes.chosen(term.of, term.route),
            named(data.problem.products, term.of),
        )
        machines, classes = (
            named(data.problem.resources, term.of),
            named(data.problem.classes, term.of),
        )
        pools = named(data.shifts, term.of)[data.pools.shift]
        parts: dict[str, list[tuple[Key, Mask]]] = {
            "Output": [(keys.STARTED, on_routes & ~routes.is_bought)],
            "Bought": [
                (keys.STARTED, on_routes & routes.is_bought),
                (keys.BOUGHT, products & (term.route is None)),
            ],
            "Sales": [(keys.SOLD, products)],
            "Stock": [(keys.STOCK, products)],
            "Backlog": [(keys.BACKLOG, products)],
            "Setups": [(keys.SETUPS, on_routes)],
            "Hours": [
                (keys.HOURS, pools),
                (keys.COMMITTED_HOURS, pools),
                (keys.REGULAR_HOURS, machines),
                (keys.OVERTIME, machines),
            ],
            "Open": [(keys.OPEN_SHIFTS, pools), (keys.OPEN_RESOURCES, machines)],
            "Overtime": [(keys.OVERTIME, machines)],
            "Workers": [(keys.WORKERS, classes)],
            "Hires": [(keys.HIRED, classes)],
            "Layoffs": [(keys.LAID_OFF, classes)],
        }
        found = [
            model[key][which] for key, which in parts[quantity] if key in model and which.any()
        ]
        fixed: Floats | float = 0.0
        if quantity == "Open" and not found:  # With no choice, all are open.
            fixed = data.machines[machines].sum(0) if machines.any() else 1.0
        return sum(found, Sum()), fixed, max((model.size_of(each) for each in found), default=1.0)

    def costs(self, values: Values) -> Iterator[Cost]:
        if not np.isnan(self._given("penalty")).all():
            paid = [values.spent(key) for key in _BROKEN.values() if values.has(key)]
            yield Cost(
                Stage.FIXED, "Penalties of rules", sum(paid, np.zeros(len(self.data.periods)))
            )

    def _excess(self, plan: Plan) -> Iterator[tuple[Any, Floats, float]]:
        """Each rule, with how far the plan is beyond it in each period, and what to measure that against."""
        for rule, holds in zip(self.data.problem.own_rules, self._holds):
            values, size = measured(self.data, plan, rule)
            value = np.nansum(values) if rule.per == "total" else np.nan_to_num(values)
            low = -np.inf if rule.at_least is None else rule.at_least
            high = np.inf if rule.at_most is None else rule.at_most
            yield rule, np.maximum(np.maximum(low - value, value - high), 0) * holds, size

    def rules(self, plan: Plan) -> Iterator[Rule]:
        for rule, excess, size in self._excess(plan):
            if rule.penalty is None:
                yield Rule(f"your rule '{rule.name}'", excess, size)

    def checked_cost(self, plan: Plan) -> float:
        paid = (
            (rule.penalty or 0) * tidy(excess, size).sum()
            for rule, excess, size in self._excess(plan)
        )
        return float(sum(paid))
