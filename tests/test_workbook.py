"""The committed workbook."""

import io
import zipfile

import openpyxl

import ovens_xl
from ovens_xl.template import template
from scripts.build_workbook import build


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_it_is_not_stale():
    built, committed = parts(build()), parts(template().read_bytes())  # unzipped, because zlib builds differ
    stale = [name for name in {*built, *committed} if built.get(name) != committed.get(name)]
    assert stale == [], "run python scripts/build_workbook.py"


def test_the_build_is_reproducible():
    assert build() == build()


def test_it_is_macro_enabled_and_holds_the_case_study(cli):
    assert b"sheet.macroEnabled.main+xml" in parts(template().read_bytes())["[Content_Types].xml"]
    assert ovens_xl.read_workbook(template()) == ovens_xl.case_study()
    assert "Note" not in cli("check", template())[2]


def test_each_input_sheet_has_a_table_validation_and_frozen_headings():
    book = openpyxl.load_workbook(template())
    for name in ("Orders", "Products", "Eligibility", "Capacity", "Settings", "Downtime", "Pins", "Requests"):
        assert (list(book[name].tables), book[name].freeze_panes) == ([name], "B5")
        assert book[name].data_validations.count > 1
