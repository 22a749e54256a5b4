"""A grid of periods: its columns and its lines."""

from collections.abc import Collection

from smoothplan.cells.sheet import Cell, Sheet, Unreadable
from smoothplan.inputs.findings import Doubt, Findings
from smoothplan.inputs.tables.blocks import blocks, continues, leave_out
from smoothplan.inputs.tables.corner import SEARCHED, Corner, find_corner, period_word
from smoothplan.inputs.tables.grid_rows import keep_period_lines
from smoothplan.inputs.tables.headings import (
    Heading,
    Knows,
    is_second_heading,
    names_units,
    read_headings,
    with_unit,
)
from smoothplan.inputs.tables.one_row import find_one_row
from smoothplan.inputs.tables.skipped import is_figure, skip_cell, skip_lines
from smoothplan.inputs.tables.view import Column, Table, View
from smoothplan.inputs.values.units import is_unit, states_a_unit
from smoothplan.inputs.words import vocabulary


def find_grid(
    sheet: Sheet,
    knows: Knows,
    periods: Collection[str],
    findings: Findings,
    vouched: Collection[str] = (),
) -> Table | None:
    """``periods`` are the labels of Demand, once known. Until then, other sheets ``vouched`` for some."""
    if periods and (found := find_one_row(sheet, knows, periods)):
        return _for_all_periods(*found, findings)
    corner = find_corner(sheet, knows, periods)
    if corner is None:
        text = (
            "No grid was found on this sheet. It needs a heading row that starts with 'Period', "
            "and under it a row for each period."
        )
        findings.error(View(sheet, False).cell(0, 0), text)
        return None

    def read(block: Corner, said: Findings) -> Table:
        table = _with_headings(*block, knows, said)
        keep_period_lines(table, periods, vouched, said)
        _unheaded(table, said)
        table.note_hidden(said)
        return table

    found_blocks = [block for block in blocks(corner) if block.view.below(block.line)] or [corner]
    main = next((block for block in found_blocks if block[1:] == corner[1:]), found_blocks[0])
    if found_blocks[1:] and continues(
        *(read(block, Findings(findings.format)) for block in (main, found_blocks[0]))
    ):
        main = found_blocks[0]
    table = read(main, findings)
    for block in found_blocks:
        if block is main:
            continue
        if continues(table, read(block, Findings(findings.format))):
            table.continued.append(more := read(block, findings))
            table.labels += more.labels
            findings.note(more.key.heading, "This block is read as the rest of the first.")
        else:
            leave_out(block, findings)
    return table


def _for_all_periods(corner: Corner, line: int, findings: Findings) -> Table:
    view, heading, index = corner
    label, columns, used = view.cell(line, index), [], {heading, line}
    for i in sorted(i for i in view.lines[heading] if i > index):
        cell = name = view.cell(heading, i)
        for other in (n for n in range(heading + 1, line + 2) if n != line):
            if isinstance((unit := view.cell(other, i)).value, str) and is_unit(unit.text):
                cell = with_unit(cell, unit.text)
                used.add(other)
        cell = with_unit(cell, label.text) if states_a_unit(label.text) else cell
        if i in view.lines[line] or i - 1 in view.lines[heading]:
            columns.append(Column(cell, name.text, i))
    skip_lines(view, [n for n in view.occupied if n not in used], findings)
    place = label if index >= 0 else view.cell(line, 0)
    is_named = period_word(view.cell(heading, index).value) and not is_unit(label.text)
    findings.group(
        "warning" if is_named else "note",
        place,
        "These are the only figures, so they are used for every period.",
    )
    key = Column(view.cell(heading, max(index, 0)), "Period", index)
    table = Table(view, key, columns, [line], [place._replace(value="All")])
    _unheaded(table, findings)
    return table


def _with_headings(view: View, line: int, index: int, knows: Knows, findings: Findings) -> Table:
    headings, under = _headings(view, line, index, knows)
    in_use = {cell[1:3] for cell, _ in headings.values()}
    above = [n for n in view.occupied if n < line]
    skip_lines(
        view,
        [n for n in above if all(view.cell(n, i)[1:3] not in in_use for i in view.lines[n])],
        findings,
    )
    key = Column(view.cell(line, index), view.cell(line, index).text, index)
    columns, end = [], view.end_of_table([i for i in sorted(headings) if i > index], under)
    for i, (cell, name) in sorted(headings.items()):
        if i == index:
            continue
        if isinstance(cell.value, Unreadable) and i <= end:
            findings.error(cell, "A heading shows an error. Type the column's name.")
        elif i < index and _is_a_remark(view, i, name, headings, index, knows):
            skip_cell(cell, findings)
        else:
            columns.append(Column(cell, name, i, apart=i > end))
    return Table(view, key, columns, under)


def _is_a_remark(
    view: View, i: int, name: str, headings: Collection[int], index: int, knows: Knows
) -> bool:
    """When periods run across, what stands above the grid looks like a column before the labels."""
    is_ours = knows(name) or period_word(name) or vocabulary.on("Demand").meaning(name)
    filled = sum(i in cells for cells in view.lines.values())
    is_cut_off = any(other not in headings for other in range(i, min(index, i + SEARCHED)))
    return not is_ours and view.across and (is_cut_off or filled <= 2 < len(view.lines))


def _headings(
    view: View, line: int, index: int, knows: Knows
) -> tuple[dict[int, Heading], list[int]]:
    """Each column's heading, and the lines under the headings."""
    under = view.below(line)
    second = under[0] if under[0] == line + 1 and is_second_heading(view, under[0], index) else None
    labelled = (n for n in under if n != second and names_units(view.cell(n, index).text))
    units = next((n for n in labelled if is_second_heading(view, n, index)), None)
    headings = read_headings(view, line, knows, second, units)
    under = [other for other in under if other not in (second, units)]
    # Years are often written once, over the months, with no heading.
    years = [view.lines[other][index - 1] for other in under if index - 1 in view.lines[other]]
    if index - 1 not in headings and years and all(y in range(1990, 2200) for y in years):
        headings[index - 1] = Heading(view.cell(line, index - 1), "Year")
    return headings, under


def _unheaded(table: Table, findings: Findings) -> None:
    """Say what lies beside the grid with no heading."""
    view = table.view
    headed = {table.key.index, *(column.index for column in table.columns)}
    last = max((column.index for column in table.columns if not column.apart), default=0)
    strays: dict[int, list[Cell]] = {}
    for line in table.lines:
        for index in sorted(view.lines[line].keys() - headed):
            cell = view.cell(line, index)
            if is_figure(cell.value) and min(headed) < index <= last + 1:
                strays.setdefault(index, []).append(cell)
            else:
                skip_cell(cell, findings, "This lies beside the grid and is not read.")
    for index, cells in strays.items():
        text = "This number has no heading and is not read. If it is an input, name it."
        if 2 * len(cells) > len(table.lines) and (index < last or cells[1:]):
            text = (
                "These numbers have no heading. Name the input that they are, or head them 'Note'."
            )
            findings.doubts.append(Doubt(cells[0], cells, text))
            continue
        for cell in cells:
            findings.pass_over("warning", cell, text)
