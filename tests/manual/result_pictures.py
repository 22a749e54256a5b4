"""The pictures of docs/recipes.md: parts of the result sheets of its own plans."""

from smoothplan import solve
from smoothplan.report.describe import describe
from smoothplan.report.ownership import ROLES
from smoothplan.xlsx.render import render
from tests.manual.pages import read_recipe

PICTURES = {
    "hours": ("Steady hours", "Scenarios", "Scenarios: the price of steady hours", "Against two"),
    "products": ("Several products", "Schedule", "Each product, period by period", "As a list"),
    "lines": ("Machines and lines", "Schedule", "Units started", "Hours on each"),
}
"""The recipe, the sheet, and how the picture's first row and the row after its last begin."""


def draw(path, recipe, sheet, first, after):
    _, pages = describe(solve(read_recipe(recipe).problem), {role: role for role in ROLES})
    (page,) = (each for each in pages if each.name == sheet)
    firsts = [str(row[0]) if row else "" for row in page.rows]
    top = next(r for r, text in enumerate(firsts) if text.startswith(first))
    end = next(r for r, text in enumerate(firsts) if r > top and text.startswith(after))
    area = (top, 0, end - 1, page.printed[3])
    part = page._replace(printed=area, one_page=False, heading_row=None, breaks=())
    path.write_bytes(render([part]).to_bytes())
