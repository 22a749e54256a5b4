"""Hold the head count and the purchases of the planner's own plan, as rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from smoothplan.analysis.cycle.breaches import Breach
from smoothplan.model.arrays import Floats, tidy_number
from smoothplan.model.own_rules import Rule, Term
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem

_NOUNS = {"Workers": "head count", "Bought": "amount bought in"}


class Held(NamedTuple):
    quantity: Literal["Workers", "Bought"]
    whose: str | None
    """The class or the product. None stands for their sum."""
    values: Sequence[float]

    def of(self, plan: Plan, problem: Problem) -> Floats:
        if self.quantity == "Workers" and plan.classes:
            rows, names = plan.classes.workers, [each.name for each in problem.classes]
        else:
            rows, names = plan.bought, [each.name for each in problem.products]
        return np.asarray(rows[names.index(self.whose)] if self.whose else rows.sum(0))


def held_series(problem: Problem) -> list[Held]:
    def parts(
        given: Sequence[float] | Mapping[str, Sequence[float]] | None,
    ) -> Iterator[tuple[str | None, Sequence[float]]]:
        if given:
            yield from given.items() if isinstance(given, Mapping) else [(None, given)]

    workers = [Held("Workers", *each) for each in parts(problem.my_workers)]
    return workers + [Held("Bought", *each) for each in parts(problem.my_bought)]


def with_held(problem: Problem, penalty: float | None = None) -> Problem:
    """The periods that have the same figure share a rule. With a ``penalty``, the rules may give."""
    rules = []
    for quantity, whose, values in held_series(problem):
        if quantity == "Bought" and not _may_buy(problem, whose):
            continue
        for value in dict.fromkeys(values):
            term = Term(quantity, whose, times=[1.0 if each == value else None for each in values])
            name = f"My {_NOUNS[quantity]} of {whose or 'all'}, {value!r}"
            rules.append(Rule(name, [term], at_least=value, at_most=value, penalty=penalty))
    return replace(problem, own_rules=[*problem.own_rules, *rules]) if rules else problem


def _may_buy(problem: Problem, name: str | None) -> bool:
    products = (each for each in problem.products if name in (None, each.name))
    return any(p.subcontract is not None or any(r.bought for r in p.routes) for p in products)


def departures(problem: Problem, nearest: Plan) -> tuple[Breach, ...]:
    """Where a plan that keeps all the limits differs from the figures that were to be held."""
    found = []
    for held in held_series(problem):
        name = ": ".join(filter(None, (f"Nearest workable {_NOUNS[held.quantity]}", held.whose)))
        for t, (given, works) in enumerate(zip(held.values, held.of(nearest, problem).tolist())):
            if abs(given - works) > 1e-6 * max(given, works, 1):
                found.append(Breach(name, t, tidy_number(works), given))
    return tuple(sorted(found, key=lambda each: each.period or 0))
