"""Put result sheets into the planner's file, touching no part that we need not touch."""

import re
from collections.abc import Sequence

from lxml import etree

from smoothplan.cells.addresses import absolute, quoted
from smoothplan.report.ownership import MARK, Placement, mark_for
from smoothplan.report.page import NAME, Page, defined_names
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.charts import chart_space
from smoothplan.xlsx.drawing import drawing
from smoothplan.xlsx.package import MAIN, RELATION, Element, Package, child, links_part, relative
from smoothplan.xlsx.sheet_data import sheet_data
from smoothplan.xlsx.styles import BARE_STYLES, CellFormats
from smoothplan.xlsx.worksheet import FOOTER, worksheet

_ORDER = (
    "workbookPr workbookProtection bookViews sheets functionGroups externalReferences definedNames "
    "calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing "
    "fileRecoveryPr webPublishObjects extLst"
)
_OUR_NAMES = (MARK, "_xlnm.Print_Area", "_xlnm.Print_Titles", "_xlnm._FilterDatabase")
_FOOTER = re.compile(rb"<headerFooter[ >].*?</headerFooter>", re.DOTALL)
_SELECTED = re.compile(rb"""tabSelected=["'](1|true)""")


def add_sheets(host: XlsxBook, pages: Sequence[Page]) -> None:
    """These become the planner's own, so they get no mark."""
    splice(host, pages, Placement(), are_results=False)


def splice(
    host: XlsxBook, pages: Sequence[Page], placement: Placement, are_results: bool = True
) -> None:
    book = host.package.edit(host.part)
    others = [link.target for name, link in host.links.items() if name not in placement.replaced]
    if are_results and _reads_results(host, others, pages):
        child(book, "calcPr", _ORDER).set("fullCalcOnLoad", "1")
    formats = CellFormats(host.package.edit(_styles_part(host)))

    if are_results:
        _define_names(book, pages)
    # Two selected tabs would be edited together, so the planner's choice stands if there is one.
    heads = {
        name: host.package.parts.get(link.target, b"")[:4000] for name, link in host.links.items()
    }
    selected = [name for name, head in heads.items() if _SELECTED.search(head)]
    footers = {}
    if placement.replaced:
        _drop_calculation_chain(host)
    for page in pages:
        if page.name in placement.replaced:
            footers[page.name] = _footer(host.package.parts[host.links[page.name].target])
            _vacate(host, page.name, placement.kept.get(page.name))
    for number, page in enumerate(pages):
        is_active = page.name in selected or (not selected and number == 0)
        cells, footer = sheet_data(page, formats, host.is_1904), footers.get(page.name) or FOOTER
        sheet = worksheet(page, cells, is_active, footer, _code_name(heads.get(page.name, b"")))
        index = _seat(host, page.name, _add_parts(host.package, page, sheet))
        if are_results:  # A print area on a sheet of theirs would leave out the rows that they add.
            set_what_is_printed(book, page, index)
            _name_on_sheet(book, index, MARK, mark_for(page)).set("hidden", "1")
        if is_active and not selected:
            child(child(book, "bookViews", _ORDER), "workbookView", "workbookView").set(
                "activeTab", index
            )


def set_what_is_printed(book: Element, page: Page, index: str) -> None:
    """``index`` is the place of the page's sheet among the workbook's."""
    _name_on_sheet(book, index, "_xlnm.Print_Area", absolute(page.name, page.printed))
    if page.heading_row is not None:
        row = page.heading_row + 1
        _name_on_sheet(book, index, "_xlnm.Print_Titles", f"{quoted(page.name)}!${row}:${row}")


def _name_on_sheet(book: Element, index: str, name: str, formula: str) -> Element:
    names = child(book, "definedNames", _ORDER)
    defined = etree.SubElement(names, f"{MAIN}definedName", name=name, localSheetId=index)
    defined.text = formula
    return defined


def _footer(sheet: bytes) -> str:
    """With the header. One with a picture needs other parts, and stays on the kept copy."""
    found = _FOOTER.search(sheet, max(sheet.rfind(b"</sheetData>"), 0))
    return found[0].decode(errors="replace") if found and b"&amp;G" not in found[0] else ""


def _define_names(book: Element, pages: Sequence[Page]) -> None:
    """A name whose figure is gone shows #N/A, and never another figure."""
    names = child(book, "definedNames", _ORDER)
    wanted = defined_names(pages)
    for old in names:
        if (name := old.get("name", "")).startswith(NAME) and old.get("localSheetId") is None:
            old.text = wanted.pop(name, "NA()")
    for name, reference in wanted.items():
        etree.SubElement(names, f"{MAIN}definedName", name=name).text = reference


def _reads_results(host: XlsxBook, parts: list[str], pages: Sequence[Page]) -> bool:
    """Whether a formula of the planner's might read our cells, and so hold an old value."""
    names = b"|".join(re.escape(page.name.encode()) for page in pages)
    reference = re.compile(
        rb"(" + names + rb")('|&apos;)?[!:]|INDIRECT\(|[>(,*/+-]" + NAME.encode(), re.IGNORECASE
    )
    defined = [
        e.text or ""
        for e in host.root.iter(f"{MAIN}definedName")
        if e.get("name") not in _OUR_NAMES and not e.get("name", "").startswith(NAME)
    ]
    sheets = (host.package.parts.get(part, b"") for part in parts)
    texts = [data for data in sheets if b"f>" in data] + [text.encode() for text in defined]
    return any(reference.search(text) for text in texts)


def _styles_part(host: XlsxBook) -> str:
    """A script may have written a workbook with no styles at all."""
    if part := host.package.linked(host.part, "styles"):
        return part
    part = host.package.add("xl/styles.xml", BARE_STYLES, "spreadsheetml.styles")
    if not host.package.linked(host.part, "styles"):
        host.package.link(host.part, "styles", part)
    return part


def _code_name(old_head: bytes) -> str | None:
    """In a workbook with macros, Excel ties each sheet to a VBA module by this name."""
    found = re.search(rb'sheetPr [^>]*codeName="([^"<&]*)"', old_head)
    return found[1].decode(errors="replace") if found else None


def _add_parts(package: Package, page: Page, sheet: str) -> str:
    """The sheet with its charts. Returns the name of the sheet's part."""
    part = package.add("xl/worksheets/sheet1.xml", sheet, "spreadsheetml.worksheet")
    if page.charts:
        frames = package.add("xl/drawings/drawing1.xml", drawing(page), "drawing")
        package.link(part, "drawing", frames)
        for chart in page.charts:
            added = package.add("xl/charts/chart1.xml", chart_space(page, chart), "drawingml.chart")
            package.link(frames, "chart", added)
    return part


def _seat(host: XlsxBook, name: str, part: str) -> str:
    """Give the sheet its old slot, or the last one, so that no sheet-scoped name changes hands."""
    sheets = child(host.root, "sheets", _ORDER)
    if name in host.entries:
        host.package.edit(links_part(host.part))
        host.links[name].element.set("Target", relative(host.part, part))
    else:
        number = (
            max((int(entry.get("sheetId", 0)) for entry in host.entries.values()), default=0) + 1
        )
        link = host.package.link(host.part, "worksheet", part)
        attributes = {"name": name, "sheetId": str(number), f"{{{RELATION}}}id": link}
        # formualizer knows the attribute only by its usual prefix.
        host.entries[name] = etree.SubElement(
            sheets, f"{MAIN}sheet", attributes, nsmap={"r": RELATION}
        )
    return str(list(host.entries).index(name))


def _vacate(host: XlsxBook, name: str, keep_as: str | None) -> None:
    package, part = host.package, host.links[name].target
    index = str(list(host.entries).index(name))
    for defined in host.root.findall(f"{MAIN}definedNames/*[@localSheetId='{index}']"):
        if defined.get("name") in _OUR_NAMES:
            _detach(defined)
    if keep_as is None:
        for old in _family(package, part):
            package.remove(old)
        return
    # The old part itself becomes the copy, so that all on it survives.
    _seat(host, keep_as, part)
    for element in package.edit(part).iter(f"{MAIN}sheetView", f"{MAIN}sheetPr"):
        element.attrib.pop("tabSelected", "")
        element.attrib.pop("codeName", "")
    own = re.compile(rf"(?<![\w'])(?:{re.escape(name)}|'{re.escape(name)}')!")
    for chart in (p for p in _family(package, part) if re.search(r"/chart\d*\.xml$", p)):
        for formula in package.edit(chart).iter("{*}f"):
            formula.text = own.sub(f"'{keep_as}'!", formula.text or "")


def _drop_calculation_chain(host: XlsxBook) -> None:
    """It lists the cells with formulas. Excel rebuilds a missing one, and offers to repair a stale one."""
    for link in host.package.links(host.part):
        if link.kind == "calcChain":
            host.package.edit(links_part(host.part))
            _detach(link.element)
            host.package.remove(link.target)


def _family(package: Package, part: str) -> list[str]:
    """A sheet with its drawings, charts and their settings."""
    found = [part]
    for member in found:
        owned = ("drawing", "chart", "chartStyle", "chartColorStyle", "printerSettings")
        found += [
            k.target for k in package.links(member) if k.kind in owned and k.target not in found
        ]
    return [member for member in found if member in package.parts]


def _detach(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
