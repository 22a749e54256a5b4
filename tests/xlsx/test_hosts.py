"""Other people's workbooks, with pivots, slicers, macros and so on, come back whole."""

import datetime as dt
import re
from collections import Counter

import openpyxl
import pytest
from lxml import etree

from smoothplan import solve_workbook
from smoothplan.cells.sheet import Unreadable, plain_date
from smoothplan.xlsx.opening import open_workbook
from tests.support.books import RESULTS, need_shared, parts, shared_files
from tests.support.integrity import assert_sound
from tests.support.ooxml import faults_in
from tests.support.sampling import some

HOSTS = shared_files("hosts")
OURS_TO_TOUCH = {
    "[Content_Types].xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
}
CHAIN = "xl/calcChain.xml"


def elements(xml):
    return Counter(
        (
            e.tag,
            e.text,
            *sorted(
                (k, v)
                for k, v in e.attrib.items()
                if k not in ("count", "activeTab", "fullCalcOnLoad")
            ),
        )
        for e in etree.fromstring(xml).iter("{*}*")
    )


def audit(path):
    return {re.sub(r"\d+", "", fault) for fault in faults_in(path)}


@pytest.mark.parametrize("host", HOSTS)
def test_nothing_is_lost_and_a_second_solve_adds_nothing(host, tmp_path):
    need_shared(host)
    once, twice = tmp_path / f"once{host.suffix}", tmp_path / f"twice{host.suffix}"
    assert solve_workbook(host, once).total_cost == 5940
    before, after = parts(host), parts(once)
    assert {name for name in before if before[name] != after[name]} <= OURS_TO_TOUCH
    for name in OURS_TO_TOUCH:
        assert not elements(before[name]) - elements(after[name]), f"{name} lost something"
    old_formats, new_formats = (
        etree.fromstring(p["xl/styles.xml"]).find("{*}cellXfs") for p in (before, after)
    )
    assert [xf.attrib for xf in old_formats] == [
        xf.attrib for xf in new_formats[: len(old_formats)]
    ]
    assert_sound(once)

    assert solve_workbook(once, twice).messages == ()
    again = parts(twice)
    assert_sound(twice)
    assert CHAIN not in again
    # The list of formulas goes once our sheets are replaced, and two lists get shorter by it.
    shorter = {"[Content_Types].xml", "xl/_rels/workbook.xml.rels"} if CHAIN in after else set()
    assert again.keys() == after.keys() - {CHAIN}
    assert all(len(again[name]) < len(after[name]) for name in shorter)
    assert [name for name in again.keys() - shorter if len(again[name]) != len(after[name])] == []


@pytest.mark.slow
@pytest.mark.parametrize("host", some(HOSTS, 10, 2))
def test_microsofts_validator_finds_no_new_fault(host, tmp_path):
    need_shared(host)
    solve_workbook(host, solved := tmp_path / f"solved{host.suffix}")
    assert audit(solved) <= audit(host)


@pytest.mark.slow
@pytest.mark.parametrize("host", some(HOSTS, 10))
def test_it_opens_in_libreoffice(host, tmp_path, office):
    need_shared(host)
    solved = tmp_path / host.name
    solve_workbook(host, solved)
    with office.opened(solved) as document:
        assert list(document.Sheets.ElementNames)[-6:] == RESULTS
        assert document.Sheets["Summary"].getCellRangeByName("B4").Value == 5940
        assert document.Sheets["Scenarios"].Charts.Count == 2


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("host", HOSTS)
def test_our_cells_are_openpyxls(host):
    need_shared(host)
    ours = open_workbook(host.read_bytes())
    theirs = openpyxl.load_workbook(host, read_only=True, data_only=True)
    for sheet in theirs.worksheets:
        sheet.reset_dimensions()
        expected = {
            (cell.row - 1, cell.column - 1): cell.value
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "")
        }
        found = ours.parse(sheet.title).sheet.cells
        assert found.keys() == expected.keys()
        for at, value in expected.items():
            if isinstance(value, dt.time | dt.timedelta):
                assert isinstance(found[at], dt.date)
            elif isinstance(found[at], Unreadable):
                assert found[at].shown == value
            else:
                assert found[at] == (plain_date(value) if isinstance(value, dt.datetime) else value)
    theirs.close()
