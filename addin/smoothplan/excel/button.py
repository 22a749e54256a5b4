"""A click on the ribbon, from its request to the message box."""

import os
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

from smoothplan.errors import InputError, Message, SmoothplanError, with_level
from smoothplan.excel import settings
from smoothplan.excel.connect import find_book, load_xlwings, one_at_a_time
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.native import native_for
from smoothplan.excel.status_bar import ask_to_cancel
from smoothplan.log import unexpected, write_log
from smoothplan.progress import Cancelled
from smoothplan.version import VERSION
from smoothplan.words import money

_MOST_LINES = 8
_FAILED = {
    "solve": "The plan was not solved.",
    "adopt": "The links could not be added.",
    "add": "The sheet was not added.",
    "use": "No link was added.",
    "selftest": "The self-test did not run.",
}
NO_PERMISSION = (
    "macOS does not let Python control Excel (error -1743). In System Settings, Privacy & Security, "
    "Automation, turn on Microsoft Excel under each program that lists it."
)


def main(request: str) -> int:
    """Returns 0 whenever the planner has been told the outcome; the add-in speaks up otherwise."""
    action, _, rest = request.partition(":")
    book = None
    try:
        if action == "serve":
            load_xlwings().serve(rest)
            return 0
        if action == "cancel":
            ask_to_cancel()
            return 0
        version, digits, window = rest.split(":")
        book = find_book(bytes.fromhex(digits).decode("utf-16-be", "replace"), int(window))
        if version != VERSION:
            raise SmoothplanError(
                f"The add-in is version {version} and the program is {VERSION}. Close Excel and "
                "run Setup again, or this in a terminal: smoothplan excel install"
            )
        if action.startswith("add-"):
            _add(book, action.removeprefix("add-"))
        elif action.startswith("use-"):
            _use_as(book, action)
        else:
            _PLAIN_ACTIONS[action](book)
    except Cancelled:
        return _tell_failure(book, "Cancelled. No figure in the workbook was changed.")
    except Exception as error:
        known = error if isinstance(error, SmoothplanError) else unexpected(error)
        heading = _FAILED.get(action.partition("-")[0], "The check did not pass.")
        if action == "check" and isinstance(error, InputError):
            heading = "The inputs need attention."
        is_refused = "-1743" in str(error)
        return _tell_failure(
            book, NO_PERMISSION if is_refused else _listed(heading, known.messages)
        )
    return 0


def _solve(book: Any) -> None:
    from smoothplan.excel.live import solve_to_summary

    result, hidden = solve_to_summary(book, {})
    where = f"The sheet {hidden} is hidden; it says more." if hidden else "The Summary says more."
    if result.plan is None:
        errors = [m for m in result.messages if m.level == "error"]
        _alert(book, _listed(where, errors), is_failure=True)
    elif hidden:
        warnings = [m for m in result.messages if m.level == "warning"]
        _alert(book, _listed(f"Total cost: {money(result.plan.total_cost)}. {where}", warnings))


def _check(book: Any) -> None:
    from smoothplan.excel.live import check_live
    from smoothplan.report.sheets.as_read import in_short

    reading, result = check_live(book)
    heading = (
        "The inputs can be read, but have no plan." if result else "The inputs are ready to solve."
    )
    heading = "\n".join([heading, "", *in_short(reading)])
    _alert(book, _listed(heading, result.messages if result else reading.messages))


def _adopt(book: Any) -> None:
    from smoothplan.excel.live import adopt_live

    of_rows, of_excel = adopt_live(book)
    to_do = [message for message in of_rows if message.level == "warning"]
    step = "Settle these on the sheet Links" if to_do else "Read the sheet To review"
    _alert(book, _listed(f"The links are added. {step}, then click Solve.", [*to_do, *of_excel]))


def _add(book: Any, key: str) -> None:
    from smoothplan.excel.live import add_optional

    if messages := add_optional(book, key):
        _alert(book, _listed("The sheet is added.", messages))


def _use_as(book: Any, action: str) -> None:
    from smoothplan.excel.live import use_as

    lines, messages = use_as(book, action)
    advice = (
        "If a label is wrong or missing, correct it in that row. Check inputs shows what it finds."
    )
    _alert(book, _listed("\n".join([*lines, advice]), messages))


def _self_test(book: Any) -> None:
    from smoothplan.excel.selftest.run import run_self_test

    app = book.app  # Excel may drop an empty workbook when the first scratch one opens.
    report = run_self_test(app)
    text = (
        f"Self-test: {report.verdict}\n\nIts page is {report.path}. It has nothing of yours in it, "
        "and can be sent to us as it is."
    )
    native_for(app).alert(app, text, report.has_failed)
    with cosmetic("open the self-test's page"):
        if sys.platform == "win32":
            os.startfile(report.path)
        elif sys.platform == "darwin":
            subprocess.run(["open", report.path], check=True)


def _recover(book: Any) -> None:
    """launch.sh asks for this when Python was killed. On Windows the add-in sees to it."""
    with one_at_a_time():
        settings.recover(book.app)
        book.app.status_bar = False
    _alert(book, "Python stopped before it finished. Solve again.", is_failure=True)


_PLAIN_ACTIONS = {
    "solve": _solve,
    "check": _check,
    "adopt": _adopt,
    "selftest": _self_test,
    "recover": _recover,
}


def _alert(book: Any, text: str, is_failure: bool = False) -> None:
    native_for(book).alert(book.app, text, is_failure)


def _listed(heading: str, messages: Sequence[Message]) -> str:
    lines = [with_level(message) for message in messages]
    if len(lines) > _MOST_LINES:
        log = write_log("\n".join(lines))
        more = f"{len(lines) - _MOST_LINES} more"
        lines[_MOST_LINES:] = [f"{more} are listed in {log}." if log else f"And {more}."]
    return "\n\n".join([heading, *lines])


def _tell_failure(book: Any, text: str) -> int:
    try:
        if book is not None:
            _alert(book, text, is_failure=True)
            return 0
    except Exception as error:
        unexpected(error)
    write_log(text)
    if sys.platform == "darwin":  # There the add-in is not waiting for our exit code.
        script = ["on run argv", 'display alert "smoothplan" message (item 1 of argv)', "end run"]
        subprocess.run(
            ["osascript", *(part for line in script for part in ("-e", line)), text], check=False
        )
    return 1
