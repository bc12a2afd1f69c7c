"""Delimited text, and its encodings."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ovens_xl import InputError


def rows_of(export):
    return [list(row.values()) for row in export.grid("").rows.values()]


@given(
    st.lists(st.lists(st.sampled_from(["a", '5" é', "1,5", "x;y", "製|", "two\nlines"]), min_size=3, max_size=3)),
    st.sampled_from("\t;,|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]),
)
def test_what_a_writer_quoted_comes_back(opened, rows, separator, end, encoding):
    rows = [["Month", "Product", "Remark", "Qty"], *(["Jul", *row] for row in rows)]
    csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=end, quoting=csv.QUOTE_ALL).writerows(rows)
    export = opened(text.getvalue().encode(encoding))
    assert (rows_of(export), export.assumed_encoding) == (rows, "")


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ('A,"Green" mould,3', ["A", "Green mould", "3"]),
        ('A,12" wafer,3', ["A", '12" wafer', "3"]),
        ('="000123","=""007""",3', ["000123", "007", "3"]),
        (
            'A,"Plant 1, Gate 2, Penang\nBay 3, Dock 4, left",3',
            ["A", "Plant 1, Gate 2, Penang\nBay 3, Dock 4, left", "3"],
        ),
    ],
)
def test_quotation_marks(opened, line, values):
    assert rows_of(opened(f"Product,Remark,Qty\n{line}"))[1:] == [values]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('A,1,x\nB,2,"big\nC,3,x\n', "line 3 is not closed"),
        ('A,1,"big', "line 2 is not closed"),
        ('A,1,"big\n' + "B,2,x\n" * 30_000, "line 2 is not closed"),
        ('A,1,"big\nB,2,x\nC,3,5"\n', "line 2 makes one value of the rows down to line 4"),
        ('A,1,x\nB,2,"\nC,3,"\n', "line 3 makes one value"),
        ('A, 1, "big\nB, 2, 5"\n', "line 2 makes one value"),
    ],
    ids=range(6),
)
def test_a_quotation_that_would_lose_rows_is_refused(opened, lines, words):
    with pytest.raises(InputError, match=words):
        opened(f"Product,Qty,Remark\n{lines}").grid("")


def test_a_declared_separator_and_the_widths_of_rows(opened):
    export = opened("sep=~\r\nProduct~Qty~Remark\r\nA~1,5~\r\n\r\nB~2")
    assert export.grid("").rows == {
        1: {1: "Product", 2: "Qty", 3: "Remark"},
        2: {1: "A", 2: "1,5"},
        4: {1: "B", 2: "2"},
    }
    assert export.widths == {1: 3, 2: 3, 3: 0, 4: 2}
    assert export.description == 'UTF-8 text separated by "~"'


WRITING = [
    (1250, "cp1250", "Ilość zamówień, część"),
    (1251, "cp1251", "Количество заказов"),
    (1252, "cp1252", "Gehäuse groß, 5 µm"),
    (1253, "cp1253", "Ποσότητα παραγγελίας"),
    (1254, "cp1254", "Sipariş miktarı, küçük"),
    (1255, "cp1255", "כמות הזמנה"),
    (1256, "cp1256", "كمية الطلب"),
    (1257, "cp1257", "Pasūtījuma daļa"),
    (1258, "cp1258", "Đơn đa năng"),
    (874, "cp874", "จำนวนสั่งซื้อ"),
    (932, "cp932", "受注数量の表"),
    (936, "gb18030", "订单数量 封装"),
    (949, "cp949", "주문 수량"),
    (950, "cp950", "訂單數量 封裝"),
    (850, "cp850", "Gehäuse groß für"),
]


@pytest.mark.parametrize(("page", "codec", "words"), WRITING)
def test_a_known_word_anywhere_in_the_file_tells_the_code_page(opened, page, codec, words):
    export = opened(("Product;Qty\n" + "A;1\n" * 5000 + f"{words};2").encode(codec), [words])
    assert (rows_of(export)[-1], export.assumed_encoding) == ([words, "2"], f"code page {page}")


@pytest.mark.parametrize(("page", "codec", "words"), [case for case in WRITING if case[0] not in (1253, 1255, 1257)])
def test_without_known_words_the_most_plausible_page_is_taken(opened, page, codec, words):
    """Without a known word, Greek and Hebrew pass for Cyrillic, and this Latvian for French."""
    assert rows_of(opened(f"Remark;Qty\n{words};2".encode(codec)))[-1] == [words, "2"]


@pytest.mark.parametrize(("codec", "word"), [("cp950", "四"), ("cp932", "ポ"), ("cp1252", "é")])
def test_a_bar_within_or_after_a_character_shifts_nothing(opened, codec, word):
    export = opened(f"Product|Remark|Qty\nA|{word}|3\nB|x|4".encode(codec))
    assert [row[2:] for row in rows_of(export)] == [["Qty"], ["3"], ["4"]]


def test_two_pages_that_find_different_products_are_refused(opened):
    with pytest.raises(InputError, match=r"1252 or 1251.*Save it as UTF-8"):
        opened("Product;Qty\né 1;5".encode("cp1252"), ["é 1", "й 1"])
