"""Dates and periods as databases write them."""

import datetime as dt

import pytest

from tests.support.books import errors, read
from tests.support.links import PLANT, link, linked

DAYS = [dt.date(2027, 1, 5), dt.date(2027, 1, 23), dt.date(2027, 3, 14)]
MONTHS = [dt.date(2027, month, 1) for month in (1, 2, 3)]


def orders(labels, *more, format=3, **filters):
    rows = [["Due", "Qty"], *([label, 10 * 2**n] for n, label in enumerate(labels))]
    sheets = {"Orders": rows, "Settings": [["Setting", "Value"], ["Format", format]]}
    return linked(sheets, link("Demand", "Orders!B:B", "Orders!A:A", **filters), *PLANT, *more)


def demand(sheets):
    problem = read(sheets).problem
    return dict(zip(problem.periods, problem.products[0].demand))


BY_MONTH = link("Period length", "month")


@pytest.mark.parametrize(
    "write",
    [
        "{:%Y-%m-%d} 00:00:00.000".format,
        "{:%Y-%m-%d} 14:30".format,
        "{:%Y-%m-%d}T23:59:59.9999999+01:00".format,
        "{:%Y-%m-%d}T08:00:00Z".format,
        "{0.month}/{0.day}/{0.year} 12:00:00 AM".format,
        "{0.month}/{0.day}/{0.year} 3:05 PM".format,
        "{:%d.%m.%Y} 06:00:00".format,
        "{:%d-%b-%Y} 06:00".format,
        "{:%Y%m%d}".format,
        lambda day: int(f"{day:%Y%m%d}"),
    ],
)
def test_orders_fall_in_their_months(write):
    assert demand(orders(map(write, DAYS), BY_MONTH)) == dict(zip(MONTHS, (30, 0, 40)))


@pytest.mark.parametrize("labels", [(202701, 202703), ("2027.01", "2027.03"), (2027.01, 2027.03)])
def test_a_code_is_a_month_where_the_periods_are_months(labels):
    assert demand(orders(labels, BY_MONTH)) == dict(zip(MONTHS, (10, 0, 20)))


def test_a_code_is_a_week_where_the_periods_are_weeks():
    found = demand(orders([202701, 202702], link("Period length", "week")))
    assert found == {dt.date(2027, 1, 4): 10, dt.date(2027, 1, 11): 20}


def test_codes_by_themselves_stay_numbers():
    assert demand(orders([202701, 202702])) == {202701: 10, 202702: 20}


@pytest.mark.parametrize("labels", [(202709, 202710), (2027.09, 2027.1), ("9/1/2027", "10/1/2027")])
def test_another_link_shows_that_they_are_months(labels):
    sheets = orders(labels, link("Material", "Prices!A2:B2", "Prices!A1:B1"))
    problem = read(sheets | {"Prices": [["Sep", "Oct"], [5, 7]]}).problem
    assert problem.products[0].material == (5, 7)


def test_two_times_of_one_day_stay_two_periods():
    labels = ["2027-01-05 06:00", "2027-01-05 14:00"]
    assert demand(orders(labels)) == dict(zip(labels, (10, 20)))


@pytest.mark.parametrize(
    ("labels", "since"),
    [([20270105, 20270123, 20270314], ">=2027-01-20"), (DAYS, ">=20270120")],
)
def test_a_criterion_and_its_dates_may_be_written_differently(labels, since):
    sheets = orders(labels, BY_MONTH, where="Orders!A:A", is_=since)
    assert demand(sheets) == dict(zip(MONTHS, (20, 0, 40)))


def test_period_length_with_no_dates_is_an_error():
    (error,) = errors(orders(["K7-01", "K7-02"], BY_MONTH, format=4))
    assert (error.cell, "is no date" in error.text) == ("Orders!A2", True)


@pytest.mark.parametrize("labels", [["Jan", "Feb"], [1, 2]])
def test_period_length_does_no_harm_to_months_or_numbers(labels):
    assert demand(orders(labels, BY_MONTH, format=4)) == dict(zip(labels, (10, 20)))


@pytest.mark.parametrize("far", [dt.date(2072, 1, 9), dt.date(2017, 1, 9), dt.date(9999, 12, 31)])
def test_a_date_that_is_years_from_the_rest_is_named(far):
    (error,) = errors(orders([DAYS[0], far, *DAYS[1:]], BY_MONTH, format=4))
    assert (error.cell, str(far) in error.text) == ("Orders!A3", True)


def test_a_released_workbook_with_such_a_date_solves_with_a_warning():
    messages = read(orders([*DAYS, dt.date(2029, 1, 9)], BY_MONTH)).messages
    assert [m.cell for m in messages if m.level == "warning"] == ["Orders!A5"]
