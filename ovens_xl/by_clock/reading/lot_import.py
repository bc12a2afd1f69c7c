"""Bring an export of lots into the workbook.

With states it is the truth about the floor. Without, it replaces the lots that are not pinned.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from string import ascii_uppercase

from ovens_xl import limits
from ovens_xl.faults import InputError
from ovens_xl.plant.reading import fields
from ovens_xl.plant.reading.importing import Import, Importing
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import IMPORT, Answers
from ovens_xl.tables.header import find_header
from ovens_xl.tables.report import Report
from ovens_xl.tables.row_widths import has_a_whole_last_row, require_whole_rows
from ovens_xl.words import clock_time, counted, listed

from ..records.lot import Lot
from .headings import LOT, LOTS, STATE
from .lot_table import EXPORT_FIELDS, lot_table
from .lots_in_hand import LotsInHand
from .lots_sheet import further_names, whole_of
from .plant import Plant, read_plant
from .reported import Reported, Reports
from .roles import DONE
from .source import Source
from .update import Occasion, Update, updated


@dataclass(frozen=True)
class LotImport:
    """`update` is None for an export without states."""

    found: Import
    update: Update | None = None


def import_lots(source: Source, grids: Mapping[str, Grid], occasion: Occasion) -> LotImport:
    report = Report(Answers(grids.get(IMPORT)))
    plant = read_plant(grids, report, occasion.now)
    in_hand = LotsInHand(grids, plant, report, whole=occasion.expects_states)
    importing = Importing(source.origin, LOTS, grids.get(IMPORT), plant.products, EXPORT_FIELDS, _strength)
    with importing.reading():
        reports = _read_export(importing, plant, occasion.counting_from(source, plant), occasion.expects_states)
        importing.outcome = list(_in_words(source, reports))
        if not reports.has_states:
            pinned = _pinned_lots(in_hand)
            fresh = list(_not_pinned(reports.lots, pinned, importing.report))
    if reports.has_states:
        update = updated(source, plant, in_hand, reports, occasion)
        return LotImport(importing.result(update.edits[LOTS], () if occasion.is_update else update.dropped), update)

    kept = [lot.name for lot in pinned]
    if kept:
        importing.outcome.append(f"Kept as pinned: {listed(kept)}.")
    replaced = [name for name in in_hand.rows if name not in kept]
    if replaced:
        message = f"The export replaces {counted(len(replaced), 'typed lot')}: {listed(replaced)}."
        importing.report.remark(message, in_hand.table.grid.name)
    typed = {name: row.lot for name, row in in_hand.rows.items() if row.lot}
    fresh = [replace(lot, oven=old.oven, verdict=old.verdict) if (old := typed.get(lot.name)) else lot for lot in fresh]
    return LotImport(importing.result(in_hand.edits_for(fresh, kept), replaced))


def _strength(grid: Grid, answers: Answers) -> int:
    header = find_header(grid, EXPORT_FIELDS, answers=answers)
    return header.strength if header else 0


def _read_export(importing: Importing, plant: Plant, counted_from: datetime, expects_states: bool) -> Reports:
    report = importing.report
    reports = Reports(expects_states=expects_states)
    for name in importing.sheets():
        if table := lot_table(importing.export.grid(name), plant.products, report, plant.places):
            importing.tables.append(table)
            require_whole_rows(table, importing.export.widths)
            if STATE in table.column and not has_a_whole_last_row(table, importing.export.widths):
                continue
            reports.has_states |= expects_states and not table.rows
            reports.read(table, plant, counted_from)
    reports.join_rows(plant)
    live = [each for each in reports.lots if each.state != DONE]
    if len(live) > limits.LOTS:
        report.too_many(live[limits.LOTS].typed.cell(LOT), limits.LOTS, "lot")
    if not (reports.lots or reports.has_states or report.faults or report.doubts):
        importing.fault_for_lack_of("lot")
    return reports


def _pinned_lots(in_hand: LotsInHand) -> list[Lot]:
    rows = [row for row in in_hand.rows.values() if row.is_pinned]
    at_fault = {str(row.number) for row in rows if row.lot is None}
    if faults := [fault for fault in in_hand.faults if fault.cell.lstrip(ascii_uppercase) in at_fault]:
        raise InputError(faults)
    return [row.lot for row in rows if row.lot]


def _not_pinned(lots: Sequence[Reported], pinned: Sequence[Lot], report: Report) -> Iterator[Lot]:
    """Of a lot that is pinned in part, the rest is planned under a further name."""
    exported = {each.lot.name: each.typed for each in lots}
    kept = {pin.name for pin in pinned}
    units = Counter[str]()
    for pin in pinned:
        name = pin.name if pin.name in exported else whole_of(pin.name)
        units[name] += pin.quantity
        if name in exported and exported[name].lot.product != pin.product:
            message = f"{pin.name} is pinned as a lot of {pin.product}. Correct the product, or unpin the lot."
            report.fault(exported[name].cell(fields.PRODUCT), message)
    taken = {*exported, *kept}
    for name, each in exported.items():
        rest = each.lot.quantity - units[name]
        if units[name] and rest:
            both = f"{name} has {each.lot.quantity:,} units here, and {units[name]:,} are pinned."
            outcome = f"The other {rest:,} are planned." if rest > 0 else "The pins were kept."
            report.note(each.cell(LOT), f"{both} {outcome}", "pinned lots")
        if rest > 0:
            free_name = next(further_names(name, taken)) if name in kept else name
            yield replace(each.lot, name=free_name, quantity=rest)


def _in_words(source: Source, reports: Reports) -> Iterator[str]:
    lots = [each.lot for each in reports.lots if each.state != DONE]
    yield f"Read {counted(len(lots), 'lot')} with {sum(lot.quantity for lot in lots):,} units from {source.name}."
    if reports.has_states and reports.lots:
        states = Counter(each.state for each in reports.lots)
        yield f"Its lots are {listed(f'{number:,} {state.lower()}' for state, number in states.items())}."
    if due := [lot.due for lot in lots if lot.due]:
        yield f"The lots are due from {clock_time(min(due))} to {clock_time(max(due))}."
