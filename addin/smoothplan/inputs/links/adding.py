"""One cell from all the figures that have the same labels."""

import math

from smoothplan.catalogue.kinds import Input, Kind
from smoothplan.cells.sheet import Cell, Sheet, Unreadable, Value
from smoothplan.inputs.links.figures import Figure
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing

_FACTOR = Kind("share")
_ROUNDING = 1e-12


def amount(figure: Figure, each: Input, numbers: Numbers) -> float:
    """Raises `UnfitError`. Units are not checked where the planner converts them."""
    cell, is_converted = figure.cell, bool(figure.times or figure.divisor)
    if type(cell.value) is float and not (
        is_converted or cell.sheet.percents
    ):  # A long list's way.
        return cell.value
    value = numbers.signed(cell, each.link_name, each.kind, checks_unit=not is_converted)
    if figure.times:
        factor = numbers.signed(figure.times, "Times", _FACTOR, checks_unit=False)
        value = value * factor if factor else 0.0
    if figure.divisor:
        divisor = numbers.signed(figure.divisor, "Divided by", _FACTOR, checks_unit=False)
        if not divisor:
            text = f"{each.link_name} is divided by this, which is 0."
            raise UnfitError(figure.divisor, f"{text} Clear it, if there is no such figure.")
        value /= divisor
    return value


def combined(figures: list[Figure], each: Input, numbers: Numbers) -> Cell:
    """A fault becomes the cell's value, so that it counts only in a period that is planned."""
    first = figures[0]
    if len(figures) == 1 and not (first.times or first.divisor):
        return first.cell
    behind = [cell for figure in figures for cell in figure[:3] if cell]
    try:
        if each.kind.measure == "words":
            _refuse_different(figures, [exact(figure.cell.text) for figure in figures], each)
            return first.cell
        amounts = [amount(figure, each, numbers) for figure in figures]
        if not each.kind.adds_up:
            _refuse_different(figures, [f"{x:.12g}" for x in amounts], each)
            amounts = amounts[:1]
    except UnfitError as error:
        return _holding(error.cell, Unreadable(error.text), behind)
    return _holding(first.cell, _sum(amounts), behind)


def _sum(amounts: list[float]) -> float:
    if not all(map(math.isfinite, amounts)):
        return min(amounts) if -math.inf in amounts else math.inf
    total = math.fsum(amounts)
    is_rounding = abs(total) < _ROUNDING * max(map(abs, amounts))
    return 0.0 if is_rounding else float(f"{total:.15g}") + 0.0


def _refuse_different(figures: list[Figure], values: list[str], each: Input) -> None:
    for figure, value in zip(figures, values):
        if value != values[0]:
            whose = listing([label.cell.text for label in figure.whose if label])
            is_by_period = figure.whose.period and not each.varies
            remedy = "Make them agree, or tell them apart by their labels or with Where."
            if is_by_period:
                whose, remedy = (
                    "",
                    "It takes one figure for all periods: point at that, or type it.",
                )
            text = (
                f"{each.link_name} is {value} here{whose and f' for {whose}'}, but {values[0]} in"
            )
            raise UnfitError(figure.cell, f"{text} {figures[0].cell.address}. {remedy}")


def _holding(cell: Cell, value: Value, behind: list[Cell]) -> Cell:
    """In that cell's place, but without its format."""
    return Cell(Sheet(cell.sheet.name, {}), cell.row, cell.column, value, behind=behind)
