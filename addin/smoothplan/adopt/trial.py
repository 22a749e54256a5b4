"""Read the proposed rows as a solve would, before they are written."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from smoothplan.adopt.rows import TO_CONVERT, Proposed
from smoothplan.adopt.sentences import sentence
from smoothplan.catalogue import links
from smoothplan.cells.addresses import Area, parse_area, split_address
from smoothplan.cells.ranges import ExcelTable
from smoothplan.cells.references import covers
from smoothplan.cells.sheet import Formula, Sheet
from smoothplan.errors import Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.figures import Followed
from smoothplan.inputs.links.following import follow_all, what_is_linked
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import NAMES, find_links
from smoothplan.inputs.reader import Account, read_fully
from smoothplan.inputs.records.linked import Linked
from smoothplan.report.links_pages import HEADINGS
from smoothplan.report.page import Link


class Trial:
    """A workbook of the sheets that these rows point at, and Links, with every guess taken."""

    def __init__(self, sheets: dict[str, Sheet], rows: Sequence[Proposed]) -> None:
        self._rows, rows = rows, _with_stand_ins(rows)
        ours = Sheet(NAMES[0], {(0, column): text for column, text in enumerate(HEADINGS)})
        for number, row in enumerate(rows, 1):
            for heading, value in row.cells(sheets).items():
                at = number, HEADINGS.index(heading)
                if isinstance(value, Link):
                    ours.formulas[at], value = Formula(value.formula, at), value.value
                if value is not None:
                    ours.cells[at] = value
        used = {each.sheet.name for row in rows for each in row.figures}
        self._sheets = {name: sheets[name] for name in sheets if name in used} | {ours.name: ours}
        self.sheet_names = list(self._sheets)

    def _followed(self) -> list[Followed]:
        sheet, unsaid = find_links(self), Findings(links.FORMAT)
        assert sheet
        return follow_all(read_links(sheet, self, unsaid), self, unsaid)

    def linked(self) -> Linked:
        """The periods and the products."""
        return what_is_linked(self._followed(), None, Findings(links.FORMAT))

    def explained(self) -> list[Proposed]:
        """The rows, each with a note that says what it would do, and any doubt of it."""
        followed = {each.link.cell.row - 1: each for each in self._followed()}
        names, rows = {row.name for row in self._rows}, []
        for n, row in enumerate(self._rows):
            said = sentence(followed[n], names) if n in followed and "Cells" in row.row else None
            note = (
                f"{said or row.name}, from {row.note}."
                if row.figures
                else f"{said}. {row.note}"
                if said
                else row.note
            )
            rows.append(replace(row, note=" ".join(f"{note} {row.doubt}".split())))
        return rows

    def warned_of(self, messages: Sequence[Message]) -> Iterator[tuple[Proposed, str]]:
        """The rows whose own figures or labels draw a warning, such as one that is added to another."""
        for message in (
            m for m in messages if m.level == "warning" and m.cell and not m.passed_over
        ):
            sheet, place = split_address(message.cell or "")
            at = parse_area(place)[:2]
            for row in (
                self._rows if sheet in self._sheets and at in self._sheets[sheet].cells else ()
            ):
                ranges = (r for given in row.row.values() if isinstance(given, list) for r in given)
                if any(each.sheet == sheet and covers(each.area, at) for each in ranges):
                    yield row, str(message)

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


def _with_stand_ins(rows: Sequence[Proposed]) -> list[Proposed]:
    """So that the rest can be read while something is missing."""
    given = []
    for each in rows:
        row = {column: value for column, value in each.row.items() if value != TO_CONVERT}
        row.setdefault("Cells", "month" if each.name == "Period length" else 0.0)
        given.append(replace(each, row=row, doubt=""))
    return given
