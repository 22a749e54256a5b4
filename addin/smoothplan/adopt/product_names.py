"""Which labels name the products of the demand."""

from collections import defaultdict
from collections.abc import Sequence

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.roles import says_demand
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.lines import Line
from smoothplan.adopt.wording import Wording, own_name, sense
from smoothplan.cells.ranges import AXES
from smoothplan.cells.sheet import Sheet, text_of
from smoothplan.inputs.words.spelling import exact, in_brackets
from smoothplan.inputs.words.tags import (
    has_tag,
    is_aside,
    is_unrelated,
    names_orders,
)
from smoothplan.words import listing

_OF_DEMAND = {"demand", "sales", "order", "unit", "quantity", "per", "in", "monthly", "weekly"}
_MOST_KINDS = 6


class ProductNamer:
    def __init__(self, sheets: Sequence[Sheet], accounts: Accounts) -> None:
        self._sheets, self._accounts = sheets, accounts

    def are_products(self, figures: list[Figure]) -> bool:
        """By their heading, by their codes, or because another table names them too."""
        names = list(map(product_name, figures))
        is_headed = any(name.names_products for name in figures[0].names)
        is_titled = (
            not says_demand(figures[0].wording) and "demand" in figures[0].wording.context_words
        )
        return is_headed or is_titled or self.are_named_elsewhere(names)

    def are_named_elsewhere(self, names: list[str]) -> bool:
        """Or are codes, which only products have."""
        return _are_codes(names) or self._mentions(names) > len(names)

    def _mentions(self, names: Sequence[str]) -> int:
        """In how many columns of the workbook each of these stands, added up."""
        wanted = set(map(exact, names))
        return len(
            {
                (sheet.name, column, text)
                for sheet in self._sheets
                for (_, column), value in sheet.cells.items()
                if isinstance(value, str) and (text := exact(value)) in wanted
            }
        )

    def name(self, figures: list[Figure]) -> list[Figure]:
        if line := self._product_line(figures[0]):
            figures[0].product = line.range
            self._question_what_is_added(figures[0], line)
            names = list(dict.fromkeys(map(text_of, line.filled)))
            is_a_list = figures[0].periods and figures[0].periods.is_list
            is_sure = line.names_products or self.are_named_elsewhere(names)
            if is_a_list and names[1:] and not is_sure:
                text = f"{listing(names)}, under '{line.heading}', are all planned as products."
                self._accounts.doubt(figures, text)
            for other in figures[1:]:
                twins = (n for n in other.names if n.heading == line.heading and not n.is_one_cell)
                other.product = next((n.range for n in twins), None)
        elif len({each.label for each in figures}) > 1 or has_keys(figures):
            self._name_each(figures)
        else:
            self._question_what_is_added(figures[0], None)
        self._accounts.used.update(figures)
        return figures

    def _product_line(self, figure: Figure) -> Line | None:
        """Of the names that run along it, those that tell most apart and that other tables have too."""
        is_one_series = (
            figure.periods and not figure.periods.is_list and 1 in map(figure.range.length, AXES)
        )
        is_one_series = is_one_series or (
            figure.where and 1 in map(figure.range.length, AXES) and not _has_named_products(figure)
        )
        lines = [
            line
            for line in sorted(figure.names, key=lambda line: line.range.area)
            if not line.is_one_cell and line.filled and line.has_names and not _is_a_reference(line)
        ]
        headed = [line for line in lines if line.names_products]
        if is_one_series or not lines:
            return None
        lines = [
            n
            for n in lines
            if n in headed or (not headed and not _is_of_kinds(n)) or _matches_one_to_one(n, headed)
        ]
        return max(lines, key=lambda line: self._merit(line.filled, line), default=None)

    def _merit(self, values: Sequence[object], line: Line) -> tuple[float, ...]:
        names = [*{text_of(v) for v in values if isinstance(v, str | float)}]
        is_a_code = "description" not in sense(line.heading)
        return (
            len(names),
            self._mentions(names) / max(len(names), 1),
            is_a_code,
            line.names_products,
        )

    def _question_what_is_added(self, figure: Figure, products: Line | None) -> None:
        """Rows for several customers add up. Rows of several kinds, such as open and shipped, may not."""
        if figure.periods and figure.periods.rival:
            text = f"The periods could as well be the dates under '{figure.periods.rival.text}'."
            self._accounts.doubt([figure], text)
        if figure.periods and not figure.periods.is_list and not figure.where:
            return
        for line in (
            line for line in figure.names if line is not products and not line.is_one_cell
        ):
            kinds = list(dict.fromkeys(map(text_of, line.filled)))
            follows = products is not None and _is_settled_by(line, products)
            is_a_status = "status" in sense(line.heading) or line.repeats
            if (
                1 < len(kinds) <= _MOST_KINDS
                and is_a_status
                and not (follows or _is_a_reference(line))
            ):
                text = f"Rows with {listing(kinds)} under '{line.heading}' are all added up."
                self._accounts.doubt([figure], f"{text} To take only some, fill in Where and Is.")

    def _name_each(self, figures: list[Figure]) -> None:
        """Each line is a product, named by one of the labels at its head."""
        slots: dict[int, dict[Figure, Line]] = defaultdict(dict)
        for figure in figures:
            for name in (n for n in figure.names if n.is_one_cell):
                slots[name.range.area[figure.periods.axis if figure.periods else 0]][figure] = name
        whole = [own for _, own in sorted(slots.items()) if len(own) == len(figures)]
        whole = [own for own in whole if not any(map(_is_a_reference, own.values()))] or whole
        best = max(
            whole,
            key=lambda own: self._merit([n.filled[0] for n in own.values()], own[figures[0]]),
            default=None,
        )
        for figure in figures:
            is_in_its_label = (
                best is None or says_demand(Wording(text_of(best[figure].filled[0]))) > 1
            )
            is_typed = best and best[figure].range.area[:2] in figure.sheet.cells
            if best and not is_in_its_label:
                figure.product = best[figure].range if is_typed else text_of(best[figure].filled[0])
            else:
                figure.product = product_name(figure) or figure.label or figure.first.place
        names = [exact(text_of(best[each].filled[0])) for each in figures] if best else []
        tables = {each.table for each in figures}
        has_customers = any(map(_is_a_reference, figures[0].names))
        if len({*names}) < len(names) and len(tables) == 1 and not has_customers:
            self._accounts.doubt(figures, "Some products have several rows, which are added up.")


def product_name(figure: Figure) -> str:
    if not says_demand(figure.wording):
        return figure.label
    return own_name(figure.label, _OF_DEMAND) or own_name(in_brackets(figure.label), _OF_DEMAND)


def _are_codes(names: list[str]) -> bool:
    return all(len(name) < 3 or any(map(str.isdigit, name)) for name in names)


def has_keys(figures: list[Figure]) -> bool:
    """A column that is headed Product names each line."""
    return all(
        any(n.names_products and n.is_one_cell for n in each.names) for each in figures
    ) and not (len(figures) == 1 and len(figures[0].names) == 1 and says_demand(figures[0].wording))


def _has_named_products(figure: Figure) -> bool:
    return any(line.names_products and not line.is_one_cell for line in figure.names)


def _is_a_reference(line: Line) -> bool:
    """Of an order, a customer or a region; or a remark."""
    heading = line.heading
    return not line.names_products and (
        has_tag(heading, "split")
        or names_orders(heading)
        or (is_aside(heading) and "description" not in sense(heading))
    )


def _is_of_kinds(line: Line) -> bool:
    """Such as a status; or a code that no two orders share."""
    return (
        is_unrelated(line.heading)
        and "description" not in sense(line.heading)
        and "code" not in sense(line.heading)
    )


def _is_settled_by(line: Line, products: Line) -> bool:
    """As a description or a family is."""
    pairs = {pair for pair in zip(products.values, line.values) if None not in pair}
    return len(pairs) == len({product for product, _ in pairs})


def _matches_one_to_one(line: Line, headed: list[Line]) -> bool:
    return any(_is_settled_by(line, other) and _is_settled_by(other, line) for other in headed)
