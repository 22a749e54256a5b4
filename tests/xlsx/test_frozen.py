"""A workbook of each released format, unsolved and solved. They stand for the ones that users have."""

import shutil

import openpyxl
import pytest

from smoothplan import solve_workbook
from tests.support.books import RESULTS, ROOT
from tests.support.integrity import assert_sound

FROZEN = ROOT / "tests" / "frozen"
both = pytest.mark.parametrize("state", ["", "-solved"])


def solved_again(name, tmp_path):
    """The result, once it is known that no sheet was lost, and none taken for an edited one."""
    path = shutil.copy(FROZEN / f"{name}.xlsx", tmp_path)
    before, result = openpyxl.load_workbook(path).sheetnames, solve_workbook(path, path)
    after = openpyxl.load_workbook(path).sheetnames
    assert after[: len(before)] == before
    assert {*RESULTS} <= {*after} <= {*before, *RESULTS, "As linked"}
    assert_sound(path)
    return result


def warnings(result):
    return [m.text[:24] for m in result.messages if m.level != "note"]


@both
def test_format_1(state, tmp_path):
    result = solved_again(f"format-1{state}", tmp_path)
    assert (result.total_cost, result.messages) == (5940, ())


@both
def test_format_2(state, tmp_path):
    """With machines, lots, prices and components. The second model gave the profit."""
    result = solved_again(f"format-2{state}", tmp_path)
    assert result.profit == pytest.approx(21930.0926)
    assert warnings(result) == ["Because of the lead time"]


@both
def test_format_3(state, tmp_path):
    """With routes, rules, classes of worker and a machine that opens. The second model gave the cost."""
    result = solved_again(f"format-3{state}", tmp_path)
    assert (result.total_cost, warnings(result)) == (pytest.approx(11553.0763), [])


@both
def test_format_3_with_links(state, tmp_path):
    """The second model gave the cost."""
    result = solved_again(f"format-3-links{state}", tmp_path)
    assert (result.total_cost, warnings(result)) == (pytest.approx(618230.7333), [])
