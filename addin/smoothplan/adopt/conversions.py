"""From the planner's units to ours: per period, per unit made, and per worker."""

import re

from smoothplan.adopt import roles
from smoothplan.adopt.roles import OVERTIME, REGULAR, Role
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.terms import CannotConvertError, Term
from smoothplan.catalogue import inputs, links
from smoothplan.inputs.words.tags import is_all_ours

_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
_IN_AN_HOUR = {"minute": 60, "minimum": 60, "second": 3600, "seconds": 3600, "sec": 3600, "s": 3600}
_HOURS_OF_A_WORKER = {"day": 12, "week": 60, "month": 250}
"""Up to so many are those of one worker, even where the label does not say so."""
_OF_WHAT = "It is a percentage, but an amount is needed."


class Conversions:
    """``length`` is that of a period. Each method raises `CannotConvertError` if it lacks a figure."""

    def __init__(self, by_role: dict[Role, list[Figure]], length: str | None) -> None:
        self._by_role, self._length = by_role, length
        self.has_workforce = self.has("Hiring cost") or self.has("Layoff cost")
        self.in_hours = any(each.product for each in by_role.get(Role("Hours per unit"), ()))

    def has(self, name: str, of: str | None = None) -> bool:
        return Role(name, of) in self._by_role

    def _figure(self, name: str, of: str | None = None) -> Figure:
        """One that goes into the conversion of others."""
        found = self._by_role.get(Role(name, of), [])
        if len(found) != 1 or found[0].product:
            raise CannotConvertError(f"To convert it, one figure for the {name.lower()} is needed.")
        return found[0]

    def plain(self, name: str, figure: Figure) -> Term:
        """Any input but those of shifts and the wage."""
        each, wording, term = links.LINKABLE[name], figure.wording, Term.of(figure)
        if each.kind.measure == "words":
            return term
        if each.kind.measure == "share":
            return self._per_period(_share(figure), wording.time) if each.kind.per else term
        if wording.is_percent:
            raise CannotConvertError(_OF_WHAT)
        if each.kind.measure == "hours":
            return self._hours(name, figure)
        spans = [span for span in ("hour", "day", "week", "month") if wording.is_in(span)]
        fits = {inputs.DAYS_OF_COVER: "day", inputs.LEAD_TIME: self._length}.get(each)
        if spans and spans != [fits] and not wording.is_money:
            raise CannotConvertError(f"It is in {spans[0]}s, but {each.kind.measure} are needed.")
        if each.owner != "workforce" and wording.per & {"hour", "worker"}:
            raise CannotConvertError("It is per hour or per worker, but is needed per unit.")
        if each.kind.measure == "money" and each.kind.per and wording.time == "day" != self._length:
            raise CannotConvertError("It is per day, but is needed for a period.")
        return self._per_period(term, wording.time) if each.kind.per else term

    def _hours(self, name: str, figure: Figure) -> Term:
        wording, term = figure.wording, Term.of(figure)
        if name == "Setup time" and not self.in_hours:
            raise CannotConvertError("It is a time, but the capacity is in units.")
        # Over a table of machines, it is the title that gives the unit.
        own = {*wording.words, *wording.unit_words}
        is_titled = name == "Hours on resource" and not own & {"hour", *_IN_AN_HOUR}
        if is_titled:
            title = wording.context or figure.sheet.name
            wording = type(wording)(title.replace("(", " ").replace(")", " "))
            own = wording.words
        if name == "Resource hours":
            term = self._per_period(term, wording.time)
        elif wording.time == "hour":
            return Term.number(1) / term
        elif hours := re.search(r"\bper (\d+) ?h", wording.label):
            return Term.number(int(hours[1])) / term
        elif wording.time or wording.per & {"shift", "minute"}:
            text = "It is a rate, and we do not know how many hours it is for."
            raise CannotConvertError(text, Term.number(1) / term)
        parts = (n for word, n in _IN_AN_HOUR.items() if word in own and "hour" not in own)
        return term / Term.number(next(parts, 1))

    def _per_period(self, term: Term, time: str | None) -> Term:
        if time is None or time == self._length:
            return term
        if time == "hour":
            return term * self._hours_worked()
        if time == "day":
            return term * self._days()
        theirs, ours = _IN_A_YEAR[time], _IN_A_YEAR.get(self._length or "")
        if ours is None or (ours % theirs and theirs % ours):  # Weeks do not fit into months.
            each = (
                f"each period is a {self._length}"
                if self._length
                else "periods have no known length"
            )
            raise CannotConvertError(f"It is per {time}, but {each}.")
        if ours > theirs:
            return term / Term.number(ours // theirs)
        return term * Term.number(theirs // ours)

    def _days(self) -> Term:
        figure = self._figure(roles.DAYS)
        time = figure.wording.time
        return self._per_period(Term.of(figure), None if time == "day" else time)

    def _hours_worked(self) -> Term:
        """By one worker in one period."""
        figure = self._figure(roles.HOURS)
        wording = figure.wording
        time = "day" if "shift" in wording.per and not wording.time else wording.time
        return self._per_period(Term.of(figure), None if time == "hour" else time)

    def _hours_per_unit(self) -> Term:
        if self.has("Hours per unit") or not self.has(roles.RATE):
            return self.plain("Hours per unit", self._figure("Hours per unit"))
        rate = self._figure(roles.RATE)
        if rate.wording.time == "hour":
            return Term.number(1) / Term.of(rate)
        return self._hours_worked() / self._per_period(Term.of(rate), rate.wording.time)

    def _from_hours(self, hours: Term) -> Term:
        return hours if self.in_hours else hours / self._hours_per_unit()

    def _for_the_plant(self, per_worker: Term) -> Term:
        """With no hiring or layoffs, the head count is part of the capacity."""
        if self.has_workforce:
            return per_worker
        return per_worker * Term.of(self._figure("Opening workers"))

    def regular_capacity(self) -> Term:
        """From what a worker makes, or from the hours that one works."""
        if not self.has(roles.RATE) or self.in_hours:
            return self._for_the_plant(self._from_hours(self._hours_worked()))
        rate = self._figure(roles.RATE)
        made = self._per_period(Term.of(rate), rate.wording.time)
        is_per_worker = "worker" in rate.wording.per or self.has("Opening workers")
        return self._for_the_plant(made) if is_per_worker else made

    def capacity(self, figure: Figure, shift: str) -> Term:
        wording, term = figure.wording, Term.of(figure)
        if wording.is_percent:
            is_said = wording.is_limit or "%" in wording.label + wording.unit
            if shift != OVERTIME or not is_said:
                raise CannotConvertError(_OF_WHAT)
            if not self.has(roles.CAPACITY, REGULAR):
                return self.regular_capacity() * _share(figure)
            return self.capacity(self._figure(roles.CAPACITY, REGULAR), REGULAR) * _share(figure)
        most = _HOURS_OF_A_WORKER.get(wording.time or "", 0) if wording.is_in("hour") else 0
        if (
            self.has_workforce
            and "worker" not in wording.per
            and max(figure.numbers, default=1) > most
        ):
            raise CannotConvertError("With hiring and layoffs, a capacity must be per worker.")
        if "shift" in wording.per and not wording.time:
            raise CannotConvertError("It is per shift, but is needed for a period.")
        term = self._per_period(term, wording.time)
        if wording.is_in("minute"):
            term = self._from_hours(term / Term.number(60))
        elif wording.is_in("hour"):
            term = self._from_hours(term)
        elif self.in_hours and wording.is_in("unit"):
            raise CannotConvertError("It is in units, but the products take different hours.")
        return self._for_the_plant(term) if "worker" in wording.per else term

    def hourly_wage(self) -> Figure | None:
        rivals = (self._by_role.get(role, []) for role in (Role("Wage"), Role(roles.COST, REGULAR)))
        return next((own[0] for own in rivals if own and own[0].wording.time == "hour"), None)

    def cost(self, figure: Figure) -> Term:
        """For one unit of a shift's capacity."""
        wording, term = figure.wording, Term.of(figure)
        is_bare = not wording.per and "unit" not in wording.words and bool(self.hourly_wage())
        if wording.is_percent:
            raise CannotConvertError(_OF_WHAT)
        if (wording.time not in (None, "hour") and "unit" not in wording.per) or (
            "worker" in wording.per and wording.time != "hour"
        ):
            raise CannotConvertError(
                "It is for a worker or a span of time, but is needed per unit."
            )
        if wording.time == "hour" or is_bare:
            return term if self.in_hours else term * self._hours_per_unit()
        if self.in_hours and "unit" in wording.per | wording.words:
            raise CannotConvertError("It is per unit, but the shifts are counted in hours.")
        return term

    def cost_with_premium(self) -> Term:
        premium = self._figure(roles.PREMIUM, OVERTIME)
        base = self.cost(self.hourly_wage() or self._figure(roles.COST, REGULAR))
        if premium.wording.is_money and not premium.wording.is_percent:
            return base + self.cost(premium)
        factor = _share(premium) if premium.wording.is_percent else Term.of(premium)
        value = factor.as_formula().value
        if (
            not isinstance(value, float)
            or value > 3
            or (not is_all_ours(premium.label) and value == 1)
        ):
            raise CannotConvertError(
                "It could be a factor, or an amount on top of the regular cost."
            )
        return base * (Term.number(1) + factor if value <= 1 else factor)

    def wage(self, figure: Figure) -> Term:
        return self._per_period(Term.of(figure), figure.wording.time)


def _share(figure: Figure) -> Term:
    """A label may say % over 20, or over 0.2."""
    wording, most = figure.wording, max(figure.numbers, default=0)
    if wording.is_shown_as_percent:
        return Term.of(figure)
    # A fifth of one per cent is no share of the regular time.
    if wording.is_percent and most <= 1 and (most == 1 or "regular" not in wording.words):
        raise CannotConvertError("It is in percent, and 1 may mean 1% or 100%.")
    return Term.of(figure) / Term.number(100 if most > 1 else 1)
