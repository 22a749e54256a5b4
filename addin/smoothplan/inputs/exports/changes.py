"""What an export has gained and lost since the plan: products, shifts, resources and their figures."""

from collections.abc import Iterable

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.figures import Followed, Whose
from smoothplan.words import count, listing

Names = dict[str, Cell]
"""By their exact spelling."""

_MOST_NAMED = 2_000
_ROSTERS = (
    (inputs.DEMAND, "Product", "product"),
    (inputs.SHIFT_CAPACITY, "Of", "shift"),
    (inputs.RESOURCE_HOURS, "Of", "resource"),
)
"""The inputs whose labels say what the plan has."""


class Changes:
    def __init__(
        self, planned: list[Followed], followed: list[Followed], findings: Findings
    ) -> None:
        self._old, self._new, self._findings = planned, followed, findings
        self._before, self._products = (
            _names(_of(inputs.DEMAND, links), "Product") for links in (planned, followed)
        )

    def report(self) -> None:
        for each, column, noun in _ROSTERS:
            self._name_new_and_missing(each, column, noun)
        for each in dict.fromkeys(found.input for found in self._new):
            self._check_products_are_covered(each)
        old = {found.link.cell.row: found for found in self._old}
        for found in self._new:
            if before := old.get(found.link.cell.row):
                self._warn_of_blanks(before, found)
                self._warn_of_lost_lines(before, found)

    def _warn_of_lost_lines(self, old: Followed, new: Followed) -> None:
        """A product that is still there, but has lost one of its machines, routes or periods."""
        if old.input is inputs.DEMAND:
            lost = (
                _lacking_periods(new) if _is_complete(old) and len(old.labels("Period")) > 2 else []
            )
        else:
            has, products = set(map(_step, new.mentions)), _names([new], "Product")
            lost = [
                f"{whose.product.cell.text} on {step.cell.text}"
                for whose in (figure.whose for figure in old.figures)
                if whose.product and (step := whose.of or whose.route)
                if _step(whose) not in has and whose.product.key in products
            ]
        if lost:
            text = f"{old.input.link_name} has no line for {listing(list(dict.fromkeys(lost)), 8)}"
            remedy = "The plan's table has no such gap. Check that this file is whole."
            self._findings.warning(new.link.at("Cells"), f"{text}. {remedy}")

    def _name_new_and_missing(self, each: Input, column: str, noun: str) -> None:
        links = _of(each, self._new)
        old, new = _names(_of(each, self._old), column), _names(links, column)
        if not (old and links):
            return
        if added := [cell for key, cell in new.items() if key not in old]:
            self._findings.note(added[0], f"New since the plan: {_listed(added, noun)}.")
        if gone := [cell for key, cell in old.items() if key not in new]:
            text = f"In the plan, but not in this file: {_listed(gone, noun)}."
            if each is inputs.DEMAND and not all(map(_is_complete, _of(each, self._old))):
                self._findings.note(links[0].link.at(column), text)  # It has no order this week.
            else:
                self._findings.warning(links[0].link.at(column), f"{text} Check that it is whole.")

    def _check_products_are_covered(self, each: Input) -> None:
        """A product with no line among the hours would be made in no time."""
        old, new = _of(each, self._old), _of(each, self._new)
        is_occasional = each.kind.adds_up and not each.kind.stock  # As receipts are.
        if is_occasional or not any(found.labels("Product") for found in old):
            return
        if any(not {"Product", "Route"} & found.link.parts.keys() for found in new):
            return  # A plain figure stands in.
        had, has = _names(old, "Product"), _names(new, "Product")
        is_for_all = self._before.keys() <= had.keys()
        lacking = [
            cell
            for key, cell in self._products.items()
            if key not in has and (key in had or (is_for_all and key not in self._before))
        ]
        if not lacking:
            return
        link = next(found.link for found in new if "Product" in found.link.parts)
        text = f"{each.link_name} has no figure for {_listed(lacking, 'product')}."
        if each.kind.stock:
            self._findings.warning(
                link.at("Product"), f"{text} If there is none, add a line with 0."
            )
        else:
            remedy = "Add the missing lines to that table, with a blank if there is no such figure."
            self._findings.error(link.at("Product"), f"{text} {remedy}")

    def _warn_of_blanks(self, old: Followed, new: Followed) -> None:
        """Where the plan's table has none, a blank is more likely lost than meant."""
        if len(old.figures) < 2 or old.blanks:
            return
        text = f"This is blank, as none of the plan's figures of {new.input.link_name} is."
        remedy = "It is not used. Type 0 if that is meant."
        for cell, whose in new.blanks:
            if whose.product is None or whose.product.key in self._products:
                self._findings.group("warning", cell, f"{text} {remedy}")

    def excuse_other_labels(self) -> None:
        """A list of all items has more than are ordered. But a new name that it lacks may be a slip."""
        new = self._products.keys() - self._before.keys()
        for found in self._new:
            found.may_have_more = new <= _names(_of(found.input, self._new), "Product").keys()


def _of(each: Input, links: Iterable[Followed]) -> list[Followed]:
    return [found for found in links if found.input is each]


def _names(links: Iterable[Followed], column: str) -> Names:
    found: Names = {}
    for label in (label for each in links for label in each.labels(column)):
        found.setdefault(label.key, label.cell)
    return found


def _is_complete(demand: Followed) -> bool:
    """It has each product in each period, as a forecast has."""
    periods, products = (len(demand.labels(column)) or 1 for column in ("Period", "Product"))
    return len(demand.mentions) == periods * products and products > 1


def _step(whose: Whose) -> tuple[str | None, ...]:
    return tuple(label.key if label else None for label in (whose.product, whose.of, whose.route))


def _lacking_periods(demand: Followed) -> list[str]:
    given = {(whose.product, whose.period) for whose in demand.mentions}
    return [
        f"{product.cell.text} in {period.cell.text}"
        for product in demand.labels("Product")
        for period in demand.labels("Period")
        if (product, period) not in given
    ]


def _listed(cells: list[Cell], noun: str) -> str:
    names = listing([f"'{cell.text}'" for cell in cells], _MOST_NAMED)
    return f"the {noun} {names}" if len(cells) == 1 else f"{count(len(cells), noun)}, {names}"
