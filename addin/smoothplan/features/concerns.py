"""What only some features do. A feature takes on a concern by inheriting from its class."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from smoothplan.catalogue.kinds import Input
from smoothplan.features.parts import Limit, LotGuide, Mark, Priced, Variant
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.keys import Key
from smoothplan.solver.program import Program


class HasPrices:
    """It has limits that may be bottlenecks."""

    def priced(self, program: Program) -> Iterator[Priced]:
        """Those that are a bound on one variable in each period, and so have a rate."""
        return iter(())

    def one_more(self, plan: Plan) -> Iterator[Variant]:
        """Those that are priced by solving again with one more: each one's name, and what it counts."""
        return iter(())

    def done_without(self) -> Iterator[Input]:
        """Rules of the products whose cost is found by solving again with none."""
        return iter(())


class CapsPrices(ABC):
    """It has a bound that moves with demand, and corrects the program's prices for that."""

    @abstractmethod
    def price(self, rates: Floats) -> Floats:
        """What a unit of demand costs, given the rates at which the program's demand rows move."""

    @abstractmethod
    def holds_for(self, units: Floats, rates: Floats, side: int) -> Floats:
        """The number of units for which one product's prices hold, corrected in the same way."""


class KeepsWhole(ABC):
    """It may keep variables whole, and whole numbers have no exact prices."""

    @abstractmethod
    def price_assumes(self) -> str | None:
        """What the prices assume, in the planner's words. None if nothing is whole in this problem."""

    def held_for_prices(self) -> tuple[Key, ...]:
        """Whole variables that stay as planned. Other ones may be split."""
        return ()

    def for_prices(self, program: Program, x: Floats) -> Program:
        """The program without any bound that is there only to help the search."""
        return program

    def without_idle_choices(self, program: Program, x: Floats) -> Floats:
        """The solution, with 0 for whole variables that turned out to do nothing."""
        return x

    def in_fractions(self, problem: Problem) -> Problem:
        """The problem with the setting switched off, if a setting is what keeps things whole."""
        return problem


class Mends:
    """Its limits are not simply one cell for one bound, or it has a setting that might be switched."""

    def can_give(self, limit: Limit) -> Mask | bool:
        """The periods in which the planner has a cell to change."""
        return True

    def per_cell(self, limit: Limit) -> Floats | float:
        """By how much the bound moves when its cell moves by 1."""
        return 1.0

    def other_mends(self) -> Iterator[Variant]:
        """Settings that might be switched: each mend's kind, and the advice."""
        return iter(())


class Explains:
    """It has something of its own to show or to say."""

    def marks(self) -> Iterator[Mark]:
        return iter(())

    def notes(self) -> Iterator[str]:
        return iter(())


class GuidesLots(ABC):
    """It has a rule within each product that the search for lots should know of.

    One that is not declared costs quality, never truth. But a feature that lets stock fall below
    its floors must say so here, or the bound from prices would be too high.
    """

    @abstractmethod
    def lot_guide(self) -> LotGuide:
        """Its part of the guide."""


class FloorsStock(ABC):
    """It puts a floor under the ending stock."""

    @abstractmethod
    def stock_floor(self) -> Floats:
        """By product and period."""
