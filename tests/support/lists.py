"""Drop-down lists and regional settings, for the emulated Excel.

pyopenvba has no list that reads another sheet, and speaks only American.
"""

from smoothplan.cells.addresses import parse_area
from smoothplan.cells.references import covers
from tests.support import windows
from tests.support.object_model import Recorded
from tests.support.state import STATE, operate


def international(_):
    """As pywin32 gives it: counted from 0, with the row letter after the list separator."""
    decimal, thousands = ".," if STATE.list_separator == "," else ",."
    return (1.0, 1.0, decimal, thousands, STATE.list_separator, "R", "C")


def lists_of(sheet):
    """By area: the entries, or the formula that gives them."""
    return vars(sheet).setdefault("lists", {})


def entries_in(sheet, at):
    """What a planner who opens that cell's list sees."""
    source = next((each for area, each in lists_of(sheet).items() if covers(area, at)), None)
    if not isinstance(source, str):
        return source
    cells = sheet.book.application.vba_get("Range", [source[1:]])
    return [cell.vba_get("Value") for cell in cells.vba_iterate()]


def validation(cells):
    area, lists = parse_area(cells.vba_get("Address")), lists_of(cells.sheet)

    def add(kind, alert, operator, source):
        if area in lists or len(source) > 255:
            raise windows.ComError(text="Add method of Validation class failed")
        separator = STATE.separator_taken
        lists[area] = source if source.startswith("=") else source.split(separator)

    known = {"Add": add, "Delete": lambda: lists.pop(area, None) and None}
    rule = Recorded("Validation", operate, **known)

    def refresh(name):
        operate(name)
        source = next((each for own, each in lists.items() if covers(own, area[:2])), None)
        if name == "Formula1" and source is None:
            raise windows.ComError(text="Application-defined or object-defined error")
        if name == "Formula1":
            is_formula = isinstance(source, str)
            rule._known[name] = source if is_formula else STATE.list_separator.join(source)
        if name == "Value":
            entries = entries_in(cells.sheet, area[:2])
            rule._known[name] = entries is None or cells.vba_get("Value") in entries

    vars(rule)["_operate"] = refresh
    return rule
