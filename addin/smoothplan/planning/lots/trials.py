"""Try set-ups in the real program, wherever they came from."""

import contextlib
import time
from typing import NamedTuple, TypeVar

import numpy as np

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.calibration import Scales
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.products import Lots, padded
from smoothplan.planning.lots.quantities import Quantities
from smoothplan.planning.lots.slim import Slim
from smoothplan.planning.lots.split import Split
from smoothplan.solver.highs import Solution
from smoothplan.solver.program import Program

Key = TypeVar("Key")
Value = TypeVar("Value")
_MOST_KEPT, _MOST_VARIABLES = 12, 600_000
"""Solvers that are kept for other commitments, and the variables of all their programs together."""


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
        self._split, self.elastic = split, Elastic(split, scales)
        self._slim, self._is_plants = Slim(self.elastic), split.owners.of_variable == PLANT
        self._solvers: dict[bytes, Quantities] = {}
        """By their set-ups."""
        self._last: dict[tuple[bytes, bytes], Trial] = {}
        """By set-ups and commitment."""
        self.has_whole_plant = bool(split.program.whole[self._is_plants].any())
        self.seconds = 0.0
        """About what a trial of new set-ups takes."""

    def of_lots(self, lots: Lots, program: Program) -> Trial | None:
        """For a proposal."""
        return self._tried(lots.x, lots.is_held[:-1], program)

    def again(self, x: Floats, program: Program) -> Trial | None:
        """For a plan at another commitment, or of a like problem: the plant may change."""
        known = self._last.get(
            (self._is_used(padded(x), program).tobytes(), self._commitment(program))
        )
        return known or self._tried(padded(x), program.whole & ~self._is_plants, program)

    def exact(self, x: Floats, program: Program) -> Trial | None:
        """For what a search has found, with all its whole numbers as they are."""
        return self._tried(padded(x[: len(program.cost)]), program.whole, program)

    def priced(self, held: Program, x: Floats) -> tuple[Program, Solution]:
        """For the prices of the plan ``x``: see `Quantities.priced`. Its earlier solves make that quick."""
        is_used = self._is_used(padded(x), held)
        known = self._solvers.get(is_used.tobytes())
        return (known or Quantities(self.elastic, self._slim, is_used)).priced(held, is_used)

    def _tried(self, x: Floats, is_held: Mask, program: Program) -> Trial | None:
        start, is_used, found = time.monotonic(), self._is_used(x, program), None
        known = self._solvers.pop(is_used.tobytes(), None)
        quantities = known or Quantities(self.elastic, self._slim, is_used)
        with contextlib.suppress(SmoothplanError):  # Other set-ups may give HiGHS less trouble.
            while (found := quantities.at(program, is_used, x, is_held)) is not None:
                # A set-up that turns out to make nothing must go, with its hours.
                needed = is_used & self._is_used(padded(found[: len(program.cost)]), program)
                if np.array_equal(needed, is_used):
                    break
                is_used, found = needed, None
        if known is None:
            self.seconds = max(time.monotonic() - start, 0.7 * self.seconds)
        most = max(1, min(_MOST_VARIABLES // len(x), _MOST_KEPT))
        _keep(self._solvers, is_used.tobytes(), quantities, most)
        if found is None:
            return None
        trial = trial_of(self.elastic, program, found)
        _keep(self._last, (is_used.tobytes(), self._commitment(program)), trial, 2 * _MOST_KEPT)
        return trial

    def _is_used(self, x: Floats, program: Program) -> Mask:
        """By way and period: it has a set-up, and needs it."""
        ways = self._split.ways
        is_made = (x > 2e-8 * padded(program.size)) | (padded(program.lower) > 0)
        return np.asarray(is_made[ways.units] & (ways.setups < len(program.cost)))

    def _commitment(self, program: Program) -> bytes:
        """What tells one from another."""
        return b"".join(
            bound[self._is_plants].tobytes() for bound in (program.lower, program.upper)
        )


def _keep(store: dict[Key, Value], key: Key, value: Value, most: int) -> None:
    """The oldest makes way."""
    store.pop(key, None)
    store[key] = value
    if len(store) > most:
        del store[next(iter(store))]
