"""All that a solve found."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from smoothplan.analysis.curve import Curve
from smoothplan.analysis.pricing.levers import Lever
from smoothplan.analysis.pricing.prices import Prices
from smoothplan.analysis.rules import Rule
from smoothplan.analysis.scenarios import Scenario
from smoothplan.analysis.sources import Flow
from smoothplan.errors import Message, Status
from smoothplan.model.plan import HasPlan, Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.check import Check

if TYPE_CHECKING:  # A plan that has none of these does not load their code.
    from smoothplan.analysis.cycle.my_plan import MyPlan
    from smoothplan.analysis.cycle.what_ifs import Regret, WhatIf
    from smoothplan.analysis.no_plan.shortfall import Shortfall
    from smoothplan.analysis.pricing.own_rules import OwnRule


@dataclass(frozen=True, eq=False, kw_only=True)
class Answers(HasPlan):
    status: Status
    problem: Problem
    plan: Plan | None = None
    gap: float = 0.0
    """When ``stopped``: the share of the cost that a longer search might still save."""
    largest_lot: float | None = None
    """When ``stopped`` for that reason: the search tried no larger lot."""
    prices: Prices | None = None
    lever: Lever | None = None
    scenarios: tuple[Scenario, ...] = ()
    curve: Curve | None = None
    shortfall: "Shortfall | None" = None
    sources: tuple[Flow, ...] = ()
    interval_ends: tuple[int, ...] | None = None
    """The last period of each planning interval, counted from 0."""
    rules: tuple[Rule, ...] = ()
    own_rules: "tuple[OwnRule, ...]" = ()
    free_plan: Scenario | None = None
    """The best plan with no output fixed, if any is."""
    my_plan: "MyPlan | None" = None
    what_ifs: "tuple[WhatIf, ...]" = ()
    regrets: "tuple[Regret, ...]" = ()
    since_last_solve: str | None = None
    """For a workbook that has been solved before."""
    check: Check | None = None
    messages: tuple[Message, ...] = ()
