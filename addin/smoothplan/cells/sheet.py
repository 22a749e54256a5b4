"""What the reader is given: sheets of plain values, from a file or from live Excel."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from smoothplan.cells.addresses import Area, Position, a1, address
from smoothplan.cells.ranges import ExcelTable
from smoothplan.errors import Message


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value. ``reason`` is the whole message, remedy included."""

    reason: str
    shown: str = "#N/A"


def error_value(code: str) -> Unreadable:
    return Unreadable(
        f"This cell shows the error {code}. Correct its formula or type the value.", code
    )


Value = float | str | bool | dt.date | Unreadable


class Formula(NamedTuple):
    text: str
    """Without its equals sign."""
    written_at: Position
    """Cells that share a formula have the text of the first."""
    is_array: bool = False


@dataclass
class Sheet:
    name: str
    cells: dict[Position, Value]
    merged: Sequence[Area] = ()
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    blanks_may_hide_errors: bool = False
    percents: set[Position] = field(default_factory=set)
    """Numbers that are shown as percentages."""
    formulas: dict[Position, Formula] = field(default_factory=dict)
    currency: str | None = None
    """The sign in the format of its last number."""
    spilled: set[Position] = field(default_factory=set)
    """Cells that only show part of a neighbour's formula."""
    hides_formulas: bool = False
    """Excel would not show them, so ``formulas`` is empty whatever the sheet has."""
    typed: dict[Position, str] = field(default_factory=dict)
    """In a CSV file, the text of each number that may be a label, such as 10.10."""


class Book(Protocol):
    @property
    def sheet_names(self) -> Sequence[str]: ...

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        """These sheets, and anything to say about how their values were obtained."""

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        """As they are stored. Large sheets and our own results are left out."""

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        """A sheet of any size, with at least the cells of these areas."""

    def is_result(self, name: str) -> bool:
        """Whether a solve writes this sheet."""

    def defined(self, name: str) -> str | None:
        """What a defined name refers to, without the equals sign. A sheet's own is Sheet!Name."""

    def table(self, name: str) -> ExcelTable | None: ...


class Cell(NamedTuple):
    sheet: Sheet
    row: int
    column: int
    value: Value | None
    borrowed: bool = False
    """The value is that of a merged cell that covers this one."""
    behind: "Sequence[Cell]" = ()
    """The cells that we worked this value out from, if we did."""

    @property
    def address(self) -> str:
        return address(self.sheet.name, self.row, self.column)

    @property
    def is_percent(self) -> bool:
        return (self.row, self.column) in self.sheet.percents

    @property
    def place(self) -> str:
        return a1(self.row, self.column)

    @property
    def text(self) -> str:
        return text_of(self.value)


def text_of(value: Value | None) -> str:
    if isinstance(value, str):
        return " ".join(value.split())
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, Unreadable):
        return value.shown
    return "" if value is None else str(value)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip().strip("\u200b\ufeff"))


def plain_date(moment: dt.datetime) -> dt.date:
    """Midnight means the day itself."""
    moment = (moment + dt.timedelta(microseconds=500_000)).replace(microsecond=0, tzinfo=None)
    return moment.date() if moment.time() == dt.time() else moment


def drop_blanks(sheet: Sheet) -> Sheet:
    """A cell with nothing but spaces is as good as empty."""
    for at in [at for at, value in sheet.cells.items() if type(value) is str and is_blank(value)]:
        del sheet.cells[at]
    return sheet
