"""What has become of each figure: it is used, asked about, or passed over for a reason."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from smoothplan.adopt.tables.figures import Figure
from smoothplan.inputs.values.number_syntax import parse_number

THEIR_PLAN, A_TOTAL, A_COPY = "your own plan or its results", "a total", "a copy of a linked figure"
A_WORKING, NO_INPUT = "used through your formulas", "no input of a plan"


class Question(NamedTuple):
    figures: Sequence[Figure]
    text: str


@dataclass
class Accounts:
    used: set[Figure] = field(default_factory=set)
    asked: dict[Figure, str] = field(default_factory=dict)
    """Those that are not placed, with anything that we can say of why."""
    ignored: dict[Figure, str] = field(default_factory=dict)
    doubts: list[Question] = field(default_factory=list)
    """About figures that are used. The planner confirms them with Ignore."""
    rates: set[float] = field(default_factory=set)
    """Those that were worked back from the planner's totals."""
    remarks: list[str] = field(default_factory=list)

    def is_open(self, figure: Figure) -> bool:
        return not (figure in self.used or figure in self.asked or figure in self.ignored)

    def has(self, number: str) -> bool:
        """Whether the plan uses this number, or two of which it is the percentage."""
        parsed = parse_number(number)
        known = self.rates | {f.numbers[0] for f in self.used if len({*f.numbers}) == 1}
        if parsed and parsed.is_percent:
            known = {round(a / b, 8) for a in known for b in (1, 100, *islice(known, 50)) if b}
        return parsed is None or any(round(x, 8) in known for x in parsed.values.values())

    def still_open(self, figures: Iterable[Figure]) -> list[Figure]:
        return list(filter(self.is_open, figures))

    def ask(self, figure: Figure, reason: str = "") -> None:
        if self.is_open(figure):
            self.asked[figure] = reason

    def ignore(self, figure: Figure, reason: str) -> None:
        if self.is_open(figure):
            self.ignored[figure] = reason

    def doubt(self, figures: Sequence[Figure], text: str) -> None:
        self.doubts.append(Question(figures, text))
