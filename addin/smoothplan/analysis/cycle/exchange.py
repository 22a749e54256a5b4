"""The plan and its what-ifs try each other's whole numbers, so that luck does not pass for a saving."""

from collections.abc import Sequence
from itertools import pairwise

from smoothplan.analysis.scenarios import Solves
from smoothplan.features.in_use import Model
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner


def exchange_plans(
    planner: Planner, main: Solves, what_ifs: Sequence[tuple[Model, Solves]], clock: Clock
) -> None:
    """Changes the solves in place. Each what-if has already started from the main problem's plans."""
    before = dict(main)
    for _, solves in what_ifs:
        _take(planner, main, solves, clock)
    gained = {level: each for level, each in main.items() if each is not before[level]}
    for data, solves in what_ifs:
        if gained and clock.left and any(each.may_gain for each in solves.values()):
            _take(Planner(data, like=planner), solves, gained, clock)


def _take(planner: Planner, own: Solves, offered: Solves, clock: Clock) -> None:
    for level in sorted(own.keys() & offered.keys()):
        if clock.left:
            own[level] = planner.improved(own[level], level, offered[level], clock)
    # A plan for one commitment serves any lower one, which therefore must not be left dearer.
    levels = sorted(own, reverse=True)
    for higher, level in pairwise(levels):
        if own[higher].solution.cost < own[level].solution.cost:
            own[level] = planner.improved(own[level], level, own[higher], clock)
