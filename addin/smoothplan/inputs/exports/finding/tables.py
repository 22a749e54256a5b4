"""Find a list or a grid of the plan in the export, with the lines to be read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from smoothplan.cells.sheet import Value
from smoothplan.inputs.exports.finding.fields import FieldFinder, NotFoundError, laid_out_otherwise
from smoothplan.inputs.exports.finding.heads import HeadFinder
from smoothplan.inputs.exports.finding.shape import Shape
from smoothplan.inputs.exports.parts.content import Table
from smoothplan.inputs.exports.parts.extent import Extent, Heads
from smoothplan.inputs.exports.parts.labels import Judge
from smoothplan.inputs.exports.parts.records import records_in
from smoothplan.inputs.exports.parts.run import Field, Run
from smoothplan.inputs.exports.parts.strip import Side, Sides, Strip
from smoothplan.inputs.exports.parts.texts import key_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.label_meanings import settled_readings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.values.number_syntax import parse_number


class Found(NamedTuple):
    shape: Shape
    heads: Heads
    rows: Table
    """Its ``lines`` are those to be read."""
    numbers: list[int]
    """For each of the shape's fields of numbers, where the export has it."""
    columns: Table | None = None
    """Of a grid."""
    over: Sequence[int] = ()
    """For each row that runs along a grid's columns, where the export has it."""

    @property
    def is_turned(self) -> bool:
        return self.rows.strip.view.across != self.shape.view.across


def find_table(shape: Shape, sides: Sides, names: set[str], findings: Findings) -> Found:
    """``names`` are the products of the demand, if they are known yet. Raises `UnfitError`."""
    view, old, new = _find_headings(shape, sides)
    fields = FieldFinder(shape, view, next(iter(new.own), None), findings)
    labels = fields.labels()
    numbers = fields.numbers(labels)
    _refuse_other_headings(view, new.own, None if shape.band else [*labels, *numbers])
    if not shape.band:
        strip = Strip(view, labels, numbers[:1], shape.is_figure)
        return Found(shape, new, _read(shape.run, strip, old, new, (), names, findings), numbers)

    pages = [_rows_over(shape, view, head) for head in new.own]
    over, taken = pages[0], {line for page in pages for line in page}
    headers = [line for each, line in zip(shape.over, over) if each in shape.headers]

    def rows(columns: list[int], findings: Findings) -> Table:
        strip = Strip(view, labels, columns, shape.is_figure)
        return _read(shape.run, strip, old, new, taken, names, findings)

    def columns(rows: list[int], findings: Findings) -> Table:
        run, strip = shape.band_run, Strip(sides[not view.across], headers, rows, shape.is_figure)
        heads = (Heads([] if run.head is None else [run.head]), Heads())
        start = [labels[shape.run.strip.labels.index(run.head)]] if run.head is not None else []
        return _read(run, strip, heads[0], Heads(start), {*labels, *numbers}, names, findings)

    # Which rows count depends on the columns that do, and the other way round.
    sure = _sure_columns(shape, sides[not view.across], headers, {*labels, *numbers}, view, new)
    first = rows(sure, Findings())
    band = columns(first.lines, findings)
    return Found(shape, new, rows(band.lines, findings), numbers, band, over)


def _find_headings(shape: Shape, sides: Sides) -> tuple[Side, Heads, Heads]:
    """The export as it stands, or else turned on its side; and the headings of plan and export."""
    if shape.head is None:
        if shape.band:
            raise _no_headings(shape)
        return sides[shape.axis], Heads(), Heads()
    finder = HeadFinder(shape)
    for is_sure in (True, False):
        for axis in (shape.axis, 1 - shape.axis):
            if (heads := finder.in_export(sides[axis], is_sure)) and (
                axis == shape.axis or _is_worth_turning(shape, sides[axis], heads)
            ):
                if (
                    axis == shape.axis
                    and not shape.band
                    and _is_better_turned(shape, finder, sides, heads)
                ):
                    continue
                return sides[axis], finder.in_plan, heads
    raise _no_headings(shape)


def _is_worth_turning(shape: Shape, view: Side, heads: Heads) -> bool:
    return bool(view.below(heads.own[0], 1))


def _is_better_turned(shape: Shape, finder: HeadFinder, sides: Sides, heads: Heads) -> bool:
    """A list on its side has each of its headings in a line of its own."""
    linked = finder.linked
    is_whole = heads.own[0] in sides[shape.axis].lines_with(linked)
    return not is_whole and bool(sides[1 - shape.axis].lines_with(linked))


def _no_headings(shape: Shape) -> NotFoundError:
    link, view = shape.link, shape.view
    if shape.head is None:
        return laid_out_otherwise(link.at("Cells"), "the plan has no headings to find these by.")
    cell = view.cell(shape.head, (shape.figures or shape.run.strip.labels)[0])
    what = f"row of labels like '{cell.text}'" if shape.band else f"heading '{cell.text}'"
    text = f"it has no {what}, which the plan has in {cell.address}."
    return laid_out_otherwise(link.at("Cells"), text)


def _refuse_other_headings(view: Side, heads: Sequence[int], indexes: list[int] | None) -> None:
    """A page that repeats the headings must have them in the same places."""
    for line in heads[1:]:
        first, cells = view.lines[heads[0]], view.lines[line]
        for index in sorted({*first, *cells}) if indexes is None else indexes:
            if key_of(first.get(index)) != key_of(cells.get(index)):
                place = view.cell(heads[0], index).place
                text = f"These headings are like those of the table before, but this is not as {place}."
                raise UnfitError(
                    view.cell(line, index), f"{text} Join the two tables, or remove one."
                )


def _rows_over(shape: Shape, view: Side, head: int) -> list[int]:
    """Each is as many filled rows from the headings as in the plan."""
    assert shape.head is not None
    old, found = shape.view.occupied, []
    for each in shape.over:
        steps = sum(min(each.place, shape.head) < n <= max(each.place, shape.head) for n in old)
        place = view.occupied.index(head) + (steps if each.place > shape.head else -steps)
        if not 0 <= place < len(view.occupied) or (
            steps > 2 and not _is_like(shape, each.place, view, view.occupied[place])
        ):
            text = f"we cannot tell where it has row {each.place + 1} of the plan's {shape.piece.sheet}."
            raise laid_out_otherwise(shape.link.at(each.column), text)
        found.append(view.occupied[place])
    return found


def _is_like(shape: Shape, old: int, view: Side, new: int) -> bool:
    return set(shape.view.wording(old)) <= set(view.wording(new))


def _sure_columns(
    shape: Shape, side: Side, headers: list[int], taken: set[int], view: Side, heads: Heads
) -> list[int]:
    """Those whose labels are the plan's, or periods like them. Or else all that have a label."""
    strip = Strip(side, headers, [], shape.is_figure)
    lines = [n for n in sorted(view.lines[heads.own[0]]) if n not in taken]
    judge = Judge(shape.band_run, strip, lines, set())
    sure = [n for n in lines if {*judge.label_fits(n)} <= {"known", "period", "carried"}]
    if shape.band_run.outside or any(field.has_blanks for field in shape.band_run.fields):
        every = Strip(side, headers, view.below(heads.own[0], 50), shape.is_figure)
        own = Extent(shape.band_run, Heads()).lines(every, Heads(), taken, Findings())
        sure = [n for n in own if {*judge.label_fits(n)} <= {"known", "period", "carried"}]
    return sure or lines


def _read(
    run: Run,
    strip: Strip,
    old: Heads,
    new: Heads,
    taken: Iterable[int],
    names: set[str],
    findings: Findings,
) -> Table:
    strip.respelt = _respelt(run, strip)
    lines = Extent(run, old).lines(strip, new, set(taken), findings)
    table = Table(run, strip, lines, Judge(run, strip, lines, names), new.own)
    return table._replace(lines=records_in(table, findings))


def _settled_dates(field: Field, values: set[Value | None]) -> dict[str, Value]:
    """01/02/2027 is the first of February if the plan has 15/02/2027, and the export does not say."""
    texts = [value for value in values if isinstance(value, str)]
    alone, beside = (settled_readings([*texts, *more]) for more in ((), field.values))
    return {
        text: now[0].date
        for text, before, now in zip(texts, alone, beside)
        if [each.kind for each in before] == ["day", "day"] and len(now) == 1
    }


def _respelt(run: Run, strip: Strip) -> dict[str, Value]:
    """Excel made 7 of 007 when last week's file was pasted into the plan. They are one label."""
    found: dict[str, Value] = {}
    for field, index in zip(run.fields, strip.labels):
        if field.kind == "day":
            found |= _settled_dates(field, {strip.label(n, index) for n in strip.view.occupied})
        numbers = {value for value in field.values if type(value) is float}
        values = (
            {strip.label(n, index) for n in strip.view.occupied}
            if numbers and not field.kind
            else ()
        )
        spellings: dict[float, list[Value | None]] = {}
        for value in values:
            typed = parse_number(value) if isinstance(value, str) else None
            number = typed.values.get(".") if typed and not typed.words else value
            if isinstance(number, float) and number in numbers:
                spellings.setdefault(number, []).append(value)
        for number, (first, *others) in spellings.items():
            if isinstance(first, str) and not others and key_of(first) not in field.known:
                found[first] = number
    return found
