"""The linked sheets of a plan and of an export, each read once."""

import functools
from collections.abc import Sequence

from smoothplan.cells.addresses import WHOLE_SHEET, Area
from smoothplan.cells.ranges import Range
from smoothplan.cells.sheet import drop_blanks, text_of
from smoothplan.errors import InputError, Message
from smoothplan.inputs.exports.combined import Combined
from smoothplan.inputs.exports.parts.strip import Sides
from smoothplan.inputs.exports.parts.texts import bare

_TOP = (0, 0, 99, WHOLE_SHEET[3])


class Sheets:
    def __init__(self, book: Combined, linked: Sequence[Range]) -> None:
        """``linked`` are the plan's ranges."""
        self._book, self._linked, self.replaced = book, linked, book.replaced
        self._doubtful: set[str] = set()
        """Those with formulas of whose values something is to be said."""
        self.old = functools.cache(self._old)
        self.new = functools.cache(self._new)

    def _old(self, name: str) -> Sides:
        plan = self._book.plan
        try:
            sheet = plan.within(name, [WHOLE_SHEET])[0]
        except InputError:
            sheet = plan.within(name, [_TOP, *self._areas(name)])[0]
        return Sides(drop_blanks(sheet))

    def _new(self, name: str) -> Sides:
        try:
            sheet, messages = self._book.within(name, [WHOLE_SHEET])
        except InputError:
            sheet, messages = self._book.within(name, [_TOP, *self._like_the_linked(name)])
        if messages:
            self._doubtful.add(name)
        return Sides(drop_blanks(sheet))

    def _areas(self, name: str) -> list[Area]:
        return [each.area for each in self._linked if each.sheet == name]

    def _like_the_linked(self, name: str) -> list[Area]:
        """Of a list that is too large to read whole, the columns with the headings that are linked."""
        columns = {c for _, left, _, right in self._areas(name) for c in range(left, right + 1)}
        old = self.old(name).sheet.cells.items()
        wanted = {
            bare(text_of(v))
            for (r, c), v in old
            if r <= _TOP[2] and c in columns and isinstance(v, str)
        }
        top = self._book.within(name, [_TOP], as_stored=True)[0].cells.items()
        found = {c for (_, c), value in top if isinstance(value, str) and bare(value) in wanted}
        return [(0, column, WHOLE_SHEET[2], column) for column in sorted(found)]

    def messages(self, read: Sequence[Range]) -> list[Message]:
        """About the formulas in these ranges, and about no others."""
        found = []
        for name in sorted(self._doubtful):
            if areas := [each.area for each in read if each.sheet == name]:
                found += self._book.within(name, areas)[1]
        return found
