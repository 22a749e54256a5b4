"""Number formats as this Excel spells them.

Depending on its language and on how it is called, Excel takes a format in the American form or
the local one, as xlwings' users report. The wrong one shows 5940 as 5940,0 or a date as
"yyyy". So we type a few samples, and see what Excel made of them.
"""

import datetime as dt
import re
from collections.abc import Callable
from typing import Any

SAMPLE_CELLS = {(2, column) for column in range(1, 5)}
"""B3 to E3."""


class Dialect:
    def __init__(self, sheet: Any, prepare: Callable[[dt.date], object]) -> None:
        """``sheet`` is one of ours, and has just been cleared."""
        scratch = sheet.range("B3:E3")
        scratch.raw_value = [["1.5%", "1,5%", "1,000", prepare(dt.datetime(2027, 3, 4))]]
        point, comma, self._date = (str(sheet.range(c).number_format) for c in ("B3", "C3", "E3"))
        grouped = sheet.range("D3").raw_value
        scratch.clear()
        mark = re.search(r"0([.,])0+ ?%", f"{point} {comma}")
        self._mark = mark[1] if mark else "."
        self._groups = self._mark == "." and grouped == 1000

    def spell(self, code: str) -> str:
        if "yy" in code:
            is_english = "yy" in self._date.lower() and "d" in self._date.lower()
            return code if is_english else self._date
        return (code if self._groups else code.replace("#,##", "")).replace(".", self._mark)
