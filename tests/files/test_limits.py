"""A small file that asks for much is refused, with its name, the limit and a remedy."""

import io
import struct
import tracemalloc
import zipfile

import pytest

from ovens_xl import InputError
from ovens_xl.files import bounds
from ovens_xl.files.xlsx import Xlsx
from ovens_xl.sheets.area import LAST_COLUMN, LAST_ROW, Area
from tests.files.writers import (
    WRITERS,
    archive_of,
    as_ods,
    as_xml_2003,
    biff,
    flat_ods_of,
    ods_of,
    unzipped,
    wrapped,
    xls_of,
    xlsb_of,
    xlsx_of,
    xml_2003_of,
    zipped,
)
from tests.support import xlsb

NOT_XLS = [kind for kind in WRITERS if kind != "xls"]
PAGE = "<table><tr><td>Qty"
ROW = as_xml_2003([["Qty"]])
ODS_ROW = as_ods([["Qty"]])
MAIL = "MIME-Version: 1.0\n"


@pytest.fixture
def read(opened):
    """The first sheet, after a look at the top of each."""

    def read_content(content):
        export = opened(content)
        for sheet in export.sheet_names:
            export.top(sheet)
        return export.grid(export.sheet_names[0])

    return read_content


def refused(limit):
    return pytest.raises(InputError, match=rf"^export\.dat\S*: This is past the limit of {limit}.*\. [A-Z].+\.$")


@pytest.mark.parametrize("kind", NOT_XLS)
def test_a_sheet_is_as_wide_as_in_excel(read, kind):
    assert read(WRITERS[kind]([["Qty", *[""] * (LAST_COLUMN - 2), "x"]])).rows == {1: {1: "Qty", LAST_COLUMN: "x"}}
    with refused("16,384 columns"):
        read(WRITERS[kind]([["Qty", *[""] * (LAST_COLUMN - 1), "x"]]))


@pytest.mark.parametrize("kind", NOT_XLS)
def test_a_cell_is_as_long_as_in_excel(opened, kind):
    def rows(length, extent):
        export = opened(WRITERS[kind]([["Qty", "x" * length]]))
        return getattr(export, extent)(export.sheet_names[0]).rows

    assert rows(32_767, "grid") == rows(32_768, "top") == {1: {1: "Qty", 2: "x" * 32_767}}
    with pytest.raises(InputError, match=r"export\.dat!B1: This is past the limit of 32,767 characters in a cell"):
        rows(32_768, "grid")


def nest(levels):
    return "<a>" * levels + "</a>" * levels


NESTED = {
    "html": lambda levels: "<table><tr><td>" * levels + "Qty",
    "mhtml": lambda levels: archive_of("<table><tr><td>" * levels + "Qty"),
    "xml 2003": lambda levels: xml_2003_of(ROW + nest(levels - 3)),
    "flat ods": lambda levels: flat_ods_of(ODS_ROW + nest(levels - 3)),
    "ods": lambda levels: ods_of(ODS_ROW + nest(levels - 3)),
    "xlsx sheet": lambda levels: xlsx_of('<row><c t="str"><v>Qty</v></c></row>' + nest(levels - 1)),
    "xlsx styles": lambda levels: xlsx_of('<row><c t="str"><v>Qty</v></c></row>', styles=nest(levels)),
    "xlsx texts": lambda levels: xlsx_of(
        '<row><c t="s"><v>0</v></c></row>', sharedStrings=f"<sst><si><t>Qty</t></si>{nest(levels - 1)}</sst>"
    ),
}


@pytest.mark.parametrize("kind", NESTED)
def test_nesting(read, kind):
    assert read(NESTED[kind](100)).rows == {1: {1: "Qty"}}
    with refused("100 levels of nesting"):
        read(NESTED[kind](101))


MANY_SHEETS = {
    "mhtml": lambda count: (
        f"{MAIL}Content-Type: multipart/related; boundary=b\n\n" + f"--b\nContent-Type: text/html\n\n{PAGE}\n" * count
    ),
    "xml 2003": lambda count: xml_2003_of(*[ROW] * count),
    "ods": lambda count: ods_of(*[""] * count),
    "xlsx": lambda count: xlsx_of(*[""] * count),
    "xls": lambda count: xls_of(*[b""] * count),
}


@pytest.mark.parametrize("kind", MANY_SHEETS)
def test_the_number_of_sheets(opened, kind):
    assert len(opened(MANY_SHEETS[kind](1000)).sheet_names) == 1000
    with refused("1,000 sheets"):
        opened(MANY_SHEETS[kind](1001))


def repeated(text, rows=1, columns=1):
    cell = f'<table-cell number-columns-repeated="{columns}"><p>{text}</p></table-cell>'
    return f'<table-row number-rows-repeated="{rows}">{cell}</table-row>'


def with_number_style(parts):
    styles = f'<style name="a" family="table-cell" data-style-name="n"/><number-style name="n">{parts}</number-style>'
    return ods_of('<table-row><table-cell style-name="a" value-type="float" value="1"/></table-row>', styles=styles)


PARENTS = "".join(f'<style name="{n}" family="table-row" parent-style-name="{n + 1}"/>' for n in range(101))
LEVELS = "".join(f"Content-Type: multipart/related; boundary={n}\n\n--{n}\n" for n in range(11))
PAST_A_LIMIT = [
    ("16,384 columns", "," * 1_000_001),
    ("16,384 columns", "<table><tr>" + "<td colspan=16384>" * 6),
    ("16,384 columns", ods_of(repeated("x", columns=10**12))),
    ("16,384 columns", xml_2003_of('<Row><Cell Index="999999999999"><Data>1</Data></Cell></Row>')),
    ("16,384 columns", xlsx_of('<row><c r="AAAA1"/></row>')),
    ("1,048,576 rows", xlsx_of('<row r="1048577"><c><v>1</v></c></row>')),
    ("32,767 characters", "Qty,Remark\n1," + "x" * 200_000),
    ("32,767 characters", ods_of(repeated('<s c="1000"/>' * 33))),
    ("100,000,000 characters", ods_of(repeated("x" * 30_000, rows=60, columns=60))),
    ("1,000 characters in a number format", with_number_style('<number min-integer-digits="999999999"/>')),
    ("1,000 characters in a number format", with_number_style('<number decimal-places="99999999999"/>')),
    ("1,000 characters in a number format", f"{PAGE}<td style='mso-number-format:{'[' * 1001}'>"),
    ("100 levels", ods_of('<table-row style-name="0"/>', styles=PARENTS)),
    ("10 levels of nesting in a web archive", MAIL + LEVELS),
    ("10,000 characters in a header", f"{MAIL}Content-Type: text/html{';' * 10_000}\n\n{PAGE}"),
    ("10,000,000 characters in a tag", PAGE + "<!--" * 2000),
    ("10,000,000 steps", f"<style>{'a,' * 1_000_000}a{{width:0}}</style>{PAGE}"),
]


@pytest.mark.parametrize(("limit", "content"), PAST_A_LIMIT, ids=range(len(PAST_A_LIMIT)))
def test_past_a_limit(read, limit, content):
    with refused(limit):
        read(content)


SHARED_CELL = '<row><c t="s"><v>0</v></c></row>'
TALL = "<row><c><v>1</v></c></row>" * 600
PAST_A_THOUSAND = [
    ("SPANNED", "<table><tr>" + "<td rowspan=0>" * 40 + "<tr><td>" * 40),
    ("SPANNED", "<table><col span=600></table>" * 2),
    ("SPANNED", xml_2003_of(ROW + '<Row Index="2" Span="600" Hidden="1"/>' * 2)),
    ("SPANNED", xml_2003_of('<Column Index="1" Span="600"/>' * 2 + ROW)),
    ("SPANNED", ods_of(*['<table-row visibility="collapse" number-rows-repeated="600"/>'] * 2)),
    ("SPANNED", xlsx_of('<col min="1" max="600"/>' * 2)),
    ("SPANNED", xlsx_of(TALL + '<mergeCell ref="A1:B600"/>')),
    ("SPANNED", xlsb_of(xlsb.record(60, struct.pack("<4IH", 0, 599, 9, 0, 0)) * 2)),
    ("SPANNED", xls_of(b"".join(biff(0x201, struct.pack("<3H", row, 255, 0)) for row in range(4)))),
    ("MERGED", xlsx_of(TALL + '<mergeCell ref="A1:A600"/><mergeCell ref="B1:B600"/>')),
    ("MERGED", xlsx_of('<mergeCell ref="A1:B1"/>' * 1001)),
    ("TOP_CELLS", ods_of(*[repeated("x", rows=20, columns=20)] * 3)),
    ("CHARACTERS", archive_of(PAGE, PAGE, css=" " * 600)),
    ("LINES", "Qty" + "\n" * 1001),
    ("LINES", archive_of(PAGE + "\n" * 1001)),
    ("ELEMENTS", xml_2003_of(ROW + f"<Row>{'<Cell/>' * 1000}</Row>")),
    ("ELEMENTS", xml_2003_of(ROW, styles="<Style/>" * 1001)),
    ("ELEMENTS", ods_of("", styles="<style><a/></style>" * 501)),
    ("ELEMENTS", xlsx_of("", styles=f"<s>{'<a/>' * 1000}</s>")),
    ("ELEMENTS", xlsb_of(b"", styles=xlsb.record(47, bytes(6)) * 1001)),
    ("ELEMENTS", PAGE + "<a" + " b" * 1001),
    ("PAGE_TAGS", PAGE + "<b></b>" * 1000),
    ("TAG_LENGTH", PAGE + "<!--" + "x" * 1000),
    ("TAG_LENGTH", xlsx_of(f'<a b="{"x" * 40_000}"/>')),
    ("SHARED_TEXTS", xlsx_of(SHARED_CELL, sharedStrings=f"<sst>{'<si/>' * 1001}</sst>")),
    ("SHARED_TEXTS", xlsb_of(xlsb.row(1) + xlsb.cell(1, (7, bytes(4))), texts=xlsb.record(19, bytes(5)) * 1001)),
    ("STYLE_STEPS", f"<style>{'.a td {width:1}' * 40}</style>{PAGE}" + "<th><div><table><td>" * 5),
    ("ARCHIVE_PARTS", f"{MAIL}Content-Type: multipart/related; boundary=b\n\n" + "--b\n\n\n" * 1001),
]


@pytest.mark.parametrize(("name", "content"), PAST_A_THOUSAND, ids=[name for name, _ in PAST_A_THOUSAND])
def test_past_a_limit_that_is_lowered_for_speed(read, monkeypatch, name, content):
    bound = getattr(bounds, name)
    monkeypatch.setattr(bound, "most", 1000)
    with refused(f"1,000 {bound.what}"):
        read(content)


def test_the_planners_own_workbook_is_named_too():
    with refused("100 levels"):
        Xlsx("export.dat", xlsx_of(nest(100))).grid("S0")


def test_an_id_on_each_row_costs_no_steps(read, monkeypatch):
    monkeypatch.setattr(bounds.STYLE_STEPS, "most", 100)
    rows = "".join(f"<tr id=r{n}><td>x" for n in range(200))
    assert read(f"<style>#r7 td {{text-decoration: line-through}}</style><table>{rows}").appearance.struck == {(8, 1)}


def test_empty_values_may_trail_past_the_last_column(read):
    assert read("Product,Qty" + "," * 20_000).rows == {1: {1: "Product", 2: "Qty"}}


def test_stray_quotation_marks_are_named_before_the_long_value_that_they_make(read):
    with pytest.raises(InputError, match="line 2 makes one value"):
        read('Product,Qty,Remark\nA,1,"big\n' + "B,2,x\n" * 10_000 + 'C,3,5"\n')


@pytest.mark.parametrize(
    ("ref", "merged"),
    [("A1:ZZZ9999999", [Area(1, 1, LAST_ROW, LAST_COLUMN)]), ("ZZY1:ZZZ2", []), ("C1:A2", []), ("A0:B1", [])],
)
def test_a_merged_area_lies_on_the_sheet(read, ref, merged):
    assert read(xlsx_of(f'<mergeCell ref="{ref}"/>')).appearance.merged == merged


def test_a_top_keeps_only_the_hidden_lines_that_are_filled(opened):
    hidden = '<Column Span="999" Hidden="1"/><Row Span="999" Hidden="1"><Cell><Data>Qty</Data></Cell></Row>'
    seen = opened(xml_2003_of(hidden)).top("Sheet1").appearance
    assert (seen.hidden_rows, seen.hidden_columns) == ({1}, {1})


def _sharing_a_part():
    parts = unzipped(xlsx_of("", ""))
    return zipped(parts | {"xl/workbook.xml": parts["xl/workbook.xml"].replace(b'r:id="1"', b'r:id="0"')})


def _sharing_an_offset():
    data = xls_of(b"", b"")
    first, second = data.index(b"S0000") - 8, data.index(b"S0001") - 8
    return data[:second] + data[first : first + 4] + data[second + 4 :]


def _naming_each_entry_twice():
    data = bytearray(wrapped(xls_of(b"")))
    directory = 1024
    for entry, links in ((1, (2, 2)), (2, (3, 3)), (3, (-1, -1))):
        struct.pack_into("<2i", data, directory + 128 * entry + 68, *links)
    return bytes(data)


CORRUPT = {
    "a directory that is no tree": _naming_each_entry_twice(),
    "two sheets in one part": _sharing_a_part(),
    "two sheets at one offset": _sharing_an_offset(),
    "a packing that Office lacks": zipped(unzipped(xlsx_of("")), zipfile.ZIP_BZIP2),
    "a negative repeat": ods_of(repeated("x", columns=-5)),
    "a cell before the first": xml_2003_of('<Row><Cell Index="0"><Data>1</Data></Cell></Row>'),
    "a long address": xlsx_of(f'<mergeCell ref="{"A" * 60}1"/>'),
}


@pytest.mark.parametrize("fault", CORRUPT)
def test_what_no_program_writes_is_corrupt(read, fault):
    with pytest.raises(InputError, match=r"export\.dat is corrupt"):
        read(CORRUPT[fault])


def test_an_entry_that_understates_its_size_is_not_unpacked():
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(20_000_000))
        archive.filelist[0].file_size = 1000
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="corrupt"):
            Xlsx("in.xlsx", data.getvalue())
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 5_000_000
