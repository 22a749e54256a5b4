"""From a planner's sheets to rows of Links, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from smoothplan.adopt import conventions, leftovers, own_plan, questions, sanity
from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.balance import Balance, balance_of
from smoothplan.adopt.demand import DemandFinder
from smoothplan.adopt.input_rows import InputRows
from smoothplan.adopt.own_plan import SolverModel
from smoothplan.adopt.placing import Placing, period_length
from smoothplan.adopt.rows import Proposed, merged, rows_for
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.sheets import Survey
from smoothplan.adopt.terms import Term
from smoothplan.adopt.trial import Trial
from smoothplan.catalogue import links
from smoothplan.cells.addresses import parse_area, split_address
from smoothplan.cells.references import covers
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import InputError, Message
from smoothplan.inputs.periods import orders
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing

MOST_TO_SETTLE, _MOST_FAULTS = 10, 3
_IF_RIGHT = "If it is right as it is, the answer is Ignore."
_NO_DEMAND = (
    "Not found. If a row with ? has it, pick Demand there and delete this row. Otherwise point at "
    "it here, with the names of its periods under Period."
)


@dataclass
class Proposal:
    rows: list[Proposed]
    balance: Balance | None = None
    remarks: list[str] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)
    """In the planner's own cells. A solve would stop at them."""
    unused: list[str] = field(default_factory=list)
    """Sheets with figures that seem to have nothing to do with the plan."""


class Proposer:
    """``length`` is that of a period, if the planner has said."""

    def __init__(self, book: Book, sheets: Sequence[Sheet], length: str | None) -> None:
        self._sheets, self._length = sheets, length
        self._by_name = {sheet.name: sheet for sheet in sheets}
        self._solver, self._accounts = SolverModel(book, sheets), Accounts()

    def propose(self) -> Proposal:
        sheets, accounts = self._sheets, self._accounts
        surveys = [Survey(sheet) for sheet in sheets]
        series = [
            f for survey in surveys for f in survey.by_period() if not self._solver.changes(f)
        ]
        demand = DemandFinder(sheets, series, accounts).find()
        rows = merged([row for each in demand for row in rows_for("Demand", Term.of(each))])
        rows += self._length_row(demand, series)
        linked = Trial(self._by_name, _with_stand_ins(rows)).linked()
        products = {exact(name): name for name in linked.products}
        figures = [each for survey in surveys for each in survey.figures(products, demand)]
        placing = Placing(sheets, demand, linked.calendar, self._solver, accounts)
        placing.place(figures, products)
        if demand:
            rows += self._inputs(demand, placing, linked)
        else:
            rows.append(Proposed("Demand", {}, _NO_DEMAND))
        proposal = Proposal(rows)
        if demand:
            self._try(proposal, demand, placing)
        is_whole = any(
            row.name in ("Shift capacity", "Resource hours") and row.figures for row in rows
        )
        leftovers.settle_the_rest(sheets, demand, placing, accounts, is_whole)
        self._add_questions(proposal)
        touched = {each.sheet.name for each in (*accounts.used, *accounts.asked, *accounts.ignored)}
        proposal.unused = list(
            dict.fromkeys(f.sheet.name for f in figures if f.sheet.name not in touched)
        )
        proposal.remarks = accounts.remarks
        return proposal

    def _length_row(self, demand: list[Figure], series: list[Figure]) -> list[Proposed]:
        """Dates are added up by period, if they are those of orders or the planner asks for it."""
        periods = demand[0].periods if demand else None
        dates = orders.due_dates(periods.labels) if periods else None
        if not (periods and dates):
            return []
        is_regular = orders.are_evenly_spaced(dates) and len(set(dates)) > 2
        if not self._length and (not periods.is_list or is_regular):
            return []
        others = [each.periods for each in series if each.periods and not each.periods.is_list]
        labels = Sheet(
            "",
            {(0, n): c.value for each in others[:1] for n, c in enumerate(each.labels) if c.value},
        )
        length = (
            self._length or orders.length_said(self._sheets) or orders.length_shown(dates, labels)
        )
        if length is None:
            note = "The demand is orders with dates. Under Cells, type day, week, month or quarter."
            return [Proposed("Period length", {}, note)]
        return [Proposed("Period length", {"Cells": length}, "The dates are added up by this.")]

    def _inputs(self, demand: list[Figure], placing: Placing, linked: Linked) -> list[Proposed]:
        calendar, accounts = linked.calendar, self._accounts
        chosen = [each.wording for own in placing.by_role.values() for each in own]
        length = self._length or period_length(calendar, demand, chosen)
        count = len(calendar.periods) if calendar else 0
        rows = merged(InputRows(placing, length, count, accounts).rows)
        conventions.question_other_names(rows, list(linked.products), accounts)
        return [
            *rows,
            *conventions.for_a_product_mix(rows, demand, accounts),
            *conventions.for_the_first_stock(rows, demand, placing.decisions),
            *conventions.for_the_last_stock(rows, self._sheets, placing.figures, accounts),
        ]

    def _try(self, proposal: Proposal, demand: list[Figure], placing: Placing) -> None:
        """With their own plan, if that can be read too."""
        accounts, rows = self._accounts, proposal.rows
        output = own_plan.their_output(placing.decisions)
        is_whole = output and all(
            len(placing.covered(each)) == len(placing.covered(demand[0])) for each in output
        )
        mine = (
            merged([row for each in output for row in rows_for("My plan", Term.of(each))])
            if is_whole
            else []
        )
        for extra in (mine, []) if mine else ([],):
            try:
                account = Trial(self._by_name, _with_stand_ins([*rows, *extra])).account()
            except InputError as error:
                proposal.faults = [
                    m for m in error.messages if m.level == "error" and self._is_theirs(m)
                ][:_MOST_FAULTS]
                continue
            proposal.faults = []
            rows += extra
            for each in output if extra else ():
                accounts.ignored.pop(each, None)
                accounts.used.add(each)
            lacks = {row.name for row in rows if row.is_to_settle}
            is_asked = any(
                placing.roles.get(f, ("",))[0] == "Shift capacity" for f in accounts.asked
            )
            has_capacity = not (
                lacks & {"Shift capacity", "Opening workers", "Period length"} or is_asked
            )
            proposal.balance = balance_of(account.problem, has_capacity)
            accounts.doubts += sanity.of_sizes(balance_of(account.problem, True), rows)
            for message in (
                m for m in account.messages if m.level == "warning" and _is_about(m, demand)
            ):
                accounts.doubt(demand, str(message))
            break
        accounts.doubts += sanity.of_units([each for row in rows for each in row.figures])

    def _is_theirs(self, message: Message) -> bool:
        return split_address(message.cell or "")[0] in self._by_name

    def _add_questions(self, proposal: Proposal) -> None:
        accounts, rows = self._accounts, proposal.rows
        doubts = [
            questions.row_over(links.UNPLACED, each.figures, f"{each.text} {_IF_RIGHT}")
            for each in accounts.doubts
        ]
        if limits := [t for t in self._solver.typed_limits() if not accounts.has(t.split()[-1])]:
            note = f"Solver's dialog has limits that are in no cell: {listing(limits)}. Give each a row,"
            doubts.append(Proposed(links.UNPLACED, {}, f"{note} and then pick Ignore here."))
        placed, lacking = ([r for r in rows if r.is_to_settle == which] for which in (False, True))
        asked = questions.question_rows(accounts, MOST_TO_SETTLE - len(lacking) - len(doubts))
        proposal.rows = [*placed, *lacking, *doubts, *asked, *questions.ignored_rows(accounts)]


def _with_stand_ins(rows: Sequence[Proposed]) -> list[Proposed]:
    """So that the rest can be read while something is missing."""
    given = [
        row
        if "Cells" in row.row
        else replace(row, row=row.row | {"Cells": "month" if row.name == "Period length" else 0.0})
        for row in rows
    ]
    names = {row.name for row in given}
    shifts = {
        (r.name, str(r.row.get("Of"))): r
        for r in given
        if r.name in ("Shift capacity", "Shift cost")
    }
    for (name, of), row in shifts.items():
        other = "Shift cost" if name == "Shift capacity" else "Shift capacity"
        if isinstance(row.row.get("Of"), str) and not any(
            n == other and (o == of or o.startswith("[")) for n, o in shifts
        ):
            given.append(Proposed(other, {"Cells": 0.0, "Of": of}))
    if "Demand" in names and not names & {"Holding", "Holding rate"}:
        given.append(Proposed("Holding", {"Cells": 0.0}))
    return given


def _is_about(message: Message, demand: list[Figure]) -> bool:
    """The labels of the demand, or a figure that is added to another."""
    sheet, place = split_address(message.cell or "")
    if not place or sheet != demand[0].sheet.name or message.passed_over:
        return False
    at = parse_area(place)[:2]
    ranges = [
        r
        for each in demand
        for r in (
            each.range,
            *(each.periods.ranges if each.periods else ()),
            *(n.range for n in each.names),
        )
    ]
    return at in demand[0].sheet.cells and any(covers(each.area, at) for each in ranges)
