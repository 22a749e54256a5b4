"""Our result sheets in an open workbook: their marks, and what the planner has done to them."""

from collections.abc import Sequence

from smoothplan.cells.addresses import Position, address, parse_area
from smoothplan.cells.references import references
from smoothplan.cells.sheet import Formula, Value
from smoothplan.errors import Message, SmoothplanError
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.dialect import SAMPLE_CELLS
from smoothplan.report import ownership
from smoothplan.report.cycle.last_solve import Record
from smoothplan.report.ownership import MARK, Placement
from smoothplan.report.page import CHART_DATA

_AUTO_SAVE = (
    "AutoSave is on, so Excel saves these results at once. The workbook as it was is under File, "
    "Info, Version History."
)


class OwnSheets:
    def __init__(self, live: LiveBook) -> None:
        self._live, self._native = live, live.native
        self._names = {name: live.mark_on(name) for name in live.sheet_names}
        self.marks = {name: mark.refers_to if mark else None for name, mark in self._names.items()}
        self.as_found: dict[str, dict[Position, Value]] = {}
        """The cells of each that is to be replaced."""
        self._typed: dict[str, dict[Position, Value]] = {}
        """The same without our totals."""
        self.lacking_charts: set[str] = set()
        """Those from which one of ours has been deleted."""

    def record(self) -> Record:
        return Record.of_sheets(self.marks, lambda name: self._typed[name])

    def names(self) -> list[str]:
        return ownership.own_sheets(self.marks)

    def place(self, roles: Sequence[str], only_those: bool = False) -> Placement:
        book, marks = self._live.book, self.marks
        if not ownership.by_role(marks).keys() >= {*roles}:
            marks = dict.fromkeys(self._native.sheet_names(book)) | marks
        placement = ownership.place_results(marks, self._is_changed, roles, only_those)
        adds = placement.kept or len(placement.replaced) < len(placement.names)
        if adds and self._native.is_structure_protected(book):
            raise SmoothplanError(
                "The workbook's structure is protected, so the result sheets cannot be added. "
                "Click Review, Protect Workbook to lift that, and solve again."
            )
        for name in sorted(placement.replaced):
            if self._native.is_protected(self._live.sheet(name)):
                raise SmoothplanError(
                    f"The sheet {name} is protected, so it cannot be updated. Open it, click "
                    "Review, Unprotect Sheet, and solve again."
                )
            if self._native.is_filtered(self._live.sheet(name)):
                placement.filtered.add(name)
                text = (
                    f"The filter on {name} was cleared, so that it hides none of the new figures."
                )
                placement.messages.append(Message("note", text, address(name, 0, 0)))
        with cosmetic("ask about AutoSave"):
            if self._native.saves_itself(book):
                placement.messages.append(Message("note", _AUTO_SAVE))
        return placement

    def set_mark(self, name: str, mark: str) -> None:
        if existing := self._names.get(name):
            existing.refers_to = f"={mark}"
        else:
            added = self._live.sheet(name).names.add(f"'{name}'!{MARK}", f"={mark}")
            self._names[name] = added
            with cosmetic("hide a name"):
                self._native.hide(added)
        self.marks[name] = mark

    def _is_changed(self, name: str) -> bool:
        sheet, mark = self._live.sheet(name), self.marks[name] or ""
        used = parse_area(sheet.used_range.address)
        cells = self.as_found[name] = self._live.cells(sheet, used)
        formulas = self._live.formulas(sheet, used, cells)
        sums = ownership.our_sums(formulas, cells)
        typed = self._typed[name] = {at: value for at, value in cells.items() if at not in sums}
        # Notes count as shapes.
        extra_shapes = len(sheet.shapes) - ownership.charts_in(mark)
        if extra_shapes < 0:
            self.lacking_charts.add(name)
        if extra_shapes > 0 or len(sheet.tables):
            return True
        if ownership.is_unfinished(mark) and _has_only_our_samples(cells):
            return False
        if not ownership.is_untouched(mark, sorted(typed.items())):
            return True
        if ownership.has_other_sums(mark, {at: formulas[at] for at in sums}):
            return True
        if ownership.charts_in(mark) and self._has_their_chart(name, cells):
            return True
        # The values are ours, but one may now come from a formula, or a formula may show nothing.
        return bool(formulas.keys() - sums)

    def _has_their_chart(self, name: str, cells: dict[Position, Value]) -> bool:
        """Ours plot nothing but the chart data, to the right of the sheet's tables."""
        left = min(
            (c for (r, c), value in cells.items() if r == 0 and value == CHART_DATA), default=0
        )
        with cosmetic("look at the charts"):
            texts = self._native.series_formulas(self._live.sheet(name))
            areas = (
                each for text in texts for each in references(Formula(text, (0, 0)), name, (0, 0))
            )
            return any(other != name.casefold() or area[1] < left for other, area in areas)
        return False


def _has_only_our_samples(cells: dict[Position, Value]) -> bool:
    """As when we were killed while we tried out number formats on the empty sheet."""
    return {at for at, value in cells.items() if not ownership.is_banner(value)} == SAMPLE_CELLS
