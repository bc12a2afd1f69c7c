"""The worksheet functions, called through xlwings' own Windows dispatcher with stand-ins for COM."""

import importlib
import sys
from inspect import signature
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import xlwings

from ovens_xl.excel import functions
from tests.support.books import july

LEFT_OUT = -2147352572
PLANT = list(july().values())


class Engine:
    """The part of xlwings' back end that converts values. A dict stands for an error cell."""

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if isinstance(value, dict):
                return value["error"] if err_to_str else None
            return empty_as if value == "" else value

        return [[clean(value) for value in row] for row in data]


@pytest.fixture(scope="module")
def call():
    with pytest.MonkeyPatch.context() as patch:
        for module in ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server"):
            patch.setitem(sys.modules, module, MagicMock())
        patch.setattr(xlwings, "_xlwindows", MagicMock(is_range_instance=lambda _: False), raising=False)
        patch.setattr(xlwings, "engines", {"excel": SimpleNamespace(impl=Engine())})
        udfs = importlib.import_module("xlwings.udfs")
        patch.setattr(xlwings, "func", udfs.xlfunc)
        patch.setattr(xlwings, "arg", udfs.xlarg)
        importlib.reload(functions)

        def call(name, *arguments, places=""):
            count = len(signature(functions.FUNCTIONS[name]).parameters)
            passed = (places + "\n" * count, *arguments, *[LEFT_OUT] * (count - len(arguments)))
            result = udfs.call_udf("ovens_xl.excel.functions", name, passed)
            return result[0][0] if len(result) == len(result[0]) == 1 else result

        yield call


def test_magazines(call):
    assert call("OVEN_MAGAZINES", 7250.0, 300.0) == 25
    assert call("OVEN_MAGAZINES", "7,200", 300.0) == 24
    assert call("OVEN_MAGAZINES", [[7250, 5846, 9907, 11800, None]], [[300], [250], [160], [160], [150]]) == [
        [25, 24, 62, 74, 0]
    ]
    assert "differ in size" in call("OVEN_MAGAZINES", [[1, 2]], [[1, 2, 3]])
    assert call("OVEN_MAGAZINES", 5.0, 0.0, places="\nProducts\t7\t2").startswith("Oven Planner: Products!B7: ")


def test_cycles_per_day(call):
    assert [call("OVEN_CYCLES_PER_DAY", *arguments) for arguments in [(), (120.0,), (0.125, 6.0, 3.0, "50%")]] == [
        7,
        10,
        4,
    ]
    assert "not a number" in call("OVEN_CYCLES_PER_DAY", "long")


def test_the_functions_of_a_plan(call):
    assert (call("OVEN_LAST_CYCLE", *PLANT), call("OVEN_FITS", *PLANT, "july 2022", 2.0)) == (6, True)
    header, *loads = call("OVEN_SCHEDULE", *PLANT)
    assert (header[4], len(loads), sum(row[4] for row in loads)) == ("Magazines", 22, 185)
    gantt = call("OVEN_GANTT", *PLANT, LEFT_OUT, "II")
    assert ({len(row) for row in gantt}, gantt[4], " + " in str(gantt)) == ({8}, ["Oven 4", *[""] * 7], True)
    assert call("OVEN_OCCUPANCY", *PLANT)[-1] == ["All ovens", 185, 22, 185 / 198]


def test_headroom(call):
    assert call("OVEN_HEADROOM", *PLANT, LEFT_OUT, "II", "product 3") == 8493
    assert call("OVEN_HEADROOM", *PLANT)[:2] == [["Product", "Headroom"], ["Product 1", 17050]]
    assert "Did you mean" in call("OVEN_HEADROOM", *PLANT, LEFT_OUT, "I", "Prodcut 3")


def test_an_order_that_does_not_fit_and_downtime(call):
    downtime = [["Oven", "From cycle", "To cycle"], ["Oven 3", 1, 7]]
    arguments = *PLANT, LEFT_OUT, "II", LEFT_OUT, downtime
    assert (call("OVEN_FITS", *arguments), call("OVEN_LAST_CYCLE", *arguments)) == (False, "Does not fit: 11 short")
    assert call("OVEN_SCHEDULE", *arguments)[-1][:5] == ["Does not fit", "", "", "Product 4", 11]


def test_bad_input_gives_a_message_with_the_cell(call):
    tables = july(quantities=(1, {"error": "#REF!"}, 0, 0, "x"))
    message = call("OVEN_FITS", *tables.values(), places="My orders\t4\t2")
    assert message.startswith("Oven Planner: My orders!E5: This cell shows the error #REF!")
    assert message.endswith("(1 more: press Check inputs)")
    two_periods = [*PLANT[0], ["Aug 2022", 28, 1, 1, 1, 1, 1]]
    assert "one period" in call("OVEN_FITS", two_periods, *PLANT[1:])


def test_one_short_solve_serves_all_functions_until_an_input_changes(call, monkeypatch):
    jobs, plan_days = [], functions.plan_days
    monkeypatch.setattr(functions, "plan_days", lambda job: jobs.append(job) or plan_days(job))
    for units in (11, 11, 12):
        for name in ("OVEN_FITS", "OVEN_GANTT"):
            call(name, *july(quantities=(units, 0, 0, 0, 0)).values())
    assert [job.time_limit for job in jobs] == [2, 2]
