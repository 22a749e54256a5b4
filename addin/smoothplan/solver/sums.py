"""Sums of variables, so that a constraint can be written as its formula."""

from typing import Any, NamedTuple

import numpy as np

from smoothplan.model.arrays import Indexes


class Term(NamedTuple):
    """Variables times numbers. The two broadcast against each other, and against their rows."""

    variables: Indexes
    times: Any = 1.0
    place: tuple[Any, ...] = ()
    """An index that picks the row of each variable, where their shapes differ."""


class Sum:
    """A linear expression for each row of a block. Axes that the rows lack are added up."""

    __array_ufunc__ = None  # So that an array times a sum is a sum, and not an array of them.

    def __init__(self, *terms: Term) -> None:
        self.terms = terms

    def __add__(self, other: "Sum") -> "Sum":
        return Sum(*self.terms, *other.terms)

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -other

    def __neg__(self) -> "Sum":
        return self * -1.0

    def __mul__(self, factor: Any) -> "Sum":
        return Sum(*(Term(each.variables, each.times * factor, each.place) for each in self.terms))

    __rmul__ = __mul__

    def into(self, *place: Any) -> "Sum":
        """Add each variable to the row at this index, as a route's output goes to its product."""
        return Sum(*(Term(each.variables, each.times, place) for each in self.terms))


class Variables(Sum):
    """One block of variables. ``index`` has their places in the program."""

    def __init__(self, index: Indexes) -> None:
        super().__init__(Term(index))
        self.index = index

    def __getitem__(self, which: Any) -> "Variables":
        return Variables(self.index[which])

    def earlier(self, periods: Any = 1) -> Sum:
        """For each period, the variable of so many periods before. There is none before the first."""
        source = np.arange(self.index.shape[-1]) - periods
        places = np.broadcast_to(np.maximum(source, 0), self.index.shape)
        return Sum(Term(np.take_along_axis(self.index, places, -1), 1.0 * (source >= 0)))
