"""Which sheets of an export are read, and the help that its reader needs with text files."""

import re
from collections.abc import Callable, Iterable
from itertools import islice

from ovens_xl.files.export import Export, SheetExport
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells.dates import is_dated
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.cells.units import is_unit
from ovens_xl.tables.field import Field
from ovens_xl.tables.header import MORE_THAN_CHANCE
from ovens_xl.tables.marks import total_of
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import quoted
from ovens_xl.tables.titles import unit_in_title
from ovens_xl.tables.vocabulary import is_dead, is_remark

from .sheet_names import input_sheets

_SEPARATORS = re.compile(r'[\t;,|"<>\r\n]')
_FIRST_ROWS = 3  # A sheet that goes on from another may have a line or two of title before its first order.


class TextJudge:
    """A text file does not say its code page or its separator. The right ones bring out words that we know."""

    def __init__(self, names: Names, fields: Iterable[Field], report: Report, strength: Callable[[Grid], int]) -> None:
        self._names = names
        self._fields = list(fields)
        self._answers = report.answers
        self.table = strength

    def words(self, text: str) -> frozenset[str]:
        pieces = {piece.strip() for piece in _SEPARATORS.split(text) if not piece.isascii()}
        return frozenset(filter(None, map(self._known, pieces)))

    def _known(self, text: str) -> str:
        """A name is given in its own spelling, so that two code pages that find the same one agree."""
        if names := self._names.candidates(text):
            return names[0]
        is_heading = any(field.names(text) for field in self._fields) or is_remark(text)
        title_unit = unit_in_title(text)  # A misread letter may leave a K or an M standing alone.
        is_mark = total_of(text) is not None or is_dead(text) or is_unit(text) or (title_unit and title_unit.certain)
        is_word = is_heading or is_mark or is_dated(text) or self._answers.given(text)
        # A heading's letters alone may match, with the misread rest taken for punctuation.
        return text if is_word and any(letter.isalpha() and not letter.isascii() for letter in text) else ""


def sheets_to_read(
    export: Export | SheetExport, role: str, judge: TextJudge, names: Names, report: Report
) -> list[str]:
    """One visible sheet that looks like the table is read. Of several, the planner says which."""
    if len(export.sheet_names) == 1 and not export.hidden:
        return export.sheet_names
    roles = input_sheets(export.sheet_names)
    others = set(roles.values()) - {roles[role]} if role in roles else set()  # as in one of our own workbooks
    tops = {sheet: export.top(sheet) for sheet in export.sheet_names if sheet not in others}
    alike = [sheet for sheet, top in tops.items() if judge.table(top) >= MORE_THAN_CHANCE or _goes_on(top, names)]
    visible = [sheet for sheet in alike if sheet not in export.hidden]
    if not alike:
        likeliest = min(tops, key=lambda sheet: (sheet in export.hidden, -judge.table(tops[sheet])))
        return [likeliest]

    chosen: list[str] = []
    for sheet in alike:
        corner = tops[sheet].cell(1, 1)
        answer: object = None
        if report.answers.chosen(sheet, [READ, IGNORE]):
            answer = report.ask(corner, sheet, "", [READ, IGNORE])
        elif sheet in export.hidden and visible:
            report.note(corner, f"The hidden sheet {quoted(sheet)} was not read.")
        elif visible == [sheet] or (sheet in visible and sheet == input_sheets(visible).get(role)):
            answer = READ
        else:
            message = "is hidden" if sheet in export.hidden else "is not the only one that looks like this"
            guess = IGNORE if chosen else READ
            answer = report.ask(corner, sheet, f"The sheet {quoted(sheet)} {message}.", [READ, IGNORE], guess)
        if answer == READ:
            chosen.append(sheet)
    if not chosen and not report.faults:
        report.fault(tops[alike[0]].cell(1, 1), "Every sheet of this file is to be ignored. Change one of the answers.")
    return chosen


def _goes_on(top: Grid, names: Names) -> bool:
    """A report that is cut at a sheet's last row goes on in the next sheet, with no headings."""
    for row in islice(top.rows, _FIRST_ROWS):
        cells = top.filled(row)
        if any(map(names.knows, cells)):
            return any(is_quantity(cell.value) and not names.knows(cell) for cell in cells)
        if len(cells) > 1:
            return False
    return False
