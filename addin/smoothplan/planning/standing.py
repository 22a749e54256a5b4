"""How a search for whole numbers stands: its best cost, its bound, and whether that will do."""

import math

from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.words import money, percent_at_most

ANY_PLAN = math.inf
"""In place of a share: the first plan will do."""


class Standing:
    """Costs count revenue forgone. A search on another thread may report to it."""

    def __init__(self, data: Model, share: float, bound: float = 0.0) -> None:
        """A plan will do once it is proven within this ``share`` of the best."""
        self._revenue, self.share = float((data[inputs.PRICE] * data.demand).sum()), share
        self.cost, self.bound = math.inf, bound

    @property
    def allowed_gap(self) -> float:
        """In money. With prices it must also be within that share of the profit."""
        if self.share == ANY_PLAN:
            return math.inf
        size = min(self.bound, abs(self._revenue - self.bound)) if self._revenue else self.bound
        return 0.999 * self.share * max(size, 0)

    @property
    def will_do(self) -> bool:
        dust = 1e-9 * self.bound
        return self.cost < math.inf and self.cost - self.bound <= max(self.allowed_gap, dust)

    def note(self, cost: float = math.inf, bound: float = 0.0) -> None:
        self.cost, self.bound = min(self.cost, cost), max(self.bound, bound)

    def __str__(self) -> str:
        """For whoever waits."""
        if self.cost == math.inf:
            return "no plan yet"
        if self._revenue:
            best, gap = (
                f"best profit {_roughly(self._revenue - self.cost)}",
                _roughly(max(self.cost - self.bound, 0)),
            )
        else:
            best, gap = (
                f"best cost {_roughly(self.cost)}",
                percent_at_most(max(1 - self.bound / (self.cost or 1), 0)),
            )
        return f"{best}, gap {gap}" if self.bound else best


def _roughly(amount: float) -> str:
    return money(round(amount) if abs(amount) > 1000 else amount)
