"""Input formulas whose stored value is missing, or is the 0 that scripts write for all."""

import contextlib
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from smoothplan.cells import limits
from smoothplan.cells.addresses import WHOLE_SHEET, Area, Position, a1, address
from smoothplan.cells.ranges import ExcelTable
from smoothplan.cells.sheet import Sheet, Unreadable
from smoothplan.errors import InputError, LibraryError, Message, SmoothplanError
from smoothplan.report.ownership import own_sheets
from smoothplan.words import listing
from smoothplan.xlsx.book import Parsed, XlsxBook
from smoothplan.xlsx.changes import marks_in
from smoothplan.xlsx.opening import reporting_damage
from smoothplan.xlsx.package import Package

_SECONDS = 30
_NOT_COMPUTED = Unreadable(
    "This formula has no stored value, and we cannot be sure of computing it as Excel does. "
    "Open the workbook in Excel, recalculate and save it; or type the value."
)
_UNCONFIRMED = "The file stores 0 for this formula, which we could not confirm. Check it in Excel."


class CalculatedBook:
    """An .xlsx file as the reader wants it."""

    def __init__(self, book: XlsxBook) -> None:
        self._book = book
        self.sheet_names = book.worksheets
        self._peeked: dict[str, Parsed] = {}
        """Until they are asked for in full, and may then be changed."""

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        book, found = self._book, []
        with reporting_damage():
            marks = marks_in(book)
        for name in (name for name in names if not marks[name]):
            # A damaged sheet that we do not need must not stop the solve.
            with contextlib.suppress(InputError), reporting_damage():
                if len(book.package.parts[book.links[name].target]) < 60 * limits.PEEKED:
                    self._peeked[name] = self._peeked.get(name) or book.parse(name)
                    found.append(self._peeked[name].sheet)
        return found

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        with reporting_damage():
            parsed = [
                self._peeked.pop(n) if n in self._peeked else self._book.parse(n) for n in names
            ]
        return [each.sheet for each in parsed], self._calculate(parsed, None)

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        with reporting_damage():
            parsed = self._book.parse_within(name, areas, stops_early=as_stored)
        return parsed.sheet, [] if as_stored else self._calculate([parsed], areas)

    def is_result(self, name: str) -> bool:
        with reporting_damage():
            return name in own_sheets(marks_in(self._book))

    def defined(self, name: str) -> str | None:
        with reporting_damage():
            return self._book.defined(name)

    def table(self, name: str) -> ExcelTable | None:
        with reporting_damage():
            return self._book.tables.get(name.casefold())

    @cached_property
    def _fresh(self) -> XlsxBook | None:
        return _recalculated(self._book.package)

    def _calculate(self, parsed: list[Parsed], areas: Sequence[Area] | None) -> list[Message]:
        """Give the doubtful formulas their values. With ``areas``, only those were parsed."""
        book = self._book
        stored = [p.sheet.cells.get(at) for p in parsed for at in p.formulas]
        all_zero = all(value in (0, None) for value in stored)
        flagged = book.setting("calcPr", "fullCalcOnLoad") in ("1", "true")
        doubtful = [
            p.without_value
            | {
                at
                for at in p.formulas
                if (flagged or all_zero) and _is_zero(p.sheet.cells.get(at), book)
            }
            for p in parsed
        ]
        messages = []
        if any(doubtful):
            # A script stores nothing but zeros, and asks for the file to be recalculated.
            # So do we, when a formula reads our results; but such zeros passed the first time.
            trust_zeros = not (flagged and all_zero) or any(marks_in(book).values())
            from smoothplan.xlsx.proven import Proof  # It loads openpyxl, which is slow.

            with reporting_damage():
                proof = Proof(book, [] if areas else parsed)
                unproven = [
                    {at for at in cells if not proof.holds(p.sheet.name, at)}
                    for p, cells in zip(parsed, doubtful)
                ]
            try:
                fresh = self._fresh
            except LibraryError as error:
                if not trust_zeros or any(p.without_value for p in parsed):
                    raise
                fresh = None
                messages.append(Message("warning", str(error)))
            for old, cells, refused in zip(parsed, doubtful, unproven):
                if cells:
                    new = (
                        fresh.parse_within(old.sheet.name, areas or [WHOLE_SHEET])
                        if fresh
                        else None
                    )
                    if new:
                        new.without_value |= refused
                    messages += _fill(old, new, cells, trust_zeros)
        if stored and book.setting("calcPr", "calcMode") == "manual":
            text = (
                "Calculation is set to manual, so formulas may hold old values. Press F9 and save."
            )
            messages.append(Message("warning", text))
        return messages


def _is_zero(value: object, book: XlsxBook) -> bool:
    return value in (0, "0") or value == book.date(0)


def _fill(
    old: Parsed, new: Parsed | None, cells: set[Position], trust_zeros: bool
) -> list[Message]:
    computed, messages, sheet = [], [], old.sheet
    for at in sorted(cells):
        value = (
            new.sheet.cells.get(at, "") if new and at not in new.without_value else _NOT_COMPUTED
        )
        if isinstance(value, Unreadable):
            if at in old.without_value or not trust_zeros:
                sheet.cells[at] = _NOT_COMPUTED
            else:
                messages.append(Message("warning", _UNCONFIRMED, address(sheet.name, *at)))
        elif value != sheet.cells.get(at):
            sheet.cells[at] = value
            computed.append(at)
    if not computed:
        return messages
    places = listing([a1(*at) for at in computed], 12)
    text = f"The file stores no true value for the formulas in {places}, so we computed them."
    return [*messages, Message("note", text, address(sheet.name, *computed[0]))]


def _recalculated(package: Package) -> XlsxBook | None:
    from smoothplan.worker import Worker

    package.refuse_entities()
    try:
        with Worker() as worker:
            worker.load("formualizer", _SECONDS)
            data = worker.call(f"{__name__}:recalculate", package.to_bytes(), seconds=_SECONDS)
    except LibraryError:
        raise
    except SmoothplanError:
        return None
    return XlsxBook(Package(data))


def recalculate(data: bytes) -> bytes:
    """Runs in a child, on a scratch copy. formualizer's other interfaces misread 1904 dates."""
    from smoothplan.worker import cap_memory

    cap_memory(2000)
    import tempfile

    import formualizer

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scratch.xlsx")
        path.write_bytes(data)
        formualizer.recalculate_xlsx_file(str(path))
        return path.read_bytes()
