"""A digest of what a copy held when it was written, kept in its document properties.

It tells a copy that may be replaced from one in which somebody has since done work of their own.
Checking it means loading every cell, so the file also ends in a checksum, which holds until anything saves it again.
"""

import hashlib
import io
import re
import zipfile
from datetime import date, time, timedelta
from typing import Any

from openpyxl.packaging.custom import StringProperty
from openpyxl.utils.datetime import to_excel

SEAL = "Oven Planner copy"


def seal(book: Any) -> None:
    book.custom_doc_props.append(StringProperty(SEAL, digest_of(book)))


def unseal(book: Any) -> None:
    if SEAL in book.custom_doc_props.names:
        del book.custom_doc_props[SEAL]


def with_checksum(data: bytes) -> bytes:
    file = io.BytesIO(data)
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = _checksum(archive)
    return file.getvalue()


def is_as_written(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.comment == _checksum(archive)


def _checksum(archive: zipfile.ZipFile) -> bytes:
    parts = [(part.filename, part.file_size, part.CRC) for part in archive.infolist()]
    return hashlib.sha256(ascii(parts).encode()).hexdigest().encode()


def digest_of(book: Any) -> str:
    digest = hashlib.sha256(ascii(book.sheetnames).encode())
    for sheet in book.worksheets:
        cells = sorted(sheet._cells.items())
        typed = [(place, gist) for place, cell in cells if (gist := _gist(cell))]
        notes = [(place, cell.comment.text.split()) for place, cell in cells if cell.comment]
        digest.update(ascii((typed, notes, len(sheet._charts), len(sheet._images))).encode())
    return digest.hexdigest()[:32]


def _gist(cell: Any) -> str:
    """What a cell holds, without the last digits, spacing and quotes that merely saving the file may change."""
    value = cell.value
    if cell.data_type == "f":
        text = value if isinstance(value, str) else getattr(value, "text", "")
        return re.sub(r"[\s']|\(\)", "", text or "=").upper()
    if isinstance(value, date | time | timedelta):
        value = to_excel(value)
    if isinstance(value, int | float):
        return f"{value:.12g}"
    return " ".join(str(value or "").split())
