"""Put a program together from named blocks of variables and rows."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from smoothplan.model.arrays import Floats, Indexes
from smoothplan.solver.keys import Axis, Bound, Key
from smoothplan.solver.program import Limit, Program, by_column
from smoothplan.solver.sums import Sum, Variables


class Builder:
    """Collects variables, rows and bounds. ``lengths`` says how long each axis is.

    A bound in ``soft`` may be exceeded, by variables that the program lists under ``gives``.
    Each ``size`` is a typical magnitude, for scaling and tolerances.
    """

    def __init__(self, lengths: Mapping[Axis, int], soft: Collection[Bound] = ()) -> None:
        self.soft, self._lengths = soft, lengths
        self.constant = 0.0
        self.rows: dict[Key, Indexes] = {}
        self._variables: dict[Key, Indexes] = {}
        self._limits: dict[Bound, Limit | None] = {}
        self._gives: dict[Bound, Indexes] = {}
        self._whole: list[Indexes] = []
        self._columns: list[Floats] = []
        self._rows: list[Floats] = []
        self._terms: list[Floats] = []
        self._bounds: list[Limit] = []
        self._usual: list[Indexes] = []
        self._guessed: list[Floats] = []

    # Variables

    def __getitem__(self, key: Key) -> Variables:
        return Variables(self._variables[key])

    def __contains__(self, key: Key) -> bool:
        return key in self._variables

    def variables(
        self,
        key: Key,
        size: Any,
        cost: Any = 0,
        upper: Any = np.inf,
        avoid: Any = 0,
        some: int = 0,
        period: Any = None,
    ) -> Variables:
        """New variables of 0 or more. ``some`` is the length of the axis `Axis.SOME`.

        Among equally cheap solutions, the one with the least ``avoid`` times these is taken.
        ``period`` is when each is decided, if that does not follow from the last axis.
        """
        shape = self._shape(key, some)
        self._variables[key] = self._new(shape, size, cost, upper, avoid, period)
        return self[key]

    def given(self, key: Key, values: Floats, size: Any, period: Any = None) -> Variables:
        """Variables that are held at these values, so that they show in a plan like any other."""
        self._variables[key] = self._new(values.shape, size, upper=values, period=period)
        self._bounds.append(Limit(self._variables[key], values, False))
        return self[key]

    def also_name(self, variables: Variables, key: Key) -> None:
        """Where two things are one in this problem, as the units started and the output may be."""
        self._variables[key] = variables.index

    def total(self, key: Key, weights: Floats, size: float) -> Variables:
        """Variables for a block's weighted sum over its first axis, so that it can have bounds."""
        if weights.tolist() == [[1]]:
            return self[key][0]
        if key.total not in self:
            total = self.variables(key.total, size)
            self.equation(key.total, weights * self[key] - total, size, usually=total)
        return self[key.total]

    def make_whole(self, variables: Variables) -> None:
        self._whole.append(variables.index)

    def size_of(self, variables: Variables) -> float:
        """The largest typical magnitude among these."""
        sizes = np.concatenate([block[0] for block in self._columns])
        return float(sizes[variables.index].max())

    # Rows

    def equation(
        self,
        key: Key,
        left: Sum,
        size: Any,
        equals: Any = 0,
        some: int = 0,
        usually: Variables | None = None,
    ) -> None:
        """Rows that say ``left = equals``. Later features may `add` to the left side."""
        self.rows[key] = _append(self._rows, self._shape(key, some), size, equals)
        self.add(key, left, usually)

    def inequality(
        self, key: Key, left: Sum, size: Any, at_most: Any = 0, some: int = 0, period: Any = None
    ) -> None:
        """Rows that say ``left <= at_most``. The room in them is the variables of the same key."""
        room = self.variables(key, size, some=some, period=period)
        self.equation(key, left + room, size, at_most, some, usually=room)

    def add(self, key: Key, terms: Sum, usually: Variables | None = None) -> None:
        """``usually`` are the variables, one to a row, that make the rows hold in a plain plan."""
        self._add(self.rows[key], terms)
        if usually is not None:
            self.expect(self.rows[key], usually)

    def expect(self, rows: Indexes, variables: Variables) -> None:
        """Tell the solver where to start. The last variable to be named for a row counts."""
        self._usual.append(np.array([rows.ravel(), variables.index.ravel()]))

    def rests_on_lots(self, rows: Indexes, routes: Any = -1) -> None:
        """These rows hold only if the bound on these routes' lots does; -1 is any route's."""
        _append(self._guessed, rows.shape, rows, routes)

    # Bounds

    def cap(self, variables: Variables, values: Any) -> None:
        """A ceiling that is no input of the planner's, and so is never priced or mended."""
        self._bounds.append(Limit(variables.index, np.asarray(values, dtype=float), True))

    def hold_up(self, variables: Variables, values: Any) -> None:
        """A floor that is no input of the planner's."""
        self._bounds.append(Limit(variables.index, np.asarray(values, dtype=float), False))

    def limit(self, bound: Bound, variables: Variables, values: Any, size: Any) -> None:
        """The ceiling or the floor that an input puts on these variables."""
        limit = Limit(variables.index, np.asarray(values, dtype=float), bound.is_ceiling)
        binds = np.isfinite(limit.values) if limit.is_ceiling else limit.values > 0
        if not binds.any():
            return
        give = self.give(bound, np.where(binds, np.inf, 0), size)
        self._limits[bound] = limit
        if give is None:
            self._bounds.append(limit)
            return
        shape, sign = limit.variables.shape, 1 if limit.is_ceiling else -1
        spare = Variables(self._new(shape, size))
        # Where there is no limit, "at least 0" stands in for it.
        rows = _append(self._rows, shape, size, np.where(binds, limit.values, 0))
        self._add(rows, variables - sign * give + np.where(binds, sign, -1) * spare)
        self.expect(rows, spare)

    def give(self, bound: Bound, most: Floats, size: Any) -> Variables | None:
        """For a bound that a feature holds in rows of its own: how far it gives, if it is soft."""
        self._limits.setdefault(bound, None)
        if bound in self.soft and bound not in self._gives:
            self._gives[bound] = self._new(most.shape, size, upper=most)
        return self.giving(bound)

    def giving(self, bound: Bound) -> Variables | None:
        """How far a bound gives, if it is soft and an earlier feature has set it."""
        return Variables(self._gives[bound]) if bound in self._gives else None

    def limit_of(self, bound: Bound) -> Floats:
        """The values of a bound that an earlier feature has set on variables."""
        limit = self._limits[bound]
        assert limit
        return limit.values

    def finish(self) -> Program:
        size, cost, upper, period, avoid = np.hstack(self._columns)
        whole = np.zeros(len(cost), dtype=bool)
        for variables in self._whole:
            whole[variables] = True
        row_size, rhs = np.hstack(self._rows)
        row, column, value = by_column(*np.hstack(self._terms))
        lower = np.zeros_like(upper)
        for limit in self._bounds:
            bound, tighter = (upper, np.minimum) if limit.is_ceiling else (lower, np.maximum)
            bound[limit.variables] = tighter(bound[limit.variables], limit.values)
        usual = np.full(len(rhs), -1)
        for rows, variables in self._usual:
            usual[rows] = variables
        return Program(
            cost=cost,
            constant=self.constant,
            lower=lower,
            upper=upper,
            whole=whole,
            rhs=rhs,
            active=np.ones(len(rhs), dtype=bool),
            row=row,
            column=column,
            value=value,
            size=size,
            row_size=row_size,
            period=period.astype(np.intp),
            variables=self._variables,
            rows=self.rows,
            limits=self._limits,
            gives=self._gives,
            preferences=avoid,
            usual=np.array([np.flatnonzero(usual >= 0), usual[usual >= 0]]),
            lot_rows=np.hstack([np.empty((2, 0)), *self._guessed]).astype(np.intp),
        )

    def _shape(self, key: Key, some: int) -> tuple[int, ...]:
        return tuple(some if axis is Axis.SOME else self._lengths[axis] for axis in key.axes)

    def _new(
        self,
        shape: tuple[int, ...],
        size: Any,
        cost: Any = 0,
        upper: Any = np.inf,
        avoid: Any = 0,
        period: Any = None,
    ) -> Indexes:
        period = np.arange(shape[-1]) if period is None else period
        return _append(self._columns, shape, size, cost, upper, period, avoid)

    def _add(self, rows: Indexes, terms: Sum) -> None:
        for variables, times, place in terms.terms:
            own = rows[place]
            _append(self._terms, np.broadcast(own, variables, times).shape, own, variables, times)


def _append(blocks: list[Floats], shape: tuple[int, ...], *attributes: Any) -> Indexes:
    """Store one line per attribute, broadcast to ``shape``, and number the new entries."""
    start = sum(block.shape[1] for block in blocks)
    block = np.empty((len(attributes), *shape))
    for i, attribute in enumerate(attributes):
        block[i] = attribute
    blocks.append(block.reshape(len(attributes), -1))
    return np.arange(start, start + block[0].size).reshape(shape)
