"""A product of the planner's figures, as the columns Cells, Times and Divided by."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from smoothplan.adopt.link_cells import Given, Row
from smoothplan.adopt.tables.figures import Figure
from smoothplan.cells.addresses import absolute
from smoothplan.cells.ranges import AXES
from smoothplan.report.page import Link


class CannotConvertError(Exception):
    """Its text says why, to the planner."""

    def __init__(self, text: str, nearest: "Term | None" = None) -> None:
        super().__init__(text)
        self.nearest = nearest
        """What only needs multiplying, if the figure itself does not."""


class Factor(NamedTuple):
    said: str
    formula: Link | None
    """None for a range, or a number that is typed as text: those need a column to themselves."""
    figures: tuple[Figure, ...] = ()


@dataclass(frozen=True)
class Term:
    over: tuple[Factor, ...]
    under: tuple[Factor, ...] = ()

    @classmethod
    def of(cls, figure: Figure) -> "Term":
        value = figure.first.value
        is_plain = figure.is_single and isinstance(value, float) and not figure.periods
        formula = (
            Link(absolute(*figure.range), value) if is_plain and isinstance(value, float) else None
        )
        return cls((Factor(f"'{figure.title}'", formula, (figure,)),))

    @classmethod
    def number(cls, value: float) -> "Term":
        return cls((Factor(f"{value:g}", Link(f"{value:g}", float(value))),))

    def __mul__(self, other: "Term") -> "Term":
        return _cancelled(self.over + other.over, self.under + other.under)

    def __truediv__(self, other: "Term") -> "Term":
        return _cancelled(self.over + other.under, self.under + other.over)

    def __add__(self, other: "Term") -> "Term":
        left, right = self.as_formula(), other.as_formula()
        total = Link(f"({left.formula}+{right.formula})", _value(left) + _value(right))
        return Term(
            (Factor(f"({self.said} plus {other.said})", total, (*self.figures, *other.figures)),)
        )

    @property
    def figures(self) -> list[Figure]:
        return [figure for factor in (*self.over, *self.under) for figure in factor.figures]

    @property
    def said(self) -> str:
        """In the planner's own labels."""
        over = " times ".join(factor.said for factor in self.over) or "1"
        return " divided by ".join([over, *(factor.said for factor in self.under)])

    @property
    def leader(self) -> Figure | None:
        """The figure whose periods and products the row takes."""
        return max(self.figures, key=lambda f: (bool(f.periods), bool(f.product)), default=None)

    def as_formula(self) -> Link:
        if not all(factor.formula for factor in (*self.over, *self.under)):
            raise CannotConvertError(_TOO_MANY)
        over, under = ([f.formula for f in each if f.formula] for each in (self.over, self.under))
        if not all(map(_value, under)):
            raise CannotConvertError("It would be divided by 0.")
        text = "*".join(each.formula for each in over) or "1"
        value = math.prod(map(_value, over)) / math.prod(map(_value, under))
        return Link("/".join([text, *(each.formula for each in under)]), value)

    def columns(self) -> Row:
        """Ranges get a column each. All the single numbers share what is left."""
        over, under = ([f for f in each if not f.formula] for each in (self.over, self.under))
        singles = [[f for f in each if f.formula] for each in (self.over, self.under)]
        if over[2:] or under[1:] or not _line_up([f.figures[0] for f in (*over, *under)]):
            raise CannotConvertError(_TOO_MANY)
        if not over and singles[0]:
            over.append(singles[0].pop(0))
        row: Row = {"Cells": _content(over[0]) if over else 1.0}
        row |= {"Times": _content(over[1])} if over[1:] else {}
        row |= {"Divided by": _content(under[0])} if under else {}
        times, divisors = map(tuple, singles)
        if times and "Times" not in row:
            row["Times"] = _scalar(Term(times, divisors if under else ()))
            times, divisors = (), () if under else divisors
        if (times or divisors) and "Divided by" not in row:
            row["Divided by"] = _scalar(Term(divisors, times))
        elif divisors and "Times" not in row:
            row["Times"] = _scalar(Term((), divisors))
        elif times or divisors:
            raise CannotConvertError(_TOO_MANY)
        return row


_TOO_MANY = "Its conversion needs more than Times and Divided by can hold. Work it out in a cell."


def _value(link: Link) -> float:
    assert isinstance(link.value, float)
    return link.value


def _cancelled(over: tuple[Factor, ...], under: tuple[Factor, ...]) -> Term:
    kept = [factor for factor in over if factor.said != "1"]
    rest = []
    for factor in (each for each in under if each.said != "1"):
        if factor in kept:
            kept.remove(factor)
        else:
            rest.append(factor)
    return Term(tuple(kept), tuple(rest))


def _content(factor: Factor) -> Given:
    if len(factor.figures) == 1 and not factor.said.startswith("("):
        return [factor.figures[0].range]
    assert factor.formula
    return factor.formula if factor.figures else _value(factor.formula)


def _scalar(term: Term) -> Given:
    if len(term.over) == 1 and not term.under:
        return _content(term.over[0])
    return term.as_formula() if term.figures else _value(term.as_formula())


def _line_up(figures: list[Figure]) -> bool:
    """Links pairs the cells of two ranges by their position."""
    shapes = {
        (
            tuple(map(figure.range.length, AXES)),
            tuple(label.text for label in figure.periods.labels)
            if figure.periods
            else figure.product,
            figure.where,
        )
        for figure in figures
        if not figure.is_single
    }
    return len(shapes) < 2
