"""What is said of differences between plans that are not proven."""

from dataclasses import replace

import pytest

from smoothplan import solve
from smoothplan.report.cycle.outcomes import what_if_text
from smoothplan.report.sentences import trust_in, verdict
from smoothplan.words import percent_at_most
from tests.support.problems import manne

# The paper's plans cost 5,940 with no commitment, 6,340 at 1.6 shifts and 7,660 at 2.
RESULT = solve(manne(commitments=[1.6, 2], what_ifs={"Busier": manne((80, 160, 250))}))


def with_gaps(*gaps):
    return [replace(each, gap=gap) for each, gap in zip(RESULT.scenarios, gaps)]


def test_close_plans_need_no_word():
    assert list(trust_in(with_gaps(0, 0.0001, 0))) == []


def test_only_a_difference_within_the_gaps_is_too_small():
    # 7% of 5,940 is 416, which is more than 400 and less than 1,720.
    assert list(trust_in(with_gaps(0.07, 0.01, 0.01))) == [
        "Each of these plans may be up to 7.0% from its best, so a difference may be off by up to 420."
        " That for '1.6 shifts' is too small to trust."
    ]
    # A wide gap of another scenario's does not bear on this one: 25% of 7,660 is 1,915.
    assert next(trust_in(with_gaps(0.01, 0.01, 0.25))).endswith(
        "up to 2,000. That for '2 shifts' is too small to trust."
    )


@pytest.mark.parametrize(
    ("gap", "end"), [(0.01, "190 more."), (0.04, "190 more (too small to trust).")]
)
def test_a_what_if(gap, end):
    assert next(what_if_text(replace(RESULT, gap=gap))).endswith(f"costs about {end}")


@pytest.mark.parametrize(("share", "text"), [(0.0241, "2.5%"), (0.03, "3.0%"), (0.00011, "0.02%")])
def test_a_gap_is_rounded_up(share, text):
    assert percent_at_most(share) == text


@pytest.mark.parametrize(
    ("gap", "end"),
    [(0.3, "best."), (0.0121, "best. In fact no plan is more than 1.3% cheaper.")],
)
def test_a_plan_that_is_far_better_than_good_enough_says_so(gap, end):
    result = replace(RESULT, gap=gap, problem=manne(good_enough=0.5))
    assert verdict(result).endswith(f"within 50% of the {end}")
