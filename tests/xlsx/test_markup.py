"""The XML that we write for a page is what XlsxWriter writes for it."""

import io
import re

import openpyxl
import pytest
from lxml import etree

from smoothplan import read_workbook, solve
from smoothplan.cells.ranges import Range
from smoothplan.report.builder import Column, PageBuilder, chart
from smoothplan.report.describe import describe
from smoothplan.report.ownership import MARK, Placement, roles_for
from smoothplan.report.page import PALETTE
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.render import empty_book, render
from smoothplan.xlsx.splice import splice
from tests.support.books import SMALL_TEMPLATES
from tests.support.by_xlsxwriter import written
from tests.support.sampling import some

# XlsxWriter leaves these to the defaults of Excel 2007, and we spell them out.
SPELT_OUT = {
    *("roundedCorners 0", "dispBlanksAs gap", "overlay 0", "varyColors 0", "invertIfNegative 0"),
    *("smooth 0", "delete 0", "majorTickMark out", "minorTickMark none"),
}
# Where we differ on purpose, or in what means nothing.
APART = {"sheetData", "dimension", "plotVisOnly", "axId", "crossAx", "cat", "bodyPr"}


def lines(package, part):
    """One for each element, with its depth."""

    def walk(element, depth):
        tag = etree.QName(element).localname
        is_default = (
            f"{tag} {element.get('val')}" in SPELT_OUT or element.get("sourceLinked") == "1"
        )
        if tag not in APART and not is_default:
            text = (element.text or "").replace("'", "") if tag == "f" else element.text
            yield depth, tag, dict(element.attrib), text
            for each in element:
                yield from walk(each, depth + 1)

    return list(walk(package.read(part), 0))


def seen(data):
    """Each cell with its looks, each chart's categories, and what is printed."""
    for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True):
        yield sheet.title, sheet.print_area, sheet.print_title_rows
        for each in (
            s.cat for c in sheet._charts for plot in c._charts for s in plot.series if s.cat
        ):
            reference = each.strRef or each.numRef
            cache = reference.strCache if each.strRef else reference.numCache
            yield reference.f.replace("'", ""), [point.v for point in cache.pt]
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            font, place, under = cell.font, cell.alignment, cell.border.bottom
            yield (
                (cell.coordinate, cell.value, cell.number_format, cell.fill.fgColor.rgb),
                (font.b, font.sz, font.name, font.color.value, under.style),
                (place.horizontal, place.vertical, place.wrap_text),
            )


def assert_alike(pages):
    splice(book := empty_book(), pages, Placement())
    data, reference = book.package.to_bytes(), written(pages)
    ours, theirs = Package(data), Package(reference)
    parts = sorted(filter(re.compile(r"xl/(worksheets|drawings|charts)/\w+.xml").match, ours.parts))
    assert len(parts) >= len(pages) and {*parts} <= {*theirs.parts}
    for part in parts:
        assert lines(ours, part) == lines(theirs, part), part
    assert list(seen(data)) == list(seen(reference))
    assert ours.parts["xl/workbook.xml"].count(MARK.encode()) == len(pages)


@pytest.mark.parametrize("path", some(SMALL_TEMPLATES, 5, 1), ids=lambda path: path.stem)
def test_the_report_of_an_example(path):
    problem = read_workbook(path).problem
    assert_alike(describe(solve(problem), {role: role for role in roles_for(problem)})[1])


@pytest.mark.parametrize(
    "kind", ["columns and lines", "lines", "stacked columns", "stack and line", "curve and points"]
)
@pytest.mark.parametrize(
    "figures", [[0.5, None, 2.0], [-3.0, *[40.0] * 120]], ids=["small", "long"]
)
def test_each_kind_of_chart(kind, figures):
    count = range(len(figures))
    labels = [float(n) if kind == "curve and points" else f"<{n}> & co" for n in count]
    columns = [
        Column("When", labels, "label"),
        *(Column(name, figures) for name in ("A&B", "C", "D")),
    ]
    page = PageBuilder("Bob's plan", "Title", "What it is")
    page.table(columns)
    page.heading("Charts")
    page.charts(*(chart(kind, columns, PALETTE[:3], 'The "x"', "y < 1") for _ in range(2)))
    assert_alike([page.finish()])


def test_a_workbook_of_its_own_repeats_its_headings_in_print():
    page = PageBuilder("Batch", "Title", "What it is", columns=1)
    page.table([Column("Cost", [1.0, 2.0])])
    sheet = openpyxl.load_workbook(io.BytesIO(render([page.finish()]).to_bytes())).active
    assert (sheet.print_area, sheet.print_title_rows) == ("'Batch'!$A$1:$A$6", "$4:$4")


def test_drop_down_lists():
    page = PageBuilder("Lists", "Title", "What it is").finish()
    choices = [((3, 0, 9, 0), ["a & b", "c"]), ((3, 1, 9, 1), Range("Other sheet", (0, 0, 5, 0)))]
    assert_alike([page._replace(choices=choices)])
