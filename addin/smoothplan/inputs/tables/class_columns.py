"""A Workforce sheet that has a column for each class of worker in place of Value."""

from itertools import count

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.tables.skipped import is_figure
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.tags import is_just_total, is_marked


def class_columns(
    view: View, names: int, settings: list[int]
) -> tuple[int | None, dict[int, Cell]]:
    """The line of headings, and each class's heading by its place in that line.

    ``names`` is where the settings are named, and ``settings`` are their lines. A class is a column of
    figures in the unbroken run of headings beside Setting.
    """
    above = (line for line in view.occupied if settings and line < settings[0])
    tops = [n for n in above if vocabulary.PAIR.meaning(view.cell(n, names).text) == "Setting"]
    found: dict[int, Cell] = {}
    for i in count(names + 1) if tops else ():
        heading = view.cell(tops[-1], i)
        if vocabulary.PAIR.meaning(heading.text) == "Value":
            return None, {}
        if not heading.text:
            break
        is_a_remark = is_marked(heading.text) or is_just_total(heading.text)
        cells = [view.cell(line, i) for line in settings]
        if not is_a_remark and any(is_figure(cell.value) for cell in cells):
            found[i] = heading
    return (tops[-1], found) if found else (None, {})
