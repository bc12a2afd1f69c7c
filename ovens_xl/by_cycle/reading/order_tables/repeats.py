"""The same figures more than once: as whole lines, once for each value of a column, or as a sum beside its parts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping
from itertools import combinations, groupby

from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells.dates import is_dated
from ovens_xl.tables.meaning.kinds import MOST_KINDS, Doubts, Groups
from ovens_xl.tables.table import Table
from ovens_xl.tables.vocabulary import PARTIES
from ovens_xl.words import counted

from .sums import same

Names = Mapping[int, Hashable]
"""What each row orders: its product and its period, as far as the row itself names them."""
_BY_CHANCE_ROWS = 100  # In a longer list with no document numbers, some lines are bound to be alike.
_MOST_PASTINGS = 4  # Lines that are all there more often than this were not pasted, but are all alike.
_MOSTLY_DIFFERENT = 0.8  # Where figures repeat within one value anyway, it says nothing that they do across two.
_SHARED = 0.5  # Two snapshots have at least this share of their figures in common.


def skip_repeated_lines(table: Table) -> None:
    lines: dict[tuple[object, ...], list[int]] = {}
    for row in table.rows:
        lines.setdefault(tuple(table.grid.rows[row].items()), []).append(row)
    firsts = {row: rows[0] for rows in lines.values() for row in rows[1:] if table.total_of([row])}
    if firsts and not (len(table.rows) >= _BY_CHANCE_ROWS and _is_chance(table, lines.values())):
        row = min(firsts)
        doubt = f"Row {row} is row {firsts[row]} again, in every column. To count such lines only once, choose Ignore."
        table.ask_about_rows(sorted(firsts), "Repeated lines", doubt, "repeated")


def _is_chance(table: Table, lines: Collection[list[int]]) -> bool:
    times = set(map(len, lines))
    if len(times) == 1 and max(times) <= _MOST_PASTINGS:
        return False
    unread = table.unread_columns()
    details = {tuple(map(table.grid.rows[rows[0]].get, unread)) for rows in lines}
    return len(details) < len(lines) / 2 or len(details) <= MOST_KINDS


def skip_repeated_figures(table: Table, names: Names) -> None:
    """Nearly every order stands in several rows in turn, as it does with a row for each of its components."""
    blocks = [list(rows) for _, rows in groupby(table.rows, key=lambda row: (names[row], table.amounts(row)))]
    repeated = [rows for rows in blocks if len(rows) > 1 and table.total_of(rows)]
    are_varied = len({table.total_of(rows[:1]) for rows in repeated}) > 1
    if are_varied and len(repeated) >= _MOSTLY_DIFFERENT * len(blocks) and not table.report.has_line("Repeated lines"):
        again = [row for rows in repeated for row in rows[1:]]
        doubt = f"Row {again[0]} has the order of the row above, as most rows do. To count each once, choose Ignore."
        table.ask_about_rows(again, "Repeated figures", doubt, "repeated")


def repeating_values(table: Table, names: Names, columns: Mapping[int, Groups]) -> dict[int, Doubts]:
    """Of several columns that repeat together, such as a step and its machine, the first stands for all."""
    kinds = {column: groups for column, groups in columns.items() if 2 <= len(groups) <= MOST_KINDS}
    if not kinds:
        return {}
    amounts = {row: tuple(table.amounts(row).values()) for row in table.rows}
    documents = sorted(columns, key=lambda column: -len(columns[column]))[:2]
    bare = {row: (names[row], own) for row, own in amounts.items() if any(own)}
    figures: dict[int, Mapping[int, Hashable]] = {0: bare}
    for document in documents:  # Figures that repeat by chance do not also share their order's number.
        figures[document] = {row: (figure, table.grid.rows[row].get(document)) for row, figure in bare.items()}
    for column, groups in sorted(kinds.items(), key=lambda each: len(each[1])):
        tries = (_once_for_each(groups, figures[document]) for document in figures if document != column)
        if doubts := next(filter(None, tries), None) or _sum_beside_parts(groups, amounts, names):
            return {column: doubts}
    for column, groups in kinds.items():
        if not PARTIES.are_in(table.header.subject(column)) and _are_versions(groups, names):
            return {column: _one_of(groups, "that each have a row for every order")}
    return {}


def _are_versions(groups: Groups, names: Names) -> bool:
    """Every product and period has just one row for each value, as with scenarios, measures or snapshots."""
    first, *others = (Counter(names[row] for row in rows) for rows in groups.values())
    return None not in groups and first.total() == len(first) > 1 and all(each == first for each in others)


def _once_for_each(groups: Groups, figures: Mapping[int, Hashable]) -> Doubts:
    parts = {value: Counter(figures[row] for row in rows if row in figures) for value, rows in groups.items()}
    parts = {value: part for value, part in parts.items() if len(part) >= max(2, _MOSTLY_DIFFERENT * part.total())}
    repeating: set[object] = set()
    for one, other in combinations(parts, 2):
        if len(parts[one].keys() & parts[other].keys()) >= max(2, _SHARED * min(len(parts[one]), len(parts[other]))):
            repeating |= {one, other}
    return _one_of(
        {value: groups[value] for value in groups if value in repeating}, "under which the same figures repeat"
    )


def _one_of(groups: Groups, why: str) -> Doubts:
    """Our guess is the latest snapshot, or else the value with the most rows."""
    are_dates = all(map(is_dated, groups))
    kept = max(groups, key=lambda value: str(value) if are_dates else len(groups[value]), default=None)
    why = f"is one of {counted(len(groups), 'value')} {why}"
    return {value: (READ if value == kept else IGNORE, why) for value in groups}


def _sum_beside_parts(groups: Groups, amounts: Mapping[int, Collection[float]], names: Names) -> Doubts:
    sizes = defaultdict[Hashable, list[float]](list)
    for row, own in amounts.items():
        sizes[names[row]].append(sum(own))
    for value in sorted(groups.keys() - {None}, key=lambda value: (len(groups[value]), groups[value])):
        part = defaultdict[Hashable, float](float)
        for row in groups[value]:
            part[names[row]] += sum(amounts[row])
        is_half = all(size and same(2 * size, sum(sizes[name])) for name, size in part.items())
        if is_half and len(part) >= 2 and any(len(sizes[name]) > 2 for name in part):
            return {value: (IGNORE, "has rows that are the sums of the others")}
    return {}
