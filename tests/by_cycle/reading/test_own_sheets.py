"""What planners add to the workbook's own sheets stops nothing, or is a question that the Import sheet settles."""

from datetime import time

import pytest

from ovens_xl import InputError
from tests.support.books import JULY, july, read
from tests.support.exports import HEAD, JUL, P1, P2, answering

CAPACITY = july()["Capacity"]


def subjects(tables):
    with pytest.raises(InputError) as stop:
        read(tables)
    assert list(stop.value.faults) == stop.value.questions
    return [question.subject for question in stop.value.questions]


def test_a_sum_with_no_label_is_no_oven():
    assert len(read(july(Capacity=[*CAPACITY, [None, 45, 35]])).problem.ovens) == 5
    with pytest.raises(InputError, match="Capacity!A7: This cell is empty"):
        read(july(Capacity=[*CAPACITY, [None, 9, 7]]))


def test_formulas_that_are_filled_down_may_show_their_zero_as_a_date():
    orders = [HEAD, *([JUL, *order] for order in JULY.items()), [time(0), 0, 0]]
    assert [period.orders for period in read(july(Orders=orders)).problem.periods] == [JULY]


def test_a_column_that_is_worked_out_beside_ours_can_stay():
    tables = july(Capacity=[[*CAPACITY[0], "Magazines per day"], *([*row, 63] for row in CAPACITY[1:])])
    assert subjects(tables) == ["Magazines per day"]
    ovens = read(tables | answering({"Magazines per day": "Ignore"})).problem.ovens
    assert {oven.magazines for oven in ovens} == {9}


def test_a_setting_under_another_name_is_taught_and_a_row_of_ones_own_ignored():
    tables = july(Settings=[["Setting", "Value"], ["Bake time (h)", 2], ["Owner", "Planning"]])
    answers = {"Bake time (h) on Settings": "Cure minutes", "Owner on Settings": "Ignore"}
    assert subjects(tables) == list(answers)
    assert read(tables | answering(answers)).problem.settings.cure_minutes == 120


def test_a_taught_heading_may_say_per_magazine():
    tables = july(Products=[["Product", "Qty/Mag"], *july()["Products"][1:]])
    tables |= answering({"Qty/Mag on Products": "Units per magazine"})
    assert read(tables).problem.product[P1].units_per_magazine == 300


def test_an_oven_that_is_not_in_service_is_asked_about():
    tables = july(Capacity=[[*CAPACITY[0], "In service"], *([*row, row[0] != "Oven 4"] for row in CAPACITY[1:])])
    assert subjects(tables) == ["In service: FALSE"]
    assert "Oven 4" not in read(tables | answering({"In service: FALSE": "Ignore"})).problem.oven


def test_a_product_that_is_only_listed_may_be_inactive():
    heading, *rows = july()["Products"]
    products = [[*heading, "Active"], *([*row, "Y" if row[0] in JULY else "N"] for row in rows)]
    assert len(read(july(Products=products)).problem.products) == 5


def test_a_qualification_that_is_pending_is_asked_about():
    tables = july(
        Eligibility=[["Oven", "Product", "Qual status"], ["Oven 1", P1, "Released"], ["Oven 1", P2, "Pending"]]
    )
    assert subjects(tables) == ["Qual status: Pending"]
    assert read(tables | answering({"Qual status: Pending": "Ignore"})).problem.oven["Oven 1"].eligible == {P1}


def test_a_product_called_k_is_no_unit():
    names = ["K", "1000", "C", "D", "E"]
    assert read(july(names)).problem.periods[0].orders == {"K": 7250, "1000": 5846, "C": 9907, "D": 11800}


def test_a_half_under_a_percent_sign_could_be_either():
    capacity = [[*CAPACITY[0], "Down chance %"], *([*row, 0.5] for row in CAPACITY[1:])]
    for sheets in ({"Capacity": capacity}, {"Settings": [["Setting", "Value"], ["Oven down chance %", 0.5]]}):
        with pytest.raises(InputError, match=r"could be 0\.5% or 50%"):
            read(july(**sheets))
