"""What xlwings has no call for, in the words of Excel for Windows (COM) and Excel for Mac (AppleScript)."""

import sys
from collections.abc import Sequence
from typing import Any

from ...sheets.grid import ERRORS

_MANUAL_BREAK = -4135


def union_range(sheet: Any, address: str) -> Any:
    """xlwings for Mac cuts an address at its colons, but joins two arguments with one."""
    return sheet.range(*address.split(":", 1)) if _on_mac() else sheet.range(address)


def values_with_errors(cells: Any) -> list[list[object]]:
    """Error cells as their text. In xlwings for Mac `err_to_str` fails on more than one row."""
    if not _on_mac():
        return list(cells.options(ndim=2, err_to_str=True).value)
    values, shown = cells.options(ndim=2).value, cells.api.string_value.get()
    texts = [text for row in _listed(shown) for text in _listed(row)]
    width = len(values[0])
    return [
        [texts[r * width + c] if texts[r * width + c] in ERRORS else value for c, value in enumerate(row)]
        for r, row in enumerate(values)
    ]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def set_page_breaks(sheet: Any, after_rows: Sequence[int]) -> None:
    if _on_mac():
        from appscript import k

        sheet.api.reset_all_page_breaks()
        for row in after_rows:
            sheet.api.rows[row + 1].page_break.set(k.page_break_manual)
    else:
        sheet.api.ResetAllPageBreaks()
        for row in after_rows:
            sheet.api.Rows(row + 1).PageBreak = _MANUAL_BREAK


def remove_filter(sheet: Any) -> None:
    """Values written to a filtered range would skip its hidden rows."""
    if _on_mac():
        sheet.api.autofilter_mode.set(False)
    else:
        sheet.api.AutoFilterMode = False


def add_filter(cells: Any) -> None:
    if _on_mac():
        cells.api.autofilter_range(field=1)
    else:
        cells.api.AutoFilter(Field=1)


def _on_mac() -> bool:
    return sys.platform == "darwin"
