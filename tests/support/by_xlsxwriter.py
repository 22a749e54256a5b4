"""Pages as XlsxWriter writes them. Its files are known to open in Excel, so ours are held to them."""

import io

import xlsxwriter

from smoothplan.cells.addresses import absolute
from smoothplan.report.page import GREY, ROW_HEIGHT, RULE, Link
from smoothplan.xlsx.write_cell import write_cell

_PROPERTIES = {
    "bold": "bold",
    "size": "font_size",
    "colour": "font_color",
    "fill": "bg_color",
    "number_format": "num_format",
    "align": "align",
    "wrap": "text_wrap",
}
_FORMS = {
    "columns and lines": ({"type": "column"}, {"type": "line"}),
    "lines": ({"type": "line"}, None),
    "stacked columns": ({"type": "column", "subtype": "stacked"}, None),
    "stack and line": ({"type": "column", "subtype": "stacked"}, {"type": "line"}),
    "curve and points": ({"type": "scatter", "subtype": "straight"}, None),
}
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}


def written(pages):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for page in pages:
            sheet = book.add_worksheet(page.name)
            _set_up(sheet, page)
            _fill(book, sheet, page)
            for chart in page.charts:
                _add_chart(book, sheet, page, chart)
    return out.getvalue()


def _fill(book, sheet, page):
    for r, row in enumerate(page.rows):
        over = [(area, style) for area, style in page.styles if area[0] <= r <= area[2]]
        for c, value in enumerate(row):
            layers = (style._asdict() for area, style in over if area[1] <= c <= area[3])
            chosen = {name: given for layer in layers for name, given in layer.items() if given}
            look = {_PROPERTIES[name]: chosen[name] for name in _PROPERTIES if name in chosen}
            look |= {"bottom": 1, "bottom_color": RULE} if "ruled" in chosen else {}
            look |= {"valign": "top"} if "merge" in chosen else {}
            if value is not None:
                value = value.value if isinstance(value, Link) else value
                write_cell(sheet, r, c, value, book.add_format(look))


def _set_up(sheet, page):
    for column, width in enumerate(page.widths):
        sheet.set_column(column, column, width)
    for row, height in page.heights.items():  # The charts are placed by these.
        sheet.set_row(row, height)
    for (top, left, bottom, right), style in page.styles:
        for row in range(top, bottom + 1) if style.merge else ():
            sheet.merge_range(row, left, row, right, None)
    for area, entries in page.choices:
        source = entries if isinstance(entries, list) else f"={absolute(*entries)}"
        rule = {"validate": "list", "source": source, "show_error": False}
        sheet.data_validation(*area, rule)
    sheet.hide_gridlines(2)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.print_area(*page.printed)
    sheet.fit_to_pages(1, 1 if page.one_page else 0)
    sheet.set_margins(0.6, 0.6, 0.6, 0.75)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.set_h_pagebreaks(list(page.breaks))
    if not page.one_page:
        sheet.set_landscape()
    if page.heading_row is not None:
        sheet.repeat_rows(page.heading_row)
        if page.frozen:
            sheet.freeze_panes(page.heading_row + 1, 0)


def _add_chart(book, sheet, page, chart):
    first_form, other_form = _FORMS[chart.kind]
    first = book.add_chart(first_form)
    other = book.add_chart(other_form) if other_form else first
    top, left, bottom, right = chart.data
    # A chart stores a copy of its figures, for viewers that do not read the sheet.
    heading, *body = (row[left : right + 1] for row in page.rows[top : bottom + 1])
    columns = [list(column) for column in zip(*body)]
    for i, colour in enumerate(chart.colours, 1):
        series = {
            "name": [page.name, top, left + i],
            "name_data": [heading[i]],
            "categories_data": columns[0],
            "values_data": columns[i],
            "categories": [page.name, top + 1, left, bottom, left],
            "values": [page.name, top + 1, left + i, bottom, left + i],
        }
        if chart.is_a_column(i - 1):
            series |= {"fill": {"color": colour}, "gap": 60}
        elif chart.kind == "curve and points" and i > 1:
            dot = {
                "type": "circle",
                "size": 8,
                "fill": {"color": colour},
                "border": {"color": colour},
            }
            series |= {"line": {"none": True}, "marker": dot}
        else:
            series |= {"line": {"color": colour, "width": 2 if bottom < 100 else 1}}
        (first if chart.is_a_column(i - 1) else other).add_series(series)
    if other is not first:
        first.combine(other)

    font = {"size": 9, "color": GREY, "bold": False}
    axis = {"name_font": font, "num_font": font, "line": {"color": "#BFBFBF"}}
    largest = max((v for column in columns[1:] for v in column if isinstance(v, float)), default=0)
    least = min((v for column in columns[1:] for v in column if isinstance(v, float)), default=0)
    first.set_x_axis(
        {"name": chart.x_title, **axis} | ({"label_position": "low"} if least < 0 else {})
    )
    first.set_y_axis(
        {
            "name": chart.y_title,
            "num_format": "#,##0" if largest >= 10 else "General",
            "major_gridlines": _GRID,
            "min": None if chart.kind == "curve and points" or least < 0 else 0,
            **axis,
        }
    )
    first.set_title({"none": True})
    first.set_legend({"position": "bottom", "font": font})
    first.set_chartarea({"border": {"none": True}, "fill": {"color": "#FFFFFF"}})
    first.set_plotarea({"fill": {"none": True}})
    row, column, last_row, last_column = chart.place
    width = sum(7 * w + 5 for w in page.widths[column : last_column + 1]) - 4
    first.set_size({"width": width, "height": (last_row - row + 1) * ROW_HEIGHT * 4 / 3 - 4})
    sheet.insert_chart(
        row, column, first, {"description": f"{chart.y_title} by {chart.x_title.lower()}"}
    )
