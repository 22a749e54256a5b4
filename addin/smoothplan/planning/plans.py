"""From a solution of the program to a plan."""

from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.in_use import FEATURES, Model
from smoothplan.features.parts import Values
from smoothplan.model.arrays import Floats, tidy, tidy_number
from smoothplan.model.plan import Plan


def plan_from(data: Model, values: Values) -> Plan:
    """A feature that is not in use has zeros."""
    figures: dict[str, Any] = {
        name: np.zeros_like(data.days) for name in ("workers", "hired", "laid_off")
    }
    figures |= {f.key: values.of(f.variables, data.demand) for kind in FEATURES for f in kind.flows}
    for feature in data.features:
        figures |= feature.figures(values)
    if data.routes.are_given:
        figures.setdefault("route_setups", np.zeros_like(figures["started"]))
        figures["bought"] = tidy(figures["bought"] + figures["ordered"], data.size)
    parts: dict[str, Floats] = {}
    for cost in sorted(
        (c for each in data.features for c in each.costs(values)), key=lambda c: c.stage
    ):
        parts[cost.name] = parts.get(cost.name, 0) + cost.by_period
    paid = sum(parts.values(), np.zeros_like(data.days))
    forgone = sum(
        (data[inputs.PRICE] * figures[flow.key]).sum(0) for flow in data.flows_that("dropped")
    )
    size = float((paid + forgone).sum()) or 1.0
    return Plan(
        commitment=values.commitment,
        by_period=tidy(paid + forgone, size),
        costs_by_period={name: tidy(each, size) for name, each in parts.items()},
        total_cost=tidy_number(float(paid.sum())),
        costs={name: tidy_number(float(each.sum())) for name, each in parts.items()},
        **figures,
    )
