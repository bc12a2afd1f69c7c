"""Columns that sort the rows into kinds. Each value is a line of the picture, and says whether its rows are read."""

import re
from collections.abc import Callable, Iterator, Mapping

from ovens_xl.sheets.grid import is_blank

from .. import vocabulary as words
from ..answers import IGNORE, READ, subject_key
from ..cells.dates import is_dated
from ..cells.numbers import is_quantity
from ..picture import Line, Section
from ..table import Table
from ..text import label, quoted, text_of

Groups = dict[object, list[int]]
"""The rows that have each value. An empty cell has None."""
Doubts = dict[object, tuple[str, str]]
"""Our guess for each value that is in doubt, and why it is."""
Repeats = Callable[[Mapping[int, Groups]], dict[int, Doubts]]
"""Finds the columns under whose values the same figures repeat."""
MOST_KINDS = 20  # More values would flood the page.
_FEW_TEXTS = 12  # A column of more different texts names things, such as customers, and sorts nothing.
_FEW_NUMBERS = 4  # Flags, plants and snapshots. A column of more different numbers or dates measures something.
_UNMARKED = re.compile("0*|no?|false|nein|none|否|正常|n?未.*")
_RAISED_FLAGS = frozenset({"1", "-1"})  # Some databases store true as -1.
_CODED = words.Words("reason code flag indicator status absagegrund löschkennzeichen")
_PARTLY = words.Words("partial partially partly")
_ANY = "any mark"


def groups_in(table: Table, column: int) -> Groups:
    groups: Groups = {}
    rows = table.grid.rows
    for row in table.rows:
        groups.setdefault(rows[row].get(column), []).append(row)
    for blank in [value for value in groups if value is not None and is_blank(value)]:
        groups[None] = sorted([*groups.get(None, ()), *groups.pop(blank)])
    return groups


def value_subject(table: Table, column: int, value: object) -> str:
    return f"{table.header.subject(column)}: {text_of(value) or '(empty)'}"


def sort_rows(table: Table, repeats: Repeats | None, are_rules: bool) -> None:
    """Take out the rows whose values are to be ignored. Those that `are_rules` may be out of force."""
    columns = {column: groups_in(table, column) for column in table.unread_columns()}
    doubts = {column: _doubts(table, column, groups, are_rules) for column, groups in columns.items()}
    if repeats and not any(guess == IGNORE for each in doubts.values() for guess, _ in each.values()):
        for column, found in repeats(columns).items():
            doubts[column] |= found
    left_out = [each for column, groups in columns.items() for each in _left_out(table, column, groups, doubts[column])]
    for subject, rows in left_out:
        table.skip([row for row in rows if row not in table.skipped], quoted(subject))


def _left_out(table: Table, column: int, groups: Groups, doubts: Doubts) -> Iterator[tuple[str, list[int]]]:
    """Put the column's values on the page, as far as they belong there."""
    answers = table.report.answers
    heading = table.header.subject(column)
    prefix = subject_key(f"{heading}:")
    earlier = [answers.entries_for(each)[-1] for each in answers.subjects if each.startswith(prefix)]
    answered = {v for v in groups if earlier and answers.chosen(value_subject(table, column, v), (READ, IGNORE))}
    is_listed = table.is_export and _sorts_rows(table, column, groups, in_doubt=bool(doubts))
    agreed = {label(entry.means.value) for entry in earlier if entry.visit and answers.agreed_visits}
    if len(groups) <= MOST_KINDS and (label(IGNORE) in agreed or (agreed and words.is_a_state(heading))):
        doubts = {value: (READ, "is new in this column") for value in groups if value not in answered} | doubts
    if len(doubts) > MOST_KINDS:  # such as the day or the author of each cancellation
        marked = sorted(row for value in doubts if value not in answered for row in groups[value])
        groups = {_ANY: marked, **{value: groups[value] for value in groups if value in answered}}
        doubts = {_ANY: next(iter(doubts.values()))}
    for value, rows in groups.items():
        if rows and (is_listed or value in doubts or value in answered):
            subject = value_subject(table, column, value)
            guess, why = doubts.get(value, (READ, ""))
            doubt = why and f"{quoted(subject)} {why}."
            total = table.total_of(rows)
            line = Line(subject, guess, (READ, IGNORE), "", doubt, len(rows), total, Section.KINDS, column)
            if table.report.settle(table.grid.cell(rows[0], column), line) == IGNORE:
                yield subject, rows


def _doubts(table: Table, column: int, groups: Groups, are_rules: bool) -> Doubts:
    heading = table.header.subject(column)
    values = [value for value in groups if value is not None]
    dead = (IGNORE, "may mean that its rows are not to be planned")
    if words.FLAGS.are_in(heading) and not words.QUANTITIES.are_in(heading):
        return dict.fromkeys(_raised_flags(heading, values), dead)
    if table.is_export and words.is_past(heading) and None in groups and all(map(is_dated, values)):
        return dict.fromkeys(values, dead)
    noes = [value for value in values if _UNMARKED.fullmatch(label(value)) and not is_quantity(value)]
    says_if_it_counts = words.IN_USE if are_rules else words.STILL_OPEN
    if (are_rules or table.is_export) and says_if_it_counts.are_in(heading) and len(values) == 2 and noes:
        return dict.fromkeys(noes, dead)
    texts = [value for value in values if isinstance(value, str)]
    doubts: Doubts = {text: dead for text in texts if words.is_dead(text)}
    if are_rules and not table.main_columns and words.is_a_state(heading):  # such as an oven's qualification
        doubts |= {text: dead for text in texts if words.NOT_IN_FORCE.are_in(text)}
    if table.is_export and words.REMARKS.are_in(heading):
        doubts |= {text: dead for text in texts if words.FLAGS.are_in(text)}
    if table.is_export and words.is_a_state(heading) and len(values) > MOST_KINDS:  # Several codes in each cell
        doubts |= {text: dead for text in texts if words.DEAD.are_in(text) and not _PARTLY.are_in(text)}
    if not 2 <= len(values) <= MOST_KINDS or words.REMARKS.are_in(heading):
        return doubts
    figures = [text for text in texts if words.FIGURES.are_all_of(text) or words.NOT_ORDERS.are_all_of(text)]
    if len(figures) >= 2 or (table.is_export and words.is_a_state(heading)):
        for value in [value for value in values if not _PARTLY.are_in(value)]:
            if words.DEAD.are_in(value) or words.NOT_ORDERS.are_in(value):
                doubts[value] = dead
            elif not words.LIVE.are_all_of(value):
                doubts[value] = (READ, "is a kind of row that may or may not count")
    return doubts


def _raised_flags(heading: str, values: list[object]) -> list[object]:
    """Numbers under "Rejects" are counts. Under "Reason for rejection", or as 0 and 1, they are marks."""
    marks = [value for value in values if not _UNMARKED.fullmatch(label(value))]
    numbers = {text_of(value) for value in marks if is_quantity(value)}
    if _CODED.are_in(heading) or numbers <= _RAISED_FLAGS:
        return marks
    return [value for value in marks if not is_quantity(value)]


def _sorts_rows(table: Table, column: int, groups: Groups, in_doubt: bool) -> bool:
    """A column that only describes the product, or has a value of its own in every row, sorts nothing."""
    if words.is_a_state(table.header.subject(column)) or in_doubt:
        return len(groups) <= MOST_KINDS and set(groups) != {None}  # Even one value: the next is then new.
    are_texts = all(isinstance(value, str | bool) and not is_quantity(value) for value in groups if value is not None)
    if are_texts and len(groups.get(None, ())) > len(table.rows) / 2:
        return 2 <= len(groups) <= MOST_KINDS
    most = min(_FEW_TEXTS, len(table.rows) - 1) if are_texts else min(_FEW_NUMBERS, len(table.rows) // 2)
    return 2 <= len(groups) <= most and not _follows_product(table, groups)


def _follows_product(table: Table, groups: Groups) -> bool:
    products = [{table.key_cell(row).value for row in rows} for rows in groups.values()]
    return all(len(each) == 1 for each in products) and len(set().union(*products)) == len(products)
