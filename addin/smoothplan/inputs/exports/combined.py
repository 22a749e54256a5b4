"""A plan's links and sheets, with the figures of a new export in place of its own."""

from collections.abc import Callable, Sequence

from smoothplan.cells.addresses import Area, address
from smoothplan.cells.ranges import ExcelTable, Range
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import Message
from smoothplan.inputs.exports.export import Export
from smoothplan.inputs.exports.stale import refresh
from smoothplan.inputs.exports.standing_in import linked_sheets, standing_in
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.words import listing


class Combined:
    """A book in which each sheet is the export's if it has one, and otherwise the plan's."""

    def __init__(self, plan: Book, export: Export, links: list[Link], findings: Findings) -> None:
        self.plan, self._export = plan, export
        self.replaced = standing_in(plan, export, links, findings)
        """Where the export has each of the plan's linked sheets, if it does."""
        self.has_moved: Callable[[Range], bool] = lambda _: True
        """Whether the export has other figures in these cells than a formula of the plan means."""
        linked = linked_sheets(links)
        is_a_part = self._is_a_part(links)
        kept = [name for name in plan.sheet_names if is_a_part or name not in linked]
        self.sheet_names = list(dict.fromkeys([*kept, *self.replaced]))
        if old := [name for name in kept if name in linked and name not in self.replaced]:
            text = f"The figures on {listing(old)} are the plan's own, since the export has no such sheet."
            findings.note(None, text)

    def _is_a_part(self, links: list[Link]) -> bool:
        """Whether the plan may give the rest. A sheet that was renamed must not pass for up to date."""
        used = {(id(source.file), source.sheet) for source in self.replaced.values()}
        are_known = all(
            (id(file), name) in used or name in self.plan.sheet_names or file.book.is_result(name)
            for file in self._export.files
            for name in file.book.sheet_names
        )
        has_demand = all(name in self.replaced for name in linked_sheets(links, of_demand=True))
        return bool(self.replaced) and are_known and has_demand

    def _home(self, name: str) -> tuple[Book, str]:
        source = self.replaced.get(name)
        return (source.file.book, source.sheet) if source else (self.plan, name)

    def _fresh(self, sheet: Sheet) -> Sheet:
        refresh(sheet, self.plan, self, self.replaced, self._export.calculate, self.has_moved)
        return sheet

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        """Sheets of ours, which are always the plan's."""
        found, messages = self.plan.sheets(names)
        theirs = {name for f in self._export.files if not f.is_text for name in f.book.sheet_names}
        for name in (name for name in names if name in theirs):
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
        is_alike = all(ours == source.sheet for ours, source in self.replaced.items())
        theirs = (file.book.defined(name) for file in self._export.files if is_alike)
        return next(filter(None, theirs), None) or self.plan.defined(name)

    def table(self, name: str) -> ExcelTable | None:
        for ours, source in self.replaced.items():
            own = source.file.book.table(name)
            if own and own.range.sheet == source.sheet:
                return own._replace(range=own.range._replace(sheet=ours))
        return self.plan.table(name)
