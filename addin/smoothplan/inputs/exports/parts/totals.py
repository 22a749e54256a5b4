"""Which lines are totals of others. Arithmetic decides, and a name only adds weight to it."""

import bisect
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import chain, combinations
from typing import Literal, NamedTuple

import numpy as np

Verdict = Literal["total", "likely", "unclear"]
"""A likely total is left out with a warning. The planner is asked about an unclear one."""
Label = Literal["known", "new", "odd"]
"""A new one could be a product's name. An odd one is blank, or is of the wrong kind."""
Marks = Callable[[int], set[Hashable]]
"""What an entry has in its other cells. Lines that are subtotalled together share one."""

_NEARLY = 0.02
"""A line this close to a sum is too close for chance, though it is not the sum."""
_ROUNDING_OF_FEW, _ROUNDING_OF_EACH, _MOST_ROUNDING = 0.005, 0.03, 0.2
"""As shares of a total. The more figures a line has that are all close, the less is that chance."""
_MANY_FIGURES, _LEAST_TOTAL = 4, 2
"""In a line of more figures than this, each total of at least so much may be off by 1."""
_FEW = 30
"""Among more lines than this, some run of them has a given sum by chance."""
_MOST_SEARCHED = 2_000
"""Entries, for a total that does not stand next to its parts."""


class Entry(NamedTuple):
    amounts: tuple[float, ...]
    label: Label
    says_total: bool = False
    follows_a_gap: bool = False
    owners: frozenset[Hashable] = frozenset()
    """Its known labels, which the lines that it adds up must have too."""


def find_totals(entries: Sequence[Entry], marks: Marks) -> dict[int, Verdict]:
    """By the entry's number. One with a known label is never a total."""
    found: dict[int, Verdict] = {}
    if all(entry.label == "known" for entry in entries):
        return found
    # A grand total shows only once its subtotals are out of the way.
    has_subtotals = False
    while True:
        sums = _Sums(entries, marks, found, has_subtotals)
        more = sums.summary() or sums.next_to_their_parts(True) or sums.next_to_their_parts(False)
        more = more or sums.apart()
        if not more:
            return found | dict.fromkeys(sums.unclear(), "unclear")
        found |= more
        has_subtotals = sums.has_subtotals


class _Stretch(NamedTuple):
    """Some consecutive parts, counted without the lines that are no parts."""

    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start


class _Sums:
    def __init__(
        self, entries: Sequence[Entry], marks: Marks, totals: Collection[int], has_subtotals: bool
    ) -> None:
        self._entries, self._marks = entries, marks
        self.has_subtotals = has_subtotals
        """Some total is that of only a part of the table."""
        left = [i for i in range(len(entries)) if i not in totals]
        self._suspects = [
            i for i in left if entries[i].label != "known" and any(entries[i].amounts)
        ]
        self._parts = [i for i in left if entries[i].label != "odd"]
        amounts = [(0.0,) * len(entries[0].amounts), *(entries[i].amounts for i in self._parts)]
        self._running = np.cumsum(np.array(amounts), axis=0)
        self._filled = np.cumsum(np.array(amounts) != 0, axis=0)
        self._overall: list[float] = self._running.sum(axis=1).tolist()
        self._places: dict[float, list[int]] = defaultdict(list)
        for place, amount in enumerate(self._overall):
            self._places[round(amount, 4)].append(place)
        self._subtotals_say_so = sum(each.says_total for each in entries) > 2
        """Then a line with another kind of name that adds up does so by chance."""
        self._of_totals = {self._before(i) for i in totals}
        gaps = (i for i, each in enumerate(entries) if each.follows_a_gap or each.label == "odd")
        self._edges = sorted({0, len(self._parts), *self._of_totals, *map(self._before, gaps)})

    def _before(self, entry: int) -> int:
        return bisect.bisect_left(self._parts, entry)

    def _after(self, entry: int) -> int:
        return bisect.bisect_right(self._parts, entry)

    def summary(self) -> dict[int, Verdict]:
        """New lines at one end that together add up to all the rest, as totals by family do."""
        half = self._running[-1] / 2
        for place in self._places.get(round(self._overall[-1] / 2, 4), ()):
            ends = self._parts[:place], self._parts[place:]
            new = [end for end in ends if all(self._entries[i].label == "new" for i in end)]
            is_beyond_chance = len({*half} - {0}) > 2 and np.allclose(self._running[place], half)
            if len(new) == 1 and 1 < len(new[0]) < len(self._parts) / 2 and is_beyond_chance:
                return dict.fromkeys(new[0], "total")
        return {}

    def next_to_their_parts(self, is_below: bool) -> dict[int, Verdict]:
        """Subtotals under their groups, or over them."""
        matches = {i: each for i in self._suspects if (each := self._stretch_of(i, is_below))}
        edges = {*self._edges, *(f(i) for i in matches for f in (self._before, self._after))}
        found: dict[int, Verdict] = {}
        for i, stretch in matches.items():
            far = stretch.start if is_below else stretch.stop
            if verdict := self._verdict(i, stretch, far, edges, len(matches)):
                found[i] = verdict
                self.has_subtotals |= stretch.size < len(self._parts) - 1
        if not found and self._cover_the_table(matches):
            return dict.fromkeys(matches, "likely")
        return found

    def _stretch_of(self, i: int, is_below: bool) -> _Stretch | None:
        """The parts next to this entry that add up to it."""
        near, sign = (self._before(i), -1) if is_below else (self._after(i), 1)
        wanted = round(self._overall[near] + sign * sum(self._entries[i].amounts), 4)
        edge = self._edge_from(near, is_below)
        exact = self._places.get(wanted, [])
        for far in (edge, *exact[:1], *exact[-1:]):
            stretch = _Stretch(far, near) if is_below else _Stretch(near, far)
            if stretch.size > 0 and self._adds_up(i, stretch) and self._has_its_owners(i, stretch):
                return stretch
        return None

    def _edge_from(self, place: int, is_upward: bool) -> int:
        """The nearest gap, total or end of the table."""
        if is_upward:
            return self._edges[max(bisect.bisect_left(self._edges, place) - 1, 0)]
        return self._edges[min(bisect.bisect_right(self._edges, place), len(self._edges) - 1)]

    def _verdict(
        self, i: int, stretch: _Stretch, far: int, edges: set[int], matched: int
    ) -> Verdict | None:
        entry = self._entries[i]
        if entry.says_total:
            return "total"
        if entry.label == "new" and self._subtotals_say_so:
            return None
        if stretch.size == 1 and self._is_among_subtotals(far):
            return "total" if entry.label == "odd" else "likely"
        if stretch.size == 1:
            return None
        if not (far in edges or self._is_a_group(stretch)):
            return None
        if entry.label == "odd":
            return "total"
        is_alone = matched == 1 and not self._of_totals and stretch.size < len(self._parts) - 1
        return ("likely" if is_alone else "total") if self._is_beyond_chance(i, stretch) else None

    def _is_among_subtotals(self, far: int) -> bool:
        """A group of one follows another group's total, or comes first in a table that has some."""
        if far in (0, len(self._parts)):
            return self.has_subtotals
        return far in self._of_totals

    def _cover_the_table(self, matches: dict[int, _Stretch]) -> bool:
        """Each by itself may be chance. That every line is in one group or its total is not."""
        covered = [self._parts[n] for each in matches.values() for n in range(*each)]
        others = [i for i in self._parts if i not in matches]
        are_pairs = all(each.size == 1 for each in matches.values())
        are_twins = are_pairs and all(self._entries[i].label == "new" for i in (*others, *matches))
        return len(matches) > 1 and sorted(covered) == others and not are_twins

    def apart(self) -> dict[int, Verdict]:
        """The total of all wherever it stands, and Q1 to Q4 after December."""
        found: dict[int, Verdict] = {}
        for i in self._suspects:
            entry = self._entries[i]
            is_marked = entry.label == "odd" or entry.says_total
            count = len(self._parts) - (entry.label != "odd")
            is_sure = is_marked or self._is_beyond_chance(i, self._whole)
            if count > 2 - is_sure and _is_close(entry.amounts, self._all_but(i), count):
                return {i: "total" if is_sure else "likely"}
            if is_marked and self._is_any_sum(i):
                found[i] = "total"
        return found

    def unclear(self) -> list[int]:
        """Lines that could be products, but are too like a total for that to be chance."""
        found = []
        for i in (i for i in self._suspects if self._entries[i].label == "new"):
            entry, near = self._entries[i], self._before(i)
            stretch = _Stretch(self._edge_from(near, is_upward=True), near)
            if len(entry.amounts) > 1:
                sums = [self._all_but(i)] * self._is_beyond_chance(i, self._whole)
                sums += [self._sum(stretch)] * self._is_beyond_chance(i, stretch)
                is_near = any(np.allclose(entry.amounts, each, rtol=_NEARLY) for each in sums)
                is_few = len(self._parts) <= _FEW
                if is_near or (is_few and (self._is_any_sum(i) or self._is_a_scattered_sum(i))):
                    found.append(i)
            elif self._parts[2:] == [i] and _is_close(entry.amounts, self._all_but(i), 2):
                found.append(i)
        return found

    def _is_any_sum(self, i: int) -> bool:
        """Of two or more consecutive parts."""
        own = sum(self._entries[i].amounts)
        for start, amount in enumerate(self._overall[:_MOST_SEARCHED]):
            for stop in self._places.get(round(amount + own, 4), ()):
                is_itself = start <= self._before(i) < self._after(i) <= stop
                stretch = _Stretch(start, stop)
                if (
                    stop > start
                    and not is_itself
                    and self._is_beyond_chance(i, stretch)
                    and self._adds_up(i, stretch)
                ):
                    return True
        return False

    def _is_a_scattered_sum(self, i: int) -> bool:
        """Of two or three parts, wherever they stand."""
        own = self._entries[i].amounts
        others = [each for n in self._parts if n != i and any(each := self._entries[n].amounts)]
        groups = chain(combinations(others, 2), combinations(others, 3))
        return len({*own} - {0}) > 2 and any(
            all(map(math.isclose, own, map(sum, zip(*group)))) for group in groups
        )

    @property
    def _whole(self) -> _Stretch:
        return _Stretch(0, len(self._parts))

    def _is_beyond_chance(self, i: int, stretch: _Stretch) -> bool:
        """One figure equals a sum by chance, as 240 does 80 and 160. Two different sums do not."""
        counts = self._filled[stretch.stop] - self._filled[stretch.start]
        is_inside = stretch.start <= self._before(i) < self._after(i) <= stretch.stop
        added = (
            own for own, count in zip(self._entries[i].amounts, counts) if count > 1 + is_inside
        )
        return len(set(added) - {0.0}) > 1

    def _sum(self, stretch: _Stretch) -> list[float]:
        return list(self._running[stretch.stop] - self._running[stretch.start])

    def _all_but(self, i: int) -> list[float]:
        own = self._running[self._after(i)] - self._running[self._before(i)]
        return list(self._running[-1] - own)

    def _adds_up(self, i: int, stretch: _Stretch) -> bool:
        return _is_close(self._entries[i].amounts, self._sum(stretch), stretch.size)

    def _has_its_owners(self, i: int, stretch: _Stretch) -> bool:
        owners = self._entries[i].owners
        parts = (self._entries[self._parts[n]] for n in range(*stretch))
        return not owners or all(owners <= part.owners for part in parts)

    def _is_a_group(self, stretch: _Stretch) -> bool:
        """Its lines have something in common that their neighbours lack, such as a customer."""
        shared = self._marks(self._parts[stretch.start])
        for n in range(*stretch):
            shared = shared & self._marks(self._parts[n])
            if not shared:
                return False
        beside = (n for n in (stretch.start - 1, stretch.stop) if 0 <= n < len(self._parts))
        known = (self._parts[n] for n in beside if self._entries[self._parts[n]].label == "known")
        return bool(shared.difference(*map(self._marks, known)))


def _is_close(amounts: Sequence[float], sums: Sequence[float], parts: int) -> bool:
    """Figures that are shown rounded miss their total by up to half a unit each."""
    rounding = (parts + 1) / 2 if parts > 1 else 0.0
    filled = sum(map(bool, amounts))
    share = (
        min(_ROUNDING_OF_EACH * (filled - 1), _MOST_ROUNDING) if filled > 2 else _ROUNDING_OF_FEW
    )
    least = _LEAST_TOTAL if filled > _MANY_FIGURES else math.inf

    def allowed(total: float) -> float:
        off_by_one = 1.0 if total >= least else 0.0
        return min(rounding, max(share * total, off_by_one)) + 1e-9 * (total + 1)

    return all(abs(amount - total) <= allowed(abs(total)) for amount, total in zip(amounts, sums))
