"""What xlwings has no call for, in the words of Excel for Windows (COM) and Excel for Mac (AppleScript)."""

import sys
from collections.abc import Sequence
from typing import Any

from ...sheets.grid import ERRORS

_MANUAL_BREAK = -4135
_COUNT_VISIBLE = 103  # SUBTOTAL's number for a COUNTA that skips hidden rows
_US_ENGLISH = 1033
_PROPERTY_GET = 2


def union_range(sheet: Any, address: str) -> Any:
    """xlwings for Mac cuts an address at its colons, but joins two arguments with one."""
    return sheet.range(*address.split(":", 1)) if _on_mac() else sheet.range(address)


def values_with_errors(cells: Any) -> list[list[object]]:
    """Error cells as their text. In xlwings for Mac `err_to_str` fails on more than one row."""
    if not _on_mac():
        return list(cells.options(ndim=2, err_to_str=True).value)
    values = cells.options(ndim=2).value
    shown = cells.api.string_value.get()
    texts = [text for row in _listed(shown) for text in _listed(row)]
    width = len(values[0])
    return [
        [texts[r * width + c] if texts[r * width + c] in ERRORS else value for c, value in enumerate(row)]
        for r, row in enumerate(values)
    ]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def is_struck(cells: Any) -> bool | None:
    """None if some of the text is struck and some is not."""
    struck = cells.api.font_object.strikethrough.get() if _on_mac() else cells.api.Font.Strikethrough
    return struck if isinstance(struck, bool) else None


def english_number_format(cells: Any) -> str | None:
    """None if the cells differ. Asked the usual way, Windows answers in the user's notation: #.##0 for #,##0."""
    if _on_mac():
        code = cells.number_format
    else:
        dispatch = cells.api._oleobj_
        code = dispatch.Invoke(dispatch.GetIDsOfNames(0, "NumberFormat"), _US_ENGLISH, _PROPERTY_GET, True)
    return code if isinstance(code, str) else None


def count_filled(cells: Any) -> float | None:
    """None if Excel will not say."""
    if _on_mac():
        return _evaluated(cells, "COUNTA({cells})")
    return float(cells.api.Application.WorksheetFunction.CountA(cells.api))


def shows_every_filled_cell(cells: Any) -> bool:
    """True only if it is certain that no filled cell lies in a hidden row."""
    if _on_mac():
        return _evaluated(cells, f"COUNTA({{cells}})-SUBTOTAL({_COUNT_VISIBLE},{{cells}})") == 0
    functions = cells.api.Application.WorksheetFunction
    return bool(functions.Subtotal(_COUNT_VISIBLE, cells.api) == functions.CountA(cells.api))


def _evaluated(cells: Any, formula: str) -> float | None:
    """None for a formula that Excel for Mac refuses, as it may in another language."""
    from appscript.reference import CommandError

    try:
        result = cells.sheet.book.app.api.evaluate(name=formula.format(cells=cells.get_address(external=True)))
    except CommandError:
        return None
    return result if type(result) in (int, float) else None


def accept_anything_typed(validation: Any) -> None:
    if _on_mac():
        validation.api.show_error.set(False)
    else:
        validation.api.ShowError = False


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
