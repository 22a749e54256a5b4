"""Free some set-ups of a few products in a few periods, and let HiGHS choose them again."""

import time

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.products import matrix_of
from smoothplan.planning.lots.trials import Trial, trial_of
from smoothplan.solver.engines import Search
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program

_SECONDS = 1.0
"""For one search. The next is larger if it took under 60% of that, and otherwise smaller."""
_FEWEST, _USUAL, _MOST = 20.0, 60.0, 400.0
"""Set-ups that are free in one search."""
_RIVALS = 30
"""Up to so many products in the same row may change their quantities."""
_CHOOSING = (4, 10, _RIVALS, _RIVALS)
"""How many of them may change their set-ups too: one of these is drawn."""
_WHOLLY_FREE = 2
"""Products whose every set-up is free. The others' are only where the prices lean another way."""
_BEYOND = 4
"""Periods on either side, in which the quantities may change too."""


class Nearby:
    def __init__(self, elastic: Elastic, program: Program, rng: np.random.Generator) -> None:
        """For the real program, at one commitment."""
        self._elastic, self._program = elastic, elastic.at(program)
        self._real, self._matrix, self._rng, self._size = program, matrix_of(program), rng, _USUAL
        self.leaning: Floats | None = None
        """By variable: the share of the bound's rounds in which a product chose that set-up."""

    def improved(self, trial: Trial, seconds: float) -> Trial:
        """One search: around a row that is broken, if any is. It gives the same trial if it gains nothing."""
        elastic, program, start = self._elastic, self._program, time.monotonic()
        shared = elastic.split.shared_rows
        rows = trial.broken if trial.broken.size else shared if shared.size else elastic.rows
        variables = self._variables_near(self._rng.choice(rows))
        rivals = self._rivals(variables, trial)
        is_open = self._choices(rivals[: self._rng.choice(_CHOOSING)], trial)
        away = self._distances(elastic.period[variables].max())
        nearest = np.sort(away[is_open])[: int(self._size)]
        reach = nearest.max(initial=1)

        is_setup = np.zeros(len(away), dtype=bool)
        is_setup[elastic.setups] = True
        is_free = np.isin(elastic.owner, rivals) & (away <= reach + _BEYOND) & ~is_setup
        is_free |= (is_open | (elastic.owner == PLANT)) & (away <= reach)
        is_free |= (elastic.owner == PLANT) & ~program.whole
        is_free[elastic.count :] = elastic.is_broken(trial.x)
        search = Search(min(seconds, _SECONDS), start=trial.x)
        x = Part(program, is_free, trial.x).search(program, search)

        self._size *= 1.2 if time.monotonic() - start < 0.6 * _SECONDS else 0.8
        self._size = min(max(self._size, _FEWEST), _MOST if trial.is_plan else 2 * _USUAL)
        found = trial if x is None else trial_of(elastic, self._real, x)
        return found if found.cost < trial.cost * (1 - 1e-9) else trial

    def _variables_near(self, row: int) -> Indexes:
        """Those of the row. One that is the plant's alone leads on to the shared rows that it bears on."""
        elastic, variables = self._elastic, self._matrix[[row]].indices
        if (elastic.owner[variables] != PLANT).any():
            return np.asarray(variables)
        shared = self._matrix[elastic.split.shared_rows]
        is_linked = np.diff(shared[:, variables].indptr) > 0
        return np.union1d(variables, shared[np.flatnonzero(is_linked)].indices)

    def _rivals(self, variables: Indexes, trial: Trial) -> Indexes:
        """The products in a row, mostly those that use it first; then those that they share goods with."""
        elastic = self._elastic
        variables = self._rng.permutation(variables[elastic.owner[variables] != PLANT])
        is_idle = (trial.x[variables] == 0) & (self._rng.random(len(variables)) < 0.5)
        owners = elastic.owner[variables[np.argsort(is_idle, kind="stable")]]
        in_the_row = [*dict.fromkeys(owners)][:_RIVALS]
        used, periods = elastic.split.products.used.tocoo(), elastic.period.max() + 1
        parts = np.unique(used.row[np.isin(elastic.owner[used.col], in_the_row)] // periods)
        return np.array([*dict.fromkeys([*in_the_row, *self._rng.permutation(parts)])], np.intp)

    def _choices(self, products: Indexes, trial: Trial) -> Mask:
        """By variable: the set-ups of these products that are worth choosing again, in any period."""
        elastic = self._elastic
        setups, is_open = elastic.setups, np.zeros(len(trial.x), dtype=bool)
        is_in_doubt = np.isin(elastic.owner[setups], products[:_WHOLLY_FREE])
        if self.leaning is None or not trial.is_plan:
            is_in_doubt[:] = True
        else:
            is_in_doubt |= np.abs(self.leaning[setups] - trial.x[setups]) > self._rng.uniform(
                0, 0.1
            )
        is_open[setups] = is_in_doubt & np.isin(elastic.owner[setups], products)
        return is_open

    def _distances(self, period: int) -> Floats:
        """By variable: how far it is from about this period."""
        return np.asarray(np.abs(self._elastic.period - (period + self._rng.uniform(-1.5, 0.5))))
