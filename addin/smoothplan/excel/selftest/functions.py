"""Checks of the worksheet functions, against the paper's Table 3 and Figure 2."""

import functools

from smoothplan.excel.selftest.outcome import Check, NotHere, expect
from smoothplan.excel.selftest.scratch import Scratch, Sheets, workbook_of

_DATA: Sheets = {
    "Data": [[80, 100, 100, 100, 0], [160, 10, 15, 20, 1.6], [240, None, None, None, 2]]
}
_INPUTS = "A1:A3,B1:D1,B2:D2,4"
_CORNER, _ROOM = "A10", "A10:L13"


def _call(formula: str, wanted: dict[str, float], scratch: Scratch) -> None:
    if not scratch.hands.has_functions:
        raise NotHere("The functions need Excel for Windows.")
    scratch.open(workbook_of(_DATA))
    try:
        scratch.cell("Data", _CORNER).formula2 = formula
    except AttributeError:  # Excel 2016 and 2019 do not spill.
        scratch.cell("Data", _ROOM).formula_array = formula
    found = {address: scratch.value("Data", address) for address in wanted}
    if found != wanted:  # A function that fails says why in its own cell.
        found[_CORNER] = scratch.value("Data", _CORNER)
    expect("Its cells", found, wanted)


def _check(name: str, more: str, **wanted: float) -> Check:
    return Check(name, functools.partial(_call, f"={name}({_INPUTS}{more})", wanted))


CHECKS = [
    _check("SMOOTH_COST", "", A10=5940),
    _check("SMOOTH_SCHEDULE", "", F11=100, F12=180, F13=200),
    _check("SMOOTH_PRICES", "", B11=11, B12=15, B13=19),
    _check("SMOOTH_SCENARIOS", ",,,,E1:E3", B11=5940, B12=6340, B13=7660),
]
