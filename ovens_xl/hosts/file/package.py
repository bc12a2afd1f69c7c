"""Save a workbook with openpyxl, and put back the formula results that it drops.

Without them the copy could not be solved again, and would look empty until Excel had recalculated it.
"""

import io
import re
import zipfile
from collections.abc import Collection, Sequence
from datetime import date, time, timedelta
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import to_excel
from openpyxl.xml.constants import XLSM, XLSX

from ...domain.faults import InputError
from ...files.xlsx import Xlsx
from ...sheets.grid import ERRORS, UNCALCULATED

_FORMULA_CELL = re.compile(r'<c r="([A-Z]+[0-9]+)"([^>]*)>(<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)</c>')


def packed(book: Any, source: Xlsx, painted: Sequence[str], inputs: Collection[str], macros: bool) -> bytes:
    book.calculation.fullCalcOnLoad, book.calculation.calcId = True, 1
    saved, result = io.BytesIO(), io.BytesIO()
    book.save(saved)
    kept = {sheet.path[1:]: sheet.title for sheet in book.worksheets if sheet.title not in painted}
    on_results = re.compile("|".join(f"{re.escape(escape(sheet))}'?!" for sheet in painted))
    with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in parts.namelist():
            data = parts.read(name)
            if name == "[Content_Types].xml" and macros:
                data = data.replace(XLSX.encode(), XLSM.encode())
            # A sheet that reads the results would show the earlier ones until it is recalculated.
            elif name in kept and b"<f" in data and (kept[name] in inputs or not on_results.search(data.decode())):
                data = _with_results(data, source, kept[name], book.epoch)
            archive.writestr(name, data)
    return result.getvalue()


def _with_results(data: bytes, source: Xlsx, sheet: str, epoch: object) -> bytes:
    try:
        grid = source.grid(sheet)
    except InputError:  # A sheet past the limits waits for Excel to recalculate it.
        return data

    def restore(cell: re.Match[str]) -> str:
        row, column = coordinate_to_tuple(cell[1])
        value = grid.rows.get(row, {}).get(column, "")
        if value is UNCALCULATED:
            return cell[0]
        if isinstance(value, date | time | timedelta):
            value = to_excel(value, epoch)
        kind = "b" if isinstance(value, bool) else "e" if value in ERRORS else "str" if isinstance(value, str) else "n"
        text = re.sub("[\x00-\x08\x0b-\x1f]", " ", escape(str(int(value) if isinstance(value, bool) else value)))
        attributes = re.sub(r' t="\w+"', "", cell[2])
        return f'<c r="{cell[1]}"{attributes} t="{kind}">{cell[3]}<v>{text}</v></c>'

    return _FORMULA_CELL.sub(restore, data.decode()).encode()
