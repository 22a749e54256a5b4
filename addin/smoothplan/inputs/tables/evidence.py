"""What a line's own figures show it to be. A label alone never leaves a figure out."""

import math
import statistics
from collections.abc import Iterable, Sequence

from smoothplan.cells.references import references
from smoothplan.cells.sheet import Cell, Value
from smoothplan.inputs.values.number_syntax import parse_number
from smoothplan.inputs.words.tags import is_all_ours, is_marked, is_plainly_aside, is_unrelated

MARKED = "as the name starts with Note."
TOTAL = "as a total or an average."
ASIDE = (
    "as no input of the plan. If it is one, give it a name that How to lists, or a row on Products."
)
_STALE = 0.25


def rough(value: Value | None) -> float | None:
    """Good enough to compare figures: of two readings, the one without decimals."""
    if isinstance(value, str) and (found := parse_number(value)):
        return max(found.values.values())
    return value if isinstance(value, float) else None


def numbers_in(values: Iterable[Value | None]) -> list[float]:
    return [number for value in values if (number := rough(value)) is not None]


def is_the_sum(value: float, others: Sequence[float]) -> bool:
    """Exactly, and of two figures or more: anything less happens by chance."""
    return len(others) > 1 and math.isclose(value, sum(others), rel_tol=1e-9)


def is_the_mean(value: float, others: Sequence[float]) -> bool:
    """Perhaps rounded."""
    rounding = min(0.5, abs(value) / 50)
    return len(others) > 1 and math.isclose(
        value, statistics.fmean(others), rel_tol=0.002, abs_tol=rounding
    )


def bears_out_a_total(value: float, others: Sequence[float]) -> bool:
    """For a line that is named a total or an average. A typed total may be a little out of date."""
    slack = _STALE if len(others) > 2 else 0.01
    return bool(others) and (
        math.isclose(value, sum(others), rel_tol=slack) or is_the_mean(value, others)
    )


def is_worked_out(cell: Cell) -> bool:
    """From its own sheet or our results. One that only fetches from elsewhere is as good as typed."""
    at = cell.row, cell.column
    formula = cell.sheet.formulas.get(at)
    sheets = [name for name, _ in references(formula, cell.sheet.name, at)] if formula else []
    ours = {cell.sheet.name.casefold(), "summary", "schedule", "prices", "scenarios", "sources"}
    return bool(ours.intersection(sheets))


def is_off_scale(own: Sequence[float], others: Sequence[float], factor: float = 4) -> bool:
    """As a rate of growth or a revenue is, beside units."""
    own, others = ([abs(x) for x in each if x] for each in (own, others))
    if not own or not others:
        return False
    size = statistics.median(own)
    return not min(others) / (2 * factor) <= size <= max(others) * factor


def why_left_out(name: str, cells: Sequence[Cell], others: Sequence[float]) -> str | None:
    """For a line of figures among periods or products: the reason, if it is not one of them."""
    if is_marked(name):
        return MARKED
    if is_plainly_aside(name):
        return ASIDE
    if not (is_unrelated(name) and is_all_ours(name)):
        return None
    own = numbers_in(cell.value for cell in cells)
    are_shares = all(cell.is_percent or "%" in cell.text for cell in cells)
    is_shown = (
        are_shares or all(map(is_worked_out, cells[1:] or cells)) or is_off_scale(own, others)
    )
    return ASIDE if is_shown else None
