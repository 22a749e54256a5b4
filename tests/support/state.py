"""What the emulated Excel is doing. "#N" is an issue of xlwings."""

from collections import Counter

from tests.support import windows


class State:
    """Tests set these to play the planner."""

    def reset(self):
        self.operations = Counter()
        self.before = lambda name: None
        """Called before each operation. It may raise, or change the workbook."""
        self.rejections = 0
        """So many calls are rejected, as while a cell is being edited (#1001, #2278, #1359)."""
        self.hides_rejections = False
        """pywin32 reports a rejected look-up as a missing attribute (xlwings' _xlwindows.py)."""
        self.like_macos = False
        """Books and sheets are references by position or name (xlwings' _xlmac.py)."""
        self.nothing_active = False
        """Protected View is in front (Microsoft's page on Application.ActiveWorkbook)."""
        self.grouped = []
        self.table_filter = None
        """The sheet whose filter belongs to its table."""
        self.auto_save = False
        self.cancel_key = 1
        self.series_lost = 0
        """Excel may take a chart's first column of numbers for its X values."""
        self.print_communication = True
        self.printer_calls = 0
        self.unknown_functions = []
        """Excel can expect a caller's local names for them (#459), and then shows #NAME?."""
        self.chart_is_selected = False
        self.chart_sheets = {}
        """The formulas of each one's series, by its name."""
        self.hidden_formulas = []
        """Sheets that refuse to show their formulas once they are protected."""
        self.list_separator = ","
        """Of the regional settings. A drop-down list or an address is read back with it."""
        self.separator_taken = ","
        """Between the entries of a list that a caller gives."""


STATE = State()
STATE.reset()


def operate(name):
    if STATE.rejections:
        STATE.rejections -= 1
        raise windows.ComError(windows.REJECTED)
    if name:
        STATE.operations[name] += 1
        STATE.before(name)


def refuse(*members):
    """From now on these fail, and no others."""

    def before(name):
        if name in members:
            raise windows.ComError(text=f"{name} failed")

    STATE.before = before
