"""From a cell to a quantity or a cost, or to a message."""

import datetime as dt
import math
from collections.abc import Iterable

from smoothplan.catalogue.kinds import Input, Kind
from smoothplan.cells.sheet import Cell, Unreadable
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.ledger import Ledger
from smoothplan.inputs.values.number_syntax import NumberText, is_dash, parse_number
from smoothplan.inputs.values.units import MULTIPLIERS, Units, unknown_words
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.months import month_number
from smoothplan.model.validate import LARGEST

HIDDEN_ERROR = (
    "This cell reads as blank, but in this kind of file an error value reads as blank too."
)


class UnfitError(Exception):
    """A cell does not hold what is needed. ``text`` gives the cause and the remedy."""

    def __init__(self, cell: Cell, text: str) -> None:
        super().__init__(text)
        self.cell, self.text = cell, text


class Numbers:
    """A cell in error reads as NaN, so that reading can go on to the next problem."""

    def __init__(self, findings: Findings, text_cells: Iterable[Cell]) -> None:
        self.findings = findings
        self.units = Units(findings)
        self.ledger = Ledger()
        marks: dict[str, Cell] = {}
        self._sheets_that_show: set[str] = set()
        for cell in text_cells:
            found = parse_number(str(cell.value))
            if found and len(found.values) == 1 and not unknown_words(found.words):
                marks.setdefault(next(iter(found.values)), cell)
                self._sheets_that_show.add(cell.sheet.name)
        # A number that can be read one way only, like 12.50, settles ones like 1,200.
        self._mark = next(iter(marks.items())) if len(marks) == 1 else None

    def read_input(self, cell: Cell, each: Input) -> float | None:
        value = self.read(cell, each.name, each.kind)
        if each.bound and value is not None and not (math.isnan(value) or each.bound.holds(value)):
            return self._refuse(cell, each.bound.for_planners)
        return value

    def read(self, cell: Cell, what: str, kind: Kind) -> float | None:
        value = cell.value
        if (cell.row, cell.column) in cell.sheet.formulas:
            self.ledger.formulas.append(cell)
        if value is None:
            return self._blank(cell, what, kind)
        try:
            number = self.signed(cell, what, kind)
        except UnfitError as error:
            return self._refuse(cell, error.text)
        if number < 0:
            found = f"comes to {cell.text}" if cell.behind else f"is {cell.text}"
            return self._refuse(cell, f"{what} {found}, but cannot be negative. Enter 0 or more.")
        if number >= LARGEST and kind.ceiling:
            return math.inf
        if number > LARGEST:
            return self._refuse(cell, f"{what} is too large. Enter a number up to {LARGEST:g}.")
        return number

    def signed(self, cell: Cell, what: str, kind: Kind, checks_unit: bool = True) -> float:
        """The number in a filled cell, of any sign and size. Raises `UnfitError` if it has none."""
        value = cell.value
        if isinstance(value, Unreadable):
            raise UnfitError(cell, value.reason)
        if not isinstance(value, str | float):
            found = "a date" if isinstance(value, dt.date) else str(value).upper()
            text = f"{what} needs a number, but this is {found}."
            raise UnfitError(cell, f"{text} Set the cell's format to General and type the number.")
        if cell.borrowed:
            if kind.blank == "zero" and not kind.ceiling:
                text = "A merged cell covers this one: is its number for each period, or for all?"
                raise UnfitError(cell, f"{text} Unmerge it and fill in every cell.")
            self.findings.group(
                "note", cell, "A merged cell's number is used for each cell it covers."
            )
        if isinstance(value, str):
            return self._from_text(cell, what, kind, checks_unit)
        if checks_unit and value and kind.measure != "share" and cell.is_percent:
            self.units.percent(cell, f"{100 * value:.10g}%")
        return value

    def _blank(self, cell: Cell, what: str, kind: Kind) -> float | None:
        if kind.blank == "error":
            return self._refuse(cell, f"{what} is missing. Enter a number, or 0 if there is none.")
        if kind.blank == "absent":
            self.passed_over(cell)
            return None
        if cell.sheet.blanks_may_hide_errors:
            return self._refuse(cell, f"{HIDDEN_ERROR} Type the number, or 0, or save as .xlsx.")
        self.findings.warning(cell, f"{what} is blank and is taken as 0. Type 0 to confirm it.")
        return 0.0

    def passed_over(self, blank: Cell) -> None:
        """A blank that gives way to a default is worth a warning if it might be an error."""
        if blank.sheet.blanks_may_hide_errors:
            self.findings.group("warning", blank, f"{HIDDEN_ERROR} Check it, or save as .xlsx.")

    def _from_text(self, cell: Cell, what: str, kind: Kind, checks_unit: bool) -> float:
        text = cell.text
        if text == "∞" or vocabulary.UNLIMITED.meaning(text):
            if not kind.ceiling:
                raise UnfitError(cell, f"{what} cannot be unlimited. Enter a number.")
            return math.inf
        if is_dash(text):
            if kind.option:
                question = f"Does the dash mean that {what} is free, or not allowed?"
                raise UnfitError(cell, f"{question} Type 0 for free, or clear the cell.")
            if kind.exact:
                question = f"Does the dash mean that {what} is 0, or that the plan may choose?"
                raise UnfitError(cell, f"{question} Type 0, or clear the cell.")
            if kind.ceiling and kind.blank == "absent":
                self.findings.group(
                    "warning", cell, "A dash is a limit of 0. Clear it for no limit."
                )
            else:
                self.findings.group("note", cell, "A dash is read as 0.")
            return 0.0
        found = parse_number(text)
        strange = unknown_words(found.words) if found else []
        if found is None or (strange and not _is_a_unit(text, strange)):
            shown = text if len(text) < 40 else text[:37] + "..."
            hint = ", or 'unlimited'" if kind.ceiling else ""
            raise UnfitError(
                cell, f"{what} needs a number, but this says '{shown}'. Type a plain number{hint}."
            )
        if strange:
            self.findings.group(
                "warning", cell, f"'{strange[0]}' is taken as the name of the unit."
            )
        if checks_unit:
            if found.is_percent and kind.measure != "share":
                self.units.percent(cell, text)
            self.units.check_scale(cell, text)
            self.units.check(cell, found.words, kind)
        return self._settle(cell, found)

    def _settle(self, cell: Cell, found: NumberText) -> float:
        if not found.is_ambiguous:
            self.findings.group("note", cell, "Text is read as a number.")
            return next(iter(found.values.values()))
        if self._mark is None:
            first, second = (f"{value:.15g}" for value in found.values.values())
            raise UnfitError(
                cell,
                f"Is '{cell.text}' {first} or {second}? Type it again as a number, not as text.",
            )
        mark, witness = self._mark
        text = f"Text is read with '{mark}' as the decimal mark, as in {witness.address}."
        if cell.sheet.name in self._sheets_that_show:
            self.findings.group("note", cell, text)
        else:  # Another sheet may have been typed by somebody else.
            self.findings.group("warning", cell, f"{text} Check that it is meant so.")
        return found.values[mark]

    def _refuse(self, cell: Cell, text: str) -> float:
        self.findings.error(cell, text)
        return math.nan


def _is_a_unit(text: str, words: list[str]) -> bool:
    """One word after the number, like "widgets", that does not change its size."""
    word = words[0]
    is_name = word.isalpha() and word not in MULTIPLIERS and not month_number(word)
    return len(words) == 1 and is_name and text.casefold().endswith(word)
