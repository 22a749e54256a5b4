"""A plan's links and sheets, with the figures of a new export in place of its own."""

from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.addresses import Area, address
from smoothplan.cells.ranges import ExcelTable, Range
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.stale import Calculate, refresh
from smoothplan.words import listing


class Export(NamedTuple):
    book: Book
    calculate: Calculate
    is_text: bool = False
    """A CSV file, whose one sheet has no name of its own."""


class Combined:
    """A book in which each sheet is the export's if it has one, and otherwise the plan's."""

    def __init__(self, plan: Book, export: Export, links: list[Link], findings: Findings) -> None:
        self.plan, self._export = plan, export
        self.replaced = _replaced(plan, export, links, findings)
        """The export's name for each linked sheet that it has."""
        linked = {each.sheet for link in links if link.input for each in link.ranges()}
        # A sheet that is gone from the export must not pass for up to date.
        is_part = all(
            name in (*self.replaced.values(), *plan.sheet_names) for name in export.book.sheet_names
        )
        is_part = is_part and all(each.sheet in self.replaced for each in _demand(links))
        kept = [
            name for name in plan.sheet_names if name not in linked or (is_part and self.replaced)
        ]
        self.sheet_names = list(dict.fromkeys([*kept, *self.replaced]))
        if old := [name for name in kept if name in linked and name not in self.replaced]:
            text = f"This file has no sheet {listing(old, last='or')}, so those figures are the plan's own."
            findings.warning(None, text)

    def _home(self, name: str) -> tuple[Book, str]:
        return (
            (self._export.book, self.replaced[name]) if name in self.replaced else (self.plan, name)
        )

    def _fresh(self, sheet: Sheet) -> Sheet:
        refresh(sheet, self.plan, self, self.replaced, self._export.calculate)
        return sheet

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        """Sheets of ours, which are always the plan's."""
        found, messages = self.plan.sheets(names)
        for name in (name for name in names if name in self._export.book.sheet_names):
            text = f"The plan's own sheet {name} is read, and not the one in this file."
            messages.append(Message("warning", text, address(name, 0, 0)))
        return list(map(self._fresh, found)), messages

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        return self.plan.peek(names)

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        book, own_name = self._home(name)
        sheet, messages = book.within(own_name, areas, as_stored)
        return sheet if as_stored or name in self.replaced else self._fresh(sheet), messages

    def is_result(self, name: str) -> bool:
        book, own_name = self._home(name)
        return book.is_result(own_name)

    def defined(self, name: str) -> str | None:
        is_alike = all(ours == theirs for ours, theirs in self.replaced.items())
        return (is_alike and self._export.book.defined(name)) or self.plan.defined(name)

    def table(self, name: str) -> ExcelTable | None:
        own = self._export.book.table(name)
        for ours, theirs in self.replaced.items():
            if own and own.range.sheet == theirs:
                return own._replace(range=own.range._replace(sheet=ours))
        return self.plan.table(name)


def _demand(links: list[Link]) -> list[Range]:
    parts = (link.parts["Cells"] for link in links if link.input is inputs.DEMAND)
    return [each for part in parts for each in part.ranges]


def _replaced(plan: Book, export: Export, links: list[Link], findings: Findings) -> dict[str, str]:
    names = export.book.sheet_names
    linked = list(
        dict.fromkeys(each.sheet for link in links if link.input for each in link.ranges())
    )
    spelt = {name.casefold(): name for name in names}
    found = {name: spelt[name.casefold()] for name in linked if name.casefold() in spelt}
    own = [name for name in names if not export.book.is_result(name)]
    if found or len(own) != 1 or not (export.is_text or own[0] not in plan.sheet_names):
        return found
    # One sheet under another name, as a CSV file is: it stands for the sheet of the demand.
    rivals = list(dict.fromkeys(each.sheet for each in _demand(links))) or linked
    if len(rivals) != 1:
        text = f"Which of the plan's sheets does this file stand for: {listing(rivals, last='or')}?"
        findings.error(
            None, f"{text} Give {'the file' if export.is_text else 'its sheet'} that name."
        )
        return {}
    if not export.is_text:
        findings.warning(None, f"This file's sheet {own[0]} is taken for the plan's {rivals[0]}.")
    return {rivals[0]: own[0]}
