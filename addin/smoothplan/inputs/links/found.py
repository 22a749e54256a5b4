"""What a link turned out to hold, for the planner to check."""

import math
from collections.abc import Sequence

from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.links.adding import amount
from smoothplan.inputs.links.figures import Figure, Followed
from smoothplan.inputs.links.periods import ALL_PERIODS
from smoothplan.inputs.links.placing import Place
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.words import count, figure, listing


def in_short(found: Followed, placed: dict[Place, list[Figure]], numbers: Numbers) -> str:
    """Like "4 products, 12 periods, total 50,800"."""
    periods = {period for _, period in placed} - {ALL_PERIODS}
    products, others, routes = (
        {getattr(key, name) for key, _ in placed} - {None} for name in ("product", "of", "route")
    )
    figures = [each for own in placed.values() for each in own]
    return _said(found.input, list(map(len, (products, others, routes, periods))), figures, numbers)


def as_labelled(found: Followed, numbers: Numbers) -> str:
    """The same, before the plan's periods and products are known."""
    counts = [len(found.labels(column)) for column in ("Product", "Of", "Route", "Period")]
    return _said(found.input, counts, found.figures, numbers)


def _said(each: Input, counts: Sequence[int], figures: list[Figure], numbers: Numbers) -> str:
    if each.kind.measure == "words":
        return listing(list(dict.fromkeys(one.cell.text for one in figures)))
    nouns = ("product", each.owners, "route", "period")
    said = [count(number, noun) for number, noun in zip(counts, nouns) if number]
    try:
        amounts = [amount(one, each, numbers) for one in figures]
    except UnfitError as error:
        return ", ".join([*said, f"{error.cell.address} cannot be read"])
    if each.kind.adds_up and amounts[1:]:
        return ", ".join(
            [*said, f"total {figure(math.inf if math.inf in amounts else sum(amounts))}"]
        )
    low, high = figure(min(amounts)), figure(max(amounts))
    return ", ".join([*said, low if low == high else f"from {low} to {high}"])
