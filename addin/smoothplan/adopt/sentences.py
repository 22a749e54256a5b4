"""What a proposed row would do, in a plain sentence with its own figures."""

from collections.abc import Sequence

from smoothplan.adopt.tables.figures import Figure
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.adding import amount
from smoothplan.inputs.links.figures import Followed
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.words import count, figure, listing

_SAYS = {
    "Shift capacity": "{of} can give {x} {unit}s{each} in a period",
    "Shift cost": "Each {unit} {made} on {of} costs {x}",
    "Holding": "Keeping one unit{whose} in stock for a period costs {x}",
    "Opening stock": "There are {x} units{whose} in stock at the start",
    "Closing stock": "At least {x} units{whose} must be in stock at the end",
    "Minimum stock": "The stock{whose} may never fall below {x} units",
    "Backlog": "Orders{whose} may be late, at {x} a unit for each period",
    "Lost sale": "Orders{whose} may be turned down, at {x} a unit",
    "Subcontract cost": "Units{whose} may be bought in, at {x} each",
    "Subcontract limit": "At most {x} units{whose} can be bought in a period",
    "Maximum output": "At most {x} units{whose} can be made in a period",
    "Material": "Each unit{whose} that is made costs {x}, on any shift",
    "Price": "Each unit{whose} that is sold brings {x}",
    "Receipts": "{total} units{whose} arrive in {periods}, at no cost",
    "Hours per unit": "One unit{whose} takes {x} hours",
    "Hours on resource": "One unit{whose} takes {x} hours on {of}",
    "Resource hours": "{of} can be used for {x} hours in a period",
    "Storage": "At most {x} units{whose} can be in stock",
    "Lead time": "From start to finish, output{whose} takes this many periods: {x}",
    "Wage": "Each worker is paid {x} a period, busy or not",
    "Opening workers": "There are {x} workers at the start",
    "Hiring cost": "Hiring one worker costs {x}",
    "Layoff cost": "Laying off one worker costs {x}",
    "Demand": "{total} units{whose} are needed in {periods}",
    "My plan": "Your own plan makes {total} units{whose} here",
    "My workers": "Your own plan has {x} workers",
    "My bought": "Your own plan buys in {total} units{whose}",
    "My total": "Your own sheet gives {x} for your plan",
}


def sentence(found: Followed, linked: set[str]) -> str | None:
    """``linked`` are the inputs of all the rows. None if its figures cannot be read."""
    each, numbers = found.input, Numbers(Findings(), found.text_cells())
    if each.kind.measure == "words":
        return f"{each.link_name} is '{found.figures[0].cell.text}'"
    try:
        amounts = [amount(one, each, numbers) for one in found.figures]
    except UnfitError:
        return None
    products, others = ([label.cell.text for label in found.labels(c)] for c in ("Product", "Of"))
    in_hours, periods = (
        "Hours per unit" in linked,
        [label.cell.text for label in found.labels("Period")],
    )
    text = _SAYS.get(each.link_name, f"{each.link_name}{{whose}} is {{x}}").format(
        x=span_of(amounts),
        total=figure(sum(amounts)),
        whose=f" of {listing(products, 3)}" if products else "",
        of=listing(others, 3) or "Regular",
        periods=periods[0] if len(periods) == 1 else count(len(periods) or 1, "period"),
        unit="hour" if in_hours else "unit",
        made="worked" if in_hours else "made",
        each=" for each worker" if "Hiring cost" in linked else "",
    )
    text = text.replace("At most unlimited", "Any number of")
    return f"{text}, if it is made there" if "Route" in found.link.parts else text


def span_of(numbers: Sequence[float]) -> str:
    low, high = figure(min(numbers)), figure(max(numbers))
    return low if low == high else f"{low} to {high}"


def labels_of(figures: Sequence[Figure]) -> str:
    labels = list(dict.fromkeys(f"'{each.title[:60]}'" for each in figures))
    return listing(labels, 6)
