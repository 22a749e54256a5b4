"""Lists of setting and value: Settings and Workforce."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from smoothplan.cells.sheet import Cell, Sheet, text_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.class_columns import class_columns
from smoothplan.inputs.tables.headings import with_unit
from smoothplan.inputs.tables.lists import not_recognised
from smoothplan.inputs.tables.skipped import (
    doubt,
    home_of,
    is_figure,
    outside,
    skip_cell,
    skip_lines,
)
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Vocabulary
from smoothplan.inputs.words.spelling import exact, suggestion
from smoothplan.inputs.words.tags import is_marked, is_unrelated
from smoothplan.words import listing

_SEARCHED = 60
NOT_PLACED = "Not placed: "
"""Starts a row that `new --from` leaves for the planner."""


@dataclass
class Pairs:
    values: dict[str, Cell] = field(default_factory=dict)
    labels: dict[str, Cell] = field(default_factory=dict)
    """With any unit that stands beside them added in brackets."""
    classes: dict[str, Cell] = field(default_factory=dict)
    """Where Workforce has a column for each class in place of Value: their headings."""
    by_class: dict[str, dict[str, Cell]] = field(default_factory=dict)


def find_pairs(sheet: Sheet, role: str, findings: Findings) -> Pairs:
    words = findings.words(role)
    pairs, found = Pairs(), _names_and_values(sheet, words)
    if found is None:
        not_recognised(sheet, "the columns 'Setting' and 'Value'", findings)
        if role == "Settings" or exact(sheet.name) == "workforce":
            skip_lines(plain := View(sheet, False), plain.occupied, findings)
        return pairs
    view, names, values = found
    known = [line for line in view.occupied if words.meaning(view.cell(line, names).text)]
    may_have_classes = role == "Workforce" and findings.format >= 3
    top, columns = class_columns(view, names, known if may_have_classes else [])
    _name_classes(pairs, columns, findings)
    values = min(columns, default=values)
    for line in (line for line in view.occupied if line != top):
        label, value = view.cell(line, names), view.cell(line, values)
        name = _owned(label.text, role, findings) or words.meaning(label.text)
        own = {heading.text: view.cell(line, i) for i, heading in columns.items()}
        if not name:
            value = next((cell for cell in own.values() if cell.value is not None), value)
        for each, cell in own.items() if name else ():
            pairs.by_class.setdefault(each, {})[str(name)] = cell
        for cell in (
            view.cell(line, i) for i in sorted(view.lines[line].keys() - {names, values, *columns})
        ):
            index = cell.row if view.across else cell.column
            has_its_own_name = index > values + 1 and isinstance(
                view.cell(line, index - 1).value, str
            )
            is_astray = value.value is None and looks_numeric(cell.value) and not has_its_own_name
            if is_astray and (close := name or words.nearest(label.text)):
                findings.error(cell, f"Is this the value of {close}? Move it to {value.place}.")
            if name and isinstance(cell.value, str) and is_unit(cell.text):
                label = with_unit(label, cell.text)
            elif name and not is_astray and looks_numeric(cell.value):
                _second_number(view, line, cell, value, name, findings)
            else:
                skip_cell(cell, findings, "This lies beside the list and is not read.")
        if name in pairs.values:
            text = f"{name} is already set in {pairs.values[name].place}."
            findings.error(label, f"{text} Keep one of them.")
        elif name:
            pairs.values[name], pairs.labels[name] = value, label
        elif (
            known
            and is_figure(value.value)
            and _is_cut_off(view, line, known)
            and not words.nearest(label.text)
        ):
            outside(label if label.text else value, [value], findings)
        elif vocabulary.PAIR.meaning(value.text) != "Value":
            _unknown_setting(label, value, words, findings)
    if not pairs.values and role == "Workforce":
        text = "This sheet has no settings, so the plan has no workforce."
        findings.warning(view.cell(0, 0), text)
    return pairs


def _owned(label: str, role: str, findings: Findings) -> str | None:
    """Our spelling of a setting such as Open at start: Night."""
    left, _, right = label.partition(":")
    name = vocabulary.owned_on(role, findings.format).meaning(left)
    return f"{name}: {right.strip()}" if name else None


def _name_classes(pairs: Pairs, columns: dict[int, Cell], findings: Findings) -> None:
    for cell in columns.values():
        if exact(cell.text) in map(exact, pairs.classes):
            findings.error(cell, f"Two classes are named '{cell.text}'. Give each its own name.")
        pairs.classes[cell.text] = cell
    if len(columns) > 1 and not findings.is_format_stated:
        text = (
            f"{listing(list(pairs.classes))} are taken as classes of worker, who all work. If only "
            "one column is meant, head it 'Value'. To confirm them, add Format 3 to Settings."
        )
        findings.warning(columns[min(columns)], text)


def _is_cut_off(view: View, line: int, known: list[int]) -> bool:
    """Whether an empty line lies between this one and the settings."""
    between = range(known[-1], line) if line > known[-1] else range(line, known[0])
    is_placed_by_us = view.cell(line, min(view.lines[line])).text.startswith(NOT_PLACED)
    return not is_placed_by_us and any(n not in view.lines for n in between)


def names_settings(sheet: Sheet, words: Vocabulary) -> set[str]:
    """Those that the sheet has a value for, in a list of name and value."""
    if (found := _names_and_values(sheet, words)) is None:
        return set()
    view, names, values = found
    filled = (line for line in view.occupied if values in view.lines[line])
    return {name for line in filled if (name := words.meaning(view.cell(line, names).text))}


def _names_and_values(sheet: Sheet, words: Vocabulary) -> tuple[View, int, int] | None:
    views = [View(sheet, False), View(sheet, True)]
    for view in views:
        for line in view.occupied[:_SEARCHED]:
            cells = sorted(view.lines[line].items())[:_SEARCHED]
            headed = {vocabulary.PAIR.meaning(text_of(v)): i for i, v in reversed(cells)}
            if "Setting" in headed and "Value" in headed:
                return view, headed["Setting"], headed["Value"]
    # With no headings, the names themselves show where the list is and which way it runs.
    votes: Counter[tuple[bool, int, int]] = Counter()
    for view in views:
        for line in view.occupied[:_SEARCHED]:
            cells = sorted(view.lines[line].items())[:_SEARCHED]
            cells = [
                (i, v)
                for i, v in cells
                if not (isinstance(v, str) and is_unit(v)) or i == cells[-1][0]
            ]
            for (i, name), (k, value) in pairwise(cells):
                is_name = words.meaning(text_of(name)) or words.nearest(text_of(name))
                if is_name and not words.meaning(text_of(value)):
                    votes[view.across, i, k] += 1 + looks_numeric(value)
    if not votes:
        return None
    across, names, values = votes.most_common(1)[0][0]
    return views[across], names, values


def _unknown_setting(label: Cell, value: Cell, words: Vocabulary, findings: Findings) -> None:
    text = f"'{label.text}' is not a setting of this sheet."
    if value.value is None:
        if label.value is not None and not is_marked(label.text):
            skip_cell(label, findings, "This has no value beside it and is not read.")
    elif label.value is None:
        findings.pass_over("warning", value, "This value has no setting beside it and is not read.")
    elif label.text.startswith(NOT_PLACED):
        name = label.text.removeprefix(NOT_PLACED)
        text = f"'{name}' could change the plan, but is not used. Put it on an input sheet and"
        findings.error(label, f"{text} delete this row; or change 'Not placed' to 'Note'.")
    elif findings.is_of_a_later_format(label):
        pass
    elif close := words.nearest(label.text, 0.75):
        findings.error(label, f"{text}{suggestion(close)} Correct the name, or remove the row.")
    elif home := home_of(label.text, findings):
        is_old = bool(findings.words(home).spelt(label.text)) and home != "Demand"
        doubt(label, [value], f"{text} Move it to the {home} sheet.", findings, is_old)
    elif is_figure(value.value) or any(
        c.meaning(value.text) for c in (vocabulary.YES_NO, vocabulary.HOLDING_RULES)
    ):
        known = listing(words.names, 12, "or")
        doubt(label, [value], f"{text} If it is {known}, name it so.", findings)
    else:
        findings.group("note", label, "This is not a setting and is not read.")


def _second_number(
    view: View, line: int, cell: Cell, value: Cell, name: str, findings: Findings
) -> None:
    """A column of last year's figures says so. One headed High might be meant."""
    index = cell.row if view.across else cell.column
    above = (view.cell(n, index) for n in reversed(view.occupied) if n < line)
    heading = next((c for c in above if c.text and not looks_numeric(c.value)), None)
    beside = view.cell(line, index - 1)
    if isinstance(beside.value, str) and beside.place != value.place and not is_unit(beside.text):
        findings.pass_over("note", cell, "This lies beside the list and is not read.")
    elif heading and is_unrelated(heading.text):
        findings.pass_over("note", heading, "This is not an input and is not read.")
    elif beside.value is None or view.cell(line, index - 2).value is None:
        outside(heading or cell, [cell], findings)
    else:
        text = f"This is not read: {name} is {value.text}. If it is {cell.text}, enter that in {value.place}."
        findings.pass_over("warning", cell, text)
