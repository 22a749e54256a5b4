"""What HiGHS can find and prove of the whole program, on the other core while the lots are negotiated."""

import contextlib
import math
import threading
import time
from collections.abc import Callable

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats
from smoothplan.planning.standing import Standing
from smoothplan.progress import meanwhile, tick
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import NOTHING_FOUND, Solution, Solver
from smoothplan.solver.program import Program


class Aside(contextlib.ExitStack):
    """Its work is called off when it is closed. Bounds go to the standing as they are found."""

    def __init__(self, standing: Standing) -> None:
        super().__init__()
        self._standing, self._searched = standing, threading.Event()
        self._result: Callable[[], Solution] | None = None
        self._called_off = threading.Event()
        self.best_cost = math.inf
        """Of the search so far."""
        self.has_no_plan = False
        """That is proven."""

    @property
    def is_over(self) -> bool:
        """Nothing is left to find."""
        return self.has_no_plan or self._searched.is_set()

    def solve_in_fractions(self, program: Program) -> None:
        def work() -> None:
            with contextlib.suppress(OutOfTime, SmoothplanError):
                found = Solver(program).solve(program)
                self.has_no_plan |= found.status == "infeasible"
                self._standing.note(bound=found.cost if found.found else 0)

        self.enter_context(meanwhile(work))

    def search(self, program: Program, search: Search, proves: bool) -> None:
        """In place of any earlier search. Without ``proves``, its plans count and its bounds do not."""
        self._called_off.set()
        called_off = self._called_off = threading.Event()

        def on_news(cost: float, bound: float) -> bool:
            if not called_off.is_set():
                self.best_cost = cost
                self._standing.note(bound=bound if proves else 0)
            return called_off.is_set()

        def work() -> Solution:
            found, solver = NOTHING_FOUND, Solver(program, scales_all=False)
            with contextlib.suppress(SmoothplanError):
                found = solver.solve(program, search._replace(on_news=on_news))
            if not on_news(found.cost, found.bound) and found.status != "stopped":
                self.has_no_plan |= proves and found.status == "infeasible"
                self._searched.set()
            return found

        self.best_cost, self._result = math.inf, self.enter_context(meanwhile(work))

    def wait(self, seconds: float) -> None:
        """For the search to end, if there is one."""
        end = time.monotonic() + seconds
        while self._result and time.monotonic() < end and not self._searched.wait(0.05):
            tick()

    def better_than(self, cost: float) -> Floats | None:
        """End the search, and give its plan if that is cheaper."""
        self._called_off.set()
        if self._result is None or not self.best_cost < cost * (1 - 1e-9):
            return None
        found = self._result()
        return found.x if found.found else None
