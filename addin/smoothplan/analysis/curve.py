"""Total cost against commitment.

Between whole shifts the curve is convex, so it lies below its chords and above its tangents.
We solve where two tangents cross until the two meet, or are close enough.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from smoothplan.analysis.scenarios import Scenario
from smoothplan.analysis.tangents import Touch, tangents_for
from smoothplan.analysis.thresholds import Threshold, highest
from smoothplan.model.arrays import tidy_number
from smoothplan.model.plan import Plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.highs import relaxed

CLOSE_ENOUGH = 0.001
SOLVES_FOR_EXACT = 48
"""Once it is plain that an exact curve would take more solves, we settle for `CLOSE_ENOUGH`."""
EFFORT = 500_000
"""Solves allowed, times the program's size."""
_ROUGH = CLOSE_ENOUGH / 2
"""How close to the best a large plan in whole numbers must be, for a point on the curve."""
_SAME = 1e-10
_MOST_SAMPLES = 150


@dataclass(frozen=True)
class Curve:
    points: tuple[tuple[float, float], ...]
    """(commitment, total cost), joined by straight lines. All costs here count revenue forgone."""
    gap: float
    """The true cost is within this share of those lines; 0 where they are exact."""
    free: Threshold
    """The highest commitment that costs nothing extra."""
    without_idle: Threshold | None
    """The highest commitment at which no idle time is paid; None if there is none, or if rough."""
    is_rough: bool = False
    """Its plans are only close to the best, and so say nothing sure about idle time."""


def trace_curve(planner: Planner, scenarios: Sequence[Scenario], clock: Clock) -> Curve | None:
    base = scenarios[0].plan
    if base is None or scenarios[0].status != "optimal" or is_too_rough(scenarios):
        return None
    edges = _edges(planner, base, scenarios)
    if len(edges) < 2:
        return None
    solves = min(400, max(3, EFFORT // len(planner.program.cost)))
    # A chart is not worth as long a search for whole numbers as the plan is.
    plans = _Plans(planner, scenarios, clock.part(0.2))
    if planner.data.whole:
        return _sampled(plans, base, edges[-1], solves)
    points, gap, busy = _traced(planner, edges, solves)
    levels = [level for level, _ in points]
    is_free = [cost <= base.full_cost * (1 + _SAME) for _, cost in points]
    last_free = levels[is_free.count(True) - 1]
    beyond = plans.at(last_free + 1e-6 * edges[-1]) if gap and last_free < edges[-1] else None
    is_highest = beyond is None or beyond.full_cost > base.full_cost
    free = Threshold(last_free, base.full_cost, is_highest)
    # It is usually the last corner at which all that is paid for was used.
    corner = next(((k, cost) for k, cost in points if abs(k - busy) <= 1e-9 * edges[-1]), None)
    if corner and busy and _shows_so(plans, guess := Threshold(*corner, True), edges[-1]):
        return Curve(points, gap, free, guess)
    return Curve(
        points, gap, free, _without_idle(plans, levels, 1e-6 * edges[-1], min(solves // 2, 40))
    )


def is_too_rough(scenarios: Sequence[Scenario]) -> bool:
    """Whether a curve would show the gaps of its plans more than the cost of commitment."""
    return any(each.status == "optimal" and each.gap > _ROUGH for each in scenarios)


def lacks_only_time(planner: Planner, scenarios: Sequence[Scenario]) -> bool:
    """Whether there is a curve to find, and only the time limit has kept us from it."""
    base = scenarios[0]
    can_commit = bool(planner.data.shifts) and np.isfinite(planner.data.capacity[0]).all()
    if not can_commit or is_too_rough(scenarios):
        return False
    if base.status == "stopped":
        return True
    return planner.data.whole and (
        base.plan is None or len(_edges(planner, base.plan, scenarios)) > 1
    )


def _without_idle(
    plans: "_Plans", levels: list[float], step: float, solves: int
) -> Threshold | None:
    """Idle time can vanish again at a higher commitment, so the search starts from the highest known."""
    labour = plans.planner.data.labour_supply
    for level in levels if not labour.has_fixed_hours and len(levels) <= solves else ():
        plans.at(level)
    start = max(
        (level for level, plan in plans.known.items() if plan and _has_no_idle(plan)), default=0
    )
    above = [start, *(level for level in levels if level > start)]
    found = highest(plans.at, _has_no_idle, above, step, solves, plans.planner.data.whole)
    if found and not plans.planner.data.whole and not _shows_so(plans, found, levels[-1]):
        found = highest(plans.as_shown, _has_no_idle, above, step, solves)
    # A head count has no last shift: the curve's end is our own choice.
    return found if labour.has_fixed_hours or not found else replace(found, exact=False)


def _shows_so(plans: "_Plans", found: Threshold, top: float) -> bool:
    """The search takes any cheapest plan. The one that a planner is shown may idle more, or less."""
    here, above = (plans.as_shown(min(found.commitment + more, top)) for more in (0, 1e-4 * top))
    is_the_end = found.commitment + 1e-4 * top >= top
    return bool(
        here and _has_no_idle(here) and (is_the_end or not above or not _has_no_idle(above))
    )


def _has_no_idle(plan: Plan) -> bool:
    return not plan.idle.any()


class _Plans:
    """Proven plans by commitment, each solved once."""

    def __init__(self, planner: Planner, scenarios: Sequence[Scenario], clock: Clock) -> None:
        self.planner, self.clock = planner, clock
        self.known = {s.commitment: s.plan for s in scenarios if s.status == "optimal"}
        self.is_rough = any(s.gap for s in scenarios if s.status == "optimal")

    def at(self, level: float) -> Plan | None:
        if level not in self.known:
            if self.planner.data.whole and self.clock.is_up():
                return None
            solved = self.planner.solve(level, self.clock, within=_ROUGH)
            is_close = solved.solution.status == "optimal" and solved.gap <= _ROUGH
            self.known[level] = solved.plan if is_close else None
            if solved.solution.status == "stopped" and not self.planner.data.whole:
                raise OutOfTime
            self.is_rough |= bool(self.known[level] and solved.gap)
        return self.known[level]

    def as_shown(self, level: float) -> Plan | None:
        solved = self.planner.solve(level, self.clock, is_shown=True)
        if solved.solution.status == "stopped":
            raise OutOfTime
        return solved.plan


def _edges(planner: Planner, base: Plan, scenarios: Sequence[Scenario]) -> list[float]:
    """The ends of the convex pieces."""

    def is_feasible(level: float) -> bool:
        return planner.solver.solve(relaxed(planner.at(level))).found

    if not planner.data.whole:  # The top is nearer to making nothing ahead than to the plan.
        planner.start_afresh()
    listed = max(scenario.commitment for scenario in scenarios if scenario.plan)
    return planner.data.labour_supply.commitment_edges(base, listed, is_feasible)


def _traced(
    planner: Planner, edges: list[float], solves: int
) -> tuple[tuple[tuple[float, float], ...], float, float]:
    """The corners, the gap, and the highest commitment at which no idle time was seen."""
    costs: dict[float, float] = {}
    busy = 0.0
    queue: list[tuple[float, float, float, Touch, Touch, int]] = []

    tangents = tangents_for(planner, edges)

    def touch(level: float, piece: int) -> Touch:
        nonlocal busy
        found = tangents.at(level, piece)
        costs[level], busy = found.cost, max(busy, level * found.is_busy)
        return found

    def consider(a: Touch, b: Touch, piece: int) -> None:
        width = b.level - a.level
        chord = (b.cost - a.cost) / width
        if not a.slope < chord < b.slope:
            return
        cross = a.level + width * (b.slope - chord) / (b.slope - a.slope)
        lowest = a.cost + a.slope * (cross - a.level)
        highest_cost = a.cost + chord * (cross - a.level)
        gap = (highest_cost - lowest) / max(lowest, _SAME * highest_cost, 1e-300)
        if gap > _SAME and a.level + 1e-11 * width < cross < b.level - 1e-11 * width:
            # Where the cost first rises is said in words, so that corner comes first.
            urgent = a.cost <= costs[0.0] * (1 + _SAME)
            heapq.heappush(queue, (-math.inf if urgent else -gap, gap, cross, a, b, piece))

    for piece, (left, right) in enumerate(pairwise(edges)):
        consider(touch(left, piece), touch(right, piece), piece)
    for spent in range(solves):
        may_be_exact = spent + len(queue) <= SOLVES_FOR_EXACT <= solves
        if not queue or (not may_be_exact and -queue[0][0] <= CLOSE_ENOUGH):
            break
        _, _, cross, a, b, piece = heapq.heappop(queue)
        middle = touch(cross, piece)
        consider(a, middle, piece)
        consider(middle, b, piece)
    return _corners(sorted(costs.items())), float(max((e[1] for e in queue), default=0)), busy


def _corners(points: list[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Leave out the points that lie on a straight line."""
    kept = points[:1]
    for (level, cost), (next_level, next_cost) in pairwise(points[1:]):
        last_level, last_cost = kept[-1]
        line = last_cost + (next_cost - last_cost) * (level - last_level) / (
            next_level - last_level
        )
        if abs(line - cost) > _SAME * cost / 10:
            kept.append((level, cost))
    return tuple((float(f"{k:.11g}"), tidy_number(cost)) for k, cost in [*kept, points[-1]])


def _sampled(plans: _Plans, base: Plan, top: float, solves: int) -> Curve | None:
    """With whole numbers the curve is not convex. It never falls, and that bounds the gap."""
    step = plans.planner.data.labour_supply.commitment_step()
    steps = math.floor(top / step + 1e-9)
    levels = sorted({round(round(steps * i / 8) * step, 2) for i in range(9)})

    def is_free(plan: Plan) -> bool:
        return plan.full_cost <= base.full_cost * (1 + 1e-9)

    free = highest(plans.at, is_free, levels, step, min(solves, 12), on_steps=True)
    without_idle = None if plans.is_rough else _without_idle(plans, levels, step, min(solves, 12))
    for level in levels:
        plans.at(level)

    def jumps() -> list[tuple[float, float, float]]:
        known = sorted((level, plan.full_cost) for level, plan in plans.known.items() if plan)
        return [((y - x) / (x or y or 1), a, b) for (a, x), (b, y) in pairwise(known)]

    for _ in range(min(solves, _MOST_SAMPLES if plans.planner.is_small else 8)):
        jump, a, b = max((j for j in jumps() if j[2] - j[1] > 1.5 * step), default=(0, 0, 0))
        if jump <= CLOSE_ENOUGH or not plans.at(round(round((a + b) / 2 / step) * step, 2)):
            break
    points = sorted((level, plan.full_cost) for level, plan in plans.known.items() if plan)
    if len(points) < 2 or free is None:
        return None
    gap = max(0.0, max(jumps())[0])
    if not plans.is_rough:
        return Curve(_corners(points), gap, free, without_idle)
    points = [(level, max(cost, base.full_cost)) for level, cost in points]
    return Curve(_corners(points), gap + _ROUGH, replace(free, exact=False), None, is_rough=True)
