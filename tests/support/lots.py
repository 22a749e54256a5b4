"""The search among many lots, by itself: with no help from HiGHS's search of the whole program."""

import itertools

import pytest

from smoothplan import Problem, Product, Resource
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Values
from smoothplan.planning.check import check_plan
from smoothplan.planning.lots import aside, attempt, bound
from smoothplan.planning.lots.search import LotSearch
from smoothplan.planning.planner import Planner, Solved
from smoothplan.planning.plans import plan_from
from smoothplan.planning.standing import Standing

LONG = 600
"""Seconds that no test needs, so that rounds are counted and not timed."""


def negotiated(problem, tries=1):
    """The checked plan of so many negotiations, or None after a few more; and the bound from prices."""
    data = Model(problem)
    planner, standing = Planner(data), Standing(data, 0.0)
    search = LotSearch(data, planner.program, data.peers.lots, assumes=True)
    program, settle = planner.at(problem.commitment), attempt.Attempt._settle
    is_over, count = [], itertools.count()

    def counted(self, *arguments):
        if next(count) < tries + 2 * (self.plan is None):
            return settle(self, *arguments)
        is_over.append(self._aside.priced(lambda: True))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(aside, "MOST_SEARCHED", 0)
        patch.setattr(aside.Aside, "bound_by_fractions", lambda self: None)
        patch.setattr(bound, "_ROUNDS", 50)
        patch.setattr(attempt.Attempt, "_settle", counted)
        patch.setattr(attempt.Attempt, "_is_decided", lambda self: bool(is_over))
        patch.setattr(attempt, "_REPAIRS", 4)
        found = search.run(program, [], standing, LONG, LONG)
    if not found.found:
        return None, standing.bound
    plan = plan_from(data, Values(program, found.x, problem.commitment))
    assert check_plan(data, plan, Solved(program, found, plan)).failures == ()
    return plan, standing.bound


WAGNER_WHITIN = {
    "demand": [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56],
    "setup_cost": [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114],
    "holding": 1,
}
"""The example of Wagner and Whitin (1958), whose best plan costs 864."""


def copies(count, hours=1e6, product=WAGNER_WHITIN, **settings):
    """So many of one product, on one machine."""
    items = [Product(name=f"P{p}", resource_hours={"M": 1}, **product) for p in range(count)]
    return Problem(items, resources=[Resource("M", hours)], **settings)
