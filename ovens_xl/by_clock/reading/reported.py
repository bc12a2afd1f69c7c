"""The lots of an export, each as the floor reports it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ovens_xl import limits
from ovens_xl.limits import Span
from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells import measures
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import Kind, is_dash, is_quantity
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted, text_of
from ovens_xl.tables.vocabulary import words_of

from ..records.history import Alert, AlertKind
from ..records.lot import ON_HOLD, RUNNING, WAITING, Lot
from ..records.stays import ONE_LOADING
from . import roles
from .headings import IN_OVEN, LOT, PRIORITY, ROUTES, STATE, STEP, TIME_LEFT, WEIGHT, WENT_IN
from .lot_rows import TypedLot, lot_in, name_in, step_in, time_in, times_of
from .lots_sheet import further_names
from .plant import Plant
from .roles import DONE
from .times import is_no_time, rounded_down, rounded_up

_ADD = "Add them up"
_ONCE = "Count once"
_UNITS = {"Minutes": 1, "Hours": 60, "Days": limits.DAY_MINUTES}
_TIME_LEFT = Kind(Span(-1e9, 1e9, whole=False))


@dataclass(frozen=True)
class Reported:
    """Its lot has the step, and unless it is Waiting also the oven and the start, as far as they are known."""

    typed: TypedLot
    state: str = WAITING
    is_held: bool = False
    has_weight: bool = False

    @property
    def lot(self) -> Lot:
        return self.typed.lot

    def changed(self, lot: Lot) -> "Reported":
        return replace(self, typed=replace(self.typed, lot=lot))


@dataclass
class Reports:
    """`elsewhere` names the lots that are at other steps. Only a column that is no hold flag `tells_running`."""

    lots: list[Reported] = field(default_factory=list)
    elsewhere: set[str] = field(default_factory=set)
    has_states: bool = False
    tells_running: bool = False
    expects_states: bool = False
    """From a floor that has had them, a column in which every lot waits is one of states too."""
    alerts: list[Alert] = field(default_factory=list)

    def read(self, table: Table, plant: Plant, counted_from: datetime) -> None:
        """Time left is `counted_from` a time."""
        states, held = self._states(table)
        steps = {}
        if STEP in table.column:
            names = Names(ROUTES, dict.fromkeys(step.name for step in plant.facts.routes))
            steps = roles.steps_in(table, table.column[STEP], names)
        self._leave_out(table, states, "to be ignored")
        self._leave_out(table, steps, "at other steps")
        places = {}
        if IN_OVEN in table.column:
            running = [row for row in table.rows if states.get(row) == RUNNING]
            places = roles.places_in(table, table.column[IN_OVEN], plant.places, running)
        self._leave_out(table, places, "running elsewhere")
        weights = roles.weights_in(table, table.column[PRIORITY]) if PRIORITY in table.column else {}
        times = times_of(table)
        foreign = []
        for row in table.rows:
            product = plant.products.match_code(table.cell(row, fields.PRODUCT), table.report, asking=True)
            if product is None:
                foreign.append(row)
                self._mind_the_oven(table, row, places.get(row))
                continue
            state = states.get(row, WAITING)
            typed = _done_lot(table, row, product) if state == DONE else lot_in(table, row, product, times, {})
            if state in (DONE, ON_HOLD) and (known := plant.places.candidates(table.cell(row, IN_OVEN).value)):
                places[row] = known[0]
            if typed is None:
                continue
            lot = _with_near_times(typed.lot, counted_from)
            if steps.get(row, READ) != READ:
                lot = replace(
                    lot, step=step_in(table.cell(row, STEP)._replace(value=steps[row]), product, plant, table.report)
                )
            if state in (RUNNING, DONE) or row in places:
                start = rounded_up(time_in(table, row, WENT_IN, times))
                lot = replace(lot, oven=places.get(row), start=start if row in places else None)
            left = None if state in (RUNNING, DONE) else _time_left(table, row)
            if left is not None and abs(left) < limits.HORIZON:
                lot = replace(lot, load_by=rounded_down(min(counted_from + left, lot.load_by or datetime.max)))
            lot = replace(lot, weight=weights.get(row, lot.weight))
            has_weight = row in weights or table.cell(row, WEIGHT).value is not None
            self.lots.append(Reported(replace(typed, lot=lot), state, row in held, has_weight))
        plant.products.ask_about_unknown(table.report, len(foreign), table.total_of(foreign))
        if not table.report.faults:
            table.skip(foreign, "not ours")

    def _states(self, table: Table) -> tuple[dict[int, str], set[int]]:
        """Of several columns, the one that says most counts. A lot may be on hold while it is in an oven."""
        order = [WAITING, ON_HOLD, RUNNING, DONE, IGNORE]
        states: dict[int, str] = {}
        held = set()
        for column in table.header.columns.get(STATE, ()):
            own = roles.states_in(table, column)
            is_known = self.expects_states or column in table.header.taught
            counts = is_known or bool(set(own.values()) - {WAITING, IGNORE})
            self.has_states |= counts
            self.tells_running |= counts and not roles.is_hold_flag(table.header, column)
            held |= {row for row, state in own.items() if state == ON_HOLD}
            states |= {row: max(state, states.get(row, WAITING), key=order.index) for row, state in own.items()}
        return states, held

    def _leave_out(self, table: Table, meanings: Mapping[int, str], reason: str) -> None:
        rows = [row for row in table.rows if meanings.get(row) == IGNORE]
        self.elsewhere |= {text_of(table.cell(row, LOT).value) for row in rows}
        table.skip(rows, reason)

    def _mind_the_oven(self, table: Table, row: int, place: str | None) -> None:
        if place:
            name = text_of(table.cell(row, LOT).value)
            message = f"{name} is running in {place}, but its product is not on the Products sheet."
            self.alerts.append(Alert(name, AlertKind.ASSUMED, f"{message} Add it there, or {place} counts as free."))

    def join_rows(self, plant: Plant) -> None:
        """A lot may have a row for each magazine, or for each step."""
        by_name: dict[str, list[Reported]] = {}
        for each in self.lots:
            by_name.setdefault(each.lot.name, []).append(each)
        several = [rows for rows in by_name.values() if len(rows) > 1]
        if not several:
            return
        first, second, *_ = several[0]
        report = first.typed.table.report
        repeats = all(len({each.lot.quantity for each in rows if each.state != DONE}) <= 1 for rows in several)
        fill_a_magazine = all(plant.facts.magazines(each.lot) == 1 for rows in several for each in rows)
        doubt = f"{quoted(first.lot.name)} is already listed in {first.typed.cell(LOT).address}."
        doubt += " Each row may have a part of the lot, or all of it again."
        guess = _ONCE if repeats and not fill_a_magazine else _ADD
        choice = report.ask(second.typed.cell(LOT), "Several rows of one lot", doubt, [_ADD, _ONCE], guess)
        taken = set(by_name)
        self.lots = []
        for rows in by_name.values():
            if other := next((each for each in rows if each.lot.product != rows[0].lot.product), None):
                message = f"{rows[0].lot.name} is a lot of {rows[0].lot.product} in another row. Rename one of the two."
                report.fault(other.typed.cell(fields.PRODUCT), message)
            live = [each for each in rows if each.state != DONE]
            if not live:
                self.lots.append(
                    max(
                        rows,
                        key=lambda each: (
                            plant.facts.stage_number(each.lot, each.lot.step),
                            each.lot.start or datetime.min,
                        ),
                    )
                )
            elif choice == _ADD:
                self.lots += _added_up(live, taken)
            else:
                now = min(
                    live, key=lambda each: (each.state != RUNNING, plant.facts.stage_number(each.lot, each.lot.step))
                )
                self.lots.append(replace(now, is_held=any(each.is_held for each in live)))


def _added_up(rows: Sequence[Reported], taken: set[str]) -> Iterator[Reported]:
    """Magazines that are in different places or states are lots of their own: A101, A101/2 and so on."""
    parts: list[list[Reported]] = []
    for each in sorted(rows, key=lambda each: (each.state == RUNNING, each.is_held, each.lot.start or datetime.min)):
        if part := next((part for part in parts if _are_together(part[-1], each)), None):
            part.append(each)
        else:
            parts.append([each])
    names = further_names(rows[0].lot.name, taken)
    for at, part in enumerate(parts):
        lots = [each.lot for each in part]
        last = lots[-1]
        whole = replace(
            last,
            name=next(names) if at else last.name,
            quantity=min(sum(lot.quantity for lot in lots), int(limits.QUANTITY.high)),
            ready=max(filter(None, (lot.ready for lot in lots)), default=None),
            due=min(filter(None, (lot.due for lot in lots)), default=None),
            load_by=min(filter(None, (lot.load_by for lot in lots)), default=None),
        )
        yield part[-1].changed(whole)


def _are_together(one: Reported, other: Reported) -> bool:
    first, second = one.lot.start, other.lot.start
    is_one_loading = abs(second - first) <= ONE_LOADING if first and second else first == second
    kinds = [(each.state, each.is_held, each.lot.oven, each.lot.step) for each in (one, other)]
    return is_one_loading and kinds[0] == kinds[1]


def _done_lot(table: Table, row: int, product: str) -> TypedLot | None:
    """What it still has does not matter."""
    name = name_in(table, row, {})
    cell = table.grid.cell(row, min(table.main_columns))
    units = round(table.numbers.face_value(cell.value)) if is_quantity(cell.value) else 0
    return (
        TypedLot(Lot(name, product, units if units in limits.LOT_QUANTITY else 1), table, row, None) if name else None
    )


def _with_near_times(lot: Lot, now: datetime) -> Lot:
    """A limit that is many years away stands for none."""
    due, load_by = (time if time and time - now <= limits.LONGEST_PAST else None for time in (lot.due, lot.load_by))
    return replace(lot, due=due, load_by=load_by)


def _time_left(table: Table, row: int) -> timedelta | None:
    cell = table.cell(row, TIME_LEFT)
    if cell.value is None or is_dash(cell.value) or (not is_quantity(cell.value) and _is_nothing(cell)):
        return None
    text = text_of(cell.value)
    is_over = isinstance(cell.value, str) and text.startswith("-")
    minutes = measures.clock_minutes(text[1:] if is_over else cell.value)
    if minutes is not None:
        return timedelta(minutes=-minutes if is_over else minutes)
    factor = _unit_of_time_left(table) if is_quantity(cell.value) else None
    kind = replace(_TIME_LEFT, units=measures.MINUTES)
    minutes = table.report.read(cell, lambda cell: table.numbers.parse(cell, kind, factor))
    return None if minutes is None else timedelta(seconds=round(60 * minutes))


def _is_nothing(cell: Cell) -> bool:
    return is_no_time(cell.value) and ":" not in text_of(cell.value)


def _unit_of_time_left(table: Table) -> float:
    column = table.column[TIME_LEFT]
    heading = table.header.subject(column)
    stated = {measures.MINUTES[word] for word in words_of(heading) if word in measures.MINUTES}
    if len(stated) == 1:
        return stated.pop()
    doubt = f"{quoted(heading)} does not say its unit."
    return _UNITS[str(table.report.ask(table.heading(column), f"Unit of {heading}", doubt, list(_UNITS), "Minutes"))]
