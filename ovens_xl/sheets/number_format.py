"""Number formats, as far as they decide whether a stored number is a date, a duration or just a number."""

import re
from enum import Enum, auto
from functools import lru_cache


class Kind(Enum):
    NUMBER = auto()
    MOMENT = auto()  # A date, a time of day, or both.
    DURATION = auto()


_BUILT_IN = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    5: '"$"#,##0_);("$"#,##0)',
    6: '"$"#,##0_);[Red]("$"#,##0)',
    7: '"$"#,##0.00_);("$"#,##0.00)',
    8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: "m/d/yyyy",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yyyy h:mm",
    37: "#,##0_);(#,##0)",
    38: "#,##0_);[Red](#,##0)",
    39: "#,##0.00_);(#,##0.00)",
    40: "#,##0.00_);[Red](#,##0.00)",
    41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)',
    42: '_("$"* #,##0_);_("$"* (#,##0);_("$"* "-"_);_(@_)',
    43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)',
    44: '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)',
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
    # East Asian and Thai dates and times. Their look depends on Excel's language, and only their kind matters here.
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    67: "0%",
    68: "0.00%",
    79: "[h]:mm:ss",
}
# Excel 2003 XML and Excel's web pages call the usual formats by name.
_NAMED = {
    "general": "",
    "general number": "",
    "general date": _BUILT_IN[22],
    "long date": "dddd, mmmm d, yyyy",
    "medium date": _BUILT_IN[15],
    "short date": _BUILT_IN[14],
    "long time": _BUILT_IN[19],
    "medium time": _BUILT_IN[18],
    "short time": _BUILT_IN[20],
    "currency": _BUILT_IN[8],
    "euro currency": '"€"#,##0.00',
    "fixed": _BUILT_IN[2],
    "standard": _BUILT_IN[4],
    "percent": _BUILT_IN[10],
    "scientific": _BUILT_IN[11],
    "yes/no": '"Yes";"Yes";"No"',
    "true/false": '"True";"True";"False"',
    "on/off": '"On";"On";"Off"',
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_ELAPSED = re.compile(r"\[(h+|m+|s+)]")
_NO_DATE_PART = re.compile(r"\[[^]]*]|general|(?<=s)\.0+")


def built_in(number: int) -> str:
    """The code of a format that a file gives only by number. Empty for General."""
    return _BUILT_IN.get(number, "")


def spelt_out(code: str) -> str:
    """The code of a format that may be given by name. Empty for General."""
    return _NAMED.get(code.lower(), code)


@lru_cache(maxsize=1024)
def kind_of(code: str) -> Kind:
    first_section = _LITERAL.sub("", code).partition(";")[0].lower()
    if _ELAPSED.search(first_section):
        return Kind.DURATION
    parts = _NO_DATE_PART.sub("", first_section)
    if re.search("[0#?]", parts):
        return Kind.NUMBER  # Any letters are a unit that lacks its quotation marks.
    # In East Asia, e is the year of an era and aaa is the weekday.
    return Kind.MOMENT if re.search("[ymdhse]|aaa", parts) else Kind.NUMBER
