"""The sheet Rules: rows with the same name make one rule."""

import math
from typing import Any, cast

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.assemble.settings import read_choice
from smoothplan.inputs.assemble.window import covered
from smoothplan.inputs.records.records import Records
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words.matching import Roster, Vocabulary
from smoothplan.inputs.words.spelling import exact
from smoothplan.model.combinations import names_for, term_fault
from smoothplan.model.own_rules import OWNERS, Quantity, Rule, Term
from smoothplan.model.validate import LARGEST

Row = dict[str, Cell]
_QUANTITIES = Vocabulary(dict.fromkeys(OWNERS, "") | {"Setups": "set-ups, setup"})


def by_rule(table: Listing) -> list[list[Row]]:
    """A row with no name belongs to the rule above it."""
    found: dict[str, list[Row]] = {}
    name = ""
    for row in table.rows:
        name = exact(row[inputs.RULE.name].text) or name
        found.setdefault(name, []).append(row)
    return list(found.values())


class RuleReader:
    def __init__(self, records: Records, numbers: Numbers, draft: Any) -> None:
        """``draft`` has the fields of the problem."""
        assert records.calendar
        self._table, self._calendar = records.lists.get(inputs.RULE.sheet), records.calendar
        self._numbers, self._findings, self._draft = numbers, numbers.findings, draft

    def rules(self) -> list[Rule]:
        if self._table is None:
            return []
        limits.enforce("rows of rules", len(self._table.rows))
        return [rule for rows in by_rule(self._table) if (rule := self._rule(rows))]

    def _rule(self, rows: list[Row]) -> Rule | None:
        name, findings = rows[0][inputs.RULE.name], self._findings
        if not name.text:
            findings.error(name, "This row has no rule. Type a name for it.")
            return None
        for cell in (row[inputs.RULE.name] for row in rows if not row[inputs.RULE.name].text):
            findings.group("note", cell, "A blank rule is taken to be the one above it.")
        terms = [term for row in rows if (term := self._term(row, name))]
        fields: dict[str, Any] = {"per": self._per(rows, name)}
        for each in (inputs.AT_LEAST, inputs.AT_MOST, inputs.PENALTY):
            fields[each.field] = self._given_once(rows, each, name)
        if not terms and not findings.error_count:
            text = f"'{name.text}' is about none of the planned periods, and so is not used."
            findings.pass_over("warning", name, text)
        return Rule(name.text, terms, **fields) if terms else None

    def _per(self, rows: list[Row], name: Cell) -> str:
        each = inputs.RULE_PER
        cells = [row[each.name] for row in rows if each.name in row and row[each.name].text]
        said = [read_choice(cell, each, self._findings) for cell in cells]
        if other := next((cell for cell, word in zip(cells, said) if word != said[0]), None):
            self._findings.error(
                other, f"This rule is per {said[0]} in {cells[0].place}. Keep one."
            )
        if cells:
            self._numbers.ledger.add(each, name.text, said[:1], cells[:1])
        elif len(self._calendar.names) > 1:
            question = f"Does '{name.text}' hold in each period, or for their sum?"
            self._findings.error(
                rows[0].get(each.name, name), f"{question} Under Per, enter period or total."
            )
        return said[0] if said else "period"

    def _given_once(self, rows: list[Row], each: Input, name: Cell) -> float | None:
        cells = [row[each.name] for row in rows if each.name in row and row[each.name].text]
        if not cells:
            return None
        if cells[1:]:
            text = (
                f"The rows of '{name.text}' are added up, and {each.name} is already in "
                f"{cells[0].place}. Clear this cell; or, for a limit of its own, rename this row."
            )
            self._findings.error(cells[1], text)
        is_signed = each is not inputs.PENALTY
        value = (
            self._signed(cells[0], each) if is_signed else self._numbers.read_input(cells[0], each)
        )
        self._numbers.ledger.add(each, name.text, [value], cells[:1])
        return value

    def _signed(self, cell: Cell, each: Input) -> float:
        if (cell.row, cell.column) in cell.sheet.formulas:
            self._numbers.ledger.formulas.append(cell)
        try:
            value = self._numbers.signed(cell, each.name, each.kind)
        except UnfitError as error:
            self._findings.error(error.cell, error.text)
            return math.nan
        if abs(value) >= LARGEST:
            self._findings.error(
                cell, f"{each.name} is too large. Enter less than {LARGEST:g}, or clear it."
            )
        return value

    def _term(self, row: Row, name: Cell) -> Term | None:
        given = {column: cell for column, cell in row.items() if cell.text}
        said = row[inputs.RULE_QUANTITY.name]
        quantity = cast("Quantity", _QUANTITIES.meaning(said.text) or said.text)
        of, route = (given.get(each.name) for each in (inputs.RULE_OF, inputs.RULE_ROUTE))
        owners = names_for(self._draft, quantity) if quantity in OWNERS else []
        whose = (Roster(dict.fromkeys(owners)).find(of.text) or of.text) if of else None
        way = self._route(route.text, whose) if route else None
        if fault := term_fault(self._draft, Term(quantity, whose)):
            self._findings.error(row.get(inputs.RULE_OF.name, said) if owners else said, fault)
        elif fault := term_fault(self._draft, Term(quantity, whose, route=way)):
            self._findings.error(route, fault)
        times = self._signed(given["Times"], inputs.RULE_TIMES) if "Times" in given else 1.0
        periods = set(covered(row, self._calendar, self._findings))
        if fault or not periods:
            return None
        names, words = (
            self._calendar.names,
            [quantity if times == 1 else f"{times:,.10g} times {quantity}"],
        )
        words += [f"{word} {each}" for word, each in (("of", whose), ("on", way)) if each]
        if len(periods) < len(names):
            words.append(f"from {names[min(periods)]} to {names[max(periods)]}")
        self._numbers.ledger.add(inputs.RULE, name.text, [" ".join(words)], [name, said])
        by_period = [times if t in periods else None for t in range(len(names))]
        return Term(quantity, whose, route=way, times=by_period if None in by_period else times)

    def _route(self, text: str, product: str | None) -> str:
        own = (p for p in self._draft.products if product in (None, p.name))
        return Roster(dict.fromkeys(r.name for p in own for r in p.routes)).find(text) or text
