"""Read the rows of Links, before any cell that they point at."""

from smoothplan.catalogue import inputs, links
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.cells.ranges import Range
from smoothplan.cells.references import references, within
from smoothplan.cells.sheet import Book, Cell, Sheet, Unreadable, is_blank
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import LABELS, NUMBERS, Link, Part
from smoothplan.inputs.links.pointing import pointed_at
from smoothplan.inputs.links.sheet import LinksSheet, check_headings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, nearest, plain, suggestion
from smoothplan.inputs.words.tags import is_marked
from smoothplan.words import listing


def read_links(found: LinksSheet, book: Book, findings: Findings) -> list[Link]:
    check_headings(found, findings)
    rows = []
    for number in found.filled_rows():
        cells, link = found.row(number), Link(found.cell(number, "Input"), None)
        if cells.keys() == {"Input"} and is_marked(link.cell.text):
            continue
        rows.append(link)
        try:
            _read(link, cells, book, found.note(number))
        except UnfitError as error:
            link.input = None
            findings.error(error.cell, error.text)
    _keep_labels_that_are_names_too(rows)
    _work_out_formulas(found.sheet, rows, book, findings)
    return rows


def input_named(text: str) -> Input | None:
    """By its name on Links, or by that of its column if no other input has the same."""
    same = [each for each in links.LINKABLE.values() if plain(each.name) == plain(text)]
    by_link_name = (each for name, each in links.LINKABLE.items() if plain(name) == plain(text))
    return next(by_link_name, same[0] if len(same) == 1 else None)


def _read(link: Link, cells: dict[str, Cell], book: Book, note: str) -> None:
    name, _, whose = link.cell.text.partition(":")
    if exact(name) == exact(links.IGNORE):
        link.found = "Ignored."
        return _read_ignored(link, cells, book)
    if name.startswith(links.UNPLACED):
        _read_ignored(link, cells, book)
        raise UnfitError(link.cell, _not_settled(name.removeprefix(links.UNPLACED).strip(), note))
    link.input = each = _input(link.cell, name)
    if "Route" in cells or each in links.ONLY_BY_ROUTE:
        link.input = each = _on_a_route(link, each, cells)
    for column, cell in cells.items():
        if column == "Is":
            link.parts[column] = Part(cell)
        elif column != "Input":
            is_a_word = column == "Cells" and each.kind.measure == "words"
            ranges = pointed_at(cell, book, takes_names=not is_a_word)
            link.parts[column] = _part(column, cell, ranges)
    if whose.strip():  # Like Holding: Chairs, as on our sheets.
        column = "Of" if each.of else "Product"
        if column in link.parts:
            text = f"This says whose the figure is, and so does {column}. Keep one of them."
            raise UnfitError(link.cell, text)
        link.parts[column] = Part(link.cell._replace(value=whose.strip()))
    _check_columns(link, each)


def _not_settled(guess: str, note: str) -> str:
    remedy = "Pick the input of these figures from the list; or Ignore, if the plan needs no more."
    if guess:
        remedy = (
            f"If that is right, pick {guess} from the list. If not, pick another input, or Ignore."
        )
    return " ".join(filter(None, ("This row is not settled.", note, remedy)))


def _on_a_route(link: Link, each: Input, cells: dict[str, Cell]) -> Input:
    """The input that this one is where it has a route."""
    name = each.link_name
    if "Route" not in cells:
        text = (
            f"{name} is that of a route. In a column headed Route, type its name, or point at the"
        )
        raise UnfitError(link.cell, f"{text} names.")
    if each not in links.BY_ROUTE:
        raise UnfitError(cells["Route"], f"{name} is the same on every route. Clear this cell.")
    if "Period" in cells:
        text = "A route's figures on Links hold for all periods. Clear this cell, or give this"
        raise UnfitError(cells["Period"], f"{text} product's routes on the sheet Routes.")
    return links.BY_ROUTE[each]


def _read_ignored(link: Link, cells: dict[str, Cell], book: Book) -> None:
    """Nothing depends on these cells, so it does no harm if they are gone."""
    if cell := cells.get("Cells"):
        try:
            link.parts["Cells"] = Part(cell, pointed_at(cell, book))
        except UnfitError:
            link.parts["Cells"] = Part(cell)


def _part(column: str, cell: Cell, ranges: tuple[Range, ...]) -> Part:
    if column in LABELS or len(ranges) < 2:
        return Part(cell, ranges)
    formula = cell.sheet.formulas.get((cell.row, cell.column))
    if column in NUMBERS and formula and "COUNTA(" not in formula.text.upper():  # A sum.
        return Part(cell)
    raise UnfitError(cell, f"{column} takes one range. Give each range a row of its own.")


def _input(cell: Cell, name: str) -> Input:
    if each := input_named(name):
        return each
    if not name:
        raise UnfitError(cell, "This row has no input. Pick one from the list, or clear the row.")
    same = [each.link_name for each in links.LINKABLE.values() if plain(each.name) == plain(name)]
    if same:
        raise UnfitError(cell, f"Is this {listing(same, last='or')}? Pick that from the list.")
    homes = (
        each.sheet for each in inputs.ALL if plain(name) in map(plain, (each.name, each.sheet))
    )
    if (home := next(homes, None)) not in (None, *GRIDS, "Products", "Components", "Workforce"):
        raise UnfitError(cell, f"'{name}' cannot be linked. Give it on our sheet {home}.")
    meant = (vocabulary.on(sheet).meaning(name) for sheet in ("Settings", "Workforce", *GRIDS))
    close = nearest(next(filter(None, meant), name), links.LINKABLE, 0.6)
    raise UnfitError(cell, f"'{name}' is not an input.{suggestion(close)} Pick one from the list.")


def _check_columns(link: Link, each: Input) -> None:
    """Each filled column must mean something for this input."""
    parts, name = link.parts, each.link_name
    if "Cells" not in parts:
        text = f"This row has no figure. Under Cells, point at the {name.lower()}, or type it."
        raise UnfitError(link.cell, text)
    needless = {
        "Product": None
        if each.is_by_product or "Route" in parts
        else "is the same for all products",
        "Of": None if each.of else "belongs to no shift, resource, component or class",
        **dict.fromkeys(NUMBERS[1:], "is no number" if each.kind.measure == "words" else None),
        "Period": "is not given by period" if each.kind.adds_up and not each.varies else None,
    }
    for column, reason in needless.items():
        if reason and column in parts:
            raise UnfitError(link.at(column), f"{name} {reason}. Clear this cell.")
    is_optional = each.of in ("shift", "class") or each.owner == "product"
    if each.of and not is_optional and "Of" not in parts:
        text = f"{name} is that of a {each.owners}. Under Of, type its name, or point at the names."
        raise UnfitError(link.cell, text)
    if each.of == "component" and "Product" not in parts:
        raise UnfitError(link.cell, "Under Product, say which product takes these components.")
    if ("Where" in parts) != ("Is" in parts) or ("Where" in parts and not parts["Where"].ranges):
        text = "Where takes a range, and Is what its cells must say, like Forecast or <>Total."
        raise UnfitError(link.at("Where" if "Where" in parts else "Is"), f"{text} Fill in both.")


def _keep_labels_that_are_names_too(rows: list[Link]) -> None:
    """A planner who has named the night shift's capacity Night still means the word under Of."""
    figures = {
        each for row in rows for c in NUMBERS if c in row.parts for each in row.parts[c].ranges
    }
    for row in rows:
        for column in (c for c in LABELS if c in row.parts):
            cell, ranges = row.parts[column]
            is_a_word = cell.text.isidentifier() and cell[1:3] not in cell.sheet.formulas
            if is_a_word and figures.intersection(ranges):
                row.parts[column] = Part(cell)


def _work_out_formulas(sheet: Sheet, rows: list[Link], book: Book, findings: Findings) -> None:
    """A formula that is no reference is one figure, and only such a one needs its value."""
    wanted = {
        part.cell[1:3]: (row, column)
        for row in rows
        for column, part in row.parts.items()
        if row.input and not part.ranges and part.cell[1:3] in sheet.formulas
    }
    if not wanted:
        return
    fresh, messages = book.within(sheet.name, [(*at, *at) for at in wanted])
    findings.add(messages)
    for at, (row, column) in wanted.items():
        value = fresh.cells.get(at)
        cell = row.parts[column].cell._replace(value=None if is_blank(value) else value)
        row.parts[column] = Part(cell)
        if fault := _circle(sheet, at, book) or (isinstance(value, Unreadable) and value.reason):
            row.input = None
            findings.error(cell, fault)


def _circle(sheet: Sheet, start: tuple[int, int], book: Book) -> str | None:
    """A figure may come neither from itself nor from the results that it helps to make."""
    titles = {name.casefold(): name for name in book.sheet_names}
    todo, seen = [start], set[tuple[int, int]]()
    while todo:
        at = todo.pop()
        for name, area in references(sheet.formulas[at], sheet.name, at):
            if name in titles and book.is_result(titles[name]):
                return result_sheet_fault(titles[name])
            read = set(within(area, sheet.formulas) if name == sheet.name.casefold() else ())
            if start in read:
                return "This formula reads itself, in a circle. Point at the figure, or type it."
            todo += read - seen
            seen |= read
    return None


def result_sheet_fault(name: str) -> str:
    return (
        f"{name} is a result sheet, which each solve writes anew, so this would go in a circle. "
        "Copy the figures to a sheet of your own, as values, and point there."
    )
