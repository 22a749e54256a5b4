"""The planner's own plan and its results: what Solver changes, what is worked out, what was pasted."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from smoothplan.adopt.link_cells import Given
from smoothplan.adopt.rows import Proposed
from smoothplan.adopt.tables.figures import Figure
from smoothplan.cells.addresses import Area, absolute
from smoothplan.cells.references import covers, references
from smoothplan.cells.sheet import Book, Cell, Formula, Sheet
from smoothplan.inputs.assemble.doubts import Workings
from smoothplan.inputs.words.tags import is_total
from smoothplan.report.page import Link

_OUTPUT = {"production", "make", "made"}
_OF_OUTPUT = {*_OUTPUT, "regular", "overtime", "unit", "quantity", "plan", "planned", "total"}
_OF_OUTPUT |= {"actual", "time", "shift", "day", "night"}
_OF_A_PART = {"regular", "overtime", "day", "night"}
_NAMES = {
    "My workers": ({"worker"}, {"size", "total", "closing", "end", "actual", "planned", "regular"}),
    "My bought": ({"subcontract", "buy"}, {"unit", "quantity", "production", "in", "planned"}),
}
"""The words of which such a line has one, and the others that it may have."""
_OF_A_TOTAL = {"total", "cost", "profit", "plan", "annual"}
_HALVED = re.compile(r"AVERAGE\(|\) ?(/ ?2|\* ?0?\.5)(?![\d.])", re.IGNORECASE)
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
        return _is_among(figure, self._changed)

    def minimises(self, figure: Figure) -> bool:
        areas = self._areas(self._named(figure.sheet, "opt"), figure.sheet)
        return figure.is_single and _is_among(figure, areas)

    def typed_limits(self) -> Iterator[tuple[str, float]]:
        """Constraints whose figure is in the dialog, and in no cell; each with that figure."""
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
                    yield text, float(right)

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
    if len({amounts.get(place, 0) for place in own}) < 2 or not places:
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


def in_the_balance(figures: Sequence[Figure]) -> list[Figure]:
    """The lines that the formula of a line of stocks reads."""
    ends = [f.cells[-1] for f in figures if f.periods and "stock" in f.wording.words]
    read = [each for c in ends for each in references(_formula(c), c.sheet.name, c[1:3])]
    return [
        f for f in figures if f.periods and "stock" not in f.wording.words and _is_among(f, read)
    ]


def _is_among(figure: Figure, read: Iterable[tuple[str, Area]]) -> bool:
    name, last = figure.sheet.name.casefold(), figure.cells[-1][1:3]
    return any(sheet == name and covers(area, last) for sheet, area in read)


def output_in_the_balance(figures: Sequence[Figure]) -> list[Figure]:
    """What their stock gains is output, even under a label such as Regular."""
    lines = in_the_balance(figures)
    return [f for f in lines if f.wording.words <= _OF_OUTPUT and not f.wording.is_in("hour")]


def their_output(decisions: Sequence[Figure]) -> list[Figure]:
    """Of each product's first table: what their stock gains, or the whole output, or all its parts."""
    lines = _of_the_first_tables(output_in_the_balance(decisions))
    if not lines:
        lines = _whole_or_parts(decisions)
    numbers = [number for each in lines for number in each.numbers]
    return lines if any(numbers) and min(numbers) >= 0 else []


def _of_the_first_tables(lines: list[Figure]) -> list[Figure]:
    lines = [f for f in lines if f.numbers and bool(f.product) == bool(lines[0].product)]
    starts = {each.products: each.periods for each in reversed(lines)}
    return [each for each in lines if each.periods == starts[each.products]]


def _whole_or_parts(decisions: Sequence[Figure]) -> list[Figure]:
    table = _of_the_first_tables([each for each in decisions if each.periods and is_output(each)])
    if whole := [each for each in table if not each.wording.words & _OF_A_PART]:
        return list({each.products: each for each in reversed(whole)}.values())[::-1]
    others = (f for f in decisions if table and f.periods == table[0].periods and f not in table)
    if any(f.wording.words & {"regular", "overtime"} and any(f.numbers) for f in others):
        return []
    return list({(f.products, frozenset(f.wording.words)): f for f in reversed(table)}.values())[
        ::-1
    ]


def implied_opening_stock(decisions: Sequence[Figure], demand: Figure) -> float:
    """What their own stock balance starts from, if it does balance."""
    made = [each.by_place() for each in their_output(decisions)]
    flows = [sum(each.get(t, 0) for each in made) - demand.by_place().get(t, 0) for t in (0, 1)]
    for figure in (each for each in decisions if "stock" in each.wording.words and made):
        stock = figure.by_place()
        if 0 in stock and 1 in stock and math.isclose(stock[1] - stock[0], flows[1], abs_tol=1e-6):
            return round(stock[0] - flows[0], 6)
    return 0.0


def lines_beside(output: Sequence[Figure], decisions: Sequence[Figure], name: str) -> list[Figure]:
    """Their head count or their purchases, if just one line beside each product's output is named so."""
    needs, may_have = _NAMES[name]
    own = [
        each
        for each in decisions
        if any(each.sheet is f.sheet and len(each.numbers) == len(f.numbers) for f in output)
        if each.wording.words & needs and each.wording.words <= needs | may_have
    ]
    wanted = {frozenset[str]()} if name == "My workers" else {each.products for each in output}
    return own if len(own) == len(wanted) and {each.products for each in own} == wanted else []


def is_their_total(figure: Figure) -> bool:
    words = figure.wording.words
    is_worked_out = not figure.typed and words == {"profit"}
    return is_worked_out or (is_total(figure.label) and words <= _OF_A_TOTAL)


def their_total(
    figures: Sequence[Figure], output: Sequence[Figure], solver: SolverModel
) -> list[Proposed]:
    """What Solver minimises, or the one total beside their plan; or else one for each product, added up."""
    own = [f for f in figures if any(f.sheet is each.sheet for each in output) and any(f.numbers)]
    named = [each for each in own if is_their_total(each) and each.wording.words - {"total"}]
    aims = [each for each in own if solver.minimises(each)]
    found = aims or [each for each in named if each.is_single] or named
    products = {each.products for each in output}
    whole = [each for each in found if not each.product]
    if len({round(sum(each.numbers), 2) for each in whole}) == 1:
        return [_total_row(whole[:1])]
    is_by_product = len(found) == len(products) and {f.products for f in found} == products
    return [_total_row(found)] if is_by_product else []


def _total_row(parts: list[Figure]) -> Proposed:
    cells: Given = [parts[0].range]
    if parts[1:] or not parts[0].is_single:
        ranges = ",".join(absolute(*each) for figure in parts for each in figure.parts())
        cells = Link(f"0+SUM({ranges})", sum(sum(figure.numbers) for figure in parts))
    return Proposed("My total", {"Cells": cells}, f"'{parts[0].title}'", parts)


def stock_that_is_charged(
    sheets: Sequence[Sheet], figures: Sequence[Figure], holding: Figure
) -> str | None:
    """By the lines that their formulas multiply the holding cost with, if these reach the last period."""
    readers = [
        Cell(sheet, *at, None)
        for sheet in sheets
        for at, formula in sheet.formulas.items()
        if _is_among(holding, references(formula, sheet.name, at))
    ]
    read = [
        each for cell in readers for each in references(_formula(cell), cell.sheet.name, cell[1:3])
    ]
    lines = [
        each
        for each in figures
        if each.periods and each is not holding and not each.wording.is_money
        if _is_among(each, read)
    ]
    texts = [_formula(cell).text for cell in (*readers, *(each.cells[-1] for each in lines))]
    if any(_HALVED.search(text) for text in texts) or any(
        "average" in f.wording.words for f in lines
    ):
        return "average stock"
    is_carried = any(each.wording.words & {"opening", "safety"} for each in lines)
    return "ending stock" if lines and not is_carried else None


def _formula(cell: Cell) -> Formula:
    return cell.sheet.formulas.get(cell[1:3], Formula("", cell[1:3]))
