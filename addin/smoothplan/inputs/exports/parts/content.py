"""Which lines of an export's table have content, and which are titles, footers and remarks."""

from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.inputs.exports.parts.labels import Judge
from smoothplan.inputs.exports.parts.run import Run
from smoothplan.inputs.exports.parts.strip import Strip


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
        return False
    if strip.view.across:  # A column of words, beside those of the products.
        return False
    later = (n for n in table.lines if n > line and strip.has_figures(n))
    after = next(later, None)
    ends_a_page = after is None or any(line < head < after for head in table.heads)
    return not ends_a_page or (is_mostly_filled and not table.follows_a_gap(line))


def _has_blanks_for_figures(table: Table, line: int, follows_content: bool) -> bool:
    """A product with no demand is still a product, and a month with none is still a month."""
    fits, cells = table.judge.label_fits(line), table.strip.view.lines[line]
    if not fits or table.is_odd(line):
        return False
    if "known" in fits:
        return True
    if "period" in fits:
        return follows_content or table.strip.view.across
    others = (value for index, value in cells.items() if index not in table.strip.labels)
    has_more = any(map(table.strip.is_figure, others))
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
