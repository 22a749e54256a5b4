"""The rows of Links that are proposed, before they are cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from smoothplan.adopt.link_cells import Given, Row, link_cells
from smoothplan.adopt.roles import REGULAR
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.terms import Term
from smoothplan.catalogue import links
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.sheet import Sheet
from smoothplan.report.page import Content

TO_CONVERT = "?"


@dataclass(frozen=True)
class Proposed:
    name: str
    """Under Input."""
    row: Row
    note: str = ""
    figures: Sequence[Figure] = ()
    doubt: str = ""
    """Why it is only a guess."""

    @property
    def is_to_settle(self) -> bool:
        return self.name == links.UNPLACED or bool(self.doubt) or self.lacks_a_figure

    @property
    def lacks_a_figure(self) -> bool:
        return "Cells" not in self.row or self.row.get("Times") == TO_CONVERT

    @property
    def input(self) -> str:
        return f"{links.UNPLACED} {self.name}" if self.doubt else self.name

    def doubted(self, doubts: Mapping[Figure, str]) -> "Proposed":
        """With the doubts about its figures. It names no shift that goes without saying."""
        own = dict.fromkeys(filter(None, (self.doubt, *map(doubts.get, self.figures))))
        row = {
            c: given for c, given in self.row.items() if not (own and (c, given) == ("Of", REGULAR))
        }
        return replace(self, row=row, doubt=" ".join(own))

    def cells(self, sheets: dict[str, Sheet]) -> dict[str, Content]:
        return link_cells(self.input, self.row, sheets) | {"Note": self.note or None}


def rows_for(name: str, term: Term, of: str | None = None) -> Iterator[Proposed]:
    """One, or one for each stretch between subtotals."""
    row, leader = term.columns(), term.leader
    row |= _labels(leader) if leader else {}
    if of:
        named = (n.range for f in term.figures[:1] for n in f.names if n.values == [of])
        row["Of"] = [own] if (own := next(named, None)) else of
    if leader and leader.route:
        row["Route"] = [leader.route]
    for n in range(len(leader.spans) if leader and leader.spans[1:] else 1):
        own_row = {column: _stretch(given, leader, n) for column, given in row.items()}
        yield Proposed(name, own_row, term.said, term.figures)


def unconverted(name: str, term: Term, of: str | None, why: str) -> Iterator[Proposed]:
    """Picking its input is not enough: the solve stops until Times has a number too."""
    for row in rows_for(name, term, of):
        doubt = f"{why} Under Times, replace the ? with what converts it, or with 1."
        yield replace(row, row=row.row | {"Times": TO_CONVERT}, doubt=doubt)


def _labels(figure: Figure) -> Row:
    row: Row = {"Period": figure.periods.ranges} if figure.periods else {}
    if figure.product:
        row["Product"] = [figure.product] if isinstance(figure.product, Range) else figure.product
    if figure.where:
        line, text = figure.where
        literal = re.sub(r"([*?~])", r"~\1", text)
        row |= {"Where": [line], "Is": f"={literal}" if text[:1] in "<=>" else literal}
    return row


def _stretch(given: Given, leader: Figure | None, n: int) -> Given:
    if not (isinstance(given, list) and leader and leader.periods and leader.spans[1:]):
        return given
    axis, (first, last) = leader.periods.axis, leader.spans[n]
    start = leader.range.area[axis]
    return [
        each.spanning(axis, each.area[axis] + first - start, each.area[axis] + last - start)
        if each.length(axis) > 1
        else each
        for each in given
    ]


def merged(rows: Sequence[Proposed]) -> list[Proposed]:
    """Neighbouring lines of one table become one row."""
    for axis in (*AXES, *AXES):
        found: list[Proposed] = []
        for new in rows:
            for n in range(len(found) - 1, max(len(found) - 30, -1), -1):
                if joined := _joined(found[n], new, axis):
                    found[n] = joined
                    break
            else:
                found.append(new)
        rows = found
    return list(rows)


def _joined(old: Proposed, new: Proposed, axis: int) -> Proposed | None:
    if old.name != new.name or old.row.keys() != new.row.keys():
        return None
    row: Row = {}
    for column, first in old.row.items():
        second = new.row[column]
        if not (isinstance(first, list) and isinstance(second, list)):
            both = first if first == second else None
        elif first == second:
            both = first if all(each.length(axis) == 1 for each in first) else None
        else:
            ranges = [_beside(a, b, axis) for a, b in zip(first, second)]
            both = (
                [each for each in ranges if each]
                if all(ranges) and len(first) == len(second)
                else None
            )
        if both is None:
            return None
        row[column] = both
    grown = {column for column in row if row[column] != old.row[column]}
    if not (grown & {"Cells", "Divided by"} and grown & {"Product", "Of"}):
        return None
    first_note = old.note.partition(" to '")[0]
    note = old.note if old.note == new.note else f"{first_note} to {new.note.rpartition(' to ')[2]}"
    return replace(old, row=row, note=note, figures=[*old.figures, *new.figures])


def _beside(first: Range, second: Range, axis: int) -> Range | None:
    whole = first.spanning(axis, first.area[axis], second.area[axis + 2])
    is_next = second.area[axis] == first.area[axis + 2] + 1
    return whole if is_next and whole.spanning(axis, *second.area[axis::2]) == second else None
