"""The names by which blocks of variables, rows and bounds are known."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Literal, NamedTuple

from smoothplan.catalogue.kinds import Input


class Axis(Enum):
    """What a block of variables or rows runs over."""

    PRODUCT = auto()
    ROUTE = auto()
    """The ways to get each product. One with no routes of the planner's has a single one."""
    POOL = auto()
    """Each shift of each class of worker."""
    CLASS = auto()
    RESOURCE = auto()
    PERIOD = auto()
    ONCE = auto()
    """In place of the periods, for what is decided once."""
    SOME = auto()
    """A selection, whose length is given when the block is made."""


@dataclass(frozen=True, eq=False)
class Key:
    """Names one block of variables or of rows, and says what it runs over."""

    name: str
    axes: tuple[Axis, ...] = (Axis.PRODUCT, Axis.PERIOD)

    @cached_property
    def total(self) -> "Key":
        """The key of its sum over the first axis."""
        return Key(f"total {self.name}", self.axes[1:])


class Bound(NamedTuple):
    """Names the bound that one of the planner's inputs puts on the plan."""

    input: Input
    is_own: bool = False
    """It is each product's own limit, and not that on their sum."""
    side: Literal["above", "below"] | None = None
    """For an exact amount, which is held from both sides."""

    @property
    def is_ceiling(self) -> bool:
        return self.side == "above" if self.side else self.input.kind.ceiling
