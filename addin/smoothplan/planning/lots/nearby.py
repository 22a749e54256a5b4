"""Free the set-ups of a few products in a few periods, and let HiGHS choose them again."""

import time

import numpy as np

from smoothplan.model.arrays import Indexes
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.products import matrix_of
from smoothplan.planning.lots.trials import Trial, trial_of
from smoothplan.solver.engines import Search
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program

_WIDTHS = (4, 6, 9, 13)
"""Periods."""
_BEYOND = 4
"""Periods on either side, in which the quantities may change too."""
_FEWEST, _MOST = 24.0, 400.0
"""Products times periods in one search. It grows while the searches are quick."""
_QUICK, _LONGEST = 0.1, 1.0
"""Seconds."""
_RIVALS = 30
"""Up to so many other products in the same rows may change their quantities."""


class Nearby:
    def __init__(self, elastic: Elastic, program: Program, rng: np.random.Generator) -> None:
        self._real, self._program = program, elastic.at(program)
        self._elastic, self._rng, self._size = elastic, rng, 1.5 * _FEWEST
        split = elastic.split
        self._matrix = matrix_of(split.program)
        self._owner = np.append(split.owners.of_variable, PLANT)
        self._rows = split.shared_rows

    def improved(self, trial: Trial, seconds: float) -> Trial:
        """One search: around a row that is broken, if any is."""
        elastic, program, start = self._elastic, self._program, time.monotonic()
        rows = trial.broken if trial.broken.size else self._rows
        row = self._rng.choice(rows) if rows.size else self._rng.choice(elastic.rows)
        variables = self._matrix[[row]].indices
        periods = elastic.period.max() + 1
        width = min(self._rng.choice(_WIDTHS), periods)
        first = np.clip(
            elastic.period[variables].max() - self._rng.integers(width), 0, periods - width
        )
        is_inside = (elastic.period >= first) & (elastic.period < first + width)
        is_near = (elastic.period >= first - _BEYOND) & (elastic.period < first + width + _BEYOND)

        rivals = self._rivals(variables, trial)
        chosen = rivals[: max(2, int(self._size / width))]
        is_free = np.isin(elastic.owner, chosen) & np.where(program.whole, is_inside, is_near)
        is_free |= np.isin(elastic.owner, rivals[:_RIVALS]) & is_near & ~program.whole
        is_free |= (elastic.owner == PLANT) & (is_inside | ~program.whole)
        is_free[elastic.count :] = elastic.is_broken(trial.x)
        search = Search(min(seconds, _LONGEST), start=trial.x, is_brief=True)
        x = Part(program, is_free, trial.x).search(program, search)
        self._size *= 1.1 if time.monotonic() - start < _QUICK else 0.9
        self._size = min(max(self._size, _FEWEST), _MOST)
        if x is None:
            return trial
        found = trial_of(elastic, self._real, x)
        return found if found.cost < trial.cost * (1 - 1e-9) else trial

    def _rivals(self, variables: Indexes, trial: Trial) -> Indexes:
        """The products in a row, those that use it first; then two others."""
        variables = self._rng.permutation(variables[self._owner[variables] != PLANT])
        is_idle = (trial.x[variables] == 0) & (self._rng.random(len(variables)) < 0.5)
        owners = self._owner[variables[np.argsort(is_idle, kind="stable")]]
        others = self._rng.integers(len(self._elastic.split.stocks.need), size=2)
        return np.array([*dict.fromkeys([*owners, *others])])
