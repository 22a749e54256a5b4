"""Find one linked cell in the export, by the words beside and above it."""

from smoothplan.cells.addresses import Position
from smoothplan.cells.ranges import ACROSS, DOWN
from smoothplan.cells.sheet import Cell, Value, text_of
from smoothplan.inputs.exports.finding.fields import laid_out_otherwise
from smoothplan.inputs.exports.parts.extent import RELINK
from smoothplan.inputs.exports.parts.strip import Side, Sides
from smoothplan.inputs.exports.parts.texts import is_wording, key_of, masked
from smoothplan.inputs.links.frame import is_a_figure
from smoothplan.inputs.values.cell_numbers import UnfitError


def find_single(at: Position, old: Sides, new: Sides, asker: Cell, is_a_label: bool) -> Position:
    """``asker`` is the cell of Links. Raises `UnfitError`."""
    finder = _Finder(at, old, new, asker)
    if is_a_label:
        return finder.label()
    return finder.figure()


def _words_down_to(row: int, sides: Sides) -> dict[Position, str]:
    cells = sides.sheet.cells.items()
    return {at: masked(str(value)) for at, value in cells if at[0] <= row and _is_a_word(value)}


def _is_a_word(value: Value | None) -> bool:
    return value is not None and is_wording(value) and not is_a_figure(value)


class _Finder:
    def __init__(self, at: Position, old: Sides, new: Sides, asker: Cell) -> None:
        self._at, self._old, self._new, self._asker = at, old, new, asker
        row, column = at
        left, top = _word_before(old[DOWN], row, column), _word_before(old[ACROSS], column, row)
        self._left = None if left is None else (row, left)
        self._top = None if top is None else (top, column)

    def label(self) -> Position:
        """A name is found as itself. One that has changed is where its neighbours say."""
        if self._at in self._old.sheet.cells and self._matches(self._at, self._new):
            return self._same(self._at)
        if (self._left or self._top) and self._at in self._old.sheet.cells:
            return self.figure()
        return self._at

    def figure(self) -> Position:
        if self._left:
            row, column = self._same(self._left)
            under = self._under_its_heading(row, column)
            return row, self._next_to(DOWN, self._left, (row, column)) if under is None else under
        if self._top:
            row, column = self._same(self._top)
            return self._next_to(ACROSS, self._top, (row, column)), column
        before, now = (_words_down_to(self._at[0], sides) for sides in (self._old, self._new))
        if before == now and (
            before or self._old.sheet.cells.keys() == self._new.sheet.cells.keys()
        ):
            return self._at
        text = (
            f"we cannot tell where it has {self._place(self._at)}, which has no label in the plan."
        )
        raise laid_out_otherwise(self._asker, text)

    def _place(self, at: Position) -> str:
        return Cell(self._old.sheet, *at, None).address

    def _matches(self, at: Position, sides: Sides) -> list[Position]:
        """The cells with the text that the plan has there; or else with other numbers in it."""
        text = text_of(self._old.sheet.cells[at])
        cells = sides.sheet.cells
        if found := [p for p, value in cells.items() if key_of(value) == key_of(text)]:
            return sorted(found)
        known = set(map(key_of, self._old.sheet.cells.values()))
        if sum(masked(key) == masked(text) for key in known) > 1:  # Shift 3 is not Shift 2.
            return []
        texts = ((p, v) for p, v in cells.items() if _is_a_word(v) and key_of(v) not in known)
        return sorted(p for p, value in texts if masked(str(value)) == masked(text))

    def _same(self, at: Position) -> Position:
        """Where the export has this text of the plan. Equal ones are told apart by those around."""
        old, new = (self._matches(at, sides) for sides in (self._old, self._new))
        text = text_of(self._old.sheet.cells[at])
        if not new:
            text = f"it has no '{text}', which the plan has in {self._place(at)}."
            raise laid_out_otherwise(self._asker, text)
        for around in (_row_words, _block_words) if old[1:] or new[1:] else ():
            own = around(self._old, at)
            if alike := [p for p in new if around(self._new, p) == own]:
                old, new = [p for p in old if around(self._old, p) == own], alike
            elif any(around(self._old, p) != own for p in old):
                text = f"it has no '{text}' with '{' '.join(own)}', as the plan has in {self._place(at)}."
                raise laid_out_otherwise(self._asker, text)
        if len(old) == len(new):
            return new[old.index(at)]
        cell = Cell(self._new.sheet, *new[-1], text)
        times = f"{len(new)} times in this file and {len(old)} in the plan"
        raise UnfitError(cell, f"'{text}' is {times}, so we cannot tell which is meant. {RELINK}")

    def _under_its_heading(self, row: int, label: int) -> int | None:
        """The column that has the plan's heading, in the nearest row over this one that has it."""
        above = [p for p in self._matches(self._top, self._new) if p[0] < row] if self._top else []
        nearest = [column for r, column in above if r == above[-1][0] and column != label]
        return nearest[0] if len(nearest) == 1 else None

    def _next_to(self, side: int, before: Position, now: Position) -> int:
        """By its place among the cells that follow the label."""
        line, own = self._at[side], self._at[1 - side]
        old = _following(self._old[side], line, before[1 - side], own)
        new = _following(self._new[side], now[side], now[1 - side], None)
        figures = [i for i in new if is_a_figure(self._new[side].lines[now[side]][i])]
        has_lost_its_heading = side == DOWN and self._top is not None and len(old) > 1
        if own not in old or not new:
            return now[1 - side] + own - before[1 - side]
        if len(old) == 1 and len(figures) == 1:
            return figures[0]
        # The first of a series, such as the stock before the first month, stays the first.
        is_a_series = len(old) > 2 and old.index(own) < len(new) and own == old[0]
        if (len(old) == len(new) or is_a_series) and not has_lost_its_heading:
            return new[old.index(own)]
        cell = Cell(self._new.sheet, *now, self._new.sheet.cells[now])
        text = (
            f"We cannot tell which figure of '{cell.text}' is the plan's {self._place(self._at)}."
        )
        raise UnfitError(cell, f"{text} {RELINK}")


def _word_before(view: Side, line: int, index: int) -> int | None:
    """The nearest, but not beyond a gap that parts it from other figures."""
    cells = view.lines.get(line, {})
    last, has_figures = index, False
    for n in sorted((n for n in cells if n < index), reverse=True):
        if last - n > 1 and view.across and (has_figures or not _is_a_word(cells[n])):
            return None
        if _is_a_word(cells[n]):
            return n
        last, has_figures = n, True
    return None


def _following(view: Side, line: int, label: int, own: int | None) -> list[int]:
    """The filled cells after a label, up to the next word that follows a figure."""
    cells, found = view.lines.get(line, {}), list[int]()
    for index in sorted(n for n in cells if n > label):
        is_done = own in found if own is not None else any(is_a_figure(cells[n]) for n in found)
        if _is_a_word(cells[index]) and is_done:
            break
        found.append(index)
    return found


def _row_words(sides: Sides, at: Position) -> list[str]:
    """Those before it in its row."""
    cells = sides[DOWN].lines[at[0]]
    return [key_of(cells[n]) for n in sorted(cells) if n < at[1] and _is_a_word(cells[n])]


def _block_words(sides: Sides, at: Position) -> list[str]:
    """Those of the nearest row over it that has no figure: its headings, or its caption."""
    view = sides[DOWN]
    for line in reversed([n for n in view.occupied if n < at[0]]):
        if not any(map(is_a_figure, view.lines[line].values())):
            return view.wording(line)[:2]
    return []
