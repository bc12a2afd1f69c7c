"""Number formats and formulas in English notation, whatever the planner's region.

pywin32 makes each call in the user's locale, so German Excel would take #,##0 for three decimals and refuse the
commas in a formula. VBA's calls are in US English, and so are these. Excel for Mac is scripted in English anyway.
"""

import time
from collections.abc import Sequence
from typing import Any

from . import native

_US_ENGLISH = 1033
_PROPERTY_GET = 2
_PROPERTY_PUT = 4
_TURNED_AWAY = (-2147418111, -2146777998)
"""RPC_E_CALL_REJECTED and VBA_E_IGNORE: Excel is busy, as while the planner holds the mouse button down."""
_PAUSE_SECONDS = 0.1


def number_format(cells: Any) -> str | None:
    """None if the cells differ."""
    code = cells.number_format if native.on_mac() else _invoke(cells, "NumberFormat", _PROPERTY_GET)
    return code if isinstance(code, str) else None


def set_number_format(cells: Any, code: str) -> None:
    if native.on_mac():
        cells.number_format = code
    else:
        _invoke(cells, "NumberFormat", _PROPERTY_PUT, code)


def set_formulas(cells: Any, rows: Sequence[Sequence[str]]) -> None:
    if native.on_mac():
        cells.formula = rows
    else:
        _invoke(cells, "Formula", _PROPERTY_PUT, rows)


def _invoke(cells: Any, member: str, kind: int, *arguments: object) -> object:
    """Waits while Excel is busy, as xlwings' own calls do."""
    dispatch = cells.api._oleobj_
    wants_result = kind == _PROPERTY_GET
    while True:
        try:
            member_id = dispatch.GetIDsOfNames(0, member)
            return dispatch.Invoke(member_id, _US_ENGLISH, kind, wants_result, *arguments)
        except Exception as error:
            details = getattr(error, "excepinfo", None)
            code = details[-1] if details else getattr(error, "hresult", None)
            if code not in _TURNED_AWAY:
                raise
        time.sleep(_PAUSE_SECONDS)
