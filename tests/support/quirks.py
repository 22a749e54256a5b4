"""What Excel does and pyopenvba does not, each with its evidence. "#N" is an issue of xlwings.

pyopenvba has measured for itself that an edit of a filtered sheet reaches only visible cells.
"""

from pathlib import Path

from pyopenvba._a1 import quote_sheet
from pyopenvba.apps.excel._model import Range
from pyopenvba.apps.excel._visible import visible_areas
from pyopenvba.interpreter._values import MISSING, NOTHING, VBAArray, error

from smoothplan.cells.addresses import absolute, parse_area
from smoothplan.excel import functions
from tests.support import lists, windows
from tests.support.chain import add_calculation_chain
from tests.support.integrity import assert_sound
from tests.support.object_model import Recorded, RecordedCollection
from tests.support.state import STATE, operate
from tests.support.vba_values import plain_value, vba_value

VISIBLE, HIDDEN, VERY_HIDDEN = -1, 0, 2


def charts_of(sheet):
    return vars(sheet).setdefault("recorded_charts", [])


def _chart_objects(sheet):
    def select():
        STATE.chart_is_selected = True

    def add(*place):
        if STATE.grouped:
            raise windows.ComError(text="Charts cannot be inserted in group mode")
        series = []

        def set_source(cells, plot_by):
            address = getattr(cells, "_inner", cells)._object.vba_get("Address")
            top, left, bottom, right = parse_area(address)
            series.clear()
            for number, column in enumerate(range(left, right + 1 - STATE.series_lost), 1):
                title = absolute(sheet.name, (top, column, top, column))
                figures = absolute(sheet.name, (top + 1, column, bottom, column))
                formula = f"=SERIES({title},,{figures},{number})"
                series.append(Recorded("Series", operate, Formula=formula))

        chart = Recorded(
            "Chart",
            operate,
            SetSourceData=set_source,
            SeriesCollection=lambda: RecordedCollection("SeriesCollection", operate, series),
        )
        charts_of(sheet).append(Recorded("ChartObject", operate, Chart=chart, Activate=select))
        return charts_of(sheet)[-1]

    return RecordedCollection("ChartObjects", operate, charts_of(sheet), Add=add)


def _shapes(sheet):
    charts = charts_of(sheet)
    shapes = [Recorded("Shape", operate, Delete=charts.pop) for _ in charts]
    return RecordedCollection("Shapes", operate, shapes)


def _page_setup(sheet):
    """Each write goes to the printer driver (Microsoft's page on PrintCommunication)."""

    def talk(name):
        operate(name)
        STATE.printer_calls += STATE.print_communication

    return vars(sheet).setdefault("page_setup", Recorded("PageSetup", talk))


def _add(sheets, Before=MISSING, After=MISSING, Count=MISSING):
    """Count defaults to the number of selected sheets (Microsoft's page on Sheets.Add)."""
    count = len(STATE.grouped) or 1 if Count is MISSING else Count
    STATE.grouped = []
    return [sheets.Add(Before, After) for _ in range(count)][-1]


def _move(sheet, Before=MISSING, After=MISSING):
    if sheet.visible == VERY_HIDDEN:
        raise error(1004, "Move method of Worksheet class failed")
    return sheet.Move(Before, After)


def _copy(sheet, Before=MISSING, After=MISSING):
    if sheet.visible == VERY_HIDDEN:
        raise error(1004, "Copy method of Worksheet class failed")
    # pyopenvba does not copy tables.
    tables, sheet.tables, known = sheet.tables, [], list(sheet.book.sheets_)
    try:
        sheet.Copy(Before, After)
    finally:
        sheet.tables = tables
    (copy,) = (each for each in sheet.book.sheets_ if each not in known)
    # The copy gets a twin of each of the workbook's names that points at it (Microsoft's KB Q111905).
    for entry in [each for each in sheet.book.names_.entries if "!" not in each.name]:
        old, new = quote_sheet(sheet.name), quote_sheet(copy.name)
        reference = (
            entry.vba_get("RefersTo")
            if hasattr(entry, "vba_get")
            else f"={entry.refers_to}".replace("==", "=")
        )
        if reference.startswith(f"={old}!"):
            copy.vba_get("Names").vba_get(
                "Add", [f"{new}!{entry.name}", reference.replace(old, new)]
            )
    charts_of(copy)[:] = charts_of(sheet)
    vars(copy)["copied_tables"] = len(tables)


def _select(sheet, Replace=MISSING):
    if sheet.visible != VISIBLE or sheet.book.application.vba_get("ActiveWorkbook") != sheet.book:
        raise error(1004, "Select method of Worksheet class failed")
    STATE.grouped = []
    return sheet.Activate()


def _activate(sheet):
    """Going to a tab inside a group leaves the group as it is."""
    if sheet.name not in STATE.grouped:
        STATE.grouped = []
    return sheet.Activate()


def _show_all_data(sheet):
    """A table's filter is its own (#1483, #2619)."""
    if STATE.table_filter == sheet.name:
        raise error(1004, "ShowAllData method of Worksheet class failed")
    return sheet.vba_get("ShowAllData")


def _table_filter(table):
    sheet = table.vba_get("Parent")
    return sheet.vba_get("AutoFilter") if STATE.table_filter == sheet.name else NOTHING


def _unlist(table):
    if STATE.table_filter == (sheet := table.vba_get("Parent")).name:
        STATE.table_filter, sheet.auto_filter = None, None  # Rows that it hid stay hidden.
    sheet.tables[:] = [each for each in sheet.tables if each.name != table.vba_get("Name")]


def _as_understood(value):
    def spoilt(entry):
        starts = tuple(f"={name}(" for name in STATE.unknown_functions)
        return f"=UNKNOWN{entry[1:]}" if str(entry).startswith(starts) else entry

    if not STATE.unknown_functions:
        return value
    if isinstance(value, VBAArray):
        return vba_value([[*map(spoilt, row)] for row in plain_value(value)])
    return spoilt(value)


def _write(cells, value):
    """Under a filter each visible area is filled from the block's first cell (#679, #747)."""
    value = _as_understood(value)
    areas = visible_areas(cells) if isinstance(value, VBAArray) else None
    for part in [Range(cells.sheet, [area]) for area in areas] if areas else [cells]:
        part.vba_set("Value", value)


def _rename(sheet, name):
    """Its own names go with it."""
    names = [entry for entry in sheet.book.names_.entries if "!" in entry.name]
    own = [entry for entry in names if entry.name.rpartition("!")[0].strip("'") == sheet.name]
    sheet.vba_set("Name", name)
    for entry in own:
        entry.name = f"{quote_sheet(name)}!{entry.name.rpartition('!')[2]}"


def _selection(application):
    is_cells = not STATE.chart_is_selected
    return application.vba_get("Selection") if is_cells else Recorded("ChartArea", operate)


def _address(cells, *arguments, **named):
    """It is cut after the last area that fits in 255 characters."""
    text = cells.vba_get("Address", arguments, named)
    text = text if len(text) <= 255 else text[:256].rpartition(",")[0]
    return text.replace(",", STATE.list_separator)


def _formula(cells):
    if cells.sheet in STATE.hidden_formulas and cells.sheet.vba_get("ProtectContents"):
        raise error(1004, "Unable to get the Formula property of the Range class")
    return cells.vba_get("Formula")


def _chart_sheets(_):
    def chart(name, formulas):
        series = [Recorded("Series", operate, Formula=each) for each in formulas]
        found = RecordedCollection("SeriesCollection", operate, series)
        return Recorded("Chart", operate, Name=name, SeriesCollection=lambda: found)

    charts = [chart(*each) for each in STATE.chart_sheets.items()]
    return RecordedCollection("Sheets", operate, charts)


def _select_cells(cells):
    STATE.chart_is_selected = False
    return cells.vba_get("Select")


def _save(book):
    book.vba_get("Save")
    add_calculation_chain(Path(book.vba_get("FullName").replace("\\", "/")))


def _open(books, name):
    """With alerts off, Excel refuses a file that it would offer to repair."""
    try:
        assert_sound(Path(name))
    except AssertionError:
        raise error(1004, f"Open method of Workbooks class failed for {name}") from None
    return books.vba_get("Open", [name])


def _enter_function(cell, formula):
    """As the add-in would answer it, spilled. tests/windows tries the add-in's own part."""
    name, _, inside = formula[1:-1].partition("(")
    if not name.startswith("SMOOTH_"):
        return cell.vba_set("Formula2", formula)

    def rows(text):
        if not text or text[0].isdigit():
            return [[float(text)]] if text else None
        return plain_value(cell.sheet.vba_get("Range", [text]).vba_get("Value"))

    given = [*map(rows, inside.split(",")), *[None] * 8][:8]
    answer = "#NAME?" if name in STATE.unknown_functions else functions.evaluate(name, *given)
    table = answer if isinstance(answer, list) else [[answer]]
    return cell.vba_get("Resize", [len(table), len(table[0])]).vba_set("Value", vba_value(table))


GETTERS = {
    ("Application", "OperatingSystem"): lambda _: "the stand-in",
    ("Workbooks", "Open"): _open,
    ("Workbook", "Save"): _save,
    ("Range", "Select"): _select_cells,
    ("Application", "Selection"): _selection,
    ("Workbook", "Charts"): _chart_sheets,
    ("Range", "Address"): _address,
    ("Range", "Formula"): _formula,
    ("Application", "Hwnd"): lambda _: windows.WINDOW,
    ("Application", "PrintCommunication"): lambda _: STATE.print_communication,
    ("Application", "ActiveWorkbook"): lambda app: (
        NOTHING if STATE.nothing_active else app.vba_get("ActiveWorkbook")
    ),
    ("Application", "International"): lists.international,
    ("Range", "Validation"): lists.validation,
    ("Workbook", "AutoSaveOn"): lambda _: STATE.auto_save,
    ("Sheets", "Add"): _add,
    ("Worksheet", "ChartObjects"): _chart_objects,
    ("Worksheet", "Shapes"): _shapes,
    ("Worksheet", "PageSetup"): _page_setup,
    ("Worksheet", "Move"): _move,
    ("Worksheet", "Copy"): _copy,
    ("Worksheet", "Select"): _select,
    ("Worksheet", "Activate"): _activate,
    ("Worksheet", "ShowAllData"): _show_all_data,
    ("Worksheet", "FilterMode"): lambda sheet: (
        STATE.table_filter != sheet.name and sheet.vba_get("FilterMode")
    ),
    ("ListObject", "AutoFilter"): _table_filter,
    ("ListObject", "Unlist"): _unlist,
}

SETTERS = {
    ("Application", "PrintCommunication"): lambda _, on: setattr(STATE, "print_communication", on),
    ("Worksheet", "Name"): _rename,
    ("Range", "Value"): _write,
    ("Range", "Formula2"): _enter_function,
    ("Range", "FormulaHidden"): lambda cells, _: STATE.hidden_formulas.append(cells.sheet),
    ("Range", "PageBreak"): lambda *_: None,
}
