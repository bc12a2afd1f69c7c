"""Faults, questions and notes, gathered so that all can be shown at once."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NoReturn, TypeVar

from ovens_xl.faults import Finding, InputError, Question, TooManyError
from ovens_xl.sheets.grid import ERRORS, UNCALCULATED, Cell, Grid
from ovens_xl.words import listed

from .answers import Answers, subject_key
from .picture import Line
from .text import quoted

T = TypeVar("T")
_MOST_FAULTS = 500  # Nobody mends more at one sitting, and so many mostly have one cause.
_MOST_NOTES_OF_A_KIND = 10  # More would bury the notes of other kinds.
_MOST_CHOICES_NAMED = 4  # A longer list, such as all products, is for the sheet to show.
_RECALCULATE = "Open the workbook in Excel and save it. If it uses cells that an import replaces, import in Excel."
WAY_TO_THE_SHEET = " Say on the Import sheet what "  # How a question's remedy begins


class UnreadableError(ValueError):
    """Why a value cannot be read, and what to type instead. Whoever catches it knows the cell."""


class Report:
    """While `guessing`, a doubt that we have a guess for stops nothing yet, so that one reading meets them all."""

    def __init__(self, answers: Answers | None = None, guessing: bool = False) -> None:
        self.answers = answers or Answers()
        self.faults: list[Finding] = []
        self.doubts: list[Question] = []
        self.lines: dict[str, Line] = {}
        self.is_guessing = guessing
        self._notes: dict[Finding, None] = {}
        self._kinds: Counter[tuple[str, str]] = Counter()

    def fault(self, cell: Cell, message: str) -> None:
        self._add(cell.finding(message))

    def is_first(self, cell: Cell, name: str, seen: dict[str, Cell], remedy: str) -> bool:
        """Whether nothing in `seen` has this name. Otherwise it is a fault."""
        if seen.setdefault(name, cell) is not cell:
            self.fault(cell, f"{quoted(name)} is already listed in {seen[name].address}. {remedy}")
        return seen[name] is cell

    def no_table(self, grid: Grid, headings: str) -> None:
        self.fault(grid.cell(1, 1), f"No table was found. Type the headings {headings}.")

    def ask(self, cell: Cell, subject: str, message: str, choices: Sequence[str], guess: str | None = None) -> object:
        """The planner's choice. Until there is one, this is a question that stops the plan."""
        return self.settle(cell, Line(subject, guess, choices, doubt=message))

    def settle(self, cell: Cell, line: Line, answer: object = None) -> object:
        """What a line means: the `answer` if the caller has read it, the planner's choice, or else our guess."""
        if answer := answer or self.answers.chosen(line.subject, line.choices):
            self.answered(line.subject, answer)
            self.show(replace(line, means=answer, doubt=""))
            return answer
        if line.doubt or self.answers.on_a_page(line.subject):
            self._question(cell, line)
        self.show(line)
        return line.means if self.is_guessing or not line.doubt else None

    def _question(self, cell: Cell, line: Line) -> None:
        """Each subject is asked about once, at the first cell that raises it."""
        if self.doubts_about(line.subject):
            return
        if given := self.answers.given(line.subject):
            remedy = f" The answer in {given[-1].grid.name}!{given[-1].address} does not settle this. Correct it."
        else:
            remedy = f"{WAY_TO_THE_SHEET}{quoted(line.subject)} means."
            if 0 < len(line.choices) <= _MOST_CHOICES_NAMED:
                remedy += f" Its list offers {listed(line.choices)}."
        message = f"{line.doubt or quoted(line.subject)}{remedy}"
        question = Question(message, cell.grid.name, cell.address, line.subject, tuple(line.choices))
        if self.is_guessing and line.means is not None:
            self.doubts.append(question)
        else:
            self._add(question)

    def show(self, line: Line) -> None:
        """A line that is there already keeps what it says, and gains what it lacks."""
        there = self.lines.get(subject_key(line.subject), line)
        gained = {name: getattr(there, name) or getattr(line, name) for name in ("shows", "doubt", "rows", "total")}
        place = line if line.column else there
        choices = list(dict.fromkeys([*there.choices, *line.choices]))
        whole = replace(there, choices=choices, section=place.section, column=place.column, **gained)
        self.lines[subject_key(line.subject)] = whole

    def doubts_about(self, subject: str) -> str:
        return self.lines[subject_key(subject)].doubt if self.has_line(subject) else ""

    def has_line(self, subject: str) -> bool:
        return subject_key(subject) in self.lines

    def answered(self, subject: str, meaning: object) -> None:
        """An answer may be months old, so each use of one is shown. An agreed guess of ours is not worth it."""
        message = f"{quoted(subject)} means {meaning}, as answered here."
        for entry in self.answers.entries_for(subject)[-1:]:
            if not entry.is_our_guess and entry.means.finding(message) not in self._notes:
                self.note(entry.means, message, "answers that were used")

    def _add(self, fault: Finding) -> None:
        self.faults.append(fault)
        if len(self.faults) >= _MOST_FAULTS:
            self.faults.append(Finding(f"Reading stopped after {_MOST_FAULTS} faults. Mend these and check again."))
            self.raise_faults()

    def too_many(self, cell: Cell, most: int, noun: str) -> NoReturn:
        self.faults.append(cell.finding(f"This is past the limit of {most:,} {noun}s. Remove some."))
        raise TooManyError(dict.fromkeys(self.faults))

    def note(self, cell: Cell, message: str, kind: str = "") -> None:
        """Notes of one `kind` are listed only so many times for a sheet, and then counted."""
        if kind:
            self._kinds[cell.grid.name, kind] += 1
        if self._kinds[cell.grid.name, kind] <= _MOST_NOTES_OF_A_KIND:
            self._notes[cell.finding(message)] = None

    def remark(self, message: str, sheet: str = "") -> None:
        self._notes[Finding(message, sheet)] = None

    @property
    def notes(self) -> list[Finding]:
        unlisted = [
            Finding(f"{count - _MOST_NOTES_OF_A_KIND:,} more {kind} are not listed.", sheet)
            for (sheet, kind), count in self._kinds.items()
            if count > _MOST_NOTES_OF_A_KIND
        ]
        return [*self._notes, *unlisted]

    def read(self, cell: Cell, parse: Callable[[Cell], T], required: str = "") -> T | None:
        """The cell's parsed value, or None if it is blank or at fault. `required` says what a blank cell lacks."""
        if cell.value is None:
            if required:
                self.fault(cell, f"This cell is empty. Type {required}.")
        elif cell.value is UNCALCULATED:
            self.fault(cell, f"This formula has no calculated value. {_RECALCULATE}")
        elif isinstance(cell.value, str) and cell.value.strip() in ERRORS:
            self.fault(cell, f"This cell shows the error {cell.value}. Mend its formula, or type the value.")
        else:
            try:
                return parse(cell)
            except UnreadableError as error:
                self.fault(cell, str(error))
        return None

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(dict.fromkeys(self.faults))
