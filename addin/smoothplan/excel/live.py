"""Solve or check an open workbook."""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from smoothplan.analysis.result import Result
from smoothplan.analysis.solve import solve
from smoothplan.cells.addresses import address, split_address
from smoothplan.errors import InputError, Level, Message, SmoothplanError
from smoothplan.excel import settings
from smoothplan.excel.calculation import recalculate
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.connect import one_at_a_time
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.patience import ExcelBusy, is_busy
from smoothplan.excel.readers import our_names_in_use, warn_of_moves
from smoothplan.excel.status_bar import showing_progress
from smoothplan.excel.writing.new_sheets import add_sheets, raise_format
from smoothplan.excel.writing.tabs import Tabs
from smoothplan.excel.writing.writer import LiveWriter
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.reader import Account, LinksError, read_fully
from smoothplan.progress import stage
from smoothplan.report.describe import describe, with_messages
from smoothplan.report.ownership import AS_LINKED, roles_for
from smoothplan.report.sheets.as_linked import as_linked_page
from smoothplan.workbook import check_reading
from smoothplan.xlsx.scratch import calculate

_CHANGED = (
    "This cell changed during the solve. The results are for what it held before: solve again."
)


def solve_live(book: Any, overrides: dict[str, Any]) -> Result:
    """``overrides`` are fields of the problem that replace the workbook's."""
    return solve_to_summary(book, overrides)[0]


def solve_to_summary(book: Any, overrides: dict[str, Any]) -> tuple[Result, str | None]:
    """With the name of the Summary if that is hidden, as the planner then sees nothing happen."""
    with one_at_a_time(), _explained(book) as app, settings.status(app, "reading the inputs"):
        settings.recover(app)
        try:
            inputs = LiveBook(book)
            reading = _read(inputs)
            app.status_bar = "smoothplan: solving"
            with showing_progress(app):
                result = solve(replace(reading.problem, **overrides))
            stage("writing the results")
            app.status_bar = "smoothplan: writing the results"
            return _report(app, inputs, result, reading)
        except BaseException:
            with cosmetic("mark the results as out of date"):
                LiveWriter(LiveBook(book)).mark_out_of_date()
            raise


def _report(
    app: Any, inputs: LiveBook, result: Result, account: Account
) -> tuple[Result, str | None]:
    # A fresh look, because the planner can go on typing and moving tabs while we solve.
    now = LiveBook(inputs.book)
    writer = LiveWriter(now)
    placement = writer.own.place(roles_for(result.problem, bool(account.links)))
    if cell := now.first_change(inputs):
        placement.messages.insert(0, Message("warning", _CHANGED, cell))
    result = with_messages(result, [*placement.messages, *account.messages])
    summary = placement.names["Summary"]

    moved = functools.partial(warn_of_moves, inputs, now, writer.own)
    result, pages = describe(result, placement.names, account, writer.own.record(), moved)
    with settings.quiet(app), writer.tabs.visiting(summary, "A1"):
        notes = writer.write(pages, placement, our_names_in_use(inputs, now))
    recalculate(now.book)
    return with_messages(result, notes), None if writer.tabs.is_shown(summary) else summary


def check_live(book: Any) -> tuple[Account, Result | None]:
    """The reading, and the result too if valid inputs have no plan."""
    with one_at_a_time(), _explained(book) as app, settings.status(app, "checking the inputs"):
        settings.recover(app)
        reading = _read(LiveBook(book), shows_links=True)
        with showing_progress(app):
            return reading, check_reading(reading)


def _show_links(book: Any, links: Sequence[Link], messages: Sequence[Message]) -> None:
    """The check's answer stands, even where its sheet cannot be written."""
    with cosmetic("show what the links found"):
        writer = LiveWriter(LiveBook(book))
        placement = writer.own.place([AS_LINKED], only_those=True)
        page = as_linked_page(placement.names[AS_LINKED], links, [*placement.messages, *messages])
        with settings.quiet(book.app), writer.tabs.visiting(page.name, "A1"):
            writer.write_alone(page, placement)


def use_as(book: Any, action: str) -> tuple[list[str], list[Message]]:
    """Add a row to Links for the selected cells."""
    from smoothplan.excel.use_as.command import link_selection

    with one_at_a_time(), _explained(book) as app, settings.status(app, "adding a link"):
        settings.recover(app)
        recalculate(book)
        return link_selection(book, action)


def adopt_live(book: Any) -> tuple[list[Message], list[Message]]:
    """Add the sheet Links. Gives what is to be said of its rows, and of what Excel would not do."""
    from smoothplan.adopt.workbook import sheets_to_add

    with one_at_a_time(), _explained(book) as app, settings.status(app, "looking for the inputs"):
        settings.recover(app)
        recalculate(book)
        live = LiveBook(book)
        pages, messages, has_links = sheets_to_add(live, live.native.sheet_names(book))
        messages += raise_format(live) if has_links else []
        return messages, add_sheets(live, pages)


def add_optional(book: Any, key: str) -> list[Message]:
    from smoothplan.templates.optional import OF_FORMAT_3, pages_for_plan

    with one_at_a_time(), _explained(book) as app, settings.status(app, "adding a sheet"):
        settings.recover(app)
        recalculate(book)
        live = LiveBook(book)
        with showing_progress(app):
            pages = pages_for_plan([key], live, live.native.sheet_names(book))
        messages = raise_format(live) if key in OF_FORMAT_3 else []
        return messages + add_sheets(live, pages)


@contextlib.contextmanager
def _explained(book: Any) -> Iterator[Any]:
    """Gives the application. Errors that the planner has caused are not called faults of ours."""
    app, name = book.app, book.name
    try:
        yield app
    except SmoothplanError:
        raise
    except Exception as error:
        if is_busy(error):
            raise ExcelBusy from error
        if not _is_open(app, name):
            raise SmoothplanError(
                f"{name} was closed or renamed during the solve. Open it and solve again."
            ) from error
        raise


def _is_open(app: Any, name: str) -> bool:
    try:
        return any(book.name == name for book in app.books)
    except Exception:  # Excel itself has gone.
        return False


def _read(live: LiveBook, shows_links: bool = False) -> Account:
    recalculate(live.book)
    try:
        account = _with_hidden_formulas(read_fully(live, calculate=calculate), live)
        if shows_links and account.links:
            _show_links(live.book, account.links, account.messages)
        return account
    except InputError as error:
        if shows_links and isinstance(error, LinksError) and error.links:
            _show_links(live.book, error.links, error.messages)
        cell = next((m.cell for m in error.messages if m.level == "error" and m.cell), None)
        if cell is None or (sheet := split_address(cell)[0]) not in live.sheet_names:
            raise
        tabs = Tabs(live)
        if not tabs.is_shown(sheet):
            text = (
                f"The sheet {sheet} is hidden. Right-click a tab and choose Unhide; if it is not "
                "listed there, ask whoever built the workbook."
            )
            raise InputError([*error.messages, Message("note", text)]) from None
        with tabs.visiting(*split_address(cell)):
            raise


def _with_hidden_formulas(account: Account, live: LiveBook) -> Account:
    text = "This sheet is protected and hides its formulas, so only its values were read."
    level: Level = "note"
    if account.problem.what_ifs:
        level = "warning"
        text += " A what-if does not reach the cells here that are worked out from what it changes."
    said = [Message(level, text, address(name, 0, 0)) for name in sorted(live.without_formulas)]
    return account._replace(messages=(*account.messages, *said))
