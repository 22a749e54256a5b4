"""The Capacity and Costs sheets: named columns, and the shifts that both of them list."""

from collections.abc import Sequence

from smoothplan.catalogue import inputs
from smoothplan.inputs.columns.demand_columns import Narrowed, add_column
from smoothplan.inputs.columns.lining_up import is_an_aside, skip, split_heading
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.skipped import doubt
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Roster, Vocabulary
from smoothplan.inputs.words.spelling import exact, is_a_slip_for, nearest, plain, suggestion
from smoothplan.inputs.words.tags import includes_another, is_unrelated, unmodelled
from smoothplan.words import listing


def sort_columns(
    series: list[Series],
    words: Vocabulary,
    products: Roster | None,
    findings: Findings,
    shifts: Sequence[Series] = (),
) -> tuple[Narrowed, list[Series]]:
    """The columns that we have a name for, and the others, which may be shifts."""
    found: Narrowed = {}
    others = []
    taken = Roster(shift.name for shift in shifts if shift.has_numbers)
    for column in series:
        meaning, narrow = split_heading(column.name, words, products or Roster([]))
        # Beside a shift named Late, a cost headed Late is that shift's and not the backlog's.
        if meaning and plain(column.name) != plain(meaning) and taken.find(column.name):
            if meaning != inputs.BACKLOG.name or "backlog" in gist(column.name):
                text = (
                    f"Is '{column.name}' a shift, or the cost of {meaning}? If it is a shift, add the "
                    f"word 'shift' on both sheets. If not, head it '{meaning}' here, and give "
                    "Capacity's column the name that How to lists."
                )
                findings.error(column.heading, text)
            others.append(column)
        elif meaning == inputs.WORKING_DAYS.name and narrow:
            text = "Working days belong to the shifts, which all products share."
            findings.error(column.heading, f"{text} Remove the product from this heading.")
        elif meaning:
            add_column(found, meaning, narrow, column, products, findings)
        elif is_an_aside(column):
            skip(column, series, findings)
        elif ":" in column.name and products and products.find(column.name.partition(":")[2]):
            close = suggestion(words.nearest(column.name.partition(":")[0]))
            text = f"'{column.name}' cannot be narrowed to one product: all products share a shift."
            findings.error(
                column.heading, f"{text}{close} Use Hours per unit, Material or Maximum output."
            )
        else:
            others.append(column)
    return found, others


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
            if exact(name) != exact(column.name):
                findings.note(column.heading, f"'{column.name}' is taken as the cost of '{name}'.")
    spare_capacity = [column for column in capacity if column.name not in cost_of]
    spare_costs = [column for column in costs if column not in cost_of.values()]
    if len(capacity) == len(costs) == len(spare_costs) == 1 and _are_generic(*capacity, *costs):
        findings.note(
            costs[0].heading, f"'{costs[0].name}' is taken as the cost of '{capacity[0].name}'."
        )
        return [(capacity[0], costs[0])]
    _unpaired(spare_capacity, spare_costs, "Costs", findings.words("Capacity"), findings)
    _unpaired(spare_costs, spare_capacity, "Capacity", findings.words("Costs"), findings)
    pairs = []
    for column in capacity:
        if column.name in cost_of and (column.has_numbers or cost_of[column.name].has_numbers):
            pairs.append((column, cost_of[column.name]))
            if close := _misspelt(column.name):
                text = f"'{column.name}' is taken as a shift.{suggestion(close)}"
                findings.warning(column.heading, text)
        elif column.name in cost_of:
            findings.warning(
                column.heading, f"'{column.name}' has no numbers, so it is not a shift."
            )
    return pairs


def _are_generic(capacity: Series, cost: Series) -> bool:
    sheets = vocabulary.SHEETS
    return sheets.meaning(capacity.name) == "Capacity" and sheets.meaning(cost.name) == "Costs"


def _misspelt(name: str) -> str | None:
    if vocabulary.on("Costs").meaning(name):  # Late is a shift here, and no slip.
        return None
    return vocabulary.on("Capacity").nearest(name, 0.85) or vocabulary.on("Costs").nearest(
        name, 0.85
    )


def _distinct(series: list[Series], findings: Findings) -> list[Series]:
    first: dict[str, Series] = {}
    for column in series:
        if (other := first.setdefault(exact(column.name), column)) is not column:
            text = f"'{column.name}' is already in {other.heading.place}."
            findings.error(column.heading, f"{text} Give each column its own name.")
    return list(first.values())


def _unpaired(
    series: list[Series], theirs: list[Series], sheet: str, words: Vocabulary, findings: Findings
) -> None:
    for column in series:
        if column.has_numbers and findings.is_of_a_later_format(column.heading):
            continue
        close = words.nearest(column.name) or nearest(column.name, (s.name for s in theirs), 0.5)
        close = (
            close
            if close is None or close in words.names or is_a_slip_for(column.name, close)
            else None
        )
        text = f"'{column.name}' has no column on the {sheet} sheet, and a shift needs both."
        if what := unmodelled(column.name):
            text = f"'{column.name}' cannot be used: smoothplan does not model {what}."
            if column.has_numbers:
                findings.error(
                    column.heading, f"{text} To plan without it, start its heading with 'Note'."
                )
                continue
        if not close and (not column.has_numbers or is_unrelated(column.name)):
            skip(column, series, findings)
        elif close:
            remedy = "Add it there, or, if it is not an input, start this heading with 'Note'."
            findings.error(column.heading, f"{text}{suggestion(close)} {remedy}")
        else:
            hint = " If it is buying in, head it 'Subcontract'." * _may_be_buying(column.name)
            heading = column.heading._replace(value=column.name)
            doubt(
                heading, column.filled(), f"{text}{hint} If it is a shift, add it there.", findings
            )


def _may_be_buying(name: str) -> bool:
    return bool({"buy", "subcontract"} & {*gist(name)}) and "shift" not in gist(name)


def question_shift(
    column: Series, differences: list[str], has_workforce: bool, findings: Findings
) -> None:
    """``differences`` say how a shift and buying in would differ in this plan."""
    name, what = column.name, None if "shift" in gist(column.name) else unmodelled(column.name)
    settle = "If it is a shift, add the word 'shift' to its name on both sheets."
    if includes_another(name) and "shift" not in gist(name):
        text = f"Does '{name}' include the other shifts' capacity? Each column is for what that shift adds."
        findings.error(column.heading, f"{text} Enter that, and name it for the shift alone.")
    elif _may_be_buying(name) and differences:
        text = f"Is '{name}' buying in? As a shift it would {listing(differences)}."
        findings.error(
            column.heading,
            f"{text} If it is buying in, head it 'Subcontract' on both sheets. {settle}",
        )
    elif _may_be_buying(name):
        text = f"'{name}' is taken as a shift, so it counts as output and can be committed."
        findings.note(column.heading, f"{text} If it is buying in, head it 'Subcontract'.")
    elif what and has_workforce:
        text = f"smoothplan does not model {what}: '{name}' would be a shift that each worker can work."
        findings.error(column.heading, f"{text} {settle}")
    elif what:
        text = f"smoothplan does not model {what}: '{name}' is taken as a shift of one plant, with one stock."
        findings.warning(column.heading, f"{text} {settle}")
