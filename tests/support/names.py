"""Everyday names, in all our languages, and small plans to give them to."""

import functools

from smoothplan.inputs.words import glossary, vocabulary
from smoothplan.inputs.words.abbreviations import is_short_for
from smoothplan.inputs.words.tags import is_just_total, is_marked, is_plainly_aside

EVERYDAY = [
    name.strip()
    for name in [
        "\n    Week-end",
        " Fin de semana",
        " Temps",
        " All day",
        " All rounder",
        " Agency",
        " Part time",
        " Senior crew",
        " Plant B",
        " Rest of year",
        "\n    Notebooks",
        " Sticky notes",
        " Check valve",
        " Budget",
        " Budget chair",
        " Index cards",
        " Price tags",
        " Rain jacket",
        " Weights",
        "\n    High chair",
        " Base unit",
        " Day bed",
        " Stock cubes",
        " Total Care",
        " Average Joe",
        " Mean machine",
        " Year planner",
        " Time out",
        "\n    Model 2027",
        " Jam",
        " Daily crew",
        " Euro line",
        " Weekly gang",
        " Annual",
        " Quarter pounder",
        " Second half",
        " Peak",
        " Off season",
        "\n    Spring rush",
        " Ramadan",
        " Easter",
        " Shutdown",
        " Launch",
        " Overflow",
        " Twilight",
        " Graveyard",
        " Swing",
        " Blue",
        " Oak",
        " Status lamp",
        "\n    Page turner",
        " Growth mix",
        " Profit pack",
        " Code reader",
        " Phone case",
        " Error log",
        " Export",
        " Home",
        " Order book",
        " Cost cutter",
        "\n    Working boots",
        " Wage slip",
        " Hour glass",
        " Capacity crowd",
        " Summer",
        " May Day",
        " Marching band",
        " Version 2",
        " No 5",
        " Row boat\n    ",
    ]
]


@functools.cache
def from_the_glossaries():
    words = (word for language in glossary.LANGUAGES for word, _ in glossary.entries(language))
    return sorted({word.removesuffix("*").capitalize() for word in words})


def is_free(name):
    """Reserved are our inputs' names and their short forms, All, totals, remarks and Note."""
    sheets = ("Demand", "Capacity", "Costs", "Products", "Settings", "Workforce")
    is_ours = any(vocabulary.on(sheet).meaning(name) for sheet in sheets) or vocabulary.ALL.meaning(
        name
    )
    is_ours = is_ours or glossary.gist(name) in (("buy",), ("stock",), ("unlimited",))
    is_short = is_short_for(name, "subcontract") or is_short_for(name, "storage")
    return not (
        is_ours or is_short or is_marked(name) or is_just_total(name) or is_plainly_aside(name)
    )


def draw(r, count=1):
    """Different names, half of them from the glossaries."""
    names = {}
    while len(names) < count:
        name = r.choice(r.choice([EVERYDAY, from_the_glossaries()]))
        if is_free(name):
            names.setdefault(name.casefold(), name)
    return list(names.values())


SIDE_SHEETS = [
    [
        ["Name", "Role", "Salary", "Shift"],
        ["Ann", "Fitter", 2900, "Day"],
        ["Raj", "Welder", 3100, "Night"],
    ],
    [["Part", "Bin", "Count"], ["Bearing", "A1", 12], ["V-belt", "B4", 3], ["Seal", "C2", 40]],
    [["Parameter", "Value"], ["Tax", 0.2], ["Discount", 0.05]],
    [["Item", "Price"], ["Tea", 2], ["Soup", 4], ["Roll", 1]],
    [["Who", "Amount"], ["Bank", 50000], ["Landlord", 12000]],
    [["Opening hours", 8], ["Hiring cost", 300]],
]
SIDE_NOTES = [
    [["Pay rise 2027", 0.03], ["EUR/GBP", 1.17]],
    [["Pallets", 4]],
    [["Agreed with Pat"]],
    [["Scrap", "2%"]],
]


def small_plan(r, shifts, periods, products, resources=(), lists_products=True, format_number=None):
    """Its figures depend on the generator alone, and not on the names."""

    def row(label, count, low, high):
        return [label, *(r.randint(low, high) for _ in range(count))]

    width = len(products) or 1
    sheets = {
        "Demand": [
            ["Period", *(products or ["Demand"])],
            *(row(p, width, 60, 270) for p in periods),
        ],
        "Capacity": [
            ["Period", *shifts],
            row("All", len(shifts), 300, 700),
            row(periods[1], len(shifts), 300, 700),
        ],
        "Costs": [["Period", *shifts, "Holding"], row("All", len(shifts) + 1, 1, 30)],
        "Settings": [["Setting", "Value"], ["Format", format_number]],
    }
    if r.random() < 0.5:
        del sheets["Capacity"][2]
    if products and (lists_products or resources):
        sheets["Products"] = [
            ["Product", "Hours per unit", *resources],
            *(row(p, 1 + len(resources), 1, 3) for p in products),
        ]
    if resources:
        sheets["Resources"] = [["Period", *resources], row("All", len(resources), 900, 5000)]
    if r.random() < 0.3:
        sheets["Workforce"] = [
            ["Setting", "Value"],
            ["Opening workers", 3],
            ["Hiring cost", 30],
            ["Layoff cost", 40],
            ["Wage", 9],
        ]
    return sheets


def with_side_note(r, sheets):
    """Under, beside or above one of the grids, with a gap between."""
    name, note = r.choice(["Demand", "Capacity", "Costs", "Settings"]), r.choice(SIDE_NOTES)
    rows, width = sheets[name], max(map(len, sheets[name])) + 1
    if (place := r.choice(["under", "beside", "above"])) == "beside":
        note = [[]] * r.randrange(3) + note
        rows = [*rows, *[[]] * len(note)]
        rows = [
            [*row, *[None] * (width - len(row)), *extra]
            for row, extra in zip(rows, note + [[]] * len(rows))
        ]
    else:
        rows = [*rows, [], *note] if place == "under" else [*note, [], *rows]
    return sheets | {name: rows}


WITH_COLONS = [
    "Early 06:00",
    "Late 14:00-22:00",
    "Mix 1:2",
    "Line A: left",
    "Plant B: Hall 2: east",
    "1:1",
    "A:",
    "Stock: red",
    "Overtime: 18:00",
    "Holding: clamp",
    "Wage: grade 2",
    "Setup time: short",
    "Bravo: Xylo",
    "Salt in brine",
]


def whole_plan(shifts, periods, products, resources, classes, routes):
    """Two of each, named wherever a name may follow a colon."""
    (s, t), (p, q), (m, n), (c, d), (x, y) = shifts, products, resources, classes, routes
    changes = [
        ["Capacity", f"{s}: {d}", 11],
        ["Costs", f"{t}", 7],
        ["Costs", f"Holding: {q}", 9],
        ["Demand", p, 50],
        ["Products", f"Material: {p}", 4],
        ["Products", f"{n}: {q}", 0.5],
        ["Products", n, 0.25],
        ["Resources", m, 800],
        ["Resources", f"Overtime: {n}", 30],
        ["Workforce", f"Wage: {d}", 8],
        ["Costs", f"Fixed cost: {m}", 60],
        ["Routes", f"Cost: {y}", 6],
        ["Routes", f"Setup time: {m}: {x}", 2],
        ["Components", f"Quantity: {q} in {p}", 3],
    ]
    return {
        "Demand": [
            ["Period", p, q, f"Minimum stock: {q}"],
            *([e, 30 + k, 40, 5] for k, e in enumerate(periods)),
        ],
        "Capacity": [["Period", f"{s}: {c}", f"{s}: {d}", t], ["All", 100, 80, 20]],
        "Costs": [
            ["Period", s, t, "Holding", f"Holding: {q}", f"Fixed cost: {m}"],
            ["All", 1, 2, 3, 4, 50],
        ],
        "Products": [["Product", "Material", n, f"Setup time: {n}"], [p, 1, 1, 2], [q, 2, 3, 4]],
        "Resources": [
            ["Period", m, n, f"Overtime: {n}", f"Overtime cost: {n}"],
            ["All", 900, 950, 10, 5],
        ],
        "Routes": [
            ["Product", "Route", "Cost", m, f"Setup time: {m}"],
            [p, x, 1, 2, 1],
            [p, y, 2, 1, 3],
        ],
        "Components": [["Product", "Component", "Quantity"], [p, q, 2]],
        "Workforce": [
            ["Setting", c, d],
            ["Opening workers", 3, 1],
            ["Hiring cost", 5, 6],
            ["Layoff cost", 7, 8],
            ["Wage", 10, 9],
        ],
        "Settings": [["Setting", "Value"], ["Format", 3]],
        "What if": [
            ["Scenario", "Sheet", "Column", "Set to"],
            *([f"Case {k}", *row] for k, row in enumerate(changes)),
        ],
    }
