"""From a workbook's cells to a problem. The command and the button both read through here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from smoothplan.catalogue import inputs, links
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import InputError, Message
from smoothplan.inputs.assemble.doubts import settle_doubts
from smoothplan.inputs.assemble.later_inputs import say_which_are_later
from smoothplan.inputs.assemble.leftovers import is_blank_plan, warn_of_examples
from smoothplan.inputs.assemble.measures import their_measures
from smoothplan.inputs.assemble.problem import ProblemReader
from smoothplan.inputs.columns.format_number import stated_format
from smoothplan.inputs.columns.sheet_records import sheet_records
from smoothplan.inputs.columns.survey import Survey, find_settings, survey_sheets
from smoothplan.inputs.exports.export import Calculate, Export
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.own_sheets import format_beside_links
from smoothplan.inputs.links.sheet import LinksSheet, find_links
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.records.records import Key, Records, numbers_for
from smoothplan.inputs.tables.elsewhere import look_elsewhere
from smoothplan.inputs.tables.sheet_roles import load_sheets, sheet_names
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.values.ledger import Entry
from smoothplan.model.problem import Problem


class Reading(NamedTuple):
    problem: Problem
    messages: tuple[Message, ...]
    """Warnings and notes: all that was skipped or assumed."""


class Account(NamedTuple):
    """A reading, with where each input came from."""

    problem: Problem
    messages: tuple[Message, ...]
    calendar: Calendar
    entries: list[Entry]
    in_hours: bool
    """Shifts are counted in hours."""
    currency: str | None
    unit: str | None
    links: Sequence[Link] = ()
    longer: Problem | None = None
    """With the periods that Last period leaves out, if there are any and they can be read."""


class LinksError(InputError):
    """The inputs cannot be used, but each row of Links can still say what it found."""

    def __init__(self, messages: Iterable[Message], links: Sequence[Link] = ()) -> None:
        super().__init__(messages)
        self.links = links


def read_problem(book: Book) -> Reading:
    """Raises `InputError`, with every problem found, if there is any."""
    account = read_fully(book)
    return Reading(account.problem, account.messages)


def read_fully(
    book: Book, export: Export | None = None, calculate: Calculate | None = None
) -> Account:
    """With an ``export``, the workbook's links are followed into that.

    ``calculate`` works out the formulas that depend on a what-if's change.
    """
    sheet = find_links(book)
    stated = format_beside_links(book) if sheet else None
    findings = Findings((stated.number if stated else None) if sheet else stated_format(book))
    findings.is_an_export = export is not None
    if sheet and _may_be_read(sheet, findings):
        return _through_links(sheet, book, export, calculate, findings)
    if export:
        text = "The plan given for its links has no sheet Links to read. Add one, and point at its figures."
        raise InputError([Message("error", text), *findings.messages()])
    chosen = sheet_names(book, findings)
    sheets = load_sheets(book, chosen, findings)
    survey = survey_sheets(sheets, find_settings(sheets, findings), None, findings)
    known = [*chosen.values(), *([sheet.sheet.name] if sheet else [])]
    elsewhere = look_elsewhere(book, known, findings) if survey.calendar else []
    records = sheet_records(survey, findings)
    return _account(book, calculate, survey, records, numbers_for(records, findings), elsewhere)


def _may_be_read(sheet: LinksSheet, findings: Findings) -> bool:
    heading = sheet.cell(sheet.top, "Input")
    if findings.format < links.FORMAT:
        text = f"This sheet is not read, because Settings says Format {findings.format}."
        findings.pass_over(
            "warning", heading, f"{text} If it is an input, set Format to {links.FORMAT}."
        )
    elif sheet.sheet.blanks_may_hide_errors:
        text = "In this kind of file we cannot tell a link's formula from a typed figure."
        findings.error(heading, f"{text} Save the workbook as .xlsx.")
        findings.stop_if_errors()
    return findings.format >= links.FORMAT


def _through_links(
    sheet: LinksSheet,
    book: Book,
    export: Export | None,
    calculate: Calculate | None,
    findings: Findings,
) -> Account:
    from smoothplan.inputs.links.reading import LinksReader

    if export:
        from smoothplan.inputs.exports.reading import ExportReader

        reader: LinksReader = ExportReader(sheet, book, export, findings)
    else:
        reader = LinksReader(sheet, book, findings)
    try:
        # An export's cells are not the plan's, so formulas over them cannot be worked out again.
        account = _account(book, None if export else calculate, *reader.read())
        return account._replace(links=reader.links)
    except InputError as error:
        raise LinksError(error.messages, reader.links) from None


def _account(
    book: Book,
    calculate: Calculate | None,
    survey: Survey,
    records: Records,
    numbers: Numbers,
    elsewhere: Sequence[Sheet] = (),
) -> Account:
    reader, findings = ProblemReader(records, numbers), numbers.findings
    seen = [*survey.sheets.values(), *elsewhere]
    problem = _with_comparisons(
        reader.problem(seen), survey.sheets, records, reader, book, calculate
    )
    settle_doubts(seen, numbers.ledger, findings)
    findings.stop_if_errors()
    if not (findings.is_format_stated or records.free_link):
        say_which_are_later(numbers.ledger, findings)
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
        longer=_longer(records, reader.records.calendar, findings),
    )


def _longer(records: Records, planned: Calendar, findings: Findings) -> Problem | None:
    if planned.span.stop == len(planned.whole.periods):
        return None
    whole = records.copy()
    del whole.singles[Key(inputs.LAST_PERIOD)]
    try:
        return ProblemReader(whole, numbers_for(whole, findings.afresh())).problem()
    except InputError:  # Rows outside the plan need not be sound.
        return None


def _with_comparisons(
    problem: Problem,
    sheets: dict[str, Sheet],
    records: Records,
    reader: ProblemReader,
    book: Book,
    calculate: Calculate | None,
) -> Problem:
    mine, changes = (sheets.get(each.sheet) for each in (inputs.MY_OUTPUT, inputs.WHAT_IF))
    if not (
        mine or changes or records.has_any(inputs.MY_OUTPUT.sheet) or records.has_any(links.SHEET)
    ):
        return problem
    from smoothplan.inputs.comparisons.my_figures import read_my_figures
    from smoothplan.inputs.comparisons.my_plan import read_my_plan
    from smoothplan.inputs.comparisons.what_if import read_what_ifs

    my_plan = read_my_plan(mine, reader.records, reader.numbers)
    more = read_my_figures(reader.records, reader.numbers, is_whole=reader.records is records)
    what_ifs = (
        read_what_ifs(changes, records, problem, reader.numbers, book, calculate) if changes else {}
    )
    reader.findings.stop_if_errors()
    return replace(problem, my_plan=my_plan, what_ifs=what_ifs, **more)
