"""Read the proposed rows as a solve would, before they are written."""

from collections.abc import Sequence

from smoothplan.adopt.rows import Proposed
from smoothplan.catalogue import links
from smoothplan.cells.addresses import Area
from smoothplan.cells.ranges import ExcelTable
from smoothplan.cells.sheet import Formula, Sheet
from smoothplan.errors import Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.following import follow_all, what_is_linked
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import NAMES, find_links
from smoothplan.inputs.reader import Account, read_fully
from smoothplan.inputs.records.linked import Linked
from smoothplan.report.links_pages import HEADINGS
from smoothplan.report.page import Link


class Trial:
    """A workbook of the sheets that these rows point at, and Links."""

    def __init__(self, sheets: dict[str, Sheet], rows: Sequence[Proposed]) -> None:
        ours = Sheet(NAMES[0], {(0, column): text for column, text in enumerate(HEADINGS)})
        for number, row in enumerate(rows, 1):
            for heading, value in row.cells(sheets).items():
                at = number, HEADINGS.index(heading)
                if isinstance(value, Link):
                    ours.formulas[at], value = Formula(value.formula, at), value.value
                if value is not None:
                    ours.cells[at] = value
        used = {
            each.sheet
            for row in rows
            for given in row.row.values()
            if isinstance(given, list)
            for each in given
        }
        self._sheets = {name: sheets[name] for name in sheets if name in used} | {ours.name: ours}
        self.sheet_names = list(self._sheets)

    def linked(self) -> Linked:
        """The periods and the products."""
        sheet, unsaid = find_links(self), Findings(links.FORMAT)
        assert sheet
        return what_is_linked(
            follow_all(read_links(sheet, self, unsaid), self, unsaid), None, unsaid
        )

    def account(self) -> Account:
        return read_fully(self)

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        return self.peek(names), []

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        return [self._sheets[name] for name in names]

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        return self._sheets[name], []

    def is_result(self, name: str) -> bool:
        return False

    def defined(self, name: str) -> str | None:
        return None

    def table(self, name: str) -> ExcelTable | None:
        return None
