"""Text exports: delimited in any usual encoding, or an HTML or XML table under an .xls name."""

import codecs
import contextlib
import csv
import email
import io
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import islice

from ..domain.faults import Finding, InputError
from ..inputs.cells.names import Names
from ..inputs.report import Report
from ..inputs.tables.order_layout import order_header
from ..sheets.grid import Grid, require_size
from .container import corrupt

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (1252, 1250, 1254, 1251, 1253, 1257, 1255, 1256, 1258, 874, 932, 936, 949, 950, 850, 10000)
_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}


def text_grid(name: str, data: bytes, products: Names, report: Report) -> tuple[Grid, str]:
    """The file's cells, and its form in words."""
    if data.lstrip().startswith(b"MIME-Version"):
        parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
        data = b"".join(body for part in parts if isinstance(body := part.get_payload(decode=True), bytes))
    text, encoding = _decoded(name, data, products, report)
    if "\x00" in text.rstrip("\x00"):
        raise corrupt(name)
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if text.lstrip().startswith("<") and re.search("<table", text, re.IGNORECASE):
        markup = _Markup(name)
        markup.feed(text)
        return Grid.from_rows(name, markup.rows), f"a web table in {encoding}"
    require_size(name, max(text.count("\n"), text.count("\r")) - 1000, 0)

    def strength(delimiter: str) -> int:
        try:
            header = order_header(Grid.from_rows(name, islice(_rows(text, delimiter, False), 300)), products)
        except csv.Error:
            return 0
        return header.strength if header else 0

    delimiter = max(_DELIMITERS, key=strength)
    try:
        grid = Grid.from_rows(name, _rows(text, delimiter, strict=True))
    except csv.Error:
        raise InputError(
            [Finding("A quotation mark is not closed. Mend it, or export the file again.", name)]
        ) from None
    return grid, f"{encoding} text separated by {_DELIMITERS[delimiter]}"


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    padded = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text) if strict and '" ' in text else text
    return csv.reader(io.StringIO(padded, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _decoded(name: str, data: bytes, products: Names, report: Report) -> tuple[str, str]:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2000].count(0) > len(data[:2000]) // 5:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), (encoding or "utf-8")[:6].rstrip("-").upper()
    except UnicodeDecodeError:
        if encoding:
            raise corrupt(name) from None
    # Nothing in a file says which code page it is in. The right one is that in which the products' names appear.
    unusual = [product for product in products.names if not product.isascii()]
    lines = b"\n".join(islice((line for line in dict.fromkeys(data.splitlines()) if not line.isascii()), 2000))
    seen: dict[str, list[str]] = {}
    for codec in ("mac_roman" if page == 10000 else f"cp{page}" for page in _CODE_PAGES):
        with contextlib.suppress(UnicodeDecodeError):
            sample = lines.decode(codec).casefold()
            seen[codec] = [product for product in unusual if product.casefold() in sample]
    best = max(seen, key=lambda codec: len(seen[codec]))
    if any(len(found) == len(seen[best]) and found != seen[best] for found in seen.values()):
        raise InputError([Finding("Its code page is in doubt, and so are its products. Save it as UTF-8.", name)])
    report.remark(f"The file names no encoding, and code page {best.removeprefix('cp')} was assumed.", name)
    return data.decode(best, errors="replace"), best


class _Markup(HTMLParser):
    """The rows of HTML tables, and of Excel 2003 XML, which differs only in its tags."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows: list[list[object]] = []
        self._name, self._text, self._span, self._is_number = name, list[str](), 0, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        number = {key: min(int(value), 20_000) for key, value in attrs if value and value.isdecimal()}
        if tag in ("tr", "row", "td", "th", "cell"):
            self.handle_endtag("td")
        if tag in ("tr", "row"):
            self.rows.append([])
            require_size(self._name, len(self.rows), 0)
        elif tag in ("td", "th", "cell") and self.rows:
            self.rows[-1] += [None] * (number.get("ss:index", 0) - 1 - len(self.rows[-1]))
            self._text, self._span = [], max(1, number.get("colspan", 1)) + number.get("ss:mergeacross", 0)
        self._is_number = ("ss:type", "Number") in attrs

    def handle_data(self, data: str) -> None:
        self._text.append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "tr", "row", "table") and self._span:
            value: str | float = " ".join("".join(self._text).split())
            with contextlib.suppress(ValueError):
                value = float(value) if self._is_number else value
            self.rows[-1] += [value, *[None] * (self._span - 1)]
            self._span = 0
