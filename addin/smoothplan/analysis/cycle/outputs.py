"""Problems with their output fixed, or set free."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from smoothplan.analysis.scenarios import Scenario, solve_alone
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner


class Outputs(NamedTuple):
    """A row for each of these products. None stands for their sum."""

    whose: tuple[int | None, ...]
    units: Floats

    def of(self, plan: Plan) -> Floats:
        return np.array([plan.output.sum(0) if p is None else plan.output[p] for p in self.whose])

    def fixed_in(self, problem: Problem) -> Problem:
        rows = dict(zip(self.whose, self.units.tolist()))
        return _fixed(problem, rows)


def my_outputs(problem: Problem) -> Outputs:
    mine, names = problem.my_plan, [product.name for product in problem.products]
    if not mine:
        return Outputs((), np.zeros((0, len(problem.periods))))
    if isinstance(mine, Mapping):
        whose = tuple(p for p, name in enumerate(names) if name in mine)
        return Outputs(whose, np.array([mine[names[p]] for p in whose], dtype=float))
    return Outputs((None if names[1:] else 0,), np.array([mine], dtype=float))


def _fixed(problem: Problem, rows: Mapping[int | None, Any]) -> Problem:
    products = [
        replace(item, limits=replace(item.limits, fixed_output=rows[p])) if p in rows else item
        for p, item in enumerate(problem.products)
    ]
    total = rows.get(None, problem.limits.fixed_output)
    return replace(problem, products=products, limits=replace(problem.limits, fixed_output=total))


def set_free(problem: Problem) -> Problem:
    return _fixed(problem, dict.fromkeys([None, *range(len(problem.products))]))


def free_plan(planner: Planner, clock: Clock) -> Scenario | None:
    """The best plan with no output fixed, if any is."""
    data = planner.data
    if not data.is_fixed.any():
        return None
    return solve_alone(set_free(data.problem), clock, like=planner)
