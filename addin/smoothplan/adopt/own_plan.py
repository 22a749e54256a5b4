"""The planner's own plan and its results: what Solver changes, what is worked out, what was pasted."""

import math
from collections.abc import Collection, Iterator, Sequence

from smoothplan.adopt.tables.figures import Figure
from smoothplan.cells.addresses import Area
from smoothplan.cells.references import covers, references
from smoothplan.cells.sheet import Book, Cell, Formula, Sheet
from smoothplan.inputs.assemble.doubts import Workings

_OUTPUT = {"production", "make", "made"}
_OF_OUTPUT = {*_OUTPUT, "regular", "overtime", "unit", "quantity", "plan", "planned", "total"}
_OF_OUTPUT |= {"actual", "time", "shift", "day", "night"}
_SOLVER_SIGNS = {"1": "<=", "2": "=", "3": ">="}


def is_output(figure: Figure) -> bool:
    wording = figure.wording
    says_so = (wording.words | wording.context_words) & _OUTPUT
    is_in_units = not (wording.is_in("hour") or wording.is_money or wording.is_percent)
    return bool(says_so and wording.words) and wording.words <= _OF_OUTPUT and is_in_units


class SolverModel:
    """Solver keeps its dialog in hidden names on each sheet."""

    def __init__(self, book: Book, sheets: Sequence[Sheet]) -> None:
        self._book, self._sheets = book, sheets
        self._changed = {each for s in sheets for each in self._areas(self._named(s, "adj"), s)}

    def changes(self, figure: Figure) -> bool:
        name, at = figure.sheet.name.casefold(), figure.cells[-1][1:3]
        return any(sheet == name and covers(area, at) for sheet, area in self._changed)

    def typed_limits(self) -> Iterator[str]:
        """Constraints whose figure is in the dialog, and in no cell."""
        said = set()
        for sheet in self._sheets:
            count = self._named(sheet, "num")
            for n in range(1, int(count) + 1 if count.isdecimal() else 0):
                left, sign, right = (
                    self._named(sheet, f"{each}{n}") for each in ("lhs", "rel", "rhs")
                )
                is_a_figure = right.replace(".", "", 1).isdecimal() and float(right) > 0
                text = f"{left.replace('$', '')} {_SOLVER_SIGNS.get(sign)} {right}"
                if is_a_figure and sign in _SOLVER_SIGNS and text not in said:
                    said.add(text)
                    yield text

    def _named(self, sheet: Sheet, ending: str) -> str:
        return (self._book.defined(f"{sheet.name}!solver_{ending}") or "").strip()

    def _areas(self, text: str, sheet: Sheet) -> Iterator[tuple[str, Area]]:
        for item in filter(None, text.split(",")):
            meaning = self._book.defined(item) or item
            yield from references(Formula(meaning, (0, 0)), sheet.name, (0, 0))


def reads(sheets: Sequence[Sheet], figures: Collection[Figure]) -> Workings:
    """All that these figures' formulas read. The ends of a row stand for the whole."""
    return Workings(sheets, (cell for figure in figures for cell in _ends(figure)))


def is_read(figure: Figure, workings: Workings) -> bool:
    areas = workings.areas.get(figure.sheet.name.casefold(), ())
    return any(covers(area, cell[1:3]) for cell in _ends(figure) for area in areas)


def _ends(figure: Figure) -> list[Cell]:
    return [*figure.cells[:2], *figure.cells[2:][-1:]]


def rate_behind(costs: Figure, quantity: Figure) -> tuple[Cell, Cell] | None:
    """Where each cost is the same multiple of a quantity that varies: a cost, and its quantity."""
    own, amounts = costs.by_place(), quantity.by_place()
    places = [place for place, amount in amounts.items() if amount]
    if len({amounts.get(place, 0) for place in own}) < 2 or len(own) < 3 or not places:
        return None
    rate = own.get(places[0], 0) / amounts[places[0]]
    if not rate or not all(
        math.isclose(v, rate * amounts.get(p, 0), rel_tol=1e-6) for p, v in own.items()
    ):
        return None
    first, second = (
        each.cells[list(each.by_place()).index(places[0])] for each in (costs, quantity)
    )
    return first, second


def their_output(decisions: Sequence[Figure]) -> list[Figure]:
    """Of the first table that has any: the whole output, or else all its parts."""
    outputs = [each for each in decisions if is_output(each) and each.periods and each.numbers]
    if not outputs:
        return []
    table = [each for each in outputs if each.periods == outputs[0].periods]
    whole = [
        each for each in table if not each.wording.words & {"regular", "overtime", "day", "night"}
    ]
    has_other_parts = any(
        each.wording.words & {"regular", "overtime"} and each not in table and any(each.numbers)
        for each in decisions
        if each.periods == outputs[0].periods and not each.wording.is_money
    )
    first: dict[object, Figure] = {}
    for each in whole or ([] if has_other_parts else table):
        first.setdefault((each.products, None if whole else frozenset(each.wording.words)), each)
    found = list(first.values())
    numbers = [number for each in found for number in each.numbers]
    return found if any(numbers) and min(numbers) >= 0 else []


def implied_opening_stock(decisions: Sequence[Figure], demand: Figure) -> float:
    """What their own stock balance starts from, if it does balance."""
    made = [each.by_place() for each in their_output(decisions)]
    flows = [sum(each.get(t, 0) for each in made) - demand.by_place().get(t, 0) for t in (0, 1)]
    for figure in (each for each in decisions if "stock" in each.wording.words and made):
        stock = figure.by_place()
        if 0 in stock and 1 in stock and math.isclose(stock[1] - stock[0], flows[1], abs_tol=1e-6):
            return round(stock[0] - flows[0], 6)
    return 0.0


def charges_the_last_stock(
    sheets: Sequence[Sheet], figures: Sequence[Figure], holding: Figure
) -> bool:
    """Whether a formula of theirs reads both the holding cost and the stock at the very end."""
    name, rate = holding.sheet.name.casefold(), holding.cells[-1][1:3]
    figures = [each for each in figures if each.periods and not each.wording.is_money]
    stocks = [
        f
        for f in figures
        if "stock" in f.wording.words and not f.wording.words & {"opening", "safety"}
    ]
    readers = (
        Cell(sheet, *at, None)
        for sheet in sheets
        for at, formula in sheet.formulas.items()
        if any(n == name and covers(area, rate) for n, area in references(formula, sheet.name, at))
    )
    areas = Workings(sheets, readers).areas if stocks else {}
    return any(
        covers(area, each.cells[-1][1:3])
        for each in stocks
        for area in areas.get(each.sheet.name.casefold(), ())
    )
