"""Where a table ends in the export. The plan shows what else stands on its sheet."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

from smoothplan.cells.sheet import Value
from smoothplan.inputs.exports.parts.labels import Judge
from smoothplan.inputs.exports.parts.run import Run, carried
from smoothplan.inputs.exports.parts.strip import Strip
from smoothplan.inputs.exports.parts.texts import is_wording, key_of, masked
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.frame import is_a_figure
from smoothplan.inputs.values.cell_numbers import UnfitError

_TITLE_LINES = 20
RELINK = "If the layout has changed for good, put this export in the plan and correct its links."


class Heads(NamedTuple):
    """The lines of headings on a sheet."""

    own: Sequence[int] = ()
    """Of this table: one for each printed page."""
    others: Sequence[int] = ()
    """Of other tables with the same headings."""


class Extent:
    def __init__(self, run: Run, heads: Heads) -> None:
        """``heads`` are those of the plan."""
        self._run, self._old, self._heads = run, run.strip, heads
        self._judge = Judge(run, run.strip, [*run.records, *run.outside], set())

    def lines(
        self, strip: Strip, heads: Heads, taken: Collection[int], findings: Findings
    ) -> list[int]:
        """Those of this table, but for its headings. Raises `UnfitError` where that is in doubt."""
        every = [n for n in strip.view.occupied if n not in taken and strip.has_any(n)]
        starts = self._starts(strip, heads)
        ends = self._ends(strip, heads) - set(starts)
        titles = _repeated_titles(strip, heads)
        every = [n for n in every if n not in titles]
        inside = _between(every, starts, ends)
        judge = Judge(self._run, strip, inside or every, set())
        rest = sorted({*every} - {*inside, *starts, *ends})
        strays = self._strays_to_take(strip, rest, starts[0], judge)
        self._refuse_other_captions(strip, heads, judge)
        lines = sorted([*inside, *strays])
        own = self._our_share(strip, lines, judge)
        self._name_what_is_new(strip, sorted({*lines}.difference(own)), judge, findings)
        return own

    def _strays_to_take(self, strip: Strip, rest: list[int], start: int, judge: Judge) -> list[int]:
        """A column may be moved anywhere, but a row must stay under its headings."""
        if self._has_strays:
            return []
        if not strip.view.across:
            _refuse_strays(strip, [n for n in rest if judge.is_convincing(n)])
            return []
        theirs = {_masked(self._old.labels_of(n)) for n in self._run.outside}
        before = [n for n in rest if n < start and _masked(strip.labels_of(n)) not in theirs]
        return before + [n for n in rest if n > start and judge.is_convincing(n)]

    def _name_what_is_new(
        self, strip: Strip, left_out: list[int], judge: Judge, findings: Findings
    ) -> None:
        known = {self._names(self._old, n) for n in self._neighbours}
        for line in left_out:
            is_new = "new" in judge.label_fits(line) and self._names(strip, line) not in known
            if is_new and strip.has_figures(line):
                cell, among = strip.cell(line), f"{strip.noun}s that a link leaves out"
                text = f"'{cell.text}' is new, and stands among {among}."
                findings.pass_over("warning", cell, f"{text} That link does not read it.")

    @cached_property
    def _openers(self) -> list[int]:
        """The plan's lines of text, outside the run, that have figures after them."""
        old, run = self._old, self._run
        lines = sorted({*run.outside, *run.records[:1], *self._heads.own})
        return [
            line
            for line, after in pairwise(lines)
            if line not in run.span and line not in self._heads.own and after not in self._heads.own
            if not old.has_figures(line) and self._wording(line)
            if any(map(is_a_figure, old.view.lines[after].values()))
        ]

    def _wording(self, line: int) -> list[str]:
        return self._old.view.wording(line, sorted({*self._old.labels, *self._old.figures}))[:2]

    def _like(self, line: int, strip: Strip) -> list[int]:
        """The lines of text that begin as this one of the plan does."""
        found = strip.view.lines_with(self._wording(line))
        exact = [n for n in found if self._masks(self._old, line) <= self._masks(strip, n)]
        return sorted(n for n in exact or found if not strip.has_figures(n))

    def _masks(self, strip: Strip, line: int) -> set[str]:
        return {key_of(value) for value in strip.labels_of(line) if is_wording(value)}

    @cached_property
    def _clashing(self) -> list[int]:
        """The plan's lines outside the run that have labels which the run has too."""
        old, run = self._old, self._run
        outside = [n for n in run.outside if old.has_figures(n)]
        own = set(carried(map(old.labels_of, run.records))) if outside else set()
        return [n for n in outside if tuple(map(key_of, old.labels_of(n))) in own]

    @cached_property
    def _caption(self) -> int | None:
        """What sets the run apart from like lines before it, under the same headings."""
        first, head = self._run.span.start, self._run.head
        before = [n for n in self._openers if (head is None or head < n) and n < first]
        after = -1 if head is None else head
        return (
            before[-1] if before and any(after < n < before[-1] for n in self._clashing) else None
        )

    def _starts(self, strip: Strip, heads: Heads) -> Sequence[int]:
        if self._caption is None:
            return heads.own or [-1]
        old, new = (self._like(self._caption, each) for each in (self._old, strip))
        if len(old) != len(new):
            cell = self._old.cell(self._caption)
            text = (
                f"The plan has '{cell.text}' over these figures, and we cannot tell where this file"
            )
            raise UnfitError(strip.view.cell(0, 0), f"{text} has it. {RELINK}")
        return [new[old.index(self._caption)]]

    def _ends(self, strip: Strip, heads: Heads) -> set[int]:
        """A line of text opens another table if a gap or its labels set it apart in the plan."""
        run = self._run
        own = self._caption if self._caption is not None else run.head
        openers = [
            n
            for n in self._openers
            if n != self._caption and not (own is not None and own < n < run.span.start)
            if run.is_parted_from(n) or any(n < other for other in self._clashing)
        ]
        return {*heads.others, *(found for n in openers for found in self._like(n, strip))}

    @cached_property
    def _inside(self) -> list[int]:
        """The plan's own lines, by the rule that the export's are chosen by."""
        old, run = self._old, self._run
        every = [n for n in old.view.occupied if n not in run.taken and old.has_any(n)]
        starts = self._starts(old, self._heads)
        return _between(every, starts, self._ends(old, self._heads) - set(starts))

    @cached_property
    def _has_strays(self) -> bool:
        outside = set(self._run.outside).difference(self._inside if self._run.outside else ())
        return any(map(self._judge.is_convincing, outside))

    @cached_property
    def _neighbours(self) -> list[int]:
        """The plan's lines with figures that share the table with the run, and are not linked."""
        outside = {n for n in self._run.outside if self._old.has_figures(n)}
        return [n for n in self._inside if n in outside] if outside else []

    def _refuse_other_captions(self, strip: Strip, heads: Heads, judge: Judge) -> None:
        """Headings that come again under a new caption may be those of another table."""
        view = strip.view
        texts = [
            (n, masked(str(value)))
            for n in (view.occupied if heads.own[1:] else ())
            if len(view.lines[n]) == 1
            for value in view.lines[n].values()
            if isinstance(value, str)
        ]
        for head in heads.own[1:]:
            (above,) = view.above(head, 1)
            for text in (text for n, text in texts if n == above and "#" not in text):
                is_known = (
                    self._old.view.lines_with([text]) or [t for _, t in texts].count(text) > 1
                )
                goes_on = self._run.is_unique and any(map(judge.is_convincing, view.below(head)))
                if not is_known and not goes_on:
                    cell = view.cell(above, next(iter(view.lines[above])))
                    text = (
                        f"Are the rows under '{cell.text}' more of the table above, or another one?"
                    )
                    raise UnfitError(cell, f"{text} Remove this cell, or those rows.")

    def _our_share(self, strip: Strip, lines: list[int], judge: Judge) -> list[int]:
        """Where the plan links only a part of a table, the same part of the export's."""
        if not self._neighbours:
            return lines
        fields = self._run.fields
        periods = [n for n in self._neighbours if self._has_a_period(self._judge, n)]
        theirs = {self._names(self._old, n) for n in self._neighbours if n not in periods}
        if self._run.is_of_periods and not any(n in self._clashing for n in periods):
            lines = [
                n for n in lines if self._has_a_period(judge, n) or not self._is_among(strip, n)
            ]
            return self._same_window(strip, lines, judge, periods) if periods else lines
        theirs |= {self._names(self._old, n, with_periods=False) for n in periods}
        ours = {self._names(self._old, n, with_periods=False) for n in self._run.records}
        if ours & theirs or not fields:
            return self._same_places(strip, lines)
        return self._same_names(strip, lines, judge, ours, theirs)

    def _has_a_period(self, judge: Judge, line: int) -> bool:
        return "period" in judge.fits(line)

    def _is_among(self, strip: Strip, line: int) -> bool:
        """Whether the plan has this label beside the periods too, as it may have 'Year 2027'."""
        own = _masked(strip.labels_of(line))
        return any(own == _masked(self._old.labels_of(n)) for n in self._neighbours)

    def _names(self, strip: Strip, line: int, with_periods: bool = True) -> tuple[str, ...]:
        labels = zip(self._run.fields, strip.labels_of(line))
        return tuple(key_of(value) for field, value in labels if with_periods or not field.kind)

    def _same_window(
        self, strip: Strip, lines: list[int], judge: Judge, periods: list[int]
    ) -> list[int]:
        """Periods roll on, so the part is counted from the first. One that ran to the end still does."""
        run, own = self._run, [n for n in lines if self._has_a_period(judge, n)]
        before = sum(n < run.span.start for n in periods)
        length = sum(self._has_a_period(self._judge, n) for n in self._inside if n in run.span)
        stop = before + length if len(periods) > before else len(own)
        left_out = {*own[:before], *own[stop:]}
        # A word such as Actual may be what sets the other periods apart.
        words = [
            {w for n in each for w in self._old.view.wording(n)} for each in (periods, run.records)
        ]
        for line in (n for n in own if n not in left_out):
            if (words[0] - words[1]).intersection(strip.view.wording(line)):
                raise self._not_the_same(strip, line)
        return [n for n in lines if n not in left_out]

    def _same_places(self, strip: Strip, lines: list[int]) -> list[int]:
        """Labels cannot tell the part from the rest, so the table must be as it was."""
        old, new = (
            [n for n in own if s.values_of(n)]
            for s, own in ((self._old, self._inside), (strip, lines))
        )
        for n, (before, now) in enumerate(zip(old, new)):
            if not set(self._old.view.wording(before)) <= set(strip.view.wording(now)):
                raise self._not_the_same(strip, new[n])
        if len(old) != len(new):
            raise self._not_the_same(strip, new[min(len(old), len(new) - 1)] if new else 0)
        return [now for before, now in zip(old, new) if before in self._run.span]

    def _not_the_same(self, strip: Strip, line: int) -> UnfitError:
        text = (
            f"The plan links only some {strip.noun}s of this table, and from here on they are not "
            f"the same as in the plan. Link all of it, and choose with Where and Is."
        )
        return UnfitError(strip.cell(line), text)

    def _same_names(
        self,
        strip: Strip,
        lines: list[int],
        judge: Judge,
        ours: set[tuple[str, ...]],
        theirs: set[tuple[str, ...]],
    ) -> list[int]:
        """A new name goes with the lines around it."""
        sums = {self._names(self._old, n) for n in self._neighbours if self._run.is_a_total(n)}
        sides: dict[int, bool] = {}
        kept, breaks = [], set[int]()
        for line in lines:
            names = {self._names(strip, line), self._names(strip, line, with_periods=False)}
            if names & sums:
                breaks.add(line)
                continue
            kept.append(line)
            if names & ours or names & theirs:
                sides[line] = bool(names & ours)
        return [n for n in kept if (sides[n] if n in sides else _side_of(strip, n, sides, breaks))]


def _refuse_strays(strip: Strip, lines: list[int]) -> None:
    for cell in map(strip.cell, lines):
        text = f"'{cell.text}' looks like a row of the table, but stands outside it."
        raise UnfitError(cell, f"{text} Move it under the headings, or remove it.")


def _repeated_titles(strip: Strip, heads: Heads) -> set[int]:
    """What stands over the first headings may stand over those of each page."""
    view, found = strip.view, set[int]()

    def look(line: int) -> dict[int, str]:
        return {index: masked(key_of(value)) for index, value in view.lines[line].items()}

    for head in heads.own[1:]:
        first, again = (reversed(view.above(n, _TITLE_LINES)) for n in (heads.own[0], head))
        found.update(
            now for _, now in takewhile(lambda p: look(p[0]) == look(p[1]), zip(first, again))
        )
    return found


def _side_of(strip: Strip, line: int, sides: dict[int, bool], breaks: set[int]) -> bool:
    """Whether a line with a new name is one of ours. ``sides`` says it for those with known names."""
    before = max((n for n in sides if n < line), default=None)
    after = min((n for n in sides if n > line), default=None)
    around = [n for n in (before, after) if n is not None]
    touching = [
        n
        for n in around
        if all(k in strip.view.lines and k not in breaks for k in range(*sorted((n, line))))
    ]
    answers = {sides[n] for n in touching or around}
    if len(answers) > 1 and strip.has_figures(line):
        cell = strip.cell(line)
        text = (
            f"'{cell.text}' is new, and stands between {strip.noun}s that the plan links and others"
        )
        raise UnfitError(
            cell, f"{text} that it does not. Move it among those that it belongs with."
        )
    return answers != {False} or not (touching or any(sides.values()))


def _masked(labels: tuple[Value | None, ...]) -> tuple[str, ...]:
    return tuple(masked(key_of(value)) for value in labels)


def _between(lines: list[int], starts: Sequence[int], ends: set[int]) -> list[int]:
    """Those that come after a start, with no end between."""
    marks = dict.fromkeys(ends, False) | dict.fromkeys(starts, True)
    found, is_inside = [], False
    for line in sorted({*lines, *marks}):
        if line in marks:
            is_inside = marks[line]
        elif is_inside:
            found.append(line)
    return found
