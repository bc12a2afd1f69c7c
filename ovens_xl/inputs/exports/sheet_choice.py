"""The table in an order export of any format."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...domain.faults import Finding, InputError
from ...domain.words import listed
from ...files.container import Format, contents, format_of, password_protected
from ...files.text import text_grid
from ...files.xlsx import Xlsx, parsing
from ...sheets.grid import Grid, require_size
from ..cells.names import Names
from ..report import Report
from ..sheet_names import input_sheets
from ..tables.order_layout import order_header


@dataclass(frozen=True)
class Export:
    grid: Grid
    format: Format
    description: str


def read_export(path: Path, products: Names, report: Report) -> Export:
    data = contents(path)
    if (kind := format_of(path.name, data)) is Format.TEXT:
        grid, description = text_grid(path.name, data, products, report)
        return Export(grid, kind, description)
    sheets = dict(_xlsx_sheets(path.name, data) if kind is Format.XLSX else _other_sheets(path.name, data))
    found = [sheet for sheet, grid in sheets.items() if (head := order_header(grid, products)) and head.strength > 1]
    if (named := input_sheets(found).get("Orders")) is None and len(found) > 1:
        remedy = 'Keep one of them, or name the right one "Orders".'
        raise InputError([Finding(f"The sheets {listed(found)} all look like orders. {remedy}", path.name)])
    sheet = named or next(iter(found or sheets), "")
    return Export(sheets.get(sheet, Grid(path.name)), kind, f'{kind.value}, sheet "{sheet}"')


def _xlsx_sheets(name: str, data: bytes) -> Iterator[tuple[str, Grid]]:
    book = Xlsx(name, data)
    return ((sheet, book.grid(sheet, name)) for sheet in book.parts)


def _other_sheets(name: str, data: bytes) -> Iterator[tuple[str, Grid]]:
    import python_calamine

    with parsing(name):
        try:
            book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        except python_calamine.PasswordError:
            raise password_protected(name) from None
        for title in book.sheet_names:
            sheet = book.get_sheet_by_name(title)
            require_size(name, sheet.height, 0)
            top, left = sheet.start or (0, 0)
            yield title, Grid.from_rows(name, sheet.to_python(), top + 1, left + 1)
