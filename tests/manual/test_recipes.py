"""Each plan in docs/recipes.md comes out as its page says. The figures were worked out by hand."""

import re

import pytest

from smoothplan import solve
from tests.manual.pages import RECIPES, read_recipe
from tests.support.books import TEMPLATES

# The total cost; then where to look in the JSON, and what the page says is there.
SAID = {
    "Steady hours": (
        3250,
        {"shifts 1 used": [0, 50], "scenarios 1 total_cost": 3400},
    ),
    "Several products": (
        3820,
        {"products 0 output": [100, 200], "products 1 output": [40, 0]},
    ),
    "Machines and lines": (
        2900,
        {"routes 0 started": [0, 60], "routes 1 started": [120, 120]},
    ),
    "Hiring": (2600, {"workforce hired": [0, 2], "products 0 stock": [0, 0]}),
    "Opening a second shift": (3110, {"shifts 1 open": [0, 1], "shifts 1 used": [0, 50]}),
    "Set-ups and lots": (3500, {"products 0 output": [300, 0]}),
    "Buying in": (3080, {"products 0 ordered": [0, 80], "products 0 output": [100, 120]}),
    "Delivering late": (3200, {"products 0 backlog": [50, 0], "products 0 lost": [0, 0]}),
    "Safety stock": (3330, {"products 0 output": [130, 200]}),
    "Components": (1500, {"products 1 output": [200, 0], "products 0 output": [0, 100]}),
    "Selling for the most profit": (
        2440,
        {"profit": 2360, "products 0 lost": [0, 60], "shifts 1 used": [0, 0]},
    ),
    "Your own rules": (
        3110,
        {"shifts 1 used": [0, 20], "products 0 stock": [30, 0], "own_rules 0 worth": 60},
    ),
}


@pytest.mark.parametrize("heading", RECIPES)
def test_a_recipe_comes_out_as_it_says(heading):
    problem, messages = read_recipe(heading)
    result, (cost, figures) = solve(problem).to_dict(), SAID[heading]
    assert (result["total_cost"], messages) == (cost, ())
    assert f"The plan costs {cost:,}" in RECIPES[heading]
    for path, expected in figures.items():
        found = result
        for step in path.split():
            found = found[int(step) if step.isdigit() else step]
        assert found == pytest.approx(expected), path
    examples = re.findall("example `(.*?)`", RECIPES[heading])
    assert examples and all((TEMPLATES / f"{name}.xlsx").exists() for name in examples)
