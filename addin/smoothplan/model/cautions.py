"""Inputs that are allowed, but seldom what the planner meant."""

from collections.abc import Iterator

import numpy as np

from smoothplan.model.arrays import Arrays
from smoothplan.words import figure, listing


def cheaper_later_shifts(data: Arrays) -> Iterator[tuple[int, int, str]]:
    """The shift, the first period and the warning, for each shift that undercuts an earlier one."""
    if data.problem.cost_curve or not data.pools_are_shifts:
        return
    cost = np.where(data.capacity > 0, data.labour, -np.inf)
    for j in (j for j in range(1, len(data.shifts)) if not data.shifts[j].opens_by_choice):
        periods = np.flatnonzero((data.labour[j] < cost[:j].max(0)) & (data.capacity[j] > 0))
        if periods.size:
            t = int(periods[0])
            i = int(cost[:j, t].argmax())
            when = listing([data.periods[k] for k in periods], 3)
            text = (
                f"{data.shifts[j].name} ({figure(data.labour[j, t])}) is cheaper than the earlier "
                f"{data.shifts[i].name} ({figure(data.labour[i, t])}) in {when}, so the plan may "
                "use it first. If it cannot run on its own, check the costs and the shifts' order."
            )
            yield j, t, text
