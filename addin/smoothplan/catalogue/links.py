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
}
"""With a line of help for each."""

_ALWAYS_OURS = ("Commitments", "What if", "Cost curve", "Routes", "Rules")
_NAMES = (inputs.PRODUCT, inputs.PARENT, inputs.COMPONENT, inputs.COMPONENT_ROUTE)

LINKABLE = {
    each.link_name: each
    for each in inputs.ALL
    if each.sheet not in _ALWAYS_OURS and each not in (*_NAMES, inputs.FORMAT_NUMBER)
}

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


def action_for(name: str) -> str:
    """What the menu Use as asks for. It travels on a command line."""
    return "use-" + name.lower().replace(" ", "-")
