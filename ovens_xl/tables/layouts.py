"""A layout of export is known by its headings. The Import sheet keeps them as a short mark."""

import zlib
from collections.abc import Iterable
from itertools import islice

from ovens_xl.sheets.grid import Grid

from .answers import Entry
from .cells.dates import is_dated
from .cells.names import Names
from .header import ROWS_SEARCHED
from .text import label
from .titles import dates_in

_DIGITS = 4  # Of each heading's code
_MOST_HEADINGS = 55  # Excel for Mac has been known to cut a longer text when a script reads it.
_DRIFT = 0.25  # So large a share of a layout's headings may come or go. Three headings tell too little for any to.


def codes_of(values: Iterable[object], products: Names) -> set[str]:
    """Periods and products come and go among the headings, and count only as a kind."""
    names = set()
    for value in values:
        if products.candidates(value):
            names.add("a product")
        elif is_dated(value) or (isinstance(value, str) and dates_in(value)):
            names.add("a period")
        else:
            names.add(label(value))
    codes = {f"{zlib.crc32(name.encode(errors='replace')):08x}"[:_DIGITS] for name in names}
    return set(sorted(codes)[:_MOST_HEADINGS])


def mark_of(kind: str, codes: set[str]) -> str:
    return f"{kind} {''.join(sorted(codes))}"


def codes_in(mark: str, kind: str) -> set[str]:
    own_kind, _, codes = mark.partition(" ")
    return {codes[at : at + _DIGITS] for at in range(0, len(codes), _DIGITS)} if own_kind == kind else set()


def layout_of(tops: Iterable[Grid], kind: str, products: Names, entries: Iterable[Entry]) -> int | None:
    """The one on the Import sheet whose headings are nearest to a row of these sheets, if any is near."""
    known = [(entry.visit.layout, codes_in(entry.guess, kind)) for entry in entries if entry.visit and entry.is_head]
    known = [(layout, codes) for layout, codes in known if codes]
    near = []
    for top in tops if known else ():
        for row in islice(top.rows, ROWS_SEARCHED):
            found = codes_of((cell.value for cell in top.filled(row)), products)
            for layout, codes in known:
                differing = len(found ^ codes)
                if differing <= _DRIFT * len(codes) and differing < len(found & codes):
                    near.append((differing, layout))
    return min(near)[1] if near else None
