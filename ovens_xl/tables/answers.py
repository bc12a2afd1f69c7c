"""What the planner has said on the Import sheet.

A row that was typed freely holds for every file. The rows of a visit to the page hold for one layout of export:
a correction at once, and our own guess once that visit's reading is agreed.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ovens_xl.sheets.grid import Cell, Grid

from .text import label, labels, plain, text_of

IMPORT = "Import"
SUBJECT_HEADING = "In the export"
ANSWER_HEADING = "Means"
VISIT_HEADING = "Visit"
GUESS_HEADING = "Our guess"
THIS_READING = "This reading"
AGREED = "Agreed"
READ = "Read"
IGNORE = "Ignore"
_VISIT = re.compile("Layout ([0-9]+), visit ([0-9]+)")
_OF_ONE_COLUMN = labels("Period,Product,Quantity,Unit,Lot,Ready,Due,Load by,Oven,Start,Step,Priority,Time left")


class Visit(NamedTuple):
    layout: int
    number: int

    def __str__(self) -> str:
        return f"Layout {self.layout}, visit {self.number}"


class Entry(NamedTuple):
    """A row of the sheet. The `guess` of a visit's first row is the layout's mark."""

    subject: Cell
    means: Cell
    visit: Visit | None
    guess: str

    @property
    def is_given(self) -> bool:
        struck = self.subject.grid.appearance.struck
        cells = (self.subject, self.means)
        return self.means.value is not None and not any((cell.row, cell.column) in struck for cell in cells)

    @property
    def is_our_guess(self) -> bool:
        return self.visit is not None and plain(self.means.value) == plain(self.guess)

    @property
    def is_head(self) -> bool:
        return subject_key(self.subject.value) == subject_key(THIS_READING)


def headings_on(grid: Grid) -> tuple[int, dict[str, int]] | None:
    """Their row, and the column of each label. A sheet without them is the planner's own, whatever it is called."""
    for row, values in grid.rows.items():
        columns = {label(value): column for column, value in values.items()}
        if label(SUBJECT_HEADING) in columns and label(ANSWER_HEADING) in columns:
            return row, columns
    return None


def entries(grid: Grid) -> Iterator[Entry]:
    top, columns = headings_on(grid) or (0, {})
    for row in grid.rows if columns else ():
        subject, means, visit, guess = (
            grid.cell(row, columns.get(label(heading), 0))
            for heading in (SUBJECT_HEADING, ANSWER_HEADING, VISIT_HEADING, GUESS_HEADING)
        )
        if row > top and subject.value is not None:
            numbers = _VISIT.fullmatch(text_of(visit.value))
            yield Entry(subject, means, numbers and Visit(*map(int, numbers.groups())), text_of(guess.value))


def subject_key(subject: object) -> str:
    """Case and spacing do not count, nor a date's midnight, nor the zeros that Excel drops from a typed code."""
    key = plain(subject).removesuffix(" 00:00:00").replace(" ", "")
    return key.lstrip("0") if key.isdigit() else key


class Answers:
    """Those that hold for one `layout`, or with none for the workbook's own sheets."""

    def __init__(self, grid: Grid | None = None, layout: int | None = None) -> None:
        self.entries = list(entries(grid or Grid(IMPORT)))
        given = [each for each in self.entries if each.is_given and (not each.visit or each.visit.layout == layout)]
        self.agreed_visits = [entry for entry in given if entry.is_head and label(entry.means.value) == label(AGREED)]
        agreed = {entry.visit for entry in self.agreed_visits}
        rows = [entry for entry in given if not entry.is_head]
        corrected = [entry for entry in rows if entry.visit and not entry.is_our_guess]
        typed = [entry for entry in rows if entry.visit is None]
        self._moved = {label(entry.means.value) for entry in corrected} & _OF_ONE_COLUMN
        guessed = [entry for entry in rows if entry.is_our_guess and entry.visit in agreed]
        self._given = _by_subject(guessed) | _by_subject(typed) | _by_subject(corrected)

    @property
    def subjects(self) -> Collection[str]:
        return self._given.keys()

    def entries_for(self, subject: object) -> list[Entry]:
        """One word may be both a heading and a sheet, and then has an answer for each."""
        return self._given.get(subject_key(subject), []) if self._given else []

    def on_a_page(self, subject: object) -> bool:
        """Whether it is answered for this layout, and not by a row that was typed freely."""
        return any(entry.visit for entry in self.entries_for(subject))

    def given(self, subject: object) -> list[Cell]:
        return [entry.means for entry in self.entries_for(subject)]

    def chosen(self, subject: object, choices: Collection[str]) -> str | None:
        """The one of these choices that was made. Answers that contradict each other settle nothing."""
        said = {label(answer.value) for answer in self.given(subject)}
        made = [choice for choice in choices if label(choice) in said] if said else []
        return made[0] if len(made) == 1 else None

    def role_of(self, column: str, choices: Collection[str]) -> str | None:
        """A planner who makes another column the Quantity need not also take that from the one that we chose."""
        role = self.chosen(column, choices)
        is_taken = label(role) in self._moved and all(entry.is_our_guess for entry in self.entries_for(column))
        return IGNORE if is_taken else role


def _by_subject(found: Collection[Entry]) -> dict[str, list[Entry]]:
    grouped: dict[str, list[Entry]] = {}
    for entry in found:
        grouped.setdefault(subject_key(entry.subject.value), []).append(entry)
    return grouped
