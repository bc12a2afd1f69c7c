"""Columns that may be the quantity, and each column as a line of the picture."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice

from ovens_xl.words import listed

from .. import vocabulary as words
from ..answers import IGNORE, subject_key
from ..cells.numbers import Numbers, is_dash, is_quantity
from ..field import LESS, Field
from ..header import SAMPLE_ROWS, Header
from ..picture import Line, Section
from ..report import Report
from ..table import Table
from ..text import quoted, text_of

ANSWERED_TOGETHER = "ignored with its like"  # Such a column has no line of its own, which could say otherwise.
_PLAINLY_THE_QUANTITY = words.Words("qty quantity menge ordered open offene outstanding remaining to deliver ship")
_SAMPLES_SHOWN = 3
_SAMPLE_LETTERS = 22  # Three of them fit one line of the page.
_MOST_NAMED = 8  # Of the columns that share a line
_UNLIKE_IN_SIZE = 50  # A column that is never empty and so many times smaller or larger counts something else.
_SERIAL_SPREAD = 0.05  # Document numbers lie within this share of each other.


def guessed(header: Header, field: Field, column: int, doubt: str, choices: Sequence[str], report: Report) -> Header:
    """The header with this column as the field's, pending the planner's word."""
    line = Line(header.subject(column), field.title, choices, doubt=doubt, section=Section.COLUMNS, column=column)
    report.settle(header.heading(column), line)
    return header.with_column(field, column)


def with_quantity(header: Header, quantity: Field, choices: Sequence[str], report: Report) -> Header:
    """What is still open is likelier to be wanted than what was ordered."""
    known = list(header.columns.get(quantity, ()))
    if known and known[0] in header.taught:
        return header
    numeric = [column for column in [*known, *header.free_columns] if _is_numeric(header.sample(column))]

    def likelihood(column: int) -> tuple[bool, ...]:
        heading = header.subject(column)
        says = words.QUANTITIES.are_in(heading) or column in known
        is_open = words.STILL_OPEN.are_in(heading) and not words.is_other_measure(heading)
        is_settled = words.SETTLED.are_in(heading)
        return is_open and says, column in known, says and not is_settled, not _is_dismissed(heading)

    best = max(numeric, key=likelihood, default=None)
    if best is None or (known and known[0] not in numeric) or [best] == known[:1]:
        return header
    doubt = f"No heading says {quantity.title}. It may be {quoted(header.subject(best))}."
    if _PLAINLY_THE_QUANTITY.are_all_of(header.subject(best)):
        doubt = ""
    if known:
        doubt = "" if header.sample(best) == header.sample(known[0]) else _either(header, known[0], best, quantity)
    return guessed(header, quantity, best, doubt, choices, report)


def _is_dismissed(heading: str) -> bool:
    is_numbering = words.NUMBERINGS.are_in(heading) or heading == "#"
    may_count = any(each.are_in(heading) for each in (words.QUANTITIES, words.STILL_OPEN, words.SETTLED))
    return words.is_other_measure(heading) or (is_numbering and not may_count)


def _is_numeric(values: Sequence[object]) -> bool:
    return sum(is_quantity(value) or is_dash(value) for value in values) > len(values) / 2


def _either(header: Header, one: int, other: int, field: Field) -> str:
    return f"Both {quoted(header.subject(one))} and {quoted(header.subject(other))} could be the {field.title}."


def ask_about_rivals(table: Table, quantity: Field, choices: Sequence[str]) -> None:
    """Another column of numbers that differs from the quantity, and might be it or be taken off it."""
    own = table.column[quantity]
    header = table.header
    is_settled = own in header.taught and not table.report.answers.on_a_page(header.subject(own))
    for column in table.unread_columns():
        is_known = column in header.columns[quantity]
        if column in header.taught or (column in header.field_columns and not is_known):
            continue
        heading = header.subject(column)
        is_less = words.SETTLED.are_in(heading)
        is_taken_off = is_less and words.STILL_OPEN.are_in(header.subject(own))
        if is_settled or is_taken_off or not _might_be(table, column, own, is_known):
            table.skip_columns([column] if is_known else [], f"another {quantity.title} column", noted=False)
            continue
        is_named = quoted(heading) in table.report.doubts_about(header.subject(own))
        doubt = "" if is_named else _either(header, own, column, quantity)
        if is_less:
            doubt = f"{quoted(heading)} may have to be taken off {quoted(header.subject(own))}."
            table.terms[column] = LESS
        table.report.ask(table.heading(column), heading, doubt, choices, LESS.title if is_less else IGNORE)
        table.skip_columns([column], "to be ignored", noted=False)


def _might_be(table: Table, column: int, own: int, is_known: bool) -> bool:
    heading = table.header.subject(column)
    is_dismissed = _is_dismissed(heading) and not words.STILL_OPEN.are_in(heading)
    if not is_known and (is_dismissed or words.FLAGS.are_in(heading) or words.STATES.are_in(heading)):
        return False
    values = table.values(column)
    if not _is_numeric(values[:SAMPLE_ROWS]):
        return False
    theirs = Numbers(values, Report())
    rows = table.grid.rows
    pairs = [(theirs.face_value(rows[r].get(column)), table.numbers.face_value(rows[r].get(own))) for r in table.rows]
    numbers = {number for number, _ in pairs}
    if numbers <= {0} or all(number == quantity for number, quantity in pairs):
        return False
    if is_known or words.QUANTITIES.are_in(heading) or words.SETTLED.are_in(heading):
        return True
    if any(number == quantity != 0 for number, quantity in pairs):
        return True
    return not (_is_dismissed(heading) or len(numbers) == 1 < len(pairs) or _counts_something_else(table, pairs))


def _counts_something_else(table: Table, pairs: Sequence[tuple[float, float]]) -> bool:
    """By its arithmetic: a price, a price times the quantity, a line's number or a document's."""
    numbers = [number for number, _ in pairs]
    quantities = [quantity for _, quantity in pairs]
    if any(number % 1 for number in numbers) and not any(quantity % 1 for quantity in quantities):
        return True
    if min(numbers) > 0:
        smaller, larger = sorted((sum(numbers), sum(quantities)))
        is_serial = len(set(numbers)) > 2 and max(numbers) - min(numbers) < _SERIAL_SPREAD * min(numbers)
        if larger > _UNLIKE_IN_SIZE * smaller or (is_serial and len(set(quantities)) > 1):
            return True
    some = list(zip(table.rows, pairs, strict=True))[:SAMPLE_ROWS]
    for price in table.unread_columns():
        prices = [table.numbers.face_value(table.grid.rows[row].get(price)) for row, _ in some]
        if all(math.isclose(n, each * q, abs_tol=0.51) for each, (_, (n, q)) in zip(prices, some, strict=True)):
            return True
    return False


def show_columns(table: Table, choices: Sequence[str], across: str = "", names: Iterable[object] = ()) -> None:
    """`across` says what the columns of a matrix are, and `names` which."""
    roles = {column: field.title for field, column in table.column.items()} | table.roles
    roles |= {column: field.title for column, field in table.terms.items()}
    rows = sorted([*table.rows, *table.unseen])
    lines = list(table.report.lines.values())
    dull = []
    unread = [column for column in table.unread_columns() if table.skipped_columns.get(column) != ANSWERED_TOGETHER]
    for column in sorted({*roles, *unread}):
        values = [value for row in rows if (value := table.grid.rows[row].get(column)) is not None]
        subject = table.header.subject(column)
        if column not in roles and not table.report.has_line(subject) and _is_dull(values, len(rows)):
            if table.heading(column).value is not None:
                dull.append(f"{subject} ({_short(values[0])})" if values else subject)
            continue
        samples = " · ".join(map(_short, islice(dict.fromkeys(values), _SAMPLES_SHOWN)))
        if column not in roles and any(line.column == column and line.section is Section.KINDS for line in lines):
            samples += "\nIts values say which rows count: see Kinds of row."
        may_count = column not in roles and (words.is_other_measure(subject) or not _is_dismissed(subject))
        has_total = _is_numeric(values[:SAMPLE_ROWS]) and (may_count or column in (*table.main_columns, *table.terms))
        total = math.fsum(map(Numbers(values, Report()).face_value, values)) if has_total else None
        filled = len(values) if len(values) < len(rows) else None
        line = Line(subject, roles.get(column, IGNORE), choices, samples, "", filled, total, Section.COLUMNS, column)
        table.report.show(line)
        if table.report.answers.on_a_page(subject) and column not in table.header.taught:
            table.report.settle(table.heading(column), table.report.lines[subject_key(subject)])
    last = max(table.grid.rows[table.header.row], default=0) + 1
    if table.across:
        headings = listed(map(_short, names), most=_MOST_NAMED)
        total = table.total_of(table.rows)
        table.report.show(Line(f"The {across}", shows=headings, total=total, section=Section.COLUMNS, column=last))
    if dull:
        shows = listed(dull, most=_MOST_NAMED)
        table.report.show(Line("Empty or always the same", shows=shows, section=Section.COLUMNS, column=last))


def _is_dull(values: Sequence[object], rows: int) -> bool:
    distinct = set(values)
    is_constant = len(distinct) == 1 and len(values) == rows > 1
    return is_constant or all(text_of(value).strip("0.,-") == "" for value in distinct)


def _short(value: object) -> str:
    text = " ".join(text_of(value).split())
    return text if len(text) <= _SAMPLE_LETTERS else f"{text[: _SAMPLE_LETTERS - 1]}…"
