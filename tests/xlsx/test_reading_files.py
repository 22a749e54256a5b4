"""Formulas without values, other file formats, and files that are wrong or too large."""

import datetime as dt
import json
import random
import struct
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.worksheet.table import Table

from smoothplan import InputError, read_workbook, solve, solve_workbook
from tests.support.books import (
    CLEAN_COST,
    MONTHS,
    RESULTS,
    SHARED,
    SMALL_TEMPLATES,
    TEMPLATES,
    UNITS,
    clean,
    edit,
    need_shared,
    parts,
    rewrite,
    save,
    values,
)
from tests.support.integrity import assert_sound
from tests.support.sampling import some

SHEET = "xl/worksheets/sheet1.xml"


def by_formula(formula="=ROUND(Orders!A{row}*2,0)"):
    rows = [[month, formula.format(row=r)] for r, month in enumerate(MONTHS, 1)]
    return clean(Demand=[["Period", "Demand"], *rows], Orders=[[units / 2] for units in UNITS])


def save_with_zeros(path, sheets, **options):
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
    return path


def first_error(path):
    with pytest.raises(InputError) as caught:
        read_workbook(path)
    return caught.value.messages[0]


@pytest.mark.parametrize("writer", [save, save_with_zeros])
def test_formulas_are_computed_and_named(writer, tmp_path):
    path = writer(tmp_path / "plan.xlsx", by_formula())
    result = solve_workbook(path, tmp_path / "out.xlsx")
    assert result.total_cost == CLEAN_COST
    assert "B2, B3, B4, B5, B6 and B7, so we computed them" in result.messages[-1].text
    assert parts(tmp_path / "out.xlsx")[SHEET] == parts(path)[SHEET]


@pytest.mark.parametrize("writer", [save, save_with_zeros])
@pytest.mark.parametrize("formula", ["=MYMACRO(1)", "=[1]Other!A1", "=B3+1"])
def test_a_formula_that_we_cannot_compute_is_named(writer, formula, tmp_path):
    sheets = clean()
    sheets["Demand"][2][1] = formula
    found = first_error(writer(tmp_path / "plan.xlsx", sheets))
    assert (found.cell, "no stored value" in found.text) == ("Demand!B3", True)


def test_stored_zeros_that_have_lost_their_flag_are_still_computed(tmp_path):
    path = save_with_zeros(tmp_path / "plan.xlsx", by_formula())
    rewrite(
        path,
        {"xl/workbook.xml": parts(path)["xl/workbook.xml"].replace(b' fullCalcOnLoad="1"', b"")},
    )
    assert list(read_workbook(path).problem.products[0].demand) == UNITS


def test_a_zero_among_real_stored_values_is_used_with_a_warning(tmp_path):
    sheets = clean()
    sheets["Demand"][1][1], sheets["Demand"][2][1] = "=600*2", "=MYMACRO(1)"
    path = save_with_zeros(tmp_path / "plan.xlsx", sheets)
    reading = read_workbook(
        rewrite(
            path,
            {
                SHEET: parts(path)[SHEET].replace(
                    b'<v>0</v></c></row><row r="3', b'<v>1200</v></c></row><row r="3'
                )
            },
        )
    )
    assert reading.problem.products[0].demand[:2] == (1200, 0)
    assert (reading.messages[0].level, reading.messages[0].cell) == ("warning", "Demand!B3")


def test_computed_dates_in_a_1904_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plan.xlsx", {"date_1904": True}) as book:
        for name, rows in clean().items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
        for r in range(1, 7):
            date = book.add_format({"num_format": "mmm yy"})
            book.get_worksheet_by_name("Demand").write_formula(r, 0, f"=DATE(2027,{8 + r},1)", date)
    assert read_workbook(tmp_path / "plan.xlsx").problem.periods[::5] == (
        dt.date(2027, 9, 1),
        dt.date(2028, 2, 1),
    )


def test_a_table_with_a_totals_row_hidden_rows_and_odd_formats(tmp_path):
    sheets = clean()
    sheets["Demand"].append(["Total", "=SUBTOTAL(109,B2:B7)"])
    book = openpyxl.load_workbook(save(tmp_path / "plan.xlsx", sheets))
    sheet = book["Demand"]
    sheet.add_table(Table(displayName="Orders", ref="A1:B8", totalsRowCount=1))
    sheet.row_dimensions[3].hidden = True
    formats = ['#,##0 "days"', "[Red]0.00", "0.0E+00", r"0\ \h", "[$kr-414] #,##0", "General"]
    for (cell,), code in zip(sheet["B2:B7"], formats):
        cell.number_format = code
    book.save(tmp_path / "plan.xlsx")
    reading = read_workbook(tmp_path / "plan.xlsx")
    assert list(reading.problem.products[0].demand) == UNITS
    assert any(m.cell == "Demand!A3" and "hidden" in m.text for m in reading.messages)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
@pytest.mark.parametrize("template", some(SMALL_TEMPLATES, 8), ids=lambda p: p.stem)
def test_templates_saved_by_libreoffice_give_the_same_plan(template, suffix, office, tmp_path):
    path = office.convert(template, tmp_path / f"plan{suffix}")
    cost = solve(read_workbook(template).problem).total_cost
    assert solve_workbook(path).total_cost == cost
    assert_sound(tmp_path / "plan-solved.xlsx")
    assert solve(read_workbook(tmp_path / "plan-solved.xlsx").problem).total_cost == cost


def as_strict(path):
    names = {
        b"schemas.openxmlformats.org/spreadsheetml/2006/main": b"purl.oclc.org/ooxml/spreadsheetml/main",
        b"schemas.openxmlformats.org/officeDocument/2006": b"purl.oclc.org/ooxml/officeDocument",
    }
    changed = parts(path)
    for old, new in names.items():
        changed = {name: data.replace(old, new) for name, data in changed.items()}
    return rewrite(path, changed)


def as_binary(path, sheets):
    """The least of [MS-XLSB] that holds text and numbers."""

    def record(kind, data=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(data)])
            + data
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def links(*targets):
        space = "http://schemas.openxmlformats.org"
        items = "".join(
            f'<Relationship Id="r{i}" Target="{target}" '
            f'Type="{space}/officeDocument/2006/relationships/{kind}"/>'
            for i, (kind, target) in enumerate(targets)
        )
        return f'<Relationships xmlns="{space}/package/2006/relationships">{items}</Relationships>'

    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", links(("officeDocument", "xl/workbook.bin")))
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            links(*(("worksheet", f"worksheets/{n}.bin") for n in sheets)),
        )
        entries = (
            record(156, struct.pack("<II", 0, i + 1) + text(f"r{i}") + text(n))
            for i, n in enumerate(sheets)
        )
        archive.writestr(
            "xl/workbook.bin",
            record(131) + record(143) + b"".join(entries) + record(144) + record(132),
        )
        for name, rows in sheets.items():
            data = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9)) + record(145)
            for r, row in enumerate(rows):
                data += record(0, struct.pack("<I", r) + bytes(13))
                for c, value in ((c, value) for c, value in enumerate(row) if value is not None):
                    cell = struct.pack("<II", c, 0)
                    data += (
                        record(6, cell + text(value))
                        if isinstance(value, str)
                        else record(5, cell + struct.pack("<d", value))
                    )
            archive.writestr(f"xl/worksheets/{name}.bin", data + record(146) + record(130))
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".xlsb"])
def test_strict_and_binary_files_give_a_new_xlsx_and_no_blank_is_zero(suffix, tmp_path):
    def write(sheets):
        path = tmp_path / f"plan{suffix}"
        return as_binary(path, sheets) if suffix == ".xlsb" else as_strict(save(path, sheets))

    sheets = clean()
    assert solve_workbook(write(sheets)).total_cost == CLEAN_COST
    assert openpyxl.load_workbook(tmp_path / "plan-solved.xlsx").sheetnames == [*sheets, *RESULTS]
    assert values(tmp_path / "plan-solved.xlsx", "Demand") == sheets["Demand"]
    with pytest.raises(InputError, match=r"new \.xlsx"):
        solve_workbook(write(sheets), tmp_path / f"plan{suffix}")
    sheets["Demand"][3][1] = None
    found = first_error(write(sheets))
    assert (found.cell, "error value reads as blank" in found.text) == ("Demand!B4", True)


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_an_error_value_in_an_old_format_is_not_zero(suffix, office, tmp_path):
    path = save(tmp_path / "source.xlsx", clean())
    edit(path, Demand_B4="=1/0")
    assert first_error(office.convert(path, tmp_path / f"plan{suffix}")).cell == "Demand!B4"


@pytest.mark.parametrize(
    "name", ["binary.xlsb", "legacy.xls", "open.ods", "strict.xlsx", "encrypted.xlsx"]
)
def test_other_peoples_files_without_inputs(name):
    need_shared(path := SHARED / "hosts" / "other_formats" / name)
    assert ("password" if "encrypted" in name else "not a planning workbook") in first_error(
        path
    ).text


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"Period,Demand\n1,80\n", "not an Excel workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_wrong_files(data, words, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(data)
    assert words in first_error(tmp_path / "plan.xlsx").text


@pytest.mark.slow
@pytest.mark.parametrize("seed", some(range(6), 6))
def test_a_damaged_part_gives_a_message_or_a_plan_and_no_crash(seed, tmp_path):
    r, path = random.Random(seed), tmp_path / "plan.xlsx"
    solve_workbook(TEMPLATES / "paper.xlsx", path)
    whole, refused = path.read_bytes(), 0
    for _ in range(25):
        path.write_bytes(whole)
        name, data = r.choice(list(parts(path).items()))
        at = r.randrange(len(data))
        quote = data.find(b'="', at) + 2
        damage = [None, data[:at], b"<a/>", data[:quote] + r.choice([b"x", b"9999"]) + data[quote:]]
        try:
            solve_workbook(rewrite(path, {name: r.choice(damage)}), path)
        except InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/styles.xml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_never_expanded(part, encoding, tmp_path):
    path = save(tmp_path / "plan.xlsx", clean())
    body = parts(path)[part].decode().rpartition("?>")[2].replace(">1200<", ">&n;<")
    rewrite(path, {part: f'<!DOCTYPE a [<!ENTITY n "1200">]>{body}'.encode(encoding)})
    assert "entities" in first_error(path).text


def sheet_of(rows):
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData></worksheet>'.encode()


def make_huge(path, what):
    if what == "periods":
        return save(path, clean(Demand=[["Period", "Demand"], *([t, 1] for t in range(1, 20_002))]))
    if what == "products":
        rows = [["Product", "Hours per unit"], *([f"P{p}", 1] for p in range(2001))]
        return save(path, clean(Products=rows))
    save(path, clean())
    if what == "megabytes":
        with (
            zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open("big.bin", "w") as big,
        ):
            for _ in range(41):
                big.write(bytes(10**7))
        return path
    rows = {
        "cells": ("<row>" + "<c><v>1</v></c>" * 1000 + "</row>") * 501,
        "XML tags": "<row/>" * 12_000_001,
        "XML tags in one row": "<row>" + "<c/>" * 11_000_000 + "</row>",
    }[what]
    return rewrite(path, {SHEET: sheet_of(rows)})


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
@pytest.mark.parametrize(
    "what",
    some(["megabytes", "cells", "XML tags", "XML tags in one row", "periods", "products"], 2),
)
def test_past_a_limit_the_refusal_is_clear_within_caps_on_memory_and_time(what, tmp_path):
    capped = ["prlimit", f"--data={2**30}", "--cpu=60", sys.executable, "-m", "smoothplan"]
    done = subprocess.run(
        [*capped, "solve", make_huge(tmp_path / "plan.xlsx", what), "--json"], capture_output=True
    )
    assert done.returncode == 2
    text = json.loads(done.stdout)["messages"][0]["text"]
    assert f" {what}" in text
    assert "the limit is" in text
