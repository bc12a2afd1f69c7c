"""Order exports, in the forms that ERP systems and spreadsheets give them."""

import zipfile
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ovens_xl import InputError
from ovens_xl.by_cycle.reading.exports.order_import import import_orders
from ovens_xl.by_cycle.reading.problem import read_problem
from tests.support.books import JULY, PRODUCTS, grids, july, save
from tests.support.xlsb import write_xlsb

HEADINGS = ["Period", "Material", "Order Quantity", "Unit"]
ROWS = [HEADINGS, *(["Jul 2022", product, units, "PC"] for product, units in JULY.items())]
TYPED = july(quantities=(1, 1, 1, 1, 1))


def imported(path, tables=TYPED, period=None):
    sheets = grids(tables)
    found = import_orders(path, sheets, period)
    sheets["Orders"] = sheets["Orders"].edited(found.edits)
    return {period.name: period.orders for period in read_problem(sheets).problem.periods}, found


def csv(tmp_path, rows, delimiter=";", encoding="utf-8"):
    (path := tmp_path / "export.xls").write_bytes(
        "\n".join(delimiter.join(map(str, row)) for row in rows).encode(encoding)
    )
    return path


@given(
    st.sampled_from(
        [
            ("utf-8", "製"),
            ("utf-8-sig", "é"),
            ("utf-16", "ğ"),
            ("utf-16-le", "é"),
            ("utf-16-be", "é"),
            ("cp1252", "é"),
            ("cp1254", "ğ"),
            ("cp1251", "ж"),
            ("cp932", "製"),
        ]
    ),
    st.sampled_from("\t;,|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["{}", '"{:,}"', '"{:,}.000"', "{}.0"]),
    st.sampled_from(["Jul 2022", "2022-07", "01.07.2022", "7/15/2022", "202207", "2022-07-15 00:00:00"]),
    st.sampled_from([[], ["Open orders", ""], ["sep=;"]]),
)
def test_any_encoding_separator_line_end_number_and_date(tmp_path, language, delimiter, end, number, period, titles):
    encoding, letter = language
    names = [f"{letter}{letter} {n}" for n in range(1, 6)]
    rows = [
        HEADINGS,
        *([period, name, number.format(units), "PC"] for name, units in zip(names, JULY.values(), strict=False)),
    ]
    (path := tmp_path / "orders.dat").write_bytes(end.join([*titles, *map(delimiter.join, rows), ""]).encode(encoding))
    assert imported(path, july(names))[0] == {"Jul 2022": dict(zip(names, JULY.values(), strict=False))}


def test_an_sap_list_says_what_was_read_summed_skipped_and_replaced(tmp_path):
    lines = [
        "Open orders",
        "-" * 40,
        "|Sales Doc.|Item|Period  |Material |Order Quantity|BUn|Net value|",
        "-" * 40,
        "|4711      |10  |07.2022 |Product 1|    7.000,000 |ST |12,50    |",
        "|4712      |20  |07.2022 |Product 1|      250,000 |ST |12,50    |",
        "|*         |    |        |         |    7.250,000 |ST |         |",
    ]
    orders, found = imported(csv(tmp_path, [[line] for line in lines], encoding="utf-16"))
    assert (orders, found.replaced) == ({"Jul 2022": {"Product 1": 7250}}, ["Jul 2022"])
    said = "\n".join(map(str, found.notes))
    for words in (
        "Read 2 rows with 7,250 units",
        "UTF-16",
        "summed to 7,250",
        "skipped as a total",
        '"Net value" was not read',
        "Product 5 1",
    ):
        assert words in said


def test_xlsx_xlsb_html_and_xml_are_known_by_their_content(tmp_path):
    path = tmp_path / "export.csv"
    save({"Cover": [["Exported on Monday"]], "Sheet1": ROWS}, path)
    assert imported(path)[0] == {"Jul 2022": JULY}
    write_xlsb(path, ROWS)
    assert imported(path)[0] == {"Jul 2022": JULY}
    for table, row, cell in (
        ("table", "tr", "<td>{}</td>"),
        ("Table", "Row", '<Cell><Data ss:Type="String">{}</Data></Cell>'),
    ):
        body = "".join(f"<{row}>{''.join(map(cell.format, values))}</{row}>" for values in ROWS)
        path.write_text(f"<html><{table}>{body}</{table}></html>")
        assert imported(path)[0] == {"Jul 2022": JULY}


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_xls_and_ods_as_libreoffice_writes_them(office, tmp_path, suffix):
    def converted(rows):
        office.open(save({"Export": rows}, tmp_path / "source.xlsx", formulas=True))
        office("save", str(tmp_path / f"made{suffix}"))
        return (tmp_path / f"made{suffix}").replace(tmp_path / "export.txt")

    dated = [[], [None, *HEADINGS], *([None, datetime(2022, 7, 1), *row[1:]] for row in ROWS[1:])]
    assert imported(converted(dated))[0] == {"Jul 2022": JULY}
    with pytest.raises(InputError, match=r"export.txt!C2"):
        imported(converted([HEADINGS, ["Jul 2022", "Product 1", "=NA()", "PC"]]))


@pytest.mark.parametrize(
    "typed",
    [
        [["Period", "Working days", "Product 1"], ["Jun 2022", 35, 5], ["Jul 2022", 28, "junk"], ["Total", 63, 5]],
        [["Product", "Jun 2022", "Jul 2022"], ["Product 1", 5, 1], ["Product 5", None, 1]],
        [
            ["Period", "Product", "Quantity"],
            ["Jun 2022", "Product 1", 5],
            ["Jul 2022", "Product 1", 1],
            [None, "Product 1", 1],
            [None, "Product 5", 1],
        ],
    ],
)
def test_an_export_replaces_its_own_periods_and_keeps_the_others(tmp_path, typed):
    orders, _ = imported(csv(tmp_path, [*ROWS, ["2022-08", "Product 2", 9, "PC"]]), july(Orders=typed))
    assert orders == {"Jun 2022": {"Product 1": 5}, "Jul 2022": JULY, "Aug 2022": {"Product 2": 9}}


def test_a_matrix_export_fills_an_empty_orders_sheet(tmp_path):
    assert imported(csv(tmp_path, july()["Orders"]), july(Orders=[]))[0] == {"Jul 2022": JULY}


def test_days_are_summed_into_their_month_only_if_quantities_are_per_period(tmp_path):
    path = csv(tmp_path, [["Date", "Product", "Qty"], ["04/07/2022", "Product 1", 28], ["18/07/2022", "Product 1", 56]])
    assert list(imported(path)[0]) == ["Jul 2022", "2022-07-04", "2022-07-18"]
    per_period = july(Settings=[["Setting", "Value"], ["Quantities are", "per period"]])
    assert imported(path, per_period)[0] == {"Jul 2022": {"Product 1": 3}}


def test_an_export_without_periods_needs_one_chosen(tmp_path):
    path, two = (
        csv(tmp_path, [row[1:] for row in ROWS]),
        july(Orders=[["Period", *PRODUCTS], ["Jan 2022"], ["Jul 2022"]]),
    )
    assert imported(path)[0] == {"Jul 2022": JULY}
    assert imported(path, two, "jul 2022")[0] == {"Jan 2022": {}, "Jul 2022": JULY}
    with pytest.raises(InputError, match="no Period column"):
        imported(path, two)
    with pytest.raises(InputError, match="could be 2022-07-01 or 2022-01-07"):
        imported(csv(tmp_path, [HEADINGS, ["01/07/2022", "Product 1", 5, "PC"]]), two)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Period,Product,Quantity\nJul 2022,Product 1,7,250\n", "export.csv!D2: This row has more values"),
        (b'Period,Product,Quantity\nJul 2022,"Product 1,7\nJul 2022,Product 2,8\n', "quotation mark"),
        (b"Period,Product,Quantity\nJul 2022,Product 9,7\n", 'export.csv!B2: "Product 9" is not on'),
        (b"Period,Product,Quantity,Backlog qty\nJul 2022,Product 1,7,3\n", "export.csv!D1"),
        (b"Dear colleague,\nno orders today.", "No table was found"),
        (b"", "empty"),
        (bytes(range(256)), "corrupt"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "corrupt"),
    ],
)
def test_an_export_that_cannot_be_trusted_is_refused(tmp_path, content, message):
    (path := tmp_path / "export.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        imported(path)


def test_a_password_protected_ods_says_so(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "export.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    with pytest.raises(InputError, match="password-protected"):
        imported(path)


def test_a_letter_that_a_wrong_code_page_leaves_alone_is_no_unit(tmp_path):
    """In a Chinese page, the K of this name would stand by itself."""
    (path := tmp_path / "orders.csv").write_bytes("Month;Material;Qty\nJul 2022;IŞIK 1;3000\n".encode("cp1254"))
    assert imported(path, july(["Işık 1", *"BCDE"]))[0] == {"Jul 2022": {"Işık 1": 3000}}


def test_the_working_days_of_a_period_may_stand_on_any_of_its_sheets(imp):
    def export(first, second):
        head = ["Month", "Working days", "Material", "Qty"]
        north = [head, ["Mar 2023", first, "Product 1", 300]]
        return {"North": north, "South": [head, ["Mar 2023", second, "Product 2", 200]]}

    both = {"North": "Read", "South": "Read"}
    imp(export(None, 21), both)
    assert 21 in imp.found.edits.values()
    imp.refuses(export(20, 21), "An earlier sheet gives Mar 2023 20 working days", both)
