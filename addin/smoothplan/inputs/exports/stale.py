"""Formulas of a plan that read a sheet which an export replaces. Their stored values are old."""

import functools
import re
from collections.abc import Callable, Collection

from smoothplan.cells.addresses import WHOLE_SHEET, Position
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.references import references, within
from smoothplan.cells.sheet import Book, Formula, Sheet, Unreadable
from smoothplan.inputs.exports.export import Calculate

_NOT_KNOWN = Unreadable(
    "This formula reads a sheet that the export replaces, and we cannot be sure of its new value. "
    "Link the figures themselves, with Times or Divided by if need be; or type the value."
)
_Spot = tuple[str, Position]


def refresh(
    sheet: Sheet,
    plan: Book,
    new: Book,
    replaced: Collection[str],
    calculate: Calculate,
    has_moved: Callable[[Range], bool],
) -> None:
    """``sheet`` is the plan's, and ``new`` has the export's sheets in place of those ``replaced``."""
    trace = _Trace(plan, replaced, has_moved)
    stale = [at for at in sheet.formulas if trace.reads_export(sheet.name, at)]
    sheet.cells |= dict.fromkeys(stale, _NOT_KNOWN)
    sure = [at for at in stale if not trace.closure(sheet.name, at) & trace.unsure]
    if not sure:
        return
    formulas = set().union(*(trace.closure(sheet.name, at) for at in sure))
    scratch = _scratch_sheets(formulas, trace, new, replaced)
    fresh = next(each for each in calculate(scratch) if each.name == sheet.name)
    for at in sure:
        value = fresh.cells.get(at, "")
        sheet.cells[at] = _NOT_KNOWN if isinstance(value, Unreadable) else value


def _scratch_sheets(
    formulas: set[_Spot], trace: "_Trace", new: Book, replaced: Collection[str]
) -> list[Sheet]:
    """With these formulas, and just the cells that they read."""
    scratch: dict[str, Sheet] = {}
    for name, at in formulas:
        scratch.setdefault(name, Sheet(name, {})).formulas[at] = trace.sheet(name).formulas[at]
    read = {each for spot in formulas for each in trace.ranges(*spot)}
    for name in {each.sheet for each in read}:
        areas = [each.area for each in read if each.sheet == name]
        source = new.within(name, areas)[0] if name in replaced else trace.sheet(name)
        cells = {at: source.cells[at] for area in areas for at in within(area, source.cells)}
        scratch.setdefault(name, Sheet(name, {})).cells = cells
    return list(scratch.values())


class _Trace:
    def __init__(
        self, plan: Book, replaced: Collection[str], has_moved: Callable[[Range], bool]
    ) -> None:
        self._plan, self._replaced, self._has_moved = plan, replaced, has_moved
        self._titles = {name.casefold(): name for name in (*plan.sheet_names, *replaced)}
        self.sheet = functools.cache(
            lambda name: plan.within(name, [WHOLE_SHEET], as_stored=True)[0]
        )
        self.ranges = functools.cache(self._ranges)
        self.closure = functools.cache(self._closure)
        self.unsure: set[_Spot] = set()
        """Formulas that read the export through a name, or through cells that may have moved or grown."""

    def reads_export(self, name: str, at: Position) -> bool:
        spots = self.closure(name, at)
        read = (each.sheet for spot in spots for each in self.ranges(*spot))
        return bool(spots & self.unsure) or any(other in self._replaced for other in read)

    def _closure(self, name: str, at: Position) -> set[_Spot]:
        """This formula, and all of the plan's that it reads."""
        todo, seen = [(name, at)], {(name, at)}
        while todo:
            for other, area in (
                r for r in self.ranges(*todo.pop()) if r.sheet not in self._replaced
            ):
                fresh = {(other, each) for each in within(area, self.sheet(other).formulas)} - seen
                todo += fresh
                seen |= fresh
        return seen

    def _ranges(self, name: str, at: Position) -> list[Range]:
        formula = self.sheet(name).formulas[at]
        found, named = self._in(formula, name, at), self._through_names(formula.text)
        grows = any(
            each.sheet in self._replaced and each.length(axis) > 1 and not each.is_whole(axis)
            for each in found
            for axis in AXES
        )
        if (
            grows
            or any(each.sheet in self._replaced and self._has_moved(each) for each in found)
            or "INDIRECT(" in formula.text.upper()
            or any(r.sheet in self._replaced for r in named)
        ):
            self.unsure.add((name, at))
        return found + named

    def _in(self, formula: Formula, name: str, at: Position) -> list[Range]:
        read = references(formula, name, at)
        return [Range(self._titles[other], area) for other, area in read if other in self._titles]

    def _through_names(self, text: str) -> list[Range]:
        found = []
        for word in re.findall(r"(?<![\w.!$'])[^\W\d][\w.]*(?![\w(!.])", text):
            if table := self._plan.table(word):
                found.append(table.range)
            found += self._in(Formula(self._plan.defined(word) or "", (0, 0)), "", (0, 0))
        return found
