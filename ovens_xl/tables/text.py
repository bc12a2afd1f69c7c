"""A cell as text, and the plainer spellings by which texts are compared."""

import re
import unicodedata
from datetime import datetime
from functools import lru_cache

_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\u2060\ufeff\u00ad]")
_ODD_SPACES = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+|[\u00a0\u202f]")
_BRACKETS = re.compile(r"[(（\[【]([^()（）\[\]【】]*)[)）\]】]")
_LONGEST_QUOTATION = 60  # Enough to recognise a cell by, and the rest of the message stays in sight.


def text_of(value: object) -> str:
    """The code 1001 arrives from Excel as 1001.0, and a date as its midnight."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    text = str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
    if not (text.isascii() and text.isprintable()):
        text = _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text))
    return text.strip()


def quoted(value: object) -> str:
    text = text_of(value)
    if len(text) > _LONGEST_QUOTATION:
        text = text[: _LONGEST_QUOTATION - 1] + "…"
    return f'"{text}"'


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Without case, Turkish i included, and with single spaces."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ı", "i").replace("\u0307", "")
    return " ".join(plain.split())


def plain(value: object) -> str:
    return folded(text_of(value))


def label(value: object) -> str:
    """A heading reduced to its letters and digits."""
    return re.sub(r"[\W_]+", "", plain(value))


def digit_pattern(value: object) -> str:
    """What names of one series have in common: "week 9" for both "Week 7" and "Week 12"."""
    return re.sub("[0-9]+", "9", plain(value))


def labels(names: str) -> frozenset[str]:
    """The labels of a list with commas between its names."""
    return frozenset(filter(None, map(label, names.split(","))))


def in_brackets(text: str) -> list[str]:
    return [remark.strip() for remark in _BRACKETS.findall(text) if remark.strip()]


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text).strip()
