"""Inputs of one product that must agree with each other."""

from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.ledger import Ledger
from smoothplan.model import structure
from smoothplan.words import figure, listing


def settle_holding(
    fields: dict[str, Any], name: str | None, ledger: Ledger, findings: Findings
) -> None:
    """Leave each period with a holding cost or with a rate, and not with both."""
    rates, costs = fields.get("holding_rate"), fields.get("holding")
    if not rates:
        return
    entry = ledger.entry(inputs.HOLDING_RATE, name)
    cell, whose = entry.cells[0], f" for {name}" if name else ""
    if fields.get("unit_value") is None:
        fields["holding_rate"] = None
        if costs and None not in costs:  # The rate is for the other products.
            ledger.entries.remove(entry)
        elif not findings.is_format_stated and not cell.is_percent and not costs:
            fields["holding"], entry.input = rates, inputs.HOLDING
            text = "There is no Unit value, so this is taken as the holding cost per unit."
            findings.group("warning", cell, f"{text} If it is a share of the value, give that.")
        else:
            fields["holding"] = rates
            findings.error(
                cell, f"This is a share of the Unit value, which is missing{whose}. Enter it."
            )
    elif costs and any(cost and rate is not None for cost, rate in zip(costs, rates)):
        findings.error(cell, f"Both Holding and Holding rate are given{whose}. Keep one of them.")
    elif costs:
        fields["holding"] = [cost if rate is None else None for cost, rate in zip(costs, rates)]
    if fields["holding_rate"] and max(rate or 0 for rate in rates) > 1:
        assert inputs.HOLDING_RATE.bound
        findings.error(cell, inputs.HOLDING_RATE.bound.for_planners)


def check_sales(
    fields: dict[str, Any], name: str | None, periods: list[str], ledger: Ledger, findings: Findings
) -> None:
    whose = f" for {name}" if name else ""
    for period, least, demand in zip(periods, fields.get("minimum_sales") or (), fields["demand"]):
        if least and least > demand:
            text = (
                f"Minimum sales{whose} in {period} is {figure(least)}, but demand is only "
                f"{figure(demand)}."
            )
            findings.error(
                _cell(ledger, inputs.MINIMUM_SALES, name, least),
                f"{text} Lower it for that period.",
            )
    prices = fields.get("price") or ()
    if unpriced := [
        t for t, price, demand in zip(periods, prices, fields["demand"]) if price is None and demand
    ]:
        text = f"There is no price{whose} in {listing(unpriced)}, so those sales earn nothing."
        findings.warning(_cell(ledger, inputs.PRICE, name), text)


def _cell(ledger: Ledger, each: Input, name: str | None, value: float | None = None) -> Cell:
    cells = ledger.entry(each, name).cells
    return next((cell for cell in cells if cell.value == value), cells[0])


def check_combinations(
    fields: dict[str, Any], classes: list[dict[str, Any]], ledger: Ledger, findings: Findings
) -> None:
    """The few that have no sound meaning, each at a cell."""

    def refuse(each: Input, text: str) -> None:
        own = (
            e
            for e in ledger.entries
            if e.input is each and " on " not in (e.whose or "") and any(e.values)
        )
        if entry := next(own, None):
            findings.error(entry.cells[0], text)

    if not fields.get("shifts") and not fields.get("cost_curve") and fields.get("resources"):
        refuse(inputs.SETUP_TIME, structure.SETUP_TIME_WITHOUT_SHIFTS)
        refuse(inputs.WORKING_DAYS, structure.DAYS_WITHOUT_SHIFTS)
        if classes:
            findings.error(
                next((e.cells[0] for e in ledger.entries if e.input.owner == "workforce"), None),
                structure.WORKFORCE_WITHOUT_SHIFTS,
            )
    if not all(each.get("idle_time_allowed", True) for each in classes):
        refuse(inputs.SETUP_TIME, structure.SETUPS_WITHOUT_IDLE)
    if fields.get("calendar_days") is None:
        text = (
            "Days of cover needs periods of a known length. Use dates or months, add 'Period "
            "length' to Settings, or use Periods of cover."
        )
        refuse(inputs.DAYS_OF_COVER, text)


def warn_of_doubtful_figures(fields: dict[str, Any], ledger: Ledger, findings: Findings) -> None:
    """Those that are allowed, but may not do what the planner expects."""
    for entry in (entry for entry in ledger.entries if entry.input is inputs.YIELD):
        if (most := max(float(value or 0) for value in entry.values)) > 1:
            text = f"With this yield, {figure(most)} good units arrive for each one started."
            findings.warning(entry.cells[0], f"{text} If it is a percentage, add the % sign.")
    own = {(entry.input, entry.whose): entry.cells[0] for entry in ledger.entries if entry.cells}
    for product in fields["products"]:
        takes_none = not (product.hours_per_unit or product.routes or product.resource_hours)
        if takes_none and (cell := own.get((inputs.HOURS_PER_UNIT, product.name))):
            text = (
                "This takes no time, so any amount can be made. For what is bought in, use Routes."
            )
            findings.group("warning", cell, text)
        for each in (inputs.MINIMUM_LOT, inputs.LOT_MULTIPLE):
            cell = own.get((each, product.name)) or own.get((each, None))
            if cell and getattr(product, each.field) and product.subcontract is not None:
                text = (
                    f"{each.name} holds for what is made, and not for Subcontract. For a supplier's "
                    "lots, give the supplier a row on Routes, with Bought set to yes."
                )
                findings.group("warning", cell, text)
