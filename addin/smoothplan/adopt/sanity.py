"""Figures that were placed, but cannot be right as we have read them."""

from collections.abc import Iterator, Sequence

import numpy as np

from smoothplan.adopt.accounts import Question
from smoothplan.adopt.balance import Balance
from smoothplan.adopt.rows import Proposed
from smoothplan.adopt.tables.figures import Figure
from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Kind
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.units import Units, gives_a_scale
from smoothplan.model.arrays import Arrays, Floats
from smoothplan.words import figure, money

_LEAST_CAPACITY, _FAR_APART = 1 / 5, 10


def of_units(used: Sequence[Figure]) -> Iterator[Question]:
    """Nothing is scaled, and no currency or weight is converted."""
    if scaled := [
        f for f in used if gives_a_scale(f"{f.label} {f.wording.unit} {f.wording.context}")
    ]:
        text = (
            f"'{scaled[0].label}' has a scale, such as thousands or pallets, which is not applied."
        )
        yield Question(scaled, f"{text} If the others differ, convert it under Times.")
    units = Units(said := Findings())
    for each in (f for f in used if not f.product or f.periods):
        units.check(each.first, [*each.wording.currencies, *each.wording.unit_words], Kind("money"))
        if errors := [m.text for m in said.messages() if m.level == "error"]:
            yield Question([each], errors[0])
            return


def of_sizes(balance: Balance, rows: Sequence[Proposed]) -> Iterator[Question]:
    def behind(*names: str) -> list[Figure]:
        return [each for row in rows if row.name in names for each in row.figures[:1]]

    capacities = behind("Shift capacity", "Resource hours")
    if capacities and balance.ratio < _LEAST_CAPACITY:
        assert balance.capacity is not None
        sums = (figure(round(float(each.sum()))) for each in (balance.capacity, balance.demand))
        text = "Over all periods the capacity comes to {} units, against a demand of {}.".format(
            *sums
        )
        yield Question(capacities, f"{text} Is it for another span, or in other units?")
    for names, text in _odd_costs(Arrays(balance.problem)):
        if figures := behind(*names):
            yield Question(figures, f"{text} Is it a total, or for something else than one unit?")


def _odd_costs(data: Arrays) -> Iterator[tuple[Sequence[str], str]]:
    def usual(values: Floats) -> float:
        given = values[np.isfinite(values) & (values > 0)]
        return float(np.median(given)) if given.size else 0.0

    hours, force = usual(data.hours_per_unit), data.problem.classes
    shifts = [usual(row) * hours for row in data.labour]
    made = usual(data.capacity[:1]) / hours if force else 0
    wage = usual(data.table([force[0].wage], 0)) if force else 0
    if wage and made > _FAR_APART and max(shifts) >= wage / 2:
        yield (
            ["Shift cost"],
            f"One unit costs {money(max(shifts))}, and a worker {money(wage)} a period.",
        )
        return
    labour = (shifts[0] if shifts else 0) + (wage / made if made else 0)
    making = labour + usual(data[inputs.MATERIAL])
    if (labour and max(shifts) > _FAR_APART * labour) or 0 < min(
        shifts[1:], default=0
    ) < labour / _FAR_APART:
        yield ["Shift cost"], "The shifts' costs for one unit are more than ten times apart."
    holding, buying = usual(data.holding), usual(data[inputs.SUBCONTRACT])
    said = f"and {money(making)} to make."
    if making and buying and not making / _FAR_APART < buying < making * _FAR_APART:
        yield ["Subcontract cost"], f"One unit costs {money(buying)} to buy, {said}"
    if making and holding > _FAR_APART / 2 * making:
        yield ["Holding"], f"One unit costs {money(holding)} to hold for a period, {said}"
    elif holding and making > 2000 * holding and len(data.periods) < 25:
        yield (
            ["Shift cost", "Material"],
            f"One unit costs {money(holding)} to hold for a period, {said}",
        )
