"""Solve the workbooks that are dropped on the shortcut. It needs no macro, and does not control Excel."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from smoothplan.errors import EXIT_CODES, SmoothplanError, with_level
from smoothplan.log import unexpected

_MOST_OPENED = 5


def solve_dropped(paths: Sequence[Path]) -> tuple[int, bool]:
    """The exit code, and whether the window has something to say that no open workbook does."""
    from smoothplan.workbook import solve_file

    code, must_stay = 0, False
    for path in paths:
        print(f"Solving {path.name}")
        try:
            result, output = solve_file(path, None, {})
        except Exception as error:
            known = error if isinstance(error, SmoothplanError) else unexpected(error)
            print(*(f"  {with_level(message)}" for message in known.messages), sep="\n")
            code, must_stay = code or EXIT_CODES[known.status], True
            continue
        print(
            *(f"  {with_level(m)}\n" for m in result.messages if m.level != "note"), sep="", end=""
        )
        print(f"  Wrote {output}")
        is_open = len(paths) <= _MOST_OPENED and open_file(output)
        code, must_stay = (
            code or EXIT_CODES[result.status],
            must_stay or not (is_open and result.plan),
        )
    return code, must_stay


def open_file(path: Path) -> bool:
    """As a double click would."""
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError:
            print("  No program here opens it.")
        else:
            return True
    return False
