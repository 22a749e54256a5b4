"""The Products sheet, as a row of cells for each product."""

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.tables.odd_lines import fact_named
from smoothplan.inputs.tables.skipped import doubt
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact

Rows = dict[str, dict[str, Cell]]


def product_rows(listing: Listing, findings: Findings) -> Rows | None:
    corner = next(iter(listing.headings.values()))
    if "Product" not in listing.headings or not listing.rows:
        findings.error(corner, "This sheet needs a column 'Product' with a row for each product.")
        return None
    limits.enforce("products", len(listing.rows))
    rows: dict[str, dict[str, Cell]] = {}
    for row in listing.rows:
        cell = row["Product"]
        if cell.value is None or isinstance(cell.value, Unreadable):
            findings.error(cell, "This row has no product. Type its name.")
        elif (first := rows.setdefault(exact(cell.text), row)) is not row:
            findings.error(
                cell, f"'{cell.text}' is already in {first['Product'].place}. Keep one of them."
            )
    return {row["Product"].text: row for row in rows.values()} or None


def add_facts(table: Table, rows: Rows | None, products: Roster, findings: Findings) -> None:
    """With products in rows, Demand may have their opening stock beside their months."""
    for line in table.facts:
        label = table.view.cell(line, table.key.index)
        name = fact_named(label.text, findings) or ""
        cells = {products.find(c.name): table.view.cell(line, c.index) for c in table.columns}
        if not rows or not any(cells):
            home = inputs.on("Products")[name].sheet
            text = f"'{label.text}' is not a period. Move it to the {home} sheet, as '{name}'."
            doubt(label, [cell for cell in cells.values() if cell.text], text, findings)
            continue
        is_sure = findings.words("Products").meaning(label.text)
        (findings.note if is_sure else findings.warning)(
            label, f"'{label.text}' is read as each product's {name.lower()}."
        )
        for product, cell in cells.items():
            if product is None or cell.value is None:
                continue
            other = rows[product].get(name)
            if other and other.value not in (None, cell.value):
                text = f"Is the {name.lower()} of {product} this, or {other.text} as in {other.address}?"
                findings.error(cell, f"{text} Keep one of them.")
            rows[product][name] = cell
