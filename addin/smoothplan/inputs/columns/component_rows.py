"""The Components sheet."""

from collections import defaultdict

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import nearest, suggestion
from smoothplan.model.structure import circle, circle_fault


def read_components(
    records: Listing, products: Roster, numbers: Numbers
) -> dict[str, dict[str, float]]:
    """For each product that has any."""
    findings = numbers.findings
    if missing := [name for name in inputs.on("Components") if name not in records.headings]:
        findings.error(
            next(iter(records.headings.values())), f"This sheet needs a column '{missing[0]}'."
        )
        return {}

    def product(cell: Cell) -> str | None:
        if (name := products.find(cell.text)) is None:
            close = suggestion(nearest(cell.text, products.names, 0.6))
            text = f"'{cell.text}' is not on the Products sheet.{close} Give it a row there."
            findings.error(cell, text if cell.text else "This name is missing. Type it.")
        return name

    found: dict[str, dict[str, float]] = defaultdict(dict)
    places: dict[tuple[str, str], Cell] = {}
    above: Cell | None = None
    for row in records.rows:
        if row["Product"].value is None and above:
            findings.group(
                "note", row["Product"], "A blank product is taken to be the one above it."
            )
        else:
            above = row["Product"]
        parent, part = product(above), product(row["Component"])
        quantity = numbers.read_input(row["Quantity"], inputs.QUANTITY) or 0.0
        if (
            parent
            and part
            and (first := places.setdefault((parent, part), row["Component"]))
            is not row["Component"]
        ):
            text = f"{parent} already has {part} in {first.place}. Add the two quantities together."
            findings.error(row["Component"], text)
        elif parent and part:
            found[parent][part] = quantity
            numbers.ledger.add(
                inputs.QUANTITY, f"{part} in {parent}", [quantity], [row["Quantity"]]
            )
    if names := circle({parent: list(parts) for parent, parts in found.items()}):
        findings.error(places[names[-2], names[-1]], circle_fault(names))
    return dict(found)
