"""Tell which of Demand's columns is whose demand, and which are its other inputs."""

import re

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.lining_up import is_an_aside, skip, split_heading
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.skipped import doubt, home_of, not_modelled
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, plain, suggestion
from smoothplan.inputs.words.tags import has_tag, is_everything, is_unrelated
from smoothplan.words import listing

Narrowed = dict[tuple[str, str | None], Series]
"""Columns by our name for them and by product; None stands for the plain column."""
_FIGURES = {
    "stock",
    "cost",
    "capacity",
    "production",
    "worker",
    "hour",
    "day",
    "wage",
    "overtime",
    "regular",
}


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
        if own and (exact(own) == exact(column.name) or not (narrow or is_an_aside(column))):
            add_column(found, "Demand", own, column, products, findings)
        elif is_beside_demand(meaning) or narrow:
            add_column(found, meaning or "Demand", narrow, column, products, findings)
        elif not meaning and is_beside_demand(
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
            text = f"'{column.name}' is not on the Products sheet."
            text += suggestion(nearest(column.name, products.names, 0.6)) + not_modelled(
                column.name
            )
            findings.error(
                column.heading, f"{text} Add it there, or start this heading with 'Note'."
            )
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
        if column in numeric and not is_unrelated(column.name):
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
    """With no Products sheet: the columns' names, if there are several and they can be nothing else."""
    words, names = findings.words("Demand"), []
    for column in series:
        meaning, narrow = split_heading(column.name, words, Roster([]))
        said = {*gist(column.name)}
        if (
            not column.has_numbers
            or is_an_aside(column)
            or is_unrelated(column.name)
            or is_beside_demand(meaning)
        ):
            continue
        is_a_figure = bool(said & _FIGURES) or bool(home_of(column.name, findings)) or column.apart
        if is_everything(column.name):
            continue
        is_a_variant = (
            "quantity" in said
            or has_tag(column.name, "scenario")
            or re.search(r"\b(20\d\d|fy ?\d\d)\b", plain(column.name))
        )
        if not narrow and (meaning or is_a_variant or is_beside_demand(words.nearest(column.name))):
            return []
        if narrow or not is_a_figure:
            names.append(narrow or column.name)
    return list({exact(name): name for name in names}.values()) if len(names) > 1 else []
