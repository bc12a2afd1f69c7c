"""Each button's Python entry point, on a live workbook."""

import io
from datetime import date, timedelta

import pytest

from ovens_xl.excel import ribbon
from ovens_xl.excel.open_book import OpenBook
from tests.support.books import JULY, table_under


@pytest.fixture
def desk(live, workbook):
    live.open(workbook).type("Start", "B10", [["Jul 2022"]])
    yield live
    assert (live.app.screen_updating, live.app.calculation, live.app.status_bar) == (True, "automatic", False)


def status(desk):
    return desk.value("Start", "B16")


def active(desk):
    return desk.book.sheets.active.name


def test_pressing_through_every_planning_button(desk, capfd):
    desk.type("Oven Planner", "B3", [["waiting"]])
    for press, sheet, words in [
        (ribbon.check_inputs, "Checks", "no faults: 5 products, 5 ovens and 6 periods"),
        (ribbon.solve_model_i, "Gantt I", "Model I: Proved optimal. 22 runs, 93% full, and the last ends at 00:54"),
        (ribbon.solve_model_ii, "Gantt II", "21 runs"),
        (ribbon.compare_both, "Comparison", "2 plans, all proved optimal"),
        (ribbon.plan_underfill, "Underfill", "Every wait is within the limit"),
        (ribbon.level_month, "Month", "saves 44 runs with Model I"),
        (ribbon.promise, "Promise", "headroom"),
        (ribbon.clear_results, "Promise", "cleared"),
    ]:
        press()
        assert (active(desk), words in status(desk)) == (sheet, True)
    assert (desk.value("Gantt I", "B7"), desk.value("Orders", "C5"), desk.value("Oven Planner", "B3")) == (
        None,
        7250,
        None,
    )
    assert (desk.alerts, capfd.readouterr().err) == ([], "")


def test_faults_go_to_checks_with_links_and_leave_the_results(desk):
    ribbon.solve_model_i()
    desk.type("Capacity", "B6", [["nine"]])
    ribbon.solve_model_i()
    book = desk.saved()
    assert (active(desk), status(desk)) == ("Checks", "1 fault to mend. See the Checks sheet.")
    assert book["Checks"]["B6"].value == """=HYPERLINK("#'Capacity'!B6","Capacity!B6")"""
    assert table_under(book["Summary"], "Period")[0]["Runs"] == 22
    assert "OUT OF DATE" in desk.value("Summary", "A2")


def test_an_unexpected_error_gives_a_sentence_and_a_log(desk, monkeypatch, tmp_path):
    monkeypatch.setattr("ovens_xl.actions.plan.plan_days", lambda *_: 1 / 0)
    ribbon.solve_model_i()
    assert desk.alerts == [status(desk)]
    assert str(tmp_path / "oven-planner.log") in status(desk)
    assert "ZeroDivisionError" not in status(desk)
    assert "ZeroDivisionError" in (tmp_path / "oven-planner.log").read_text()


def test_progress_shows_and_a_second_click_does_nothing(desk, monkeypatch):
    seen, progress = [], OpenBook.progress

    def click_again(opened, done, total):
        progress(opened, done, total)
        ribbon.add_period()
        seen.append((status(desk), desk.app.status_bar))

    monkeypatch.setattr(OpenBook, "progress", click_again)
    ribbon.compare_both()
    assert seen[0] == ("Planning: 0 of 1 done…", "Oven Planner: Planning: 0 of 1 done…")
    assert desk.value("Orders", "A11") is None


def test_add_period_follows_the_4_4_5_calendar(desk):
    for _ in range(3):
        ribbon.add_period()
    assert desk.value("Orders", "A11:C13") == [["Jan 2023", 28, 0], ["Feb 2023", 28, 0], ["Mar 2023", 35, 0]]


def test_import_asks_before_it_replaces_typed_orders(desk, tmp_path):
    (export := tmp_path / 'it\'s "new".csv').write_text(
        "Period,Material,Qty\nJul 2022,Product 1,1\nJul 2022,Product 1,2\n"
    )
    desk.type("Oven Planner", "B2", [[str(export)]])
    desk.answer = "no"
    ribbon.import_orders()
    assert desk.value("Orders", "C5:F5") == list(JULY.values())
    assert "Replace the orders typed for Jul 2022?" in desk.alerts[0]

    desk.answer = "yes"
    ribbon.import_orders()
    assert desk.value("Orders", "B5:F6") == [[28, 3, 0, 0, 0], [28, 6953, 4450, 10380, 12392]]
    assert (active(desk), "summed to 3" in str(desk.value("Checks", "C6:C12"))) == ("Checks", True)


def test_pin_runs_takes_the_model_of_the_gantt_in_view(desk):
    ribbon.compare_both()
    desk.type("Oven Planner", "B2", [[6]])
    ribbon.pin_runs()
    assert "Gantt sheet" in desk.alerts[0]

    for _ in range(2):  # Pinning again replaces the pins.
        desk.book.sheets["Gantt II"].activate()
        ribbon.pin_runs()
    assert sum(filter(None, desk.value("Pins", "E5:E90"))) == 185
    ribbon.level_month()
    assert "Model I was left out" in desk.value("Checks", "C6")


def test_solve_live_paints_the_open_workbook_from_outside(desk, cli, monkeypatch, workbook):
    desk.type("Orders", "G5", [[150]])
    assert cli("solve", workbook, "--live", "--period", "Jul 2022")[0] == 0
    assert desk.value("Summary", "G17") == 186
    assert "is not open" in cli("solve", "other.xlsm", "--live")[2]

    (export := workbook.with_name("orders.csv")).write_text("Period,Product,Qty\nJul 2022,Product 1,1\n")
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    assert (cli("solve", workbook, "--live", "--orders", export)[0], desk.value("Orders", "C5")) == (2, 7250)


def test_with_no_workbook_to_tell_the_add_in_gets_a_sentence():
    with pytest.raises(SystemExit, match="unexpected error"):
        ribbon.solve_model_i()


def test_import_plan_and_pin_lots(desk, tmp_path):
    (export := tmp_path / "mes.csv").write_text("Lot,Product,Quantity\n007,Product 1,900\nA2,Product 2,500\n")
    tomorrow = date.today() + timedelta(days=1)
    for press, argument, sheet, words in [
        (ribbon.import_lots, str(export), "Checks", "Read 2 lots with 1,400 units"),
        (ribbon.plan_lots_unmixed, "", "Timeline", "Model I: Proved optimal (2 runs"),
        (ribbon.plan_lots, "", "Timeline", "Model II: Proved optimal (1 run"),
        (ribbon.pin_lots, f"{tomorrow} 23:00", "Lots", "Pinned 2 lots"),
    ]:
        desk.type("Oven Planner", "B2", [[argument]])
        press()
        assert (active(desk), words in status(desk)) == (sheet, True), status(desk)
    assert desk.value("Lots", "A5") == "007"
    assert desk.value("Lots", "H5") == desk.value("Lots", "H6") in ("Oven 1", "Oven 2", "Oven 5")
    assert "OUT OF DATE" in desk.value("Timeline", "A2")
