"""The manual's pages, and the small plans that stand in them."""

import re

from tests.support.books import ROOT, read

DOCS = ROOT / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def sheets_in(text):
    """Each table that stands under a name in bold."""

    def cell(text):
        return float(text) if re.fullmatch(r"-?[\d.]+", text) else text or None

    found = re.findall(r"(?m)^\*\*([\w ]+)\*\*\n\n(\|.*\n)\|[-|]+\n((?:\|.*\n)+)", text)
    lines = {name: (head + rest).splitlines() for name, head, rest in found}
    return {
        name: [[cell(c.strip()) for c in line.split("|")[1:-1]] for line in own]
        for name, own in lines.items()
    }


_OPENING, *_SECTIONS = page("recipes.md").split("\n## ")
RECIPES = dict(section.split("\n", 1) for section in _SECTIONS)
"""The text of each, by its heading."""


def read_recipe(heading):
    settings = {"Settings": [["Setting", "Value"], ["Format", 3]]}
    return read(sheets_in(_OPENING) | settings | sheets_in(RECIPES[heading]))
