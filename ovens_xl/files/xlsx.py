"""The cell values of an .xlsx or .xlsm file, streamed so that empty cells cost nothing."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from itertools import islice, takewhile
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS

from ..domain import limits
from ..domain.faults import InputError
from ..sheets.grid import UNCALCULATED, Grid, require_size
from .container import corrupt
from .shared_strings import shared_strings

_TOP_ROWS, _TOP_CELLS = limits.PRODUCTS + 300, 60_000


@contextmanager
def parsing(name: str) -> Iterator[None]:
    """A damaged file makes its parser raise nearly anything, and an unusual one makes openpyxl warn."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise corrupt(name) from error


class Xlsx:
    """Nothing is parsed until it is asked for, and a sheet's size is checked first. `parts` has each worksheet's."""

    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        self._checked_rows = cache(self._check_rows)
        with parsing(name):
            self._reader = reader = ExcelReader(io.BytesIO(data), keep_links=False)
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            sheets = list(reader.parser.find_sheets())
            workbook = reader.archive.read(reader.parser.workbook_part_name)
        self.has_macros = "xl/vbaProject.bin" in reader.valid_files
        self.sheet_names: list[str] = [sheet.name for sheet, _ in sheets]
        self.parts: dict[str, str] = {
            sheet.name: link.target for sheet, link in sheets if link.Type.endswith("/worksheet")
        }
        # Libraries that cannot calculate store 0 for every formula, and leave this mark.
        self._zeros_are_stand_ins = bool(re.search(rb'<calcPr[^>]*"124519"[^>]*fullCalcOnLoad="1"', workbook))

    def grid(self, sheet: str, name: str = "") -> Grid:
        if sheet not in self.parts:
            return Grid(name or sheet)
        with parsing(self._name):
            self._checked_rows(sheet)
            return Grid.from_cells(name or sheet, self._cells(sheet))

    def is_long(self, sheet: str) -> bool:
        with parsing(self._name):
            return sheet in self.parts and self._checked_rows(sheet) > 2 * _TOP_ROWS

    def top(self, sheet: str) -> Grid:
        """As much of a sheet as can be read in about half a second."""
        with parsing(self._name):
            cells = islice(self._cells(sheet), _TOP_CELLS) if sheet in self.parts else ()
            return Grid.from_cells(sheet, takewhile(lambda cell: cell[0] <= _TOP_ROWS, cells))

    def property_value(self, name: str) -> object:
        """A custom document property, or None."""
        with parsing(self._name):
            self._reader.read_custom()
        return next((found.value for found in self._reader.wb.custom_doc_props if found.name == name), None)

    def first_cell(self, sheet: str) -> object:
        with parsing(self._name):
            row, column, value = next(self._cells(sheet), (1, 1, None)) if sheet in self.parts else (1, 1, None)
        return value if (row, column) == (1, 1) else None

    @cached_property
    def _strings(self) -> list[str]:
        if (part := self._reader.package.find(SHARED_STRINGS)) is None:
            return []
        with self._reader.archive.open(part.PartName[1:]) as source:
            return shared_strings(source)

    def _check_rows(self, sheet: str) -> int:
        """Refuses a sheet that is too large. Counting tags is a hundred times quicker than parsing them."""
        rows = cells = 0
        with self._reader.archive.open(self.parts[sheet]) as source:
            while chunk := source.read(1 << 22):
                rows += chunk.count(b"</c></row>")
                cells += chunk.count(b"</v>") + chunk.count(b"</is>")
                require_size(sheet, rows, cells)
        return rows

    def _cells(self, sheet: str) -> Iterator[tuple[int, int, object]]:
        book = self._reader.wb
        with self._reader.archive.open(self.parts[sheet]) as source:
            parser = _Parser(source, self._strings, True, book.epoch, book._date_formats, book._timedelta_formats)
            parser.stand_ins = self._zeros_are_stand_ins
            for _, row in parser.parse():
                for cell in row:
                    value = cell["value"]
                    yield cell["row"], cell["column"], unescape(value) if isinstance(value, str) else value


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl gives an uncalculated formula as an empty cell, which would be read as no order."""

    stand_ins = False

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        missing = cell["value"] is None and cell["data_type"] != "str"
        if (missing or (self.stand_ins and cell["value"] == 0)) and element.find(FORMULA_TAG) is not None:
            cell["value"] = UNCALCULATED
        return cell
