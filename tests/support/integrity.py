"""What Excel insists on in a package, and a schema validator does not check."""

import posixpath
import re

from lxml import etree

from tests.support.books import parts


def assert_sound(path):
    files = parts(path)
    trees = {n: etree.fromstring(d) for n, d in files.items() if n.endswith((".xml", ".rels"))}
    types = trees["[Content_Types].xml"]
    overrides = [e.get("PartName")[1:] for e in types.iter("{*}Override")]
    defaults = {e.get("Extension").lower() for e in types.iter("{*}Default")}
    assert len(overrides) == len(set(overrides))
    assert set(overrides) <= set(files)
    targets = {}
    for name in (n for n in files if not n.endswith("/") and n != "[Content_Types].xml"):
        assert name in overrides or name.rpartition(".")[2].lower() in defaults
        if name.endswith(".rels"):
            ids = [link.get("Id") for link in trees[name]]
            assert len(ids) == len(set(ids))
            folder = "/" + posixpath.dirname(posixpath.dirname(name))
            for link in (k for k in trees[name] if k.get("TargetMode") != "External"):
                target = posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
                assert target in files, f"{name} points at a missing {target}"
                targets[name, link.get("Id")] = target

    book, styles = trees["xl/workbook.xml"], trees["xl/styles.xml"]
    sheets = book.findall("{*}sheets/*")
    for key in ("name", "sheetId"):
        assert len({sheet.get(key).lower() for sheet in sheets}) == len(sheets)
    names = [(e.get("name"), e.get("localSheetId")) for e in book.iter("{*}definedName")]
    assert len(names) == len(set(names))
    assert all(index is None or int(index) < len(sheets) for _, index in names)
    size = {}
    for table in ("fonts", "fills", "borders", "cellXfs"):
        size[table] = len(styles.find(f"{{*}}{table}"))
        assert int(styles.find(f"{{*}}{table}").get("count", size[table])) == size[table]
    formats = [e.get("numFmtId") for e in styles.iterfind("{*}numFmts/*")]
    assert len(formats) == len(set(formats))
    for xf in styles.find("{*}cellXfs"):
        assert all(int(xf.get(f"{k}Id", 0)) < size[f"{k}s"] for k in ("font", "fill", "border"))
        assert int(xf.get("numFmtId", 0)) < 164 or xf.get("numFmtId") in formats

    selected, formulas = 0, set()
    for entry in sheets:
        link = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
        sheet = trees[targets["xl/_rels/workbook.xml.rels", link]]
        selected += any(v.get("tabSelected") in ("1", "true") for v in sheet.iter("{*}sheetView"))
        rows = [int(row.get("r")) for row in sheet.iterfind("{*}sheetData/*") if row.get("r")]
        assert rows == sorted(set(rows))
        for cell in sheet.iterfind("{*}sheetData/*/*"):
            assert int(cell.get("s", 0)) < size["cellXfs"]
            assert cell.get("t") or not re.search("nan|inf", cell.findtext("{*}v") or "", re.I)
            if cell.find("{*}f") is not None:
                formulas.add((entry.get("sheetId"), cell.get("r")))
    assert selected <= 1
    assert set(_chained(trees.get("xl/calcChain.xml", ()))) <= formulas


def _chained(chain):
    """An entry that names no sheet is on that of the entry before it."""
    sheet = None
    for entry in chain:
        sheet = entry.get("i", sheet)
        yield sheet, entry.get("r")
