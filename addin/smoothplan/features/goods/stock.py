"""The paper's (2.2) and (2.4): what comes in, less what is kept, meets demand."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features import keys
from smoothplan.features.base import Feature
from smoothplan.features.keys import ARRIVALS, BALANCE, DEMAND, ORDERS, SALES, STOCK
from smoothplan.features.parts import Cost, Flow, Limit, LotEffect, Rule, Stage, Values
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import ALL, Shortcut
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound


class Stock(Feature):
    """Units pass through five blocks of rows: arrivals, balance, orders, sales and demand.

    Where no feature needs the variables between two of them, those two are the same rows.
    """

    allows = ALL
    flows = (Flow(STOCK, "Ending stock", "held", is_always_in_json=True),)
    limits = (
        Limit(
            inputs.CLOSING_STOCK,
            20,
            "the closing stock cannot be reached, or there is no room for it",
            "it cannot end on the closing stock",
        ),
    )

    def lot_effect(self) -> LotEffect:
        return LotEffect(floor=self.peers.required_stock())

    def build(self, model: Builder) -> None:
        data, size = self.data, self.data.size
        on_opening, on_ending = data.holding_weights()
        carrying = on_ending.copy()
        carrying[:, :-1] += data.kept * on_opening[:, 1:]
        model.constant += self._on_first_opening().sum()
        stock = model.variables(STOCK, size, carrying, avoid=each_unit(data))
        model.also_name(stock, keys.COUNTED_STOCK)

        is_fixed, are_apart = self.peers.allow(Shortcut.FIXED_DEMAND), self._are_deliveries_apart()
        due = data.demand if is_fixed else np.zeros_like(data.demand)
        needed = np.zeros_like(due) if are_apart else due.copy()
        needed[:, :1] -= data.opening_stock
        model.equation(BALANCE, data.kept * stock.earlier() - stock, size, equals=needed)
        for key in (ARRIVALS, ORDERS):
            model.rows[key] = model.rows[BALANCE]
        if not self.peers.allow(Shortcut.DIRECT_ARRIVALS):
            arrived = model.variables(keys.ARRIVED, size)
            model.add(BALANCE, arrived, usually=arrived)
            model.equation(ARRIVALS, -arrived, size)
        if not self.peers.flows("finished"):
            model.add(ARRIVALS, model[keys.OUTPUT], usually=model[keys.OUTPUT])
        if are_apart:
            delivered = model.variables(keys.DELIVERED, size)
            model.add(BALANCE, -delivered)
            model.equation(ORDERS, delivered, size, equals=due, usually=delivered)
        model.rows[SALES] = model.rows[DEMAND] = model.rows[ORDERS]
        if not is_fixed:
            asked, sold = (
                model.variables(keys.ASKED, size, period=0),
                model.variables(keys.SOLD, size),
            )
            model.equation(DEMAND, asked, size, equals=data.demand, usually=asked)
            model.equation(SALES, sold - asked, size, usually=sold)
            model.add(ORDERS, -sold)
        model.limit(Bound(inputs.CLOSING_STOCK), stock[:, -1:], data[inputs.CLOSING_STOCK], size)

    def _are_deliveries_apart(self) -> bool:
        """Owing units that nobody ordered would conjure up stock.

        Where that could pay, deliveries get variables of their own, which cannot be negative.
        """
        peers, data = self.peers, self.data
        is_kept = data[inputs.MINIMUM_STOCK].any() or data.kept < 1
        has_a_use = is_kept or not peers.allow(Shortcut.FIXED_DEMAND) or peers.flows("used")
        return bool(peers.flows("owed") and has_a_use)

    def _on_first_opening(self) -> Floats:
        paid = (self.data.holding_weights()[0][:, :1] * self.data.opening_stock).sum()
        return np.asarray(paid * (np.arange(len(self.data.periods)) == 0))

    def costs(self, values: Values) -> Iterator[Cost]:
        yield Cost(Stage.KEEPING, "Holding", values.spent(STOCK) + self._on_first_opening())

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, peers, size = self.data, self.peers, unit_size(self.data, plan)
        owed = peers.total(plan, "owed")
        owed_before = np.hstack([np.zeros_like(size), owed[:, :-1]])
        due = data.demand + peers.total(plan, "due") - peers.total(plan, "dropped")
        delivered = due + owed_before - owed
        left = (
            data.opening(plan.stock) + peers.arrivals(plan) - peers.total(plan, "used") - delivered
        )
        yield Rule("the stock balance", np.abs(left - plan.stock), size)
        flows = peers.flows("made", "arrives", "used", "dropped", "held", "owed")
        amounts = [delivered, *(flow.of(plan) for flow in flows)]
        yield Rule("a negative quantity", -np.min(amounts, axis=0), size)
        is_last = np.arange(len(data.periods)) == len(data.periods) - 1
        yield Rule("closing stock", data[inputs.CLOSING_STOCK] * is_last - plan.stock, size)

    def checked_cost(self, plan: Plan) -> float:
        on_opening, on_ending = self.data.holding_weights()
        return float((on_opening * self.data.opening(plan.stock) + on_ending * plan.stock).sum())
