"""Production planning with Manne's smoothing model.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from smoothplan.version import VERSION

if TYPE_CHECKING:
    from smoothplan.analysis.result import Result
    from smoothplan.analysis.solve import solve
    from smoothplan.errors import InputError, Message, SmoothplanError
    from smoothplan.model.cost_curve import CostCurve
    from smoothplan.model.own_rules import Rule, Term
    from smoothplan.model.plan import Plan
    from smoothplan.model.problem import Limits, Problem, Product, Resource, Shift, Workforce
    from smoothplan.model.routes import Route
    from smoothplan.workbook import read_workbook, solve_workbook

__version__ = VERSION
__all__ = [
    "CostCurve",
    "InputError",
    "Limits",
    "Message",
    "Plan",
    "Problem",
    "Product",
    "Resource",
    "Result",
    "Route",
    "Rule",
    "Shift",
    "SmoothplanError",
    "Term",
    "Workforce",
    "read_workbook",
    "solve",
    "solve_workbook",
]

# Imported on first use, so that `--help` does not wait for numpy.
_HOMES = {
    "analysis.result": ["Result"],
    "analysis.solve": ["solve"],
    "errors": ["InputError", "Message", "SmoothplanError"],
    "model.cost_curve": ["CostCurve"],
    "model.own_rules": ["Rule", "Term"],
    "model.routes": ["Route"],
    "model.plan": ["Plan"],
    "model.problem": ["Limits", "Problem", "Product", "Resource", "Shift", "Workforce"],
    "workbook": ["read_workbook", "solve_workbook"],
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"smoothplan.{home}"), name)
    raise AttributeError(f"module 'smoothplan' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
