"""Our own copy of the xlwings add-in, made from the installed package so that the two always match.

It carries its settings on its own sheet, where xlwings looks after the active workbook and before any of the user's
files. So workbooks name no interpreter and can be mailed, and the user's own xlwings add-in and settings are untouched.
"""

import io
import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, unescape

_SHEET = "xl/worksheets/sheet1.xml"
_CLOUD = [
    f"{service}_{system}"
    for service in ("ONEDRIVE_CONSUMER", "ONEDRIVE_COMMERCIAL", "SHAREPOINT")
    for system in ("WIN", "MAC")
]
_BLANK = ("PYTHONPATH", "CONDA PATH", "CONDA ENV", "UDF MODULES", "LICENSE_KEY", *_CLOUD)
_OFF = ("ADD_WORKBOOK_TO_PYTHONPATH", "USE UDF SERVER", "DEBUG UDFS", "SHOW CONSOLE")
VERSION_KEY = "OVEN PLANNER XLWINGS"


def addin_for(original: Path, interpreter: Path, version: str) -> bytes:
    rows = _rows(_settings(interpreter, version))
    edits = {
        _SHEET: (r"<sheetData\s*/>", f"<sheetData>{rows}</sheetData>"),
        "xl/workbook.xml": (r'<sheet name="[^"]*"', '<sheet name="xlwings.conf"'),
        "_rels/.rels": (r"<Relationship [^>]*customUI[^>]*/>", ""),  # no second xlwings tab on the ribbon
    }
    made = io.BytesIO()
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(made, "w") as archive:
        for part in source.infolist():
            data = source.read(part)
            if part.filename in edits:
                pattern, replacement = edits[part.filename]
                text = data.decode()
                found = re.search(pattern, text)
                if found is None:
                    raise RuntimeError(f"the add-in of xlwings {version} has an unexpected {part.filename}")
                data = text.replace(found[0], replacement, 1).encode()
            if not part.filename.startswith("customUI/"):
                archive.writestr(part, data)
    return made.getvalue()


def settings_in(addin: Path) -> dict[str, str]:
    """Empty if the add-in is missing or damaged."""
    try:
        with zipfile.ZipFile(addin) as archive:
            texts = [unescape(text) for text in re.findall("<t>([^<]*)</t>", archive.read(_SHEET).decode())]
    except (OSError, KeyError, zipfile.BadZipFile):
        return {}
    return dict(zip(texts[::2], texts[1::2], strict=False))


def _settings(interpreter: Path, version: str) -> dict[str, str]:
    """Each one is stated, so that none is taken from the user's own xlwings files."""
    return {
        **dict.fromkeys(("INTERPRETER_WIN", "INTERPRETER_MAC", "INTERPRETER"), str(interpreter)),
        **dict.fromkeys(_OFF, "False"),
        **dict.fromkeys(_BLANK, ""),
        "TEMP DIR": "%TEMP%",
        "SHOW_ERROR_POPUPS": "True",
        VERSION_KEY: version,
    }


def _rows(settings: dict[str, str]) -> str:
    xml = ""
    for r, (key, value) in enumerate(settings.items(), 1):
        cells = _cell(f"A{r}", key) + _cell(f"B{r}", value)
        xml += f'<row r="{r}">{cells}</row>'
    return xml


def _cell(place: str, text: str) -> str:
    return f'<c r="{place}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
