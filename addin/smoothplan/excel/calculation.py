"""Bring formulas up to date where the planner has set calculation to manual."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from smoothplan.excel.native import native_for

_IS_CONFINED = ContextVar("is_confined", default=False)


def recalculate(book: Any) -> None:
    """As F9 does: in every open workbook, since this one may read the others."""
    app = book.app
    if app.calculation != "manual":
        return
    if _IS_CONFINED.get():
        for sheet in book.sheets:
            native_for(book).calculate(sheet)
    else:
        app.calculate()


@contextlib.contextmanager
def leaving_other_workbooks() -> Iterator[None]:
    token = _IS_CONFINED.set(True)
    try:
        yield
    finally:
        _IS_CONFINED.reset(token)
