"""Every figure on a sheet, in the table that it belongs to."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from smoothplan.adopt.roles import Role, role_of
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.lists import listed_figures
from smoothplan.adopt.tables.runs import SURE, Run, period_runs, product_runs
from smoothplan.adopt.tables.series import Table
from smoothplan.adopt.wording import is_of_a_plan, sense
from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Sheet, text_of
from smoothplan.inputs.periods.languages import mark_months
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.words.spelling import exact


class Survey:
    """Tables by period are found first, since the demand among them tells what the products are."""

    def __init__(self, sheet: Sheet) -> None:
        mark_months(sheet)
        self.sheet, self._views = sheet, (View(sheet, False), View(sheet, True))
        self._runs = sorted((run for view in self._views for run in period_runs(view)), key=_order)
        self._taken: set[Position] = set()
        self._tables = self._along(self._runs)

    def by_period(self) -> list[Figure]:
        return [figure for figures in self._tables.values() for figure in figures]

    def figures(self, products: Collection[str], demand: Collection[Figure]) -> list[Figure]:
        """All of them. ``products`` are in their exact spelling."""
        tables, taken = dict(self._tables), set(self._taken)
        for run, figures in self._tables.items():
            if set(figures).isdisjoint(demand):
                tables[run] = kept = _truly_by_period(run, figures, products)
                self._taken -= {run.at(run.line, i) for i in run.indexes if not kept}
                self._taken -= {c[1:3] for each in figures if each not in kept for c in each.cells}
        self._taken |= {
            cell[1:3] for figure in demand if figure.sheet is self.sheet for cell in figure.cells
        }
        runs = [run for view in reversed(self._views) for run in product_runs(view, products)]
        tables |= self._along(runs if products else [])
        found = [figure for figures in tables.values() for figure in figures]
        found += listed_figures(self.sheet, self._taken)
        self._taken = taken
        return [figure for figure in found if figure.cells]

    def _along(self, runs: Iterable[Run]) -> dict[Run, list[Figure]]:
        runs, found = list(runs), {}
        rivals: dict[View, dict[int, list[Run]]] = {view: defaultdict(list) for view in self._views}
        for run in runs:
            rivals[run.view][run.line].append(run)
        for run in runs:
            is_free = run.kind is None or run.at(run.line, run.indexes[-1]) not in self._taken
            if is_free and (figures := Table(run, self._taken, rivals[run.view]).figures()):
                found[run] = figures
        return found


def _truly_by_period(run: Run, figures: list[Figure], products: Collection[str]) -> list[Figure]:
    """P1 and P2 may be products. In a table of items, 1, 2, 3 is a column like any other, and a
    date is that of the goods in transit alone."""
    names = {exact(text_of(value)) for value in run.values}
    lines = (line for line in figures[0].names if line.filled and not line.is_one_cell)
    has_each_once = any(not line.repeats and line.share_in(products) > 1 / 2 for line in lines)
    if run.rank > SURE and (names <= {*products} or has_each_once):
        return []
    arrivals = [each for each in figures if role_of(each.wording, True) == Role("Receipts")]
    has_more = any(is_of_a_plan(each.label) for each in figures if each not in arrivals)
    return arrivals if has_each_once and has_more else figures


def _order(run: Run) -> tuple[int, ...]:
    """Of several columns of periods in one table, the first to come takes the others for labels."""
    heading = run.view.cell(run.line, run.indexes[0] - 1).text
    is_of_years = period_word(run.heading) == "Year"
    is_a_pair = len(run.indexes) == 2 and not run.view.across  # Two dates in a row of a list.
    return run.rank, is_a_pair, is_of_years, "due" not in sense(heading), -len(set(run.values))
