"""How hard to look for one plan."""

from typing import NamedTuple

from smoothplan.planning.clock import Clock


class Effort(NamedTuple):
    clock: Clock
    is_shown: bool
    """It gets more care: the best of its ties, and a second search."""
    share: float
    """Of the time left, for a search."""
    within: float
    """The search stops once its plan is proven within this share of the best."""
    share_for_a_plan: float
    """The same as ``share``, for as long as a search among many lots has no plan at all."""
