"""Which figures are the demand, and of which products."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from smoothplan.adopt.accounts import A_TOTAL, Accounts
from smoothplan.adopt.blocks import Block, are_versions, blocks_of
from smoothplan.adopt.product_names import ProductNamer, has_keys, product_name
from smoothplan.adopt.roles import role_of, says_demand
from smoothplan.adopt.rows import Proposed, merged, rows_for, unconverted
from smoothplan.adopt.tables.figures import Figure, is_a_figure
from smoothplan.adopt.tables.lines import lines_along
from smoothplan.adopt.terms import Term
from smoothplan.adopt.wording import (
    Wording,
    is_foreign,
    is_of_a_plan,
    names_a_decision,
    sense,
)
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.references import references
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.evidence import is_worked_out
from smoothplan.inputs.words.glossary import is_known
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import (
    has_tag,
    is_all_ours,
    is_aside,
    is_just_total,
    is_plainly_aside,
    is_total,
)
from smoothplan.words import listing


class DemandFinder:
    """``figures`` are all that run along periods, on every sheet."""

    def __init__(self, sheets: Sequence[Sheet], figures: list[Figure], accounts: Accounts) -> None:
        self._sheets, self._figures, self._accounts = sheets, figures, accounts
        self._namer = ProductNamer(sheets, accounts)
        labels = (
            t
            for s in sheets
            for t in dict.fromkeys(s.cells.values())
            if isinstance(t, str) and len(t) < 60
        )
        self._is_in_english = sum(map(is_foreign, islice(labels, 2000))) < 2

    def find(self) -> tuple[list[Figure], list[Block]]:
        """With the blocks, if each product has one of its own."""
        tables: dict[object, list[Figure]] = defaultdict(list)
        for figure in self._figures:
            tables[figure.table].append(figure)
        candidates = [self._candidates(table) for table in tables.values()]
        plainness, figures = best = max(candidates, key=_rank, default=(0, []))
        if plainness < 2 and (mix := list(_without_periods(self._sheets))):
            return self._namer.name(mix[:1]), []
        if not figures:
            return [], []
        for figure in _totals(tables[figures[0].table]):
            self._accounts.ignore(figure, A_TOTAL)
        figures = self._one_of_its_kind(figures)
        figures += self._continued(figures)
        others = [each for each in candidates if each[1] and each[1][0].table != figures[0].table]
        twins = [f for _, own in others for f in own if exact(f.label) == exact(figures[0].label)]
        if not figures[1:] and (blocks := self._blocks([figures[0], *twins])):
            return [block.demand for block in blocks], blocks
        rivals = [each for each in others if _rank(each) == _rank(best)]
        self._weigh_others(
            figures, [f for _, own in others for f in own], [f for _, own in rivals for f in own]
        )
        if is_aside(figures[0].label) and not is_total(figures[0].label):
            self._accounts.doubt(figures, "Its label suggests that it is not the demand to plan.")
        return self._namer.name(figures), []

    def _blocks(self, twins: list[Figure]) -> list[Block]:
        """Lines with the same label and periods are products, if their figures and their titles differ."""
        twins = [each for each in twins if _period_texts(each) == _period_texts(twins[0])]
        twins = [
            each for each in twins if each.typed
        ] or twins  # Without a sheet that adds them up.
        blocks = blocks_of(twins) if says_demand(twins[0].wording) else []
        are_alike = len({tuple(each.numbers) for each in twins}) == 1
        is_one_sheet = len({each.sheet.name for each in twins}) == 1
        if not blocks or are_versions(blocks) or (are_alike and not is_one_sheet):
            return []
        for block in blocks:
            block.claim(block.demand)
        self._accounts.used.update(twins)
        names = [block.name for block in blocks]
        if not self._namer.are_named_elsewhere(names):
            text = f"{listing(names)} are planned together, as products."
            self._accounts.doubt(
                twins[-1:], f"{text} If they are versions of one plan, keep the rows of one."
            )
        return blocks

    def _weigh_others(
        self, figures: list[Figure], others: list[Figure], rivals: list[Figure]
    ) -> None:
        """``others`` could be the demand too, and ``rivals`` just as well as the figures that are taken."""
        for other in (each for each in others if each not in figures):
            same = next((each for each in figures if each.numbers == other.numbers), None)
            if same and says_demand(other.wording):
                self._accounts.copies[other] = same
            elif other in rivals and not same:
                self._accounts.doubt(figures, f"{other.range} could be the demand as well.")
                self._accounts.ask(
                    other, f"It could be the demand, in place of {figures[0].range} or beside it."
                )

    def _candidates(self, table: list[Figure]) -> tuple[int, list[Figure]]:
        """The figures of one table that could be the demand, and how plainly it says so."""
        totals = _totals(table)
        figures = [each for each in table if each not in totals]
        context = says_demand(Wording(table[0].wording.context.replace("capacity", "")))
        plainness = {each: says_demand(each.wording) for each in table}
        most = max((plainness[each] for each in figures), default=0)
        named = [each for each in figures if most and plainness[each] == most]
        unnamed = [each for each in figures if not plainness[each] and self._may_be_a_product(each)]
        is_headed = any(
            name.names_products for each in unnamed for name in each.names if name.is_one_cell
        )
        if named and not (is_headed and len(unnamed) > 2 * len(named)):
            return max(most, context), named
        is_another = table[0].wording.context_words & {"stock", "capacity", "cost", "price", "hour"}
        is_a_list = table[0].periods and table[0].periods.is_list
        if (is_another and not context) or (is_a_list and not context and unnamed[1:]):
            return 0, []
        if not (context or is_headed):  # The same figure in every period is more like a capacity.
            unnamed = [each for each in unnamed if len({*each.numbers}) > 1] or unnamed
        return max(context, *(plainness[each] for each in totals), 0) if unnamed else 0, unnamed

    def _may_be_a_product(self, figure: Figure) -> bool:
        wording, label = figure.wording, figure.label
        if wording.is_percent or (
            figure.cells[1:] and all(map(_reads_its_own_period, figure.cells[1:]))
        ):
            return False
        if not label:
            return figure.periods is not None and not figure.names
        if is_foreign(label) and self._is_in_english:  # As Jam is an hour in Indonesian.
            return True
        own = replace(wording, context="")
        is_ours = role_of(own, True) or names_a_decision(own) or is_plainly_aside(label)
        if any(name.names_products and name.is_one_cell for name in figure.names):
            return not (is_just_total(label) or (is_ours and is_all_ours(label)))
        is_no_quantity = wording.is_money or (is_of_a_plan(label) and _is_small(figure))
        return not (is_ours or is_no_quantity or is_all_ours(label))

    def _one_of_its_kind(self, figures: list[Figure]) -> list[Figure]:
        """Several lines are products, unless they are rival figures for the same demand."""
        names = list(map(product_name, figures))
        are_named = all(says_demand(each.wording) for each in figures)
        are_years = all(name.isdecimal() and 1990 <= int(name) <= 2100 for name in names)
        are_kinds = any(has_tag(n, "scenario") and is_all_ours(n) for n in names)
        are_alike = len({*map(exact, names)} - {""}) < len(names) or any(map(_is_a_measure, names))
        has_own_products = any(n.names_products and not n.is_one_cell for n in figures[0].names)
        are_rivals = are_named and (has_own_products or (are_alike and not has_keys(figures)))
        if figures[1:] and (are_years or are_kinds or are_rivals):
            best = min(figures, key=_unlikeliness)
            for other in (each for each in figures if each is not best):
                self._accounts.ask(other, f"It could be the demand, in place of '{best.label}'.")
                self._accounts.doubt([best], f"'{other.label}' could be the demand as well.")
            return [best]
        if figures[1:] and not self._namer.are_products(figures) and _are_close(figures):
            self._accounts.doubt(
                figures, "The products are so alike that they may be forecasts of one."
            )
        return figures

    def _continued(self, figures: list[Figure]) -> list[Figure]:
        """A year may be in two blocks, with the same labels and other periods."""
        found, labels = list[Figure](), [each.label for each in figures]
        seen = _period_texts(figures[0])
        others: dict[object, list[Figure]] = defaultdict(list)
        for other in self._figures:
            if other.sheet is figures[0].sheet and other.label in labels and other not in figures:
                others[other.table].append(other)
        for block in others.values():
            is_later = block[0].range.area > figures[0].range.area
            is_alike = block[0].wording.context == figures[0].wording.context
            is_alike = is_alike and [each.label for each in block] == labels
            if is_later and is_alike and seen.isdisjoint(_period_texts(block[0])):
                found += block
                seen |= _period_texts(block[0])
        return found


def demand_rows(demand: list[Figure], length: str | None) -> list[Proposed]:
    """``length`` is that of a period. Sales per week are not those of a month."""
    rows: list[Proposed] = []
    for figure in demand:
        time = figure.wording.time or Wording(figure.wording.context).time
        if length and time not in (None, length, "year"):
            rows += unconverted(
                "Demand", Term.of(figure), None, f"It is per {time}, but each period is a {length}."
            )
        else:
            rows += rows_for("Demand", Term.of(figure))
    return merged(rows)


def _is_a_measure(name: str) -> bool:
    """Max, Current and Whole month say which figure of a demand it is, and not whose."""
    return (
        not name[-1:].isdigit()
        and len(name) > 2
        and any(map(is_known, sense(name)))
        and not is_foreign(name)
    )


def _unlikeliness(figure: Figure) -> tuple[int, ...]:
    is_qualified = figure.wording.is_limit or bool(figure.wording.time)
    return not figure.typed, is_qualified, len(product_name(figure)), len(figure.label)


def _rank(candidate: tuple[int, list[Figure]]) -> tuple[bool | int, ...]:
    plainness, figures = candidate
    is_typed = any(len(each.typed) > 1 for each in figures)
    return any(any(each.numbers) for each in figures), plainness > 1, is_typed, plainness


def _totals(table: list[Figure]) -> list[Figure]:
    """Lines that are the sum of all the others, or of those just before them."""
    found, run = list[Figure](), list[Figure]()
    table = [each for each in table if not names_a_decision(each.wording)]  # Output meets demand.
    for figure in table:
        may_be = (
            is_total(figure.label)
            or not figure.label
            or not figure.typed
            or says_demand(figure.wording)
        )
        rest = (
            [each for each in table if each is not figure and each not in found] if may_be else []
        )
        rest = [each for each in rest if not is_total(each.label)]
        least = 1 if is_just_total(figure.label) else 2
        if may_be and any(
            len(group) >= least and _is_the_sum(figure, group) for group in (run, rest)
        ):
            found.append(figure)
            run = []
        else:
            run.append(figure)
    return found


def _is_the_sum(total: Figure, parts: list[Figure]) -> bool:
    sums: dict[int, float] = defaultdict(float)
    for part in parts:
        for place, value in part.by_place().items():
            sums[place] += value
    own = total.by_place()
    return any(own.values()) and all(math.isclose(v, sums[p], rel_tol=1e-3) for p, v in own.items())


def _are_close(figures: list[Figure]) -> bool:
    first, second = (each.by_place() for each in figures[:2])
    return all(math.isclose(v, second.get(place, 0), rel_tol=0.25) for place, v in first.items())


def _is_small(figure: Figure) -> bool:
    """Like shifts, hours or a share, and unlike the sales of a product called Line marker."""
    return max(figure.numbers, default=0) <= 31


def _reads_its_own_period(cell: Cell) -> bool:
    """It is worked out from other lines, and not merely from its own last figure."""
    if not is_worked_out(cell):
        return False
    at = cell[1:3]
    areas = [area for _, area in references(cell.sheet.formulas[at], cell.sheet.name, at)]
    return not all(abs(a[0] - at[0]) + abs(a[1] - at[1]) == 1 for a in areas[:1]) or len(areas) > 1


def _period_texts(figure: Figure) -> set[str]:
    return {exact(label.text) for label in figure.periods.labels} if figure.periods else set()


def _without_periods(sheets: Sequence[Sheet]) -> Iterator[Figure]:
    """A product mix has its demand in one row or column, beside the products."""
    for sheet in sheets:
        texts = ((at, v) for at, v in sheet.cells.items() if type(v) is str and len(v) < 40)
        for at, text in islice(texts, 5000):
            if "demand" not in sense(text) or says_demand(Wording(text)) < 3:
                continue
            for axis in AXES:
                own = _figures_after(sheet, at, axis)
                lines = list(lines_along(sheet, own, axis)) if own and own.length(axis) > 1 else []
                names = [
                    line
                    for line in lines
                    if (line.has_names and not any(map(readings, line.filled[:1])))
                    or line.names_products
                ]
                if own and names:
                    yield Figure(sheet, own, Wording(text), (sheet.name, at), names)


def _figures_after(sheet: Sheet, at: tuple[int, int], axis: int) -> Range | None:
    last = at[axis]
    while is_a_figure(sheet.cells.get((last + 1, at[1]) if axis == 0 else (at[0], last + 1))):
        last += 1
    whole = Range(sheet.name, (*at, *at))
    return whole.spanning(axis, at[axis] + 1, last) if last > at[axis] else None
