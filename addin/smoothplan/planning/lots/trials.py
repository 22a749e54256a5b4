"""Try set-ups in the real program, wherever they came from."""

import time
from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.calibration import Scales
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.products import Lots, padded
from smoothplan.planning.lots.quantities import Quantities
from smoothplan.planning.lots.split import Split
from smoothplan.solver.program import Program

_MOST_KEPT = 400_000
"""Variables, over all the solvers that are kept for other commitments."""


class Trial(NamedTuple):
    """A solution of the elastic program, in whole numbers."""

    x: Floats
    cost: float
    real_cost: float
    """Without that of any excess."""
    broken: Indexes
    """The rows that do not hold. With none, it is a plan."""

    @property
    def is_plan(self) -> bool:
        return not self.broken.size

    @property
    def rank(self) -> tuple[bool, float]:
        """The lower, the better."""
        return not self.is_plan, self.cost


def trial_of(elastic: Elastic, program: Program, x: Floats) -> Trial:
    """``program`` is the real one."""
    real_cost = float(program.cost @ x[: elastic.count]) + program.constant
    is_broken = elastic.is_broken(x)
    excess = float(elastic.dear[is_broken] @ x[elastic.count :][is_broken])
    return Trial(x, real_cost + excess, real_cost, elastic.rows[is_broken])


class Trials:
    """Each method gives None where even the elastic program has no solution."""

    def __init__(self, split: Split, scales: Scales) -> None:
        self._split, self._scales, self.elastic = split, scales, Elastic(split, scales)
        self._kept: dict[bytes, Quantities] = {}
        """By their set-ups, the last used last."""
        self.has_whole_plant = bool(split.program.whole[split.owners.of_variable == PLANT].any())
        self.seconds = 0.0
        """What the last trial of new set-ups took."""

    def of_lots(self, lots: Lots, program: Program) -> Trial | None:
        """For a proposal."""
        return self._tried(lots.x, lots.is_held[:-1], program)

    def again(self, x: Floats, program: Program) -> Trial | None:
        """For a plan at another commitment, or of a like problem: the plant may change."""
        return self._tried(
            padded(x), program.whole & (self._split.owners.of_variable != PLANT), program
        )

    def exact(self, x: Floats, program: Program) -> Trial | None:
        """For what a search has found, with all its whole numbers as they are."""
        return self._tried(padded(x[: len(program.cost)]), program.whole, program)

    def _tried(self, x: Floats, is_held: Mask, program: Program) -> Trial | None:
        ways, start = self._split.ways, time.monotonic()
        is_used = x[ways.units] > 1e-7 * padded(program.size)[ways.units]
        is_used |= padded(program.lower)[ways.units] > 0
        key = np.packbits(is_used).tobytes()
        is_new = key not in self._kept
        quantities = Quantities(self.elastic, is_used) if is_new else self._kept.pop(key)
        self._kept[key] = quantities
        while len(self._kept) > max(1, min(_MOST_KEPT // len(x), 12)):
            del self._kept[next(iter(self._kept))]
        found = quantities.at(program, x, is_held)
        if is_new:
            self.seconds = time.monotonic() - start
        if found is not None:
            return trial_of(self.elastic, program, found)
        if self.elastic.all_rows:
            return None
        self.elastic = Elastic(self._split, self._scales, all_rows=True)
        self._kept.clear()
        return self._tried(x, is_held, program)
