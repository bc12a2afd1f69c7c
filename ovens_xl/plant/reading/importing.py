"""One import, of orders or of lots: its file, the answers that hold for its layout, and how it ends."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ovens_xl.faults import Finding, InputError, Question
from ovens_xl.files.export import SheetExport, open_export
from ovens_xl.sheets.grid import Edits, Grid
from ovens_xl.tables import layouts
from ovens_xl.tables.answers import AGREED, THIS_READING, Answers
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.field import Field
from ovens_xl.tables.picture import Picture, UnagreedError
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.words import counted, listed

from .sheet_choice import TextJudge, sheets_to_read


@dataclass(frozen=True)
class Import:
    """`replaced` names what the edits would overwrite. A `plain` file has nothing but the columns that are used."""

    edits: Edits
    picture: Picture
    notes: Sequence[Finding]
    replaced: Sequence[str]
    agreed: bool
    plain: bool

    @property
    def headline(self) -> str:
        return self.picture.outcome[0]

    @property
    def summary(self) -> str:
        return "\n".join(self.picture.outcome)

    @property
    def caution(self) -> str:
        return "" if self.agreed else f"Nobody has agreed to the way that {self.picture.file} was read."

    def require_a_look(self) -> None:
        """Where somebody is there to agree."""
        if not self.agreed and not self.plain:
            message = "Look at how this file was read, correct what is wrong, and choose Agreed."
            raise UnagreedError([Question(message, self.picture.file, "", THIS_READING, (AGREED,))], self.picture)


class Importing:
    """`role` is the sheet that the export is for. `strength` says how much a grid looks like its table."""

    def __init__(
        self,
        path: Path | Grid,
        role: str,
        taught: Grid | None,
        products: Names,
        fields: Sequence[Field],
        strength: Callable[[Grid, Answers], int],
    ) -> None:
        self._name = path.name
        self._role = role
        self._products = products
        self.report = Report(Answers(taught))
        self._judge = TextJudge(products, fields, self.report, lambda grid: strength(grid, self.report.answers))
        self.export = SheetExport(path) if isinstance(path, Grid) else open_export(path, self._judge)
        tops = map(self.export.top, self.export.sheet_names)
        self._layout = layouts.layout_of(tops, role, products, self.report.answers.entries)
        self.report = Report(Answers(taught, self._layout), guessing=True)
        self.tables: list[Table] = []
        self.outcome: list[str] = []

    def sheets(self) -> list[str]:
        return sheets_to_read(self.export, self._role, self._judge, self._products, self.report)

    def fault_for_lack_of(self, noun: str) -> None:
        corner = self.tables[0].heading(self.tables[0].key)
        self.report.fault(corner, f"No {noun} is left to import. Check the file and the Import sheet.")

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Ends in every fault and doubt, with the picture if there is a question to answer on it."""
        try:
            yield
            self.report.raise_faults()
        except InputError as error:
            faults = list(dict.fromkeys([*error.faults, *self.report.faults, *self.report.doubts]))
        else:
            faults = list(self.report.doubts)
        if not faults:
            return
        if encoding := self.export.assumed_encoding:  # Letters in the wrong code page look like unknown names.
            hint = f"The file names no encoding, and {encoding} was assumed. That may be the cause: save it as UTF-8."
            faults[0] = replace(faults[0], message=f"{faults[0].message} {hint}")
        if self.tables and InputError(faults).questions:
            raise UnagreedError(faults, self._picture())
        raise InputError(faults)

    def result(self, edits: Edits, replaced: Sequence[str]) -> Import:
        visits = self.report.answers.agreed_visits
        seen = set().union(*(layouts.codes_in(visit.guess, self._role) for visit in visits))
        first = self.tables[0]
        is_seen = any(self._codes(row) <= seen for row in (first.header.row, *first.heading_rows))
        agreed = is_seen or any(visit.visit is None for visit in visits)
        unread = [column for table in self.tables for column in table.unread_columns() if table.values(column)]
        picture = self._picture()
        notes = [*map(Finding, picture.outcome), Finding(f"It is {self.export.description}."), *self.report.notes]
        return Import(edits, picture, notes, replaced, agreed, plain=not unread)

    def _codes(self, row: int) -> set[str]:
        return layouts.codes_of((cell.value for cell in self.tables[0].grid.filled(row)), self._products)

    def _picture(self) -> Picture:
        outcome = [*(self.outcome or [f"Nothing could be read from {self._name} yet."]), *self._rows_in_words()]
        mark = layouts.mark_of(self._role, self._codes(self.tables[0].header.row))
        return Picture(self._name, mark, self._layout, outcome, list(self.report.lines.values()))

    def _rows_in_words(self) -> Iterator[str]:
        for unit, factor in [used for table in self.tables for used in table.units.used.items()]:
            yield f'Numbers in "{unit}" were multiplied by {factor:,.12g}.'
        reasons = Counter(reason for table in self.tables for reason in table.skipped.values())
        if reasons:
            each = listed(f"{number:,} as {reason}" for reason, number in reasons.items())
            yield f"{counted(reasons.total(), 'row')} left out: {each}."
        if encoding := self.export.assumed_encoding:
            yield f"The file names no encoding, and {encoding} was assumed."
