"""The optional input sheets, empty, to be added to a plan."""

from collections.abc import Sequence

from smoothplan.analysis.scenarios import solve_alone
from smoothplan.catalogue import inputs, links
from smoothplan.cells.sheet import Book
from smoothplan.errors import InputError
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.own_sheets import sheets_beside_links
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import find_links
from smoothplan.inputs.reader import read_fully
from smoothplan.inputs.tables.sheet_roles import OURS
from smoothplan.inputs.words import vocabulary
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import USUAL_SHARE, Clock
from smoothplan.report.builder import numbers
from smoothplan.report.input_page import input_page
from smoothplan.report.links_pages import links_pages
from smoothplan.report.page import Content, Page
from smoothplan.templates.choices import drop_downs

OPTIONAL = {name.lower().replace(" ", "-"): name for name in (*inputs.SHEETS[3:], links.SHEET)}
OF_FORMAT_3 = {"links", "routes", "rules"}
"""Adding one of these raises an older Format."""
_MACHINES = ["Machine 1", "Machine 2"]
_HINTS = {
    "Products": "Demand needs a column for each. Shift capacities and costs are then per hour.",
    "Workforce": "shift capacities are then per worker, and commitments are counted in workers.",
    "Cost curve": "this stands in for the shifts, so delete their columns on Capacity and Costs.",
    "Resources": "hours in the whole period. Give each a column on Products, with the hours for a unit.",
    "Components": "a row for each component of each product. Both need a row on Products.",
    "Routes": "copy a row for each other line, recipe or supplier. A blank takes the product's own figure.",
    "Rules": "the filled row limits nothing: type over it. Rows with the same name are added up.",
    "My plan": "type your own output over these figures. It is costed beside the best plan.",
    "What if": "a row for each change, such as Slump, Demand, Demand and 0.8 under Multiply by.",
}


def pages_for_plan(keys: Sequence[str], book: Book, present: Sequence[str]) -> list[Page]:
    """My plan is filled with the best schedule for the inputs as they are now."""
    linked, own = find_links(book), [key for key in keys if key != "links"]
    if linked and "links" in keys:
        raise InputError(f"This workbook already has the sheet {linked.sheet.name}.")
    pages = links_pages([], present) if "links" in keys else []
    if not own:
        return pages
    problem = None
    try:
        problem = read_fully(book).problem
    except InputError:
        if "my-plan" in keys:  # For the others, the names of the products are only a help.
            raise
    if linked:  # Any other sheet with such a name is the planner's.
        there = sheets_beside_links(book, read_links(linked, book, Findings()), Findings())
        taken = {name.casefold() for name in present}
        titles = {role: role + OURS if role.casefold() in taken else role for role in inputs.SHEETS}
    else:
        ending = OURS if any(name.endswith(OURS) for name in present) else ""
        roles = (
            (vocabulary.SHEETS.meaning(name), name) for name in present if name.endswith(ending)
        )
        there = {role: name for role, name in roles if role}
        titles = {role: role + ending for role in inputs.SHEETS}
    return [*pages, *_optional_pages(own, there, titles, problem)]


def _optional_pages(
    keys: Sequence[str], there: dict[str, str], titles: dict[str, str], problem: Problem | None
) -> list[Page]:
    """With Products too, where another sheet needs it. ``there`` and ``titles`` are by role."""
    wanted = [OPTIONAL[key] for key in dict.fromkeys(keys)]
    for role in wanted:
        if role in there:
            raise InputError(f"This workbook already has the sheet {there[role]}.")
    if {"Resources", "Components"} & {*wanted} and "Products" not in (*there, *wanted):
        wanted.insert(0, "Products")
    machines = _MACHINES * ("Resources" in wanted)
    products = [product.name for product in problem.products] if problem else []
    resources = [each.name for each in problem.resources] if problem else []
    rows = {
        role: _schedule(problem)
        if problem and role == "My plan"
        else _rows(role, products, machines, resources)
        for role in wanted
    }
    pages = []
    for role in wanted:
        lists = drop_downs(role, problem)
        choices = [
            ((1, c, 500, c), lists[h]) for c, h in enumerate(map(str, rows[role][0])) if h in lists
        ]
        page = input_page(titles[role], rows[role], hint=_HINTS.get(role, ""))
        pages.append(page._replace(choices=choices))
    return pages


def _schedule(problem: Problem) -> list[list[Content]]:
    """Empty where there is no plan."""
    plan = solve_alone(problem, Clock(problem.time_limit / USUAL_SHARE), is_shown=True).plan
    names = [p.name for p in problem.products] if problem.products[1:] else [inputs.MY_OUTPUT.name]
    columns = (
        [numbers(row) for row in plan.output]
        if plan
        else [[None] * len(problem.periods)] * len(names)
    )
    return [["Period", *names], *map(list, zip(problem.periods, *columns))]


def _rows(
    role: str, products: Sequence[str], machines: list[str], resources: list[str]
) -> list[list[Content]]:
    lines: list[list[Content]] = [[] for _ in range(6)]
    if role == "Products":
        headings = ["Product", "Hours per unit", "Opening stock", *machines]
        lines[:2] = [
            ["Product 1" if name == "Demand" else name, 1.0] for name in products or ["Demand"]
        ]
    elif role == "Resources":
        headings, lines = ["Period", *machines], [["All"]]
    elif role == "Routes":
        headings = ["Product", "Route", "Cost", "Hours per unit", *resources, "Yield", "Lead time"]
        headings += ["Setup cost", "Minimum lot", "Maximum output", "Bought", "From", "To"]
        lines[:2] = [[name, "Own line", 0.0] for name in products or [""]]
        if products in ([], ["Demand"]):
            headings, lines = headings[1:], [line[1:] for line in lines]
    elif role == "Rules":
        headings = list(inputs.on(role))
        example: dict[str, Content] = {
            "Rule": "Example",
            "Quantity": "Stock",
            "Times": 1.0,
            "Per": "period",
            "At least": 0.0,
        }
        lines = [[example.get(heading) for heading in headings], *lines[:4]]
    elif role in ("Settings", "Workforce"):
        names = (
            name
            for name, each in inputs.on(role).items()
            if each.is_essential or each.is_required or each is inputs.WAGE
        )
        headings, lines = ["Setting", "Value"], [[name] for name in names]
    else:
        headings = ["Shifts", "Scenario"] if role == "Commitments" else list(inputs.on(role, 2))
    return [[*headings], *([*line, *[None] * (len(headings) - len(line))] for line in lines)]
