"""The records in which a feature describes itself."""

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from typing import Any, Literal, NamedTuple

import numpy as np

from smoothplan.catalogue.kinds import Input
from smoothplan.features.keys import BOUGHT, OUTPUT
from smoothplan.model.arrays import Arrays, Floats, Indexes, tidy
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program

Role = Literal[
    "due",
    "made",
    "ordered",
    "counted",
    "finished",
    "arrives",
    "used",
    "dropped",
    "held",
    "short",
    "owed",
]
"""What a flow is to the stock balance.

It is "due" on top of demand, "made" or "ordered" at the start, or only "counted". Where one is
"finished", that enters stock in place of what is "made". It "arrives" in stock from elsewhere, is "used"
from it, or is demand that is "dropped". It is "held" in stock, "short" of a floor, or "owed".
"""


class Flow(NamedTuple):
    """Units by product and period: a column of the plan."""

    variables: Key
    """Their name is also that of its field in `Plan`, and its key in the JSON."""
    title: str
    role: Role
    cost: Input | None = None
    """Per unit."""
    given: Input | None = None
    """Where its units are an input, and not chosen."""
    source: str = ""
    """Its name on the Sources sheet."""
    phrase: str = ""
    """For the Summary, after "The plan"; {} stands for the units."""
    is_always_in_json: bool = False

    @property
    def key(self) -> str:
        return self.variables.name

    @property
    def is_a_level(self) -> bool:
        """It stands at the period's end, so a sum over periods would mean nothing."""
        return self.role in ("held", "short", "owed")

    def of(self, plan: Plan) -> Floats:
        return (
            plan.subcontracted if self.variables is BOUGHT else np.asarray(getattr(plan, self.key))
        )


class Mark(NamedTuple):
    """An input that the Schedule shows beside the plan."""

    title: str
    words: list[str | None]
    """By period."""
    by_product: Floats
    """NaN where there is none."""


class Limit(NamedTuple):
    """An input that bounds the plan. It is blamed and mended where there is none."""

    input: Input
    blame: int
    """Where several could be blamed, the lowest is: the planner's own choices are under 20, floors
    under 55, ceilings under 90, and what can hardly be changed above that."""
    cause: str | None
    """Why there is no plan. None where that is just a lack of capacity."""
    obstacle: str | None = None
    """Why a rule of thumb cannot be followed."""
    is_searched: bool = False
    """It is no bound in the program, so its mend is found by trying other values."""

    is_about_lots: bool = False
    """It may leave no plan though there is one in fractions."""

    @property
    def kind(self) -> str:
        """Its name as a cause and as a kind of mend, in the JSON too."""
        words = self.input.field.replace("_", " ")
        prefixed = {"resource": f"resource {words}", "route": f"route {words}", "rule": "own rule"}
        return prefixed.get(self.input.owner, words)

    @property
    def bounds(self) -> tuple[Bound, ...]:
        """In the program: for the sum over products, and for each by itself."""
        scopes = (False, True) if self.input.owner == "limits" else (False,)
        if self.input.kind.exact:
            return tuple(
                Bound(self.input, own, side) for own in scopes for side in ("above", "below")
            )
        return tuple(Bound(self.input, own) for own in scopes)


class Place(NamedTuple):
    """Which of a problem's inputs a limit is."""

    input: Input
    whose: int = 0
    """The product, route, shift, resource, class or rule."""
    is_own: bool = False
    """A product's own limit, and not that on the sum."""


class Priced(NamedTuple):
    """A limit on one variable in each period."""

    name: str
    per: str
    variables: Indexes
    """-1 in a period with no limit."""
    place: Place

    @property
    def is_floor(self) -> bool:
        return not self.place.input.kind.ceiling


class Stage(IntEnum):
    """The order of the parts of the cost."""

    LABOUR, SUPPLY, KEEPING, FIXED = range(4)


class Cost(NamedTuple):
    """One part of the total cost. Parts of the same name are added up."""

    stage: Stage
    name: str
    by_period: Floats


class Rule(NamedTuple):
    """For the check."""

    name: str
    excess: Floats
    """By how much the plan breaks it; the last axis runs over periods."""
    size: Floats | float
    """What to measure that against."""


class Variant(NamedTuple):
    """The problem with one thing changed, to be solved again."""

    name: str
    words: str
    problem: Problem


class LotEffect(NamedTuple):
    """How a feature bears on the largest lot that a cheapest plan needs. The defaults say: not at all."""

    ceiling: Floats | float = np.inf
    """By route and period: no plan can start more."""
    floor: Floats | float = 0.0
    """By product and period: stock that may have to be there."""
    owed: Floats | float = 0.0
    """By product and period: earlier orders that may still be waiting."""
    level: Floats | None = None
    """By product: its own output may be pushed up, but not beyond this or its largest lot."""
    may_reward_surplus: bool = False
    """Making more than is needed may pay in some other way, so the bound has to be proved afterwards."""

    @classmethod
    def of_hours(cls, data: Arrays, hours: Floats) -> "LotEffect":
        """For so many shift hours in each period."""
        each = data.routes.hours
        most = (hours - data.routes.setup_time) / np.where(each > 0, each, 1)
        return cls(ceiling=np.where(each > 0, most, np.inf))

    @classmethod
    def of_output(cls, data: Arrays, own: Floats, shared: Floats, most: Floats) -> "LotEffect":
        """For floors on each product's output and on their sum, and a ceiling on each."""
        routes, least = data.routes, np.maximum(own, shared).max(1, keepdims=True)
        return cls(
            ceiling=np.where(routes.is_bought[:, None], np.inf, most[routes.product]),
            level=least if least.any() else None,
            may_reward_surplus=bool(
                shared.any() and len(own) > 1
            ),  # Any product may make up the sum.
        )


class LotGuide(NamedTuple):
    """What the search for lots cannot see in the stock balance. The defaults say: nothing."""

    least: Floats | float = 0.0
    """By route and period: the smallest lot."""
    life: Floats | float = np.inf
    """By product: the periods for which a unit keeps."""
    shortfall_cost: Floats | float = np.inf
    """By product and period: what it costs to be a unit below the minimum stock or the cover."""


def with_one_more(data: Arrays, ceiling: Input, planned: Floats) -> Iterator[Variant]:
    """For each class of worker that comes within one of this ceiling, the problem with it raised."""
    classes = data.problem.classes
    for c, most in enumerate(data.of_classes(ceiling)[:, 0].tolist()):
        if planned[c].max() > most - 1:
            raised, change = list(classes), dict[str, Any]({ceiling.field: most + 1})
            raised[c] = replace(classes[c], **change)
            name = f"{ceiling.name}: {classes[c].name}" if classes[1:] else ceiling.name
            yield Variant(name, "worker", data.problem.with_classes(raised))


class Values:
    """A solution of a program, by the keys of its variables."""

    def __init__(self, program: Program, x: Floats, commitment: float) -> None:
        self._program, self.commitment = program, commitment
        # Dust below zero goes; a real breach of a bound stays, for the check to find.
        self._x = np.where(np.abs(x) < 1e-11 * program.size, 0.0, x)
        self._clean = tidy(self._x, program.size)
        self._periods = program.variables[OUTPUT].shape[1]

    def has(self, key: Key) -> bool:
        return key in self._program.variables

    def of(self, key: Key, like: Floats) -> Floats:
        """Rounded for show, and zeros where the program has no such variables."""
        found = self._program.variables.get(key)
        return np.zeros(like.shape) if found is None else self._clean[found]

    def unrounded(self, key: Key) -> Floats:
        return self._x[self._program.variables[key]]

    def spent(self, key: Key) -> Floats:
        """What these variables cost, by period."""
        program, own = self._program, self._program.variables[key].ravel()
        paid = np.bincount(program.period[own], program.cost[own] * self._x[own], self._periods)
        return np.asarray(paid, dtype=float)
