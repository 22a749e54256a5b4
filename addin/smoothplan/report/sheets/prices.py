"""The Prices sheet: marginal costs of demand, and the worth of capacity and storage."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from smoothplan.analysis.pricing.prices import WITHOUT, Bottleneck, Prices
from smoothplan.analysis.pricing.profit import margins
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Mask
from smoothplan.model.periods import period_labels
from smoothplan.report.builder import Column, PageBuilder, chart, numbers
from smoothplan.report.page import GREY, PALETTE, Page
from smoothplan.report.sheets.product_grid import flat_list, product_grid
from smoothplan.report.sheets.schedule import product_and_period

if TYPE_CHECKING:
    from smoothplan.analysis.pricing.own_rules import OwnRule

_MOST_BOTTLENECKS, _MOST_LINES, _MOST_CHARTED = 10, 6, 400


def prices_page(name: str, data: Model, prices: Prices, rules: Sequence["OwnRule"] = ()) -> Page:
    text = (
        "What a change in one period's demand does to the total cost, once the rest of the plan has "
        "adjusted. One more unit and one less can differ, where the plan sits exactly at a limit."
    )
    if data.is_given(inputs.PRICE):
        text = text.replace("the total cost", "the profit")
    if data.whole:
        text += " With whole numbers these are guides: see the note on the summary."
    page = PageBuilder(name, "Prices", text)
    columns = price_columns(data, prices)
    if len(data.demand) == 1:
        page.table(columns, always_printed=True, named="prices")
    _chart(page, data, prices)
    _bottlenecks(page, data, prices)
    _own_rules(page, data, rules)
    _worth(page, data, prices)
    _resources(page, data, prices)
    if len(data.demand) > 1:
        figures = {column.title: column.values for column in columns[2:]}
        product_grid(page, data, "Each product, period by period", figures, "price")
        flat_list(page, columns, "prices")
    return page.finish()


def _chart(page: PageBuilder, data: Model, prices: Prices) -> None:
    """For the products with the most demand."""
    by_profit = data.is_given(inputs.PRICE)
    rates = margins(data, prices.more) if by_profit else prices.more
    if np.isnan(rates).all() or not 1 < len(data.periods) <= _MOST_CHARTED:
        return
    largest = sorted(np.argsort(-data.demand.sum(1), kind="stable")[:_MOST_LINES].tolist())
    names = (
        [product.name for product in data.problem.products] if len(rates) > 1 else ["One more unit"]
    )
    series = [Column(names[p], numbers(rates[p])) for p in largest]
    title = f"What one more unit {'earns' if by_profit else 'costs'}"
    page.heading(f"{title}, for the largest products" if len(rates) > _MOST_LINES else title)
    columns = [Column("Period", period_labels(data.problem.periods)), *series]
    page.charts(chart("lines", columns, PALETTE[: len(series)], "Period", title))


def price_columns(data: Model, prices: Prices) -> list[Column]:
    columns = product_and_period(data)[len(data.demand) == 1 :]
    for title, rates, units, missing in (
        ("One more unit costs", prices.more, prices.more_holds_for, "cannot be had"),
        ("One unit less saves", prices.less, prices.less_holds_for, "cannot be cut"),
    ):
        if data.is_given(inputs.PRICE):
            title = title.replace("costs", "earns").replace("saves", "loses")
            rates = margins(data, rates)
        cells = zip(numbers(rates, missing), prices.exact.ravel())
        is_more = "more" in title
        shown = [
            "not worked out" if is_more and v == missing and not is_exact else v
            for v, is_exact in cells
        ]
        columns.append(Column(title, shown, "price"))
        if units is not None:
            which = "more" if "more" in title else "fewer"
            columns.append(Column(f"Holds for this many {which}", numbers(units)))
    return columns + _estimates((prices.exact | np.isnan(prices.more)).ravel())


def _estimates(exact: Mask) -> list[Column]:
    return (
        []
        if exact.all()
        else [Column("Basis", ["exact" if e else "estimate" for e in exact], "count")]
    )


def _bottlenecks(page: PageBuilder, data: Model, prices: Prices) -> None:
    top = prices.bottlenecks[:_MOST_BOTTLENECKS]
    page.heading("Bottlenecks, the tightest first")
    if not top:
        gain = "raise the profit" if data.is_given(inputs.PRICE) else "lower the cost"
        text = f"Raising no single limit a little would {gain}."
        if data.whole:
            text = "With the whole numbers held as planned, no limit has a rate. To try a step, use What if."
        page.text([text])
        return
    text = "The saving per unit for a small change. A larger change may save less per unit."
    if data.problem.workforce or data.problem.working_days is not None:
        text += " A shift's is for the whole plant and period, and not for its cell on Capacity."
    page.text([text], GREY)
    are_ceilings = all(b.change == "one more" for b in top)
    page.table(
        [
            Column("Limit", [b.name for b in top], "label"),
            Column(
                "Period",
                ["All" if b.period is None else data.problem.periods[b.period] for b in top],
                "label",
            ),
            Column(
                f"{'Raising' if are_ceilings else 'Easing'} it {_gains(data)}",
                numbers([b.worth for b in top]),
                "price",
            ),
            Column(
                "Per" if are_ceilings else "For",
                [b.per if are_ceilings else _change(b) for b in top],
                "count",
            ),
            *_estimates(np.array([b.exact for b in top])),
        ]
    )


def _own_rules(page: PageBuilder, data: Model, rules: Sequence["OwnRule"]) -> None:
    if not rules:
        return
    page.heading("What each of your rules costs")
    page.text(["Found by solving again without that rule alone."], GREY)
    sums = [
        np.array([each.total]) if each.rule.per == "total" else each.values[~np.isnan(each.values)]
        for each in rules
    ]
    worth = [math.nan if each.worth is None else each.worth for each in rules]
    page.table(
        [
            Column("Rule", [each.rule.name for each in rules], "label"),
            Column("Per", [each.rule.per for each in rules], "label"),
            Column("At least", [each.rule.at_least for each in rules], "exact"),
            Column("At most", [each.rule.at_most for each in rules], "exact"),
            Column("Lowest in the plan", numbers([min(each, default=0) for each in sums])),
            Column("Highest in the plan", numbers([max(each, default=0) for each in sums])),
            Column(f"Dropping it {_gains(data)}", numbers(worth, "not worked out"), "money"),
        ]
    )


def _worth(page: PageBuilder, data: Model, prices: Prices) -> None:
    shown = len(data.problem.shifts)
    columns = [
        Column(shift.name, numbers(row, "cannot be used"), "worth")
        for shift, row in zip(data.shifts[:shown], prices.capacity)
    ]
    exact = np.asarray(prices.capacity_exact.all(0))
    title = f"What one more {data.hour} of each shift's capacity saves"
    if prices.storage is not None and prices.storage_exact is not None:
        columns.append(Column("Storage", numbers(prices.storage), "worth"))
        exact = exact & prices.storage_exact
        title = (
            f"{title}, and one more unit of storage"
            if shown
            else "What one more unit of storage saves"
        )
    if not columns:
        return
    title = title.replace("saves", _gains(data))
    page.heading(title)
    text = f"For one {data.hour if shown else 'unit'} more in that period in all"
    text += ", after paying for it at the shift's rate." if shown else "."
    if (prices.capacity[:shown] < 0).any():
        text += " A negative figure is a cost: that capacity would have to be paid for or worked."
    if not exact.all():
        text += " An estimate is the most that could be saved."
    page.text([text], GREY)
    page.table([Column("Period", data.problem.periods, "label"), *columns, *_estimates(exact)])


def _gains(data: Model) -> str:
    return "earns" if data.is_given(inputs.PRICE) else "saves"


def _change(bottleneck: Bottleneck) -> str:
    return (
        "dropping it" if bottleneck.change == WITHOUT else f"{bottleneck.change} {bottleneck.per}"
    )


def _resources(page: PageBuilder, data: Model, prices: Prices) -> None:
    if prices.resources is None or prices.resources_exact is None:
        return
    page.heading(f"What one more hour on each resource {_gains(data)}")
    exact = np.asarray(prices.resources_exact.all(0))
    if not exact.all():
        page.text(["An estimate is the most that it could be."], GREY)
    worth = (
        Column(each.name, numbers(row), "worth")
        for each, row in zip(data.problem.resources, prices.resources)
    )
    page.table([Column("Period", data.problem.periods, "label"), *worth, *_estimates(exact)])
