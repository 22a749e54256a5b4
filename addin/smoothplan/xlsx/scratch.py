"""Work out formulas over cells that stand in no file."""

import datetime as dt
import io

from smoothplan.cells.addresses import a1
from smoothplan.cells.sheet import Sheet
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.write_cell import write_cell


def calculate(sheets: list[Sheet]) -> list[Sheet]:
    """A formula that is not of a proven shape comes back unreadable."""
    import xlsxwriter
    from openpyxl.formula.translate import Translator

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        dates = book.add_format({"num_format": "yyyy-mm-dd"})
        for sheet in sheets:
            copy = book.add_worksheet(sheet.name)
            for at, value in sheet.cells.items():
                write_cell(copy, *at, value, dates if isinstance(value, dt.date) else None)
            for at, formula in sheet.formulas.items():
                text = Translator(f"={formula.text}", a1(*formula.written_at)).translate_formula(
                    a1(*at)
                )
                copy.write_formula(*at, f"{{{text}}}" if formula.is_array else text, None, "")
    return CalculatedBook(XlsxBook(Package(out.getvalue()))).sheets([s.name for s in sheets])[0]
