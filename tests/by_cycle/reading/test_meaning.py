"""What an export means is shown once, corrected in one place, and remembered for its layout."""

from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ovens_xl import InputError
from tests.support.exports import AUG, HEAD, JUL, LINES, ONLY_JULY, P1, P2, RIGHT, Sheet

NUMBERED = [["Order", *HEAD], *([4500 + n, *line] for n, line in enumerate(LINES))]
TOTALS = {"Settings": [["Setting", "Value"], ["Quantities are", "per period"]]}


def beside(heading, values, rows=NUMBERED):
    return [[*rows[0], heading], *([*row, value] for row, value in zip(rows[1:], values, strict=True))]


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Confirmed qty", [3000, 2000, 1500, 2500]),
        ("Delivered qty", [0, 0, 0, 0]),
        ("Net value", [1260, 840, 630, 1050]),
        ("Zorp", [0.42, 0.5, 0.42, 0.5]),
        ("Zorp", [10, 20, 10, 10]),
        ("Zorp", [7001, 7002, 7003, 7004]),
        ("Status", ["Open", "Released", "Open", "Partially delivered"][:2] * 2),
        ("Package type", ["BGA", "CSP", "BGA", "QFN"]),
        ("Remarks", [None, "ramp down in August", None, None]),
    ],
)
def test_a_column_that_leaves_no_doubt_stops_nothing(imp, heading, values):
    assert imp(beside(heading, values)) == RIGHT
    assert not imp.found.agreed


@pytest.mark.parametrize("heading", ["Zorp", "Unstocked", "Qty to deliver", "Linear demand"])
def test_other_numbers_are_not_dismissed_on_a_part_of_a_word(imp, heading):
    export = beside(heading, [900, 2000, 700, 800])
    assert imp.asks(export) == [heading]
    assert imp.visit(export, {heading: "Quantity"}) == {JUL: {P1: 900, P2: 2000}, AUG: {P1: 700, P2: 800}}


def test_what_is_delivered_is_taken_off(imp):
    export = beside("Delivered", [1000, 0, 1600, None])
    assert imp.visit(export) == {JUL: {P1: 2000, P2: 2000}, AUG: {P2: 2500}}


def test_a_further_column_can_be_added(imp):
    export = [[*HEAD, "Forecast"], [JUL, P1, 1200, 1800], [JUL, P2, None, 2000]]
    assert imp.visit(export, {"Forecast": "Plus"}) == ONLY_JULY


def test_an_amount_that_is_still_open_may_be_pieces(imp):
    assert imp.asks(beside("Remaining amount", [3000, 2000, 700, 800])) == ["Remaining amount"]
    assert imp(beside("Remaining amount", [1260, 840, 300, 330])) == RIGHT


@pytest.mark.parametrize("date", ["Ship date", "REQUESTED_SHIP_DATE", "預交日"])
def test_a_plainly_named_date_and_quantity_stop_nothing(imp, date):
    rows = [[datetime(2022, 7 + (period == AUG), 1), product, units] for period, product, units in LINES]
    assert imp([[date, "Material", "Qty ordered"], *rows]) == RIGHT
    assert imp.asks([["Actual ship date", "Material", "Qty on hand"], *rows]) == ["Qty on hand", "Actual ship date"]


def test_three_decimals_of_a_thousand_are_likelier_than_millions(imp):
    export = f"Month,Material,Qty,Unit\n{JUL},{P1},7.703,Kpcs\n{JUL},{P2},808,pcs".encode()
    assert imp.asks(export)[-1] == "Numbers like 1.000"
    assert imp.visit(export, {"What the quantities are": "Daily rates"}) == {JUL: {P1: 7703, P2: 808}}


def test_a_correction_needs_no_agreeing_and_a_guess_does(imp):
    export = beside("Zorp", [900, 2000, 700, 800])
    with pytest.raises(InputError, match="Zorp"):
        imp.visit(export, agree=False)
    assert imp.visit(export, {"Zorp": "Less"}, agree=False)[JUL] == {P1: 2100}
    assert not imp.found.agreed


def test_later_imports_are_silent_until_something_is_new(imp):
    first = beside("State", ["A", "A", "B", "B"])
    assert imp.visit(first, {"State: B": "Ignore"}) == ONLY_JULY
    assert imp.again(beside("State", ["A"] * 4)) == RIGHT
    assert imp.found.agreed

    rows = len(imp.page.rows)
    new = beside("Zorp", [900, 2000, 700, 800], beside("State", ["A", "A", "B", "Open"]))
    assert imp.asks(new, remembering=True) == ["State: Open", "Zorp"]
    assert imp.visit(new, remembering=True) == ONLY_JULY | {AUG: {P2: 2500}}
    added = [row[1] for row in list(imp.page.rows.values())[rows:]]
    assert added == ["This reading", "Columns", "Zorp", "Kinds of row", "State: Open"]


def test_answers_belong_to_their_layout(imp):
    imp.visit(beside("Open qty", [9, 9, 9, 8]), {"Qty": "Quantity"})
    other = beside("Open qty", [9, 9, 9, 8], [["Period", "Device", "Qty"], *LINES])
    assert imp.asks(other, remembering=True) == ["Open qty"]


def test_a_matrix_keeps_its_layout_as_the_months_go_by(imp):
    imp.visit([["Device", "Kind", JUL], [P1, "Plan", 5], [P1, "Actual", 4]])
    assert imp.again([["Device", "Kind", AUG], [P1, "Plan", 7], [P1, "Actual", 6]]) == {AUG: {P1: 7}}


def test_snapshots_steps_and_sums_are_counted_once(imp):
    for heading, values in (("Taken", [datetime(2022, 6, 20), datetime(2022, 6, 27)]), ("Zorp", ["x", "y", "z"])):
        export = [[heading, *HEAD], *([value, *line] for value in values for line in LINES)]
        assert len([subject for subject in imp.asks(export) if subject != heading]) == len(values)
        assert imp.visit(export) == RIGHT
    shares = [("North", 0.2), ("South", 0.8), ("Everybody", 1)]
    export = [["Zorp", *HEAD], *([who, *line[:2], line[2] * share] for line in LINES for who, share in shares)]
    assert imp.asks(export) == ["Zorp: Everybody"]
    assert imp.visit(export) == RIGHT


def test_a_pivot_with_total_over_its_periods_and_their_figure_under_none(imp):
    figure = ["Qty Ordered"] * 3
    export = [[None, "Total"], [None, JUL, AUG], [None, *figure], [P1, 3000, 1500, 4500], [P2, 2000, 2500, 4500]]
    assert imp(export) == RIGHT


@pytest.mark.parametrize(("heading", "values"), [("Case", ["Base", "Upside"]), ("区分", ["生産", "販売"])])
def test_versions_of_every_order_are_not_summed(imp, heading, values):
    first, second = values
    other = [[second, period, product, units + 70] for period, product, units in LINES]
    export = [[heading, *HEAD], *([first, *line] for line in LINES), *other]
    assert imp.asks(export) == [f"{heading}: {value}" for value in values]
    assert imp.visit(export) == RIGHT


def test_a_row_for_each_component_counts_once(imp):
    rows = [[*line, f"Part {n}{k}"] for n, line in enumerate(LINES) for k in range(2 + n % 2)]
    assert imp.asks([[*HEAD, "Zorp"], *rows]) == ["Repeated figures"]
    assert imp.visit([[*HEAD, "Zorp"], *rows]) == RIGHT


@pytest.mark.parametrize(
    ("heading", "live", "dead"),
    [
        ("Actual ship date", None, datetime(2022, 6, 3)),
        ("Open flag", "Y", "N"),
        ("Deliv. Compl.", None, "X"),
        ("Open line", True, False),
        ("Storniert", "Nein", "Ja"),
        ("行业务关闭", "未关闭", "已关闭"),
    ],
)
def test_rows_that_are_over(imp, heading, live, dead):
    export = beside(heading, [live, live, dead, dead])
    assert imp.asks(export)
    assert imp.visit(export) == ONLY_JULY


def test_the_first_cancellation_takes_one_visit(imp):
    imp.visit(beside("Status", ["Open"] * 4))
    assert imp.visit(beside("Status", ["Open", "Open", "Cancelled", "Cancelled"]), remembering=True) == ONLY_JULY


def test_the_open_quantity_is_taken_even_while_it_equals_the_ordered_one(imp):
    imp.visit(beside("Qty to deliver", [3000, 2000, 1500, 2500]))
    assert imp.again(beside("Qty to deliver", [3000, 2000, 0, 0]))[JUL] == RIGHT[JUL]
    assert imp.found.picture.outcome[0].startswith("Read 4 rows with 5,000 units")


def test_an_answer_about_totals_is_not_lent_to_a_report_that_says_otherwise(imp):
    imp.visit(NUMBERED, {"What the quantities are": "Totals due"})
    with pytest.raises(InputError, match="Totals due"):
        imp.again([["Daily rates (pcs per day)"], *NUMBERED])


def test_a_column_of_what_is_past_due_can_count_in_the_first_period(imp):
    export = [["Product", "Past due", JUL, AUG], [P1, 1000, 2000, 1500], [P2, None, 2000, 2500]]
    assert imp.visit(export, {"Past due": "Overdue, into the first"}, only_on_the_page=True) == RIGHT


def test_a_code_that_reads_as_a_date_and_a_quantity_that_is_a_word_are_no_dead_ends(imp):
    assert imp.visit([HEAD, *LINES, [JUL, "SUB-7000", 50], [JUL, P1, "TBD"]]) == RIGHT


def test_lines_that_were_pasted_twice(imp):
    export = [*NUMBERED, *NUMBERED[1:3]]
    assert imp.asks(export) == ["Repeated lines"]
    assert imp.visit(export) == RIGHT
    assert imp([HEAD, *[[JUL, P1, 5]] * 200]) == {JUL: {P1: 1000}}


def test_an_order_book_has_overdue_lines_later_months_and_other_materials(imp):
    due = [(P1, 6, 24, 2800), (P1, 7, 8, 28000), (P1, 7, 19, 56000), (P2, 7, 26, 2800), (P2, 9, 14, 5600)]
    due += [(f"LF-{n}", 7, 1 + n, 999) for n in range(20)]
    export = [["Material", "Delivery date", "Open qty"], *([p, datetime(2022, m, d), q] for p, m, d, q in due)]
    new = "Periods that the workbook does not have"
    for settings in ({}, TOTALS):
        added = {"Jun 2022": {P1: 100}, JUL: {P1: 3000, P2: 100}, "Sep 2022": {P2: 200}}
        assert imp.visit(export, **settings).items() >= added.items()
        assert "Products that we do not have" in imp.asks(export, **settings)
        folded = imp.visit(export, {new: "Overdue into first, ignore later ones"}, **settings)
        assert (folded[JUL], "Sep 2022" in folded) == ({P1: 3100, P2: 100}, False)


def test_figures_that_no_day_could_hold_look_like_totals(imp):
    export = [HEAD, [JUL, P1, 420_000]]
    assert imp.asks(export) == ["What the quantities are"]
    assert imp.visit(export) == {JUL: {P1: 15_000}}


@pytest.mark.parametrize(
    ("text", "stops"),
    [("Some data may have been omitted.", True), ("9 rows", True), ("4 rows", False), ("Printed by PP01", False)],
)
def test_text_under_the_table(imp, text, stops):
    export = [HEAD, *LINES, [], [text]]
    if stops:
        imp.refuses(export, text)
    else:
        assert imp(export) == RIGHT


def test_a_period_is_read_as_its_cell_shows_it(imp):
    rows = [HEAD, [2022.07, P1, 3000], [2022.1, P1, 1500]]
    assert imp(Sheet(rows, formats={"A2": "0.00", "A3": "0.00"})) == {JUL: {P1: 3000}, "Oct 2022": {P1: 1500}}
    assert imp.asks(rows) == ["A month written .1"]


def test_a_fiscal_period_is_not_the_month_of_its_number(imp):
    export = [["Fiscal year", "Fiscal period", "Material", "Qty"], [2022, 4, P1, 3000]]
    assert imp.visit(export, {"Fiscal year starts in": "Apr of that year"}) == {JUL: {P1: 3000}}


def test_a_column_of_thousands_of_values_is_one_line_and_text_stays_text(imp):
    imp.visit("\n".join(["=Who,Month,Material,Qty", *(f"=C{n},{JUL},{P1},1" for n in range(3000))]).encode())
    assert len(imp.page.rows) < 15
    assert "=Who" in [row[1] for row in imp.page.rows.values()]


WORDS = st.text("bcdfgklmnprstvz", min_size=5, max_size=7).map(str.title)
BOOK = st.dictionaries(
    st.tuples(st.sampled_from([JUL, AUG]), st.sampled_from([P1, P2])), st.integers(200, 4000), min_size=2
)


@given(book=BOOK, words=st.lists(WORDS, min_size=12, max_size=12, unique=True), data=st.data())
def test_a_known_order_book_under_made_up_headings(imp, book, words, data):
    """The right orders, a stop, or a plan that is marked. One truthful visit always gives the right orders."""
    word = iter(words).__next__
    quantity = data.draw(st.sampled_from(["Qty", word()]))
    rows = [{"Month": period, "Material": product, quantity: units} for (period, product), units in book.items()]
    truth = {quantity: "Quantity", "What the quantities are": "Daily rates", "Repeated lines": "Ignore"}
    tricks = data.draw(st.sets(st.sampled_from(["dead", "rival", "noise", "steps", "pasted"])))
    if "dead" in tricks:
        heading, live, dead = word(), word(), word()
        rows = [row | {heading: live} for row in rows] + [rows[0] | {heading: dead, quantity: 77}]
        truth |= {f"{heading}: {live}": "Read", f"{heading}: {dead}": "Ignore"}
    if "rival" in tricks:
        heading = word() if quantity == "Qty" else data.draw(st.sampled_from(["Qty", word()]))
        rows = [row | {heading: row[quantity] + data.draw(st.integers(0, 900))} for row in rows]
        truth[heading] = "Ignore"
    if "noise" in tricks:
        heading, values = word(), st.sampled_from([word(), 17, 0.25, None])
        rows = [row | {heading: data.draw(values)} for row in rows]
        truth[heading] = "Ignore"
    if "steps" in tricks:
        heading, first, second = word(), word(), word()
        rows = [row | {heading: step} for row in rows for step in (first, second)]
        truth |= {f"{heading}: {first}": "Ignore", f"{heading}: {second}": "Read"}
    if "pasted" in tricks:
        rows *= 2
    headings = data.draw(st.permutations(list(rows[0])))
    export = [headings, *([row[heading] for heading in headings] for row in rows)]
    right = {}
    for (period, product), units in book.items():
        right.setdefault(period, {})[product] = units

    try:
        assert imp(export) == right or not imp.found.agreed
    except InputError as stop:
        assert stop.questions
    assert imp.visit(export, truth, only_on_the_page=True) == right
    assert imp.found.agreed
