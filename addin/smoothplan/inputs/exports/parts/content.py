"""Which lines of an export's table have content, and which are titles, footers and remarks."""

import bisect
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.exports.parts.labels import Judge
from smoothplan.inputs.exports.parts.run import Run
from smoothplan.inputs.exports.parts.strip import Strip
from smoothplan.inputs.values.cell_numbers import UnfitError


class Table(NamedTuple):
    """The lines of an export that stand where the plan has a run."""

    run: Run
    strip: Strip
    lines: list[int]
    judge: Judge
    heads: Sequence[int]

    def is_chosen(self, line: int) -> bool:
        """By the criterion, if there is one."""
        run = self.run
        if run.holds is None or "Where" not in run.columns:
            return True
        return run.holds(self.strip.label(line, self.strip.labels[run.columns.index("Where")]))

    def follows_a_gap(self, line: int) -> bool:
        return not self.strip.has_any(line - 1)

    def ends_a_page(self, line: int, counts: Callable[[int], bool]) -> bool:
        """Whether no line that ``counts`` follows it before the next headings."""
        later = (
            self.lines[n] for n in range(bisect.bisect_right(self.lines, line), len(self.lines))
        )
        after = next(filter(counts, later), None)
        return after is None or any(line < head < after for head in self.heads)

    def unfamiliar(self, line: int) -> Cell:
        """Its label that the plan lacks, or else its first."""
        own = (n for n, fit in enumerate(self.judge.fits(line)) if fit in ("new", "unlike"))
        cell = self.strip.cell(line, next(own, None))
        return cell if cell.text else self.strip.cell(line)

    def is_odd(self, line: int) -> bool:
        fits = self.judge.label_fits(line)
        return "blank" in fits or "unlike" in fits


def with_content(table: Table) -> list[int]:
    """Its lines without the titles, footers and remarks among them."""
    strip, found = table.strip, list[int]()
    for line in table.lines:
        if strip.has_figures(line):
            is_content = True
        elif strip.values_of(line):
            is_content = _has_words_for_figures(table, line)
        else:
            is_content = _has_blanks_for_figures(table, line, found[-1:] == [line - 1])
        if is_content:
            found.append(line)
    return _with_their_labels(table, found)


def _has_words_for_figures(table: Table, line: int) -> bool:
    """'ca. 1200' beside a product is a bad figure, which must be reported. 'Page 1' is a footer."""
    strip, fits = table.strip, table.judge.label_fits(line)
    is_mostly_filled = 2 * len(strip.values_of(line)) > len(strip.figures)
    if "known" in fits or ("period" in fits and not table.is_odd(line)):
        return True
    if not fits or table.is_odd(line):
        _refuse_other_headings(table, line)
        return False
    if strip.view.across:  # A column of words, beside those of the products.
        return False
    ends_a_page = table.ends_a_page(line, strip.has_figures)
    return not ends_a_page or (is_mostly_filled and not table.follows_a_gap(line))


def _refuse_other_headings(table: Table, line: int) -> None:
    """Words in every linked field, with figures after them, start another table."""
    strip, cells = table.strip, table.strip.view.lines[line]
    after = next(iter(strip.view.below(line, 1)), None)
    has_all = all(index in cells for index in (*strip.labels, *strip.figures) if index >= 0)
    is_first = not any(map(strip.has_figures, takewhile(line.__gt__, table.lines)))
    if (
        has_all
        and not (strip.view.across or is_first)
        and after in table.lines
        and strip.has_figures(after)
    ):
        cell = strip.cell(line)
        text = f"This row, with '{cell.text}', looks like the headings of another table."
        raise UnfitError(cell, f"{text} Remove that table, or add it to the plan's own sheet.")


def _has_blanks_for_figures(table: Table, line: int, follows_content: bool) -> bool:
    """A product with no demand is still a product, and a month with none is still a month."""
    fits, cells = table.judge.label_fits(line), table.strip.view.lines[line]
    if not fits or table.is_odd(line):
        return False
    if "known" in fits:
        return True
    if table.strip.cell(line).text.endswith(":"):  # A footer, such as Records: 12.
        return False
    if "period" in fits:
        return follows_content or table.strip.view.across
    before = table.strip.view.lines.get(line - 1, {})
    others = (cells.keys() & before.keys()).difference(table.strip.labels)
    has_more = any(all(map(table.strip.is_figure, (cells[n], before[n]))) for n in others)
    return follows_content and (has_more or not table.strip.figures)


def _with_their_labels(table: Table, content: list[int]) -> list[int]:
    """In the plan, a name may stand on a line of its own, over the lines that it is for."""
    run, strip = table.run, table.strip
    found = set(content)
    for field, index in zip(run.fields, strip.labels):
        if not any(
            run.strip.label(n, run.strip.labels[run.fields.index(field)]) for n in run.label_lines
        ):
            continue
        last = None
        for line in table.lines if field.has_blanks else ():
            if strip.label(line, index) is not None:
                last = line
            elif last is not None and line in found:
                found.add(last)
    return sorted(found)
