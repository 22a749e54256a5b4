"""Figures by product as planners keep them: products down, periods across."""

from collections.abc import Mapping, Sequence
from typing import Literal

from smoothplan.features.in_use import Model
from smoothplan.model.periods import period_labels
from smoothplan.report.builder import Column, PageBuilder
from smoothplan.report.page import Content

FLAT_LIST = "As a list, for pivot tables"
_MOST_PERIODS, _MOST_PRINTED = 400, 18


def product_grid(
    page: PageBuilder,
    data: Model,
    title: str,
    figures: Mapping[str, Sequence[Content]],
    kind: Literal["quantity", "price"],
) -> None:
    """Each of the ``figures`` runs over periods within products."""
    products, periods = data.problem.products, len(data.periods)
    if periods > _MOST_PERIODS:
        return
    if periods > _MOST_PRINTED:
        page.stop_printing()
    page.heading(title)
    page.even_out(range(2, 2 + periods))
    rows = [
        values[p * periods : (p + 1) * periods]
        for p in range(len(products))
        for values in figures.values()
    ]
    page.table(
        [
            Column("Product", [product.name for product in products for _ in figures], "label"),
            Column("Figure", [*figures] * len(products), "label"),
            *(
                Column(label, values, kind)
                for label, values in zip(period_labels(data.problem.periods), zip(*rows))
            ),
        ]
    )


def flat_list(page: PageBuilder, columns: Sequence[Column], named: str) -> None:
    page.stop_printing()
    page.heading(FLAT_LIST)
    page.table(columns, named=named)
