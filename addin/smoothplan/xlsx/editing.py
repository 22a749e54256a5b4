"""Change one number on a sheet of the planner's file."""

from lxml import etree

from smoothplan.cells.addresses import column_number
from smoothplan.cells.sheet import Cell
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.package import MAIN


def set_number(host: XlsxBook, cell: Cell, number: int) -> None:
    """The cell has a value already, and no formula. It keeps its format."""
    root, row = host.package.edit(host.links[cell.sheet.name].target), -1
    for line in root.iter(f"{MAIN}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for element in line if row == cell.row else ():
            place = element.get("r")
            column = column_number(place.rstrip("0123456789")) if place else column + 1
            if column == cell.column:
                element.attrib.pop("t", "")
                element[:] = []
                etree.SubElement(element, f"{MAIN}v").text = str(number)
