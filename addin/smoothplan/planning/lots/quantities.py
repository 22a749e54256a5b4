"""From set-ups to a solution of the elastic program: hold them, and solve for all else."""

import numpy as np

from smoothplan.model.arrays import Floats, Mask
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.products import padded
from smoothplan.solver.deadline import seconds_left
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, holding, relaxed
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program

_WHOLE = 1e-7
"""A number that is this near to a whole one is taken for it."""
_PLANTS_SECONDS, _PLANTS_GAP = 1.0, 1e-4


class Quantities:
    """For one choice of set-ups, or fewer of them, at any commitment. Each solve starts from the last."""

    def __init__(self, elastic: Elastic, is_used: Mask) -> None:
        """``is_used`` is by way and period."""
        self._elastic, self._split = elastic, elastic.split
        program = elastic.at(elastic.split.program)
        # A lot with no set-up is left out, with the room in its rows.
        is_closed = np.zeros(len(program.cost), dtype=bool)
        is_closed[elastic.setups] = self._setups(is_used)[elastic.setups] == 0
        is_idle = np.zeros(len(program.rhs), dtype=bool)
        is_idle[program.row[is_closed[program.column]]] = True
        is_closed[program.column[(is_idle & elastic.lot_rows)[program.row]]] = True
        self._is_closed = is_closed
        self._part = Part(program, ~is_closed, np.zeros(len(program.cost)))

    def at(self, real: Program, is_used: Mask, x: Floats, is_held: Mask) -> Floats | None:
        """Some variables of the real program stay as they are in ``x``, as far as their bounds allow."""
        program, held, setups = (
            self._elastic.at(real),
            np.flatnonzero(is_held),
            self._elastic.setups,
        )
        is_whole, wanted = program.whole, np.zeros(len(program.cost))
        values = np.where(real.whole[held], np.round(x[held]), x[held])
        wanted[held] = values.clip(real.lower[held], real.upper[held])
        wanted[setups] = self._setups(is_used)[setups]
        program = holding(program, wanted, np.union1d(held, setups))

        found = self._part.solve(program)
        if found.found and _is_split(found.x, is_whole & (self._elastic.owner != PLANT)):
            program = self._with_rounded_lots(program, found.x)
            found = self._part.solve(program)
        if found.found and _is_split(found.x, is_whole):
            rounded = self._with_whole_plant(program._replace(whole=is_whole), found.x)
            found = self._part.solve(holding(program, rounded, is_whole))
        return np.where(is_whole, np.round(found.x), found.x) if found.found else None

    def priced(self, held: Program) -> tuple[Program, Solution]:
        """Solve the real program in fractions, with these set-ups ``held`` in it. It comes back with the
        lots that have no set-up held by their bounds, as its duals assume."""
        program, count = self._elastic.at(held), self._elastic.count
        upper = np.where(self._is_closed, 0, program.upper)
        upper[count:] = 0
        found = self._part.solve(relaxed(program._replace(upper=upper)))
        return held._replace(upper=upper[:count]), found._replace(x=found.x[:count])

    def _setups(self, is_used: Mask) -> Floats:
        """By variable of the real program."""
        values = np.zeros_like(self._split.cost)
        values[self._split.ways.setups[is_used]] = 1
        return values

    def _with_rounded_lots(self, program: Program, x: Floats) -> Program:
        """Hold each lot at a whole multiple: first those of products, then those of their components.

        Meanwhile some room is kept in the shared rows, since rounding may add to any lot.
        """
        split, ways = self._split, self._split.ways
        is_there = ways.units < self._elastic.count
        units, step = (
            np.where(is_there, ways.units, 0),
            np.where(ways.multiple > 0, ways.multiple, 1),
        )
        lower, upper = program.lower.copy(), program.upper.copy()
        is_rounded = is_there & (ways.multiple > 0) & (lower < upper)[units]
        is_set_up = padded(lower[: self._elastic.count])[ways.setups]
        least = np.ceil(np.maximum(lower[units], ways.least * is_set_up) / step - _WHOLE) * step
        most = np.floor(np.minimum(upper[units], ways.most) / step + _WHOLE) * step
        least = np.minimum(least, most)
        lower[units[is_rounded]], upper[units[is_rounded]] = least[is_rounded], most[is_rounded]

        depth = split.products.depth[ways.product, None]
        for level in np.unique(depth[is_rounded.any(1)]):
            to_come, now = is_rounded & (depth >= level), is_rounded & (depth == level)
            more, rhs = np.zeros_like(split.cost), program.rhs.copy()
            more[units[to_come]] = (step * (x[units] > 0))[to_come]
            rhs[split.shared_rows] -= split.by_products @ more
            found = self._part.solve(
                program._replace(lower=lower.copy(), upper=upper.copy(), rhs=rhs)
            )
            x = found.x if found.found else x
            lots = _rounded_to_date(x[units] * now, step, least, most)
            lower[units[now]] = upper[units[now]] = lots[now]
        return program._replace(lower=lower, upper=upper)

    def _with_whole_plant(self, program: Program, x: Floats) -> Floats:
        """The best whole workers and open shifts for the hours that these lots take."""
        search = Search(
            min(_PLANTS_SECONDS, seconds_left() / 4), _PLANTS_GAP * float(program.cost @ x)
        )
        found = Part(program, self._elastic.owner == PLANT, x).search(program, search)
        return np.minimum(
            np.ceil((x if found is None else found) - _WHOLE), np.floor(program.upper)
        )


def _is_split(x: Floats, is_whole: Mask) -> bool:
    return bool((np.abs(x - np.round(x))[is_whole] > _WHOLE).any())


def _rounded_to_date(lots: Floats, step: Floats, least: Floats, most: Floats) -> Floats:
    """Whole steps that never fall behind the lots, and are less than a step ahead."""
    rounded, ahead = np.zeros_like(lots), np.zeros(len(lots))
    for t in range(lots.shape[1]):
        steps = np.ceil((lots[:, t] - ahead) / step[:, t] - _WHOLE)
        rounded[:, t] = (steps * step[:, t]).clip(least[:, t], most[:, t])
        ahead += rounded[:, t] - lots[:, t]
    return rounded
