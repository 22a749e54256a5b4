"""The Components sheet."""

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.records import Key, Single
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, suggestion


def component_quantities(
    listed: Listing, products: Roster, findings: Findings
) -> dict[Key, Single]:
    if missing := [name for name in inputs.on("Components", 2) if name not in listed.headings]:
        findings.error(
            next(iter(listed.headings.values())), f"This sheet needs a column '{missing[0]}'."
        )
        return {}

    def product(cell: Cell) -> str | None:
        if (name := products.find(cell.text)) is None:
            close = suggestion(nearest(cell.text, products.names, 0.6))
            text = f"'{cell.text}' is not on the Products sheet.{close} Give it a row there."
            findings.error(cell, text if cell.text else "This name is missing. Type it.")
        return name

    found: dict[Key, Single] = {}
    above: Cell | None = None
    for row in listed.rows:
        if row["Product"].value is None and above:
            findings.group(
                "note", row["Product"], "A blank product is taken to be the one above it."
            )
        else:
            above = row["Product"]
        parent, part = product(above), product(row["Component"])
        if not (parent and part):
            continue
        route = row.get(inputs.COMPONENT_ROUTE.name)
        own = Single(row["Quantity"], name=row["Component"], route=route)
        on = exact(route.text) if route and route.text else None
        first = found.setdefault(Key(inputs.QUANTITY, parent, part, on), own)
        if first is not own and first.name:
            text = f"{parent} already has {part} in {first.name.place}."
            findings.error(row["Component"], f"{text} Add the two quantities together.")
    return found
