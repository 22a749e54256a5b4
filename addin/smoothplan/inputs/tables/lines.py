"""The lines of a grid, and the steps of sorting them that are the same on every sheet."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import takewhile

from smoothplan.cells.sheet import Cell, Unreadable, Value
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.skipped import (
    REMARK,
    doubt,
    has_numbers,
    outside,
    skip_lines,
)
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.tags import (
    is_all_ours,
    is_aside,
    is_marked,
    is_total,
)

SPAN = re.compile(r"(fy|cy|year|h) ?\d*|annual|overall|season")


@dataclass(eq=False)
class Line:
    number: int
    label: Cell
    cells: dict[int, Value]
    """Under the headings that may be inputs."""
    follows_a_gap: bool

    @property
    def kind(self) -> str | None:
        found = readings(self.label.value)
        return None if not found else {"day": "month"}.get(found[0].kind, found[0].kind)


def lines_of(table: Table, findings: Findings) -> list[Line]:
    """In long form, a period may be written once for all its products."""
    view, found, above = table.view, list[Line](), None
    columns = [c for c in table.columns if c.name != "Year"]
    columns = [c for c in columns if is_total(c.name) or not is_aside(c.name)] or columns
    indexes, inside = {c.index for c in columns}, {c.index for c in table.columns if not c.apart}
    products = [c.index for c in columns if vocabulary.on("Demand").meaning(c.name) == "Product"]
    for number in table.lines:
        label = view.covered(number, table.key.index)
        product = view.cell(number, products[0]).text if products else ""
        if label.value is None and inside.isdisjoint(view.lines[number]):
            skip_lines(view, [number], findings)  # Of a longer table beside the grid.
            continue
        if label.value is None and above and product and not is_total(product):
            label = label._replace(value=above.value)
            findings.group("note", label, "A blank period is taken to be the one above it.")
        cells = {i: value for i, value in view.lines[number].items() if i in indexes}
        found.append(Line(number, label, cells, bool(found) and number > found[-1].number + 1))
        above = label
    return found


class LineSorter:
    """What is the same for every grid."""

    def __init__(self, table: Table, lines: list[Line], findings: Findings) -> None:
        self.table, self.lines, self.findings = table, lines, findings
        self.usual = _usual_kind(lines)
        self.fitting = [line for line in lines if self.fits(line)]

    def fits(self, line: Line) -> bool:
        """Whether its label is plainly that of a period."""
        raise NotImplementedError

    def is_a_total(self, line: Line) -> bool:
        raise NotImplementedError

    def is_a_period_too(self, line: Line) -> bool:
        """For an unusual label with figures, inside the grid."""
        raise NotImplementedError

    def periods(self) -> Iterator[Line]:
        fitting, has_ended = set(self.fitting), False
        last = self.fitting[-1].number if self.fitting else -1
        for line in self.lines:
            has_ended = has_ended or (line.number > last and line.follows_a_gap)
            if line in fitting:
                yield line
            elif has_numbers(line.cells) and self.is_a_total(line):
                self._leave_out_total(line)
                has_ended = has_ended or line.number > last
            elif has_ended:
                self._outside(line)
            elif self._is_kept(line):
                yield line

    def figures(self, line: Line) -> list[Cell]:
        return [self.table.view.cell(line.number, index) for index in sorted(line.cells)]

    def _leave_out_total(self, line: Line) -> None:
        if line.label.text:
            self.findings.leave_out(line.label, evidence.TOTAL)
        else:
            self.findings.group("note", self.figures(line)[0], "This is a total, and is not read.")

    def _outside(self, line: Line) -> None:
        if has_numbers(line.cells):
            label = line.label if line.label.text else self.figures(line)[0]
            outside(
                label,
                self.figures(line),
                self.findings,
                "If it is a period, move it into the grid.",
            )
        else:
            skip_lines(self.table.view, [line.number], self.findings)

    def _is_kept(self, line: Line) -> bool:
        label = line.label
        if isinstance(label.value, Unreadable):
            self.findings.error(label, label.value.reason)
        elif not has_numbers(line.cells):
            return self._is_an_empty_period(line)
        elif label.value is None:
            self.findings.error(
                label, "These numbers have no period. Type its name here, or 'Total'."
            )
        elif is_marked(label.text):
            self.findings.leave_out(label, evidence.MARKED)
        else:
            return self.is_a_period_too(line)
        return False

    def _is_an_empty_period(self, line: Line) -> bool:
        label = line.label
        is_first = not self.fitting or line.number < self.fitting[0].number
        describes = is_first and line.cells and not line.kind and self.table.view.across
        if (describes and (self.usual or len(line.cells) > 1)) or is_aside(label.text):
            self.findings.group("note", label if label.text else self.figures(line)[0], REMARK)
        elif label.text and (line.kind or (not self.usual and len(label.text.split()) <= 3)):
            return True
        elif label.text and line.cells:
            text = f"'{label.text}' has no numbers, so it is not taken as a period."
            self.findings.warning(label, text)
        else:
            skip_lines(self.table.view, [line.number], self.findings)
        return False

    def refuse_a_setting(self, line: Line) -> bool:
        if setting := self.findings.words("Settings").meaning(line.label.text):
            text = f"'{line.label.text}' is not a period. Move it to the Settings sheet, as '{setting}'."
            is_old = bool(self.findings.words("Settings").spelt(line.label.text))
            doubt(line.label, self.figures(line), text, self.findings, is_old=is_old)
        return bool(setting)


def against_the_rest(line: Line, others: list[Line]) -> Iterator[tuple[float, list[float]]]:
    """Each of its numbers, with the others in the same column."""
    for index, value in line.cells.items():
        if (own := evidence.rough(value)) is not None:
            yield own, evidence.numbers_in(other.cells.get(index, 0.0) for other in others)


def all_show(test: Callable[[float, list[float]], bool], line: Line, others: list[Line]) -> bool:
    pairs = list(against_the_rest(line, others))
    return any(own for own, _ in pairs) and all(test(*each) for each in pairs)


def first_block(lines: list[Line]) -> list[Line]:
    return [*lines[:1], *takewhile(lambda line: not line.follows_a_gap, lines[1:])]


def _usual_kind(lines: list[Line]) -> str | None:
    """Of the labels, if most are months, or weeks, or so. What follows a gap may be a side note."""
    for chosen in (first_block(lines), lines):
        named = [each for each in chosen if each.label.text and not is_total(each.label.text)]
        named = [each for each in named if has_numbers(each.cells)] or [e for e in named if e.cells]
        if sum(bool(each.kind) for each in named) > 1:  # Stock and Price beside two months.
            named = [each for each in named if each.kind or not is_all_ours(each.label.text)]
        kind, times = (Counter(each.kind for each in named).most_common(1) or [(None, 0)])[0]
        if kind and 2 * times >= len(named):
            return kind
    return None
