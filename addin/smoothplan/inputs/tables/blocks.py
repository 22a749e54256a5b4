"""A sheet may have a second grid: the rest of the year, other inputs, or something else."""

from collections.abc import Collection

from smoothplan.cells.sheet import text_of
from smoothplan.inputs.findings import Doubt, Findings
from smoothplan.inputs.periods.calendar import identity
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.corner import Corner, is_label, period_word
from smoothplan.inputs.tables.skipped import is_figure
from smoothplan.inputs.tables.view import Table
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_aside, is_marked, is_unrelated

_END = 1 << 21
_MOST_BLOCKS = 60


def blocks(corner: Corner) -> list[Corner]:
    """The grid at this corner and any others, in order, each seeing only its own cells."""
    view, line, index = corner
    starts = [n for n in view.occupied if n == line or _starts_a_block(corner, n)][:_MOST_BLOCKS]
    found = []
    for k, start in enumerate(starts):
        rows = range(start if k else 0, (starts[k + 1 :] or [_END])[0])
        band = view.part(lines=rows) if len(starts) > 1 else view
        keys = [index, *_keys_beside(Corner(band, start, index))]
        for j, key in enumerate(keys):
            span = range(key if j else 0, (keys[j + 1 :] or [_END])[0])
            found.append(Corner(band.part(indexes=span) if keys[1:] else band, start, key))
    return found


def _starts_a_block(first: Corner, line: int) -> bool:
    view, heading, index = first
    cells, under = view.lines[line], view.below(line, 1)
    if not under or any(map(looks_numeric, cells.values())):
        return False
    others = {i: value for i, value in cells.items() if i != index}
    repeats = all(view.lines[heading].get(i) == value for i, value in others.items())
    is_heading = period_word(cells.get(index)) or (repeats and line > heading + 1)
    return bool(others and is_heading) and (
        line > heading or is_label(view.lines[under[0]].get(index), ())
    )


def _keys_beside(corner: Corner) -> list[int]:
    view, line, index = corner
    headings, keys = view.lines[line], []
    under = [view.lines[n] for n in view.below(line, 3)]
    seen: set[str] = set()
    is_apart, previous = False, index
    for i in sorted(i for i in headings if i > index):
        is_apart, previous = is_apart or i > previous + 1, i
        name, before = exact(text_of(headings[i])), [cells.get(i - 1) for cells in under]
        if is_apart and period_word(headings[i]) not in (None, "Day"):
            keys.append(i)
        elif (
            name in seen
            and i - 1 not in keys
            and i - 1 > index
            and (period_word(headings.get(i - 1)) or any(is_label(value, ()) for value in before))
        ):
            keys.append(i - 1)
        seen.add(name)
    return keys[:_MOST_BLOCKS]


def continues(first: Table, other: Table) -> bool:
    """The same columns, for other periods."""

    def columns(table: Table) -> set[str]:
        filled = (c for c in table.columns if any(is_figure(x.value) for x in table.cells(c)))
        return {exact(c.name) for c in filled if not is_aside(c.name)}

    def periods(table: Table) -> Collection[object]:
        return {identity(label, readings(label.value)) for label in table.labels}

    is_new = bool(other.labels) and not {*periods(first)} & {*periods(other)}
    return is_new and columns(first) == columns(other)


def leave_out(corner: Corner, findings: Findings) -> None:
    view, line, index = corner
    cell = view.cell(line, index)
    names = [text_of(v) for i, v in view.lines[line].items() if i != index]
    cells = (view.cell(n, i) for n in view.below(line) for i in view.lines[n] if i != index)
    figures = [each for each in cells if is_figure(each.value)]
    above = text_of(view.sheet.cells.get((cell.row - 1, cell.column)))
    if not figures or all(map(is_unrelated, names)) or is_marked(above):
        findings.group("note", cell, "A second grid starts here, and is not read.", bool(figures))
    else:
        remedy = "It starts a second grid: if that has inputs, join it to the first."
        findings.doubts.append(Doubt(cell, figures, remedy, is_outside=True))
