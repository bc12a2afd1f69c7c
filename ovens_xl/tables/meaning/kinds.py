"""Columns that sort the rows into kinds. Each value is a line of the picture, and says whether its rows are read."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, time

from ovens_xl.sheets.grid import is_blank

from ..answers import IGNORE, READ, subject_key
from ..cells.dates import is_dated
from ..cells.numbers import is_quantity
from ..picture import Line, Section
from ..table import Table
from ..text import label, quoted, text_of
from . import vocabulary as words

Groups = dict[object, list[int]]
"""The rows that have each value. An empty cell has None."""
Doubts = dict[object, tuple[str, str]]
"""Our guess for each value that is in doubt, and why it is."""
Repeats = Callable[[Mapping[int, Groups]], dict[int, Doubts]]
"""Finds the columns under whose values the same figures repeat."""
MOST_KINDS = 20  # More values would flood the page.
_FEW_TEXTS = 12  # A column of more different texts names things, such as customers, and sorts nothing.
_FEW_NUMBERS = 4  # Flags, plants and snapshots. A column of more different numbers or dates measures something.
_UNMARKED = frozenset({"", "no", "n", "false", "nein", "none"})
_RAISED_FLAGS = frozenset({"1", "-1"})  # Some databases store true as -1.
_CODED = words.Words("reason code flag indicator status absagegrund löschkennzeichen")
_PARTLY = words.Words("partial partially partly")
_EMPTY = "(empty)"


def groups_in(table: Table, column: int) -> Groups:
    groups: Groups = {}
    rows = table.grid.rows
    for row in table.rows:
        groups.setdefault(rows[row].get(column), []).append(row)
    for blank in [value for value in groups if value is not None and is_blank(value)]:
        groups[None] = sorted([*groups.get(None, ()), *groups.pop(blank)])
    return groups


def value_subject(table: Table, column: int, value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return f"{table.header.subject(column)}: {text_of(value) or _EMPTY}"


def sort_rows(table: Table, repeats: Repeats | None = None) -> None:
    """Take out the rows whose values are to be ignored."""
    columns = {column: groups_in(table, column) for column in table.unread_columns()}
    doubts = {column: _doubts(table, column, groups) for column, groups in columns.items()}
    if repeats and not any(guess == IGNORE for each in doubts.values() for guess, _ in each.values()):
        for column, found in repeats(columns).items():
            doubts[column] |= found
    left_out: dict[str, Sequence[int]] = {}
    for column, groups in columns.items():
        for subject, rows, doubt in _values_to_settle(table, column, groups, doubts[column]):
            if rows and _meaning(table, column, subject, rows, doubt) == IGNORE:
                left_out[quoted(subject)] = rows
    for reason, marked in left_out.items():
        table.skip([row for row in marked if row not in table.skipped], reason)


def _values_to_settle(
    table: Table, column: int, groups: Groups, doubts: Doubts
) -> Iterator[tuple[str, Sequence[int], tuple[str, str] | None]]:
    is_listed = table.is_export and _sorts_rows(table, column, groups, in_doubt=bool(doubts))
    answered = _answered(table, column, groups)
    if table.is_export and len(groups) <= MOST_KINDS and _was_sorted_before(table, column):
        is_listed = True
        doubts = {value: (READ, "is new in this column") for value in groups if value not in answered} | doubts
    if len(doubts) > MOST_KINDS:  # such as the day or the author of each cancellation
        rows = sorted(row for value in doubts if value not in answered for row in groups[value])
        yield value_subject(table, column, "any mark"), rows, next(iter(doubts.values()))
        doubts = {}
    for value, rows in groups.items():
        if is_listed or value in doubts or value in answered:
            yield value_subject(table, column, value), rows, doubts.get(value)


def _meaning(table: Table, column: int, subject: str, rows: Sequence[int], doubt: tuple[str, str] | None) -> object:
    guess, why = doubt or (READ, "")
    first = table.grid.cell(rows[0], column)
    message = f"{quoted(subject)} {why}." if why else ""
    total = table.total_of(rows)
    line = Line(subject, guess, (READ, IGNORE), "", message, len(rows), total, Section.KINDS, column)
    return table.report.settle(first, line)


def _answered(table: Table, column: int, groups: Groups) -> set[object]:
    answers = table.report.answers
    prefix = subject_key(f"{table.header.subject(column)}:")
    if not any(subject.startswith(prefix) for subject in answers.subjects):
        return set()
    return {value for value in groups if answers.chosen(value_subject(table, column, value), (READ, IGNORE))}


def _was_sorted_before(table: Table, column: int) -> bool:
    """Whether an agreed reading has this column as a state, or leaves out some of its rows."""
    answers = table.report.answers
    heading = table.header.subject(column)
    prefix = subject_key(f"{heading}:")
    earlier = [answers.entries_for(subject)[-1] for subject in answers.subjects if subject.startswith(prefix)]
    meanings = {label(entry.means.value) for entry in earlier if entry.visit}
    return bool(answers.agreed_visits and meanings) and (label(IGNORE) in meanings or words.is_a_state(heading))


def _doubts(table: Table, column: int, groups: Groups) -> Doubts:
    heading = table.header.subject(column)
    values = [value for value in groups if value is not None]
    dead = (IGNORE, "may mean that its rows are not to be planned")
    if words.FLAGS.are_in(heading) and not words.QUANTITIES.are_in(heading):
        return dict.fromkeys(_raised_flags(heading, values), dead)
    if table.is_export and None in groups and _says_when_shipped(heading, values):
        return dict.fromkeys(values, dead)
    texts = [value for value in values if isinstance(value, str)]
    if table.is_export and words.STILL_OPEN.are_in(heading) and {label(text) for text in texts} == {"y", "n"}:
        return {text: dead for text in texts if label(text) == "n"}
    doubts: Doubts = {text: dead for text in texts if words.is_dead(text)}
    if table.is_export and words.REMARKS.are_in(heading):
        doubts |= {text: dead for text in texts if words.FLAGS.are_in(text)}
    if table.is_export and words.is_a_state(heading) and len(values) > MOST_KINDS:  # Several codes in each cell
        doubts |= {text: dead for text in texts if words.DEAD.are_in(text) and not _PARTLY.are_in(text)}
    if not 2 <= len(values) <= MOST_KINDS or words.REMARKS.are_in(heading):
        return doubts
    figures = [text for text in texts if words.FIGURES.are_all_of(text) or words.NOT_ORDERS.are_all_of(text)]
    if len(figures) >= 2 or (table.is_export and words.is_a_state(heading)):
        for value in values:
            if _PARTLY.are_in(value):
                continue
            if words.DEAD.are_in(value) or words.NOT_ORDERS.are_in(value):
                doubts[value] = dead
            elif not words.LIVE.are_all_of(value):
                doubts[value] = (READ, "is a kind of row that may or may not count")
    return doubts


def _says_when_shipped(heading: str, values: list[object]) -> bool:
    is_past = words.SETTLED.are_in(heading) or "actual" in words.words_of(heading)
    return is_past and all(map(is_dated, values))


def _raised_flags(heading: str, values: list[object]) -> list[object]:
    """Numbers under "Rejects" are counts. Under "Reason for rejection", or as 0 and 1, they are marks."""
    marks = [value for value in values if label(value).lstrip("0") not in _UNMARKED]
    numbers = {text_of(value) for value in marks if is_quantity(value)}
    if _CODED.are_in(heading) or numbers <= _RAISED_FLAGS:
        return marks
    return [value for value in marks if not is_quantity(value)]


def _sorts_rows(table: Table, column: int, groups: Groups, in_doubt: bool) -> bool:
    """A column that only describes the product, or has a value of its own in every row, sorts nothing."""
    if words.is_a_state(table.header.subject(column)) and None not in groups and len(groups) == 1:
        return True  # Its next value is then new.
    if not 2 <= len(groups) <= MOST_KINDS:
        return False
    if in_doubt or words.is_a_state(table.header.subject(column)):
        return True
    values = [value for value in groups if value is not None]
    if not all(isinstance(value, str | bool) and not is_quantity(value) for value in values):
        return len(groups) <= min(_FEW_NUMBERS, len(table.rows) / 2) and not _follows_product(table, groups)
    is_sparse = len(groups.get(None, ())) > len(table.rows) / 2
    is_few = is_sparse or (len(groups) <= _FEW_TEXTS and len(groups) < len(table.rows))
    return is_few and (is_sparse or not _follows_product(table, groups))


def _follows_product(table: Table, groups: Groups) -> bool:
    products = [{table.key_cell(row).value for row in rows} for rows in groups.values()]
    return all(len(each) == 1 for each in products) and len(set().union(*products)) == len(products)
