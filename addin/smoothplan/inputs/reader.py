"""From a workbook's cells to a problem. The command and the button both read through here."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import Message
from smoothplan.inputs.assemble.doubts import settle_doubts
from smoothplan.inputs.assemble.leftovers import is_blank_plan, warn_of_examples
from smoothplan.inputs.assemble.measures import their_measures
from smoothplan.inputs.assemble.problem import ProblemReader, numbers_for
from smoothplan.inputs.columns.format_number import stated_format
from smoothplan.inputs.columns.sheet_records import sheet_records
from smoothplan.inputs.columns.survey import find_settings, survey_sheets
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.tables.elsewhere import look_elsewhere
from smoothplan.inputs.tables.sheet_roles import load_sheets, sheet_names
from smoothplan.inputs.values.ledger import Entry
from smoothplan.model.problem import Problem


class Reading(NamedTuple):
    problem: Problem
    messages: tuple[Message, ...]
    """Warnings and notes: all that was skipped or assumed."""


@dataclass(frozen=True)
class Account:
    """A reading, with where each input came from."""

    problem: Problem
    messages: tuple[Message, ...]
    calendar: Calendar
    entries: list[Entry]
    in_hours: bool
    """Shifts are counted in hours."""
    currency: str | None
    unit: str | None


def read_problem(book: Book) -> Reading:
    """Raises `InputError`, with every problem found, if there is any."""
    account = read_fully(book)
    return Reading(account.problem, account.messages)


def read_fully(book: Book) -> Account:
    findings = Findings(stated_format(book))
    chosen = sheet_names(book, findings)
    sheets = load_sheets(book, chosen, findings)
    survey = survey_sheets(sheets, find_settings(sheets, findings), None, findings)
    elsewhere = look_elsewhere(book, list(chosen.values()), findings) if survey.calendar else []
    records = sheet_records(survey, findings)
    reader = ProblemReader(records, numbers := numbers_for(records, findings))
    seen = [*sheets.values(), *elsewhere]
    problem = _with_comparisons(reader.problem(seen), sheets, records, reader)
    settle_doubts(seen, numbers.ledger, findings)
    findings.stop_if_errors()
    if is_blank_plan(book):
        warn_of_examples(numbers.ledger, findings)
    assert reader.records.calendar
    return Account(
        problem,
        findings.messages(),
        reader.records.calendar,
        numbers.ledger.entries,
        records.in_hours,
        *their_measures(survey, numbers.units),
    )


def _with_comparisons(
    problem: Problem, sheets: dict[str, Sheet], records: Records, reader: ProblemReader
) -> Problem:
    mine, changes = (sheets.get(each.sheet) for each in (inputs.MY_OUTPUT, inputs.WHAT_IF))
    if not (mine or changes):
        return problem
    from smoothplan.inputs.comparisons.my_plan import read_my_plan
    from smoothplan.inputs.comparisons.what_if import read_what_ifs

    my_plan = read_my_plan(mine, reader.records, reader.numbers) if mine else None
    what_ifs = read_what_ifs(changes, records, problem, reader.numbers) if changes else {}
    reader.findings.stop_if_errors()
    return replace(problem, my_plan=my_plan, what_ifs=what_ifs)
