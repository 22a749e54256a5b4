"""The planner's own limits on a plan."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from smoothplan.model.frozen import Frozen, OptionalPerPeriod

Quantity = Literal[
    "Output",
    "Bought",
    "Sales",
    "Stock",
    "Backlog",
    "Setups",
    "Hours",
    "Open",
    "Overtime",
    "Workers",
    "Hires",
    "Layoffs",
]
OWNERS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("Output", "Bought", "Sales", "Stock", "Backlog", "Setups"), ("product",)),
    **dict.fromkeys(("Hours", "Open"), ("shift", "resource")),
    "Overtime": ("resource",),
    **dict.fromkeys(("Workers", "Hires", "Layoffs"), ("class",)),
}
"""What each quantity can be of."""
BY_ROUTE = ("Output", "Bought", "Setups")


@dataclass(frozen=True)
class Term(Frozen):
    """One part of a rule's sum: a quantity of the plan, ``times`` a number that may be negative.

    ``of`` names a product, shift, resource or class, and ``route`` a route; ``None`` is all of them.
    ``times`` is ``None`` in the periods that the term does not cover.
    """

    quantity: Quantity
    of: str | None = None
    _: KW_ONLY
    route: str | None = None
    times: OptionalPerPeriod = 1


@dataclass(frozen=True)
class Rule(Frozen):
    """Bounds on a sum of terms: in each period that a term covers, or on their total.

    With a ``penalty`` the rule may be broken, at that cost per unit.
    """

    name: str
    terms: Sequence[Term]
    _: KW_ONLY
    per: Literal["period", "total"] = "period"
    at_least: float | None = None
    at_most: float | None = None
    penalty: float | None = None

    def rewards_more(self, term: Term) -> bool:
        """Whether more of this term's quantity can help to keep the rule."""
        given = term.times if isinstance(term.times, Sequence) else [term.times]
        signs = {each > 0 for each in given if each}
        return (True in signs and self.at_least is not None) or (
            False in signs and self.at_most is not None
        )
