"""What has become of each figure: it is used, doubted, asked about, or passed over for a reason."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from smoothplan.adopt.tables.figures import Figure

THEIR_PLAN, A_TOTAL = "your own plan or its results", "a total"
A_WORKING, NO_INPUT = "used through your formulas", "no input of a plan"
_MOST_COMPARED = 100


@dataclass
class Accounts:
    used: set[Figure] = field(default_factory=set)
    doubts: dict[Figure, str] = field(default_factory=dict)
    """Why we are not certain of a figure. Each row that uses it is then only a guess."""
    asked: dict[Figure, str] = field(default_factory=dict)
    """Those that no row uses, with anything that we can say of why."""
    ignored: dict[Figure, str] = field(default_factory=dict)
    copies: dict[Figure, Figure] = field(default_factory=dict)
    """Those that give a linked input again, with the same figures. They get no row."""
    remarks: list[str] = field(default_factory=list)

    def is_open(self, figure: Figure) -> bool:
        return not any(
            figure in each for each in (self.used, self.asked, self.ignored, self.copies)
        )

    def has(self, number: float) -> bool:
        """Whether the plan uses this number, or two of which it is the percentage."""
        known = [*{f.numbers[0] for f in self.used if len({*f.numbers}) == 1}][:_MOST_COMPARED]
        return number in known or any(
            abs(100 * a - number * b) < 1e-9 for a in known for b in known if b
        )

    def still_open(self, figures: Iterable[Figure]) -> list[Figure]:
        return list(filter(self.is_open, figures))

    def ask(self, figure: Figure, reason: str = "") -> None:
        if self.is_open(figure):
            self.asked[figure] = reason

    def ignore(self, figure: Figure, reason: str) -> None:
        if self.is_open(figure):
            self.ignored[figure] = reason

    def doubt(self, figures: Iterable[Figure], reason: str) -> None:
        for figure in figures:
            self.doubts.setdefault(figure, reason)
