"""How far a difference between two plans can be trusted, where they are not proven to be the best."""

from typing import Protocol

from smoothplan.model.plan import Plan
from smoothplan.planning.search import CLOSE_ENOUGH


class Outcome(Protocol):
    @property
    def plan(self) -> Plan | None: ...

    @property
    def gap(self) -> float: ...


def doubt(*outcomes: Outcome) -> float:
    """In money: the most by which the difference of two of these may be off that of the best plans.

    Each plan is at or above its best, so their errors do not add up. It is 0 where all are close enough.
    """
    rough = (
        each.gap * each.plan.full_cost for each in outcomes if each.plan and each.gap > CLOSE_ENOUGH
    )
    return max(rough, default=0.0)
