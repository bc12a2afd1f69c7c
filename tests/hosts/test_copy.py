"""What a copy keeps, what it says it lacks, and what is written when it cannot be whole."""

import io
import posixpath
import re
import zipfile
from datetime import datetime

import openpyxl
import pytest
from defusedxml.ElementTree import fromstring
from PIL import Image

from ovens_xl import plan_workbook, read_workbook
from ovens_xl.hosts.file.file_host import FileHost
from tests.hosts.test_file import parts, rewritten, written
from tests.support.books import JULY, july, save, text_on

SHEET = "xl/worksheets/sheet1.xml"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def plain(tmp_path):
    return written(tmp_path / "in.xlsx", lambda *_: None)


def picture():
    data = io.BytesIO()
    Image.new("RGB", (4, 4)).save(data, "png")
    return {"image_data": data, "url": "https://example.com/ovens"}


def checks_of(copy):
    return text_on(openpyxl.load_workbook(copy)["Checks"])


def add_part(path, name, data, links, kind):
    link = f'<Relationship Id="rId90" Type="{LINKS}/{kind}" Target="/{name}"/></Relationships>'
    rewritten(path, b"</Relationships>", link.encode(), links)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(name, data)


def assert_sound_links(copy):
    content = parts(copy)
    kinds = {"hlinkClick": "hyperlink", "pageSetup": "printerSettings", "legacyDrawing": "vmlDrawing", "blip": "image"}
    for name, data in content.items():
        folder, file = posixpath.split(name)
        listing = content.get(posixpath.join(folder, "_rels", f"{file}.rels"), b"<none/>")
        links = {link.get("Id"): link.attrib for link in fromstring(listing)}
        for element, link in re.findall(r'<(?:\w+:)?(\w+)[^<>]* r:(?:id|embed)="(\w+)"', data.decode("latin-1")):
            kind, target = posixpath.basename(links[link]["Type"]), links[link]["Target"]
            assert kind == kinds.get(element, kind)
            part = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            assert "TargetMode" in links[link] or part in content


@pytest.mark.parametrize("element", ["calcPr", "workbookPr", "bookViews"])
def test_a_workbook_needs_none_of_its_optional_elements(tmp_path, element):
    path = plain(tmp_path)
    found = re.search(f"<{element}( [^>]*/>|>.*</{element}>)".encode(), parts(path)["xl/workbook.xml"])
    rewritten(path, found[0], b"", "xl/workbook.xml")
    assert "copy" not in checks_of(plan_workbook(path, model="I"))


@pytest.mark.filterwarnings("ignore:Cannot parse header")
def test_what_needs_no_editing_is_carried_as_it_is(tmp_path):
    def more(book, orders):
        orders.write_comment("A1", "a note", {"width": 333})
        orders.insert_image("J1", "logo.png", picture())
        orders.set_header("Page &P")
        orders.set_landscape()
        orders.conditional_format("C2:G2", {"type": "cell", "criteria": ">", "value": 1, "format": book.add_format()})
        orders.data_validation("B2", {"validate": "integer", "criteria": ">", "value": 0})
        book.define_name("Days", "=Orders!$B$2")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Orders!$C$2:$F$2"})
        book.add_chartsheet("Trend").set_chart(chart)

    path = written(tmp_path / "in.xlsx", more)
    add_part(path, "xl/printerSettings/p.bin", b"tray 2", "xl/worksheets/_rels/sheet1.xml.rels", "printerSettings")
    rewritten(path, b"<pageSetup ", b'<pageSetup r:id="rId90" ')
    add_part(path, "docMetadata/LabelInfo.xml", b"<labels/>", "_rels/.rels", "classificationlabels")
    add_part(path, "customXml/item1.xml", b"<mine/>", "xl/_rels/workbook.xml.rels", "customXml")
    copy = plan_workbook(path, model="I")
    kept = [data for name, data in parts(path).items() if re.search(r"drawings/\w+\.|charts/|print|Label|item", name)]
    assert len(kept) == 7
    assert set(kept) <= set(parts(copy).values())
    assert b"<oddHeader>Page &amp;P</oddHeader>" in parts(copy)[SHEET]
    assert "lacks" not in checks_of(copy)
    assert_sound_links(copy)


def test_the_marks_that_excel_leaves_are_no_loss(workbook):
    marks = b'xmlns:xr="urn:revision" xmlns:mc="urn:compatibility" mc:Ignorable="xr" xr:uid="{1}"'
    rewritten(workbook, b"<worksheet ", b"<worksheet " + marks + b" ")
    rewritten(workbook, b'<row r="1" ', b'<row r="1" xr:dyDescent="0.25" ')
    rewritten(workbook, b"<pageMargins ", b'<phoneticPr fontId="1" type="noConversion"/><pageMargins ')
    control = b'<mc:Choice Requires="x14"><controls><control shapeId="1025" name="Button 1"/></controls></mc:Choice>'
    rewritten(workbook, b"</worksheet>", b"<mc:AlternateContent>" + control + b"</mc:AlternateContent></worksheet>")
    features = b'<extLst><ext uri="{2}"><calcFeatures><feature name="microsoft.com:RD"/></calcFeatures></ext></extLst>'
    rewritten(workbook, b"</workbook>", features + b"</workbook>", "xl/workbook.xml")
    add_part(
        workbook, "xl/calcChain.xml", b'<calcChain><c r="A1"/></calcChain>', "xl/_rels/workbook.xml.rels", "calcChain"
    )
    copy = plan_workbook(workbook, period="Jul 2022")
    assert "lacks" not in checks_of(copy)
    assert "lacks" not in checks_of(plan_workbook(copy, period="Jul 2022"))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (lambda book, mine: mine.insert_checkbox("A1", True), "checkboxes"),
        (lambda book, mine: mine.write_rich_string("A1", "a", book.add_format({"bold": 1}), "b"), "mixed formatting"),
        (lambda book, mine: mine.write_dynamic_array_formula("A1", "=SEQUENCE(2)"), '"Mine" the copy lacks the spill'),
        (lambda book, mine: mine.unprotect_range("A1"), "editable ranges"),
        (lambda book, mine: (mine.merge_range("A1:B1", "over"), mine.write("B1", "under")), "content of B1"),
        (lambda book, mine: mine.write("A1", 1e9, book.add_format({"num_format": "yyyy-mm-dd"})), "content of A1"),
    ],
)
def test_a_loss_is_named_on_stderr_and_on_checks(cli, tmp_path, more, words):
    def with_a_picture(book, orders):
        orders.insert_image("J1", "logo.png", picture())
        more(book, book.add_worksheet("Mine"))

    code, _, err = cli("solve", written(tmp_path / "in.xlsx", with_a_picture), "--model", "I")
    assert (code, words in err) == (0, True)
    assert words in checks_of(tmp_path / "in.planned.xlsx")
    assert "only the inputs" not in err


def test_a_feature_that_has_no_name_here_is_still_reported(tmp_path):
    path = plain(tmp_path)
    rewritten(path, b"</worksheet>", b'<extLst><ext uri="{3}"><hologram depth="3"/></ext></extLst></worksheet>')
    add_part(path, "xl/scent.bin", b"\x01", "xl/_rels/workbook.xml.rels", "scent")
    checks = checks_of(plan_workbook(path, model="I"))
    assert 'On the sheet "Orders" the copy lacks the feature "hologram".' in checks
    assert 'The copy lacks the workbook\'s feature "scent".' in checks


def test_what_lay_on_a_repainted_sheet_is_named_and_leaves_no_broken_link(tmp_path):
    def more(book, _):
        summary = book.add_worksheet("Summary")
        summary.write("A1", "Summary · Oven Planner")
        summary.insert_image("J1", "logo.png", picture())
        summary.insert_textbox("J9", "remember")

    copy = plan_workbook(written(tmp_path / "in.xlsx", more), model="I")
    assert re.search('"Summary" the copy lacks the links.* and text box "TextBox', checks_of(copy))
    assert_sound_links(copy)


def test_a_huge_sheet_of_ones_own_gives_a_copy_of_inputs_and_results(tmp_path, monkeypatch):
    def more(book, orders):
        book.add_worksheet("Lots").write_column("A1", range(11))
        orders.write("B2", 28, book.add_format({"num_format": "0.0"}))
        orders.set_row(8, options={"hidden": True})
        orders.set_column("M:M", options={"hidden": True})
        orders.merge_range("J20:K20", "")

    monkeypatch.setattr("ovens_xl.hosts.file.copier.MOST_OWN_CELLS", 10)
    path = written(tmp_path / "in.xlsx", more)
    (export := tmp_path / "orders.csv").write_text("Period;Material;Qty\nAug 2022;Product 1;77\n")
    copy = plan_workbook(path, model="I", orders=export)
    book = openpyxl.load_workbook(copy)
    orders = book["Orders"]
    assert 'your own sheets have 11 cells ("Lots" has the most)' in checks_of(copy)
    assert "Lots" not in book.sheetnames
    assert [period.orders for period in read_workbook(copy).periods] == [JULY, {"Product 1": 77}]
    assert orders.column_dimensions["B"].width > len("Working days")
    assert (orders["B2"].number_format, str(orders.merged_cells)) == ("0.0", "J20:K20")
    assert (orders.row_dimensions[9].hidden, orders.column_dimensions["M"].hidden) == (True, True)
    assert plan_workbook(path, model="I") == copy


def test_a_lean_copy_reads_as_the_original_does(tmp_path, monkeypatch):
    def more(book, orders):
        book.add_worksheet("Lots").write("A1", 1)
        orders.write_row("A5", ["_x0041_", "two\r\nlines", True, " padded "])
        orders.write_string("A6", "=1+1", book.add_format({"font_strikeout": True}))
        orders.write("A7", datetime(2022, 7, 1), book.add_format({"num_format": "mmm yy"}))
        orders.write_formula("A8", "=1+1")

    monkeypatch.setattr("ovens_xl.hosts.file.copier.MOST_OWN_CELLS", 0)
    host = FileHost(written(tmp_path / "in.xlsx", more))
    (copy := tmp_path / "out.xlsx").write_bytes(host.copy("Orders", [host.read("Orders")]).data)
    assert FileHost(copy).sheet_names() == ["Orders"]
    assert FileHost(copy).read("Orders") == host.read("Orders")


def test_a_style_that_openpyxl_cannot_load_is_the_stated_cause(tmp_path):
    path = plain(tmp_path)
    rewritten(path, b"</fills>", b"<fill/></fills>", "xl/styles.xml")
    copy = plan_workbook(path, model="I")
    assert re.search("only the inputs.*fails on a cell style", checks_of(copy))
    assert read_workbook(copy).periods[0].orders == JULY


def test_checking_never_loads_the_workbook_with_openpyxl(cli, tmp_path, monkeypatch):
    path = save(july(), tmp_path / "in.xlsx")
    monkeypatch.setattr("openpyxl.load_workbook", None)
    assert cli("check", path)[0] == 0


def test_backslashes_in_the_names_of_parts_lose_nothing(tmp_path):
    path = plain(tmp_path)
    content = parts(path)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in content.items():
            archive.writestr(name.replace("/", "\\"), data)
    assert "copy" not in checks_of(plan_workbook(path, model="I"))


def test_a_copy_that_nothing_saved_again_is_known_without_loading_it(tmp_path, monkeypatch):
    copy = plan_workbook(plain(tmp_path), model="I")
    with monkeypatch.context() as patch:
        patch.setattr("openpyxl.load_workbook", None)
        assert FileHost(copy).is_untouched_copy
    content = parts(copy)
    with zipfile.ZipFile(copy) as archive:
        checksum = archive.comment
    with zipfile.ZipFile(copy, "w") as archive:
        archive.comment = checksum
        for name, data in content.items():
            archive.writestr(name, data.replace(b"<v>7250</v>", b"<v>7251</v>"))
    assert not FileHost(copy).is_untouched_copy
