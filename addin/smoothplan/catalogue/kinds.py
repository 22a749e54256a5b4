"""What a declaration says of an input."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal, NamedTuple

GRIDS = ("Demand", "Capacity", "Costs", "Resources")
"""The sheets with a row for each period."""
YES_OR_NO = ("yes", "no")


class Kind(NamedTuple):
    """How its cells are read, and what they measure."""

    measure: Literal[
        "units", "money", "hours", "days", "periods", "seconds", "count", "share", "words"
    ]
    per: Literal["period", "day"] | None = None
    """The time that a rate is for."""
    blank: Literal["zero", "error", "absent"] = "absent"
    ceiling: bool = False
    """May be unlimited."""
    option: bool = False
    """A cost that allows something, so that 0 and "none" are opposites."""
    exact: bool = False
    """An amount to be met exactly, so that 0 and "none" differ."""
    by_shift: bool = False
    """Counted in hours where there is a Products sheet, and otherwise in units."""
    stock: bool = False
    """An amount that is on hand, or may be, at one moment."""

    @property
    def adds_up(self) -> bool:
        """Whether two figures for the same thing make one, as two orders do and two prices do not."""
        return self.stock or (self.measure in ("units", "hours") and self.per is not None)


class Bound(NamedTuple):
    """A rule for a number, beyond being 0 or more."""

    holds: Callable[[float], bool]
    for_planners: str
    for_programs: str


@dataclass(frozen=True, eq=False)
class Input:
    sheet: str
    """Its home. A product's input may also be a column of Products."""
    name: str
    owner: Literal[
        "product",
        "route",
        "shift",
        "resource",
        "pool",
        "limits",
        "problem",
        "workforce",
        "rule",
        "workbook",
    ]
    """The public class that holds it: "pool" is a shift or a resource, and "workbook" is none."""
    kind: Kind
    help: str
    _: KW_ONLY
    detail: str = ""
    """What the manual adds to the help, which must fit in a cell's tip."""
    field_name: str | None = None
    """Only where it does not follow from the name."""
    link: str | None = None
    """Its name on Links, only where its own would not do without its sheet."""
    of: Literal["shift", "resource", "pool", "class", "component"] | None = None
    """What else than a product a figure can belong to."""
    unit: str | None = None
    """Only where it does not follow from the kind."""
    format: int = 1
    """The first that has it. In an earlier one, its name was the planner's own to use."""
    by_period: bool = False
    """It may vary by period, though its sheet has one figure for it."""
    is_essential: bool = False
    """Part of the paper's model, and so at the top of the How to sheet."""
    is_required: bool = False
    may_be_none: bool = False
    """For a single value. One that varies by period may be None unless it is required."""
    choices: tuple[str, ...] = ()
    bound: Bound | None = None
    needs: "tuple[Input, str] | None" = None
    """A product's input without which this one does nothing, and what to say then."""

    @cached_property
    def field(self) -> str:
        return self.field_name or self.name.lower().replace(" ", "_")

    @cached_property
    def varies(self) -> bool:
        """From period to period."""
        return self.by_period or self.sheet in GRIDS

    @property
    def is_by_product(self) -> bool:
        """Each product may have a figure of its own."""
        is_on_their_rows = self.sheet in ("Products", "Components", "My plan")
        is_on_their_rows = is_on_their_rows or (self.sheet == "Links" and self.kind.adds_up)
        return self.owner in ("product", "limits") or is_on_their_rows

    @property
    def owners(self) -> str:
        """What its figures belong to, in the planner's words."""
        return "shift or resource" if self.of == "pool" else self.of or ""

    @property
    def link_name(self) -> str:
        return self.link or self.name

    @property
    def has_their_name(self) -> bool:
        """Its heading is the name of one of the planner's shifts or resources."""
        return self.name.startswith("Each ")

    @property
    def is_switch(self) -> bool:
        return self.choices == YES_OR_NO

    @cached_property
    def absent(self) -> float:
        """Where it has no value: an option costs infinity, and a ceiling is that high."""
        if self.kind.exact:
            return math.nan
        return math.inf if self.kind.option or self.kind.ceiling else 0.0
