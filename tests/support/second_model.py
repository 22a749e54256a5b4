"""The whole model written out again, one inequality at a time, with none of the product's code.

It goes other ways where it can: stock that spoils is kept by age, and trainees by intake.
"""

import math
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np
from scipy.optimize import LinearConstraint, milp

from smoothplan import Route
from tests.support.problems import per_period

HUGE_LOT = 20_000


def shift_table(problem):
    """For each shift, its (capacity, cost) in each period."""
    periods = len(problem.periods)
    if problem.cost_curve:
        steps = pairwise(problem.cost_curve.points)
        return [[(b[0] - a[0], (b[1] - a[1]) / (b[0] - a[0]))] * periods for a, b in steps]
    days = per_period(problem.working_days, periods, 1)
    return [
        [
            (capacity * d, cost)
            for capacity, cost, d in zip(
                per_period(s.capacity, periods), per_period(s.cost, periods), days
            )
        ]
        for s in problem.shifts
    ]


def holding_shares(problem, t):
    """How much of a period's holding rate falls on its opening and on its ending stock."""
    last = t == len(problem.periods) - 1
    return {
        "carried stock": (0, 0 if last else 1),
        "ending stock": (0, 1),
        "average stock": (0.5, 0.5),
    }[problem.holding_charged_on]


def covered(demand, lengths, t, cover):
    """The demand of so much time after period t."""
    total, k = 0, t + 1
    while cover > 0:
        last = min(k, len(demand) - 1)
        total += demand[last] * min(cover / lengths[last], 1)
        cover, k = cover - lengths[last], k + 1
    return total


def textbook_cost(problem, setups=None):
    """None if it has no plan. It counts revenue forgone.

    With ``setups``, by route, those are held, and all else may be split.
    """
    return SecondModel(problem, setups).solve()


class SecondModel:
    def __init__(self, problem, setups):
        self.problem, self.held, self.periods = problem, setups, len(problem.periods)
        self.cost, self.rows = defaultdict(float), []
        self.routes = [
            (p, item, route)
            for p, item in enumerate(problem.products)
            for route in item.routes or [Route("")]
        ]
        self.counted = {
            r
            for rule in problem.own_rules
            for term in rule.terms
            if term.quantity == "Setups"
            for r in self.chosen(term)
        }
        for t in range(self.periods):
            self.shifts(t)
            self.machines(t)
            self.limits(problem.limits, range(len(problem.products)), t)
            for r in range(len(self.routes)):
                self.route(r, t)
            for p, item in enumerate(problem.products):
                self.limits(item.limits, [p], t)
                self.product(p, item, t)
        for rule in problem.own_rules:
            self.rule(rule)

    def between(self, low, terms, high):
        self.rows.append(
            (-math.inf if low is None else low, terms, math.inf if high is None else high)
        )

    def at(self, value, t, absent=None):
        return per_period(value, self.periods, absent)[t]

    def fact(self, r, name, t, resource=None, absent=0):
        _, item, route = self.routes[r]
        for holder in [route] if route.bought else [route, item]:
            value = getattr(holder, name)
            value = self.at((value or {}).get(resource) if resource else value, t)
            if value is not None:
                return value
        return absent

    def chosen(self, term):
        return [
            r
            for r, (_, item, route) in enumerate(self.routes)
            if term.of in (None, item.name) and term.route in (None, route.name)
        ]

    def load(self, t, hours, setup_time, resource=None):
        return {
            (variable, r, t): self.fact(r, name, t, resource)
            for r in range(len(self.routes))
            for variable, name in (("start", hours), ("set", setup_time))
        }

    def opening(self, pool, number, least, t):
        """The variable for how many are open."""
        name, costs = ("open", pool.name, t), (pool.fixed_cost, pool.start_cost)
        is_a_choice = any(v is not None for each in costs for v in per_period(each, self.periods))
        self.between(least if is_a_choice else number, {name: 1}, number)
        self.cost[name] = self.at(pool.fixed_cost, t, 0)
        if t or pool.open_at_start is not None:
            starts = ("starts", pool.name, t)
            self.cost[starts] = self.at(pool.start_cost, t, 0)
            before = {("open", pool.name, t - 1): -1} if t else {}
            self.between(None, {name: 1, starts: -1} | before, 0 if t else pool.open_at_start)
        return name

    def shifts(self, t):
        problem, worked = self.problem, {}
        for j, shift in enumerate([] if problem.classes else shift_table(problem)):
            capacity, rate = shift[t]
            name = problem.shifts[j].name if problem.shifts else j
            work, paid = ("work", name, None, t), ("paid", j, t)
            worked[work], self.cost[paid] = -1, rate
            self.between(0, {paid: 1, work: -1}, None)
            self.between(None, {work: 1}, capacity)
            if problem.commitment > j:
                self.between(capacity * min(problem.commitment - j, 1), {paid: 1}, None)
            if problem.shifts:
                is_open = self.opening(problem.shifts[j], 1, problem.commitment > j, t)
                self.between(None, {work: 1, is_open: -min(capacity, 10 * HUGE_LOT)}, 0)
        for c, force in enumerate(problem.classes):
            self.head_count(c, force, t)
            for j, shift in enumerate(force.shifts or problem.shifts):
                work = ("work", shift.name, c, t)
                worked[work], self.cost[work] = -1, self.at(shift.cost, t)
                each = self.at(shift.capacity, t) * self.at(problem.working_days, t, 1)
                teaching = dict.fromkeys(self.trainees(c, force, t), force.trainer_hours * (j == 0))
                busy = j == 0 and not force.idle_time_allowed
                self.between(0 if busy else None, {work: 1, ("heads", c, t): -each} | teaching, 0)
        if problem.classes:
            self.between(
                problem.commitment, {("heads", c, t): 1 for c in range(len(problem.classes))}, None
            )
        if worked:
            self.between(0, worked | self.load(t, "hours_per_unit", "setup_time"), 0)

    def trainees(self, c, force, t):
        return [("hire", c, k) for k in range(t + 1) if k + force.training_periods > t]

    def head_count(self, c, force, t):
        heads, hire, fire = (("heads", c, t), ("hire", c, t), ("fire", c, t))
        self.between(force.minimum_workers, {heads: 1}, force.maximum_workers)
        self.cost[heads] = wage = self.at(force.wage, t)
        self.cost[hire] += self.at(force.hiring_cost, t)
        self.cost[fire] = self.at(force.layoff_cost, t)
        for intake in self.trainees(c, force, t):
            self.cost[intake] += wage if force.trainee_wage is None else force.trainee_wage
        self.between(None, {hire: 1}, force.maximum_hires)
        self.between(None, {fire: 1}, force.maximum_layoffs)
        change = {heads: 1, fire: 1} | ({("heads", c, t - 1): force.attrition - 1} if t else {})
        if t >= force.training_periods:
            change["hire", c, t - force.training_periods] = -1
        start = 0 if t else force.opening_workers
        self.between(start, change, start)

    def machines(self, t):
        for machine in self.problem.resources:
            is_open = self.opening(machine, self.at(machine.number, t, 1), 0, t)
            extra, rate = ("extra", machine.name, t), self.at(machine.overtime_cost, t)
            load = self.load(t, "resource_hours", "resource_setup_time", machine.name)
            self.between(None, load | {extra: -1, is_open: -self.at(machine.hours, t)}, 0)
            self.between(0, load | {is_open: -self.at(machine.minimum_hours, t, 0)}, None)
            self.cost[extra] = rate or 0
            most = 0 if rate is None else self.at(machine.overtime, t, 10 * HUGE_LOT)
            self.between(None, {extra: 1, is_open: -most}, 0)

    def limits(self, limits, products, t):
        problem, at = self.problem, self.at

        def total(name):
            return {(name, p, t): 1 for p in products}

        is_sum = limits is problem.limits
        space = {
            ("stock", p, t): problem.products[p].space_per_unit if is_sum else 1 for p in products
        }
        self.between(None, space, at(limits.storage, t))
        given = [limits, problem.limits, problem.products[0].limits]
        given = [each.previous_output for each in given[: 3 if len(problem.products) == 1 else 1]]
        before = 0 if t else next((each for each in given if each is not None), None)
        step = total("make") | ({("make", p, t - 1): -1 for p in products} if t else {})
        ways = (
            (1, limits.increase_cost, limits.maximum_increase),
            (-1, limits.decrease_cost, limits.maximum_decrease),
        )
        for sign, rate, most in () if before is None else ways:
            change = ("change", sign, is_sum, products[0], t)
            self.cost[change] = at(rate, t, 0)
            self.between(
                None, {name: sign * k for name, k in step.items()} | {change: -1}, sign * before
            )
            self.between(None, {change: 1}, at(most, t))
        self.between(None, total("buy"), at(limits.subcontract, t))
        self.between(at(limits.minimum_output, t), total("make"), at(limits.maximum_output, t))
        self.between(at(limits.fixed_output, t), total("make"), at(limits.fixed_output, t))

    def has_setups(self, r):
        names = [(name, None) for name in ("setup_cost", "setup_time", "minimum_lot")]
        names += [("resource_setup_time", each.name) for each in self.problem.resources]
        facts = (self.fact(r, name, t, of) for name, of in names for t in range(self.periods))
        return r in self.counted or any(facts)

    def route(self, r, t):
        route, start, setup = self.routes[r][2], ("start", r, t), ("set", r, t)
        self.cost[start], self.cost[setup] = (
            self.at(route.cost, t, 0),
            self.fact(r, "setup_cost", t),
        )
        is_closed = (
            not self.at(route.is_open, t) or t + self.fact(r, "lead_time", t) >= self.periods
        )
        self.between(None, {start: 1}, 0 if is_closed else self.at(route.maximum_output, t))
        self.between(0, {start: 1, setup: -self.fact(r, "minimum_lot", t)}, None)
        if not self.has_setups(r):
            self.between(None, {setup: 1}, 0)
        elif self.held is None:
            self.between(None, {setup: 1}, 1)
            self.between(None, {start: 1, setup: -HUGE_LOT}, 0)
        else:
            self.between(self.held[r][t], {setup: 1}, self.held[r][t])
            self.between(None, {start: 1}, None if self.held[r][t] else 0)
        if self.held is None and (multiple := self.fact(r, "lot_multiple", t)):
            self.between(0, {start: 1, ("lots", r, t): -multiple}, 0)

    def product(self, p, item, t):
        at, cost, last = self.at, self.cost, t == self.periods - 1
        for name, price, most in (
            ("buy", at(item.subcontract, t), None),
            ("owe", None if last else at(item.backlog, t), None),
            ("lose", at(item.lost_sale, t), item.demand[t] - at(item.minimum_sales, t, 0)),
            ("short", at(item.stock_shortfall, t), None),
            ("waste", None if item.shelf_life is None else 0, None),
        ):
            cost[name, p, t] = price or 0
            self.between(None, {(name, p, t): 1}, 0 if price is None else most)
        cost["make", p, t] = at(item.material, t, 0)
        cost["lose", p, t] += at(item.price, t, 0)
        own = [(r, route) for r, (owner, _, route) in enumerate(self.routes) if owner == p]
        made = {("start", r, t): 1 for r, route in own if not route.bought}
        self.between(0, made | {("make", p, t): -1}, 0)
        arriving = {("new", p, t): -1, ("buy", p, t): 1} | {
            ("start", r, k): self.fact(r, "yield_", k, absent=1)
            for r, _ in own
            for k in range(t + 1)
            if k + self.fact(r, "lead_time", k) == t
        }
        self.between(-at(item.receipts, t, 0), arriving, -at(item.receipts, t, 0))
        self.stock(p, item, t)
        orders = {(name, p, k): 1 for name in ("ship", "lose") for k in range(t + 1)}
        to_date = sum(item.demand[: t + 1]) + item.opening_backlog
        self.between(to_date, orders | {("owe", p, t): 1}, to_date)
        known, days = (
            [*item.demand, *item.later_demand],
            per_period(self.problem.calendar_days, self.periods),
        )
        floor = max(
            at(item.minimum_stock, t, 0),
            covered(known, [1] * len(known), t, item.periods_of_cover),
            covered(known, days, t, item.days_of_cover),
        )
        self.between(floor, {("stock", p, t): 1, ("short", p, t): 1}, None)
        self.between(item.closing_stock * last, {("stock", p, t): 1}, None)

    def stock(self, p, item, t):
        kept, holding = 1 - self.problem.stock_loss, self.at(item.holding, t)
        holding = self.at(item.holding_rate, t) * item.unit_value if holding is None else holding
        on_opening, on_ending = (s * holding for s in holding_shares(self.problem, t))
        self.cost["first", p, t], self.cost["stock", p, t] = on_opening, on_ending
        start = 0 if t else item.opening_stock
        self.between(
            start, {("first", p, t): 1} | ({("stock", p, t - 1): -kept} if t else {}), start
        )
        signs = {"first": 1, "new": 1, "ship": -1, "waste": -1, "stock": -1}
        flow = {(name, p, t): sign for name, sign in signs.items()}
        for r, (_, parent, route) in enumerate(self.routes):
            parts = (
                {} if route.bought else {**(parent.components or {}), **(route.components or {})}
            )
            if item.name in parts:
                flow["start", r, t] = -parts[item.name]
        self.between(0, flow, 0)
        if item.shelf_life is not None:
            arrivals = [k for k in range(t + 1) if t < k + item.shelf_life]
            self.between(0, {("left", p, k, t): 1 for k in arrivals} | {("stock", p, t): -1}, 0)
            for k in arrivals:
                before = {("new", p, t): -1} if k == t else {("left", p, k, t - 1): -kept}
                self.between(None, {("left", p, k, t): 1} | before, start)

    def quantity(self, term, t):
        """Its variables, and a constant."""
        problem, name = self.problem, term.quantity
        products = [p for p, item in enumerate(problem.products) if term.of in (None, item.name)]
        if name in ("Output", "Bought"):
            own = [r for r in self.chosen(term) if self.routes[r][2].bought == (name == "Bought")]
            more = [("buy", p, t) for p in products if name == "Bought" and term.route is None]
            return dict.fromkeys([*(("start", r, t) for r in own), *more], 1), 0
        if name == "Setups":
            return {("set", r, t): 1 for r in self.chosen(term)}, 0
        if name == "Sales":
            return {("lose", p, t): -1 for p in products}, sum(
                problem.products[p].demand[t] for p in products
            )
        if name in ("Stock", "Backlog"):
            return {("stock" if name == "Stock" else "owe", p, t): 1 for p in products}, 0
        if name == "Open":
            return {("open", term.of, t): 1}, 0
        machines = [each.name for each in problem.resources if term.of in (None, each.name)]
        if name == "Overtime":
            return {("extra", each, t): 1 for each in machines}, 0
        if name == "Hours" and machines:
            return self.load(t, "resource_hours", "resource_setup_time", term.of), 0
        if name == "Hours":
            classes = [
                c
                for c, f in enumerate(problem.classes)
                if term.of in (s.name for s in f.shifts or problem.shifts)
            ]
            return {("work", term.of, c, t): 1 for c in classes or [None]}, 0
        variable = {"Workers": "heads", "Hires": "hire", "Layoffs": "fire"}[name]
        return {
            (variable, c, t): 1 for c, f in enumerate(problem.classes) if term.of in (None, f.name)
        }, 0

    def rule(self, rule):
        sums = defaultdict(Counter)
        for term in rule.terms:
            for t, times in enumerate(per_period(term.times, self.periods)):
                if times is not None:
                    variables, constant = self.quantity(term, t)
                    parts = {name: times * k for name, k in (variables | {"one": constant}).items()}
                    sums[t if rule.per == "period" else "all"].update(parts)
        for when, terms in sums.items():
            constant, broken = terms.pop("one"), ("broken", rule.name, when)
            self.cost[broken] = rule.penalty or 0
            self.between(None, {broken: 1}, 0 if rule.penalty is None else None)
            if rule.at_least is not None:
                self.between(rule.at_least - constant, {**terms, broken: 1}, None)
            if rule.at_most is not None:
                self.between(None, {**terms, broken: -1}, rule.at_most - constant)

    def is_whole(self, name):
        kind, problem = name[0], self.problem
        if self.held is not None:
            return False
        if kind in ("heads", "hire", "fire"):
            force = problem.classes[name[1]]
            return force.whole_workers and (kind == "heads" or force.training_periods > 0)
        return kind in ("set", "lots", "open") or (problem.whole_units and kind in ("start", "buy"))

    def solve(self):
        curve, rows = self.problem.cost_curve, self.rows
        names = list(dict.fromkeys(name for _, terms, _ in rows for name in terms))
        matrix = np.array([[terms.get(name, 0) for name in names] for _, terms, _ in rows])
        found = milp(
            [self.cost[name] for name in names],
            constraints=LinearConstraint(matrix, [r[0] for r in rows], [r[2] for r in rows]),
            integrality=list(map(self.is_whole, names)),
            options={"mip_rel_gap": 0},
        )
        assert found.status in (0, 2), found.message
        constant = curve.points[0][1] * self.periods if curve else 0
        return found.fun + constant if found.status == 0 else None
