"""From a planner's sheets to rows of Links, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from smoothplan.adopt import conventions, own_plan, questions, sanity, surroundings
from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.balance import Balance, balance_of
from smoothplan.adopt.demand import DemandFinder, demand_rows
from smoothplan.adopt.input_rows import InputRows
from smoothplan.adopt.own_plan import SolverModel
from smoothplan.adopt.placing import Placing, period_length
from smoothplan.adopt.rows import Proposed, merged, rows_for
from smoothplan.adopt.sentences import labels_of
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.sheets import Survey
from smoothplan.adopt.terms import Term
from smoothplan.adopt.trial import Trial
from smoothplan.catalogue import links
from smoothplan.cells.addresses import split_address
from smoothplan.cells.sheet import Book, Sheet
from smoothplan.errors import InputError, Message
from smoothplan.inputs.periods import orders
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing

_MOST_QUESTIONS, _MOST_FAULTS = 10, 3
"""Of the first, only those about the sheets that the plan does not use are left out."""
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
    """Sheets with figures that no row points at."""


class Proposer:
    """``length`` is that of a period, if the planner has said."""

    def __init__(self, book: Book, sheets: Sequence[Sheet], length: str | None) -> None:
        self._sheets, self._length = sheets, length
        self._by_name = {sheet.name: sheet for sheet in sheets}
        self._solver, self._accounts = SolverModel(book, sheets), Accounts()

    def propose(self) -> Proposal:
        sheets, accounts = self._sheets, self._accounts
        surveys = [Survey(sheet) for sheet in sheets]
        series = [f for each in surveys for f in each.by_period() if not self._solver.changes(f)]
        demand, blocks = DemandFinder(sheets, series, accounts).find()
        length_row = self._length_row(demand, series)
        linked = Trial(self._by_name, [*demand_rows(demand, None), *length_row]).linked()
        products = {exact(name): name for name in linked.products}
        figures = [each for survey in surveys for each in survey.figures(products, demand)]
        placing = Placing(sheets, demand, linked.calendar, self._solver, accounts)
        placing.place(figures, products, blocks)
        proposal = Proposal([Proposed("Demand", {}, _NO_DEMAND)])
        if demand:
            proposal.rows = [*length_row, *self._inputs(demand, placing, linked)]
            self._try(proposal, self._their_plan(proposal.rows, demand, placing))
        theirs = conventions.behind(proposal.rows, "My total")
        questions.account_for_the_rest(sheets, demand, placing, accounts, theirs)
        self._finish(proposal, figures)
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
        labels = {
            (0, n): c.value for each in others[:1] for n, c in enumerate(each.labels) if c.value
        }
        length = self._length or orders.length_said(self._sheets)
        if length := length or orders.length_shown(dates, Sheet("", labels)):
            return [Proposed("Period length", {"Cells": length}, "The dates are added up by this.")]
        note = "The demand is orders with dates. Under Cells, type day, week, month or quarter."
        return [Proposed("Period length", {}, note)]

    def _inputs(self, demand: list[Figure], placing: Placing, linked: Linked) -> list[Proposed]:
        calendar, accounts = linked.calendar, self._accounts
        chosen = [each.wording for own in placing.by_role.values() for each in own]
        length = self._length or period_length(calendar, demand, chosen)
        count = len(calendar.periods) if calendar and demand[0].periods else 0
        rows = merged(InputRows(placing, length, count, accounts).rows)
        conventions.question_other_names(rows, list(linked.products), accounts)
        return [
            *demand_rows(demand, length),
            *(conventions.with_an_arrival(row, calendar) for row in rows),
            *conventions.for_a_product_mix(rows, demand, accounts),
            *conventions.for_the_first_stock(rows, demand, placing.decisions),
            *conventions.for_the_last_stock(rows, self._sheets, placing.figures, accounts),
        ]

    def _their_plan(
        self, rows: list[Proposed], demand: list[Figure], placing: Placing
    ) -> list[Proposed]:
        """Their output, with whatever else of their plan stands beside it."""
        output = own_plan.their_output(
            [f for f in placing.decisions if not surroundings.is_of_the_past(f)]
        )
        if not output or any(placing.covered(f) != placing.covered(demand[0]) for f in output):
            return []
        parts = {"My plan": output}
        for name, needs in (("My workers", "Hiring cost"), ("My bought", "Subcontract cost")):
            if conventions.behind(rows, needs):
                parts[name] = own_plan.lines_beside(output, placing.decisions, name)
        lines = [row for name in parts for f in parts[name] for row in rows_for(name, Term.of(f))]
        return [*merged(lines), *own_plan.their_total(placing.figures, output, self._solver)]

    def _try(self, proposal: Proposal, mine: list[Proposed]) -> None:
        """Read the rows as a solve would; with their own plan, if that can be read too."""
        accounts, rows = self._accounts, proposal.rows
        used = list(dict.fromkeys(each for row in rows for each in row.figures))
        sanity.doubt_units(used, accounts)
        surroundings.doubt_other_things(used, conventions.behind(rows, "Demand"), accounts)
        for extra in (mine, []) if mine else ([],):
            trial = Trial(self._by_name, [*rows, *extra])
            try:
                account = trial.account()
            except InputError as error:
                faults = (
                    m for m in error.messages if split_address(m.cell or "")[0] in self._by_name
                )
                proposal.faults = [m for m in faults if m.level == "error"][:_MOST_FAULTS]
                continue
            is_sized = not any(row.name in _SIZES and row.lacks_a_figure for row in rows)
            proposal.faults, proposal.balance = [], balance_of(account.problem, is_sized)
            if is_sized:
                sanity.doubt_sizes(account.problem, rows, accounts)
            for row, warning in trial.warned_of(account.messages):
                accounts.doubt(row.figures[:1] if row not in extra else (), warning)
            rows += extra
            for figure in (figure for row in extra for figure in row.figures):
                accounts.ignored.pop(figure, None)
                accounts.used.add(figure)
            return

    def _finish(self, proposal: Proposal, figures: list[Figure]) -> None:
        """What we stand behind comes first; then our guesses, what is lacking, and the questions."""
        accounts = self._accounts
        rows = Trial(
            self._by_name, [row.doubted(accounts.doubts) for row in proposal.rows]
        ).explained()
        rows.sort(key=lambda row: (row.is_to_settle, "Cells" not in row.row))
        asked, homes = questions.question_rows(accounts), {f.sheet.name for f in accounts.used}
        room = _MOST_QUESTIONS - sum(row.is_to_settle for row in rows)
        asked = [
            row for n, row in enumerate(asked) if n < room or row.figures[0].sheet.name in homes
        ]
        for limit in (
            text for text, number in self._solver.typed_limits() if not accounts.has(number)
        ):
            note = (
                f"Solver's dialog has the limit {limit}, which is in no cell. If the plan needs it,"
            )
            asked.append(Proposed(links.UNPLACED, {}, f"{note} pick its input here and type it."))
        proposal.rows = [*rows, *asked, *questions.ignored_rows(accounts)]
        touched = {figure.sheet.name for row in proposal.rows for figure in row.figures}
        proposal.unused = list(
            dict.fromkeys(f.sheet.name for f in figures if f.sheet.name not in touched)
        )
        if copies := list(accounts.copies):
            places = listing([str(each.range) for each in copies], 8)
            accounts.remarks.append(
                f"{labels_of(copies)}, in {places}, only repeat what is linked."
            )
        proposal.remarks = accounts.remarks


_SIZES = ("Demand", "Shift capacity", "Opening workers", "Period length", "Hours on resource")
"""The inputs on which demand and capacity can be compared."""
