"""Months across, pivot tables, and tables whose headings and codes have to be taught."""

from datetime import datetime

import pytest

from ovens_xl.by_cycle.reading.order_tables.reader import order_table
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import Answers
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.report import Report
from tests.support.books import PRODUCTS, july, read
from tests.support.exports import ACROSS, AUG, HEAD, JUL, LINES, ONLY_JULY, P1, P2, RIGHT

SUM = "Sum of Qty"
JULY_1, AUGUST_1 = datetime(2022, 7, 1), datetime(2022, 8, 1)
CUSTOMERS = [["North", P1, 1000, 500], ["South", P1, 2000, 1000], ["North", P2, 2000, 2500]]
LAYOUTS = {
    "columns beside months": [
        ["No", "Device", "Package", "Price", JUL, AUG, "Remark"],
        [1, P1, "BGA", 0.4, 3000, 1500, "rush"],
        [2, P2, "QFN", 0.2, 2000, 2500],
    ],
    "a product on several rows": [["Customer", "Device", JUL, AUG], *CUSTOMERS],
    "a month on several rows": [
        ["Month", "Customer", P1, P2],
        [JUL, "North", 1000, 2000],
        [JUL, "South", 2000],
        [AUG, "North", 1500, 2500],
    ],
    "an empty corner": [[None, JUL, AUG], *ACROSS],
    "pivot, months across": [
        ["Plant", "(All)"],
        [],
        [SUM, "Column Labels"],
        ["Row Labels", JUL, AUG, "Grand Total"],
        *([*row, 4500] for row in ACROSS),
        ["(blank)"],
        ["Grand Total", 5000, 4000, 9000],
    ],
    "pivot, grouped dates across": [
        [SUM, "Column Labels"],
        [None, 2022, None, "2022 Total", "Grand Total"],
        ["Row Labels", "Jul", "Aug"],
        *([*row, 4500, 4500] for row in ACROSS),
    ],
    "pivot, grouped dates down": [
        [SUM, "Column Labels"],
        ["Row Labels", P1, P2, "Grand Total"],
        ["2022", 4500, 4500, 9000],
        ["Qtr3", 4500, 4500, 9000],
        ["Jul", 3000, 2000, 5000],
        ["Aug", 1500, 2500, 4000],
        ["Grand Total", 4500, 4500, 9000],
    ],
    "compact, by month": [
        ["Row Labels", SUM],
        [JUL, 5000],
        [P1, 3000],
        [P2, 2000],
        [AUG, 4000],
        [P1, 1500],
        [P2, 2500],
    ],
    "compact, by product": [
        ["Satır Etiketleri", "Toplam Miktar"],
        *([P1, 4500], [JUL, 3000], [AUG, 1500], [P2, 4500], [JUL, 2000], [AUG, 2500]),
        ["Genel Toplam", 9000],
    ],
    "compact, with customers": [
        ["Row Labels", JUL, AUG],
        *(ACROSS[0], ["North", 1000, 500], ["South", 2000, 1000], ACROSS[1], ["North", 2000, 2500]),
    ],
    "outline": [
        ["Month", "Material", SUM],
        *([JUL, None, 5000], [None, P1, 3000], [None, P2, 2000], [AUG, None, 4000], [None, P1, 1500], [None, P2, 2500]),
        ["Grand Total", None, 9000],
    ],
    "outline, labels repeated": [
        ["Material", "Month", SUM],
        *([P1, None, 4500], [P1, JUL, 3000], [P1, AUG, 1500], [P2, None, 4500], [P2, JUL, 2000], [P2, AUG, 2500]),
    ],
    "tabular": [
        ["Material", "Month", SUM],
        *([P1, JUL, 3000], [None, AUG, 1500], [f"{P1} Total", None, 4500]),
        *([P2, JUL, 2000], [None, AUG, 2500], [f"{P2} Total", None, 4500]),
    ],
    "tabular, three levels": [
        ["Customer", "Material", "Month", SUM],
        *(["North", P1, JUL, 1000], [None, None, AUG, 1000], [None, P2, JUL, 2000], [None, None, AUG, 2500]),
        *(["South", P1, JUL, 2000], [None, None, AUG, 500]),
    ],
    "tabular, months across": [
        [SUM, None, "Month"],
        ["Product", "Customer", JUL, AUG],
        *([P1, "North", 1000, 500], [None, "South", 2000, 1000], [P2, "North", 2000, 2500]),
    ],
    "pivot of two values": [
        [None, JUL, None, AUG, None, "Total Sum of Qty"],
        ["Row Labels", *[SUM, "Sum of Amount"] * 2],
        [P1, 3000, 900, 1500, 450, 4500],
        [P2, 2000, 600, 2500, 750, 4500],
    ],
    "an average beside months": [["Device", JUL, AUG, "Average"], *([*row, 2250] for row in ACROSS)],
    "a year over a quarter": [[None, 2022], [None, "Q3"], ["Device", "Jul", "Aug"], *ACROSS],
    "signed": [["Device", JUL, AUG], *ACROSS, [], ["Prepared by:", "Planning", "Approved by:"]],
    "a report in blocks": [HEAD, [JUL], [None, P1, 3000], [None, P2, 2000], [AUG], [None, P1, 1500], [None, P2, 2500]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_ordinary_layout_raises_no_question(imp, layout):
    assert imp(LAYOUTS[layout]) == RIGHT
    assert {period.name: period.orders for period in read(july(Orders=LAYOUTS[layout])).problem.periods} == RIGHT


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_filled_cell_is_in_a_row_and_a_column_that_are_accounted_for(layout):
    grid = Grid.from_rows("Export", [["Open orders"], [], *LAYOUTS[layout], [], ["End of the list, page 1"]])
    orders = order_table(grid, Names("Products", PRODUCTS), Report(Answers()), per_period=False, sheet="Export")
    table = orders.table
    assert sorted([*table.rows, *table.skipped, *table.heading_rows]) == list(grid.rows)
    assert set(table.unread_columns()) <= table.skipped_columns.keys()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_import_into_any_layout_is_right_or_refused(imp, layout):
    export = [HEAD, [JUL, P2, 7], [JUL, PRODUCTS[4], 8], ["Sep 2022", P1, 9]]
    wanted = {JUL: {P2: 7, PRODUCTS[4]: 8}, AUG: RIGHT[AUG], "Sep 2022": {P1: 9}}
    if layout.startswith(("compact", "outline", "pivot, grouped dates down")):
        imp.refuses(export, "cannot be written into this table", Orders=LAYOUTS[layout])
    else:
        assert imp(export, Orders=LAYOUTS[layout]) == wanted


def test_an_unknown_product_in_a_compact_pivot_is_not_taken_for_a_customer(imp):
    rows = [["Row Labels", SUM], [JUL, 6000], [P1, 3000], ["QFN", 3000], [AUG, 7], [P2, 7]]
    assert imp.asks(rows) == ["QFN"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Count of Qty", "Column Labels"], ["Row Labels", JUL, AUG], [P1, 3, 1]], "A1: .*show the sum"),
        ([["Sum of Net", "Column Labels"], ["Row Labels", JUL, AUG], [P1, 3, 1]], "A1: .*may not be quantities"),
        ([LINES[0], HEAD, LINES[1]], "A1: This looks like an order"),
        ([["Cumulative demand"], HEAD, *LINES], "A1: .*includes the earlier ones"),
        ([["Device", JUL], [P1, 5], [], ["Device", AUG], [P1, 6]], "A4: A second table"),
        ([["Period:", JULY_1], HEAD[1:], [P1, 5], ["Period:", AUGUST_1], HEAD[1:], [P1, 6]], "A4: A second table"),
        ([["Row Labels", SUM], [JUL, 1], [P1, 3000], [AUG, 2], [P1, 1500]], "A2: .*is a period"),
        ([["Material", "Month", "Qty"], [P1, JUL, 5], [P2, JUL, 6], [None, AUG, 7]], "A4: This row has no product"),
    ],
)
def test_what_only_looks_like_such_a_layout(imp, rows, words):
    imp.refuses(rows, words, period=JUL)


def test_an_empty_name_may_be_the_one_above(imp):
    rows = [HEAD, LINES[0], [None, P2, 2000], LINES[2], [JUL, P1, 0], [AUG, P2, 2500]]
    assert imp.asks(rows) == ["Rows with no period"]
    assert imp(rows, {"Rows with no period": "As above"}) == RIGHT
    assert imp(rows, {"Rows with no period": "Ignore"})[JUL] == {P1: 3000}


def test_a_row_with_no_name_at_all_may_go_on_from_the_one_above(imp):
    rows = [HEAD, [JUL, P1, 2600], [None, None, 400], [None, P2, 1500], [None, None, 500]]
    answers = {"Rows with no product": "As above", "Rows with no period": "As above"}
    assert imp.visit(rows, answers) == ONLY_JULY


def test_a_month_that_an_export_has_twice_is_added_up_once_somebody_says_so(imp):
    rows = [["Month", "Zone", P1, P2], [JUL, "North", 1000, 500], [JUL, "South", 2000, 1500]]
    assert imp.asks(rows) == ["Several rows of one period"]
    assert imp.visit(rows) == ONLY_JULY


def test_several_columns_of_one_month_can_all_be_orders(imp):
    rows = [
        [None, JUL, None, AUG],
        ["Device", *["North", "South"] * 2],
        [P1, 1000, 2000, 500, 1000],
        [P2, 2000, 0, 0, 2500],
    ]
    assert imp.visit(rows, {"North": "Quantity", "South": "Quantity"}) == RIGHT


def test_headings_in_an_unknown_language_are_taught(imp):
    rows = [["Termín", "Díl", "Množství", "Cena"], *([*row, 2] for row in LINES)]
    assert sorted(imp.asks(rows)) == ["Množství", "Termín"]
    assert imp(rows, {"Termín": "Period", "Množství": "Quantity"}) == RIGHT


def test_of_two_quantities_the_planner_chooses(imp):
    rows = [[*HEAD[:2], "Order qty", "Open qty"], *([*row[:2], 9, row[2]] for row in LINES)]
    assert imp.asks(rows) == ["Open qty"]
    assert imp(rows, {"Open qty": "Quantity"}) == RIGHT
    assert imp(rows, {"Open qty": "Ignore"})[JUL] == {P1: 9, P2: 9}


def test_codes_are_taught_once(imp):
    rows = [HEAD, [JUL, "0047", 1000], [JUL, "0047", 2000], [JUL, P2, 2000], [JUL, "Freight", 1]]
    assert imp.asks(rows) == ["0047", "Freight"]
    assert imp(rows, {47: P1, "Freight": "Ignore"}) == ONLY_JULY
    assert "1 row left out: 1 as not ours" in imp.found.summary
    imp.refuses(rows, "Import!B2 does not settle", {47: "Product 9", "Freight": "Ignore"})


def test_an_old_answer_never_hides_one_of_our_products_or_the_orders_sheet(imp):
    assert imp([HEAD, *LINES], {P1: "Ignore", "Period": "Ignore"}) == RIGHT


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Month,Material,Qty,Note\nJul 2022,Product 1,7,250,\nJul 2022,Product 2,5,\n", "D2: This row has more"),
        (b"Material,Plant,Qty,Price\nProduct 1,A,7,2\nProduct 2,A,7,2\nProduct 3,7,2\n", "C4: This row has fewer"),
        ("Месяц;Material;Qty\nJul 2022;Изделие;5\n".encode("cp1251"), "may be the cause: save it as UTF-8"),
    ],
)
def test_text_whose_values_may_be_shifted_or_garbled(imp, content, words):
    imp.refuses(content, words, period=JUL)
