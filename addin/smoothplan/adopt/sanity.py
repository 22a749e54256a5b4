"""Figures that are plainly labelled, but cannot be right as we have read them."""

from collections.abc import Sequence

import numpy as np

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.balance import balance_of
from smoothplan.adopt.rows import Proposed
from smoothplan.adopt.tables.figures import Figure
from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Kind
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.units import Units, gives_a_scale
from smoothplan.model.arrays import Arrays, Floats
from smoothplan.model.problem import Problem
from smoothplan.words import figure

_LEAST_CAPACITY, _FAR_APART = 1 / 5, 10
_MOST_PERIODS_HELD = 2_000
"""Making a unit never costs as much as holding it for so many periods."""


def doubt_units(used: Sequence[Figure], accounts: Accounts) -> None:
    """Nothing is scaled, and no currency or weight is converted."""
    units = Units(said := Findings())
    for each in used:
        wording = each.wording
        if gives_a_scale(f"{each.label} {wording.unit} {wording.context}"):
            text = "It has a scale, such as thousands or pallets, which is not applied."
            accounts.doubt([each], f"{text} If the others differ, convert it under Times.")
        if not said.error_count and (each.periods or not each.product):
            units.check(each.first, [*wording.currencies, *wording.unit_words], Kind("money"))
            for error in (m for m in said.messages() if m.level == "error"):
                accounts.doubt([each], error.text)


def doubt_sizes(problem: Problem, rows: Sequence[Proposed], accounts: Accounts) -> None:
    def doubt(names: Sequence[str], text: str) -> None:
        own = (figure for row in rows if row.name in names for figure in row.figures[:1])
        accounts.doubts |= dict.fromkeys(own, text)  # It tells more than any doubt of the label.

    balance, data = balance_of(problem, True), Arrays(problem)
    if balance.capacity is not None and balance.ratio < _LEAST_CAPACITY:
        have, need = (figure(round(float(x.sum()))) for x in (balance.capacity, balance.demand))
        text = f"Over all periods the capacity comes to {have} units, against a demand of {need}."
        doubt(
            ["Shift capacity", "Resource hours"],
            f"{text} Is it for another span, or in other units?",
        )
    shifts = [_usual(row) * _usual(data.hours_per_unit) for row in data.labour]
    making = max(shifts, default=0) + _usual(data[inputs.MATERIAL])
    holding, buying = _usual(data.holding), _usual(data[inputs.SUBCONTRACT])
    costs = [each for each in (*shifts, buying) if each]
    text = "That is far from the other costs. Is it a total, or for something else than one unit?"
    if costs and max(costs) > _FAR_APART * max(min(costs), making * bool(problem.classes)):
        doubt(["Shift cost", "Subcontract cost"], text)
    if making and not problem.classes and holding > _FAR_APART / 2 * making:
        doubt(["Holding"], text)
    elif holding and making > _MOST_PERIODS_HELD * holding and len(data.periods) < 25:
        doubt(["Shift cost", "Material"], text)


def _usual(values: Floats) -> float:
    given = values[np.isfinite(values) & (values > 0)]
    return float(np.median(given)) if given.size else 0.0
