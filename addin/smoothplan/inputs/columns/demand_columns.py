"""Tell which of Demand's columns is whose demand, and which are its other inputs."""

import math
import re

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.lining_up import (
    counts_the_periods,
    is_an_aside,
    is_the_total,
    sizes,
    skip,
    split_heading,
)
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.skipped import doubt, home_of
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, plain, suggestion
from smoothplan.inputs.words.tags import has_tag, is_all_ours, is_unrelated
from smoothplan.words import listing

Narrowed = dict[tuple[str, str | None], Series]
"""Columns by our name for them and by product; None stands for the plain column."""


def is_beside_demand(meaning: str | None) -> bool:
    """Whether this is one of the sheet's further inputs."""
    return meaning != "Demand" and meaning in inputs.on("Demand")


def sort_demand(
    series: list[Series], products: Roster | None, corner: Cell | None, findings: Findings
) -> Narrowed:
    """Sort the columns by input and product. With no ``corner``, the demand is given elsewhere."""
    found: Narrowed = {}
    rest = []
    for column in series:
        own = products.find(column.name) if products else None
        meaning, narrow = split_heading(
            column.name, findings.words("Demand"), products or Roster([])
        )
        is_loosely = not (narrow or is_an_aside(column) or is_beside_demand(meaning))
        if own and (exact(own) == exact(column.name) or is_loosely):
            add_column(found, "Demand", own, column, products, findings)
        elif is_beside_demand(meaning) or narrow:
            add_column(found, meaning or "Demand", narrow, column, products, findings)
        elif not (meaning or column.apart) and is_beside_demand(
            close := findings.words("Demand").nearest(column.name)
        ):
            text = f"'{column.name}' is not a column of Demand.{suggestion(close)}"
            findings.error(column.heading, f"{text} Correct the heading.")
        else:
            rest.append(column)
    if products is None or (
        len(products.names) == 1 and ("Demand", products.names[0]) not in found
    ):
        if corner is None and not any(column.has_numbers for column in rest):
            return found
        if only := the_demand_column(rest, corner, findings):
            found["Demand", products.names[0] if products else None] = only
        return found
    for column in rest:
        if (
            is_an_aside(column)
            or not column.has_numbers
            or is_unrelated(column.name)
            or column.apart
        ):
            skip(column, series, findings)
        elif not findings.is_of_a_later_format(column.heading):
            home = home_of(column.name, findings)
            text = f"'{column.name}' is not on the Products sheet."
            text += suggestion(nearest(column.name, products.names, 0.6))
            remedy = f"If it is an input, put it on {home}" if home else "Add it there"
            findings.error(column.heading, f"{text} {remedy}; or start this heading with 'Note'.")
    return found


def add_column(
    found: Narrowed,
    meaning: str,
    narrow: str | None,
    column: Series,
    products: Roster | None,
    findings: Findings,
) -> None:
    product = products.find(narrow) if products and narrow else None
    if narrow and not product:
        close = suggestion(nearest(narrow, products.names, 0.6)) if products else ""
        text = f"There is no product '{narrow}'.{close}"
        findings.error(
            column.heading, f"{text} Add it to the Products sheet, or correct this heading."
        )
    elif first := found.get((meaning, product)):
        text = f"'{column.name}' means the same as '{first.name}' in {first.heading.place}."
        findings.error(column.heading, f"{text} Keep one of them.")
    else:
        found[meaning, product] = column
        ours = product if meaning == "Demand" else ": ".join(filter(None, (meaning, product)))
        if ours and exact(ours) != exact(column.name):
            findings.note(column.heading, f"'{column.name}' is read as '{ours}'.")


def the_demand_column(
    series: list[Series], corner: Cell | None, findings: Findings
) -> Series | None:
    named = [
        s
        for s in series
        if findings.words("Demand").meaning(s.name) == "Demand" and not is_an_aside(s)
    ]
    numeric = [s for s in series if s.has_numbers and not is_an_aside(s)]
    rivals = (
        [s for s in named if exact(s.name) == "demand"]
        or [s for s in named if plain(s.name) == "demand"]
        or [s for s in named if s.has_numbers]
        or named
        or _may_be_products(series, findings)
        or [s for s in numeric if not is_unrelated(s.name)]
        or numeric
    )
    if not rivals:
        findings.error(corner, "There is no column of demand. Add one headed 'Demand'.")
        return None
    if len(rivals) > 1:
        text = (
            f"Which column is the demand: {listing([s.name for s in rivals], last='or')}? Head "
            "that one alone 'Demand'. If they are products, list them on a Products sheet."
        )
        findings.error(rivals[1].heading, text)
        return None
    if not named:
        say = findings.warning if sum(s.has_numbers for s in series) > 1 else findings.note
        say(rivals[0].heading, f"'{rivals[0].name}' is taken as the demand.")
    for column in series:
        if column is rivals[0] or (
            column in numeric and findings.is_of_a_later_format(column.heading)
        ):
            continue
        if column in numeric and not (is_unrelated(column.name) or column.apart):
            home = home_of(column.name, findings)
            remedy = (
                f"To use it, put it on {home}."
                if home
                else "If it is another product, add a Products sheet."
            )
            text = f"What is '{column.name}'? The demand is '{rivals[0].name}'. {remedy}"
            doubt(column.heading._replace(value=column.name), column.filled(), text, findings)
        else:
            skip(column, series, findings)
    return rivals[0]


def products_in_headings(series: list[Series], findings: Findings) -> list[str]:
    """With no Products sheet: the columns' names, if there are several and none is named Demand."""
    words, names = findings.words("Demand"), []
    for column in _may_be_products(series, findings):
        meaning, narrow = split_heading(column.name, words, Roster([]))
        if not narrow and (meaning == "Demand" or is_beside_demand(words.nearest(column.name))):
            return []
        names.append(narrow or column.name)
    if sum(map(_is_a_variant, names)) > 1:  # Low and High, or two years, are one product's.
        return []
    return list({exact(name): name for name in names}.values()) if len(names) > 1 else []


def _is_a_variant(name: str) -> bool:
    is_a_year = re.search(r"\b(20\d\d|fy ?\d\d)\b", plain(name))
    return "quantity" in gist(name) or (
        is_all_ours(name) and bool(has_tag(name, "scenario") or is_a_year)
    )


def _may_be_products(series: list[Series], findings: Findings) -> list[Series]:
    """All columns of figures, but for our other inputs, and those that show themselves to be none."""
    filled = [c for c in series if c.has_numbers and not _is_another_input(c.name, findings)]
    sure = [c for c in filled if not (c.apart or is_an_aside(c) or is_unrelated(c.name))]
    usual = [size for column in sure for size in sizes(column)]

    def is_none(column: Series) -> bool:
        if column.apart:
            is_short = len(column.filled()) < len(column.cells)
            return (
                is_short or is_unrelated(column.name) or evidence.is_off_scale(sizes(column), usual)
            )
        is_left_out = evidence.why_left_out(column.name, column.filled(), usual)
        return bool(is_left_out) or is_the_total(column, series) or counts_the_periods(column)

    return [c for c in filled if (c in sure or not is_none(c)) and not _follows_the_sum(c, sure)]


def _is_another_input(name: str, findings: Findings) -> bool:
    meaning, narrow = split_heading(name, findings.words("Demand"), Roster([]))
    return meaning not in (None, "Demand") or bool(
        not (meaning or narrow) and home_of(name, findings)
    )


def _follows_the_sum(column: Series, products: list[Series]) -> bool:
    """Like Production or Budget: named in our words alone, and close to the others' sum throughout."""
    if not is_all_ours(column.name) or (
        column in products and "production" not in gist(column.name)
    ):
        return False
    sums = [sum(each) for each in zip(*(sizes(other) for other in products if other is not column))]
    return len(sums) > 2 and all(
        math.isclose(a, b, rel_tol=0.2) for a, b in zip(sizes(column), sums)
    )
