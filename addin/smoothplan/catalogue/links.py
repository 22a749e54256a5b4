"""The sheet Links: its columns, and the inputs that it can give."""

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input

SHEET, FORMAT = "Links", 3
UNPLACED, IGNORE = "?", "Ignore"
COLUMNS = {
    "Input": "What the figures are. Pick it from the list.",
    "Cells": "Where they are, like Forecast!B4:M9. Or type the figure itself.",
    "Period": "Where the periods' names are, or one name. Blank is every period.",
    "Product": "Where the products' names are, or one name. Blank is every product.",
    "Of": "The shift, resource, component or class: its name, or where the names are.",
    "Where": "Optional. Cells that tell which of the figures to take.",
    "Is": "What those cells must say, like Forecast or <>Total.",
    "Times": "Optional. A number or cells to multiply each figure by.",
    "Divided by": "Optional. A number or cells to divide each figure by.",
    "Route": "Optional. The line, recipe or supplier that a figure is for, or where their names are.",
}
"""With a line of help for each."""

_ALWAYS_OURS = ("Commitments", "What if", "Cost curve", "Routes", "Rules")
_NAMES = (inputs.PRODUCT, inputs.PARENT, inputs.COMPONENT, inputs.COMPONENT_ROUTE)

ONLY_BY_ROUTE = (inputs.ROUTE_COST, inputs.ROUTE_IS_BOUGHT)

LINKABLE = {
    each.link_name: each
    for each in inputs.ALL
    if each in ONLY_BY_ROUTE
    or (each.sheet not in _ALWAYS_OURS and each not in (*_NAMES, inputs.FORMAT_NUMBER))
}

BY_ROUTE = {
    **{each: each for each in (inputs.RESOURCE_USE, *ONLY_BY_ROUTE, inputs.QUANTITY)},
    **{each: each for each in inputs.on("Routes").values() if each.owner == "product"},
    inputs.MAXIMUM_OUTPUT: inputs.ROUTE_MAXIMUM,
}
"""The inputs that may have a Route, each with the input that it then is."""

USUAL = (
    inputs.DEMAND,
    inputs.SHIFT_CAPACITY,
    inputs.SHIFT_COST,
    inputs.HOLDING,
    inputs.OPENING_STOCK,
    inputs.CLOSING_STOCK,
)
"""The paper's model, which lists and menus show first."""


def in_order() -> dict[str, Input]:
    return {each.link_name: each for each in USUAL} | dict(sorted(LINKABLE.items()))


def action_for(name: str, by_route: bool = False) -> str:
    """What the menu Use as asks for. It travels on a command line."""
    return ("use-by-route-" if by_route else "use-") + name.lower().replace(" ", "-")


def actions() -> dict[str, tuple[str, bool]]:
    """All that the menu offers: the name under Input, and whether the figures are by route."""
    plain = [(name, False) for name, each in LINKABLE.items() if each not in ONLY_BY_ROUTE]
    routed = [(each.link_name, True) for each in BY_ROUTE if each is not inputs.QUANTITY]
    return {action_for(*each): each for each in (*plain, *routed, (IGNORE, False))}
