"""The records that the parts of an .xlsb file consist of."""

import struct
from collections.abc import Iterator, Set
from enum import IntEnum

from ..xlsx.texts import Text


class Record(IntEnum):
    """The numbers are those of Microsoft's specification, MS-XLSB."""

    ROW = 0
    BLANK = 1
    PACKED_NUMBER = 2
    ERROR = 3
    BOOLEAN = 4
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    TEXT_FORMULA = 8
    NUMBER_FORMULA = 9
    BOOLEAN_FORMULA = 10
    ERROR_FORMULA = 11
    SHORT_BLANK = 12
    SHORT_SHARED_TEXT = 18
    TEXT_ITEM = 19
    FONT = 43
    NUMBER_FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    RICH_TEXT = 62
    WORKBOOK_PROPERTIES = 153
    SHEET = 156
    MERGE = 176
    START_OF_CELL_STYLES = 617
    END_OF_CELL_STYLES = 618


_NO_TEXT = 0xFFFFFFFF


def records(data: bytes, at: int = 0) -> Iterator[tuple[int, bytes]]:
    while at < len(data):
        kind, at = _seven_bits_a_byte(data, at)
        size, at = _seven_bits_a_byte(data, at)
        if at + size > len(data):
            raise EOFError("A record is cut short.")
        yield kind, data[at : at + size]
        at += size


def text_at(body: bytes, at: int) -> tuple[str, int]:
    """A text, and where the next field starts."""
    (length,) = struct.unpack_from("<I", body, at)
    start = at + 4
    end = start if length == _NO_TEXT else start + 2 * length
    return body[start:end].decode("utf-16-le", "replace"), end


def rich_text(body: bytes, struck_fonts: Set[int]) -> Text:
    text, at = text_at(body, 1)
    has_runs = body[0] & 1
    if not has_runs:
        return Text(text, False)
    (count,) = struct.unpack_from("<I", body, at)
    runs = struct.iter_unpack("<HH", body[at + 4 : at + 4 + 4 * count])
    return Text(text, any(font in struck_fonts for _, font in runs))


def packed_number(body: bytes) -> float:
    """Thirty bits hold a whole number or the start of a float, and two say which, and whether it is in hundredths."""
    (bits,) = struct.unpack_from("<i", body)
    in_hundredths = bits & 1
    is_whole = bits & 2
    number: float = bits >> 2 if is_whole else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return number / 100 if in_hundredths else number


def _seven_bits_a_byte(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        byte = data[at]
        at += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, at
