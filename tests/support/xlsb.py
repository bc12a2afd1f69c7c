"""The least .xlsb file that holds a table. Neither openpyxl nor LibreOffice writes the format."""

import struct
import zipfile

LINK = (
    '<Relationship Id="{0}" Target="{2}" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{1}"/>'
)


def record(kind, body=b""):
    def seven_bits(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return seven_bits(kind) + seven_bits(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def links(*entries):
    listed = "".join(LINK.format(*entry) for entry in entries)
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def row(number, hidden=False, height=300):
    return record(0, struct.pack("<IIHBBBI", number - 1, 0, height, 0, 0x10 if hidden else 0, 0, 0))


def cell(column, value, style=0):
    """A value given as (kind, bytes) is stored as it is."""
    if isinstance(value, tuple):
        kind, body = value
    elif isinstance(value, str):
        kind, body = 6, wide(value)
    else:
        kind, body = 5, struct.pack("<d", value)
    return record(kind, struct.pack("<II", column - 1, style) + body)


def write_xlsb(path, rows):
    cells = b""
    for r, values in enumerate(rows, 1):
        cells += row(r) + b"".join(cell(c, value) for c, value in enumerate(values, 1))
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    write_parts(path, size + record(145) + cells + record(146))


def write_parts(path, sheet, styles=b"", texts=b"", hidden=False):
    listing = record(156, struct.pack("<II", hidden, 1) + wide("rId1") + wide("Export"))
    parts = [
        ("rId1", "worksheet", "worksheets/sheet1.bin"),
        ("rId2", "styles", "styles.bin"),
        ("rId3", "sharedStrings", "sharedStrings.bin"),
    ]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", links(("rId1", "officeDocument", "xl/workbook.bin")))
        archive.writestr("xl/workbook.bin", record(131) + record(143) + listing + record(144) + record(132))
        archive.writestr("xl/_rels/workbook.bin.rels", links(*parts))
        archive.writestr("xl/worksheets/sheet1.bin", record(129) + sheet + record(130))
        archive.writestr("xl/styles.bin", styles)
        archive.writestr("xl/sharedStrings.bin", texts)
