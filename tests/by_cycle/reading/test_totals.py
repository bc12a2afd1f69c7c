"""Totals are never orders, and an order that equals a sum is never a total."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ovens_xl import InputError
from tests.support.books import july, read
from tests.support.exports import ACROSS, AUG, HEAD, JUL, LINES, ONLY_JULY, P1, P2, P3, RIGHT, Sheet

MATRIX = [["Period", P1, P2], [JUL, 3000, 2000], [AUG, 1500, 2500]]
DETAIL = [["Month", "Material", "Order", "Qty"], [JUL, P1, 4711, 1000], [JUL, P1, 4712, 2000]]


@pytest.mark.parametrize(
    "word",
    ["Grand Total", "Gesamtergebnis", "Genel Toplam", "總計", "总计", "総計", "총합계", "Jumlah", "Yhteensä", None],
)
def test_a_total_in_any_language(imp, word):
    assert list(read(july(Orders=[*MATRIX, [word, 4500, 4500]])).problem.period) == [JUL, AUG]
    assert imp([*MATRIX, [word, 4500, 4500]]) == RIGHT
    assert imp([HEAD, *LINES, [word, None, 9000]]) == RIGHT
    assert imp([HEAD, *LINES, [None, word, 9000]]) == RIGHT
    assert "The file's own total is 9,000." in imp.found.summary
    rows = [["Device", JUL, AUG, word or "2022"], [*ACROSS[0], 4500], [*ACROSS[1], 4500], [word, 5000, 4000, 9000]]
    assert imp(rows) == RIGHT
    assert "The file's own total is 9,000." in imp.found.summary


@pytest.mark.parametrize(
    "rows",
    [
        [*DETAIL, [JUL, P1, "Result", 3000], [JUL, P2, 4713, 2000], [JUL, P2, "Result", 2000]],
        [*DETAIL, [JUL, f"{P1} 小計", None, 3000], [JUL, P2, 4713, 2000], [f"{JUL} Toplam", None, None, 5000]],
        [*DETAIL, [None, None, None, 3000], [JUL, P2, 4713, 2000], [None, None, None, 2000], [JUL, None, None, 5000]],
        [DETAIL[0], ["Total", None, None, 5000], *DETAIL[1:], [JUL, P2, 4713, 2000]],
        [
            [None, *DETAIL[0]],
            *([None, *row] for row in DETAIL[1:]),
            ["*", JUL, P1, None, 3000],
            [None, JUL, P2, 4, 2000],
        ],
    ],
)
def test_subtotals(imp, rows):
    assert imp(rows) == ONLY_JULY


def test_a_subtotal_with_no_mark_but_its_empty_details_is_asked(imp):
    rows = [*DETAIL, [JUL, P1, None, 3000], [JUL, P2, 4713, 2000], [JUL, P2, None, 2000]]
    assert imp.asks(rows) == ["Sums without Order"]
    assert imp(rows, {"Sums without Order": "Total"}) == ONLY_JULY
    assert imp(rows, {"Sums without Order": "Read"}) == {JUL: {P1: 6000, P2: 4000}}


@pytest.mark.parametrize(
    ("rows", "orders"),
    [
        ([HEAD, [JUL, P1, 1000], [JUL, P2, 2000], [JUL, P3, 3000]], {JUL: {P1: 1000, P2: 2000, P3: 3000}}),
        ([HEAD, [JUL, P1, 1000], [JUL, P1, 2000], [JUL, P1, 3000]], {JUL: {P1: 6000}}),
        ([HEAD, [JUL, P1, 2000], [None, P1, 2000], [AUG, P1, 900]], {JUL: {P1: 4000}, AUG: {P1: 900}}),
        (
            [DETAIL[0], [JUL, P2, 4710, 5], [None, P1, None, 3000], *([None, *row[1:]] for row in DETAIL[1:])],
            {JUL: {P1: 6000, P2: 5}},
        ),
        ([DETAIL[0], [JUL, P2, 4710, 5], [JUL, P1, None, 3000], *DETAIL[1:]], {JUL: {P1: 6000, P2: 5}}),
        (
            [
                DETAIL[0],
                [JUL, P1, None, 7],
                [None, None, 1, 7],
                [None, None, 2, 7],
                [None, P2, 3, 5],
                [None, None, 4, 6],
            ],
            {JUL: {P1: 21, P2: 11}},
        ),
        ([*DETAIL, [JUL, P1, 4713, 3000]], {JUL: {P1: 6000}}),
        ([*MATRIX, ["Sep 2022", 4500, 4500]], {**RIGHT, "Sep 2022": {P1: 4500, P2: 4500}}),
        ([[*DETAIL[0], "Rush"], DETAIL[1], [*DETAIL[2], "*"]], {JUL: {P1: 3000}}),
        ([[*HEAD, "Customer"], [JUL, P1, 500, "North"], [JUL, P1, 500, "Total Systems"]], {JUL: {P1: 1000}}),
    ],
)
def test_an_order_that_merely_equals_a_sum(imp, rows, orders):
    assert imp(rows) == orders


def test_an_unknown_product_that_equals_a_sum_is_asked(imp):
    assert imp.asks([HEAD, [JUL, P1, 1000], [JUL, P2, 2000], [JUL, "QFN 48", 3000]]) == ["QFN 48"]


def test_a_total_that_does_not_add_up_stops_an_import(imp):
    rows = [HEAD, *LINES, ["Total", None, 12000]]
    assert imp.asks(rows) == ["Totals that do not add up"]
    assert imp(rows, {"Totals that do not add up": "Ignore"}) == RIGHT
    assert "The file's own total is 12,000" in imp.found.summary


@pytest.mark.parametrize("total", [9000, 13000])
def test_a_total_may_or_may_not_count_hidden_rows(imp, total):
    export = Sheet([HEAD, [JUL, P3, 4000], *LINES, ["Total", None, total]], hidden_rows=[2])
    assert imp(export, {"Hidden rows": "Ignore"}) == RIGHT


@pytest.mark.parametrize("word", [None, "Yhteensä"])
def test_an_import_above_a_total_that_only_its_sum_gave_away(imp, word):
    typed = [MATRIX[0], [JUL, 111, 111], [AUG, 111, 111], [word, 222, 222]]
    assert imp([HEAD, *LINES[:2]], Orders=typed) == ONLY_JULY


@pytest.mark.parametrize(
    ("rows", "periods"),
    [
        ([["Peak", 28, 900, 50]], ["Peak"]),
        ([["Low", 28, 100, 50], ["Usual", 28, 500, 40], ["Peak", 28, 900, 50]], ["Low", "Usual", "Peak"]),
        ([["Low", 28, 100, 50], ["Usual", 28, 500, 40], ["Max", 28, 500, 50]], ["Low", "Usual"]),
    ],
)
def test_a_row_called_peak_is_a_period_unless_it_has_the_extremes_of_those_above(rows, periods):
    tables = july(Orders=[["Period", "Working days", "Product 1", "Product 2"], *rows])
    assert list(read(tables).problem.period) == periods


def test_a_heading_that_repeats_its_groups_names_is_not_added_to_them(imp):
    rows = [
        ["Material", "Order", JUL],
        [P1, None, 3000],
        [P1, 4711, 1000],
        [P1, 4712, 2000],
        [P2, None, 2000],
        [P2, 4713, 2000],
    ]
    assert imp.asks(rows) == ["Sums without Order"]
    assert imp.visit(rows) == ONLY_JULY


def test_a_foreign_total_does_not_take_the_name_above_it():
    rows = [
        ["Customer", "Month", P1, P2],
        ["North", JUL, 3000, 2000],
        [None, AUG, 1500, 2500],
        ["Yhteensä", None, 4500, 4500],
    ]
    assert {period.name: period.orders for period in read(july(Orders=rows)).problem.periods} == RIGHT


def test_an_equal_order_with_no_number_is_not_dropped_where_the_month_is_written_once(imp):
    rows = [DETAIL[0], [JUL, P2, 4710, 500], [None, P1, 4711, 4000], [None, P1, None, 4000]]
    assert imp.asks(rows) == ["Sums without Order"]


def test_results_over_their_groups_are_no_period():
    rows = [["Product", "Period", "Quantity"]]
    for product, july_units, august_units in ACROSS:
        rows += [
            [product, "Result", july_units + august_units],
            [product, JUL, july_units],
            [product, AUG, august_units],
        ]
    assert {period.name: period.orders for period in read(july(Orders=rows)).problem.periods} == RIGHT


def test_a_period_may_have_any_name_where_none_is_a_date():
    rows = [["Product", "Sales", "Average", "Production"], [P1, 1000, 2007, 3028]]
    assert list(read(july(Orders=rows)).problem.period) == ["Sales", "Average", "Production"]


def test_a_total_on_top_needs_no_label(imp):
    assert imp([["Device", JUL, AUG], [None, 5000, 4000], *ACROSS]) == RIGHT


LEVELS = {"Month": [JUL, AUG], "Material": [P1, P2, P3], "Customer": ["North", "South", "West"]}
LINES_BY_NAMES = st.dictionaries(st.tuples(*map(st.sampled_from, LEVELS.values())), st.integers(200, 900), min_size=2)


def grouped(lines, names, sums, once):
    """The rows of a report under these outer names, with its sums above, below or nowhere."""
    if len(names) == len(LEVELS):
        return [[*names, lines[names]]]
    rows = []
    for name in sorted({line[len(names)] for line in lines if line[: len(names)] == names}):
        group = (*names, name)
        own = grouped(lines, group, sums, once)
        total = [
            *group,
            *[None] * (len(LEVELS) - len(group)),
            sum(lines[line] for line in lines if line[: len(group)] == group),
        ]
        if len(group) < len(LEVELS):
            own = {"above": [total, *own], "below": [*own, total], "nowhere": own}[sums]
        for row in own[1:] if once else []:
            if row is not total:
                row[len(names)] = None
        rows += own
    return rows


@given(LINES_BY_NAMES, st.permutations(range(3)), st.sampled_from(["above", "below", "nowhere"]), st.booleans())
def test_a_report_in_any_grouping_is_right_or_asked_about(imp, lines, order, sums, once):
    turned = {tuple(names[at] for at in order): units for names, units in lines.items()}
    rows = [[*(list(LEVELS)[at] for at in order), "Qty"], *grouped(turned, (), sums, once)]
    right = {}
    for (period, product, _), units in lines.items():
        right.setdefault(period, {})[product] = right.get(period, {}).get(product, 0) + units
    try:
        assert imp(rows) == right
    except InputError as stop:
        assert stop.questions
