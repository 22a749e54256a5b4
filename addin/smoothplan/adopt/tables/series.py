"""The figures that run along a run of periods or products."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from smoothplan.adopt.tables.figures import (
    Figure,
    Periods,
    is_a_figure,
    one_label,
    reads_cells,
    title_over,
    wording_for,
)
from smoothplan.adopt.tables.lines import Line, measures_among
from smoothplan.adopt.tables.runs import Run, kind_of
from smoothplan.adopt.wording import Wording, is_of_a_plan, is_only_a_unit, names_a_decision, sense
from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Cell, Value, text_of
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import (
    has_tag,
    is_all_ours,
    is_aside,
    is_just_total,
    is_total,
    names_orders,
)

_MOST_BLANK_LINES, _MOST_KEYS, _MOST_MEASURES = 4, 10, 15
_STATES = {"stock": "Opening stock", "worker": "Opening workers"}
_OF_A_CODE = {"code", "id", "no", "nr", "ref", "product", "customer", "index"}


class Table:
    """A run of labels with the lines that follow it.

    ``taken`` are the cells that other tables have, and this one adds its own. ``rivals`` are the
    sheet's other runs in the same direction, by line.
    """

    def __init__(self, run: Run, taken: set[Position], rivals: dict[int, list[Run]]) -> None:
        self._run, self._view, self._taken, self._rivals = run, run.view, taken, rivals
        self._first, self._last = run.indexes[0], self._end()
        totals = set(run.totals)
        self._inside = [i for i in range(self._first, self._last + 1) if i not in totals]
        self._places = [i for i in self._inside if self._is_used(i)]
        self._along: dict[int, Line] = {}
        self._blocks: dict[int, int] = {}
        """For each line of figures, the first line of its block."""
        self._headings: dict[int, int] = {}
        """For each line of figures, the line that last repeated the labels."""

    def figures(self) -> list[Figure]:
        run = self._run
        for step in (1, -1) if self._view.across else (1,):
            self._sort_lines(step)
        if not self._blocks:
            return []
        at_the_start = list(self._at_the_start()) if run.kind else []
        periods = self._periods() if run.kind else None
        found = [self._figure(line, periods) for line in sorted(self._blocks)]
        for line in (run.line, *self._along, *self._blocks):
            self._taken.update(
                run.at(line, i) for i in (*self._inside, *run.totals) if i not in run.strays
            )
        self._take_totals(found)
        self._taken.update(name.range.area[:2] for each in found for name in each.names)
        found = self._by_measure([each for each in found if each.cells]) if periods else found
        return [*found, *at_the_start]

    def _take_totals(self, found: list[Figure]) -> None:
        """What follows a line, and is its sum or its average, or is worked out under Total."""
        for line, figure in zip(sorted(self._blocks), found):
            for index in (self._last + 1, self._last + 2) if figure.numbers[2:] else ():
                value = evidence.rough(self._view.cell(line, index).value)
                tests = (evidence.is_the_sum, evidence.is_the_mean)
                heading = self._view.cell(self._run.line, index).text
                is_named = is_total(heading)
                since = max(self._run.totals, default=0) - self._first
                groups = figure.numbers, [x for n, x in figure.by_place().items() if n > since]
                adds_up = value and any(
                    test(value, g) for test in tests[: 1 + is_named] for g in groups
                )
                if adds_up or (
                    is_just_total(heading) and reads_cells(self._view.cell(line, index))
                ):
                    self._taken.add(self._run.at(line, index))

    def _end(self) -> int:
        """The last label may have sub-columns, or rows of its own, like the others."""
        run, last = self._run, self._run.indexes[-1]
        steps = [b - a for a, b in pairwise(sorted([*run.indexes, *run.totals]))]
        own, beside = self._view.lines[run.line], self._view.lines.get(run.line + 1, {})
        limit = last + (max(steps) if steps and min(steps) > 1 else 1)
        while last + 1 < limit and last + 1 in beside and last + 1 not in own:
            last += 1
        return last

    def _is_used(self, index: int) -> bool:
        lines = self._view.lines
        return any(index in lines.get(self._run.line + step, ()) for step in (0, 1))

    def _sort_lines(self, step: int) -> None:
        """Into lines of figures, lines of labels, and what is not of this table."""
        run, line = self._run, self._run.line
        block, blanks, is_headed, heading = line + step, 0, False, line
        while blanks <= (_MOST_BLANK_LINES if step > 0 else 0) and line + step >= 0:
            line += step
            cells = self._view.lines.get(line, {})
            if not any(i in cells for i in (*self._places, *range(self._first - 3, self._first))):
                blanks, block, is_headed = blanks + 1, line + step, False
                continue
            blanks, is_next = 0, block == run.line + step
            if self._repeats_the_labels(line):
                heading, is_headed = line, False
                self._taken.update(run.at(line, i) for i in (self._first - 1, *self._inside))
            elif self._starts_another_table(line, is_next):
                return
            elif self._is_of_labels(line):
                if is_next and (self._view.across or not self._blocks):
                    self._along[line] = self._line(line)
                elif not is_aside(self._view.cell(line, self._first - 1).text):
                    is_headed = True
            elif not is_headed and self._is_a_series(line, is_next):
                self._blocks[line] = run.line + 1 if is_next else block
                self._headings[line] = heading

    def _values(self, line: int) -> dict[int, object]:
        cells = self._view.lines.get(line, {})
        return {i: cells[i] for i in self._places if i in cells}

    def _repeats_the_labels(self, line: int) -> bool:
        return self._run.kind == "count" and self._values(line) == self._values(self._run.line)

    def _starts_another_table(self, line: int, is_next: bool) -> bool:
        run = self._run
        for other in self._rivals.get(line, ()):
            overlaps = other.indexes[0] <= self._last and self._first <= other.indexes[-1]
            is_ours = is_next and (
                not self._blocks or (self._view.across and other.heading != run.heading)
            )
            if overlaps and other.rank <= run.rank and other.kind and not is_ours:
                return True
        # A list of rates may stand right beside the months.
        texts = [v for v in self._values(line).values() if isinstance(v, str)]
        are_rates = 2 * sum(map(is_of_a_plan, set(texts))) > len(self._places)
        return self._view.across and are_rates and run.kind is not None

    def _is_of_labels(self, line: int) -> bool:
        cells = self._view.lines[line]
        values = [cells[i] for i in self._places if i in cells]
        heading = self._view.cell(line, self._first - 1).text
        is_of_codes = bool(_OF_A_CODE & {*gist(heading)}) and {*gist(heading)} <= {
            *_OF_A_CODE,
            "order",
            "part",
        }
        is_a_key = is_of_codes or names_orders(heading) or heading == "#"
        is_a_run = any(run.rank == 0 and run.kind for run in self._rivals.get(line, ()))
        # Beside months that each stand once, Customer orders are quantities and not order numbers.
        labels = self._run.values
        is_a_series = self._run.kind and len(set(labels)) == len(labels) and type(labels[0]) is str
        is_a_key = is_a_key and not (is_a_series and _vary_freely(values))
        if values and (
            is_a_run or period_word(heading) == "Year" or (self._view.across and is_a_key)
        ):
            return True
        if (
            self._view.across
            and not heading
            and values == [*range(len(values))][: len(values)]
            and values[2:]
        ):
            return True  # The row numbers that a script writes.
        words = [v for v in values if not is_a_figure(v) and text_of(v).strip("<=>≤≥")]
        return bool(words) and 2 * len(words) >= len(values)

    def _is_a_series(self, line: int, is_next: bool) -> bool:
        run, cells, count = self._run, self._view.lines[line], len(self._places)
        filled = [i for i in self._places if is_a_figure(cells.get(i))]
        if not filled or any(run.at(line, i) in self._taken for i in filled):
            return False
        texts = sum(isinstance(cells.get(i), str) and i not in filled for i in self._places)
        if texts and 2 * len(filled) <= count:  # Two lists of rates side by side.
            return False
        if is_next:
            corner = self._view.cell(run.line, self._first - 1).text
            is_for_all = vocabulary.ALL.meaning(text_of(run.values[0]))
            is_a_single = filled == self._places[:1] and run.kind and not is_for_all
            return not is_a_single or "product" in gist(corner)
        goes_on = (
            is_a_figure(cells.get(self._last + 1))
            and self._last + 1 not in self._view.lines[run.line]
        )
        if goes_on or (self._view.across and not self._view.cell(line, self._first - 1).text):
            return False
        return len(filled) == count or (not self._view.across and len(filled) >= max(3, count / 2))

    def _line(self, line: int) -> Line:
        values = [self._view.cell(line, i).value for i in self._places]
        heading = self._view.cell(line, self._first - 1).text
        return Line(self._run.part((line, line), (self._first, self._last)), values, heading)

    def _at_the_start(self) -> Iterator[Figure]:
        """A period 0, or an unheaded cell before the first period, has the opening stock."""
        run, zero = self._run, self._first
        states = {n: _STATES.keys() & {*sense(self._label(n)[0])} for n in self._blocks}
        is_zero = [reading[2:] for reading in readings(run.values[0])] == [(0, 0)]
        filled = [line for line in self._blocks if self._view.cell(line, zero).value]
        has_flows = not all(
            states[n] or names_a_decision(Wording(self._label(n)[0])) for n in filled
        )
        if (is_zero or run.has_an_odd_start) and not has_flows and run.indexes[1] == zero + 1:
            self._taken.update(run.at(line, zero) for line in self._blocks if line not in filled)
            self._first, self._inside, self._places = zero + 1, self._inside[1:], self._places[1:]
            self._along = {line: self._line(line) for line in self._along}
        elif self._view.cell(run.line, zero - 1).value is None:
            zero -= 1
        else:
            return
        for line, words in states.items():
            cell = self._view.cell(line, zero)
            if words and is_a_figure(cell.value):
                self._taken.add(cell[1:3])
                whole, own = self._figure(line, None), one_label(cell).range
                wording = replace(whole.wording, label=_STATES[min(words)])
                yield replace(whole, range=own, wording=wording, spans=[])

    def _periods(self) -> Periods:
        run, view = self._run, self._view
        own = run.part((run.line, run.line), (self._first, self._last))
        labels = [view.cell(run.line, i) for i in run.indexes if i >= self._first]
        ranges = [own]
        if (years := self._years()) is not None and not any(
            r.year for r in readings(labels[0].value)
        ):
            ranges.insert(0, run.part((years, years), (self._first, self._last)))
            year, joined = "", []
            for index, label in zip((i for i in run.indexes if i >= self._first), labels):
                year = view.cell(years, index).text or year
                joined.append(label._replace(value=f"{year} {label.text}"))
            labels = joined
        dates = orders.due_dates(labels)
        is_list = len({label.text for label in labels}) < len(labels) or len(self._places) > len(
            labels
        )
        is_list = is_list or bool(dates and view.across and not _are_regular(dates))
        dated = [n for n in self._along if isinstance(view.cell(n, self._first).value, dt.date)]
        rivals = [view.cell(n, self._first - 1) for n in dated if dates and is_list]
        is_due = "due" in sense(run.heading or view.cell(run.line, self._first - 1).text)
        rival = None if is_due else next(iter(rivals), None)
        self._along = {n: each for n, each in self._along.items() if not _is_of_periods(each)}
        return Periods(ranges, labels, run.axis, is_list, period_word(run.heading), rival)

    def _years(self) -> int | None:
        """The line that gives each period's year."""
        for line in (*self._along, self._run.line - 1):
            first = self._view.cell(line, self._first).value
            cells = self._view.lines.get(line, {})
            if kind_of(first) == "count" and all(
                text_of(cells[i]).isdecimal() and 1990 <= int(text_of(cells[i])) <= 2100
                for i in self._places
                if i in cells
            ):
                self._taken.update(self._run.at(line, i) for i in self._inside)
                return line
        return None

    def _figure(self, line: int, periods: Periods | None) -> Figure:
        run, view = self._run, self._view
        label, unit, keys = self._label(line)
        own = run.part((line, line), (self._first, self._last))
        first = next(
            (c for i in self._places if (c := view.cell(line, i)).value is not None),
            view.cell(line, self._first),
        )
        key = view.cell(run.line, self._first - 1) if view.across or not keys else keys[0]
        contexts = [
            title_over(view.sheet, *key[1:3], own.area[1]),
            view.cell(run.line, self._first - 1).text,
        ]
        if view.across or line - self._blocks[line] > 20:
            contexts = [contexts[1], title_over(view.sheet, *run.at(run.line, self._first - 1))]
        elif self._blocks[line] == run.line + 1 and contexts[0] == title_over(
            view.sheet, run.line, key.column
        ):
            contexts.reverse()  # The corner is nearer than a title over the whole table.
        names = [one_label(cell, self._heading_of(cell)) for cell in keys]
        names += self._along.values()
        if run.kind is None:
            names = [self._line(run.line), *names]
        edges = [self._first - 1, *(i for i in run.totals if i > self._first), self._last + 1]
        return Figure(
            view.sheet,
            own,
            wording_for(first, label, unit, contexts),
            (view.sheet.name, run.at(self._blocks[line], run.indexes[0])),
            names,
            periods,
            [(a + 1, b - 1) for a, b in pairwise(edges) if b > a + 1] if periods else [],
            caption=next((text for text in contexts if text and not _heads_labels(text)), ""),
        )

    def _heading_of(self, key: Cell) -> str:
        """Over a column of names."""
        index = key.row if self._view.across else key.column
        lines = (*reversed(self._along), self._run.line) if not self._view.across else ()
        return next(filter(None, (self._view.cell(line, index).text for line in lines)), "")

    def _label(self, line: int) -> tuple[str, str, list[Cell]]:
        """With its unit, and all the names that stand before the line, the nearest first."""
        view, keys, unit = self._view, list[Cell](), ""
        reach = 3 if view.across else _MOST_KEYS
        for i in range(self._first - 1, max(self._first - 1 - reach, -1), -1):
            cell = view.covered(line, i)
            is_a_code = "product" in gist(self._heading_of(cell)) or "code" in gist(
                self._heading_of(cell)
            )
            is_a_year = period_word(self._heading_of(cell)) == "Year" and i == 0
            if cell.value is None and (keys and (view.across or not self._heading_of(cell))):
                break
            if cell.value is None or (is_a_figure(cell.value) and not (is_a_code or is_a_year)):
                continue
            if (
                not keys
                and not unit
                and is_only_a_unit(cell.text)
                and view.covered(line, i - 1).text
                and not is_a_code
                and not is_a_figure(view.covered(line, i - 1).value)
                and self._has_heading_row(i - 1)
            ):
                unit = cell.text
            elif not (keys and keys[-1].borrowed and keys[-1].value == cell.value):
                keys.append(cell)
            else:  # The same merged cell.
                keys[-1] = cell
        texts = [cell.text for n, cell in enumerate(keys[:2]) if n == 0 or is_all_ours(cell.text)]
        if view.across and len(keys) == 1:
            texts += filter(None, [self._group(line, keys[0].row - 1)])
        if not keys and not view.across and self._blocks[line] <= self._headings[line] + 1:
            before = (view.cell(self._headings[line], self._first - n) for n in (1, 2, 3))
            texts = [
                c.text for c in before if isinstance(c.value, str) and not period_word(c.value)
            ]
        return " ".join(reversed(texts)), unit, keys

    def _has_heading_row(self, index: int) -> bool:
        """Units is a heading by itself, if only a title stands over it."""
        return not self._view.across or (
            index in self._view.lines[self._run.line]
            and index + 1 not in self._view.lines[self._run.line]
        )

    def _group(self, line: int, index: int) -> str:
        """Capacity or Cost, written once over the first of its columns."""
        for other in range(line - 1, max(line - 8, self._run.line), -1):
            if text := self._view.cell(other, index).text:
                return text if gist(text)[:1] in (("capacity",), ("cost",)) else ""
        return ""

    def _by_measure(self, found: list[Figure]) -> list[Figure]:
        """Where one line of labels says what each figure is, a figure for each thing that it says."""
        if measures := next(filter(_are_measures, self._along.values()), None):
            return [
                _as_measure(part) if not self._view.across else part
                for each in found
                for part in each.split(measures)
            ]
        if self._view.across or len(found) < 4:
            return found
        lines = min(self._blocks), max(self._blocks)
        indexes = sorted(
            {name.range.area[1] for each in found for name in each.names if len(name.values) == 1},
            reverse=True,
        )
        columns = [
            Line(
                self._run.part(lines, (i, i)),
                [self._view.covered(n, i).value for n in sorted(self._blocks)],
                self._view.cell(self._run.line, i).text,
            )
            for i in indexes
        ]
        measures = measures_among(columns)
        if not (measures and _are_measures(measures)):
            return found
        whole = replace(
            found[0],
            range=self._run.part(lines, (self._first, self._last)),
            wording=replace(found[0].wording, label=""),
            names=columns,
        )
        unsaid = (each for each in found if not each.label_at(measures.range, each.first[1:3]))
        return [*whole.split(measures), *unsaid]


def _vary_freely(values: list[Value]) -> bool:
    """As quantities do. Codes stay the same, or count up."""
    numbers = evidence.numbers_in(values)
    return len(numbers) == len(values) and not {b - a for a, b in pairwise(numbers)} <= {0, 1}


def _heads_labels(text: str) -> bool:
    return period_word(text) is not None or gist(text) == ("product",)


def _as_measure(part: Figure) -> Figure:
    """Under sub-columns, the row's own label is a name."""
    return replace(part, wording=replace(part.wording, label=part.where[1] if part.where else ""))


def _are_measures(line: Line) -> bool:
    """Like Orders, Make and Left; but not products or customers."""
    texts = set(map(text_of, line.filled))
    if line.names_products or has_tag(line.heading, "split") or not line.repeats:
        return False
    is_meant = any(
        is_of_a_plan(text) or is_aside(text) or has_tag(text, "scenario") for text in texts
    )
    return 1 < len(texts) <= _MOST_MEASURES and is_meant


def _is_of_periods(line: Line) -> bool:
    return period_word(line.heading) is not None or isinstance(line.filled[0], dt.date)


def _are_regular(dates: list[dt.date]) -> bool:
    """In order, and evenly spaced but for weekends."""
    gaps = [(b - a).days for a, b in pairwise(dates)]
    are_days = max(gaps) <= 4 and 2 * gaps.count(1) > len(gaps)
    return min(gaps) > 0 and (are_days or orders.are_evenly_spaced(dates))
