"""Tables as planners lay them out."""

from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ovens_xl import Downtime, InputError, Pin
from ovens_xl.by_cycle.reading.problem import read_problem
from ovens_xl.plant.reading.sheet_names import input_sheets
from ovens_xl.sheets.grid import Grid
from tests.support.books import JULY, PRODUCTS, grids, july, read

CLEAN = read(july()).problem
LIST = [["Period", "Product", "Quantity"], *(["Jul 2022", *order] for order in JULY.items())]


def faults(tables):
    with pytest.raises(InputError) as error:
        read(tables)
    return [str(fault) for fault in error.value.faults]


def flipped(rows, corner):
    columns = [list(column) for column in zip(*rows, strict=True)]
    columns[0][0] = corner
    return columns


def test_the_clean_tables():
    assert CLEAN.periods[0].orders == JULY
    assert [len(oven.eligible) for oven in CLEAN.ovens] == [2, 3, 2, 1, 5]
    assert read(july()).notes == []


@given(st.data())
def test_any_place_order_case_and_company(data):
    sheets = {}
    for name, rows in july().items():
        order = data.draw(st.permutations(range(len(rows[0]))))
        case = data.draw(st.sampled_from([str, str.upper, str.lower, lambda text: f" {text.replace(' ', '  ')}\u00a0"]))
        table = [[case(rows[0][c]) for c in order], *([row[c] for c in order] for row in rows[1:])]
        if data.draw(st.booleans()):
            table = [[*row, "checked 12" if at else "Notes"] for at, row in enumerate(table)]
        if data.draw(st.booleans()):
            sums = [sum(row[c] for row in rows[1:]) if isinstance(rows[1][c], int) else None for c in order]
            table.append(["Total" if c == 0 else total for c, total in zip(order, sums, strict=True)])
        table.insert(data.draw(st.integers(1, len(table))), [])
        above = data.draw(st.sampled_from([[], [["Underfill cure"], []], [["Period:", "2022"], ["Plant", 1000], []]]))
        below = data.draw(st.sampled_from([[], [[], ["Source: the July export from SAP"]]]))
        sheets[name] = Grid.from_rows(
            name, above + table + below, data.draw(st.integers(1, 500)), data.draw(st.integers(1, 30))
        )
    assert read_problem(sheets).problem == CLEAN


@pytest.mark.parametrize(
    "sheets",
    [
        {"Eligibility": flipped(july()["Eligibility"], "Product")},
        {"Eligibility": flipped(july()["Eligibility"], None)},
        {"Eligibility": flipped(july()["Eligibility"], "Oven")},
        {"Eligibility": [["Machine \\ Part", *PRODUCTS], *july()["Eligibility"][1:]]},
        {"Eligibility": [["Oven", "Product"], *([o.name, p] for o in CLEAN.ovens for p in o.eligible)]},
        {"Orders": flipped(july()["Orders"], "Product")},
        {
            "Orders": [
                ["Month", "# Working Days/Month", *PRODUCTS, "Total"],
                [datetime(2022, 7, 1), 28, *JULY.values(), 0, 34803],
            ]
        },
        {"Orders": [["Period", "Weeks", "Shutdown days", *JULY], ["Jul 2022", 5, 7, *JULY.values()]]},
        {"Orders": [[*LIST[0], "Days"], *([*row, 28] for row in LIST[1:])]},
        {
            "Products": [
                ["Material", "Units/Boat", "Boats per magazine"],
                *([p, n, 5] for p, n in zip(PRODUCTS, (60, 50, 32, 32, 30), strict=True)),
            ]
        },
        {"Capacity": [["Machine", "Capacity (magazines)"], *([f"Oven {n}", 8.999999999999998] for n in range(1, 6))]},
        {"Settings": [["OEE", "90%"], ["Cure time", "3 h"]], "Downtime": [], "Requests": [["my own notes"]]},
    ],
)
def test_other_shapes_of_the_same_tables(sheets):
    assert read(july(**sheets)).problem == CLEAN


def test_marks():
    yes, no = ["Yes", "X", 1, True, "✓"], ["no", 0, False, "-", "✗"]
    table = [["Oven", *PRODUCTS], ["Oven 1", *yes], ["Oven 2", *no]]
    assert [len(oven.eligible) for oven in read(july(Eligibility=table)).problem.ovens] == [5, 0, 0, 0, 0]
    assert faults(july(Eligibility=[["Oven", *PRODUCTS], ["Oven 1", "x", "?"]]))[0].startswith(
        'Eligibility!C2: "?" could mean'
    )


@pytest.mark.parametrize(
    "rows",
    [
        [
            LIST[0],
            ["Jul 2022", "Product 1", 7000],
            ["july 2022", "product 1", 249.5],
            ["JUL 2022", "Product 1", 0.5],
            *LIST[2:],
        ],
        [LIST[0], LIST[1], *([None, *row[1:]] for row in LIST[2:])],
        [*LIST, [None, None, 34803]],
        [LIST[0], [None, None, "(pcs)"], *(["Jul\u00a02022", *row[1:]] for row in LIST[1:])],
        [*LIST[:3], ["*", None, 13096], LIST[0], *LIST[3:], ["Jul 2022 Total", None, 34803]],
    ],
)
def test_one_order_a_row(rows):
    assert [(p.name, p.orders) for p in read(july(Orders=rows)).problem.periods] == [("Jul 2022", JULY)]


@pytest.mark.parametrize(
    ("defined", "typed"),
    [
        (["BGA-1", "BGA 1", "BGA/1", "BGA_1", "BGA+1"], None),
        (["a", "A", "NA", "None", "1-2"], None),
        (["Total", "Sum 5", "Notes", "Line", "=1+1"], None),
        (["1001", "1002", "020099", "000417", "1.5"], [1001.0, 1002, 20099, "417", 1.5]),
        (["Ürün 1", "İzmir", "Straße", "A  B", "C D"], ["U\u0308ru\u0308n 1", "izmir", "STRASSE", "a b", "CD"]),
    ],
)
def test_names_are_spelt_as_on_the_products_sheet(defined, typed):
    tables = july(defined)
    tables["Orders"][0][2:] = typed or defined
    assert read(tables).problem.periods[0].orders == dict(zip(defined, JULY.values(), strict=False))


def test_a_year_column_keeps_two_julys_apart():
    rows = [["Year", *LIST[0]], [2022, 7, "Product 1", 5], [2023, "Jul", "Product 1", 6]]
    assert list(read(july(Orders=rows)).problem.period) == ["Jul 2022", "Jul 2023"]


def test_a_name_with_two_candidates_is_refused():
    tables = july(["01", "001", "c", "d", "e"])
    tables["Orders"][0][2] = 1
    assert faults(tables) == ['Orders!C1: "1" could be "01" or "001". Spell it exactly as on the Products sheet.']


def test_all_faults_are_listed_at_once():
    tables = july()
    tables["Orders"][0][3] = "Prodcut 2"
    tables["Products"].append(["Product 4", 170])
    tables["Capacity"][2][1], tables["Capacity"][1][1] = "nine", 10**9
    assert faults(tables) == [
        'Products!A7: "Product 4" is already listed in A5. Remove or rename one of the two.',
        'Capacity!B2: "1000000000" is out of range. Type a whole number from 1 to 10,000.',
        'Capacity!B3: "nine" is not a number. Type a whole number from 1 to 10,000.',
        'Orders!D1: "Prodcut 2" is not on the Products sheet. Did you mean "Product 2"?',
    ]


PINS = ["Period", "Oven", "Cycle", "Product", "Magazines"]


@pytest.mark.parametrize(
    ("sheets", "start"),
    [
        ({"Capacity": None}, "Capacity: There is no such sheet"),
        ({"Products": []}, "Products!A1: No table"),
        ({"Products": [["Product"], ["A"]]}, "Products!A1: The headings here lack Units per magazine"),
        ({"Orders": [row[1:] for row in july()["Orders"]]}, "Orders!A1: The headings here lack Period"),
        ({"Orders": [[row[0], row[2]] for row in LIST]}, "Orders!A1: The headings here lack Product"),
        (
            {"Orders": [["Period", "Product 1"], ["Jun", 5], [], ["Period", "Product 2", "Product 1"], ["Jul", 6, 7]]},
            "Orders!C1",
        ),
        ({"Orders": LIST[:1]}, "Orders!B2: There is no order"),
        ({"Orders": [*july()["Orders"], july()["Orders"][1]]}, 'Orders!A3: "Jul 2022" is already listed'),
        ({"Orders": [["Period", "Product 1", None], ["Jul", 1, 500]]}, "Orders!C1: This cell is empty"),
        (
            {"Orders": [["Period", "Product 1", "product 1"], ["Jul", 1, 5]]},
            'Orders!C1: "Product 1" is already listed in B1',
        ),
        ({"Orders": [[*LIST[0], "Rush"], [*LIST[1], 500]]}, 'Orders!D1: The column "Rush" is unknown'),
        ({"Orders": [[*LIST[0], "Open qty"], [*LIST[1], 500]]}, "Orders!D1: Both"),
        ({"Orders": [[*LIST[0], "Unit"], [*LIST[1], "BOX"]]}, 'Orders!D2: The unit "BOX"'),
        ({"Orders": [*LIST, ["Jul 2022", None, 500]]}, "Orders!B6: This cell is empty"),
        ({"Orders": [*LIST, [None, "Product 1", 500]]}, "Orders!A6: This cell is empty"),
        ({"Orders": [["Period", "Product", "Quantity per month"], LIST[1]]}, "Orders!C1: The heading"),
        (
            {"Capacity": [["Oven", "Magazines", "Max cylces"], ["Oven 1", 9, 5]]},
            'Capacity!C1: The column "Max cylces" is unknown. Did you mean',
        ),
        (
            {"Settings": [["Setting", "Value"], ["Cure minuets", 60]]},
            'Settings!A2: "Cure minuets" is not a setting. Did you mean "Cure minutes"',
        ),
        (
            {"Settings": [["Setting", "Value"], ["Quantities are", "per period"]], "Orders": LIST},
            "Orders!B2: Quantities are per period",
        ),
        ({"Downtime": [["Period", "Oven", "From cycle", "To cycle"], ["Aug 2022", "Oven 1", 1, 2]]}, "Downtime!A2"),
        ({"Downtime": [["Oven", "From cycle", "To cycle"], ["Oven 1", 3, 2]]}, "Downtime!C2"),
        ({"Pins": [PINS, [None, "Oven 4", 1, "Product 1", 1]]}, "Pins!D2: Oven 4 is not eligible"),
        ({"Pins": [PINS, [None, "Oven 1", 8, "Product 1", 1]]}, "Pins!C2: Oven 1 runs only 7"),
        (
            {"Pins": [PINS, [None, "Oven 1", 1, "Product 1", 5], [None, "Oven 1", 1, "Product 2", 5]]},
            "Pins!E3: 10 magazines",
        ),
        ({"Pins": [PINS, [None, "Oven 4", 1, "Product 5", 1]]}, "Pins!E2: Jul 2022 orders 0 magazines"),
        (
            {"Pins": [PINS, [None, "Oven 1", 1, "Product 1", 1]], "Downtime": [["Oven"], ["Oven 1"]]},
            "Pins!C2: Oven 1 is down",
        ),
    ],
)
def test_a_fault_names_its_cell(sheets, start):
    assert faults(july(**sheets))[0].startswith(start)


def test_quantities_per_period_round_up_to_a_daily_order():
    tables = july(quantities=(203_000, 29, 0, 0, 0), Settings=[["Setting", "Value"], ["Quantities are", "per period"]])
    (period,) = read(tables).problem.periods
    assert (period.orders, period.total("Product 2")) == ({"Product 1": 7250, "Product 2": 2}, 29)


def test_max_cycles_overrides_the_oee_but_not_the_length_of_a_day():
    capacity = [
        ["Oven", "Magazines", "Max cycles"],
        ["Oven 1", 9, None],
        *([f"Oven {n}", 9, n + 4] for n in range(2, 6)),
    ]
    reading = read(july(Capacity=capacity, Settings=[["Setting", "Value"], ["OEE", 0.5]]))
    assert [oven.max_cycles for oven in reading.problem.ovens] == [4, 6, 7, 7, 7]
    assert "Oven 4 runs 7, not 8" in str(reading.notes[0])


def test_downtime_and_pins():
    downtime = [
        ["Period", "Oven", "From cycle", "To cycle"],
        [datetime(2022, 7, 1), "oven 2", 2, 3],
        ["All", "Oven 3", 6],
    ]
    pins = [[*PINS, "Closed"], ["2022-07", "Oven 1", 1, "Product 1", "9 mags"], [None, "Oven 4", 1, None, None, "x"]]
    assert read(july(Downtime=downtime, Pins=pins)).problem == replace(
        CLEAN,
        downtime=[Downtime("Jul 2022", "Oven 2", 2, 3), Downtime(None, "Oven 3", 6, 100)],
        pins=[Pin("Jul 2022", "Oven 1", 1, "Product 1", 9), Pin(None, "Oven 4", 1, None, 0, closed=True)],
    )


def test_sheets_are_found_in_any_case_and_spacing():
    found = input_sheets(["orders ", "PRODUCT", "Ovens", "Capacity", "Down time", "Orders 2021"])
    assert found == {"Orders": "orders ", "Products": "PRODUCT", "Capacity": "Capacity", "Downtime": "Down time"}


@pytest.mark.parametrize(
    ("sheet", "row", "most"),
    [("Products", ["P", 1], "2,000"), ("Capacity", ["O", 9], "500"), ("Orders", ["T", 1], "1,000")],
)
def test_the_limits_on_products_ovens_and_periods(sheet, row, most):
    tables = july()
    tables[sheet] += [[f"{row[0]}{n}", row[1]] for n in range(2001)]
    with pytest.raises(InputError, match=f"{sheet}!A.*limit.* {most}"):
        read_problem(grids(tables))


def test_the_faults_found_before_a_limit_are_listed_with_it():
    tables = july()
    tables["Products"][1][1] = "many"
    tables["Capacity"] += [[f"O{n}", 9] for n in range(501)]
    with pytest.raises(InputError) as refusal:
        read_problem(grids(tables))
    assert [fault.place for fault in refusal.value.faults] == ["Products!B2", "Capacity!A502"]


def answering(subject, answer):
    return [["In the export", "Means"], [subject, answer]]


def marks_in_a_matrix(yes, cross):
    return [["Oven", "Product 1", "Product 2"], ["Oven 1", yes, cross]]


def marks_in_a_list(yes, cross):
    return [["Oven", "Product", "Eligible"], ["Oven 1", "Product 1", yes], ["Oven 1", "Product 2", cross]]


@pytest.mark.parametrize("layout", [marks_in_a_matrix, marks_in_a_list])
@pytest.mark.parametrize(("yes", "cross"), [("√", "×"), ("✓", "X"), ("☑", "☒"), ("●", "×")])
def test_a_cross_beside_ticks_is_asked_about(layout, yes, cross):
    table = layout(yes, cross)
    (question,) = faults(july(Eligibility=table))
    assert f'"{cross}" stands beside ticks' in question
    for answer, eligible in (("No", {"Product 1"}), ("Yes", {"Product 1", "Product 2"})):
        tables = july(Eligibility=table, Import=answering(f"{cross} on Eligibility", answer))
        assert read(tables).problem.ovens[0].eligible == eligible


def test_an_x_beside_ticks_and_empty_cells_is_a_yes_with_a_note():
    reading = read(july(Eligibility=[["Oven", *PRODUCTS], ["Oven 1", "x", "✓"]]))
    assert reading.problem.ovens[0].eligible == {"Product 1", "Product 2"}
    assert 'Eligibility!B2: "x" stands beside ticks, and was read as yes.' in map(str, reading.notes)


def test_a_cross_beside_ticks_does_not_close_a_run_unasked():
    pins = [
        ["Oven", "Cycle", "Product", "Magazines", "Closed"],
        ["Oven 1", 1, "Product 1", 2, "√"],
        ["Oven 1", 2, "Product 1", 2, "×"],
    ]
    assert faults(july(Pins=pins))[0].startswith('Pins!E3: "×" stands beside ticks')
    problem = read(july(Pins=pins, Import=answering("× on Pins", "No"))).problem
    assert [pin.closed for pin in problem.pins] == [True, False]


def test_a_pair_that_is_both_eligible_and_not_is_refused():
    table = [["Oven", "Product", "Eligible"], ["Oven 1", "Product 1", "yes"], ["Oven 1", "Product 1", "no"]]
    assert faults(july(Eligibility=table)) == [
        "Eligibility!C3: Row 2 says the opposite of Product 1 in Oven 1. Keep one of the two."
    ]


def test_a_downtime_cycle_outside_its_own_range_is_refused():
    table = [["Oven", "Cycle", "From cycle", "To cycle"], ["Oven 1", 2, 4, 5]]
    assert faults(july(Downtime=table)) == [
        "Downtime!B2: Cycle 2 is not among this row's cycles 4 to 5. Give it a row of its own."
    ]


@pytest.mark.parametrize(
    "above",
    [[["Cure minuts", 240]], [["Bake time", "4 h"]], [["Cure minutes", 240], ["Setting", "Value"]]],
)
def test_a_setting_above_the_others_is_not_passed_over(above):
    table = [["Plant", "Penang"], *above, ["OEE", 0.9]]
    (question,) = faults(july(Settings=table))
    assert question.startswith("Settings!A2: ")
    settings = read(july(Settings=table, Import=answering(above[0][0], "Ignore"))).problem.settings
    assert (settings.cure_minutes, settings.oee) == (180, 0.9)


def test_a_setting_without_a_value_takes_its_default_and_raises_no_note():
    reading = read(july(Settings=[["Setting", "Value"], ["Underfill units per day"], ["Risk seed"], ["OEE", 0.8]]))
    assert (reading.problem.settings.underfill_units_per_day, reading.notes) == (80_000, [])


def test_a_number_in_the_titles_above_the_settings_headings_is_no_setting():
    table = [["Revision", 3], ["Setting", "Value"], ["OEE", 0.8]]
    assert read(july(Settings=table)).problem.settings.oee == 0.8
