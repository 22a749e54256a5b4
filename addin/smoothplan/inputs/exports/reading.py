"""The records of a plan whose links are followed into an export."""

import contextlib

from smoothplan.catalogue import inputs
from smoothplan.cells.references import covers
from smoothplan.cells.sheet import Book, Cell
from smoothplan.inputs.exports.changes import Changes
from smoothplan.inputs.exports.combined import Combined
from smoothplan.inputs.exports.export import Export
from smoothplan.inputs.exports.finding.fields import NotFoundError
from smoothplan.inputs.exports.fitting import Fitter
from smoothplan.inputs.exports.loading import Sheets
from smoothplan.inputs.exports.moves import has_moved
from smoothplan.inputs.exports.periods import Periods
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links import cautions
from smoothplan.inputs.links.figures import Followed, follow
from smoothplan.inputs.links.following import follow_all, shift_names, what_is_linked
from smoothplan.inputs.links.frame import Block, FittedFrame, Frame
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.reading import LinksReader
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import LinksSheet
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact

Fit = tuple[dict[int, Block] | UnfitError, Findings]
"""A link's blocks in the export, or why it has none; and what else there is to say of them."""


class ExportReader(LinksReader):
    def __init__(self, sheet: LinksSheet, plan: Book, export: Export, findings: Findings) -> None:
        self._in_plan = read_links(sheet, plan, Findings())
        book = Combined(plan, export, self._in_plan, findings)
        linked = [each for link in self._in_plan if link.input for each in link.ranges()]
        self._sheets = Sheets(book, linked)
        self._fitter, self._planned = Fitter(self._sheets), list[Followed]()
        self._fits: dict[int, Fit] = {}
        """By the row of Links."""
        there = {*book.sheet_names} & {*plan.sheet_names}
        # The demand comes first, since it says which names are products.
        for link in sorted(self._in_plan, key=lambda link: link.input is not inputs.DEMAND):
            names = {each.sheet for each in link.ranges()}
            if link.input and names <= there - {sheet.sheet.name}:
                self._fit(link, names)
        self._planned.sort(key=lambda found: found.link.cell.row)
        book.has_moved = lambda each: has_moved(each, self._sheets, self._fitter.with_totals)
        super().__init__(sheet, book, findings)

    def _linked(self, followed: list[Followed], length: Cell | None) -> Linked:
        """Periods go by the calendar. Shifts keep the plan's order, which commitments count by."""
        order = Periods(self._planned, self._findings).in_order
        linked = what_is_linked(followed, length, self._findings, order)
        places = {exact(name): n for n, name in enumerate(shift_names(self._planned))}
        if all(exact(name) in places for name in linked.shifts):
            linked.shifts.sort(key=lambda name: places[exact(name)])
        return linked

    def _fit(self, link: Link, names: set[str]) -> None:
        assert link.input
        said = Findings()
        try:
            frame = Frame(link, {name: self._sheets.old(name).sheet for name in names})
        except UnfitError:
            return  # The same fault is reported when the link is followed.
        with contextlib.suppress(UnfitError):  # The plan may have nothing but its headings.
            self._planned.append(follow(link, link.input, frame))
        is_empty = any(not self._sheets.old(name).sheet.cells for name in names)
        if is_empty or names.isdisjoint(self._sheets.replaced):
            return
        try:
            blocks = self._fitter.fit(frame, said)
        except UnfitError as error:
            self._fits[link.cell.row] = error, said
            return
        self._fits[link.cell.row] = blocks, said
        if link.input is inputs.DEMAND:
            self._fitter.learn_products(blocks)

    def _follow(self) -> list[Followed]:
        findings, frames = self._findings, dict[int, Frame]()
        for link, old in zip(self.links, self._in_plan):
            if link.input and link.cell.row in self._fits:
                fit, said = self._fits[link.cell.row]
                if _has_its_own_ranges(link, old, fit):
                    continue
                findings.take(said)
                if isinstance(fit, UnfitError):
                    link.input = None
                    findings.error(fit.cell, fit.text)
                elif link.input is inputs.RECEIPTS and not any(
                    b.filled() for b in fit.values() if b.spots and all(b.spots.lines)
                ):
                    link.input, link.found = None, "Nothing is on its way."
                else:
                    frames[link.cell.row] = FittedFrame(link, fit)
        read = [each for frame in frames.values() for each in frame.link.ranges()]
        findings.add(self._sheets.messages(read))
        followed = follow_all(self.links, self._book, findings, frames)
        if not findings.error_count:
            self._repeat_warnings_of_ends()
            changes = Changes(self._planned, followed, findings)
            changes.report()
            changes.excuse_other_labels()
        return followed

    def _repeat_warnings_of_ends(self) -> None:
        """A range that stops short of its table in the plan does so in every export."""
        ranges = [each for link in self._in_plan for each in link.ranges()]
        for found in (each for each in self._planned if each.link.cell.row in self._fits):
            said = Findings()
            cautions.warn_of_ends(found, ranges, said)
            for message in said.messages():
                text = (
                    f"In the plan, {message.cell} lies just past these cells. Like it, the figures"
                )
                self._findings.pass_over(
                    "warning", found.link.at("Cells"), f"{text} there in this file are not read."
                )


def _has_its_own_ranges(link: Link, in_plan: Link, fit: dict[int, Block] | UnfitError) -> bool:
    """The export may define the plan's names and tables anew, and then knows best where they are."""
    own = list(link.ranges())
    if own == list(in_plan.ranges()):
        return False
    if isinstance(fit, UnfitError):
        return isinstance(fit, NotFoundError)
    corners = (at for block in fit.values() for at in (block.range.area[:2], block.range.area[2:]))
    return not all(any(covers(each.area, at) for each in own) for at in corners)
