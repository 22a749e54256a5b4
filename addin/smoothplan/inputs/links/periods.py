"""The periods: as the linked demand sets them, and as other links name them."""

import datetime as dt
from collections.abc import Callable, Sequence

from smoothplan.catalogue import inputs
from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.figures import Followed, Label
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.codes import as_months, decoded, year_and_count
from smoothplan.inputs.periods.label_meanings import has_a_time, readings, settled_readings
from smoothplan.inputs.periods.languages import marked_months
from smoothplan.inputs.periods.other_sheets import periods_named
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.words import listing

ALL_PERIODS = -1
_FIRST_YEAR = 1900

Order = Callable[[list[Followed], str | None], list[Cell]]
"""From all the links and the setting Period length, to the labels of the periods as planned."""


def period_labels(links: list[Followed]) -> list[Cell]:
    """Each as it is first spelt, in the order of first mention."""
    first: dict[str, Cell] = {}
    for label in (label for each in links for label in each.labels("Period")):
        first.setdefault(label.key, label.cell)
    return with_months_marked(list(first.values()))


def length_of(labels: list[Cell]) -> str | None:
    """Of the periods that these labels name, if they show it."""
    is_plain = len(labels) > 1 and not any(year_and_count(cell.value) for cell in labels)
    if is_plain and (dates := orders.due_dates(labels)) and not orders.are_evenly_spaced(dates):
        return None
    return Calendar(labels, Findings()).length if is_plain else None


def understood(labels: list[Cell], length: str | None, like: str | None) -> list[Cell]:
    """With dates in place of codes. ``like`` is the length of the periods that other tables name."""
    labels = decoded(labels, length or like)
    is_in_doubt = any(each[1:] for each in settled_readings([cell.value for cell in labels]))
    return as_months(labels) if like == "month" and is_in_doubt else labels


def as_mentioned(followed: list[Followed], length: str | None) -> list[Cell]:
    """The demand's periods in the order of first mention. Dates are sorted later."""
    demand = [each for each in followed if each.input is inputs.DEMAND]
    labels = understood(period_labels(demand), length, length_beside_demand(followed))
    if not orders.due_dates(labels):
        _refuse_another_order(demand)
    return labels


def length_beside_demand(followed: list[Followed]) -> str | None:
    """Of the periods that the other links name."""
    others = (each for each in followed if each.input is not inputs.DEMAND)
    return next(filter(None, (length_of(period_labels([each])) for each in others)), None)


def linked_calendar(
    followed: list[Followed], length: str | None, order: Order, findings: Findings
) -> Calendar:
    """``length`` is the setting Period length. Raises `UnfitError`."""
    demand = [each for each in followed if each.input is inputs.DEMAND]
    if not any(each.labels("Period") for each in demand):
        return Calendar([demand[0].link.cell._replace(value=1.0)], findings)
    labels = order(followed, length)
    if dates := orders.due_dates(labels):
        return _by_date(labels, dates, length, findings)
    limits.enforce("periods", len(labels))
    if length:
        _refuse_some_dates(labels)
    calendar = Calendar(labels, findings)
    if length and calendar.length != length and not _are_numbered(labels):
        text = (
            f"Period length is {length}, but '{labels[0].text}' is no date, so nothing can be added "
            f"up by {length}. Write dates like 2027-03-04, or remove Period length."
        )
        findings.insist(labels[0], text)
    return calendar


def _are_numbered(labels: list[Cell]) -> bool:
    """Like 1, 2, 3, which Period length only gives a length."""
    found = [each for cell in labels for each in readings(cell.value) if each.kind == "number"]
    return len(found) == len(labels) and all(each.number < _FIRST_YEAR for each in found)


def with_months_marked(labels: list[Cell]) -> list[Cell]:
    values = marked_months(["" if cell.value is None else cell.value for cell in labels])
    return [cell._replace(value=value) for cell, value in zip(labels, values)]


def _by_date(
    labels: list[Cell], dates: list[dt.date], length: str | None, findings: Findings
) -> Calendar:
    orders.check_far_dates(labels, dates, length, findings)
    if length:
        starts = [orders.period_start(date, length) for date in dates]
        cells = dict(zip(reversed(starts), reversed(labels)))
        periods = orders.periods_between(min(starts), max(starts), length)
        calendar = Calendar([cells.get(p, labels[0])._replace(value=p) for p in periods], findings)
        calendar.length = length
        return calendar
    limits.enforce("periods", len(labels))
    in_order = sorted(zip(dates, labels), key=lambda pair: (pair[0], pair[1].text))
    calendar = Calendar(
        [c if has_a_time(c.value) else c._replace(value=date) for date, c in in_order],
        findings,
    )
    are_working_days = calendar.length == "day" and (max(dates) - min(dates)).days < 1.6 * len(
        dates
    )
    if not (orders.are_evenly_spaced(dates) or are_working_days):
        text = "These dates are unevenly spaced, and each is planned as a period of its own."
        remedy = "To add them up, give Links a row with 'Period length' and week or month."
        findings.warning(labels[0], f"{text} {remedy}")
    return calendar


def _refuse_some_dates(labels: list[Cell]) -> None:
    """Dates are to be added up by period, so one label that is no date leaves all in doubt."""
    options = settled_readings([cell.value for cell in labels])
    are_days = [bool(each) and all(r.kind == "day" and r.year for r in each) for each in options]
    for cell, is_a_day in zip(labels, are_days) if any(are_days) else ():
        if not is_a_day:
            text = (
                f"'{cell.text}' is no date, so it falls in no period. Correct it; or leave it out"
            )
            raise UnfitError(
                cell, f"{text}, with the dates under Where and <>{cell.text} under Is."
            )
    for cell, each in zip(labels, options) if any(are_days) else ():
        if each[1:]:
            text = f"'{cell.text}' could be day/month or month/day."
            raise UnfitError(cell, f"{text} Enter these as Excel dates, or like 2027-03-04.")


def _refuse_another_order(demand: list[Followed]) -> None:
    """Periods that are no dates are planned in the order of first mention, which must be clear."""
    keys = dict.fromkeys(label.key for each in demand for label in each.labels("Period"))
    number = {key: t for t, key in enumerate(keys)}
    for each in demand:
        seen: dict[Label | None, dict[str, Label]] = {}
        for period, product, *_ in each.mentions:
            own = seen.setdefault(product, {})
            if period is None or period.key in own:
                continue
            last = next(reversed(own.values()), period)
            if number[period.key] < number[last.key]:
                whose = product.cell.text if product else "This link"
                text = (
                    f"{whose} has '{period.cell.text}' after '{last.cell.text}', unlike the rest."
                )
                remedy = "Sort the figures by period, or label the periods with dates."
                raise UnfitError(each.link.at("Period"), f"{text} {remedy}")
            own[period.key] = period


def periods_of(labels: Sequence[Label], calendar: Calendar) -> dict[Label, int | None]:
    """Each label's period, or `ALL_PERIODS`; None where the plan has no such period."""
    cells = with_months_marked([label.cell for label in labels])
    if not any(year_and_count(cell.value) for cell in calendar.labels):
        cells = understood(cells, None, calendar.length)
    dates = {p: t for t, p in enumerate(calendar.periods) if isinstance(p, dt.date)}
    length = calendar.length if calendar.length in vocabulary.LENGTHS.names else None
    are_starts = dates and length and all(orders.period_start(p, length) == p for p in dates)
    if length and are_starts and (own := orders.due_dates(cells)):
        return {label: dates.get(orders.period_start(d, length)) for label, d in zip(labels, own)}
    found: dict[Label, int | None] = {}
    for label, periods in zip(labels, periods_named(calendar, cells)):
        if periods[1:]:
            either = listing([calendar.names[t] for t in periods], 3, "or")
            raise UnfitError(
                label.cell, f"Is '{label.cell.text}' {either}? Write it as the demand does."
            )
        is_all = vocabulary.ALL.meaning(label.cell.text)
        found[label] = periods[0] if periods else ALL_PERIODS if is_all else None
    return found


def lie_outside(labels: list[Cell], calendar: Calendar) -> bool:
    """Whether these are all periods before the plan's or after them, and no slips of the hand."""
    cells = understood(with_months_marked(labels), None, calendar.length)
    options = settled_readings([cell.value for cell in cells])
    own = [each[0] for each in calendar.readings if each]
    if not (own and all(options)):
        return False
    if all(each.kind == "day" and each.year for each in own):
        first, last = own[0].date, own[-1].date
        days = [each[0].date for each in options if each[0].kind == "day" and each[0].year]
        if days:
            return not any(first <= day <= last for day in days)
    kinds = {own[0].kind, calendar.length} | ({"day"} if calendar.length == "month" else set())
    return all(each[0].kind in kinds for each in options)
