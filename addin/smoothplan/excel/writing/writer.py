"""Write a report into an open workbook, in place, so that formulas that read it keep working.

All figures go in, and are read back, before anything is formatted. At every moment each of our
sheets is marked as ours, and either is new or says that it is out of date.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from smoothplan.cells.addresses import Position, a1, address
from smoothplan.errors import Message, SmoothplanError
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.dialect import Dialect
from smoothplan.excel.own_sheets import OwnSheets
from smoothplan.excel.writing.looks import Looks
from smoothplan.excel.writing.names import are_in_place, define_names, drop_twins
from smoothplan.excel.writing.tabs import Tabs
from smoothplan.excel.writing.values import Values, holds
from smoothplan.report import ownership
from smoothplan.report.ownership import Placement
from smoothplan.report.page import AMBER, RED, ROW_HEIGHT, Page, Style
from smoothplan.words import listing


class LiveWriter:
    def __init__(self, live: LiveBook) -> None:
        self._live, self._native = live, live.native
        self.own, self.tabs = OwnSheets(live), Tabs(live)
        self._values, self._looks = Values(live), Looks(live.book)
        self._final_marks: dict[str, str] = {}

    def write(
        self, pages: Sequence[Page], placement: Placement, names_in_use: Collection[str]
    ) -> list[Message]:
        """A note for each sheet that has its figures but not all of its looks.

        While no layout changes, only those of our names that are in use are looked at.
        """
        self._keep_copies(placement)
        current = {page.name for page in pages if self._is_on_show(page, placement)}
        for name in self.own.names():
            if name not in current:
                self._banner(name).raw_value = ownership.STALE
        old_marks = dict(self.own.marks)
        new = self._counted("writing", [page for page in pages if page.name not in current])
        bare = [page for page in new if self._fill(page, placement)]
        needs_names = bare or not are_in_place(self._live, pages, names_in_use)
        refused = define_names(self._live, pages) if needs_names else []
        notes = (
            self._dress(page, old_marks.get(page.name))
            for page in self._counted("formatting", bare)
        )
        return refused + [note for note in notes if note]

    def write_alone(self, page: Page, placement: Placement) -> None:
        """One sheet with no defined name. The others stay as they are."""
        self._keep_copies(placement)
        old_mark = self.own.marks.get(page.name)
        if self._fill(page, placement):
            self._dress(page, old_mark)

    def _is_on_show(self, page: Page, placement: Placement) -> bool:
        """Whether its sheet has these very cells already, with no banner and no row hidden."""
        name = page.name
        if name in placement.kept or name in placement.filtered | self.own.lacking_charts:
            return False
        is_marked = (self.own.marks.get(name) or "").endswith(ownership.mark_for(page))
        return is_marked and holds(self.own.as_found[name], page)

    def _keep_copies(self, placement: Placement) -> None:
        for name, copy in placement.kept.items():
            sheet = self.tabs.copy(name, copy)
            if mark := self._live.mark_on(copy):
                mark.delete()
            drop_twins(sheet)

    def _counted(self, verb: str, pages: Sequence[Page]) -> Iterator[Page]:
        for number, page in enumerate(pages, 1):
            with cosmetic("show the progress"):
                self._live.app.status_bar = f"smoothplan: {verb} sheet {number} of {len(pages)}"
            yield page

    def mark_out_of_date(self) -> None:
        """After a solve that did not finish, the results on show are not for these inputs."""
        for name in self.own.names():
            with cosmetic(f"mark {name} as out of date"):
                cell = self._banner(name)
                if (text := cell.raw_value) in (None, "") or ownership.is_banner(text):
                    cell.raw_value = ownership.STALE
                    self._looks.apply(cell, Style(bold=True, colour=RED))

    def _banner(self, name: str) -> Any:
        return self._live.sheet(name).range(a1(*ownership.STALE_AT))

    def _fill(self, page: Page, placement: Placement) -> bool:
        """Whether the sheet has been left without its looks."""
        name = page.name
        sheet = self._live.sheet(name) if name in placement.replaced else self.tabs.add(name)
        old = self.own.marks.get(name)
        self.own.set_mark(name, ownership.mark_while_writing(page, old))
        if name in placement.filtered:
            self._native.show_all(sheet)
        # With the layout as it was, new values are enough: the charts follow them.
        is_whole = name not in placement.kept and name not in self.own.lacking_charts
        if (
            is_whole
            and ownership.same_layout(page, old)
            and self._write_values(sheet, page) is None
        ):
            self.own.set_mark(name, self._final_marks[name])
            return False
        if name in placement.replaced:
            self._clear(sheet)
        with cosmetic("learn this Excel's number formats"):
            self._looks.dialect = self._looks.dialect or Dialect(sheet, self._values.prepare)
        if wrong := self._write_values(sheet, page):
            self._clear(sheet)
            raise SmoothplanError(
                f"Excel did not keep what we wrote in {address(name, *wrong)}, so that sheet was "
                "emptied. Solve again; if this goes on, rename the sheet, and we will add a new one."
            )
        return True

    def _write_values(self, sheet: Any, page: Page) -> Position | None:
        """The first cell that Excel did not keep."""
        written, wrong = self._values.write(sheet, page)
        self._final_marks[page.name] = ownership.mark_for(page, written)
        if written is not page:  # The sheet may be left unfinished, and is ours all the same.
            old = self.own.marks[page.name]
            self.own.set_mark(page.name, ownership.mark_while_writing(written, old))
        return wrong

    def _clear(self, sheet: Any) -> None:
        """Under a filter, Excel would clear and write only the rows that show."""
        self._native.remove_tables(sheet)
        self._native.remove_filter(sheet)
        old = sheet.used_range
        old.clear()
        with cosmetic("reset the rows"):
            old.row_height = ROW_HEIGHT
        for _ in range(len(sheet.shapes)):
            with cosmetic("delete a chart"):
                sheet.shapes(1).delete()
        if len(sheet.shapes):  # It would plot whatever now stands where its figures were.
            raise SmoothplanError(
                f"The old chart on {sheet.name} cannot be removed. Delete it, and solve again."
            )

    def _dress(self, page: Page, old_mark: str | None) -> Message | None:
        is_first_time = old_mark is None or ownership.is_unfinished(old_mark)
        failures = self._looks.dress(self._live.sheet(page.name), page, is_first_time)
        if not failures:
            self.own.set_mark(page.name, self._final_marks[page.name])
            return None
        # The mark stays unfinished, so that the next solve tries again.
        text = f"{ownership.PLAIN}{listing(failures, last='or')}."
        with cosmetic("leave a note"):
            cell = self._banner(page.name)
            cell.raw_value = text
            self._looks.apply(cell, Style(colour=AMBER))
        return Message("note", text, address(page.name, *ownership.STALE_AT))
