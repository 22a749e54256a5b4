"""Random mixes of format 3's features, on top of all the others."""

import random
from dataclasses import replace

from smoothplan import InputError, Route, Rule, Term
from tests.support.problems import factory


def with_choices(seed, lots=True):
    """The first draw that the model accepts: a few combinations are refused by design."""
    r = random.Random(f"choices {seed}")
    base = replace(factory(seed, lots), commitment_curve=False)
    while True:
        try:
            return _Draw(r, base, lots).problem()
        except InputError:
            continue


class _Draw:
    def __init__(self, r, base, lots):
        self.r, self.base, self.lots = r, base, lots

    def maybe(self, chance, *choices, otherwise=None):
        return self.r.choice(choices) if self.r.random() < chance else otherwise

    def series(self, chance, *choices):
        return self.maybe(chance, [self.r.choice(choices) for _ in self.base.periods])

    def problem(self):
        base, may_open = self.base, not self.base.classes
        problem = replace(
            base,
            products=[self.product(item) for item in base.products],
            shifts=[replace(each, **self.opening(may_open)) for each in base.shifts],
            resources=[self.machine(each) for each in base.resources],
            workforce=self.classes() if base.classes else None,
        )
        count = self.r.choice([0, 0, 1, 2])
        return replace(problem, own_rules=[self.rule(problem, f"Rule {n}") for n in range(count)])

    def product(self, item):
        routes = [self.route(item, f"Way {n}") for n in range(self.r.choice([0, 0, 2, 3]))]
        return replace(
            item,
            routes=routes,
            yield_=self.maybe(0.2, 0.8, 1.25, otherwise=1),
            opening_backlog=self.maybe(0.2, 15, 60, otherwise=0),
            shelf_life=self.maybe(0.2, 0, 1, 1, 2),
            stock_shortfall=self.series(0.3, 1, 6, None),
        )

    def route(self, item, name):
        maybe, series, chance = self.maybe, self.series, 0.25 * self.lots
        bought = self.r.random() < 0.3
        return Route(
            name,
            bought=bought,
            cost=series(0.8, 20, 30) if bought else series(0.7, 0, 2, 5),
            hours_per_unit=maybe(0.4 * (not bought), 0, 0.5, 2),
            resource_hours={
                m.name: maybe(0.5 * (not bought), 0, 0.3, 1) for m in self.base.resources
            },
            yield_=series(0.3, 0.5, 0.9, None),
            lead_time=series(0.2, 0, 1, None),
            setup_cost=series(chance, 0, 80, None),
            minimum_lot=maybe(chance, 0, 60),
            lot_multiple=maybe(chance / 2, 20),
            maximum_output=series(0.3, 30, 80, None),
            components=None
            if bought
            else {part: 1.5 for part in item.components or () if maybe(0.5, 1)},
            is_open=series(0.2, True, True, False) or True,
        )

    def opening(self, is_allowed=True):
        if not (is_allowed and self.lots and self.r.random() < 0.35):
            return {}
        costs = {
            "fixed_cost": self.series(0.8, 0, 90, 400),
            "start_cost": self.series(0.6, 50, 300),
        }
        return costs | {"open_at_start": self.maybe(0.5, 0, 1)}

    def machine(self, machine):
        more = {"number": self.series(0.3, 1, 2), "minimum_hours": self.series(0.2, 0, 20)}
        return replace(machine, **more, **self.opening())

    def classes(self):
        (force,), maybe = self.base.classes, self.maybe
        force = replace(
            force,
            attrition=maybe(0.3 * (not force.whole_workers), 0.1, otherwise=0),
            training_periods=maybe(0.4, 1, 2, otherwise=0),
            trainee_wage=maybe(0.5, 0, 40),
            trainer_hours=maybe(0.3, 2, otherwise=0),
            wage=self.series(0.3, 60, 110) or force.wage,
        )
        first = replace(self.base.shifts[0], capacity=self.r.choice([6, 15]), cost=3)
        temps = replace(
            force,
            name="Temps",
            opening_workers=0,
            minimum_workers=0,
            hiring_cost=20,
            layoff_cost=0,
            training_periods=0,
            shifts=maybe(0.7, [first]),
        )
        return maybe(0.6, [force, temps], otherwise=force)

    def rule(self, problem, name):
        r, item = self.r, self.r.choice(problem.products)
        route = r.choice([None, *item.routes])
        kinds = [
            ("Stock", item.name, 30),
            ("Sales", None, 90),
            ("Backlog", None, 10),
            ("Bought", None, 20),
        ]
        kinds += [("Output", item.name, 60), *[("Setups", None, 1)] * self.lots]
        kinds += [("Hours", each.name, 60) for each in (*problem.shifts, *problem.resources)]
        kinds += [
            ("Open", each.name, 0.6)
            for each in (*problem.shifts, *problem.resources)
            if each.opens_by_choice
        ]
        kinds += [("Overtime", None, 5)] * len(problem.resources)
        kinds += [
            (q, each.name, 3) for each in problem.classes for q in ("Workers", "Hires", "Layoffs")
        ]
        quantity, of, size = r.choice(kinds)
        on = route.name if route and quantity == "Output" and not route.bought else None
        terms = [Term(quantity, of, route=on, times=self.series(0.3, 1, 2, None) or 1)]
        terms += [Term("Stock", times=-0.01 * size)] * r.choice([0, 0, 1])
        per = r.choice(["period", "total"])
        side = r.choice(["at_most", "at_most", "at_least"])
        bound = (
            size * (len(problem.periods) if per == "total" else 1) / (1 if side == "at_most" else 2)
        )
        return Rule(name, terms, per=per, penalty=self.maybe(0.4, 0.5, 40), **{side: bound})
