"""Give each linked figure its place in the plan: its key, and its period."""

from collections import defaultdict
from collections.abc import Iterable

from smoothplan.catalogue import inputs
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.figures import Figure, Followed, Label, Whose
from smoothplan.inputs.links.following import UNNAMED_SHIFT
from smoothplan.inputs.links.link import LABELS
from smoothplan.inputs.links.periods import ALL_PERIODS, lie_outside, periods_of
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.words import listing

Place = tuple[Key, int]
"""With the period, or `ALL_PERIODS`."""


class Placer:
    def __init__(self, records: Records, linked: Linked, findings: Findings) -> None:
        """``records`` have what our own sheets give."""
        assert records.calendar
        self._calendar, self._findings = records.calendar, findings
        aliases = {
            exact(a): name for a, name in records.aliases.items() if name in records.products
        }
        self.products = aliases | _spellings(records.products)
        own = (*records.owners(inputs.SHIFT_CAPACITY), *records.owners(inputs.SHIFT_COST))
        self.shifts = _spellings([*own, *linked.shifts])
        self._has_unnamed_shift = UNNAMED_SHIFT in linked.shifts
        self._named = {
            "shift": self.shifts,
            "resource": _spellings([*records.owners(inputs.RESOURCE_HOURS), *linked.resources]),
            "component": self.products,
            "class": _spellings(records.classes),
        }
        stems = (records.shift_and_class(name)[0] for name in self.shifts.values())
        self._named["pool"] = _spellings([*stems, *self._named["resource"].values()])

    def place(self, found: Followed) -> dict[Place, list[Figure]]:
        """A label that the plan does not have is passed over. Raises `UnfitError` if all are."""
        each = found.input
        periods = periods_of(found.labels("Period"), self._calendar)
        names = {"Product": self.products, "Of": self._named.get(each.of or "", {})}
        places: dict[Whose, Place] = {}
        strangers: dict[Whose, tuple[str, Label]] = {}
        for whose in found.mentions:
            period = periods[whose.period] if whose.period else ALL_PERIODS
            product, of = (
                names[column].get(label.key) if label else None
                for column, label in (("Product", whose.product), ("Of", whose.of))
            )
            lacking = [
                (c, label)
                for c, label, ours in zip(LABELS, whose, (period, product, of))
                if label and ours is None
            ]
            if lacking:
                strangers[whose] = lacking[0]
            elif period is not None:
                of = of or (self._only_shift() if each.of == "shift" else None)
                key = Key(each, product, of, whose.route.key if whose.route else None)
                places[whose] = key, period if each.varies else ALL_PERIODS
        placed: dict[Place, list[Figure]] = defaultdict(list)
        passed: dict[tuple[str, Label], None] = {}
        for figure in found.figures:
            if figure.whose in places:
                placed[places[figure.whose]].append(figure)
            else:
                passed[strangers[figure.whose]] = None
        self._report(found, list(passed), is_all=not placed)
        return placed

    def _only_shift(self) -> str:
        """What a blank under Of means."""
        is_clear = len(self.shifts) == 1 and not self._has_unnamed_shift
        return (
            next(iter(self.shifts.values()))
            if is_clear
            else self.shifts.get(exact(UNNAMED_SHIFT), UNNAMED_SHIFT)
        )

    def _report(self, found: Followed, passed: list[tuple[str, Label]], is_all: bool) -> None:
        for column in dict.fromkeys(column for column, _ in passed):
            texts = [label.cell.text for own, label in passed if own == column]
            what = found.input.of if column == "Of" else column.lower()
            known = {"period": self._calendar.names, "product": self.products.values()}.get(
                what or "", self._named.get(what or "", {}).values()
            )
            quoted = listing([f"'{text}'" for text in texts], 4, "or")
            text = f"The plan has no {found.input.owners if column == 'Of' else what} {quoted}."
            remedy = "Spell the labels as the demand does."
            if what == "resource":
                text, remedy = (
                    f"No hours are given for {quoted}.",
                    "Give each its Resource hours, by that name.",
                )
            close = (
                suggestion(nearest(texts[0], list(known)[:2000], 0.8)) if what != "period" else ""
            )
            if is_all:
                raise UnfitError(found.link.at(column), f"{text}{close} {remedy}")
            labels = [label for own, label in passed if own == column]
            if self._are_to_be_expected(found, column, labels):
                self._findings.note(found.link.at(column), f"{text} Those figures are not used.")
            else:
                self._findings.pass_over(
                    "warning", found.link.at(column), f"{text} Those figures are not used.{close}"
                )

    def _are_to_be_expected(self, found: Followed, column: str, labels: list[Label]) -> bool:
        """An export's hours reach further than its orders, and its items are more than are ordered."""
        if column == "Period" and self._findings.is_an_export:
            return lie_outside([label.cell for label in labels], self._calendar)
        return column == "Product" and found.may_have_more


def _spellings(names: Iterable[str]) -> dict[str, str]:
    """The first spelling of each name, by its exact form."""
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(exact(name), name)
    return found
