"""Periods are never guessed at, and days or weeks are never taken for months."""

from datetime import datetime

import pytest

from ovens_xl.tables.cells.dates import When, meanings
from tests.support.books import july, read
from tests.support.exports import ACROSS, AUG, HEAD, JUL, LINES, ONLY_JULY, P1, P2, RIGHT, Sheet

PER_PERIOD = [["Setting", "Value"], ["Quantities are", "per period"]]


@pytest.mark.parametrize(
    "august",
    [
        "Ağustos 2022",
        "AĞUSTOS 2022",
        "Ağu-22",
        "Agustos 2022",
        "Ogos 2022",
        "2022年8月",
        "2022 八月",
        "2022년 8월",
        "111年8月",
        "令和4年8月",
    ],
)
def test_months_in_the_languages_of_the_industry(august):
    assert meanings(august) == [When(2022, 8)]


@pytest.mark.parametrize(
    "head",
    [
        ["Monat", "Materialnummer", "Menge"],
        ["DÖNEM", "MALZEME", "MİKTAR"],
        ["月份", "料號", "數量"],
        ["年月", "品目", "数量"],
        ["월", "품목", "수량"],
        ["Bulan", "Produk", "Kuantiti"],
        ["月份 Month", "料號/Material", "數量(Qty)"],
    ],
)
def test_headings_in_the_languages_of_the_industry(imp, head):
    assert imp([head, *LINES]) == RIGHT


def test_a_day_as_taiwan_counts_its_years():
    assert meanings("111/07/02") == [When(2022, 7, 2)]


@pytest.mark.parametrize("week", ["2022-W07", "WW07'22", "KW 7/2022", "WW2207", "2022年第7周"])
def test_spellings_of_a_week(week):
    assert meanings(week) == [When(2022, 0, week=7)]


@pytest.mark.parametrize(
    "rows",
    [
        [["Week", "Material", "Qty"], [202207, P1, 5], [202208, P1, 6]],
        [["KW", "Material", "Qty"], ["07.2022", P1, 5], ["08.2022", P1, 6]],
        [["Year", "Week", "Material", "Qty"], [2022, 7, P1, 5], [2022, 8, P1, 6]],
        [["Material", "WW07 2022", "WW08 2022"], [P1, 5, 6]],
        [["Material / Week", 202207, 202208], [P1, 5, 6]],
    ],
)
def test_weeks_are_not_months(imp, rows):
    assert imp(rows) == {"2022-W07": {P1: 5}, "2022-W08": {P1: 6}}


def test_a_week_named_by_its_first_day_is_not_its_month(imp):
    assert imp([["Week", "Material", "Qty"], [datetime(2022, 7, 4), P1, 5]]) == {"2022-07-04": {P1: 5}}


def test_one_number_that_is_no_month_puts_the_others_in_doubt(imp):
    rows = [["Period", "Material", "Qty"], [202207, P1, 5], [202213, P1, 6]]
    assert imp.asks(rows) == ["Numbers under Period"]
    assert list(imp(rows, {"Numbers under Period": "Weeks"})) == ["2022-W07", "2022-W13"]


def test_weeks_typed_on_the_orders_sheet():
    rows = [["Week", P1], [202207, 5], ["WW27", 6]]
    assert list(read(july(Orders=rows)).problem.period) == ["2022-W07", "WW27"]


@pytest.mark.parametrize(("heading", "values"), [("Date", ["2022-07-04", "2022-07-05"]), ("Build", ["WW27", "WW28"])])
def test_a_second_column_of_dates_is_not_summed_over(imp, heading, values):
    rows = [[*HEAD, heading], [JUL, P1, 28, values[0]], [JUL, P1, 56, values[1]]]
    assert imp.asks(rows) == [heading]
    assert imp(rows, {heading: "Period"}) == {values[0]: {P1: 28}, values[1]: {P1: 56}}
    assert imp(rows, {heading: "Ignore"}) == {JUL: {P1: 84}}
    assert imp(rows, Settings=PER_PERIOD)[JUL] == {P1: 3}


def test_two_columns_of_dates_that_disagree(imp):
    rows = [["Due date", "Finish date", "Material", "Qty"], [datetime(2022, 8, 1), datetime(2022, 7, 1), P1, 5]]
    assert imp.asks(rows) == ["Finish date"]
    assert imp(rows, {"Finish date": "Period"}) == {JUL: {P1: 5}}


def test_dates_that_only_say_when_a_row_was_written_raise_no_question(imp):
    rows = [
        [*HEAD, "Created on", "Order date"],
        *([*row, datetime(2022, 5, 3 + n), "2022-04-01"] for n, row in enumerate(LINES)),
    ]
    assert imp(rows) == RIGHT


def test_an_unread_column_of_dates_is_asked(imp):
    rows = [["Build date", *HEAD[1:]], *([datetime(2022, 7 + (row[0] == AUG), 1), *row[1:]] for row in LINES)]
    assert imp.asks(rows, period=JUL) == ["Build date"]
    assert imp(rows, {"build DATE": "period"}) == RIGHT


def test_year_month_and_day_columns_make_dates(imp):
    rows = [["Year", "Month", "Day", "Material", "Qty"], [2022, 7, 4, P1, 5], [2022, 7, 5, P1, 6]]
    assert imp(rows) == {"2022-07-04": {P1: 5}, "2022-07-05": {P1: 6}}


def test_the_order_of_day_and_month_comes_from_the_whole_column_or_is_asked(imp):
    rows = [["Date", *HEAD[1:]], ["07/09/2022", P1, 5], ["08/09/2022", P1, 6]]
    assert list(imp([*rows, ["13/09/2022", P1, 7]])) == ["2022-09-07", "2022-09-08", "2022-09-13"]
    assert imp.asks(rows) == ["Order of day and month"]
    assert list(imp(rows, {"Order of day and month": "Day first"})) == ["2022-09-07", "2022-09-08"]
    assert list(imp(rows, {"Order of day and month": "Month first"})) == [JUL, AUG]
    assert "2022-09-07" in imp([*rows, ["13/09/2022", P1, 7]], {"Order of day and month": "Month first"})
    imp.refuses([*rows, ["13/09/2022", P1, 7], ["09/14/2022", P1, 7]], "both orders")
    imp.refuses([rows[0], [datetime(2022, 7, 9), P1, 5], ["13/09/2022", P1, 7]], "may have swapped")


def test_neighbouring_days_are_not_two_months(imp):
    assert list(imp([["Date", *HEAD[1:]], ["2022-07-31", P1, 5], ["2022-08-01", P1, 6]])) == [
        "2022-07-31",
        "2022-08-01",
    ]
    imp.refuses([["Date", *HEAD[1:]], ["22-Jul", P1, 5], ["23-Jul", P1, 6]], "a day or a month")


@pytest.mark.parametrize(
    "export",
    [
        Sheet([[None, 2022], ["Material", "Jul", "Aug"], *ACROSS], merged=["B1:C1"]),
        Sheet([["Material", "2022年"], [None, "7月", "8月"], *ACROSS], merged=["A1:A2", "B1:C1"]),
        [[None, 2022], ["Material", 7, 8], *ACROSS],
        [["Material", "Jul", "Aug"], ["Year", 2022, 2022], *ACROSS],
        [["Year:", 2022], [], ["Material", "Temmuz", "Ağustos"], *ACROSS],
        [["Material", "Jul", "Aug"], *ACROSS],
        [HEAD, [7, P1, 3000], [7, P2, 2000], [8, P1, 1500], [8, P2, 2500]],
        [["Material", f"Qty {JUL}", f"Qty {AUG}", f"Price {AUG}"], *([*row, 7] for row in ACROSS)],
        Sheet(
            [
                [None, JUL, None, AUG],
                ["Material", *["Qty", "Amount"] * 2],
                [P1, 3000, 9, 1500, 9],
                [P2, 2000, 9, 2500, 9],
            ],
            merged=["B1:C1", "D1:E1"],
        ),
    ],
)
def test_two_rows_of_headings(imp, export):
    assert imp(export) == RIGHT


def test_the_lowest_heading_is_the_period(imp):
    assert list(imp([[None, JUL], ["Material", "WW27", "WW28"], *ACROSS])) == ["WW27", "WW28"]
    assert list(imp([[None, JUL], ["Material", 4, 5], *ACROSS])) == ["2022-07-04", "2022-07-05"]


def test_a_year_is_not_carried_past_december(imp):
    imp.refuses([[None, 2022], ["Material", "Dec", "Jan"], *ACROSS], "C2: .*Type its year")
    assert list(imp([[None, 2022, 2023], ["Material", "Dec", "Jan"], *ACROSS])) == ["Dec 2022", "Jan 2023"]
    imp.refuses([["Material", "Sep"], [P1, 5]], "no year")


def test_two_figures_for_each_month(imp):
    rows = [[None, "Demand", None, "Supply"], ["Material", JUL, AUG, JUL, AUG], *([*row, 9, 9] for row in ACROSS)]
    assert imp.asks(rows) == ["Supply"]
    assert imp(rows, {"Supply": "Ignore"}) == RIGHT


@pytest.mark.parametrize("strange", ["Backlog", "Aug 2202", "2022-W40", "Thg 9"])
def test_a_new_period_unlike_its_neighbours_is_asked(imp, strange):
    for rows in ([HEAD, *LINES, [strange, P1, 7]], [["Material", JUL, AUG, strange], [*ACROSS[0], 7], ACROSS[1]]):
        assert imp.asks(rows) == [strange]
        assert imp(rows, {strange: "Ignore"}) == RIGHT
        assert imp(rows, {strange: "New period"}) == {**RIGHT, strange: {P1: 7}}


def test_periods_in_titles_and_over_blocks(imp):
    head, julys, augusts = HEAD[1:], [row[1:] for row in LINES[:2]], [row[1:] for row in LINES[2:]]
    assert imp([[f"Month: {JUL}"], head, *julys, [], [f"Month: {AUG}"], head, *augusts]) == RIGHT
    assert imp([head, [JUL], *julys, [AUG], *augusts], period=JUL) == RIGHT
    assert imp([["Orders for July 2022"], ["Printed 05.08.2022"], head, *julys]) == ONLY_JULY
    assert imp.asks([["Orders for July 2022"], head, *julys], period=AUG) == ["Orders for July 2022"]
