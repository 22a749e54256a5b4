"""Settle each doubt, now that it is known what the plan uses: a note, a warning or a question."""

import re
from collections import defaultdict
from collections.abc import Iterable

from smoothplan.catalogue import inputs
from smoothplan.cells.addresses import Area, Position
from smoothplan.cells.references import covers, references, within
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.inputs.findings import Doubt, Findings
from smoothplan.inputs.tables.evidence import is_worked_out
from smoothplan.inputs.values.ledger import Ledger
from smoothplan.inputs.words.spelling import plain
from smoothplan.words import listing

_MOST_CELLS_TRIED = 50


class Workings:
    """The cells that the inputs' own formulas read, directly or through others."""

    def __init__(self, sheets: Iterable[Sheet], inputs: Iterable[Cell]) -> None:
        by_name = {sheet.name.casefold(): sheet for sheet in sheets}
        self.areas: dict[str, set[Area]] = defaultdict(set)
        self._names: set[str] = set()
        todo = [(cell.sheet, (cell.row, cell.column)) for cell in inputs]
        done: set[tuple[str, Position]] = set()
        while todo:
            sheet, at = todo.pop()
            if at not in sheet.formulas or (sheet.name, at) in done:
                continue
            done.add((sheet.name, at))
            names = re.findall(
                r"\[@?\[?([^\[\]]+)\]|([^\W\d][\w.]+)(?![\w(!])", sheet.formulas[at].text
            )
            self._names.update(plain(a or b) for a, b in names)
            for name, area in references(sheet.formulas[at], sheet.name, at):
                if area not in self.areas[name] and name in by_name:
                    todo += [(by_name[name], p) for p in within(area, by_name[name].formulas)]
                self.areas[name].add(area)

    def read(self, doubt: Doubt) -> bool:
        """By address; or by a defined name or a table's column that is spelt like its label."""
        return plain(doubt.label.text) in self._names or any(
            covers(area, (cell.row, cell.column))
            for cell in doubt.cells[:_MOST_CELLS_TRIED]
            for area in self.areas.get(cell.sheet.name.casefold(), ())
        )


def settle_doubts(sheets: Iterable[Sheet], ledger: Ledger, findings: Findings) -> None:
    if not findings.doubts:
        return
    workings = Workings(sheets, ledger.formulas)
    outside: dict[str, list[Doubt]] = defaultdict(list)
    for doubt in findings.doubts:
        label, given = doubt.label, ledger.values_of(doubt.name)
        same = given or (_unless_given(doubt.name) if doubt.name else set())
        if workings.read(doubt):
            findings.group("note", label, "This is used only through the formulas that read it.")
        elif same and all(cell.value in same for cell in doubt.cells):
            findings.group(
                "note", label, "This is not read here, but the plan has the same figure."
            )
        elif doubt.is_outside and given - {0}:
            text = f"This is not read: the plan has another figure for {doubt.name}."
            findings.pass_over("note", label, text)
        elif doubt.is_outside:
            outside[label.sheet.name].append(doubt)
        elif all(map(is_worked_out, doubt.cells[1:] or doubt.cells)):
            findings.leave_out(label, "as it is worked out from other cells.")
        elif findings.format == 1 and not doubt.is_old:
            findings.pass_over("warning", label, f"'{label.text}' is left out. {doubt.question}")
        else:
            findings.group("error", label, doubt.question)
    for doubts in outside.values():
        _warn_once(doubts, findings)
    findings.doubts.clear()


def _warn_once(doubts: list[Doubt], findings: Findings) -> None:
    """For all that lies outside the grid on one sheet. One of our own names comes first."""
    first = min(doubts, key=lambda doubt: (doubt.name is None, doubt.label[1:3]))
    names = list(dict.fromkeys(f"'{doubt.label.text}'" for doubt in (first, *doubts)))
    text = f"{listing(names)} {'are' if names[1:] else 'is'} outside the inputs, and so not read."
    findings.pass_over("warning", first.label, f"{text} {first.question}".strip())


def _unless_given(name: str) -> set[float]:
    return {max(each.absent for each in inputs.ALL if each.name == name)}
