"""From set-ups to a solution of the elastic program: hold them, and solve for all else."""

import numpy as np

from smoothplan.model.arrays import Floats, Mask
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.slim import Slim
from smoothplan.solver.deadline import seconds_left
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, holding
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program

_WHOLE = 1e-7
"""A number that is this near to a whole one is taken for it."""
_PLANTS_SECONDS, _PLANTS_GAP = 1.0, 1e-4
"""For the search for whole workers and open shifts. The gap is a share of the whole cost."""


class Quantities:
    """For one choice of set-ups, or fewer of them, at any commitment. Each solve starts from the last."""

    def __init__(self, elastic: Elastic, slim: Slim, is_used: Mask) -> None:
        """``is_used`` is by way and period."""
        self._elastic, self._split, self._slim, self._part = (
            elastic,
            elastic.split,
            slim,
            slim.part(is_used),
        )
        self._first_basis: object = None

    def at(self, real: Program, is_used: Mask, x: Floats, is_held: Mask) -> Floats | None:
        """Some variables of the real program stay as they are in ``x``, as far as their bounds allow."""
        whole = self._slim.bounded(self._elastic.at(real), is_used)
        held = np.flatnonzero(is_held)
        wanted = np.zeros(len(whole.cost))
        wanted[held] = np.where(real.whole[held], np.round(x[held]), x[held])
        program = holding(whole, wanted.clip(whole.lower, whole.upper), held)

        found = self._solve(program)
        self._first_basis = self._first_basis or self._part.basis()
        if not found.found:
            return None
        rounded = self._rounded(program, whole.whole, found)
        is_plants = whole.whole & (self._elastic.owner == PLANT)
        if self._is_broken(rounded) and _is_split(found.x, is_plants):
            # A line that is only partly open has only a part of its minimum hours to fill.
            opened = holding(program, _rounded_up(found.x, program), is_plants)
            if (found := self._solve(opened)).found:
                other = self._rounded(opened, whole.whole, found)
                rounded = min(rounded, other, key=lambda each: each.cost)
        return np.where(whole.whole, np.round(rounded.x), rounded.x) if rounded.found else None

    def priced(self, held: Program, is_used: Mask) -> tuple[Program, Solution]:
        """Solve the real program in fractions. It comes back with its lots bounded, as its duals assume."""
        program = self._slim.bounded(self._elastic.at(held), is_used, are_capped=False)
        count = self._elastic.count
        program.upper[count:] = 0
        if (
            self._first_basis
        ):  # Set-ups are mostly priced at the commitment that they were found for.
            self._part.start_from(self._first_basis)
        found = self._solve(program)
        bounded = held._replace(lower=program.lower[:count], upper=program.upper[:count])
        return bounded, found._replace(x=found.x[:count])

    def _solve(self, program: Program) -> Solution:
        return self._slim.solve(self._part, program)

    def _is_broken(self, found: Solution) -> bool:
        return not found.found or bool(self._elastic.is_broken(found.x).any())

    def _rounded(self, program: Program, is_whole: Mask, found: Solution) -> Solution:
        """From a solution in fractions: first the lots, and then the plant that they need."""
        if _is_split(found.x, is_whole & (self._elastic.owner != PLANT)):
            program = self._with_rounded_lots(program, found)
            found = self._solve(program)
        if found.found and _is_split(found.x, is_whole):
            plant = self._with_whole_plant(program._replace(whole=is_whole), found.x)
            found = self._solve(holding(program, plant, is_whole))
        return found

    def _with_rounded_lots(self, program: Program, found: Solution) -> Program:
        """Hold each lot at a whole multiple: first those of products, then those of their components.

        Meanwhile some room is kept in the shared rows, since rounding may add to any lot. A row that
        wants filling, as minimum hours do, is filled by that much more, since it may also take away.
        """
        split, ways, x = self._split, self._split.ways, found.x
        prices = found.duals[split.shared_rows]
        is_there = ways.units < self._elastic.count
        units = np.where(is_there, ways.units, 0)
        step = np.where(ways.multiple > 0, ways.multiple, 1)
        lower, upper = program.lower.copy(), program.upper.copy()
        is_rounded = is_there & (ways.multiple > 0) & (lower < upper)[units]
        most = np.floor(upper[units] / step + _WHOLE) * step
        least = np.minimum(np.ceil(lower[units] / step - _WHOLE) * step, most)
        lower[units[is_rounded]], upper[units[is_rounded]] = least[is_rounded], most[is_rounded]

        depth = split.products.depth[ways.product, None]
        for level in np.unique(depth[is_rounded.any(1)]):
            to_come, now = is_rounded & (depth >= level), is_rounded & (depth == level)
            more, rhs = np.zeros_like(split.cost), program.rhs.copy()
            more[units[to_come]] = (step * (x[units] > 0))[to_come]
            room = split.by_products @ more
            rhs[split.shared_rows] -= np.where(prices * room > 0, -room, room)
            found = self._solve(program._replace(lower=lower.copy(), upper=upper.copy(), rhs=rhs))
            x = found.x if found.found else x
            lots = _rounded_to_date(x[units] * now, step, least * now, most)
            lower[units[now]] = upper[units[now]] = lots[now]
        return program._replace(lower=lower, upper=upper)

    def _with_whole_plant(self, program: Program, x: Floats) -> Floats:
        """The best whole workers and open shifts for the hours that these lots take."""
        seconds = min(_PLANTS_SECONDS, seconds_left() / 4)
        search = Search(seconds, _PLANTS_GAP * float(program.cost @ x))
        found = Part(program, self._elastic.owner == PLANT, x).search(program, search)
        return _rounded_up(x if found is None else found, program)


def _rounded_up(x: Floats, program: Program) -> Floats:
    return np.asarray(np.minimum(np.ceil(x - _WHOLE), np.floor(program.upper)))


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
