"""What every feature of the model does. `concerns` has what only some of them do."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from smoothplan.features.parts import Cost, Flow, Limit, LotEffect, Rule, Values
from smoothplan.features.peers import Peers
from smoothplan.features.shortcuts import NONE, Shortcut
from smoothplan.model.arrays import Arrays, Floats, finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder


class Feature:
    """One part of the model, such as backlog: it builds its share of the program, and checks it.

    Each default is the safe one. ``data`` is the problem, and ``peers`` the features in use.
    """

    flows: ClassVar[tuple[Flow, ...]] = ()
    """Its columns of the plan, by product."""
    limits: ClassVar[tuple[Limit, ...]] = ()
    """Its inputs that are blamed and mended when there is no plan."""
    allows: ClassVar[Shortcut] = NONE
    reasons: ClassVar[Mapping[Shortcut, str]] = {}
    """For the planner: why an answer is left out beside it."""
    undelivered: ClassVar[str | None] = None
    """What to call its costs that belong to no delivery."""

    def __init__(self, data: Arrays, peers: Peers) -> None:
        self.data, self.peers = data, peers

    def is_used(self) -> bool:
        """Whether this problem has it. If not, nothing of it is built or shown."""
        return True

    def shortcuts(self) -> Shortcut:
        """What it allows in this problem."""
        return self.allows

    def lot_effect(self) -> LotEffect | None:
        """How it bears on the largest lot that a cheapest plan needs.

        None says that it may reward making more than is needed. The bound is then proved afterwards.
        """
        return None

    def build(self, model: Builder) -> None:
        """Add its variables, rows and limits."""

    def figures(self, values: Values) -> dict[str, Any]:
        """Its fields of `Plan`, where they are not simply the variables of its flows."""
        return {}

    def costs(self, values: Values) -> Iterator[Cost]:
        """Its parts of the total cost."""
        return iter(())

    def rules(self, plan: Plan) -> Iterator[Rule]:
        """For the check: its rules again, from the plan and the inputs, and not from `build`."""
        return iter(())

    def checked_cost(self, plan: Plan) -> float:
        """For the check: its cost again. By default, each flow times its cost per unit."""
        paid: Iterator[Floats] = (
            finite(self.data[f.cost]) * f.of(plan) for f in self.flows if f.cost
        )
        return float(sum(part.sum() for part in paid))
