"""The work on the other core while lots are negotiated: bounds, proofs, and HiGHS's own search."""

import contextlib
import math
import threading
import time
from collections.abc import Callable

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.bound import price_bounds
from smoothplan.planning.lots.coarse import fails_by_stretches
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.products import Lots
from smoothplan.planning.standing import Standing
from smoothplan.progress import meanwhile, tick
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import NOTHING_FOUND, Solution, Solver
from smoothplan.solver.program import Program

MOST_SEARCHED = 60_000
"""Variables. Beyond this, HiGHS hardly gets started on the whole program."""
_BEAT = 0.02


class Priced:
    """What the rounds of the bound have shown so far."""

    def __init__(self) -> None:
        self.leaning: Floats | None = None
        """By variable: its mean over the products' own plans."""
        self.fitting: Lots | None = None
        """Those plans, if nothing is scarce. They may then be the best there are."""
        self.is_done = threading.Event()


class Aside(contextlib.ExitStack):
    """Its work is called off when it is closed. Bounds go to the standing as they are found."""

    def __init__(
        self, program: Program, in_fractions: Program, standing: Standing, proves: bool
    ) -> None:
        """Without ``proves``, the search's plans count and its bounds do not."""
        super().__init__()
        self._program, self._in_fractions, self._proves = program, in_fractions, proves
        self.standing, self._priced = standing, Priced()
        self._priced.is_done.set()
        self._searched, self._called_off = threading.Event(), threading.Event()
        self._result: Callable[[], Solution] | None = None
        self._has_fractions = False
        self.best_cost = math.inf
        """Of the search so far."""
        self.has_no_plan = False
        """That is proven."""

    @property
    def is_over(self) -> bool:
        """Nothing is left to find."""
        return self.has_no_plan or self._searched.is_set()

    def look_for_a_disproof(self) -> None:
        """A proof that there is no plan even in fractions."""

        def work() -> None:
            if fails_by_stretches(self._in_fractions):
                self.has_no_plan = True

        if len(self._program.cost) > MOST_SEARCHED:
            self._begin(work)
        else:
            self.bound_by_fractions()

    def bound_by_fractions(self) -> None:
        def work() -> None:
            found = Solver(self._in_fractions).solve(self._in_fractions)
            self.standing.note(bound=found.cost if found.found else 0)
            if found.status == "infeasible":
                self.has_no_plan = True

        if not self._has_fractions:
            self._has_fractions = True
            self._begin(work)

    def bound_by_prices(self, market: Market, seconds: float) -> None:
        priced = self._priced = Priced()
        bounds = price_bounds(
            market.copy_for(self._program), self._program, time.monotonic() + seconds
        )

        def work() -> None:
            try:
                leaning = 0 * market.split.cost
                for count, bound in enumerate(bounds, 1):
                    self.standing.note(bound=bound.cost)
                    # Later rounds weigh more, since their prices are better.
                    leaning = priced.leaning = leaning + (bound.lots.x - leaning) * 2 / (count + 1)
                    if bound.fits:
                        priced.fitting = bound.lots
                        return
            finally:
                priced.is_done.set()

        self._begin(work)

    def priced(self, is_wanted: Callable[[], bool]) -> Priced:
        """Wait for the bound from prices, for as long as it ``is_wanted``."""
        while is_wanted() and not self._priced.is_done.wait(_BEAT):
            tick()
        return self._priced

    def search(self, start: Floats | None, seconds: float) -> None:
        """In place of any earlier search."""
        if len(self._program.cost) > MOST_SEARCHED:
            return
        self._called_off.set()
        called_off = self._called_off = threading.Event()

        def on_news(cost: float, bound: float) -> bool:
            if not called_off.is_set():
                self.best_cost = cost
                self.standing.note(cost, bound if self._proves else 0)
            return called_off.is_set()

        def work() -> Solution:
            found, solver = NOTHING_FOUND, Solver(self._program, scales_all=False)
            with contextlib.suppress(SmoothplanError):
                found = solver.solve(self._program, Search(seconds, start=start, on_news=on_news))
            if not on_news(found.cost, found.bound) and found.status != "stopped":
                if self._proves and found.status == "infeasible":
                    self.has_no_plan = True
                self._searched.set()
            return found

        self.best_cost = math.inf
        self._result = self.enter_context(meanwhile(work))

    def wait(self, seconds: float) -> None:
        """For the search to end, if there is one."""
        end = time.monotonic() + seconds
        while self._result and time.monotonic() < end and not self._searched.wait(_BEAT):
            tick()

    def better_than(self, cost: float) -> Floats | None:
        """End the search, and give its plan if that is cheaper."""
        self._called_off.set()
        if self._result is None or not self.best_cost < cost * (1 - 1e-9):
            return None
        found = self._result()
        return found.x if found.found else None

    def _begin(self, work: Callable[[], None]) -> None:
        """Nobody waits for this, so a fault of ours is raised when the work is closed."""
        faults: list[Exception] = []

        def guarded() -> None:
            try:
                with contextlib.suppress(OutOfTime, SmoothplanError):
                    work()
            except Exception as fault:
                faults.append(fault)

        def raise_any() -> None:
            if faults:
                raise faults[0]

        self.callback(raise_any)
        self.enter_context(meanwhile(guarded))
