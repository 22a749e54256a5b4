"""Write a problem as a workbook that a planner can fill in."""

import datetime as dt
import io
import math
from collections.abc import Callable, Collection, Mapping
from itertools import groupby
from typing import Any

import xlsxwriter

from smoothplan.catalogue import example_figures, inputs
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.cells.addresses import a1
from smoothplan.model.problem import Problem
from smoothplan.report.formats import date_format, text_width
from smoothplan.report.page import GREY, NAVY, WHITE
from smoothplan.templates import guide
from smoothplan.templates.choices import drop_downs
from smoothplan.templates.lists import Rows
from smoothplan.templates.tables import input_tables
from smoothplan.words import listing
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.write_cell import write_cell

_INPUT = {"bg_color": "#FFF9DB", "font_color": "#0B3D91", "border": 1, "border_color": "#D0D0D0"}
_HEADING = {"bold": True, "font_color": WHITE, "bg_color": NAVY}
_TEXTS = ("Scenario", "Component", "Sheet", "Column", "From", "To", "Route", "Rule", "Of", "Per")
_SPARE_ROWS = {"Capacity": 4, "Costs": 4, "Commitments": 3, "What if": 4, "Routes": 3, "Rules": 3}


def template(problem: Problem, about: str | None = None, more: Mapping[str, Rows] = {}) -> bytes:
    def write(book: Any) -> None:
        tables = input_tables(problem)
        _how_to(book, about, guide.in_use(tables))
        for name in tables | dict(more):
            rows = [*tables.get(name, ()), *more.get(name, ())]
            input_sheet(book, name, rows, problem, about is None)

    return repeatable_workbook(write)


def repeatable_workbook(write: Callable[[Any], None]) -> bytes:
    """``write`` fills an XlsxWriter workbook. The same sheets always give the same parts."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_properties({"created": dt.datetime(2026, 1, 1)})
        write(book)
    # With no tab selected, a solved copy can open on its Summary and leave this sheet untouched.
    package, first = Package(out.getvalue()), "xl/worksheets/sheet1.xml"
    package.parts[first] = package.parts[first].replace(b' tabSelected="1"', b"", 1)
    return package.to_bytes()


def _how_to(book: Any, about: str | None, used: Collection[Input] = ()) -> None:
    sheet = book.add_worksheet("How to")
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    for column, width in enumerate((14, 20, 84)):
        sheet.set_column(column, column, width)
    wrap, bold = book.add_format({"text_wrap": True, "valign": "top"}), book.add_format(_HEADING)
    sheet.write_string(
        0, 0, "How to plan", book.add_format({"bold": True, "font_size": 16, "font_color": NAVY})
    )
    row = 1
    for text in [
        " ".join((about or f"{example_figures.NOTICE} {guide.EXAMPLES}").split()),
        *guide.STEPS,
    ]:
        sheet.merge_range(row, 0, row, 2, text, wrap)
        sheet.set_row(row, 3 + 15 * math.ceil(len(text) / 122))
        row += 1
    for title, meanings in (
        ("Meaning", guide.meanings(essential=True)),
        (
            "Optional: add the column, setting or sheet if you need it",
            guide.meanings(essential=False, used=used),
        ),
    ):
        sheet.write_row(row + 1, 0, ["Sheet", "Name", title], bold)
        row += 2
        for where, name, meaning in meanings:
            sheet.write_row(row, 0, [where, name, meaning], wrap)
            sheet.set_row(row, 15 * math.ceil(len(meaning) / 90))
            row += 1


def input_sheet(book: Any, name: str, rows: Rows, problem: Problem, is_blank: bool = False) -> None:
    sheet, headings = book.add_worksheet(name), rows[0]
    is_pairs, has_labels = headings[0] == "Setting", headings[0] in ("Period", "Product", "Setting")
    dates = date_format(problem.periods) if headings[0] == "Period" else None
    label = book.add_format(
        ({} if is_pairs else _INPUT) | {"align": "left", "num_format": dates or "General"}
    )
    number = book.add_format(_INPUT | {"align": "right"})
    share = book.add_format(_INPUT | {"align": "right", "num_format": "0.00%"})
    body = rows[1:] + [[None] * len(headings)] * _SPARE_ROWS.get(name, 0)
    lists = drop_downs(name, problem)
    for c, heading in enumerate(headings):
        is_text = (c == 0 and has_labels) or heading in _TEXTS or heading in lists
        align = {"align": "left", "indent": int(c > 0)} if is_text else {"align": "right"}
        write_cell(
            sheet,
            0,
            c,
            heading,
            book.add_format(_HEADING | align),
        )
        texts = [row[c] for row in rows if isinstance(row[c], str)]
        sheet.set_column(
            c, c, max(24 if heading == "Scenario" else 13, 3 + max(map(text_width, texts)))
        )
        for r, row in enumerate(body, 1):
            is_share = is_pairs and row[0] == inputs.GOOD_ENOUGH.name
            write_cell(
                sheet, r, c, _shown(row[c]), label if is_text else share if is_share else number
            )
            if is_pairs and c > 0:
                sheet.data_validation(r, c, r, c, _validation(name, row[0], (r, c), problem))
        if heading in lists:
            offer = {"validate": "list", "source": lists[heading], "show_error": False}
            sheet.data_validation(
                1, c, len(body) + 500, c, _validation(name, heading, (1, c), problem) | offer
            )
        elif not is_text and not is_pairs:
            # Rows that the planner adds are checked too.
            sheet.data_validation(
                1, c, len(body) + 500, c, _validation(name, heading, (1, c), problem)
            )
    if lines := _beside(name, headings, problem):
        look = {
            "font": {"size": 10, "color": GREY},
            "line": {"none": True},
            "fill": {"color": "#F4F6FA"},
        }
        size = {
            "width": 400,
            "height": 24 + 17 * sum(math.ceil(len(line) / 62) or 1 for line in lines),
        }
        sheet.insert_textbox(1, len(headings), "\n".join(lines), look | size | {"x_offset": 20})
    if is_blank and name in GRIDS:
        _mark_examples(book, sheet, rows)
    sheet.freeze_panes(1, 0)
    sheet.fit_to_pages(1, 0)


def _beside(sheet: str, headings: list[str], problem: Problem) -> list[str]:
    """What each column is counted in, and how to add to the sheet. In a box, it is no cell to be read."""
    if sheet not in guide.ADDING:
        return []
    by_tip: dict[str, list[str]] = {}
    for heading in headings[1:]:
        by_tip.setdefault(_validation(sheet, heading, (0, 0), problem)["input_message"], []).append(
            heading
        )
    return [
        *(f"{listing(names, 4)}: {tip}" for tip, names in by_tip.items()),
        "",
        guide.ADDING[sheet],
    ]


def _mark_examples(book: Any, sheet: Any, rows: Rows) -> None:
    """Each looks like an example for as long as it has the example's value."""
    look, top = book.add_format({"italic": True, "font_color": "#C55A11"}), 1
    for figures, run in groupby(row[1:] for row in rows[1:]):
        bottom, left = top + len(list(run)) - 1, 1
        for figure, same in groupby(figures):
            right = left + len(list(same)) - 1
            if figure is not None:
                rule = {"type": "cell", "criteria": "==", "value": figure, "format": look}
                sheet.conditional_format(top, left, bottom, right, rule)
            left = right + 1
        top = bottom + 1


def _shown(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unlimited" if value == math.inf else value


def _validation(sheet: str, name: str, first: tuple[int, int], problem: Problem) -> dict[str, Any]:
    is_shift = sheet in ("Capacity", "Costs") and any(
        name == shift.name or name.startswith(f"{shift.name}: ") for shift in problem.shifts
    )
    each = inputs.SHIFT_COST if sheet == "Costs" else inputs.SHIFT_CAPACITY
    if not is_shift:
        theirs = {
            "Resources": inputs.RESOURCE_HOURS,
            "Products": inputs.RESOURCE_USE,
            "Routes": inputs.RESOURCE_USE,
            "My plan": inputs.MY_OUTPUT,
        }
        each = inputs.on(sheet).get(name.partition(":")[0], theirs.get(sheet, inputs.DEMAND))
    tip = _shift_tip(sheet, problem) if is_shift else each.help
    rule = {"input_title": name[:32], "input_message": tip[:255]}
    if each.choices:
        return rule | {"validate": "list", "source": list(each.choices)}
    if each.kind.measure == "words" or each in (
        inputs.ADD,
        inputs.RULE_TIMES,
        inputs.AT_LEAST,
        inputs.AT_MOST,
    ):
        return rule | {"validate": "any"}
    if each.kind.ceiling and each.varies:
        cell = a1(*first)
        formula = f'=IF(ISNUMBER({cell}),{cell}>=0,{cell}="unlimited")'
        return rule | {
            "validate": "custom",
            "value": formula,
            "error_message": "Enter a number of 0 or more, or: unlimited",
        }
    return rule | {
        "validate": "decimal",
        "criteria": ">=",
        "value": 0,
        "error_message": "Enter a number of 0 or more.",
    }


def _shift_tip(sheet: str, problem: Problem) -> str:
    in_hours = len(problem.products) > 1 or problem.products[0].name != "Demand"
    if sheet == "Costs":
        text = "Labour cost per hour on this shift." if in_hours else inputs.SHIFT_COST.help
        return f"{text} Wages come on top." if problem.workforce else text
    per = "working day" if problem.working_days is not None else "period"
    if problem.workforce:
        return f"The most {'hours' if in_hours else 'units'} per worker and {per} on this shift."
    return f"The most {'hours' if in_hours else 'units'} per {per} on this shift, or: unlimited"
