"""The figures that run along nothing: lists of parameters, small tables, and remarks with a number."""

import re
from collections import defaultdict
from collections.abc import Iterator

from smoothplan.adopt.tables.figures import Figure, is_a_figure, one_label, title_over, wording_for
from smoothplan.adopt.wording import Wording, is_of_a_plan, is_only_a_unit
from smoothplan.catalogue import inputs
from smoothplan.cells.addresses import Position
from smoothplan.cells.ranges import Range
from smoothplan.cells.sheet import Cell, Sheet, text_of
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.evidence import numbers_in
from smoothplan.inputs.values.number_syntax import is_dash
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import is_all_ours

_REACH, _LONGEST_LIST = 4, 60
_NUMBER = re.compile(
    r"(?P<sign>[$€£] ?)?(?<![\w.,-])(?P<number>\d+(?:[.,]\d+)*)(?![\w-])(?P<after> ?(?:%|[^\W\d]+)?)"
)


def listed_figures(sheet: Sheet, taken: set[Position]) -> list[Figure]:
    """Each number that no other table has taken. A long column of them is one figure."""
    tables, found = _tables(sheet, taken), []
    for column, rows in _columns(sheet, taken):
        top = Cell(sheet, rows[0], column, sheet.cells[rows[0], column])
        above = _heading(sheet, rows[0], column)
        if len(rows) > _LONGEST_LIST:
            own = Range(sheet.name, (rows[0], column, rows[-1], column))
            wording = wording_for(top, above.text if above else "", "", [])
            found.append(Figure(sheet, own, wording, tables[top[1:3]]))
        elif not _numbers_a_list(sheet, rows, column):
            cells = (Cell(sheet, row, column, sheet.cells[row, column]) for row in rows)
            found += [_single(cell, above, tables[cell[1:3]]) for cell in cells]
    found += _choices(sheet, tables)
    return sorted(found, key=lambda figure: figure.range.area)


def remarks_with_figures(
    sheet: Sheet, figures: list[Figure]
) -> Iterator[tuple[Figure, list[float]]]:
    """Such as 'At most 10 hours of overtime', each with its quantities. 'Table 3' has none."""
    labels = {name.range.area[:2] for figure in figures for name in figure.names}
    for at, text in sheet.cells.items():
        if type(text) is not str or at in labels or is_a_figure(text) or not is_of_a_plan(text):
            continue
        amounts = [m["number"] for m in _NUMBER.finditer(text) if _is_an_amount(m)]
        is_alone = not any(is_a_figure(sheet.cells.get((at[0], at[1] + n))) for n in (1, 2))
        if amounts and is_alone and not readings(text):
            own = Range(sheet.name, (*at, *at))
            yield Figure(sheet, own, Wording(text_of(text)), (sheet.name, at)), numbers_in(amounts)


def _is_an_amount(match: re.Match[str]) -> bool:
    """It has a unit, or ends a clause of several words. A year is none."""
    before, after = match.string[: match.start()], match["after"].strip()
    has_unit = bool(match["sign"]) or after == "%" or (after.isalpha() and is_unit(after))
    is_a_year = re.fullmatch(r"(19|20)\d\d", match["number"]) and not has_unit
    return not is_a_year and (has_unit or (not after and len(before.split()) > 2))


def _tables(sheet: Sheet, taken: set[Position]) -> dict[Position, tuple[str, Position]]:
    """For each cell, the first of those that it hangs together with."""
    found: dict[Position, tuple[str, Position]] = {}
    free = sheet.cells.keys() - taken
    for start in sorted(free):
        todo = [] if start in found else [start]
        found.setdefault(start, (sheet.name, start))
        while todo:
            row, column = todo.pop()
            for at in (
                (row + 1, column),
                (row - 1, column),
                (row, column + 1),
                (row, column - 1),
                (row, column + 2),
                (row, column - 2),
            ):
                is_near = abs(at[1] - column) < 2 or is_a_figure(
                    sheet.cells.get((row, max(at[1], column)))
                )
                if at in free and at not in found and is_near:
                    found[at] = found[start]
                    todo.append(at)
    return found


def _columns(sheet: Sheet, taken: set[Position]) -> Iterator[tuple[int, list[int]]]:
    """Each unbroken stretch of figures down a column. A blank beside a name does not break it."""
    rows: dict[int, list[int]] = defaultdict(list)
    for at, value in sheet.cells.items():
        if (
            at not in taken
            and is_a_figure(value)
            and not (isinstance(value, str) and is_dash(value))
        ):
            rows[at[1]].append(at[0])
    for column, own in rows.items():
        stretch: list[int] = []
        for row in sorted(own):
            between = range(stretch[-1] + 1, row) if stretch else ()
            if not all(_is_a_gap_in_a_table(sheet, r, column) for r in between):
                yield column, stretch
                stretch = []
            stretch.append(row)
        yield column, stretch


def _is_a_gap_in_a_table(sheet: Sheet, row: int, column: int) -> bool:
    value = sheet.cells.get((row, column))
    has_figures = any(is_a_figure(sheet.cells.get((row, column + n))) for n in (-2, -1, 1, 2))
    return (value is None and has_figures) or is_dash(text_of(value))


def _heading(sheet: Sheet, row: int, column: int) -> Cell | None:
    row -= 1
    while row > 0 and _is_a_gap_in_a_table(sheet, row, column):
        row -= 1
    value = sheet.cells.get((row, column))
    is_text = isinstance(value, str) and not is_a_figure(value)
    return Cell(sheet, row, column, value) if is_text else None


def _numbers_a_list(sheet: Sheet, rows: list[int], column: int) -> bool:
    values = [sheet.cells[row, column] for row in rows]
    has_names = all(isinstance(sheet.cells.get((row, column + 1)), str) for row in rows)
    is_first = not any((row, column - 1) in sheet.cells for row in rows)
    return has_names and is_first and values == [*range(1, len(rows) + 1)]


def _single(cell: Cell, above: Cell | None, table: tuple[str, Position]) -> Figure:
    sheet, row, column = cell[:3]
    lefts, unit = _left_of(cell)
    left: Cell | None = max(lefts, key=_tells_most) if lefts else None
    caption = title_over(sheet, row, lefts[-1].column if lefts else column, column)
    contexts = [caption]
    is_in_a_row = any(is_a_figure(sheet.cells.get((row, column + n))) for n in (-1, 1))
    words = gist(above.text) if above else ()
    if above and left and not is_in_a_row:
        if words in (("cost",), ("capacity",)):  # A list headed Cost may have hours in it too.
            contexts, above = [above.text, *contexts], None
        elif not (is_all_ours(above.text) or is_unit(above.text) or is_of_a_plan(above.text)):
            above = None
    if {*words} <= {"value", "amount", "data", "quantity"} and left:
        above = None
    remark = _words_after(cell)
    if remark and _is_a_unit(remark):
        unit, remark = remark, ""
    elif len(remark) < 3 or is_a_figure(
        sheet.cells.get((row, column + 2))
    ):  # A symbol, or a label.
        remark = ""
    if left and (vocabulary.ALL.meaning(left.text) or (above and _is_a_period(left))):
        left = None
    if left and above and is_only_a_unit(left.text) and not is_only_a_unit(above.text):
        unit, left = left.text, None
    label = " ".join(each.text.rstrip(":= ") for each in filter(None, (left, above)))
    names = [one_label(each) for each in ([*lefts, above] if above else lefts)]
    wording = wording_for(cell, label, unit, contexts)
    return Figure(
        sheet, one_label(cell).range, wording, table, names, caption=caption, remark=remark
    )


def _words_after(cell: Cell) -> str:
    after = cell.sheet.cells.get((cell.row, cell.column + 1))
    return after if isinstance(after, str) and not is_a_figure(after) else ""


def _tells_most(label: Cell) -> tuple[bool, ...]:
    """Of a name, a symbol and a remark."""
    return is_of_a_plan(label.text), is_all_ours(label.text), len(label.text) > 3


def _is_a_period(cell: Cell) -> bool:
    return any(reading.kind in ("month", "week", "quarter") for reading in readings(cell.value))


def _is_a_unit(text: str) -> bool:
    """Like pounds per quarter, though we know no pounds."""
    return is_unit(text) or ("per" in gist(text)[:2] and len(gist(text)) < 7)


def _left_of(cell: Cell) -> tuple[list[Cell], str]:
    """The texts that stand together before it, the nearest first; and any unit among them."""
    sheet, found, blanks = cell.sheet, list[Cell](), 0
    for column in range(cell.column - 1, max(cell.column - 40, -1), -1):
        value = sheet.cells.get((cell.row, column))
        blanks += value is None
        if isinstance(value, str) and not is_a_figure(value):
            if value.strip("<=>≤≥: "):
                found.append(Cell(sheet, cell.row, column, value))
        elif found or blanks >= _REACH:
            break
    if found[1:] and is_only_a_unit(found[0].text):
        return found[1:], found[0].text
    return found, ""


def _choices(sheet: Sheet, tables: dict[Position, tuple[str, Position]]) -> Iterator[Figure]:
    """One of our settings that takes a word, such as Whole units with yes beside it."""
    for (row, column), table in tables.items():
        text, value = sheet.cells[row, column], sheet.cells.get((row, column + 1))
        if (
            not isinstance(text, str)
            or value is None
            or is_a_figure(value)
            or (row, column - 1) in tables
        ):
            continue
        for home in ("Settings", "Workforce"):
            name = vocabulary.on(home).spelt(text)
            if name and inputs.on(home)[name].kind.measure == "words":
                own = one_label(Cell(sheet, row, column + 1, value)).range
                yield Figure(sheet, own, Wording(text_of(text)), table)
