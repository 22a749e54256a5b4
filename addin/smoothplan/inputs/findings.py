"""Collects messages, so that the planner hears of every problem at once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from smoothplan.catalogue.inputs import FORMAT
from smoothplan.cells.sheet import Cell
from smoothplan.errors import InputError, Level, Message, most_serious_first
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Vocabulary
from smoothplan.words import listing

_MOST_OF_A_KIND = {"error": 200, "warning": 10, "note": 10}
_MOST_NAMED = 30


class Doubt(NamedTuple):
    """Numbers that may be an input and are not read. Whether to ask is settled at the end."""

    label: Cell
    cells: Sequence[Cell]
    question: str
    name: str | None = None
    """The input that the label names."""
    is_outside: bool = False
    """It lies outside our grids and lists, and so never stops the solve."""
    is_old: bool = False
    """Format 1 asked this too."""


class Findings:
    def __init__(self, format: int | None = FORMAT) -> None:
        self.format, self.is_format_stated = format or FORMAT, format is not None
        self.is_an_export = False
        """Its figures come from another file, which nobody may have looked at."""
        self.doubts: list[Doubt] = []
        self._found: dict[Message, None] = {}
        self._grouped: dict[tuple[Level, str, str, bool], dict[str, Cell]] = defaultdict(dict)
        self._left_out: dict[tuple[str, str], dict[str, Cell]] = defaultdict(dict)

    def afresh(self) -> "Findings":
        """For reading the same workbook again, with nothing found yet."""
        return Findings(self.format if self.is_format_stated else None)

    def words(self, sheet: str) -> Vocabulary:
        """The names that this workbook's format has."""
        return vocabulary.on(sheet, self.format)

    def is_of_a_later_format(self, heading: Cell) -> bool:
        """For what would otherwise go unread. If it is, that is said."""
        needed = vocabulary.format_of(heading.text.partition(":")[0]) or 0
        if needed > self.format:
            text = f"'{heading.text}' is not read, because Settings says Format {self.format}."
            self.pass_over("warning", heading, f"{text} If it is an input, set Format to {needed}.")
        return needed > self.format

    def error(self, cell: Cell | None, text: str) -> None:
        self.add([Message("error", text, cell.address if cell else None)])

    def ask(self, cell: Cell, text: str) -> None:
        """A question that format 1 did not have. Its workbooks must go on solving."""
        (self.warning if self.format == 1 else self.error)(cell, text)

    def insist(self, cell: Cell, text: str) -> None:
        """A fault that format 3 let pass. Its workbooks go on solving, but not with an export."""
        is_strict = self.is_an_export or (self.is_format_stated and self.format > 3)
        (self.error if is_strict else self.warning)(cell, text)

    def leave_out(self, label: Cell, reason: str) -> None:
        """For figures inside a grid. One warning names all of a sheet's that go for this reason."""
        self._left_out[label.sheet.name, reason][label.place] = label

    def warning(self, cell: Cell | None, text: str) -> None:
        self.add([Message("warning", text, cell.address if cell else None)])

    def note(self, cell: Cell | None, text: str) -> None:
        self.add([Message("note", text, cell.address if cell else None)])

    def add(self, messages: Iterable[Message]) -> None:
        self._found.update(dict.fromkeys(messages))

    def take(self, other: "Findings") -> None:
        """The messages of a trial that turned out to count."""
        self.add(other._found)
        for key, cells in other._grouped.items():
            self._grouped[key] |= cells

    def pass_over(self, level: Level, cell: Cell, text: str) -> None:
        """For numbers that are not used. The Summary counts these."""
        self.group(level, cell, text, passed_over=level != "error")

    def group(self, level: Level, cell: Cell, text: str, passed_over: bool = False) -> None:
        """One message for all of a sheet's cells that get this text."""
        self._grouped[level, cell.sheet.name, text, passed_over][cell.place] = cell

    @property
    def error_count(self) -> int:
        grouped = sum(level == "error" for level, *_ in self._grouped)
        return grouped + sum(message.level == "error" for message in self._found)

    def stop_if_errors(self) -> None:
        if self.error_count:
            raise InputError(self.messages())

    def messages(self) -> tuple[Message, ...]:
        kept, seen = [], defaultdict[tuple[Level, str], int](int)
        for message in self._found:
            seen[message.level, message.text] += 1
            if seen[message.level, message.text] <= _MOST_OF_A_KIND[message.level]:
                kept.append(message)
        for (level, text), times in seen.items():
            if times > _MOST_OF_A_KIND[level]:
                kept.append(
                    Message(level, f"In {times - _MOST_OF_A_KIND[level]:,} more cells: {text}")
                )
        for (level, _, text, passed_over), cells in self._grouped.items():
            first, *others = sorted(cells, key=lambda place: cells[place][1:3])
            also = f" Also {listing(others)}." if others else ""
            kept.append(Message(level, text + also, cells[first].address, passed_over=passed_over))
        for (_, reason), cells in self._left_out.items():
            labels = sorted(cells.values(), key=lambda cell: cell[1:3])
            names = list(dict.fromkeys(f"'{cell.text}'" for cell in labels))
            text = (
                f"{listing(names, _MOST_NAMED)} {'are' if names[1:] else 'is'} left out, {reason}"
            )
            kept.append(Message("warning", text, labels[0].address, passed_over=True))
        return most_serious_first(kept)
