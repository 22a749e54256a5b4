"""What is said of workbooks that invite a false claim."""

import pytest

from smoothplan import Problem, Product, Shift, Workforce, read_workbook, solve, solve_workbook
from tests.support.books import RESULTS, SHARED, need_shared, text_in


def printed(folder, name, sheet, tmp_path):
    need_shared(path := SHARED / folder / f"{name}.xlsx")
    solve_workbook(path, out := tmp_path / path.name)
    return "\n".join(text_in(out, each) for each in ([sheet] if sheet else RESULTS))


@pytest.mark.parametrize(
    ("name", "sheet", "words", "never"),
    [
        ("level_saving", "Scenarios", "but end with more stock", "43.5%"),
        ("bottleneck_unit", "Summary", "from 5 to 6 saves 3,000", "saves 15"),
        ("bottleneck_range", "Summary", "saves 2.13", "saves 7.38"),
        ("adds_nothing", "Summary", "Total cost", "adds nothing"),
        ("one_interval", "Summary", "late", "reach back"),
        ("no_idle_cap", "Scenarios", "14 workers (perhaps more)", "14 workers,"),
        ("cannot_be_had", "Summary", "Total cost", "No more"),
        ("horizon", "Summary", "set Whole workers", "set Whole units"),
    ],
)
def test_sentences_that_once_misled(name, sheet, words, never, tmp_path):
    text = printed("faults", name, sheet, tmp_path)
    assert (words in text, never in text) == (True, False), text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words", "never"),
    [
        ("what_if_formula", "costs 1,140 more", "580 more"),
        ("lead_time_end", "Because of the lead time", "Any commitment costs extra"),
        ("last_period_blind", "which Last period leaves out", "Make nothing ahead"),
        ("surplus_unsaid", "1,440 units", "Output stays at"),
        ("level_strawman", "Level output", "89.6%"),
        ("no_single_limit", "no limit has a rate", "Raising no single limit"),
        ("whole_price", "Whole numbers have no exact prices", "One more unit of demand costs"),
        ("not_worth_serving", "demand for 200 units unmet", "worth serving"),
        ("regret_vacuous", "Extra cost at worst", "regret has"),
        ("build_stock", "Peak stock", "Build stock"),
        ("peak_reason", "Peak stock", "peak of demand"),
        ("do_not_build", "Peak stock", "Do not build"),
        ("no_curve_reason", "no curve", "ran out of time"),
        ("night_not_needed", "Demand met on time", "not needed"),
    ],
)
def test_no_more_is_said_than_was_checked(name, words, never, tmp_path):
    text = printed("claims", name, None, tmp_path)
    assert (words in text, never in text) == (True, False), text


def fault(name):
    need_shared(path := SHARED / "faults" / f"{name}.xlsx")
    return solve(read_workbook(path).problem)


def test_ties_go_to_the_plan_that_is_on_time_and_then_smooth():
    assert fault("jumpy_tie").plan.output.tolist() == [[100, 100, 100]]
    assert not fault("late_tie").plan.backlog.any()


def test_a_plan_that_just_fits_its_storage_is_not_cut_off():
    assert fault("not_cheapest").total_cost == pytest.approx(133218.50, abs=0.01)


def test_the_cause_and_the_mends_are_as_shown():
    assert fault("wrong_cause").shortfall.cause == "capacity"
    assert "hours" not in fault("hours_contradiction").shortfall.explanation
    assert {change.new for change in fault("mend_table").shortfall.mends[1].changes} == {10.37}


def test_the_time_limit_is_blamed_for_a_missing_curve_only_if_there_is_one_to_find(monkeypatch):
    def blames_the_time(opening_stock):
        force = Workforce(
            opening_workers=3, hiring_cost=1, layoff_cost=1, wage=100, whole_workers=True
        )
        product = Product(demand=[5, 5], holding=1, opening_stock=opening_stock)
        result = solve(Problem([product], [Shift("Day", 160, 10)], workforce=force))
        return any("cut short tracing the curve" in m.text for m in result.messages)

    # The stock covers the demand, so nobody is employed and there is nothing to commit to.
    assert not blames_the_time(opening_stock=10)
    assert not blames_the_time(opening_stock=0)
    monkeypatch.setattr("smoothplan.analysis.curve._sampled", lambda *_: None)
    assert blames_the_time(opening_stock=0)
