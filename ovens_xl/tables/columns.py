"""Account for the columns that a table's reader did not ask for, and for two that could be the same."""

from collections.abc import Collection, Sequence

from ovens_xl.words import listed

from . import vocabulary as words
from .answers import IGNORE
from .cells.names import NEARLY_THE_SAME, suggestion
from .cells.units import PIECES, is_unit, unit_key
from .field import UNIT, Field
from .table import REMARK, Table
from .text import label, quoted, text_of
from .titles import unit_in_title

_EACH = "Each"
_FIRST = "First only"


def ask_about_merged_amounts(table: Table, may_be_once: bool = False) -> None:
    """A size that is merged over several cells holds for each. An amount may just as well be their sum."""
    rows = set(table.rows)
    for area in table.grid.appearance.merged:
        columns = sorted(table.main_columns.intersection(area.columns))
        cells = [table.grid.cell(row, column) for column in columns for row in area.rows if row in rows]
        if len(cells) < 2 or not table.numbers.face_value(cells[0].value):
            continue
        doubt = f"This amount is merged over {area}. It may hold for each of those cells, or be their sum."
        subject = table.subject("Merged quantities")
        if not may_be_once:
            table.report.ask(cells[0], subject, f"{doubt} If it is the sum, give each row its own.", [_EACH])
        elif table.report.ask(cells[0], subject, doubt, [_EACH, _FIRST], _FIRST) == _FIRST:
            table.skip_cells(cells[1:], "the rest of a merged quantity")


def account_for_others(
    table: Table, wanted: Collection[Field], choices: Sequence[str] = (), any_number_counts: bool = False
) -> None:
    """Say which columns were not read. Ask about one that may be a known column, or may hold quantities or units."""
    missing = [field for field in wanted if field not in table.column]
    titles = [field.title for field in missing]
    for column in [column for column, reason in table.skipped_columns.items() if reason == REMARK]:
        if table.main_columns and any(map(_states_a_scale, set(table.values(column)))):
            doubt = f"The column {quoted(table.header.subject(column))} gives a unit for some rows."
            ask_about_column(table, column, doubt, choices)
    for column in table.others:
        subject = table.header.subject(column)
        heading = table.heading(column).value
        has_rivals_asked = table.is_export and not table.across
        may_count = not has_rivals_asked and (any_number_counts or heading is None or words.may_count(heading))
        if not table.values(column):
            table.skip_columns([column], "empty", noted=False)
        elif hint := suggestion(text_of(heading), titles, "", cutoff=NEARLY_THE_SAME):
            ask_about_column(table, column, f"The column {quoted(subject)} is unknown. {hint}", choices or titles)
        elif _may_hold_units(table, column):
            doubt = f"The column {quoted(subject)} may hold the unit of its row."
            ask_about_column(table, column, doubt, choices or titles)
        elif (alike := _resembled(table, column, missing)) and not table.report.answers.chosen(heading, [IGNORE]):
            doubt = f"The column {quoted(subject)} is unknown, and could be {listed(alike, last='or')}."
            table.report.ask(table.heading(column), table.subject(subject), doubt, [*alike, IGNORE])
        elif may_count and table.holds_quantities(column):
            doubt = f"The column {quoted(heading)} is unknown, and has numbers."
            ask_about_column(
                table, column, doubt if heading else "This column has numbers but no heading.", choices or titles
            )
        else:
            table.skip_columns([column], "not needed", noted=heading is not None)


def _resembled(table: Table, column: int, missing: Collection[Field]) -> list[str]:
    heading = table.heading(column).value
    is_known = any(each.are_in(heading) for each in (words.OTHER_MEASURES, words.NUMBERINGS, words.DATED))
    if table.is_export or heading is None or is_known:
        return []
    return [field.title for field in missing if field.resemble and all(map(field.resemble, table.values(column)))]


def ask_about_column(table: Table, column: int, doubt: str, choices: Sequence[str] = ()) -> None:
    """A column that is answered with one of the `choices` is that field when the header is next read."""
    subject = table.header.subject(column)
    answers = table.report.answers
    if answers.given(subject) and not answers.chosen(subject, [IGNORE]):  # Another column has that meaning.
        table.report.ask(table.heading(column), subject, doubt, [IGNORE])
    else:
        table.report.ask(table.heading(column), subject, doubt, list(dict.fromkeys([*choices, IGNORE])), IGNORE)
    table.skip_columns([column], "to be ignored", noted=False)


def require_single_columns(table: Table, but: Collection[Field] = (), teachable: bool = False) -> None:
    """Of two columns that could be one field and differ, the planner says which it is."""
    taught = table.header.taught
    unread = set(table.unread_columns()) - table.skipped_columns.keys()
    for field, (first, *rivals) in table.header.columns.items():
        for column in [column for column in rivals if column in unread and field not in but]:
            chosen, rival = (quoted(table.heading(each).value) for each in (first, column))
            doubt = f"Both {chosen} and {rival} could be the {field.title}."
            if table.values(column) in ([], table.values(first)):
                table.skip_columns([column], f"another {field.title} column", noted=False)
            elif (first in taught and column not in taught) or not _could_be(table, field, column, first):
                table.skip_columns([column], f"less likely the {field.title} than {chosen}")
            else:
                ask_about_column(table, column, doubt, [field.title] if teachable else [])


def _could_be(table: Table, field: Field, column: int, first: int) -> bool:
    is_a_time = table.is_export and field.resemble is not None
    if is_a_time or label(table.heading(column).value) == label(table.heading(first).value):
        return True
    if field is UNIT:
        return any(PIECES.get(unit_key(text_of(value))) != 1 for value in set(table.values(column)))
    if first == table.key and table.names:
        pairs = {(table.key_cell(row).value, table.grid.cell(row, column).value) for row in table.rows}
        known = table.names.candidates
        in_words = [(name, other) for name, other in pairs if not str(other).isdigit()]  # Numbers match by chance.
        return any(known(other) and known(other) != known(name) for name, other in in_words)
    return field.numeric and table.holds_quantities(column)


def _states_a_scale(value: object) -> bool:
    unit = unit_in_title(value) if isinstance(value, str) else None
    return unit is not None and unit.certain and PIECES.get(unit_key(unit.text), 1) != 1


def _may_hold_units(table: Table, column: int) -> bool:
    """Reels and trays are also kinds of packing, so they count only beside pieces, or under a heading for units."""
    heading = table.heading(column).value
    texts = {value for value in table.values(column) if isinstance(value, str) and not value.strip().isdigit()}
    units = {unit_key(text) for text in texts if is_unit(text)}
    factors = {PIECES.get(unit) for unit in units}
    if factors <= {1} or len(units) < len(texts) / 2 or words.is_other_measure(heading):
        return False
    return factors != {None} or words.UNITS.are_in(heading) or (column - 1 in table.main_columns and not heading)
