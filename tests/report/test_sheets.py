"""What the result sheets say. The figures are the paper's."""

import re
import shutil
import subprocess

import pytest

from smoothplan import CostCurve, Limits, Problem, Product, Shift, solve, solve_workbook
from smoothplan.report.describe import describe
from smoothplan.report.formats import decimals
from smoothplan.report.page import Link
from smoothplan.words import figure, money, rounded
from smoothplan.xlsx.render import render
from tests.support.books import RESULTS, SMALL_TEMPLATES, need
from tests.support.problems import manne, mixed
from tests.support.sampling import some


def pages(problem):
    return {page.name: page for page in describe(solve(problem), dict(zip(RESULTS, RESULTS)))[1]}


def table(page, first_title, which=0):
    """A table's columns by title, without the chart data beside it."""
    width = page.printed[3] + 1
    rows = [[getattr(cell, "value", cell) for cell in row[:width]] for row in page.rows]
    top = [r for r, row in enumerate(rows) if row[:1] == [first_title]][which]
    end = next((r for r in range(top, len(rows)) if not any(rows[r])), len(rows))
    return {column[0]: list(column[1:]) for column in zip(*rows[top:end])}


def text(page):
    return " ".join(row[0] for row in page.rows if row and isinstance(row[0], str))


@pytest.fixture(scope="module")
def paper():
    return pages(manne(commitments=[1, 1.6, 2]))


def test_summary(paper):
    assert paper["Summary"].rows[3][:2] == ["Total cost", 5940]
    for sentence in (
        "The plan saves 400 (6.3%) against level output and 60 (1.0%) against chasing demand.",
        "costs from 11 in period 1 to 19 in period 3",
        "A commitment of 1 shift costs nothing extra.",
        "Check passed",
    ):
        assert sentence in text(paper["Summary"])
    assert "no idle time paid is 1.6 shifts, which costs 400 (6.7%) extra" in text(
        paper["Scenarios"]
    )


def test_the_chart_and_any_warning_are_on_the_first_screen():
    summary = pages(manne(limits=Limits(minimum_output=200)))["Summary"]
    (drawn,) = summary.charts
    warning = next(r for r, row in enumerate(summary.rows) if "120 units" in str(row[:1]))
    assert max(drawn.place[2], warning) < 28
    assert 7 * sum(summary.widths[: drawn.place[3] + 1]) < 1200


def test_the_budget_has_totals_that_can_be_traced(paper):
    """Table 3: 100 at 10 in each period, 80 and 100 at 15, and stocks of 20 and 40 at 4."""
    budget = table(paper["Schedule"], "Period", 1)
    assert (budget["Labour"], budget["Holding"]) == ([1000, 2200, 2500, 5700], [80, 160, 0, 240])
    assert paper["Schedule"].rows[7][1] == Link("SUM(B5:B7)", 480)


def test_schedule_is_table_3(paper):
    columns = table(paper["Schedule"], "Period")
    assert columns["Shift 2"] == [0, 80, 100, 180]
    assert columns["Shift 2 unused"] == [100, 20, 0, 120]
    assert columns["Opening stock"] == [0, 20, 40, None]
    assert columns["Ending stock"] == [20, 40, 0, None]
    assert list(columns) == [
        *(
            "Period",
            "Demand",
            "Opening stock",
            "Shift 1",
            "Shift 2",
            "Shift 3",
            "Output",
            "Ending stock",
        ),
        *("Shift 1 unused", "Shift 2 unused", "Shift 3 unused", "Planning interval"),
    ]


def test_prices(paper):
    assert table(paper["Prices"], "Period")["One more unit costs"] == [11, 15, 19]
    assert table(paper["Prices"], "Period", 1)["Shift 1"] == [1, 5, 9]
    full = pages(manne((300, 100, 100)))
    assert table(full["Prices"], "Period")["One more unit costs"][0] == "cannot be had"
    assert "No more can be supplied in period 1." in text(full["Summary"])


def test_scenarios_and_figure_2(paper):
    page = paper["Scenarios"]
    columns = table(page, "Scenario")
    assert columns["Total cost"] == [5940, 5940, 6340, 7660]
    assert columns["Extra cost"] == [0, 0, 400, 1720]
    assert columns["Idle time paid (units)"] == [0, 0, 0, 120]
    assert (columns["Lowest output"][2], columns["Highest output"][2]) == (160, 160)
    assert table(page, "Scenario", 1)["Output"][-3:] == [80, 200, 200]
    top, left, _, right = page.charts[0].data
    assert page.rows[top + 3][left : right + 1] == ["1.6 shifts", 5700, 0, 640]


def test_sources_is_a_tableau_while_it_fits(paper):
    columns = table(paper["Sources"], "Made in")
    assert [columns[f"For {t}"][-1] for t in (1, 2, 3)] == [80, 160, 240]
    assert table(paper["Sources"], "Made in", 1)["Total cost"][-1] == 5940
    listed = table(pages(manne([80, 160, 240] * 10))["Sources"], "For")
    assert (listed["Units"][-1], listed["Total cost"][-1]) == (4800, 59400)


def test_a_cost_curves_segments_are_not_called_bottlenecks():
    curve = CostCurve([(0, 0), (10, 10), (20, 40)])
    report = pages(Problem([Product(demand=[15], holding=1)], cost_curve=curve))
    assert table(report["Schedule"], "Period")["Output from 10 to 20"] == [5, 5]
    assert "Raising no single limit" in text(report["Prices"])


def test_a_short_plan_is_marked():
    short = pages(manne((80, 160, 740)))
    assert table(short["Schedule"], "Period")["Short"] == [0, 0, 80, 80]
    mends = [row for row in short["Schedule"].rows if row[1:2] in (["Demand"], ["Shift 1"])]
    assert mends[-2:] == [[1, "Demand", 3, 740, 660], [2, "Shift 1", 3, 100, 180]]
    assert "Raise the capacity of Shift 1 in period 3 from 100 to 180" in text(short["Summary"])


def test_many_products_print_a_few_pages():
    products = [Product(name=f"P{p}", demand=[p + 1] * 12, holding=1) for p in range(200)]
    report = pages(Problem(products, [Shift("Day", 30000, 5)]))
    assert table(report["Schedule"], "Product")["Demand"][199] == 12 * 200
    assert table(report["Schedule"], "Product", 1)["Figure"][:3] == [
        "Demand",
        "Output",
        "Ending stock",
    ]
    assert len(table(report["Schedule"], "Product", 2)["Output"]) == 2400
    assert all(page.printed[2] < 900 for page in report.values())


@pytest.mark.parametrize("seed", some(range(1300, 1340), 7))
def test_any_mix_of_features_gives_a_report_in_plain_words(seed):
    report = list(pages(mixed(seed, whole=seed % 8 == 0)).values())
    words = " ".join(
        str(value) for page in report for row in page.rows for value in row if value is not None
    )
    assert not re.search(r"\b(nan|inf|None|dual|LP|infeasible|slack|-0\.0)\b", words)
    assert render(report).to_bytes().startswith(b"PK")


def test_small_and_large_numbers_keep_their_digits():
    assert (figure(0.00123456), figure(1234567.891), money(12.5)) == (
        "0.00123",
        "1,234,567.89",
        "12.50",
    )
    assert (rounded(1.601, up=True), rounded(1.609, up=False), rounded(1.6, up=False)) == (
        "1.61",
        "1.6",
        "1.6",
    )
    assert decimals([0.0012, 0.0017], "price") == 4
    assert decimals([1234567.891], "money") == 0


@pytest.mark.slow
@pytest.mark.parametrize("template", some(SMALL_TEMPLATES, 5, first=2), ids=lambda p: p.stem)
def test_in_print_nothing_is_cut_off_and_the_summary_is_one_page(template, tmp_path, office):
    need(shutil.which("pdftotext"), "pdftotext (poppler-utils) is absent")
    solve_workbook(template, tmp_path / "plan.xlsx")
    pdf = office.convert(tmp_path / "plan.xlsx", tmp_path / "plan.pdf")
    printed = subprocess.run(
        ["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True
    ).stdout
    assert "###" not in printed
    assert len(re.findall(r"(?m)^\s*Summary\s+Page", printed)) == 1
