"""Find the periods, the demand and every other figure in a workbook, and give each its role."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from smoothplan.adopt import roles
from smoothplan.adopt.figures import Figure, single_figures
from smoothplan.adopt.roles import Role
from smoothplan.adopt.timelines import Timeline, find_timelines
from smoothplan.cells.sheet import Cell, Sheet
from smoothplan.errors import InputError
from smoothplan.inputs.columns.survey import find_settings, survey_sheets
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.languages import mark_months
from smoothplan.inputs.periods.other_sheets import match_periods
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import has_tag
from smoothplan.words import listing

_NO_DEMAND = (
    "No demand was found. It needs a row or a column of periods, such as months, and beside it the "
    "quantities, headed 'Demand' or with each product's name."
)
_OF_DEMAND = {"demand", "sales", "order", "unit", "quantity", "per", "in"}


@dataclass
class Found:
    calendar: Calendar
    demand: dict[str, Figure]
    """By product; a single one may be named Demand."""
    by_role: dict[Role, Figure] = field(default_factory=dict)
    others: list[Figure] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def find(sheets: list[Sheet], length: str | None = None) -> Found:
    """``length`` is that of a period, for a list of orders."""
    for sheet in sheets:
        mark_months(sheet)
    timelines = [timeline for sheet in sheets for timeline in find_timelines(sheet)]
    lists = {t.labels[0].sheet.name for t in timelines if _is_a_list(t)}
    found = _from_lists([s for s in sheets if s.name in lists], length)
    timelines = [t for t in timelines if not (found and t.labels[0].sheet is _sheet_of(found))]
    listed = _sheet_of(found) if found else None
    found = found or _from_timelines(timelines)
    figures = [figure for timeline in timelines for figure in _lined_up(timeline, found)]
    for sheet in (sheet for sheet in sheets if sheet is not listed):
        lines = [[*t.labels, *(c for s in t.series for c in s.cells if c)] for t in timelines]
        lines += [[figure.first for figure in t.at_the_start] for t in timelines]
        taken = {(c.row, c.column) for cells in lines for c in cells if c.sheet is sheet}
        figures += single_figures(sheet, taken)
    _give_roles(found, figures)
    return found


def _sheet_of(found: Found) -> Sheet:
    return next(iter(found.demand.values())).first.sheet


def _is_a_list(timeline: Timeline) -> bool:
    """Long form repeats its periods, and a list of orders has them in no order."""
    said = Findings()
    Calendar(timeline.labels, said)
    headings = (v for v in timeline.labels[0].sheet.cells.values() if isinstance(v, str))
    has_due_dates = any({"due", "date"} <= {*gist(text)} for text in headings)
    return (
        has_due_dates
        or bool(said.error_count)
        or any("before" in m.text or "round" in m.text for m in said.messages())
    )


def _from_lists(sheets: list[Sheet], length: str | None) -> Found | None:
    """The reader knows these shapes."""
    for sheet in sheets:
        said = Findings()
        settings = Sheet("Settings", {(0, 0): "Setting", (0, 1): "Value"})
        settings.cells |= {(1, 0): "Period length", (1, 1): length} if length else {}
        both = {"Demand": sheet, "Settings": settings}
        survey = survey_sheets(both, find_settings(both, said), None, said)
        columns = [
            s
            for s in survey.series.get("Demand", ())
            if s.name in (survey.products or ()) or said.words("Demand").meaning(s.name) == "Demand"
        ]
        errors = [m for m in said.messages() if m.level == "error"]
        if any("Period length" in m.text for m in errors):
            text = (
                "These are orders with due dates. How long is a period? Add --monthly or --weekly;"
            )
            raise InputError(
                f"{errors[0].cell}: {text} or, in Excel, put 'per month' or 'per week' in the "
                "label of a capacity."
            )
        if survey.calendar and columns and errors:
            raise InputError(errors)
        if survey.calendar and columns:
            demand = {
                s.name if survey.products else "Demand": Figure(
                    s.name, s.cells, is_series=True, added=s.added
                )
                for s in columns
            }
            remark = (
                f"Demand adds up the rows that {sheet.name} has now. Rows that you add there "
                "later are not counted."
            )
            warnings = [
                m.text.partition(" If ")[0] for m in said.messages() if "added up" in m.text
            ]
            return Found(survey.calendar, demand, remarks=[*warnings, remark])
    return None


def _from_timelines(timelines: list[Timeline]) -> Found:
    def named(timeline: Timeline) -> list[Figure]:
        return [figure for figure in timeline.series if roles.is_demand(figure)]

    def unnamed(timeline: Timeline) -> list[Figure]:
        return [figure for figure in timeline.series if roles.could_be_a_product(figure)]

    def is_titled(timeline: Timeline) -> bool:
        return bool({*gist(timeline.series[0].context)} & {"demand", "sales", "order"})

    def rank(timeline: Timeline) -> tuple[bool, ...]:
        typed = [figure for figure in named(timeline) if not figure.is_worked_out]
        return (
            bool(typed),
            bool(named(timeline)),
            bool(unnamed(timeline)) and is_titled(timeline),
            bool(unnamed(timeline)),
        )

    main = max(timelines, key=rank, default=None)
    if main is None or not any(rank(main)):
        raise InputError(_NO_DEMAND)
    calendar = Calendar(main.labels, Findings())
    if main.heading in ("Month", "Week", "Quarter", "Day"):
        calendar.length = calendar.length or main.heading.lower()
    figures, remarks = named(main) or unnamed(main), []
    names = [roles.own_name(f.label, _OF_DEMAND) if named(main) else f.label for f in figures]
    variants = [name for name in names if not name or has_tag(name, "scenario")]
    if len(figures) == 1 or variants or len(set(names)) < len(names):
        chosen = min(
            figures,
            key=lambda f: (bool(roles.own_name(f.label, _OF_DEMAND)), "demand" not in f.words),
        )
        if figures[1:]:
            remarks.append(f"Several rows could be the demand. '{chosen.label}' is taken.")
        return Found(calendar, {"Demand": chosen}, remarks=remarks)
    remarks.append(f"{listing(names)} are taken as products.")
    return Found(calendar, dict(zip(names, figures)), remarks=remarks)


def _lined_up(timeline: Timeline, found: Found) -> list[Figure]:
    """Its figures, with a cell for each of the demand's periods."""
    series = [figure for figure in timeline.series if figure not in found.demand.values()]
    if timeline.labels is found.calendar.labels:
        return [*series, *timeline.at_the_start]
    rows, _ = match_periods(found.calendar, timeline.labels, Findings())
    if all(row is None for row in rows):
        found.others += series
        return []
    lined_up = []
    for figure in series:
        cells: list[Cell | None] = [None if row is None else figure.cells[row] for row in rows]
        lined_up.append(replace(figure, cells=cells))
    return [*lined_up, *timeline.at_the_start]


def _give_roles(found: Found, figures: list[Figure]) -> None:
    """A row of formulas is their own plan's costs. Of two rivals, a typed single figure wins."""
    rivals: dict[Role, list[Figure]] = defaultdict(list)
    products = [name for name in found.demand if name != "Demand"]
    for figure in figures:
        role = roles.role_of(figure, products)
        is_theirs = (
            figure.is_series
            and figure.is_worked_out
            and role
            and role.name not in (roles.CAPACITY, roles.DAYS)
        )
        if role and not is_theirs:
            rivals[role].append(figure)
        else:
            found.others.append(figure)
    for role, own in rivals.items():
        best, *rest = sorted(own, key=lambda figure: (figure.is_worked_out, figure.is_series))
        found.by_role[role] = best
        found.others += [f for f in rest if f.is_series or f.first.value != best.first.value]
