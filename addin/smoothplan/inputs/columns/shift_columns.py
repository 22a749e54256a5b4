"""The Capacity and Costs sheets. A column that both have is a shift, unless it is one of our inputs."""

from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.inputs.columns.demand_columns import Narrowed, add_column
from smoothplan.inputs.columns.lining_up import (
    counts_the_periods,
    is_an_aside,
    is_the_total,
    skip,
    split_heading,
)
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.skipped import doubt
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.abbreviations import is_short_for
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster, bag
from smoothplan.inputs.words.spelling import (
    exact,
    in_brackets,
    is_a_slip_for,
    nearest,
    plain,
    suggestion,
)
from smoothplan.inputs.words.tags import is_marked, is_unrelated
from smoothplan.words import listing

_IF_A_SHIFT = "If it is a shift, add the word 'shift' to its name on both sheets."


class Sorted(NamedTuple):
    named: Narrowed
    """The columns that we have a name for."""
    others: list[Series]
    """These may be shifts."""


def sort_columns(
    capacity: list[Series], costs: list[Series], products: Roster | None, findings: Findings
) -> tuple[Sorted, Sorted]:
    """For Capacity, and for Costs."""
    shifts = _on_both(capacity, costs, findings)
    first = _sorted("Capacity", capacity, shifts, products, findings)
    # Beside a shift named Late, a cost headed Late is that shift's and not the backlog's.
    taken = Roster(column.name for column in first.others if column.has_numbers)
    for column in (
        each for each in costs if exact(each.name) not in shifts and taken.find(each.name)
    ):
        meaning = findings.words("Costs").meaning(column.name)
        if meaning and plain(column.name) != plain(meaning):
            shifts.add(exact(column.name))
            if meaning != inputs.BACKLOG.name or "backlog" in gist(column.name):
                text = f"Is '{column.name}' a shift, or the cost of {meaning}? {_IF_A_SHIFT} If not, head"
                remedy = (
                    f"it '{meaning}' here, and give Capacity's column the name that How to lists."
                )
                findings.ask(column.heading, f"{text} {remedy}")
    return first, _sorted("Costs", costs, shifts, products, findings)


def _on_both(capacity: list[Series], costs: list[Series], findings: Findings) -> set[str]:
    """The exact names of the columns that are shifts, whatever else they may sound like."""
    priced = {exact(column.name) for column in costs if column.has_numbers}
    return {
        exact(column.name)
        for column in capacity
        if column.has_numbers and exact(column.name) in priced
        if not (is_marked(column.name) or _is_an_input(column.name, costs, findings))
        if not (is_the_total(column, capacity) or counts_the_periods(column))
    }


def _is_an_input(name: str, costs: list[Series], findings: Findings) -> bool:
    limit, cost = (findings.words(sheet) for sheet in ("Capacity", "Costs"))
    meanings = limit.meaning(name.partition(":")[0]), cost.meaning(name.partition(":")[0])
    if (
        findings.format > 1
        or not any(meanings)
        or limit.spelt(name)
        or cost.spelt(name)
        or ":" in name
    ):
        return any(meanings)
    # Format 1 knew our names in English alone. Another is one only where that makes sense of both.
    is_the_only = sum(cost.meaning(column.name) == meanings[1] for column in costs) == 1
    return all(meanings) and is_the_only


def _sorted(
    role: str, series: list[Series], shifts: set[str], products: Roster | None, findings: Findings
) -> Sorted:
    found, words = Sorted({}, []), findings.words(role)
    for column in series:
        meaning, narrow = split_heading(column.name, words, products or Roster([]))
        left, _, right = column.name.partition(":")
        if not meaning and products and right and products.find(right) and not is_an_aside(column):
            text = f"'{column.name}' cannot be narrowed to one product: all products share a shift."
            remedy = "Use Hours per unit, Material or Maximum output."
            findings.error(column.heading, f"{text}{suggestion(words.nearest(left))} {remedy}")
        elif exact(column.name) in shifts:
            found.others.append(column)
        elif meaning == inputs.WORKING_DAYS.name and narrow:
            text = "Working days belong to the shifts, which all products share."
            findings.error(column.heading, f"{text} Remove the product from this heading.")
        elif meaning and not (column.apart and (meaning, narrow) in found.named):
            add_column(found.named, meaning, narrow, column, products, findings)
        elif meaning or is_an_aside(column):
            skip(column, series, findings)
        else:
            found.others.append(column)
    return found


def pair_shifts(
    capacity: list[Series], costs: list[Series], findings: Findings
) -> list[tuple[Series, Series]]:
    """In the order of Capacity, which is the order in which shifts are committed."""
    capacity, costs = _distinct(capacity, findings), _distinct(costs, findings)
    roster = Roster(column.name for column in capacity)
    cost_of: dict[str, Series] = {}
    # Exact spellings claim their shift first.
    literal = {exact(name) for name in roster.names}
    for column in sorted(costs, key=lambda column: exact(column.name) not in literal):
        if (name := roster.find(column.name)) and name not in cost_of:
            cost_of[name] = column
    pairs = [(column, cost_of[column.name]) for column in capacity if column.name in cost_of]
    pairs = [pair for pair in pairs if not _is_a_side_note(*pair)]
    paired = {column for pair in pairs for column in pair}
    spare = [[column for column in own if column not in paired] for own in (capacity, costs)]
    inside = [[column for column in own if not column.apart] for own in spare]
    if not pairs and list(map(len, inside)) == [1, 1] and _are_generic(inside[0][0], inside[1][0]):
        pairs = [(inside[0][0], inside[1][0])]
        spare = [[column for column in own if column.apart] for own in spare]
    _unpaired(spare[0], spare[1], "Capacity", findings)
    _unpaired(spare[1], spare[0], "Costs", findings)
    return [pair for pair in pairs if _is_a_shift(*pair, findings)]


def _is_a_side_note(capacity: Series, cost: Series) -> bool:
    """The same remark beside both grids."""
    has_both = capacity.has_numbers and cost.has_numbers
    return capacity.apart and cost.apart and (is_unrelated(capacity.name) or not has_both)


def _is_a_shift(capacity: Series, cost: Series, findings: Findings) -> bool:
    name = capacity.name
    if not (capacity.has_numbers or cost.has_numbers):
        findings.warning(capacity.heading, f"'{name}' has no numbers, so it is not a shift.")
        return False
    if exact(name) != exact(cost.name):
        findings.note(cost.heading, f"'{cost.name}' is taken as the cost of '{name}'.")
    close = (vocabulary.on(sheet).nearest(name, 0.85) for sheet in ("Capacity", "Costs"))
    if not vocabulary.on("Costs").meaning(name) and (meant := next(filter(None, close), None)):
        findings.warning(capacity.heading, f"'{name}' is taken as a shift.{suggestion(meant)}")
    return True


def _are_generic(capacity: Series, cost: Series) -> bool:
    sheets = vocabulary.SHEETS
    return sheets.meaning(capacity.name) == "Capacity" and sheets.meaning(cost.name) == "Costs"


def _distinct(series: list[Series], findings: Findings) -> list[Series]:
    first: dict[str, Series] = {}
    for column in series:
        if (other := first.setdefault(exact(column.name), column)) is column:
            continue
        if column.apart:
            skip(column, series, findings)
        else:
            text = f"'{column.name}' is already in {other.heading.place}."
            findings.error(column.heading, f"{text} Give each column its own name.")
    return list(first.values())


def _unpaired(
    series: list[Series], theirs: Sequence[Series], role: str, findings: Findings
) -> None:
    words, other = findings.words(role), "Costs" if role == "Capacity" else "Capacity"
    for column in series:
        if column.has_numbers and findings.is_of_a_later_format(column.heading):
            continue
        slips = (s.name for s in theirs if not s.apart and is_a_slip_for(column.name, s.name))
        close = words.nearest(column.name) or nearest(column.name, slips, 0.5)
        text = f"'{column.name}' has no column on the {other} sheet, and a shift needs both."
        if column.apart or (not close and (not column.has_numbers or is_unrelated(column.name))):
            skip(column, series, findings)
        elif close:
            remedy = "Add it there, or, if it is not an input, start this heading with 'Note'."
            findings.error(column.heading, f"{text}{suggestion(close)} {remedy}")
        else:
            hint = (
                " If it is buying in, head it 'Subcontract'." if _may_be_buying(column.name) else ""
            )
            question = f"{text}{hint} If it is a shift, add it there."
            doubt(
                column.heading._replace(value=column.name),
                column.filled(),
                question,
                findings,
                is_old=True,
            )


def _may_be_buying(name: str) -> bool:
    words = bag(name) - {"cost", "capacity", "unit", "in"}
    return words in ({"buy"}, {"subcontract"}) or is_short_for(name, "subcontract")


def question_shift(column: Series, differences: list[str], findings: Findings) -> None:
    """``differences`` say how a shift and buying in would differ in this plan."""
    name, words = column.name, {*gist(column.name), *gist(in_brackets(column.name))}
    if_buying = "If it is buying in, head it 'Subcontract' on both sheets."
    if "shift" in words:
        return
    if _may_be_buying(name) and differences:
        text = f"Is '{name}' buying in? As a shift it would {listing(differences)}."
        findings.ask(column.heading, f"{text} {if_buying} {_IF_A_SHIFT}")
    elif is_short_for(name, "storage"):
        text = (
            f"Is '{name}' the store? If so, head it 'Storage' on Capacity and 'Holding' on Costs."
        )
        findings.ask(column.heading, f"{text} {_IF_A_SHIFT}")
    elif words & {"buy", "subcontract"} or _may_be_buying(name):
        text = f"'{name}' is taken as a shift, so it counts as output and can be committed."
        (findings.warning if differences else findings.note)(column.heading, f"{text} {if_buying}")
    elif words & {"with", "incl", "including"} and words & {"overtime", "night", "weekend"}:
        text = f"'{name}' is taken as what this shift adds, and not as the sum with the others."
        findings.warning(column.heading, f"{text} If it is the sum, enter the difference.")
    elif "grow with the head count" in differences and words & {"skilled", "temporary"}:
        text = f"'{name}' is taken as a shift that each worker can work."
        remedy = (
            "If it is a class of worker, give each class a column on Workforce in place of Value."
        )
        findings.warning(column.heading, f"{text} {remedy} {_IF_A_SHIFT}")
