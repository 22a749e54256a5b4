"""The few changes to a planner's output that bring most of the saving. Each is solved."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np

from smoothplan.analysis.cycle.outputs import Outputs
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock

_MOST_MOVES, _ENOUGH = 5, 0.9
_EFFORT = 20_000
"""Solves allowed for each move, times the number of figures in the plan."""


@dataclass(frozen=True, eq=False)
class Move:
    change: Floats
    """Of each figure of the planner's."""
    saving: float
    """After the moves before it."""


def best_moves(
    problem: Problem, mine: Outputs, start: Plan, best: Plan, clock: Clock
) -> tuple[Move, ...]:
    """Greedy. A change of few figures is preferred, as long as enough moves are left."""
    target, units, cost = mine.of(best), mine.units, start.full_cost
    size, whole = max(target.max(), units.max()) or 1.0, cost - best.full_cost
    is_searched = Model(problem).whole
    tries, moves = min(max(_EFFORT // start.output.size, 2), 12), list[Move]()
    while len(moves) < _MOST_MOVES and cost - best.full_cost > max(
        (1 - _ENOUGH) * whole, 1e-9 * cost
    ):
        tried = []
        for change in _candidates(tidy(target - units, 1000 * size), tries):
            if is_searched and clock.is_up():
                break
            changed = Outputs(mine.whose, np.maximum(units + change, 0)).fixed_in(problem)
            if (plan := solve_alone(changed, clock).plan) and cost - plan.full_cost > 0.01 * whole:
                tried.append(Move(change, float(tidy(cost - plan.full_cost, 100 * cost))))
        if not tried:  # No part of the way pays by itself, so what is left is one change.
            rest = tidy(target - units, 1000 * size)
            if rest.any() and not moves:
                moves.append(Move(rest, float(tidy(cost - best.full_cost, 100 * cost))))
            break
        share = (cost - best.full_cost) / (2 * (_MOST_MOVES - len(moves)))
        large = [move for move in tried if move.saving >= share]
        moves.append(
            max(large, key=lambda move: move.saving / np.count_nonzero(move.change))
            if large
            else max(tried, key=lambda move: move.saving)
        )
        units, cost = np.maximum(units + moves[-1].change, 0), cost - moves[-1].saving
    return tuple(moves)


def _candidates(gap: Floats, most: int) -> list[Floats]:
    """The largest of each kind in turn. ``gap`` is the best plan's output less the planner's."""
    shifts = sorted(_shifts(gap), key=lambda s: -abs(s[3]) * (1 + abs(s[1] - s[2])) ** 0.5)[:most]
    simple = []
    for row, source, target, units in shifts:
        simple.append(change := np.zeros_like(gap))
        change[row, source] = -units
        change[row, target] = units
    spans = sorted(_stretches(gap), key=lambda span: -np.abs(gap[span]).sum())[:most]
    wide = []
    for span in spans:
        wide.append(change := np.zeros_like(gap))
        change[span] = gap[span]
    mixed = (
        c for three in zip_longest(simple[::2], wide, simple[1::2]) for c in three if c is not None
    )
    return list({change.tobytes(): change for change in mixed}.values())[:most]


def _shifts(gap: Floats) -> Iterator[tuple[int, int, int, float]]:
    """Row, from, to and units; from and to are one period where output just rises or falls."""
    for row, figures in enumerate(gap.tolist()):
        waiting: list[tuple[int, float]] = []
        for t, left in enumerate(figures):
            while waiting and waiting[0][1] * left < 0:
                earlier, units = waiting.pop(0)
                moved = min(abs(units), abs(left))
                yield (row, earlier, t, moved) if units < 0 else (row, t, earlier, moved)
                if abs(units) > abs(left):
                    waiting.insert(0, (earlier, units + left))
                left = left + units if abs(left) > abs(units) else 0.0
            if left:
                waiting.append((t, left))
        yield from ((row, t, t, units) for t, units in waiting)


def _stretches(gap: Floats) -> Iterator[tuple[slice, slice]]:
    """Runs of periods after which both plans have made the same: of one row, or of all."""
    is_level = np.abs(gap.cumsum(1)) <= 1e-9 * np.abs(gap).max()
    each_row = [slice(r, r + 1) for r in range(len(gap))]
    for rows in [*each_row, slice(None)] if each_row[1:] else each_row:
        ends = [0, *(np.flatnonzero(is_level[rows].all(0)) + 1).tolist(), gap.shape[1]]
        yield from ((rows, slice(a, b)) for a, b in pairwise(ends) if gap[rows, a:b].any())
