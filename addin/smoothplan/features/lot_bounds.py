"""The largest lot that a cheapest plan could need. docs/mathematics.md has the argument.

A tight bound makes the search quick, and one that is too tight would hide the best plan. So each
feature declares its effect, and where the argument does not hold, `planning.wider_lots` takes over.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, reduce

import numpy as np

from smoothplan.features.parts import LotEffect
from smoothplan.model.arrays import Arrays, Floats, Mask, parents_first

_NEAR, _FOR_MENDS = 20, 100
"""An unproven bound gives way to a capacity that is near it. Mends are tried with a far wider one."""


class LotBounds:
    """By route and period. It is worked out only if a feature asks for it.

    ``is_level`` says that a rule of thumb ties the periods' output together. With ``is_soft``,
    capacities may give. ``wider`` is a bound that has been found in another way.
    """

    def __init__(
        self,
        data: Arrays,
        effects: Callable[[], Sequence[LotEffect | None]],
        is_level: bool = False,
        is_soft: bool = False,
        wider: Floats | None = None,
    ) -> None:
        self._data, self._declared = data, effects
        self._is_level, self._is_soft, self._wider = is_level, is_soft, wider

    @cached_property
    def most(self) -> Floats:
        if self._is_soft:
            return self.estimate * (1 if self._is_proven else _FOR_MENDS)
        if self._wider is not None:
            return np.asarray(np.minimum(self._wider, self.ceiling))
        is_near = ~np.array(self._is_proven) & (self.ceiling <= _NEAR * self.estimate)
        return np.where(is_near, self.ceiling, np.minimum(self.estimate, self.ceiling))

    @cached_property
    def is_assumed(self) -> Mask:
        """Where a cheaper plan might have a larger lot."""
        return np.asarray((self.most < self.ceiling) & (not self._is_proven))

    @property
    def proven(self) -> Floats:
        """A bound that rests on no assumption. It may be infinite."""
        return np.where(self.is_assumed, self.ceiling, self.most)

    @cached_property
    def ceiling(self) -> Floats:
        """No plan at all can start more."""
        nothing = np.where(self._data.routes.may_start, np.inf, 0)
        return np.maximum(reduce(np.minimum, (each.ceiling for each in self._effects), nothing), 0)

    @cached_property
    def estimate(self) -> Floats:
        """From what could be needed."""
        data, routes = self._data, self._data.routes
        lots = self._by_need()
        if self._is_pushed or not self._is_proven:
            # Cutting every lot of a product to one common level keeps its floors and its changes.
            level = reduce(
                np.maximum, (e.level for e in self._effects if e.level is not None), 0 * data.size
            )
            days = data.days[data.days > 0]
            common = np.maximum(lots.max(1, keepdims=True), level[routes.product])
            common = common * (days.max() / days.min() if days.size else 1)
            lots = self._in_lots(np.maximum(common, routes.minimum_lot))
        if not self._is_proven:
            lots = 2 * np.maximum(lots, data.route_size)
        return np.asarray(np.minimum(lots, 1e9 * data.route_size) * routes.may_start)

    @cached_property
    def _all_effects(self) -> Sequence[LotEffect | None]:
        return self._declared()

    @property
    def _effects(self) -> list[LotEffect]:
        return [each for each in self._all_effects if each is not None]

    @property
    def _is_pushed(self) -> bool:
        return self._is_level or any(each.level is not None for each in self._effects)

    @cached_property
    def _is_proven(self) -> bool:
        if any(each is None or each.may_reward_surplus for each in self._all_effects):
            return False
        routes = self._data.routes
        return not (self._is_pushed and (routes.are_given or routes.components.route.size))

    def _by_need(self) -> Floats:
        """All that is wanted from each lot's arrival on, in units started."""
        data, routes, periods = self._data, self._data.routes, len(self._data.periods)
        own = np.cumsum(data.demand[:, ::-1], axis=1)[:, ::-1] + sum(e.owed for e in self._effects)
        floor = reduce(np.maximum, (each.floor for each in self._effects), np.zeros_like(own))
        own = own + np.maximum.accumulate(floor[:, ::-1], axis=1)[:, ::-1]
        with np.errstate(over="ignore", divide="ignore"):
            waste = np.minimum(1 / max(data.kept, 1e-9) ** np.arange(periods - 1.0, -1, -1), 1e9)
        lots, totals = np.zeros((len(routes), periods)), np.zeros_like(own)
        least, yields = (
            np.broadcast_to(x, lots.shape) for x in (routes.minimum_lot, routes.yields)
        )
        for p in parents_first(data.components):
            mine = routes.product == p
            wanted = (own[p] + data.components[:, p] @ totals) * waste
            need = wanted[routes.arrival[mine]] / yields[mine]
            lots[mine] = np.maximum(need, least[mine] * (need > 0))
            # All that it makes from each period on, which its components must allow for.
            totals[p] = need.max(0) + least[mine].max() + self.step[mine].max()
        return self._in_lots(lots)

    def _in_lots(self, units: Floats) -> Floats:
        step = np.where(self.step > 0, self.step, 1)
        return np.where(self.step > 0, np.ceil(units / step - 1e-9) * step, units)

    @cached_property
    def step(self) -> Floats:
        """What each lot is a multiple of, for whole units too. 0 where it may be any size."""
        step = self._data.routes.lot_multiple
        if not self._data.problem.whole_units:
            return step
        from fractions import Fraction

        # The least whole multiple of 2.5 is 5.
        whole = np.vectorize(
            lambda each: float(Fraction(each or 1).limit_denominator(10**6).numerator)
        )
        return np.asarray(whole(step))
