"""The sheet What if. Each scenario is the records with their cells changed, read again."""

from dataclasses import replace

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells import limits
from smoothplan.cells.sheet import Book, Cell, Sheet
from smoothplan.errors import InputError, Message
from smoothplan.inputs.assemble.problem import ProblemReader
from smoothplan.inputs.comparisons.dependents import (
    CannotFollowError,
    Dependents,
    cells_of,
    sources,
)
from smoothplan.inputs.comparisons.formula_graph import FormulaGraph
from smoothplan.inputs.comparisons.grid_edits import GridEdit
from smoothplan.inputs.comparisons.list_edits import ListEdit
from smoothplan.inputs.comparisons.row_edits import edit_rows
from smoothplan.inputs.comparisons.steps import Step, read_step
from smoothplan.inputs.exports.export import Calculate
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.records import Records, numbers_for
from smoothplan.inputs.tables.lists import Listing, find_listing
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import is_aside
from smoothplan.model.problem import Problem
from smoothplan.words import listing

SHEET = inputs.WHAT_IF.sheet


def read_what_ifs(
    sheet: Sheet,
    records: Records,
    base: Problem,
    numbers: Numbers,
    book: Book,
    calculate: Calculate | None,
) -> dict[str, Problem]:
    """``records`` are of all of Demand's periods."""
    findings, found = numbers.findings, {}
    scenarios = _scenarios(sheet, findings)
    limits.enforce("scenarios", len(scenarios))
    graph = (
        _graph(records, book, calculate, findings)
        if scenarios and numbers.ledger.formulas
        else None
    )
    for cell, rows in scenarios:
        steps = [step for row in rows if (step := read_step(row, records, numbers))]
        dependents = Dependents(graph, records) if graph else None
        try:
            changed = _edited(records, steps, dependents, findings)
        except CannotFollowError as error:
            text = (
                f"'{cell.text}' is not costed: {error.cell.address} depends on what it changes, and we "
                "cannot work that formula out again. Give that input a row of its own here, first, "
                "with 'Set to'."
            )
            findings.pass_over("warning", cell, text)
            continue
        if dependents and dependents.followed:
            text = f"With '{cell.text}', the formulas in {listing(list(dependents.followed), 6)} change too."
            findings.note(cell, text)
        if changed is None or len(steps) < len(rows):
            continue
        for step, row in zip(steps, rows):
            cells = [each for each in row.values() if each.text]
            numbers.ledger.add(inputs.WHAT_IF, cell.text, [step.words], cells)
        try:
            problem = ProblemReader(changed, numbers_for(changed, findings.afresh())).problem()
        except InputError as error:
            errors = (message for message in error.messages if message.level == "error")
            findings.add(_at_the_scenario(message, cell) for message in errors)
            continue
        found[cell.text] = problem
        if replace(base, commitments={}) == problem:
            findings.warning(
                cell, f"'{cell.text}' changes nothing in the periods that are planned."
            )
    return found


def _graph(
    records: Records, book: Book, calculate: Calculate | None, findings: Findings
) -> FormulaGraph:
    cells = (each for cell in cells_of(records).values() for each in sources(cell))
    graph = FormulaGraph(book, cells, calculate)
    for cell in graph.untraced:
        text = (
            "We cannot tell which cells this formula reads, so it keeps its value in every what-if."
        )
        findings.group("warning", cell, text)
    return graph


def _scenarios(sheet: Sheet, findings: Findings) -> list[tuple[Cell, list[dict[str, Cell]]]]:
    """Each one's name and rows."""
    table = find_listing(sheet, findings.words(SHEET), findings, key=inputs.CHANGED_SHEET.name)
    if table is None:
        return []
    for name, each in inputs.on(SHEET).items():
        if each.is_required and name not in table.headings:
            findings.error(
                next(iter(table.headings.values())), f"This sheet needs a column '{name}'."
            )
            return []
    if not _has_sound_headings(sheet, table, findings):
        return []
    found: dict[str, tuple[Cell, list[dict[str, Cell]]]] = {}
    above = None
    for row in table.rows:
        if row["Scenario"].text:
            above = row["Scenario"]
        elif above:
            findings.group(
                "note", row["Scenario"], "A blank scenario is taken to be the one above it."
            )
        else:
            findings.error(row["Scenario"], "This row has no scenario. Type a name for it.")
            continue
        found.setdefault(exact(above.text), (above, []))[1].append(row)
    return list(found.values())


def _has_sound_headings(sheet: Sheet, table: Listing, findings: Findings) -> bool:
    """A column that we passed over might narrow a change, which would then apply too widely."""
    errors, known = findings.error_count, {cell[1:3] for cell in table.headings.values()}
    axis = 0 if len({row for row, _ in known}) == 1 else 1
    lines = {row["Sheet"][1 + axis] for row in table.rows}
    filled = {at[1 - axis] for at in sheet.cells if at[axis] in lines}
    for at, value in sheet.cells.items():
        if at[axis] != min(known)[axis] or at[1 - axis] not in filled:
            continue
        cell = Cell(sheet, *at, value)
        if at in known and ("%" in cell.text or "percent" in gist(cell.text)):
            text = (
                "Remove the percent from this heading. For 10% more, enter 1.1 under 'Multiply by'."
            )
            findings.error(cell, text)
        elif plain(cell.text) == "period" or (at not in known and not is_aside(cell.text)):
            text = (
                f"What is '{cell.text}'? Periods go under From and To, and a product under Column, "
                "as in 'Demand: Chairs'. If it is a remark, start this heading with 'Note'."
            )
            findings.error(cell, text)
    return findings.error_count == errors


def _edited(
    records: Records, steps: list[Step], dependents: Dependents | None, findings: Findings
) -> Records | None:
    changed, is_whole = records.copy(), True
    changed.lists.pop("Commitments", None)
    unsaid = numbers_for(records, findings.afresh())
    for step in steps:
        try:
            if step.role in GRIDS or _is_by_period(step, changed, findings):
                GridEdit(changed, step, unsaid, findings).apply()
            elif step.role in (inputs.ROUTE.sheet, inputs.RULE.sheet):
                edit_rows(changed, step, unsaid)
            else:
                ListEdit(changed, step, unsaid).apply()
            if dependents:
                dependents.follow(changed, step.limit is None)
        except UnfitError as error:
            findings.error(error.cell, error.text)
            is_whole = False
    return changed if is_whole else None


def _is_by_period(step: Step, records: Records, findings: Findings) -> bool:
    """A wage that is given or changed by period is changed as a grid's column is."""
    name = findings.words(step.role).meaning(step.column.text.partition(":")[0])
    each = inputs.on(step.role).get(name or "")
    if each is None or not (each.by_period and each.of == "class"):
        return False
    return bool(step.limit) or any(key.input is each for key in records.series)


def _at_the_scenario(message: Message, name: Cell) -> Message:
    """The inputs were sound without it, so the remedy is on this sheet."""
    if (message.cell or "").startswith(name.address.rpartition("!")[0] + "!"):
        return replace(message, text=f"With '{name.text}': {message.text}")
    return Message(
        "error", f"With '{name.text}', the inputs no longer fit. {message}", name.address
    )
