"""Match another sheet's labels to the periods of Demand, however they are spelt."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.periods.label_meanings import (
    Reading,
    is_month_or_day,
    readings,
    settled_readings,
)
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.words import listing


def match_periods(
    calendar: Calendar, labels: list[Cell], findings: Findings
) -> tuple[list[int | None], int | None]:
    """For each period the index of its label, if it has one; and the index of the label All."""
    index = _Index(calendar)
    options = settled_readings([cell.value for cell in labels])
    options = _settle_day_and_month(index, labels, options, findings)
    options = _months_for_months(calendar, labels, options)
    default, claims = None, defaultdict[tuple[int, ...], list[int]](list)
    for i, cell in enumerate(labels):
        periods, is_literal = index.find(cell, options[i])
        if not periods and vocabulary.ALL.meaning(cell.text):
            if default is not None:
                findings.error(
                    cell, f"'All' is already in {labels[default].place}. Keep one of them."
                )
            default = i
        elif not periods:
            _unmatched(calendar, cell, options[i], findings)
        elif not is_literal and len(periods) > 1 and index.is_ambiguous(periods, options[i]):
            either = listing([calendar.names[t] for t in periods], 3, "or")
            findings.error(cell, f"Is '{cell.text}' {either}? Write it as the Demand sheet does.")
        else:
            claims[periods].append(i)
            if not is_literal and _is_one_day_of(calendar, periods[0], options[i], options):
                whole = calendar.names[periods[0]]
                text = f"'{cell.text}' is one day, but its row is used for all of {whole}."
                findings.warning(cell, f"{text} Check that the figures are for the whole period.")
            elif not is_literal and _is_quarter_against_date(
                options[i], calendar.readings[periods[0]]
            ):
                findings.group(
                    "warning", cell, "Quarters are matched to dates as calendar quarters."
                )
            elif not is_literal:
                findings.group(
                    "note",
                    cell,
                    "This is spelt unlike the Demand sheet, and is matched by its meaning.",
                )

    rows: list[int | None] = [None] * len(calendar.periods)
    repeats = any(len(claimants) > 1 for claimants in claims.values())
    for periods, claimants in claims.items():
        if len(periods) > 1:  # One name in several years: by year if they give it, else in order.
            claimants.sort(key=lambda i: (options[i][0].year or 0) if options[i] else 0)
        if len(periods) > 1 and len(claimants) == 1 and not repeats:
            claimants = _each_year(calendar, labels, periods, claimants[0], claims, findings)
        for extra in claimants[len(periods) :]:
            _twice(labels[extra], labels[claimants[0]], findings)
        for t, i in zip(periods, claimants):
            if (other := rows[t]) is not None:
                _twice(labels[max(i, other)], labels[min(i, other)], findings)
            rows[t] = i
    _check_years(calendar, labels, [(i, options[i]) for i in rows if i is not None], findings)
    return rows, default


def periods_named(calendar: Calendar, labels: list[Cell]) -> list[tuple[int, ...]]:
    """For each label, all the periods that it could mean."""
    index = _Index(calendar)
    options = _months_for_months(calendar, labels, settled_readings([c.value for c in labels]))
    return [index.find(cell, each)[0] for cell, each in zip(labels, options)]


def find_span(
    calendar: Calendar, first: Cell | None, last: Cell | None, findings: Findings
) -> range:
    """From one label to another; a blank is the start or the end. Empty after an error."""
    given = [(side, c) for side, c in enumerate((first, last)) if c and c.value is not None]
    if not given:  # The usual case, which needs no index.
        return range(len(calendar.periods))
    index, ends = _Index(calendar), [0, len(calendar.periods) - 1]
    for side, cell in given:
        options = _months_for_months(calendar, [cell], settled_readings([cell.value]))[0]
        periods, is_literal = index.find(cell, options)
        if not periods and vocabulary.ALL.meaning(cell.text):
            continue
        if not periods:
            close = "" if options else suggestion(nearest(cell.text, calendar.names[:2000], 0.75))
            text = f"Demand has no period '{cell.text}'.{close} Write it as the Demand sheet does."
        elif periods[1:] and not is_literal:
            either = listing([calendar.names[t] for t in periods], 3, "or")
            text = f"Is '{cell.text}' {either}? Write it as the Demand sheet does."
        elif periods[-1] < ends[0]:
            text = f"'{cell.text}' comes before {calendar.names[ends[0]]}. Swap the two."
        else:
            ends[side] = next(t for t in periods if t >= ends[0])
            if other := next((t for t in periods if t > ends[side]), None):
                text = f"This is the earlier of that name. For the later, write '{calendar.names[other]}'."
                findings.warning(cell, text)
            continue
        findings.error(cell, text)
        return range(0)
    return range(ends[0], ends[1] + 1)


def _months_for_months(
    calendar: Calendar, labels: list[Cell], options: list[tuple[Reading, ...]]
) -> list[tuple[Reading, ...]]:
    """In a plan by months Jan 26 is a month of 2026, unless the plan has that very day."""
    if calendar.length not in ("month", "quarter"):
        return options
    days = {reading[2:] for each in calendar.readings for reading in each}
    typed = (readings(cell.value) for cell in labels)
    return [
        own[:1] if is_month_or_day(own) and own[1][2:] not in days else settled
        for own, settled in zip(typed, options)
    ]


def _settle_day_and_month(
    index: "_Index", labels: list[Cell], options: list[tuple[Reading, ...]], findings: Findings
) -> list[tuple[Reading, ...]]:
    """03/04/2027 is read one way only if, on this whole sheet, the other way does not fit."""
    two_ways = [
        i
        for i, (cell, found) in enumerate(zip(labels, options))
        if [reading.kind for reading in found] == ["day", "day"] and not index.find(cell, ())[0]
    ]
    ways = [
        [index.find(labels[i], options[i][way : way + 1])[0] for i in two_ways] for way in (0, 1)
    ]
    fitting = [way for way in (0, 1) if all(ways[way]) and len(set(ways[way])) == len(two_ways)]
    if len(fitting) == 2 and ways[0] != ways[1]:
        i, *periods = next(each for each in zip(two_ways, *ways) if each[1] != each[2])
        either = " or ".join(index.calendar.names[t[0]] for t in sorted(periods))
        findings.error(
            labels[i], f"Is '{labels[i].text}' {either}? Write it as the Demand sheet does."
        )
    settled = list(options)
    for i in two_ways if fitting else ():
        settled[i] = (options[i][fitting[0]],)
    return settled


def _is_quarter_against_date(*labels: tuple[Reading, ...]) -> bool:
    """A financial year may number its quarters otherwise."""
    return {options[0].kind for options in labels if options} == {"quarter", "day"}


def _is_one_day_of(
    calendar: Calendar, t: int, own: tuple[Reading, ...], others: list[tuple[Reading, ...]]
) -> bool:
    """A date such as 25 December, which unlike the 1st or the last does not stand for its month."""
    if not own or own[0].kind != "day" or own[0] in calendar.readings[t] or not own[0].year:
        return False
    days = [found[0].day for found in others if found and found[0].kind == "day"]
    is_an_end = own[0].day == 1 or (own[0].date + dt.timedelta(1)).day == 1
    is_usual = len(days) > 1 and len(set(days)) == 1
    return calendar.length in ("month", "quarter") and not is_an_end and not is_usual


class _Index:
    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self._periods: dict[object, list[int]] = defaultdict(list)
        for t, (cell, options) in enumerate(zip(calendar.labels, calendar.readings)):
            keys: set[object] = {exact(cell.text), exact(calendar.names[t]), *options}
            keys.update(("like", key) for reading in options for key in self._answers_to(reading))
            for key in keys:
                self._periods[key].append(t)

    def find(self, cell: Cell, options: tuple[Reading, ...]) -> tuple[tuple[int, ...], bool]:
        """The periods that a label names, and whether it does so to the letter."""
        if found := self._periods.get(exact(cell.text)):
            return tuple(found), True
        near = [("like", key) for reading in options for key in self._asks_for(reading)]
        for keys in (options, near):
            if found := sorted({t for key in keys for t in self._periods.get(key, ())}):
                return tuple(found), False
        return (), False

    def is_ambiguous(self, periods: tuple[int, ...], options: tuple[Reading, ...]) -> bool:
        """Whether several matches are rival readings, and not one name in several years."""
        theirs = {(r.kind, r.number, r.day) for t in periods for r in self.calendar.readings[t][:1]}
        return len(options) > 1 or (len(theirs) > 1 and self.calendar.length != "month")

    def _coarse(self, reading: Reading) -> Reading:
        """A date as the month, week or quarter that it stands for in this plan."""
        if reading.kind != "day":
            return reading
        length = self.calendar.length
        # Only a Monday surely names its numbered week: a Sunday may start one or end one.
        if length == "week" and reading.year and reading.date.weekday() == 0:
            return Reading("week", *reading.date.isocalendar()[:2])
        if length == "quarter":
            return Reading("quarter", reading.year, (reading.number + 2) // 3)
        is_text = length is None and not isinstance(self.calendar.periods[0], dt.date)
        return (
            Reading("month", reading.year, reading.number)
            if length == "month" or is_text
            else reading
        )

    def _answers_to(self, reading: Reading) -> Iterator[object]:
        coarse = self._coarse(reading)
        yield coarse
        if reading.kind == "day":
            yield reading._replace(year=None), "any year"
        # "Week 1" or "Q1" beside dates may count from the plan's start, so those need a year.
        if reading.kind != "day" or coarse.kind in ("day", "month"):
            yield coarse._replace(year=None), "any year"
        if reading.kind in ("week", "quarter") and reading.year is None:
            yield "counted", reading.number

    def _asks_for(self, reading: Reading) -> Iterator[object]:
        coarse = self._coarse(reading)
        yield coarse
        if reading.year is None:
            yield coarse, "any year"
        elif reading.kind != "day" or coarse.kind in ("day", "month"):
            yield coarse._replace(year=None)
        if reading.kind == "number":
            yield "counted", reading.number
        elif reading.kind in ("week", "quarter") and reading.year is None:
            yield Reading("number", None, reading.number)


def _unmatched(
    calendar: Calendar, cell: Cell, options: tuple[Reading, ...], findings: Findings
) -> None:
    ours = next((each[0] for each in calendar.readings if each), None)
    dates = {"day", "month"} if calendar.length == "month" else set()
    if ours and options and (options[0].kind == ours.kind or {options[0].kind, ours.kind} == dates):
        inside = ours.kind == "day" and _within(calendar, options[0])
        if not inside:  # A sheet may well cover more periods than the plan does.
            findings.pass_over("warning", cell, "Demand has no such period, so this is not used.")
            return
    close = nearest(cell.text, [*calendar.names[:2000], "All"], 0.6)
    text = f"Demand has no period '{cell.text}'.{suggestion(close)}"
    findings.error(cell, f"{text} Write it as the Demand sheet does, or remove it.")


def _within(calendar: Calendar, reading: Reading) -> bool:
    dates = [each[0].date for each in calendar.readings if each and each[0].kind == "day"]
    return reading.kind == "day" and min(dates) <= reading.date <= max(dates)


def _twice(cell: Cell, first: Cell, findings: Findings) -> None:
    findings.error(cell, f"'{cell.text}' names the same period as {first.place}. Keep one of them.")


def _each_year(
    calendar: Calendar,
    labels: list[Cell],
    periods: tuple[int, ...],
    i: int,
    claims: dict[tuple[int, ...], list[int]],
    findings: Findings,
) -> list[int]:
    """One label for a name that Demand has twice: a yearly pattern if the sheet has all names."""
    cell = labels[i]
    has_year = any(reading.year for reading in settled_readings([cell.value])[0])
    if sum(map(len, claims)) == len(calendar.periods) and not has_year:
        findings.group("note", cell, "This is used in each year of the plan.")
        return [i] * len(periods)
    either = listing([calendar.names[t] for t in periods], 3, "or")
    findings.error(
        cell, f"Is '{cell.text}' {either}, or each? Add a row for each one meant, under that name."
    )
    return []


def _check_years(
    calendar: Calendar,
    labels: list[Cell],
    matched: list[tuple[int, tuple[Reading, ...]]],
    findings: Findings,
) -> None:
    """Demand's Jan after its Dec cannot be the January before that December."""
    if any(reading.year for options in calendar.readings for reading in options):
        return
    dated = [(options[0][1:], i) for i, options in matched if options and options[0].year]
    for (before, _), (after, i) in pairwise(dated):
        if after < before:
            text = f"'{labels[i].text}' has a year that does not fit the order of Demand's periods."
            findings.error(labels[i], f"{text} Add the years on the Demand sheet.")
            return
