"""What each input means, for the How to sheet and for the tip on each cell."""

from collections.abc import Collection, Mapping

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.templates.lists import Rows
from smoothplan.words import listing

EXAMPLES = (
    "They are in orange italics, and draw a warning, until you do or until you clear this cell."
)
_SHIFT = "To add a shift, insert a column with the same name on Capacity and on Costs."
_PERIOD = "All is for every period. Where one differs, type its name in an empty row."
ADDING = {
    "Demand": "Type a new period in the next row. A product needs a column here and a row on Products.",
    "Capacity": f"{_PERIOD} {_SHIFT}",
    "Costs": f"{_PERIOD} {_SHIFT}",
    "Products": "To add a product, type it in the next row, and give it a column on Demand.",
    "Resources": f"{_PERIOD} To add a resource, give it a column here and on Products.",
    "My plan": "A blank counts as 0.",
}
STEPS = (
    "1. On Demand, type the periods and the units required in each. Yellow cells are yours to change.",
    "2. On Capacity and Costs, give each shift a column, with the same name on both sheets. The row "
    "All applies to every period. Where a period differs, add a row with its name.",
    "3. On Commitments, list the promises of steady hours that you want priced.",
    "4. Click Solve on the smoothplan tab. Without it, drop the saved file on the smoothplan shortcut.",
    "5. Read the Summary. Schedule, Prices, Scenarios and Sources have the detail, and "
    "As read has your inputs as they were understood.",
)


def in_use(tables: Mapping[str, Rows]) -> list[Input]:
    """The inputs that these sheets have, with all the columns that Routes and Rules may have."""
    labels = (cell for rows in tables.values() for cell in (*rows[0], *(row[0] for row in rows)))
    names = {str(label).partition(":")[0] for label in labels}
    lists = (inputs.ROUTE.sheet, inputs.RULE.sheet)
    return [
        each
        for each in inputs.ALL
        if each.sheet in tables and (each.sheet in lists or each.name in names)
    ]


def meanings(essential: bool, used: Collection[Input] = ()) -> list[tuple[str, str, str]]:
    """The sheet, the name and the meaning of each input of the paper's model, or of each other.

    Those of format 3 are listed only if ``used``, so that a simple plan's guide stays short.
    """
    lines, shown = [], [each for each in inputs.ALL if each.format < 3 or each in used]
    for sheet in inputs.SHEETS:
        own = (each for each in shown if each.sheet == sheet and each.is_essential == essential)
        lines += [(sheet, each.name, each.help) for each in own]
        if sheet == "Products" and not essential:
            others = [
                n for n, each in inputs.on(sheet).items() if each.sheet != sheet and each in shown
            ]
            lines.append(
                (sheet, "Other columns", f"{listing(others, 99)}, for that product alone.")
            )
    return lines
