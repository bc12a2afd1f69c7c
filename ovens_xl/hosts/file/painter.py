"""Paint a page, or edit cells, with openpyxl."""

import re
from copy import copy
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, ParagraphProperties
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.table import TableColumn
from openpyxl.worksheet.views import SheetView

from ...sheets.area import Area, address, column_letters
from ...sheets.grid import Edits
from ...sheets.page import (
    CHART_LINE,
    HEADER_ROW,
    MARGIN_INCHES,
    RESULT_TAB,
    ROW_HEIGHT,
    Chart,
    Formula,
    Link,
    Page,
    Style,
    sheet_reference,
)

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_CENTIMETRES_A_POINT = 2.54 / 72
_CELL_PADDING = 0.71  # A file counts it in a column's width, and Excel's own figure does not.


def paint_page(sheet: Any, page: Page) -> None:
    for content in (
        sheet._cells,
        sheet._charts,
        sheet.row_dimensions,
        sheet.column_dimensions,
        sheet.merged_cells.ranges,
    ):
        content.clear()
    sheet.sheet_state = "hidden" if page.hidden else "visible"
    known: dict[Style, Any] = {}
    for place in () if page.hidden else page.values.keys() | page.styles.keys():
        cell, style = sheet.cell(*place), page.styles.get(place, Style())
        if style not in known:  # Setting a style the public way takes a hundred times longer than copying one.
            known[style] = _styled(cell, style)._style
        cell._style = copy(known[style])
    for place, value in page.values.items():
        _set(sheet.cell(*place), value)
    if not page.hidden:
        _lay_out(sheet, page)
    for chart in page.charts:
        sheet.add_chart(_chart(sheet, chart), address(*chart.at))


def edit_cells(sheet: Any, edits: Edits) -> None:
    for merged in [area for area in sheet.merged_cells.ranges if any(address(*place) in area for place in edits)]:
        sheet.unmerge_cells(merged.coord)
    for place, value in edits.items():
        _set(sheet.cell(*place), value)
    for table in sheet.tables.values():  # Excel stretches a table over what is typed next to it.
        left, top, right, bottom = range_boundaries(table.ref)
        while not table.totalsRowCount and any((bottom + 1, c) in edits for c in range(left, right + 1)):
            bottom += 1
        while (top, right + 1) in edits:
            right += 1
            number = 1 + max(column.id for column in table.tableColumns)
            table.tableColumns.append(TableColumn(id=number, name=str(edits[top, right])))
        table.ref = str(Area(top, left, bottom, right))
        if table.autoFilter and not table.totalsRowCount:
            table.autoFilter.ref = table.ref


def _set(cell: Any, value: object) -> None:
    if isinstance(value, Formula):
        cell.value = value.text
        return
    if isinstance(value, Link):
        cell.hyperlink = Hyperlink(ref=cell.coordinate, location=sheet_reference(value.sheet) + value.cell)
        value = value.text
    if isinstance(value, str):
        cell.value, cell.data_type = _NOT_IN_XML.sub(lambda odd: f"_x{ord(odd[0]):04X}_", value), "s"
        if value.startswith(("=", "+", "-", "@")):  # It then stays text if the cell is edited.
            cell.quotePrefix = True
    else:
        cell.value = value


def _styled(cell: Any, style: Style) -> Any:
    def argb(colour: str) -> str:
        return f"FF{colour[1:]}"

    def side(colour: str | None) -> Any:
        return Side("thin", argb(colour)) if colour else Side()

    cell.font = Font("Calibri", style.size or 11, bool(style.bold), color=argb(style.colour or "#000000"))
    cell.alignment = Alignment(horizontal=style.align, vertical="center", wrap_text=style.wrap)
    cell.border = Border(left=Side(), top=Side(), bottom=side(style.under), right=side(style.beside))
    cell.number_format = style.number or "General"
    if style.fill:
        cell.fill = PatternFill("solid", argb(style.fill))
    return cell


def _lay_out(sheet: Any, page: Page) -> None:
    area = page.area
    for column, width in enumerate(page.widths, 1):
        sheet.column_dimensions[column_letters(column)].width = width + _CELL_PADDING
    for row in range(1, area.bottom + 1):
        sheet.row_dimensions[row].height = page.heights.get(row, ROW_HEIGHT)
    sheet.views.sheetView = [SheetView(showGridLines=page.gridlines)]
    sheet.freeze_panes = address(page.frozen[0] + 1, page.frozen[1] + 1)
    sheet.auto_filter.ref, sheet.auto_filter.filterColumn = page.filtered and str(page.filtered), []
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.sheet_properties.tabColor = RESULT_TAB[1:]
    sheet.page_setup.orientation, sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = "landscape", 1, 0
    for side in ("left", "right", "top", "bottom"):
        setattr(sheet.page_margins, side, MARGIN_INCHES)
    sheet.print_area = str(area)
    if page.frozen[0] == HEADER_ROW:
        sheet.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    sheet.row_breaks = RowBreak(brk=[Break(row) for row in page.breaks[:1023]])  # Excel's limit


def _chart(sheet: Any, chart: Chart) -> Any:
    drawn, (top, left, bottom, right) = LineChart() if chart.kind == "line" else BarChart(), chart.series
    drawn.add_data(Reference(sheet, left, top, right, bottom), titles_from_data=True)
    drawn.set_categories(Reference(sheet, chart.labels, top + 1, chart.labels, bottom))
    for series, colour in zip(drawn.series, chart.colours, strict=True):
        if chart.kind == "line":
            series.graphicalProperties.line = LineProperties(solidFill=colour[1:], w=22_000)
            series.smooth = False
        else:
            series.graphicalProperties.solidFill = colour[1:]
    drawn.title, drawn.legend.position, drawn.roundedCorners = chart.title, "b", False
    drawn.title.overlay = drawn.legend.overlay = drawn.x_axis.delete = drawn.y_axis.delete = False
    drawn.title.tx.rich.p[0].pPr = ParagraphProperties(defRPr=CharacterProperties(sz=1200, b=True))
    drawn.y_axis.scaling.min, drawn.y_axis.scaling.max = 0, chart.most
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=CHART_LINE[1:]))
    drawn.width, drawn.height = chart.width * _CENTIMETRES_A_POINT, chart.height * _CENTIMETRES_A_POINT
    return drawn
