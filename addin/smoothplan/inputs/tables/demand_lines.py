"""Which lines of Demand are periods.

A label with a figure beside it is one, unless both show that it is something else.
"""

from collections.abc import Collection, Iterator
from itertools import takewhile

from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.lines import (
    SPAN,
    Line,
    LineSorter,
    against_the_rest,
    all_show,
    first_block,
)
from smoothplan.inputs.tables.skipped import (
    doubt,
    fact_named,
    has_numbers,
)
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import (
    is_all_ours,
    is_just_total,
    is_marked,
    is_total,
    is_unrelated,
)

_IF_A_TOTAL = "If it is a total, name it 'Total'."


class DemandLines(LineSorter):
    def __init__(
        self, table: Table, lines: list[Line], vouched: Collection[str], findings: Findings
    ) -> None:
        self._vouched = vouched
        self._first_block = set(first_block(lines))
        self._sizes = evidence.numbers_in(
            v for line in self._first_block for v in line.cells.values()
        )
        super().__init__(table, lines, findings)

    def periods(self) -> Iterator[Line]:
        kept = list(super().periods())
        if kept[1:] and self._is_the_opening_state(kept[0]):
            del kept[0]
        for line in (line for line in kept if line.follows_a_gap and not self.usual):
            self.findings.group(
                "warning", line.label, "This follows a gap and is taken as a period."
            )
        # Three others at least: the paper's own 80, 160 and 240 are no total.
        for line in ([kept[-1]] if self.usual else [kept[-1], kept[0]]) if len(kept) > 3 else ():
            if all_show(evidence.is_the_sum, line, [each for each in kept if each is not line]):
                text = f"'{line.label.text}' equals the sum of the other rows, but is taken as a period."
                self.findings.warning(line.label, f"{text} {_IF_A_TOTAL}")
        return iter(kept)

    def fits(self, line: Line) -> bool:
        text, has_figures = line.label.text, has_numbers(line.cells)
        if vocabulary.ALL.meaning(text):  # The row for all periods, unless it is their sum.
            return not all_show(evidence.is_the_sum, line, [o for o in self.lines if o is not line])
        if self.usual and line.kind == self.usual:
            return bool(line.cells) or self.usual != "number"
        if not (text and has_figures) or is_total(text) or is_marked(text) or self._is_a_span(line):
            return False
        if exact(text) in self._vouched and not (line.kind or self.table.view.across):
            return True  # Capacity or Costs has it too.
        if self.usual or self._names_an_input(text) or (is_unrelated(text) and is_all_ours(text)):
            return False
        # Where any text may be a period, the grid reaches as far as figures of its size do.
        own = evidence.numbers_in(line.cells.values())
        return (
            line in self._first_block
            or exact(text) in self._vouched
            or not evidence.is_off_scale(own, self._sizes, 10)
        )

    def _is_a_span(self, line: Line) -> bool:
        """Year after four seasons, but not FY29 after FY28."""
        if not SPAN.fullmatch(plain(line.label.text)):
            return False
        return sum(bool(SPAN.fullmatch(plain(each.label.text))) for each in self.lines) * 2 <= len(
            self.lines
        )

    def _is_among_other_names(self, line: Line) -> bool:
        """As Sum is, between Spr and Aut."""
        numbers = [each.number for each in self.fitting]
        return not self.usual and min(numbers, default=0) < line.number < max(numbers, default=0)

    def _names_an_input(self, text: str) -> bool:
        return bool(
            fact_named(text, self.findings) or self.findings.words("Settings").meaning(text)
        )

    def is_a_total(self, line: Line) -> bool:
        """By its name and its figures. A span such as Q1 or FY27, among months, counts as such a name."""
        text, groups = line.label.text, self._groups(line)
        if not is_total(text):
            is_a_span = (
                not text or line.kind or SPAN.fullmatch(plain(text)) or vocabulary.ALL.meaning(text)
            )
            return bool(is_a_span) and any(all_show(evidence.is_the_sum, line, g) for g in groups)
        if not is_just_total(text):
            tests = (evidence.is_the_sum, evidence.is_the_mean)
            return any(all_show(test, line, group) for test in tests for group in groups)
        pairs = (each for group in groups for each in against_the_rest(line, group))
        # Format 1 went by the name alone.
        is_as_ever = self.findings.format == 1 and not self._is_among_other_names(line)
        is_shown = any(evidence.bears_out_a_total(*each) for each in pairs)
        return is_shown or any(map(evidence.is_worked_out, self.figures(line))) or is_as_ever

    def _groups(self, line: Line) -> list[list[Line]]:
        """The runs of periods that it could sum up: next to it, so far, and all."""
        at, fitting = self.lines.index(line), set(self.fitting)
        before = list(takewhile(fitting.__contains__, reversed(self.lines[:at])))
        after = list(takewhile(fitting.__contains__, self.lines[at + 1 :]))
        others = [
            o for o in self.lines if o is not line and o.label.text and not is_total(o.label.text)
        ]
        so_far = [other for other in self.fitting if other.number < line.number]
        return [before, after, so_far, self.fitting, others, self.lines[:at]]

    def is_a_period_too(self, line: Line) -> bool:
        label, figures, findings = line.label, self.figures(line), self.findings
        sizes = evidence.numbers_in(v for other in self.fitting for v in other.cells.values())
        may_be_ours = self._may_be_an_input(line)
        if may_be_ours and fact_named(label.text, findings):
            self.table.facts.append(line.number)
        elif may_be_ours and self.refuse_a_setting(line):
            pass
        elif not is_total(label.text) and (
            reason := evidence.why_left_out(label.text, figures, sizes)
        ):
            findings.leave_out(label, reason)
        elif is_just_total(label.text) and not self._is_among_other_names(line):
            text = f"Is '{label.text}' a period? The other rows do not add up to it."
            findings.error(
                label,
                f"{text} If it is one, name it otherwise. If not, start its name with 'Note'.",
            )
        else:
            self._say_it_is_unlike(line)
            return True
        return False

    def _may_be_an_input(self, line: Line) -> bool:
        """Format 1 took whatever stands between two periods for a period, and so must we."""
        numbers = [each.number for each in self.fitting]
        is_between = min(numbers, default=0) < line.number < max(numbers, default=0)
        return not (is_between and self.findings.format == 1)

    def _say_it_is_unlike(self, line: Line) -> None:
        label, count = line.label, len(self.fitting)
        # The fewer the rows, the likelier that their sum or mean turns up by chance.
        is_sum = count > 2 and all_show(evidence.is_the_sum, line, self.fitting)
        is_mean = count > 4 and all_show(evidence.is_the_mean, line, self.fitting)
        if self.usual and (
            is_sum or (is_mean and any(o.cells != line.cells for o in self.fitting))
        ):
            text = (
                f"Is '{label.text}' a period? It is the others' {'sum' if is_sum else 'average'}."
            )
            self.findings.ask(label, f"{text} If it is one, name it like them. {_IF_A_TOTAL}")
        elif self.usual:
            text = f"'{label.text}' is named unlike the other periods, but is taken as one."
            self.findings.warning(label, f"{text} If it is none, start its name with 'Note'.")

    def _is_the_opening_state(self, line: Line) -> bool:
        """A Solver model has a row 0 for the stock at the start."""
        table, label, findings = self.table, line.label, self.findings
        if [reading[2:] for reading in readings(label.value)] != [(0, 0)]:
            return False
        named = [c for c in table.columns if findings.words("Demand").meaning(c.name) == "Demand"]
        values = [table.view.cell(line.number, c.index).value for c in named or table.columns]
        if any(looks_numeric(value) and value not in (0, "0", "-") for value in values):
            return False
        if 0 in values:
            text = f"Is '{label.text}' the state at the start, or a period to plan? If it is the start,"
            findings.ask(
                label, f"{text} clear its demand. If it is a period, number the periods from 1."
            )
            return False
        findings.note(label, "This row is taken as the state at the start, and not as a period.")
        for column in (c for c in table.columns if named and c not in named):
            if (cell := table.view.cell(line.number, column.index)).value:
                text = f"Is {cell.text} under '{column.name}' a figure for the start? Move it to Settings."
                doubt(column.heading, [cell], text, findings)
        return True
