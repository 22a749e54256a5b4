"""Columns of Capacity and Costs that name a shift, a resource or a class of worker after a colon."""

from smoothplan.catalogue import inputs
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, suggestion


def take_owned_costs(
    costs: list[Series], capacity: list[Series], records: Records, findings: Findings
) -> list[Series]:
    """Record those such as Fixed cost: Night and Wage: Temps. Returns the other columns of Costs."""
    words, others = vocabulary.owned_on("Costs", findings.format), []
    shifts, classes = {exact(column.name) for column in capacity}, Roster(records.classes)
    for column in costs:
        left, _, whose = (part.strip() for part in column.name.replace("：", ":").partition(":"))
        each = inputs.on("Costs").get(words.meaning(left) or "")
        may_be_plain = findings.is_format_stated or (
            each and each.of == "class" and records.has_any("Workforce")
        )
        is_ours = whose or (may_be_plain and not column.apart)
        if each is None or not is_ours or exact(column.name) in shifts:
            others.append(column)
        elif each.of == "class" and whose and not classes.find(whose):
            close = suggestion(nearest(whose, classes.names, 0.6))
            text = f"There is no class '{whose}'.{close} Give it a column on Workforce."
            findings.error(column.heading, text)
        elif column.has_numbers:
            of = classes.find(whose) if each.of == "class" and whose else whose
            if records.series.setdefault(Key(each, of=of or None), column) is not column:
                findings.error(column.heading, f"'{column.name}' is given twice. Keep one of them.")
    return others


def of_a_class(columns: list[Series], records: Records) -> list[Series]:
    """The shifts that are narrowed to one, as in Overtime: Temps."""
    return [column for column in columns if records.shift_and_class(column.name)[1]]
