"""The currency and the unit that the planner uses, for the results to use too."""

from smoothplan.inputs.columns.lining_up import is_an_aside
from smoothplan.inputs.columns.survey import Survey
from smoothplan.inputs.values.units import Units
from smoothplan.inputs.words.spelling import in_brackets, plain


def their_measures(survey: Survey, units: Units) -> tuple[str | None, str | None]:
    """A unit is one word in brackets that every column of demand has."""
    costs = survey.sheets.get("Costs")
    currency = units.currency_as_typed() or (costs.currency if costs else None)
    said = {
        in_brackets(c.heading.text).split("/")[0].strip()
        for c in survey.series.get("Demand", ())
        if not is_an_aside(c)
    }
    unit = said.pop() if len(said) == 1 else ""
    is_a_word = unit.isalpha() and plain(unit) not in (
        "units",
        "unit",
        "monthly",
        "weekly",
        "forecast",
    )
    return currency, unit if is_a_word and not survey.roster().find(unit) else None
