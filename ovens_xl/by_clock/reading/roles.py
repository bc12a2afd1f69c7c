"""The columns of an export that say what a lot is doing, and what their values mean."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import get_args

from ovens_xl import limits
from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.field import Field
from ovens_xl.tables.header import Header
from ovens_xl.tables.meaning.columns import guessed
from ovens_xl.tables.meaning.kinds import groups_in, value_subject
from ovens_xl.tables.picture import Line, Section
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted, text_of
from ovens_xl.tables.vocabulary import DEAD, LIVE, Words

from ..records.lot import ON_HOLD, RUNNING, WAITING, State
from .headings import IN_OVEN, PRIORITY, STATE, STEP, TIME_LEFT, WEIGHT

DONE = "Done"
STATES = (*get_args(State), DONE)
ROLES = (STATE, IN_OVEN, STEP, PRIORITY, TIME_LEFT)
_MOST_VALUES = 200  # A plant has fewer steps, and each is a row of the page.
_USUAL_WEIGHTS = range(1, 21)
_STATE = Words("state status sts durum 狀態 状态 状態 상태")
_HOLD = Words("hold held onhold blocked")
_STEP = Words("step oper operation stage process 工序 站別 工程")
_PLACE = Words("oven eqp eqpt equipment tool machine resource entity 機台 机台 設備")
_PRIORITY = Words("prio priority pri hot")
_TIME_LEFT = Words("qtime left")
_MASS = Words("kg g gram grams kilogram kilograms lb lbs gross net")
_STATE_WORDS = {
    ON_HOLD: Words("hold held blocked onhold 扣留 保留"),
    RUNNING: Words("run running process processing inprocess proc active trackin curing started loaded 加工中"),
    DONE: Words("done out trackout complete completed finished finish ended shipped 完成 完了"),
}
_OF_AN_OVEN = Words("cure curing bake baking oven pmc 烘烤 固化")


def with_roles(header: Header, places: Names, choices: Sequence[str], report: Report) -> Header:
    """A role that nobody has given is our guess. Only Time left changes a plan without a further question."""
    columns = {
        field: [column for column in found if field not in ROLES or column in header.taught]
        for field, found in header.columns.items()
    }
    header = _without_kilograms(replace(header, columns={f: c for f, c in columns.items() if c}), choices, report)

    def guess(field: Field, suits: Callable[[int], bool], doubt: str = "") -> Header:
        column = next(filter(suits, header.free_columns), None)
        if column is None or not header.sample(column):
            return header
        return guessed(header, field, column, doubt and f"{quoted(header.subject(column))} {doubt}", choices, report)

    def says(words: Words) -> Callable[[int], bool]:
        return lambda column: words.are_in(header.subject(column))

    known = header.columns.get(STATE, ())
    if all(is_hold_flag(header, column) for column in known):
        header = guess(STATE, lambda column: says(_STATE)(column) and not is_hold_flag(header, column))
    if not any(is_hold_flag(header, column) for column in known):
        header = guess(
            STATE,
            lambda column: is_hold_flag(header, column) and len(set(header.sample(column))) <= len(_USUAL_WEIGHTS),
        )
    if STATE in header.columns and IN_OVEN not in header.columns:
        header = guess(
            IN_OVEN, lambda column: any(map(places.candidates, header.sample(column))) or says(_PLACE)(column)
        )
    for field, words, doubt in (
        (TIME_LEFT, _TIME_LEFT, "may say how long a lot can still wait."),
        (STEP, _STEP, ""),
        (PRIORITY, _PRIORITY, ""),
    ):
        if field not in header.columns:
            header = guess(field, says(words), doubt)
    return header


def _without_kilograms(header: Header, choices: Sequence[str], report: Report) -> Header:
    for column in header.columns.get(WEIGHT, ())[:1]:
        subject = header.subject(column)
        if column in header.taught:
            return header
        if not _MASS.are_in(subject):
            if all(text_of(value) in map(str, _USUAL_WEIGHTS) for value in header.sample(column)):
                return header
            doubt = f"{quoted(subject)} may be what a lot weighs, and not how much it matters."
            report.ask(header.heading(column), subject, doubt, choices, IGNORE)
        return header.without(WEIGHT)
    return header


def is_hold_flag(header: Header, column: int) -> bool:
    return _HOLD.are_in(header.subject(column))


def states_in(table: Table, column: int) -> dict[int, str]:
    """By row. Once the column is known for a State, each value that was never seen is a question."""
    is_flag = is_hold_flag(table.header, column)
    is_taught = column in table.header.taught

    def guess(value: object) -> tuple[str, bool]:
        if named := [state for state in STATES if label(state) == label(value)]:
            return named[0], False
        if is_flag:
            is_raised = label(value).strip("0") not in ("", "n", "no", "false", "none", "null")
            return (ON_HOLD, True) if is_raised else (WAITING, False)
        for state, words in _STATE_WORDS.items():
            if words.are_in(value) and not (label(value) == "active" and not is_taught):
                return state, True
        if value is None or LIVE.are_all_of(value):
            return WAITING, is_taught
        return (IGNORE if DEAD.are_in(value) else WAITING), True

    meanings = _meanings(table, column, [*STATES, IGNORE], guess, "may say what its lots are doing", [READ])
    return {row: WAITING if meaning == READ else meaning for row, meaning in meanings.items()}


def steps_in(table: Table, column: int, steps: Names) -> dict[int, str]:
    """By row: a step of the routes, Read or Ignore."""
    groups = groups_in(table, column)
    is_alone = len(groups) == 1 and column not in table.header.taught and not steps.names

    def guess(value: object) -> tuple[str, bool]:
        if found := steps.candidates(value):
            return found[0], False
        near = [name for name in steps.names if Words(name).are_in(value)]
        if near:
            return near[0], True
        is_a_cure = not steps.names and _OF_AN_OVEN.are_in(value)
        return (READ if is_alone or is_a_cure else IGNORE), not is_alone

    meanings = _meanings(
        table, column, [*steps.names, READ, IGNORE], guess, "may or may not be a step that is planned here"
    )
    for value, rows in groups.items():
        for name in steps.candidates(value)[:1]:  # It was answered before the routes had this step.
            meanings |= {row: name for row in rows if meanings.get(row) == READ}
    return meanings


def places_in(table: Table, column: int, places: Names, rows: Iterable[int]) -> dict[int, str]:
    """Of these rows, by row: one of the places, or Ignore."""
    found = {}
    for row in rows:
        cell = table.grid.cell(row, column)
        if cell.value is None or label(cell.value) in ("", "null", "none"):
            continue
        if len(known := places.candidates(cell.value)) == 1:
            found[row] = known[0]
            continue
        subject = value_subject(table, column, cell.value)
        doubt = f"A lot is running in {quoted(cell.value)}, which is not on the {places.sheet} sheet."
        line = Line(subject, IGNORE, [IGNORE, *places.names], "", doubt, section=Section.KINDS, column=column)
        found[row] = str(table.report.settle(cell, line))
    return found


def weights_in(table: Table, column: int) -> dict[int, float]:
    """By row. Until somebody says what its values weigh, the column changes nothing."""
    report = table.report
    weights: dict[int, float] = {}
    for value, rows in _few_groups(table, column).items():
        if value is None:
            continue
        subject = value_subject(table, column, value)
        given = [entry for entry in report.answers.entries_for(subject) if is_quantity(entry.means.value)]
        weight = table.numbers.face_value(given[-1].means.value) if given else None
        weight = weight if weight in limits.WEIGHT else None
        doubt = f"{quoted(subject)} needs a weight." if column in table.header.taught else ""
        shows = "A weight: with 10, its lots count ten times."
        line = Line(subject, 1, (), shows, doubt, len(rows), table.total_of(rows), Section.KINDS, column)
        report.settle(table.grid.cell(rows[0], column), line, weight and f"{weight:g}")
        if weight and (weight != 1 or not given[-1].is_our_guess):
            weights |= dict.fromkeys(rows, weight)
    return weights


def _few_groups(table: Table, column: int) -> Mapping[object, Sequence[int]]:
    groups = groups_in(table, column)
    if len(groups) <= _MOST_VALUES:
        return groups
    subject = table.header.subject(column)
    doubt = f"{quoted(subject)} has over {_MOST_VALUES} different values, which is too many to say what each means."
    table.report.ask(table.heading(column), subject, doubt, [IGNORE])
    return {}


def _meanings(
    table: Table,
    column: int,
    choices: Sequence[str],
    guess: Callable[[object], tuple[str, bool]],
    why: str,
    also: Sequence[str] = (),
) -> dict[int, str]:
    """`guess` gives a value's likely meaning, and whether that is in doubt. An answer may `also` be one of these."""
    meanings: dict[int, str] = {}
    for value, rows in _few_groups(table, column).items():
        subject = value_subject(table, column, value)
        likely, is_in_doubt = guess(value)
        doubt = f"{quoted(subject)} {why}." if is_in_doubt else ""
        line = Line(subject, likely, choices, "", doubt, len(rows), table.total_of(rows), Section.KINDS, column)
        answer = table.report.answers.chosen(subject, [*choices, *also])
        meanings |= dict.fromkeys(rows, str(table.report.settle(table.grid.cell(rows[0], column), line, answer)))
    return meanings
