"""A workbook file. It is only ever read: changes go into a copy."""

import contextlib
import io
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import Any

import openpyxl

from ...domain.faults import InputError
from ...files.container import Format, contents, corrupt, format_of
from ...files.xlsx import Xlsx, parsing
from ...sheets.grid import Edits, Grid
from ...sheets.page import Page
from . import painter
from .losses import losses
from .package import packed
from .seal import SEAL, digest_of, seal


class FileHost:
    """`macros` says whether the copy is to be macro-enabled."""

    def __init__(self, path: Path, macros: bool = True) -> None:
        self._name, self._data, self._macros = path.name, contents(path), macros
        kind = format_of(path.name, self._data)
        if kind is Format.TEXT and path.suffix.lower() in (".xlsx", ".xlsm"):
            raise corrupt(path.name)
        if kind is not Format.XLSX:
            remedy = "Save it as .xlsx or .xlsm, or give it to --orders if it holds only orders."
            raise InputError(f"{path.name} is {kind.value}, which cannot hold the results. {remedy}")
        self._source = Xlsx(path.name, self._data)
        self._painted: list[str] = []

    def sheet_names(self) -> list[str]:
        return list(self._source.sheet_names)

    def read(self, sheet: str, appearance: bool = True) -> Grid:
        """The sheet as the file has it. Its appearance costs nothing more here, so it always comes along."""
        if sheet not in self._source.sheet_names:
            return Grid(sheet)
        return self._source.grid(sheet)

    def is_hidden(self, sheet: str) -> bool:
        return sheet in getattr(self._source, "hidden", ())

    def is_long(self, sheet: str) -> bool:
        return self._source.is_long(sheet)

    def top(self, sheet: str) -> Grid:
        return self._source.top(sheet)

    def first_cell(self, sheet: str) -> object:
        if sheet in self._painted or sheet not in self._source.sheet_names:
            return self._sheet(sheet)["A1"].value
        return self._source.first_cell(sheet)

    def edit(self, sheet: str, edits: Edits) -> None:
        painter.edit_cells(self._sheet(sheet), edits)

    def painting(self) -> contextlib.AbstractContextManager[object]:
        return contextlib.nullcontext()

    def paint(self, sheet: str, page: Page) -> None:
        painter.paint_page(self._sheet(sheet), page)
        self._painted.append(sheet)

    def dress(self, sheet: str, page: Page) -> None:
        painter.dress_sheet(self._sheet(sheet), page)

    def losses(self, repainted: list[str]) -> list[str]:
        """What the copy will lack, by name."""
        with parsing(self._name):
            return losses(self._data, self._source, repainted, self._macros)

    def copy(self, opening_on: str, inputs: Collection[str]) -> bytes:
        book = self._book
        for sheet in book.worksheets:
            sheet.sheet_view.tabSelected = sheet.title == opening_on
        book.active = book.sheetnames.index(opening_on)
        seal(book)
        return packed(book, self._source, self._painted, inputs, self._macros)

    @property
    def is_a_copy(self) -> bool:
        return self._source.property_value(SEAL) is not None

    @property
    def is_untouched_copy(self) -> bool:
        return self._source.property_value(SEAL) == digest_of(self._book)

    @cached_property
    def _book(self) -> Any:
        with parsing(self._name):
            keep_vba = self._macros and self._source.has_macros
            return openpyxl.load_workbook(io.BytesIO(self._data), keep_vba=keep_vba)

    def _sheet(self, name: str) -> Any:
        return self._book[name] if name in self._book.sheetnames else self._book.create_sheet(name)
