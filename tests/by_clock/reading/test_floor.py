"""The sheets for lots, their times, their import and their pins."""

from dataclasses import replace
from datetime import datetime, time

import openpyxl
import pytest

import ovens_xl
from ovens_xl import InputError
from ovens_xl.actions.outcome import Options
from ovens_xl.actions.renew import renew_file
from ovens_xl.actions.update import take_lots
from ovens_xl.book.book import Book
from ovens_xl.book.freshness import Freshness
from ovens_xl.by_clock.reading.floor import read_floor
from ovens_xl.by_clock.reading.lots_sheet import with_lot_pins
from ovens_xl.by_clock.records.lot import Changeover, Closure, Costs
from ovens_xl.by_cycle.planning.headroom import headrooms
from ovens_xl.by_cycle.planning.job import Job
from ovens_xl.hosts.file.file_host import FileHost
from ovens_xl.plant.model import Model
from ovens_xl.sheets.page import Page
from tests.support.books import JULY, PRODUCTS, grids, july, read, save
from tests.support.exports import Sheet, write

HEAD = ["Lot", "Product", "Quantity", "Ready", "Due", "Load by", "Weight", "Oven", "Start"]
P1, P2 = PRODUCTS[:2]
SETTINGS = [["Setting", "Value"], ["Lots from", datetime(2027, 1, 4, 8)]]
OWN = [["Parcel", "Acres"], ["North field", 12]]


def at(hour, minute=0, day=4):
    return datetime(2027, 1, day, hour, minute)


def plant(*lots, head=HEAD, **sheets):
    return july(**{"Lots": [head, *lots], "Settings": SETTINGS, "Orders": None} | sheets)


def recipes(*rows):
    rest = [[name, 160] for name in PRODUCTS[len(rows) :]]
    return [["Product", "Units per magazine", "Cure minutes", "Max cure minutes", "Mix group"], *rows, *rest]


def floor_of(tables, **options):
    return read_floor(grids(tables), **options).floor


def fault_of(tables, **options):
    with pytest.raises(InputError) as caught:
        floor_of(tables, **options)
    (fault,) = caught.value.faults
    return fault


def answers(*rows):
    return [["In the export", "Means"], *rows]


def book_of(tables, tmp_path):
    return Book(FileHost(save(tables, tmp_path / "plant.xlsx")))


def imported(book, export):
    return take_lots(book, export, Options(), lambda _: True)


@pytest.mark.parametrize(
    "typed",
    [
        datetime(2027, 1, 14, 14, 29, 59, 999_700),
        46401 + 14.5 / 24 - 1e-9,
        "2027-01-14T14:30:00.000",
        "14/01/2027 14:30",
        "1/14/2027 2:30 PM",
        "Thu, 14 Jan 2027 2:30pm",
        "14-JAN-27 14:30:00",
        "14.01.2027 14:30 Uhr",
        "14-JAN-27 02.30.00.000000000 PM",
        "2027-01-14-14.30.00.000000",
        202701141430,
        "20270114 143000",
        "20270114T1430",
        "2027年1月14日 14時30分",
        "2027/1/14 下午 02:30:00",
        "2027. 1. 14. 오후 2:30",
    ],
)
def test_a_time_is_read_as_it_is_written(typed):
    (lot,) = floor_of(plant(["A", P1, 300, typed, typed])).lots
    assert lot.ready == lot.due == at(14, 30, day=14)


def test_seconds_round_to_the_safe_side_and_the_wait_fills_load_by():
    settings = [*SETTINGS, ["Lot wait minutes", "2 h"], ["Late lot cost", 5e9]]
    floor = floor_of(plant(["A", P1, 300, "2027-01-04 09:00:10", "2027-01-04 15:00:50"], Settings=settings))
    (lot,) = floor.lots
    assert (lot.ready, lot.due, lot.load_by) == (at(9, 1), at(15), at(11))
    assert floor.costs == Costs(1, 5e9, 1)


def test_a_date_and_a_time_may_have_a_column_each():
    head = [*HEAD[:3], "Due date", "Due time", "Ready date", "Time"]
    (lot,) = floor_of(plant(["A", P1, 300, at(0, day=5), time(9, 15), "2027-01-04", "0830"], head=head)).lots
    assert (lot.ready, lot.due) == (at(8, 30), at(9, 15, day=5))


@pytest.mark.parametrize(
    ("typed", "answer", "due"),
    [
        ("05/01/2027 09:00", "Day first", at(9, day=5)),
        ("2027-01-05", "End of that day", at(0, day=6)),
        (at(0, day=5), "Start of that day", at(0, day=5)),
        ("2027-01-05T09:00+08:00", "The plant's clock", at(9, day=5)),
    ],
)
def test_a_time_with_two_readings_is_asked_about(typed, answer, due):
    row = ["A", P1, 300, None, typed]
    question = fault_of(plant(row))
    assert question.place == "Lots!E2"
    assert floor_of(plant(row, Import=answers([question.subject, answer]))).lots[0].due == due


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (plant(["A", P1, 300, None, time(9)]), "Lots!E2", "no date"),
        (plant(["A", P1, 300, None, "2027-01-05 25:00"]), "Lots!E2", "not a date and time"),
        (plant(["A", P1, 300, None, datetime(2029, 1, 1, 9)]), "Lots!E2", "more than a year"),
        (plant(["A", P1, 300], ["A", P2, 5]), "Lots!A3", "already listed in A2"),
        (plant(["A", P1, 300, *[None] * 5, at(9)]), "Lots!H2", "both Oven and Start"),
        (plant(["A", P1, 300, *[None] * 4, "Oven 3"]), "Lots!H2", "not eligible"),
        (plant(["A", P1, 300, *[None] * 4, "Oven 3", at(9)]), "Lots!H2", "not eligible"),
        (plant(["A", P1, 1], Products=recipes([P1, 300, 200, 190])), "Products!D2", "below the cure"),
        (plant(["A", P1, 1], Changeovers=[["From", "To", "Minutes"], *[[None, None, 5]] * 2]), "Changeovers!A3", "A2"),
        (plant(["A", P1, 1], Closures=[["Oven", "From", "To"], [None, at(9), at(8)]]), "Closures!C2", "end after"),
        (plant(*([f"L{n}", P1, 1] for n in range(10_001))), "Lots!A10002", "10,000 lots"),
    ],
)
def test_a_fault_names_its_cell(tables, place, words):
    fault = fault_of(tables)
    assert fault.place == place
    assert words in fault.message


def test_an_exact_heading_comes_before_one_with_a_remark():
    tables = plant(["A1", P1, 600, at(11), at(14)], head=[*HEAD[:3], "Due (old)", "Due"])
    assert floor_of(tables).lots[0].due == at(14)


def test_a_star_is_any_group():
    tables = plant(["A1", P1, 600], Changeovers=[["From", "To", "Minutes"], ["A", "B", 15], ["*", "*", 15]])
    assert Changeover(None, None, 15) in floor_of(tables).changeovers


@pytest.mark.parametrize("look", [{"formats": {"C2": '0.0" K"'}}, {}])
def test_an_imported_lot_is_written_in_the_unit_of_the_row_that_it_takes(tmp_path, look):
    rows = [[*HEAD[:3], "Unit"], ["A1", P1, 1.5, None if look else "Kpcs"]]
    path = write(tmp_path / "plant.xlsx", plant(Lots=Sheet(rows, **look)))
    (export := tmp_path / "lots.csv").write_text(f"Lot,Product,Quantity\nB7,{P1},800\n")
    assert [(lot.name, lot.quantity) for lot in ovens_xl.read_floor(path, lots=export).lots] == [("B7", 800)]


def test_pins_that_mix_products_are_a_fault_only_for_model_i():
    tables = plant(*([name, product, 1, *[None] * 4, "Oven 1", at(9)] for name, product in (("A", P1), ("B", P2))))
    assert len(floor_of(tables).lots) == 2
    assert fault_of(tables, model=Model.I).place == "Lots!I3"


def test_changeovers_and_closures_are_read_and_an_unknown_group_is_noted():
    tables = plant(
        ["A", P1, 1],
        Products=recipes([P1, 300, "1:30", None, "Hot"]),
        Changeovers=[["From", "To", "Minutes", "Cost"], [None, "hot", 20, 3], ["Hott", None, 5]],
        Closures=[["Oven", "From", "To", "Repeats"], [None, "23:30", "00:15", "Daily"], ["Oven 2", at(9)]],
    )
    reading = read_floor(grids(tables))
    assert reading.floor.product[P1].cure_minutes == 90
    assert reading.floor.changeovers == (Changeover(None, "Hot", 20, 3), Changeover("Hott", None, 5))
    assert reading.floor.closures == (Closure(None, at(23, 30, day=3), at(0, 15), "daily"), Closure("Oven 2", at(9)))
    notes = "\n".join(map(str, reading.notes))
    assert 'Changeovers!A3: No product has the mix group "Hott". Did you mean "Hot"?' in notes
    assert "Max cycles counts in cycles" in notes


def test_with_no_lots_the_daily_order_is_planned_and_can_be_pinned(tmp_path):
    book = book_of(july(Settings=SETTINGS), tmp_path)
    reading = book.read_floor()
    assert reading.from_orders
    assert reading.floor.start == at(6)
    assert {lot.product: lot.quantity for lot in reading.floor.lots} == JULY
    assert {(lot.ready, lot.due, lot.splittable) for lot in reading.floor.lots} == {(at(6), at(6, day=5), True)}
    book.edit("Lots", with_lot_pins(reading, {P1: [("Oven 1", at(6), 9), ("Oven 2", at(6), 9)]}))
    lots = [(lot.name, lot.quantity, lot.oven) for lot in book.read_floor().floor.lots]
    assert lots[:3] == [(P1, 2700, "Oven 1"), (f"{P1}/2", 2700, "Oven 2"), (f"{P1}/3", 1850, None)]
    assert len(lots) == 6


def test_an_import_keeps_pins_and_plans_the_rest_of_a_pinned_lot(tmp_path):
    book = book_of(plant(["007", P1, 4], ["Old", P2, 1], head=["Lot", "Product", "Quantity (Kpcs)"]), tmp_path)
    book.edit("Lots", with_lot_pins(book.read_floor(), {"007": [("Oven 1", at(9), 9)]}))
    export = tmp_path / "wip.csv"
    export.write_text(f"Lot ID,Device,Qty,Due date\n007,{P1},4000,2027-01-05\nNew,{P2},250,2027-01-05\n")
    book.inputs["Import"] = grids({"Import": answers(["Due with no time", "End of that day"])})["Import"]
    assert imported(book, export).replaced == ["Old", "007/2"]
    assert [(lot.name, lot.quantity, lot.start, lot.due) for lot in book.read_floor().floor.lots] == [
        ("007", 2700, at(9), None),
        ("New", 250, None, at(0, day=6)),
        ("007/2", 1300, None, at(0, day=6)),
    ]


def test_an_export_is_taught_and_goes_beside_the_planners_own_sheet(tmp_path):
    export = tmp_path / "wip.csv"
    export.write_text("Traveller;Device;Qty;Commit\nT1;X-1;600;2027-01-05 09:00\n")
    taught = [["Traveller", "Lot"], ["Commit", "Due"], ["X-1", P1]]
    with pytest.raises(InputError) as caught:
        imported(book_of(july(Import=answers(taught[0])), tmp_path), export)
    assert [question.subject for question in caught.value.questions] == ["Commit", "X-1"]

    book = book_of(july(Lots=OWN, Settings=SETTINGS, Import=answers(*taught)), tmp_path)
    assert book.check()[1] is None
    imported(book, export)
    (out := tmp_path / "out.xlsx").write_bytes(book.host.copy("Lots", []).data)
    (lot,) = Book(FileHost(out)).read_floor().floor.lots
    assert (lot.name, lot.product, lot.quantity, lot.due) == ("T1", P1, 600, at(9, day=5))
    saved = openpyxl.load_workbook(out)
    assert saved["Lots"]["A2"].value == "North field"
    assert saved["Lots (plan)"]["E2"].number_format == "yyyy-mm-dd hh:mm"


def test_a_cycle_plan_refuses_another_cure_and_check_beside_lots_notes_it(tmp_path):
    products = recipes([P1, 300, 240], [P2, 250, 120, 200])
    with pytest.raises(InputError, match=r"^Products!C2: Product 1 cures for 240 .* Plan lots[^\n]*$"):
        ovens_xl.solve(read(july(Products=products)).problem)
    with pytest.raises(InputError, match="Products!C2"):
        book_of(july(Products=products), tmp_path).check()
    reading, _ = book_of(july(Products=products, Lots=[HEAD, ["A", P1, 1]]), tmp_path).check()
    assert "Products!C2" in [note.place for note in reading.notes]


def test_a_product_with_another_cure_has_no_headroom():
    problem = read(july(quantities=(0, 250, 0, 0, 0), Products=recipes([P1, 300, 240]))).problem
    rows = headrooms(Job(problem, problem.periods, [Model.I], 1))
    assert [row.extra_units > 0 for row in rows] == [False, True, True, True, True]


def test_lots_put_only_their_own_pages_out_of_date():
    def stamp(name, units):
        page = Page(name)
        Freshness(grids(plant(["A", P1, units])), "Memory").watch(page)
        return page.values[2, 1]

    names = ["Summary", "Promise", "Timeline", "Dispatch", "Checks"]
    assert [name for name in names if stamp(name, 1) != stamp(name, 2)] == names[2:]


def test_a_renewed_workbook_has_the_same_floor_and_a_dispatchers_settings(tmp_path):
    tables = plant(["007", P1, 300, at(9), at(15)], Closures=[["Oven", "From", "To"], ["Oven 2", at(9), at(10)]])
    new, _ = renew_file(save(tables, tmp_path / "old.xlsx"), tmp_path / "new.xlsm")
    assert Book(FileHost(new)).read_floor().floor == replace(
        floor_of(tables), costs=Costs(1, 1000, 1, 0.5, 30), margin_minutes=30
    )
