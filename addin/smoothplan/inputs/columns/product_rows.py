"""The Products sheet, as a row of cells for each product."""

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.tables.skipped import doubt, fact_named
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


def with_linked_demand(
    listed: Rows | None, lists: dict[str, Listing], linked: Linked, findings: Findings
) -> Rows | None:
    """The products of the linked demand and their components, each with its row if it has one."""
    if not linked.products:
        return listed
    rows = {exact(name): row for name, row in (listed or {}).items()}
    found = {}
    for name, cell in linked.products.items():
        found[name] = rows.pop(exact(name), {"Product": cell})
        if listed and found[name]["Product"] is cell:
            text = "The Products sheet has no row for this, so none of its figures apply to it."
            findings.group("warning", cell, text)
    in_components = lists["Components"].rows if "Components" in lists else []
    needed = {exact(cell.text) for row in in_components for cell in row.values()}
    needed |= {exact(name) for parts in linked.components.values() for name in parts}
    for key, row in rows.items():
        if key in needed:
            found[row["Product"].text] = row
        else:
            text = "The linked demand has no such product, so this row is not used."
            findings.pass_over("warning", row["Product"], text)
    return found


def add_linked_components(rows: Rows | None, linked: Linked) -> None:
    """A component of one of the plan's products is a product too, though it has no demand."""
    if rows is None or not linked.components:
        return
    known = list(map(exact, rows))
    for parent in known:  # The list grows as it is walked.
        for name, cell in linked.components.get(parent, {}).items():
            if exact(name) not in known:
                known.append(exact(name))
                rows[name] = {"Product": cell}
