"""Steps that may fail without costing the planner the results."""

import contextlib
from collections.abc import Iterator

from smoothplan.log import write_log

_LISTENERS: list[list[str]] = []


@contextlib.contextmanager
def cosmetic(what: str, failures: list[str] | None = None) -> Iterator[None]:
    """Page set-up fails without a printer, for one. ``what`` follows "could not"."""
    try:
        yield
    except Exception as error:
        if failures is None or what not in failures:
            write_log(line := f"Could not {what}: {error!r}")
            for heard in _LISTENERS:
                heard.append(line)
            if failures is not None:
                failures.append(what)


@contextlib.contextmanager
def failures_heard() -> Iterator[list[str]]:
    """The lines that go to the log meanwhile."""
    _LISTENERS.append([])
    try:
        yield _LISTENERS[-1]
    finally:
        _LISTENERS.pop()
