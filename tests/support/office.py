"""An xlwings back end on LibreOffice, so that the real xlwings API drives a real open document.

It copies Excel for Windows where that matters here: strings are taken as typed, an address may have several areas but
only 255 characters, numbers come back as floats, and errors as nothing unless asked for. A block whose cells differ
answers None. `calls` counts each look-up of a range and each read or write.
"""

import json
import shutil
import subprocess
from datetime import datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import xlwings
from openpyxl.utils import get_column_letter, range_boundaries
from xlwings import base_classes
from xlwings.utils import hex_to_rgb

DAY_ZERO = datetime(1899, 12, 30)


def uno_python():
    pythons = filter(None, map(shutil.which, ("/usr/bin/python3", "python3"))) if shutil.which("soffice") else ()
    return next(
        (p for p in pythons if not subprocess.run([p, "-c", "import uno"], capture_output=True).returncode), None
    )


class Office:
    def __init__(self, python, folder):
        command = [python, Path(__file__).with_name("office_bridge.py"), folder]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.calls, self.before_call, self.list_separator = 0, None, ","

    def __call__(self, *request):
        self.count(*request)
        print(json.dumps(request), file=self.process.stdin, flush=True)
        reply = json.loads(self.process.stdout.readline())
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["result"]

    def count(self, *request):
        self.calls += 1
        if self.before_call:
            self.before_call(*request)

    def open(self, path):
        self.before_call, self.list_separator = None, ","
        self("open", str(path))
        self.calls = 0
        return xlwings.Book(impl=Book(self, Path(path).name))

    def close(self):
        self.process.communicate(timeout=60)


def rgb(colour):
    return int.from_bytes(bytes(hex_to_rgb(colour) if isinstance(colour, str) else colour))


def setter(aspect, convert=lambda value: value):
    return property(fset=lambda self, value: self.style(aspect, convert(value)))


class Engine:
    name, type = "excel", "desktop"

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if isinstance(value, dict) and "date" in value:
                return DAY_ZERO + timedelta(seconds=round(value["date"] * 86400))
            if isinstance(value, dict):
                return value["error"] if err_to_str else None
            return empty_as if value == "" else value

        return [[clean(value) for value in row] for row in data]


class App(base_classes.App):
    engine, pid, screen_updating, status_bar = Engine(), 1, True, False

    def __init__(self, office):
        self.office, self.alerts, self.answer, self._calculation = office, [], "yes", "automatic"

    @property
    def calculation(self):
        return self._calculation

    @calculation.setter
    def calculation(self, mode):
        self._calculation = mode
        self.office("set_automatic", mode == "automatic")

    def calculate(self):
        self.office("set_automatic", True)
        self.office("set_automatic", self._calculation == "automatic")

    def activate(self, steal_focus=False):
        self.office.count("activate")

    def alert(self, prompt, title, buttons, mode, callback):
        self.alerts.append(prompt)
        return self.answer if buttons == "yes_no" else "ok"


class Book(base_classes.Book):
    name = app = None

    def __init__(self, office, name):
        self.office, self.name, self.app, self.active_sheet = office, name, App(office), None

    @property
    def fullname(self):
        raise AssertionError("the path of a workbook on OneDrive cannot be had")

    @property
    def sheets(self):
        return Sheets(self)

    @property
    def names(self):
        def name(text):
            sheet, area = self.office("named", text)
            return SimpleNamespace(refers_to_range=Range(Sheet(self, sheet), [area]))

        return name

    def activate(self):
        self.office.count("activate")


class Sheets(base_classes.Sheets):
    def __init__(self, book):
        self.book = book

    @property
    def active(self):
        return Sheet(self.book, self.book.active_sheet)

    def __call__(self, name):
        return Sheet(self.book, name)

    def __iter__(self):
        return (Sheet(self.book, name) for name in self.book.office("sheets"))

    def add(self, before=None, after=None, name=None):
        self.book.office("add_sheet", name)
        return Sheet(self.book, name)


class Sheet(base_classes.Sheet):
    name = book = None

    def __init__(self, book, name):
        self.book, self.name, self.office = book, name, book.office

    def range(self, first, second=None):
        self.office.count("range", self.name)
        if isinstance(first, Range):
            return Range(self, [[*first.areas[0][:2], *second.areas[0][2:]]])
        if isinstance(first, tuple):
            row, column, rows, columns = (*first, 1, 1)[:4]
            return Range(self, [[row, column, row + rows - 1, column + columns - 1]])
        assert len(first) <= 255
        bounds = map(range_boundaries, first.split(self.office.list_separator))
        return Range(self, [[top, left, bottom, right] for left, top, right, bottom in bounds])

    @property
    def used_range(self):
        return Range(self, [self.office("used", self.name)])

    @property
    def api(self):
        return SheetApi(self)

    @property
    def charts(self):
        return Charts(self)

    @property
    def page_setup(self):
        return PageSetup(self)

    @property
    def visible(self):
        return -1 if self.office("is_visible", self.name) else 0

    @visible.setter
    def visible(self, visible):
        self.office("set_visible", self.name, visible)

    def clear(self):
        self.office("clear", self.name)

    def activate(self):
        self.book.active_sheet = self.name


class SheetApi:
    """The members of Excel's Worksheet object that the live host uses."""

    def __init__(self, sheet, row=None):
        self.sheet, self.row = sheet, row

    def ResetAllPageBreaks(self):
        self.sheet.office("remove_breaks", self.sheet.name)

    def Rows(self, row):
        self.sheet.office.count("range")
        return SheetApi(self.sheet, row)

    PageBreak = property(fset=lambda self, _: self.sheet.office("add_break", self.sheet.name, self.row))
    AutoFilterMode = property(fset=lambda self, _: self.sheet.office("set_filter", self.sheet.name, None))


class PageSetup(base_classes.PageSetup):
    def __init__(self, sheet):
        self.sheet = sheet

    @property
    def print_area(self):
        raise NotImplementedError

    @print_area.setter
    def print_area(self, address):
        left, top, right, bottom = range_boundaries(address)
        self.sheet.office("set_print_area", self.sheet.name, [top, left, bottom, right])


class Range(base_classes.Range):
    sheet = row = column = shape = None

    def __init__(self, sheet, areas):
        self.sheet, self.areas, self.office = sheet, areas, sheet.office
        self.row, self.column, bottom, right = areas[0]
        self.shape = (bottom - self.row + 1, right - self.column + 1)

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return Range(self.sheet, [[self.row + row - 1, self.column + column - 1] * 2])

    @property
    def api(self):
        return RangeApi(self)

    def ask(self, request, *arguments):
        return self.office(request, self.sheet.name, self.areas[0], *arguments)

    @property
    def address(self):
        top, left, bottom, right = self.areas[0]
        return f"${get_column_letter(left)}${top}:${get_column_letter(right)}${bottom}"

    @property
    def height(self):
        return self.ask("height")

    @property
    def merge_cells(self):
        return self.ask("is_merged")

    @property
    def merge_area(self):
        assert len(self) == 1, "Excel gives the merged area of a single cell only"
        return Range(self.sheet, [self.ask("merge_area")])

    def unmerge(self):
        self.ask("unmerge")

    @property
    def data_validation(self):
        return Validation(self)

    @property
    def raw_value(self):
        return self.office("get", self.sheet.name, self.areas[0])

    @raw_value.setter
    def raw_value(self, value):
        def sent(value):
            return {"date": (value - DAY_ZERO) / timedelta(1)} if isinstance(value, datetime) else value

        rows = value if isinstance(value, list) else [[value]]
        self.office("set", self.sheet.name, self.areas[0], [list(map(sent, row)) for row in rows])

    def end(self, direction):
        up = direction == "up"
        line = [1, self.column, self.row, self.column] if up else [self.row, 1, self.row, self.column]
        last = max((area[2 if up else 3] for area in self.office("filled_in_sight", self.sheet.name, line)), default=1)
        return Range(self.sheet, [[last, self.column] * 2 if up else [self.row, last] * 2])

    def style(self, aspect, value):
        self.office("style", self.sheet.name, self.areas, aspect, value)

    color = setter("CellBackColor", rgb)
    number_format = setter("NumberFormat")
    wrap_text = setter("IsTextWrapped")
    horizontal_alignment = setter("HoriJustify", {"center": 2}.__getitem__)
    vertical_alignment = setter("VertJustify", {"center": 2}.__getitem__)
    row_height = setter("row_height")
    column_width = setter("column_width").getter(lambda self: self.ask("column_width"))

    @property
    def font(self):
        return Font(self.style)

    @property
    def borders(self):
        return SimpleNamespace(set=lambda sides, color, **_: [self.style(side, rgb(color)) for side in sides])


class RangeApi:
    """The members of Excel's Range object that the live host uses, and of the objects reached from it."""

    def __init__(self, cells):
        self.cells = cells
        self.Font = self.Application = self.WorksheetFunction = self._oleobj_ = self

    def AutoFilter(self, Field):
        self.cells.ask("set_filter")

    @property
    def Strikethrough(self):
        return self.cells.ask("is_struck")

    def CountA(self, api):
        return api.cells.ask("count_filled")

    def Subtotal(self, function, api):
        assert function == 103
        return api.cells.ask("count_shown")

    def GetIDsOfNames(self, locale, name):
        return name

    def Invoke(self, member, locale, flags, result_wanted):
        assert (member, locale, flags, result_wanted) == ("NumberFormat", 1033, 2, True)
        return self.cells.ask("format_code")


class Validation(base_classes.DataValidation):
    def __init__(self, cells):
        self.cells = cells

    @property
    def api(self):
        return self

    def delete(self):
        self.cells.ask("validate", {"Type": "ANY"})

    def set_list(self, source, in_cell_dropdown):
        rule = {"Type": "LIST", "Formula1": source.address, "ShowErrorMessage": True}
        self.cells.ask("validate", rule)

    ShowError = property(fset=lambda self, show: self.cells.ask("validate", {"ShowErrorMessage": show}))


class Font(base_classes.Font):
    def __init__(self, style):
        self.style = style

    color = setter("CharColor", rgb)
    bold = setter("CharWeight", lambda bold: 150 if bold else 100)
    size = setter("CharHeight")


class Charts(base_classes.Charts):
    def __init__(self, sheet):
        self.sheet, self.office = sheet, sheet.office

    def __iter__(self):
        return (Chart(self.sheet, name, 0) for name in self.office("charts", self.sheet.name))

    def __len__(self):
        return len(self.office("charts", self.sheet.name))

    def add(self, left, top, width, height, source, anchor, **_):
        name = f"{self.sheet.name} {self.office.calls}"
        self.office("add_chart", self.sheet.name, name, source.areas, anchor.impl.areas[0], [width, height])
        return Chart(self.sheet, name, source.areas[-1][3] - source.areas[-1][1] + 1)


class Chart(base_classes.Chart):
    """Data, place and title reach the document. The rest of a chart's look is only counted."""

    name = legend = value_axis = series = None

    def __init__(self, sheet, name, series):
        self.sheet, self.name = sheet, name
        self.legend = self.value_axis = SimpleNamespace(set=lambda **_: sheet.office.count("chart look"))
        self.series = [self.legend] * series

    title = property(fset=lambda self, title: self.sheet.office("set_chart_title", self.sheet.name, self.name, title))

    def delete(self):
        self.sheet.office("delete_chart", self.sheet.name, self.name)
