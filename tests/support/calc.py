"""Excel's COM objects, as far as we use them, played by a workbook open in LibreOffice."""

import contextlib
import datetime as dt
import re
from pathlib import Path
from types import SimpleNamespace

from tests.support import windows
from tests.support.object_model import Collection
from tests.support.office import import_uno

_DAY_ZERO = dt.datetime(1899, 12, 30)
_HUNDREDTHS_OF_MM = 2540 / 72
_ERRORS = {532: 2007, 32767: 2042, 524: 2023, 525: 2029}


def struct(name, *values):
    return import_uno().createUnoStruct(f"com.sun.star.{name}", *values)


def rgb(bgr):
    return int.from_bytes(bgr.to_bytes(3, "big"), "little")


class Setters:
    """An object whose properties are only ever set."""

    def __init__(self, **setters):
        vars(self).update(setters)

    def __setattr__(self, name, value):
        vars(self)[name](value)


def uno_setter(target, name, convert=lambda value: value):
    return lambda value: setattr(target, name, convert(value))


def ignored(value):
    pass


class Application:
    Hwnd, StatusBar, Calculation = windows.WINDOW, False, -4105
    ScreenUpdating = DisplayAlerts = EnableEvents = True

    def __init__(self, desktop):
        self.Workbooks = Workbooks(
            Workbook(self, d) for d in desktop.Components if hasattr(d, "Sheets")
        )
        self.Workbooks.Application = self
        self.ActiveWorkbook = self.Workbooks[-1]

    ActiveSheet = property(lambda self: self.ActiveWorkbook.ActiveSheet)


class Workbooks(Collection):
    def __call__(self, name):
        return next(book for book in self if book.Name == name)


class Workbook:
    def __init__(self, application, document):
        self.Application, self.document = application, document
        self.Name = Path(import_uno().fileUrlToSystemPath(document.URL)).name

    Sheets = Worksheets = property(lambda self: Sheets(self))
    Charts = Collection()
    ActiveSheet = property(
        lambda self: Worksheet(self, self.document.CurrentController.ActiveSheet)
    )
    Names = property(lambda self: Names(self.document))
    ProtectStructure = property(lambda self: self.document.isProtected())

    def Activate(self):
        pass

    def Windows(self, index):
        return Setters(DisplayGridlines=uno_setter(self.document.CurrentController, "ShowGrid"))


class Sheets(Collection):
    def __init__(self, book):
        super().__init__(Worksheet(book, sheet) for sheet in book.document.Sheets)
        self.book = self.Parent = book

    def __call__(self, key):
        sheets = self.book.document.Sheets
        return Worksheet(
            self.book, sheets.getByIndex(key - 1) if isinstance(key, int) else sheets[key]
        )

    @property
    def Count(self):
        return self.book.document.Sheets.Count

    def Add(self, Before, After, Count):
        self.book.document.Sheets.insertNewByName("New", After.Index)
        return self("New")


class Worksheet:
    Visible, FilterMode, ListObjects = -1, False, Collection()

    def __init__(self, book, sheet):
        self.Parent, self.sheet, self.document = book, sheet, book.document
        self.Application = book.Application

    Name = property(lambda self: self.sheet.Name, lambda self, name: self.sheet.setName(name))
    Index = property(lambda self: self.sheet.RangeAddress.Sheet + 1)
    ProtectContents = property(lambda self: self.sheet.isProtected())
    Names = property(lambda self: Names(self.sheet))

    def Activate(self):
        self.document.CurrentController.setActiveSheet(self.sheet)

    Select = Activate

    def Copy(self, Before, After):
        self.document.Sheets.copyByName(self.Name, f"{self.Name} (2)", After.Index)

    Cells = property(
        lambda self: Setters(PageBreak=lambda _: self.sheet.removeAllManualPageBreaks())
    )

    def Range(self, address):
        if address[0].isdigit():
            row = self.sheet.Rows.getByIndex(int(address.partition(":")[0]) - 1)
            return Setters(PageBreak=uno_setter(row, "IsStartOfNewPage", bool))
        return Range(self, self.sheet.getCellRangeByName(address))

    def Evaluate(self, formula):
        cells = self.sheet.getCellRangeByName(formula.removeprefix("COUNTA(").removesuffix(")"))
        return cells.computeFunction(
            import_uno().Enum("com.sun.star.sheet.GeneralFunction", "COUNT")
        )

    @property
    def UsedRange(self):
        cursor = self.sheet.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range(self, cursor)

    @property
    def Shapes(self):
        sheet = self.sheet

        class Shapes:
            Count = sheet.DrawPage.Count

            def Item(self, index):
                return SimpleNamespace(
                    Delete=lambda: sheet.Charts.removeByName(sheet.Charts.ElementNames[index - 1])
                )

        return Shapes()

    def ChartObjects(self):
        return ChartObjects(self.sheet)

    @property
    def PageSetup(self):
        styles, name = self.document.StyleFamilies["PageStyles"], f"Page of {self.Name}"
        if name not in styles:
            styles.insertByName(name, self.document.createInstance("com.sun.star.style.PageStyle"))
        self.sheet.PageStyle, style = name, styles[name]

        def turn(orientation):
            style.IsLandscape = orientation == 2
            style.Width, style.Height = sorted((21000, 29700), reverse=orientation == 2)

        return Setters(
            PrintArea=lambda address: self.sheet.setPrintAreas(
                (self.Range(address).cells.RangeAddress,)
            ),
            Orientation=turn,
            Zoom=ignored,
            PrintTitleRows=ignored,
            FitToPagesWide=uno_setter(style, "ScaleToPagesX"),
            FitToPagesTall=uno_setter(style, "ScaleToPagesY", int),
        )


def in_calc(formula):
    return "$" * ("!" in formula) + formula[1:].replace("!", ".")


def from_calc(reference):
    return re.sub(r"^\$?(.*)\.(?=\$[A-Z])", r"\1!", reference)


class Names(Collection):
    """Of a sheet, or of the whole document."""

    def __init__(self, sheet):
        super().__init__(Name(sheet, name) for name in sheet.NamedRanges.ElementNames)
        self.sheet = sheet

    def __call__(self, name):
        if name not in self.sheet.NamedRanges:
            raise windows.ComError(text=f"There is no name {name}")
        return Name(self.sheet, name)

    def Add(self, name, formula):
        name = name.rpartition("!")[2]
        self.sheet.NamedRanges.addNewByName(name, in_calc(formula), struct("table.CellAddress"), 0)
        return Name(self.sheet, name)


class Name:
    def __init__(self, sheet, name):
        self.names, self.key, self.Name = sheet.NamedRanges, name, name
        if not hasattr(sheet, "Sheets"):
            self.Name = f"{sheet.Name}!{name}"

    RefersTo = property(
        lambda self: "=" + from_calc(self.names[self.key].Content),
        lambda self, formula: self.names[self.key].setContent(in_calc(formula)),
    )

    def Delete(self):
        self.names.removeByName(self.key)


class Range:
    def __init__(self, sheet, cells):
        vars(self).update(Worksheet=sheet, cells=cells, formats=sheet.document.NumberFormats)

    Address = property(lambda self: self.cells.AbsoluteName.rpartition(".")[2])
    Left = property(lambda self: self.cells.Position.X / _HUNDREDTHS_OF_MM)
    Top = property(lambda self: self.cells.Position.Y / _HUNDREDTHS_OF_MM)
    Width = property(lambda self: self.cells.Size.Width / _HUNDREDTHS_OF_MM)
    Height = property(lambda self: self.cells.Size.Height / _HUNDREDTHS_OF_MM)
    Formula = property(lambda self: self.cells.FormulaArray)
    NumberFormat = property(
        lambda self: self.formats.getByKey(self.cells.NumberFormat).FormatString
    )
    Interior = property(lambda self: Setters(Color=uno_setter(self.cells, "CellBackColor", rgb)))

    @property
    def Font(self):
        return Setters(
            Bold=uno_setter(self.cells, "CharWeight", lambda bold: 150.0),
            Size=uno_setter(self.cells, "CharHeight"),
            Color=uno_setter(self.cells, "CharColor", rgb),
        )

    def Borders(self, side):
        return Setters(
            Color=uno_setter(
                self.cells, "BottomBorder", lambda c: struct("table.BorderLine", rgb(c), 0, 10, 0)
            )
        )

    @property
    def Value(self):
        rows = [list(row) for row in self.cells.DataArray]
        corner = self.cells.RangeAddress
        for part in self.cells.CellFormatRanges:
            is_date = self.formats.getByKey(part.NumberFormat).Type & 2
            at = part.RangeAddress
            for r in range(at.StartRow, at.EndRow + 1) if is_date else ():
                for c in range(
                    at.StartColumn - corner.StartColumn, at.EndColumn - corner.StartColumn + 1
                ):
                    if isinstance(value := rows[r - corner.StartRow][c], float):
                        rows[r - corner.StartRow][c] = _DAY_ZERO + dt.timedelta(value)
        for r, row in enumerate(rows):
            for c in (c for c, value in enumerate(row) if value is None):
                row[c] = -2146828288 + _ERRORS.get(
                    self.cells.getCellByPosition(c, r).getError(), 2015
                )
        return rows[0][0] if (len(rows), len(rows[0])) == (1, 1) else rows

    @property
    def MergeCells(self):
        cursor = self.Worksheet.sheet.createCursorByRange(self.cells)
        return (
            None
            if any(part.getCellByPosition(0, 0).IsMerged for part in cursor.CellFormatRanges)
            else False
        )

    @property
    def MergeArea(self):
        cursor = self.Worksheet.sheet.createCursorByRange(self.cells)
        cursor.collapseToMergedArea()
        return Range(self.Worksheet, cursor)

    def __setattr__(self, name, value):
        cells = self.cells
        {
            "Value": self._type_in,
            "NumberFormat": self._format,
            "WrapText": uno_setter(cells, "IsTextWrapped"),
            "HorizontalAlignment": uno_setter(cells, "HoriJustify", {-4131: 1, -4152: 3}.get),
            "VerticalAlignment": uno_setter(cells, "VertJustify", {-4160: 1}.get),
            "ColumnWidth": uno_setter(
                cells.Columns, "Width", lambda w: int((7 * w + 5) * 2540 / 96)
            ),
            "RowHeight": uno_setter(cells.Rows, "Height", lambda h: int(h * _HUNDREDTHS_OF_MM)),
        }[name](value)

    def _type_in(self, rows):
        """As in Excel, text is taken as if typed, unless it starts with an apostrophe."""
        rows = rows if isinstance(rows, list) else [[rows]]

        def stored(value):
            if isinstance(value, dt.datetime):
                return (value.replace(tzinfo=None) - _DAY_ZERO) / dt.timedelta(1)
            if isinstance(value, str):
                return value[1:] if value.startswith("'") else ""
            return value

        self.cells.DataArray = tuple(tuple(map(stored, row)) for row in rows)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, str) and value and value[0] != "'":
                    self.cells.getCellByPosition(c, r).FormulaLocal = value
                elif isinstance(value, dt.datetime):
                    Range(self.Worksheet, self.cells.getCellByPosition(c, r))._format("m/d/yyyy")

    def _format(self, code):
        english = struct("lang.Locale", "en", "US", "")
        key = self.formats.queryKey(code, english, False)
        if key < 0:
            with contextlib.suppress(Exception):  # It exists already, in another spelling.
                key = self.formats.addNew(code, english)
        self.cells.NumberFormat = (
            key if key >= 0 else self.formats.queryKey(code.upper(), english, False)
        )

    def SpecialCells(self, kind):
        assert kind == 12, "the visible ones"
        areas = Collection(Range(self.Worksheet, each) for each in self.cells.queryVisibleCells())
        return SimpleNamespace(Areas=areas, Address=",".join(each.Address for each in areas))

    def Merge(self, across):
        for r in range(self.cells.Rows.Count):
            self.cells.getCellRangeByPosition(0, r, self.cells.Columns.Count - 1, r).merge(True)

    def Clear(self):
        self.cells.merge(False)
        self.cells.clearContents(0x7F | 0x300)

    def Select(self):
        self.Worksheet.document.CurrentController.select(self.cells)


class ChartObjects(Collection):
    def __init__(self, sheet):
        super().__init__(SimpleNamespace(Chart=DrawnChart(each)) for each in sheet.Charts)
        self.sheet = sheet

    def Add(self, *place):
        return SimpleNamespace(Chart=Chart(self.sheet, place))


class DrawnChart:
    def __init__(self, chart):
        self.chart = chart

    def SeriesCollection(self):
        sources = self.chart.EmbeddedObject.UsedRangeRepresentations
        return [SimpleNamespace(Formula=f"=SERIES({from_calc(each)})") for each in sources]


class Chart:
    """LibreOffice wants the categories with the data, so the chart is made once those are known."""

    _oleobj_ = SimpleNamespace(GetIDsOfNames=lambda *_: 0, Invoke=lambda *_: True)
    Legend = property(
        lambda self: Setters(Position=lambda _: setattr(self.made.Legend, "Alignment", 4))
    )

    def __init__(self, sheet, place):
        self.sheet, self.place, self.made = sheet, place, None

    def SetSourceData(self, source, plot_by):
        assert plot_by == 2, "by columns"
        self.source = source.cells.RangeAddress

    def SeriesCollection(self):
        return Collection(
            self._series(i) for i in range(self.source.EndColumn - self.source.StartColumn + 1)
        )

    def Axes(self, which, group):
        diagram, letter = self.made.Diagram, "XY"[which - 1]
        setattr(diagram, f"Has{letter}AxisTitle", True)
        title = Setters(Text=uno_setter(getattr(diagram, f"{letter}AxisTitle"), "String"))
        return Setters(
            HasTitle=ignored, AxisTitle=title, MinimumScale=uno_setter(diagram.YAxis, "Min")
        )

    def _make(self, categories):
        if self.made:
            return
        assert categories.cells.RangeAddress.StartColumn == self.source.StartColumn - 1
        area = self.sheet.getCellRangeByPosition(
            self.source.StartColumn - 1,
            self.source.StartRow,
            self.source.EndColumn,
            self.source.EndRow,
        )
        name = f"{self.sheet.Name} {self.sheet.Charts.Count}"
        box = struct("awt.Rectangle", *(int(v * _HUNDREDTHS_OF_MM) for v in self.place))
        kind = {4: "Line", 51: "Bar", 52: "Bar", 75: "XY"}[self.ChartType]
        self.sheet.Charts.addNewByName(name, box, (area.RangeAddress,), True, kind != "XY")
        self.made = self.sheet.Charts[name].EmbeddedObject
        self.made.Diagram = self.made.createInstance(f"com.sun.star.chart.{kind}Diagram")
        self.made.HasLegend = True
        if self.ChartType == 52:
            self.made.Diagram.Stacked = True

    def _series(self, i):
        def row():
            forms = self.made.FirstDiagram.CoordinateSystems[0].ChartTypes
            return [series for form in forms for series in form.DataSeries][i]

        def retype(kind):
            if kind == 4:
                self.made.Diagram.Stacked = False  # Or LibreOffice ignores the next line.
                self.made.Diagram.NumberOfLines += 1
                columns = self.made.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries
                for series in columns if self.ChartType == 52 else ():
                    series.StackingDirection = import_uno().Enum(
                        "com.sun.star.chart2.StackingDirection", "Y_STACKING"
                    )
            else:
                row().LineStyle = import_uno().Enum("com.sun.star.drawing.LineStyle", "NONE")

        def paint(colour):
            row().Color = rgb(colour)
            if self.ChartType == 75:
                symbol = row().Symbol
                symbol.Style = import_uno().Enum(
                    "com.sun.star.chart2.SymbolStyle", "STANDARD" if i else "NONE"
                )
                row().Symbol = symbol

        line = Setters(Visible=ignored, Solid=lambda: None, ForeColor=Setters(RGB=paint))
        return Setters(
            XValues=self._make,
            ChartType=retype,
            Format=SimpleNamespace(Line=line, Fill=line),
            MarkerStyle=ignored,
            MarkerSize=ignored,
            MarkerForegroundColor=ignored,
            MarkerBackgroundColor=paint,
        )


def attach_to(desktop):
    windows.attach(Application(desktop))
