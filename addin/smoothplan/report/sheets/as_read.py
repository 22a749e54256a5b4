"""As read: every input as the model used it, and all that was assumed or passed over."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.cells.addresses import Area
from smoothplan.cells.ranges import Range
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.reader import Account
from smoothplan.inputs.values.ledger import Entry, Given
from smoothplan.model.periods import period_labels
from smoothplan.model.problem import Problem, commitment_unit, default_of
from smoothplan.report.builder import Column, PageBuilder, numbers
from smoothplan.report.page import AMBER, GREY, Content, Page, Style
from smoothplan.words import count, figure, listing

INPUTS, BY_PERIOD, VARIES = "Inputs", "Inputs that vary by period", "varies: see below"
_MOST_COLUMNS = 10
_ALWAYS_SHOWN = (
    inputs.OPENING_STOCK,
    inputs.CLOSING_STOCK,
    inputs.COMMITMENT,
    inputs.HOLDING_CHARGED_ON,
    inputs.WAGE,
)


def as_read_page(name: str, account: Account, problem: Problem) -> Page:
    """``problem`` has any options of the command line in place of the workbook's."""
    page = PageBuilder(
        name,
        "As read",
        "What the plan was made from. Check it against your own figures.",
        columns=6,
    )
    page.text(in_short(account))
    entries = [*(_overridden(e, problem) for e in account.entries), *_assumed(account)]
    entries.sort(key=lambda entry: inputs.ALL.index(entry.input))
    page.heading(INPUTS)
    top = len(page.rows) + 1
    page.table(
        [
            Column("Input", [_title(entry.input) for entry in entries], "label"),
            Column("For", [entry.whose for entry in entries], "label"),
            Column(
                "Value",
                [_value(entry.values) for entry in entries],
                "text" if problem.what_ifs else "label",
            ),
            Column("Unit", [_unit(entry.input, account) for entry in entries], "label"),
            Column("From", [_places(entry.cells) or "not given" for entry in entries], "text"),
            Column("Remark", [_remark(entry) for entry in entries], "label"),
        ]
    )
    page.style((top, 5, top + len(entries) - 1, 5), Style(colour=AMBER))
    for title, is_passed_over in (("Passed over", True), ("Assumed, and other notes", False)):
        if said := [m for m in account.messages if m.passed_over == is_passed_over]:
            page.heading(title)
            page.text([str(message) for message in said])
    if varying := [entry for entry in entries if len(set(entry.values)) > 1]:
        page.heading(BY_PERIOD)
        _by_period(page, varying, problem)
    return page.finish()


def in_short(account: Account) -> list[str]:
    """For `check` too."""
    problem, labels = account.problem, period_labels(account.problem.periods)
    span = f"{labels[0]} to {labels[-1]}" if labels[1:] else labels[0]
    length = f", each one {account.calendar.length}" if account.calendar.length else ""
    lines = [
        f"Periods: {len(labels):,}, {span}{length}.",
        f"Total demand: {figure(total_demand(problem))}.",
    ]
    if names := [p.name for p in problem.products if p.name != "Demand"]:
        lines.append(f"Products: {listing(names, 8)}.")
    if problem.shifts:
        lines.append(f"Shifts: {listing([shift.name for shift in problem.shifts], 8)}.")
    if problem.resources:
        lines.append(f"Resources: {listing([each.name for each in problem.resources], 8)}.")
    if problem.classes[1:]:
        lines.append(f"Classes of worker: {listing([each.name for each in problem.classes], 8)}.")
    if routes := dict.fromkeys(route.name for p in problem.products for route in p.routes):
        lines.append(f"Routes: {listing(list(routes), 8)}.")
    return [*lines, f"Options in use: {listing(options(account), 30) or 'none'}."]


def total_demand(problem: Problem) -> float:
    return sum(sum(product.demand) for product in problem.products)


def options(account: Account) -> list[str]:
    """The inputs beyond demand, shifts and holding that are not at their defaults."""
    found = []
    for entry in sorted(account.entries, key=lambda entry: inputs.ALL.index(entry.input)):
        each = entry.input
        if each.sheet not in (*GRIDS[:3], "Settings", "Products", "Links"):
            found.append(each.sheet)
        elif not (each.is_required or each.has_their_name) and any(
            v not in (None, default_of(each)) for v in entry.values
        ):
            found.append(each.name)
    return list(dict.fromkeys(found))


def _overridden(entry: Entry, problem: Problem) -> Entry:
    if entry.input.owner != "problem" or entry.input.varies:
        return entry
    used = getattr(problem, entry.input.field)
    return entry if used == entry.values[0] else Entry(entry.input, "this run", [used], [])


def _assumed(account: Account) -> Iterator[Entry]:
    given = {(entry.input, entry.whose) for entry in account.entries}
    problem = account.problem
    has_hours = account.in_hours and problem.shifts
    for each in (*_ALWAYS_SHOWN, inputs.HOURS_PER_UNIT) if has_hours else _ALWAYS_SHOWN:
        if (each, None) in given:
            continue
        owners = problem.classes if each.owner == "workforce" else problem.products
        missing = [owner.name for owner in owners if (each, owner.name) not in given]
        if missing:
            is_some = len(missing) < len(owners)
            yield Entry(each, listing(missing, 3) if is_some else None, [default_of(each)], [])


def _title(each: Input) -> str:
    if each.has_their_name:
        return (
            f"{each.owner.capitalize()} {each.field}" if each.field_name else "Hours on a resource"
        )
    if each.sheet == "Commitments":
        return "Commitment listed"
    if each in (inputs.MY_OUTPUT, inputs.WHAT_IF):
        return each.sheet
    if each.sheet in ("Cost curve", "Components", "Routes", "Rules") and each.name not in (
        "Route",
        "Rule",
    ):
        return f"{each.sheet}: {each.name}"
    return f"{each.name} limit" if each is inputs.SUBCONTRACT_LIMIT else each.name


def _content(value: Given) -> Content:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if value is None or isinstance(value, str) else numbers([value])[0]


def _value(values: Sequence[Given]) -> Content:
    return _content(values[0]) if len(set(values)) == 1 else VARIES


def _unit(each: Input, account: Account) -> str | None:
    problem, period = account.problem, account.calendar.length or "period"
    made = "hour" if account.in_hours else "unit"
    if each.sheet == inputs.RULE.sheet and each is not inputs.PENALTY:
        return None
    if each is inputs.SHIFT_CAPACITY:
        time = "working day" if problem.working_days else period
        return f"{made}s per worker and {time}" if problem.workforce else f"{made}s per {time}"
    if each in (inputs.COMMITMENT, inputs.SHIFTS_COMMITTED):
        return f"{commitment_unit(problem)}s"
    unit = each.unit or {"money": "money per unit", "count": "workers", "words": ""}.get(
        each.kind.measure, each.kind.measure
    )
    unit = unit.replace("unit", made) if each.kind.by_shift or each is inputs.CURVE_OUTPUT else unit
    if each.kind.per:
        unit += f" {'and' if ' per ' in unit else 'per'} {period}"
    return unit or None


def _remark(entry: Entry) -> str | None:
    return f"{count(entry.examples, 'example figure')} left" if entry.examples else None


def _places(cells: Sequence[Cell]) -> str:
    """Neighbours in a row or a column are joined."""
    by_sheet: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for cell in (source for each in cells for source in each.behind or [each]):
        by_sheet[cell.sheet.name].add((cell.row, cell.column))
    found = []
    for sheet, positions in by_sheet.items():
        areas: list[Area] = []
        for row, column in sorted(positions):
            top, left, bottom, right = areas[-1] if areas else (-2, -2, -2, -2)
            if (row, column, column) == (bottom + 1, left, right) or (row, row, column) == (
                top,
                bottom,
                right + 1,
            ):
                areas[-1] = top, left, row, column
            else:
                areas.append((row, column, row, column))
        found += [Range(sheet, area) for area in areas]
    # A long list has thousands, of which only the first few are spelt out.
    return listing([str(each) if i < 6 else "" for i, each in enumerate(found)], 6)


def _by_period(page: PageBuilder, entries: list[Entry], problem: Problem) -> None:
    """Periods run down, unless there are more inputs than periods."""
    titles = [": ".join(filter(None, (_title(entry.input), entry.whose))) for entry in entries]
    rows = [[_content(value) for value in entry.values] for entry in entries]
    if min(len(entries), len(problem.periods)) > _MOST_COLUMNS:
        page.text(["This table is for looking up, and is not printed."], GREY)
        page.stop_printing()
    if len(entries) <= max(_MOST_COLUMNS, len(problem.periods)):
        columns = [Column("Period", problem.periods, "label"), *map(Column, titles, rows)]
    else:
        columns = [
            Column("Input", titles, "label"),
            *map(Column, period_labels(problem.periods), zip(*rows)),
        ]
    page.table([columns[0], *(column._replace(kind="exact") for column in columns[1:])])
