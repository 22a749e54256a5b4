"""Make a what-if's change in an input that has a figure for each period."""

from dataclasses import replace

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.columns.lining_up import split_heading
from smoothplan.inputs.comparisons.steps import Step
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.records.series import Series, Values
from smoothplan.inputs.tables.skipped import home_of
from smoothplan.inputs.values.cell_numbers import Numbers, UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, suggestion
from smoothplan.words import listing


class GridEdit:
    def __init__(self, records: Records, step: Step, numbers: Numbers, findings: Findings) -> None:
        """What ``numbers`` finds is not passed on: those cells have been read before."""
        self._records, self._step, self._numbers, self._findings = records, step, numbers, findings
        assert records.calendar
        self._periods = records.calendar.names

    def apply(self) -> None:
        records, step, target = self._records, self._step, self._target()
        each, targets = target.input, [target]
        if each.of == "class" and not target.of:
            targets = [Key(each, of=name) for name in records.classes] or targets
        is_plain = each.owner == "product" and target.product is None
        apart = [
            name
            for name in (records.products if is_plain else ())
            if Key(each, name) in records.series or records.filled(Key(each, name))
        ]
        if apart and target in records.series:
            text = f"This leaves the {each.name.lower()} of {listing(apart)}, which is given apart."
            self._findings.warning(step.column, f"{text} Add a row like '{each.name}: {apart[0]}'.")
        elif apart:
            is_for_all = step.way is inputs.SET_TO and not each.is_required
            names = list(records.products) if is_for_all else apart
            refuse_each_or_all(step, each, names if each is inputs.DEMAND else [])
            targets = [Key(each, name) for name in names]
        if not any([self._edit(key) for key in targets]):  # noqa: C419
            raise nothing_to_change(step)

    def _target(self) -> Key:
        role, cell = self._step.role, self._step.column
        if owned := self._owned():
            return owned
        there = {key: s for key, s in self._records.series.items() if key.input.sheet == role}
        theirs = {s.name: key for key, s in there.items() if key.input.has_their_name}
        for key in [*theirs.values(), *there]:
            if exact(there[key].name) == exact(cell.text):
                return key
        owners = Roster(theirs) if role == "Resources" else self._records.roster()
        meaning, narrow = split_heading(cell.text, self._findings.words(role), owners)
        if role == "Demand" and (product := owners.find(cell.text)):
            return Key(inputs.DEMAND, product)
        if not narrow and (name := Roster(theirs).find(cell.text)):
            return theirs[name]
        whose, each = owners.find(narrow) if narrow else None, inputs.on(role).get(meaning or "")
        if narrow and not whose:
            close = suggestion(nearest(narrow, owners.names, 0.6))
            what = "resource" if role == "Resources" else "product"
            raise UnfitError(cell, f"There is no {what} '{narrow}'.{close} Correct the name.")
        if each and each.of and whose:
            return Key(each, of=whose)
        if each and not each.of and (each.is_by_product or not whose):
            return Key(each, whose)
        raise unknown_column(self._step, [s.name for s in there.values()], self._findings)

    def _owned(self) -> Key | None:
        """For an input that belongs to a class of worker, or to the opening of a shift or resource."""
        step, records, findings = self._step, self._records, self._findings
        left, _, whose = (part.strip() for part in step.column.text.partition(":"))
        name = vocabulary.owned_on(step.role, findings.format).meaning(left)
        each = inputs.on(step.role).get(name or findings.words(step.role).meaning(left) or "")
        if each is None or each.of not in ("class", "pool"):
            return None
        if not whose and Roster(records.owners(inputs.SHIFT_COST)).find(left):
            return None
        return key_of(each, whose, records, step)

    def _edit(self, key: Key) -> bool:
        step, old = self._step, self._values(key)
        name = ": ".join(filter(None, (key.input.name, key.product, key.of)))
        series = self._records.series.get(key) or Series(
            step.holding(name), name, [None] * len(old)
        )
        new = {t: cell for t in step.span if (cell := step.applied(old[t], key.input))}
        self._records.series[key] = replace(
            series,
            cells=[new.get(t, cell) for t, cell in enumerate(series.cells)],
            added={t: cells for t, cells in series.added.items() if t not in new},
        )
        return bool(new)

    def _values(self, key: Key) -> Values:
        """A product's own series wins over its single figure, and that over a plain series."""
        records, each, count = self._records, key.input, len(self._periods)

        def read(series: Series | None) -> Values:
            if series is None:
                return [None] * count
            return series.read(self._numbers, "", each.kind, self._periods)

        layers = [read(records.series.get(key))]
        if each.of == "class":
            layers.append(read(records.series.get(Key(each))))
        if single := records.filled(key) or (
            records.filled(Key(each)) if each.of == "class" else None
        ):
            layers.append([self._numbers.read_input(single.cell, each)] * count)
        if key.product and each.owner == "product":
            layers.append(read(records.series.get(Key(each))))
        return [next((v for v in values if v is not None), None) for values in zip(*layers)]


def key_of(each: Input, whose: str, records: Records, step: Step) -> Key:
    """Of a class's, a shift's or a resource's figure, spelt as the records spell it."""
    if each.of == "pool":  # A name that the plan does not have is found when it is read.
        keys = (key for key in (*records.series, *records.singles) if key.input is each)
        return next(
            (k for k in keys if exact(k.of or "") == exact(whose)), Key(each, of=whose or None)
        )
    name = Roster(records.classes).find(whose) if whose else None
    if whose and not name:
        raise UnfitError(step.column, f"There is no class '{whose}'. Correct the name.")
    return Key(each, of=name)


def refuse_each_or_all(step: Step, each: Input, names: list[str]) -> None:
    is_an_amount = step.way is not inputs.MULTIPLY_BY and step.cell.value != 0
    if names[1:] and each.kind.measure == "units" and is_an_amount:
        text = "With several products, this amount could be for each or for all."
        raise UnfitError(step.column, f"{text} Name one, like '{each.name}: {names[0]}'.")


def nothing_to_change(step: Step) -> UnfitError:
    text = f"{step.role} has no figure for '{step.column.text}'{step.when}."
    return UnfitError(step.column, f"{text} To try one, use 'Set to'.")


def unknown_column(step: Step, names: list[str], findings: Findings) -> UnfitError:
    text, what = step.column.text, "setting" if step.role in ("Settings", "Workforce") else "column"
    close, home = nearest(text, names, 0.7), home_of(text.partition(":")[0], findings)
    remedy = f" It has {listing(names, 8)}." if names else ""
    if home and home != step.role:
        remedy = f" That belongs to {home}: enter it as the sheet."
    return UnfitError(
        step.column, f"{step.role} has no {what} '{text}'.{suggestion(close)}{remedy}"
    )
