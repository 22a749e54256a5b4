"""The Time limit: one allowance for all the solving that a plan and its report need."""

import contextlib
import copy
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager

from smoothplan.solver.deadline import OutOfTime, ending_at
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, Solver
from smoothplan.solver.program import Program

USUAL_SHARE = 0.25
"""Of the time that is left, for a search that others will follow."""


class Clock:
    def __init__(self, seconds: float, parent: "Clock | None" = None) -> None:
        self.seconds, self._parent = seconds, parent
        self._end = time.monotonic() + seconds
        self.cuts = 0
        """How often something was cut short, or left out, for lack of time."""

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    def is_up(self) -> bool:
        """For one who will then leave something out."""
        if not self.left:
            self.cut()
        return not self.left

    def part(self, share: float) -> "Clock":
        """At most this share of the whole limit."""
        return Clock(min(self.seconds * share, self.left), self)

    def part_of_the_rest(self, share: float) -> "Clock":
        return Clock(self.left * share, self)

    def alongside(self) -> "Clock":
        """The same time, for work whose cuts are counted apart."""
        other = copy.copy(self)
        other.cuts, other._parent = 0, None
        return other

    def cut(self) -> None:
        self.cuts += 1
        if self._parent:
            self._parent.cut()

    def enforced(self) -> AbstractContextManager[None]:
        """Large linear solves keep to this clock, and raise `OutOfTime`."""
        return ending_at(self._end)

    @contextlib.contextmanager
    def unless_out_of_time(self) -> Iterator[None]:
        """A linear solve that is given up only ends the block, and counts as a cut."""
        try:
            yield
        except OutOfTime:
            self.cut()

    @contextlib.contextmanager
    def in_time(self) -> Iterator[None]:
        """Both of those."""
        with self.unless_out_of_time(), self.enforced():
            yield

    def solve(self, solver: Solver, program: Program) -> Solution:
        found = solver.solve(program, Search(self.left * USUAL_SHARE))
        if found.status == "stopped":
            self.cut()
        return found
