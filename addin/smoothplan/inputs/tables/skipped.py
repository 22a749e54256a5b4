"""What is not read. A figure inside a grid is asked about or named; one outside never stops a solve."""

import re
from collections.abc import Iterable, Sequence

from smoothplan.cells.sheet import Cell, Unreadable, Value, text_of
from smoothplan.inputs.findings import Doubt, Findings
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.evidence import ASIDE, MARKED
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import is_dash, looks_numeric
from smoothplan.inputs.values.units import gives_a_scale, is_unit
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import is_everything, is_marked, is_unrelated

REMARK = "This is taken as a title or remark and is not read."
IF_NOT = "If it is not an input, start its name with 'Note'."


def home_of(name: str, findings: Findings) -> str | None:
    """The sheet on which this is an input."""
    sheets = ("Settings", "Workforce", "Costs", "Capacity", "Demand")
    found = ((sheet, findings.words(sheet).meaning(name)) for sheet in sheets)
    return next((sheet for sheet, ours in found if ours not in (None, "Demand", "Product")), None)


def _input_named(name: str, findings: Findings) -> str | None:
    home = home_of(name, findings)
    return findings.words(home).meaning(name) if home else None


def fact_named(text: str, findings: Findings) -> str | None:
    """The column of Products that this is. Stock by itself is what is on hand."""
    name = findings.words("Products").meaning(text)
    return "Opening stock" if gist(text) == ("stock",) else None if name == "Product" else name


def is_figure(value: object) -> bool:
    return looks_numeric(value) and not is_dash(str(value))


def has_numbers(cells: dict[int, Value]) -> bool:
    return any(looks_numeric(value) or isinstance(value, Unreadable) for value in cells.values())


def doubt(
    label: Cell, cells: Iterable[Cell], question: str, findings: Findings, is_old: bool = False
) -> None:
    """For figures inside a grid that the plan has no place for. Their name only sets the tone."""
    if is_marked(label.text):
        findings.leave_out(label, MARKED)
    elif findings.is_of_a_later_format(label):
        pass
    elif is_unrelated(label.text):
        findings.leave_out(label, ASIDE)
    else:
        name = _input_named(label.text, findings)
        findings.doubts.append(
            Doubt(label, list(cells), f"{question} {IF_NOT}", name, is_old=is_old)
        )


def outside(label: Cell, cells: Iterable[Cell], findings: Findings, remedy: str = "") -> None:
    """For figures above, under or beside a grid or list."""
    name = re.split("[:=]", label.text, maxsplit=1)[0]
    if is_marked(label.text) or is_unrelated(name):
        findings.pass_over("note", label, "This is not an input and is not read.")
        return
    if home := home_of(name, findings):
        place = "list" if home in ("Settings", "Workforce") else "grid"
        remedy = f"To use '{name}', put it in the {place} on {home}."
    findings.doubts.append(Doubt(label, list(cells), remedy, _input_named(name, findings), True))


def skip_cell(cell: Cell, findings: Findings, text: str = REMARK) -> None:
    if not _names_a_figure(cell, findings):
        findings.group("note", cell, text, passed_over=is_figure(cell.value))


def skip_lines(view: View, lines: list[int], findings: Findings) -> None:
    for line in lines:
        cells = [view.cell(line, index) for index in sorted(view.lines[line])]
        if not cells[1:] and cells[0].text.startswith("Note: "):  # It says so itself.
            continue
        if not [cell for cell in cells if _names_a_figure(cell, findings)]:
            has_figures = any(is_figure(cell.value) and not _is_a_year(cell) for cell in cells)
            findings.group("note", cells[0], REMARK, passed_over=has_figures)


def skip_column(heading: Cell, cells: Sequence[Cell], is_apart: bool, findings: Findings) -> None:
    """``is_apart`` says that a blank column lies between it and the others."""
    figures = [c for c in cells if is_figure(c.value) or isinstance(c.value, Unreadable)]
    if not any(is_figure(cell.value) for cell in figures):
        findings.group("note", heading, "This column is not an input and is not read.")
    elif is_apart:
        outside(heading, figures, findings)
    elif is_everything(heading.text) or vocabulary.PERIOD.meaning(heading.text):
        findings.leave_out(heading, ASIDE)
    else:
        question = (
            f"What is '{heading.text}'? If it is an input, give it the name that How to lists."
        )
        doubt(heading, figures, question, findings)


def figure_beside(label: Cell, looks_down: bool = True) -> Cell | None:
    """The number or the choice that this names: in its own text, to its right, or under it."""
    cells, row, column = label.sheet.cells, label.row, label.column
    near = [
        label._replace(value=text.strip()) for text in re.split("[:=]", label.text, maxsplit=1)[1:]
    ]
    between = cells.get((row, column + 1))
    places = [(row, column + 1)]
    if between is None or is_unit(text_of(between)):
        places.append((row, column + 2))
    places += [(row + 1, column)] * looks_down
    near += [Cell(label.sheet, *at, cells.get(at)) for at in places]
    choices = (vocabulary.YES_NO, vocabulary.HOLDING_RULES)
    return next(
        (c for c in near if is_figure(c.value) or any(each.meaning(c.text) for each in choices)),
        None,
    )


def doubt_our_name(cell: Cell, findings: Findings) -> bool:
    """Whether this is one of our names, with a value, where it is not read. If so, that is said."""
    name = re.split("[:=]", cell.text, maxsplit=1)[0]
    value = figure_beside(cell) if home_of(name, findings) and not is_unrelated(name) else None
    if value:
        outside(cell, [value], findings)
    return value is not None


def _is_a_year(cell: Cell) -> bool:
    return cell.value in range(1990, 2101)


def _names_a_figure(cell: Cell, findings: Findings) -> bool:
    if not isinstance(cell.value, str) or looks_numeric(cell.value):
        return False
    if gives_a_scale(cell.text):
        findings.warning(cell, "This speaks of a scale, but numbers are used as they stand.")
        return True
    if doubt_our_name(cell, findings):
        return True
    value = figure_beside(cell, looks_down=False)
    is_a_name = len(cell.text.split()) <= 8 and not (readings(cell.value) or is_unit(cell.text))
    if not (value and is_a_name and is_figure(value.value)) or _is_a_year(value):
        return False
    outside(cell, [value], findings)
    return True
