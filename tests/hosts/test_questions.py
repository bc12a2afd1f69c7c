"""A question goes on the Import sheet, and its answer holds on both hosts and at every way in."""

import openpyxl
import pytest

from ovens_xl import InputError, read_workbook
from ovens_xl.actions.outcome import show_faults
from ovens_xl.book.book import Book
from ovens_xl.excel import ribbon
from ovens_xl.hosts.live.live_host import LiveHost
from tests.support.books import july, rows_of, save
from tests.support.exports import HEAD, JUL, LINES, P1, P3, RIGHT, Sheet, write

EXPORT = "Month,Material,Qty (wafers)\nJul 2022,=A-1,6\nTotal,,6\n"


def choices_of(sheet, cell):
    (rule,) = [rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref]
    (row,) = sheet[rule.formula1.lstrip("=").split("!")[-1].replace("$", "")]
    return [choice.value for choice in row]


def test_asked_and_answered_from_the_ribbon(live, workbook, tmp_path):
    (export := tmp_path / "export.csv").write_text(EXPORT)
    live.open(workbook).type("Oven Planner", "B2", [[str(export)]])
    for _ in range(2):  # Asking again adds no second row.
        ribbon.import_orders()
    assert (live.book.sheets.active.name, live.value("Orders", "C5")) == ("Import", 7250)
    assert "2 questions to answer on the Import sheet" in live.value("Start", "B16")
    assert live.value("Import", "A4:A7") == ["In the export", "wafers", "=A-1", None]
    assert choices_of(live.saved()["Import"], "B6")[:3] == ["Ignore", P1, "Product 2"]

    live.type("Import", "B5", [[500], [P1]])
    ribbon.import_orders()
    assert live.value("Orders", "C5:D5") == [3000, 0]
    for words in (
        'Quantity in C "Qty (wafers)"',
        "1 used, 1 skipped",
        "3,000 units, and the file's own total is 3,000",
    ):
        assert words in live.alerts[0]


def test_asked_and_answered_from_the_command_line_and_the_api(cli, tmp_path):
    (export := tmp_path / "export.csv").write_text(EXPORT)
    path = save(july(Import=[["My own import"]]), tmp_path / "in.xlsx")
    code, _, said = cli("solve", path, "--orders", export, "--in-place")
    book = openpyxl.load_workbook(path)
    assert (code, "Import (plan)" in said, rows_of(book["Import"])) == (2, True, [["My own import"]])
    assert choices_of(book["Import (plan)"], "B5") == ["1", "1000", "1000000"]

    book["Import (plan)"]["B5"], book["Import (plan)"]["B6"] = "500", P1
    book.save(path)
    assert cli("solve", path, "--orders", export, "--json")[0] == 0
    assert read_workbook(path, orders=export).periods[0].orders == {P1: 3000}


@pytest.mark.parametrize("look", [{"hidden_rows": [2]}, {"struck": ["B2"]}], ids=["hidden", "struck"])
def test_an_open_workbook_is_read_as_it_is_seen(live, tmp_path, look):
    live.open(write(tmp_path / "in.xlsx", july(Orders=Sheet([HEAD, [JUL, P3, 4000], *LINES], **look))))
    book = Book(LiveHost(live.book))
    with pytest.raises(InputError, match=r"Orders!B2") as stop:
        book.read()
    show_faults(book, stop.value)
    live.type("Import", "B5", [["Ignore"]])
    assert {period.name: period.orders for period in Book(LiveHost(live.book)).read().problem.periods} == RIGHT
