"""Tell a grid's periods from its totals, and from what lies under it."""

from collections.abc import Collection

from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.demand_lines import DemandLines
from smoothplan.inputs.tables.lines import SPAN, Line, LineSorter, against_the_rest, lines_of
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import (
    is_total,
    is_unrelated,
)


def keep_period_lines(
    table: Table, periods: Collection[str], vouched: Collection[str], findings: Findings
) -> None:
    """``periods`` is empty for Demand, whose labels are judged by each other."""
    lines = lines_of(table, findings)
    sorter = (
        _OtherSheet(table, lines, periods, findings)
        if periods
        else DemandLines(table, lines, vouched, findings)
    )
    kept = list(sorter.periods())
    table.lines, table.labels = [line.number for line in kept], [line.label for line in kept]


class _OtherSheet(LineSorter):
    """Demand has said what the periods are."""

    def __init__(
        self, table: Table, lines: list[Line], periods: Collection[str], findings: Findings
    ) -> None:
        self._periods = periods
        super().__init__(table, lines, findings)

    def fits(self, line: Line) -> bool:
        label = line.label.text
        is_alike = self.usual and line.kind == self.usual and (line.cells or self.usual != "number")
        return bool(exact(label) in self._periods or vocabulary.ALL.meaning(label) or is_alike)

    def is_a_total(self, line: Line) -> bool:
        is_a_span = not line.label.text or line.kind or SPAN.fullmatch(plain(line.label.text))
        sums = (evidence.is_the_sum(*each) for each in against_the_rest(line, self.fitting))
        return is_total(line.label.text) or bool(is_a_span and any(sums))

    def is_a_period_too(self, line: Line) -> bool:
        """If Demand does not have it, that is reported when the labels are matched."""
        if is_unrelated(line.label.text):
            self.findings.leave_out(line.label, "as Demand has no such period.")
            return False
        return not self.refuse_a_setting(line)
