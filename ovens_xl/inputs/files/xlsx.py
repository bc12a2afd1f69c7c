"""The cell values of an .xlsx or .xlsm file, streamed so that empty cells cost nothing."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ...domain.faults import InputError
from ..grid import UNCALCULATED, Grid, require_size
from .container import corrupt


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
    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        with parsing(name):
            self._book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                workbook = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
                self.has_macros = "xl/vbaProject.bin" in archive.namelist()
        # Libraries that cannot calculate store 0 for every formula, and leave this mark.
        self._zeros_are_stand_ins = bool(re.search(rb'<calcPr[^>]*"124519"[^>]*fullCalcOnLoad="1"', workbook))
        self.sheet_names: list[str] = list(self._book.sheetnames)
        self.parts: dict[str, str] = {sheet.title: sheet._worksheet_path for sheet in self._book.worksheets}

    def grid(self, sheet: str, name: str = "") -> Grid:
        if sheet not in self.parts:
            return Grid(name or sheet)
        with parsing(self._name):
            self._require_size(sheet)
            return Grid.from_cells(name or sheet, self._cells(sheet))

    def first_cell(self, sheet: str) -> object:
        with parsing(self._name):
            row, column, value = next(self._cells(sheet), (1, 1, None)) if sheet in self.parts else (1, 1, None)
        return value if (row, column) == (1, 1) else None

    def _require_size(self, sheet: str) -> None:
        """Counting tags is a hundred times quicker than parsing them."""
        rows = cells = 0
        with self._book[sheet]._get_source() as source:
            while chunk := source.read(1 << 22):
                rows += chunk.count(b"</c></row>")
                cells += chunk.count(b"</v>") + chunk.count(b"</is>")
                require_size(sheet, rows, cells)

    def _cells(self, sheet: str) -> Iterator[tuple[int, int, object]]:
        book = self._book
        with book[sheet]._get_source() as source:
            parser = _Parser(source, book[sheet]._shared_strings, True, book.epoch, book._date_formats)
            parser.timedelta_formats, parser.stand_ins = book._timedelta_formats, self._zeros_are_stand_ins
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
