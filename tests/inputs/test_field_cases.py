"""The kinds of workbook that planners really keep, from the shared folder."""

import json

import pytest

from smoothplan import InputError, read_workbook, solve
from tests.support.books import need_shared, shared_files


@pytest.mark.parametrize("path", [*shared_files("field"), *shared_files("names")])
def test_each_kind_ends_in_one_of_its_right_outcomes(path):
    need_shared(path)
    case = json.loads(path.with_name("expected.json").read_text("utf-8"))[path.name]
    try:
        problem, messages = read_workbook(path)
    except InputError as error:
        assert "error_on" in case and error.messages[0].cell == case["cell"]
        return
    if solve(problem).total_cost != pytest.approx(case.get("total_cost", -1)):
        warned = [m.cell for m in messages if m.level == "warning"]
        assert any(cell.startswith(case.get("cell", f"{case['warning_on']}!")) for cell in warned)
