"""Two ways into the HiGHS that scipy ships.

`linprog` is scipy's public one, but importing it takes longer than all the rest of a solve and
it starts afresh on each call. The binding beneath it loads at once and keeps its basis between
related programs. That binding is private to scipy, so we try it and fall back if it has changed.
"""

import contextlib
import functools
import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.progress import waiting_for
from smoothplan.solver.deadline import OutOfTime, seconds_left
from smoothplan.solver.quiet import without_stray_lines

Outcome = Literal["optimal", "infeasible", "unbounded", "stopped", "failed"]

LARGE = 3000
"""Variables. Below this, presolve costs more than it saves, and no solve takes long."""
_BRISK = 10_000
"""Variables. Up to so many, a solve from near its answer is not worth a thread."""
HUGE = 100_000
"""Variables. From here on each step is slow, and memory is scarce."""
GRACE = 2.0
"""Seconds. A patient search goes on for this, and for as long again as it took to come close."""
_OVERRUN = 3.0
"""Seconds. A search that is at least so far past its limit is given up."""
_OUTCOMES: dict[str, Outcome] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
}
# Costs are never negative in a search, so its program cannot be unbounded.
_SEARCH_OUTCOMES: dict[str, Outcome] = {
    **_OUTCOMES,
    "kUnboundedOrInfeasible": "infeasible",
    "kTimeLimit": "stopped",
    "kInterrupt": "stopped",
}


class Matrix(NamedTuple):
    """Compressed sparse columns."""

    start: Indexes
    row: Indexes
    value: Floats


class Numbers(NamedTuple):
    """What may change from one solve to the next."""

    cost: Floats
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    whole: Mask


class Search(NamedTuple):
    """How to look for whole numbers."""

    seconds: float = np.inf
    gap: float = 0.0
    """A solution that is this close to the bound will do."""
    is_patient: bool = False
    """Go on for a while within that gap, to close it if that is soon done."""
    is_strict: bool = False
    """Use a tighter tolerance than HiGHS's own."""
    start: Floats | None = None
    on_news: Callable[[float, float], bool] | None = None
    """Is told the best cost and the bound now and then, and ends the search by returning True."""


class Answer(NamedTuple):
    status: Outcome
    x: Floats | None = None
    duals: Floats | None = None
    bound: float = -np.inf
    """For whole numbers: no solution is cheaper than this."""


class Engine(Protocol):
    def run(self, numbers: Numbers, search: Search) -> Answer: ...

    def basis(self) -> object:
        """Of the last solve, for another engine with a matrix of this shape to start from."""

    def are_basic(self, columns: Indexes) -> bool:
        """In the last solve. False where that is not known."""


def engine_for(matrix: Matrix, start: object = None) -> Engine:
    """``start`` is a basis, or rows over the variables that take their place in one."""
    binding = find_binding()
    return WarmEngine(matrix, binding, start) if binding else PublicEngine(matrix)


@functools.cache
def find_binding() -> Any:
    """scipy's HiGHS module if it solves a trial program as expected, or None."""
    name = "scipy.optimize._highspy._core"
    try:
        if name not in sys.modules:
            if sys.platform == "win32":  # Its import says where its DLLs are.
                importlib.import_module("scipy")
            home: Any = importlib.util.find_spec("scipy")
            folder = Path(home.origin).parent / "optimize" / "_highspy"
            spec: Any = importlib.machinery.PathFinder.find_spec(name, [str(folder)])
            module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            sys.modules[name] = module
        one = np.ones(1)
        matrix, usual = Matrix(np.arange(2), np.arange(1), one), np.zeros((2, 1), dtype=np.intp)
        trial = WarmEngine(matrix, sys.modules[name], usual)
        for n in (1, 2):
            numbers = Numbers(n * one, 0 * one, 3 * n * one, n * one, n * one, one < 0)
            answer: Any = trial.run(numbers, Search())
            if (answer.x[0], answer.duals[0]) != (n, n):
                return None
        trial.look_for_the_rest()
    except (AttributeError, ImportError, TypeError):
        return None
    return sys.modules[name]


class WarmEngine:
    def __init__(self, matrix: Matrix, binding: Any, start: Any = None) -> None:
        self._matrix, self._binding, self._start = matrix, binding, start
        self._held: Numbers | None = None

    def run(self, numbers: Numbers, search: Search) -> Answer:
        if numbers.whole.any():
            return self._search(numbers, search)
        is_large = len(numbers.cost) > LARGE
        if not _seconds_for(numbers):
            raise OutOfTime
        if self._held is not None:
            self._update(self._held, numbers)
        else:
            self._highs = self._load(numbers, presolve=is_large)
            if self._start is not None:
                self._highs.setBasis(self._first_basis(numbers))
        # Steepest edge takes fewer steps from afar. Near an answer, Devex's cheaper steps win.
        is_near = self._held is not None or not isinstance(self._start, np.ndarray | None)
        if is_near and len(numbers.cost) > HUGE:
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self._held = numbers
        is_brisk = is_near and len(numbers.cost) <= _BRISK
        answer = self._solve(numbers, is_large and not is_brisk)
        if answer.status == "failed":
            # A basis can go bad, or presolve be unsure. A fresh start mends both.
            for presolve in (not is_large, is_large):
                self._highs = self._load(numbers, presolve)
                if (answer := self._solve(numbers, is_large)).status != "failed":
                    break
        return answer

    def basis(self) -> object:
        found = self._highs.getBasis() if self._held else None
        return found if found and found.valid else None

    def are_basic(self, columns: Indexes) -> bool:
        if self._held is None or not hasattr(self._highs, "getBasicVariables"):
            return False
        status, basic = self._highs.getBasicVariables()
        is_basic = np.zeros(len(self._held.cost), dtype=bool)
        is_basic[basic[basic >= 0]] = status.value == 0
        return bool(is_basic[columns].all())

    def look_for_the_rest(self) -> None:
        """Raises if the binding lacks something that only a search or a large program uses."""
        _ = self._highs.setSolution, self._highs.setCallback, self._highs.resetGlobalScheduler
        _ = self._highs.getRunTime
        _ = self._binding.cb.HighsCallbackType.kCallbackMipInterrupt, self.basis()

    def _first_basis(self, numbers: Numbers) -> Any:
        if not isinstance(self._start, np.ndarray):
            return self._start
        (rows, columns), basis = self._start, self._binding.HighsBasis()
        inside, outside = (
            self._binding.HighsBasisStatus.kBasic,
            self._binding.HighsBasisStatus.kLower,
        )
        of_columns = np.full(len(numbers.cost), outside, dtype=object)
        of_rows = np.full(len(numbers.row_lower), inside, dtype=object)
        of_columns[columns], of_rows[rows] = inside, outside
        basis.col_status, basis.row_status = of_columns.tolist(), of_rows.tolist()
        basis.valid, basis.alien = True, False
        return basis

    def _load(self, numbers: Numbers, presolve: bool) -> Any:
        start, row, value = self._matrix
        by_column, minimise, offset = 1, 1, 0.0
        shape = len(numbers.cost), len(numbers.row_lower), len(value)
        matrix = start.astype(np.int32), row.astype(np.int32), value
        highs = self._binding._Highs()  # A new one, so that its clock starts at zero.
        highs.setOptionValue("output_flag", False)
        if not numbers.whole.any():
            highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
        highs.setOptionValue("presolve", "on" if presolve else "off")
        highs.passModel(
            *shape, by_column, minimise, offset, *numbers[:5], *matrix, numbers.whole.astype("i4")
        )
        return highs

    def _update(self, old: Numbers, new: Numbers) -> None:
        if old.cost is not new.cost and (at := _where(old.cost != new.cost)).size:
            self._highs.changeColsCost(at.size, at, new.cost[at])
        if (at := _where((old.lower != new.lower) | (old.upper != new.upper))).size:
            self._highs.changeColsBounds(at.size, at, new.lower[at], new.upper[at])
        if old.row_lower is not new.row_lower:
            for i in _where((old.row_lower != new.row_lower) | (old.row_upper != new.row_upper)):
                self._highs.changeRowBounds(int(i), new.row_lower[i], new.row_upper[i])

    def _solve(self, numbers: Numbers, may_be_long: bool) -> Answer:
        highs = self._highs
        if len(numbers.cost) > LARGE:  # Its clock runs on from one solve to the next.
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds_left())
        if may_be_long:
            _run_watched(highs)
        else:
            highs.run()
        found = highs.getModelStatus()
        if found == self._binding.HighsModelStatus.kTimeLimit:
            raise OutOfTime
        if found != self._binding.HighsModelStatus.kOptimal:
            return Answer(_OUTCOMES.get(found.name, "failed"))
        solution = highs.getSolution()
        return Answer("optimal", np.array(solution.col_value), np.array(solution.row_dual))

    def _search(self, numbers: Numbers, search: Search) -> Answer:
        highs = self._load(numbers, presolve=True)
        highs.setOptionValue("time_limit", float(search.seconds))
        highs.setOptionValue("mip_rel_gap", 0.0)
        if search.gap and not search.is_patient:
            highs.setOptionValue("mip_abs_gap", search.gap)
        if search.is_strict:
            highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        if search.start is not None:
            start = self._binding.HighsSolution()
            start.col_value, start.value_valid = search.start.tolist(), True
            highs.setSolution(start)
        highs.setCallback(_Watch(search), None)
        highs.startCallback(self._binding.cb.HighsCallbackType.kCallbackMipInterrupt)
        try:
            with without_stray_lines():
                _run_watched(highs, _with_overrun(search.seconds))
        except TimeoutError:
            return Answer("stopped")
        status = _SEARCH_OUTCOMES.get(highs.getModelStatus().name, "failed")
        if status not in ("optimal", "stopped"):
            return Answer(status)
        info = highs.getInfo()
        x = np.array(highs.getSolution().col_value) if info.primal_solution_status == 2 else None
        return Answer(status, x, None, info.mip_dual_bound)


class _Watch:
    """HiGHS calls this during a search."""

    def __init__(self, search: Search) -> None:
        self._search, self._close_at = search, np.inf

    def __call__(self, _kind: int, _text: str, found: Any, reply: Any, _data: None) -> None:
        cost, bound, on_news = found.mip_primal_bound, found.mip_dual_bound, self._search.on_news
        if cost - bound <= self._search.gap:
            self._close_at = min(self._close_at, found.running_time)
        is_called_off = on_news is not None and on_news(cost, bound)
        reply.user_interrupt = bool(
            is_called_off or found.running_time > 2 * self._close_at + GRACE
        )


def _seconds_for(numbers: Numbers) -> float:
    """How long a linear solve may take. A small one is always finished, so that results repeat."""
    return seconds_left() if len(numbers.cost) > LARGE else np.inf


def _where(mask: Mask) -> Any:
    return mask.nonzero()[0].astype(np.int32)


def _with_overrun(seconds: float) -> float:
    """How long to wait for a search. On a few programs HiGHS never looks at its clock, and never ends."""
    return seconds + max(_OVERRUN, seconds / 4)


def _run_watched(highs: Any, seconds: float = np.inf) -> None:
    def run() -> None:
        highs.run()
        highs.resetGlobalScheduler(False)  # Or on Windows the thread may hang as it ends.

    waiting_for(run, lambda: highs.setOptionValue("time_limit", 0.0), seconds)


class PublicEngine:
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix

    def basis(self) -> None:
        return None

    def are_basic(self, columns: Indexes) -> bool:
        return False

    def run(self, numbers: Numbers, search: Search) -> Answer:
        is_whole = numbers.whole.any()
        seconds = search.seconds if is_whole else _seconds_for(numbers)
        answer, longest = Answer("stopped"), _with_overrun(seconds)
        quiet = without_stray_lines() if is_whole else contextlib.nullcontext()
        with contextlib.suppress(TimeoutError), quiet:
            answer = waiting_for(lambda: self._run(numbers, seconds), lambda: None, longest)
        if answer.status == "stopped" and not is_whole:
            raise OutOfTime
        return answer

    def _run(self, numbers: Numbers, seconds: float) -> Answer:
        from scipy.optimize import linprog
        from scipy.sparse import csc_array

        start, row, value = self._matrix
        shape = len(numbers.row_lower), len(numbers.cost)
        active = np.flatnonzero(np.isfinite(numbers.row_lower))
        whole = bool(numbers.whole.any())
        found = linprog(
            numbers.cost,
            A_eq=csc_array((value, row, start), shape=shape).tocsr()[active],
            b_eq=numbers.row_lower[active],
            bounds=np.column_stack([numbers.lower, numbers.upper]),
            integrality=numbers.whole.astype(int) if whole else None,
            options={
                "time_limit": seconds,
                "mip_rel_gap": 0.0,
                "presolve": whole,
            },
        )
        outcomes: list[Outcome] = ["optimal", "stopped", "infeasible", "unbounded", "failed"]
        status = outcomes[found.status]
        if found.x is None:
            return Answer(status)
        if whole:
            return Answer(status, found.x, None, found.mip_dual_bound)
        duals = np.zeros(shape[0])
        duals[active] = found.eqlin.marginals
        return Answer(status, found.x, duals)
