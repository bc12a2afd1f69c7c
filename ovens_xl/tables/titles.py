"""What the titles and notes round a table say of its unit and its period."""

import re
from functools import lru_cache
from typing import NamedTuple

from .cells.dates import meanings
from .cells.units import OTHER_GOODS, PIECES, is_unit, unit_key
from .text import in_brackets

_UNIT_LABEL = re.compile(
    r"(?:(?:\bunits?(?: of measure)?|\buom|\beinheit|\bbirim|單位|单位|単位|단위) ?[:：=]|^(?:unit|uom|einheit|birim) )"
    r" ?(?P<unit>[^;()（）\[\]，]+?)(?:, |[;)）\]，]|  |$)",
    re.IGNORECASE,
)
_IN_UNITS = re.compile(r"\b(?:in|dalam) (?P<unit>[^;()]+?)\.?(?:[;(]|, |$)", re.IGNORECASE)
_MONEY = re.compile(
    r"[$€¥₺₩£]|\b(usd|eur|myr|twd|ntd|jpy|krw|cny|rmb|value|amount|revenue|price|cost)s?\b|[元円원]", re.I
)
_SCALE_WORD = re.compile(
    r"(?<![0-9a-z])(?<![0-9] )(k ?pcs|k ?units|(?<![-/.$])k(?![-/0-9$])|"
    r"(?:scale|factor|faktor|multiplier):? +10{2,}|kea|"
    r"kk|mpcs|thousands?|millions?|tsd|tausend|mio|bin adet|milyon|"
    r"ribu|juta|['’]000s?|000s|x ?1[,.]?000|[千仟万萬][顆颗個个件片]|천 ?개|wafers)(?![a-z])",
    re.IGNORECASE,
)
_EASTERN_DATE = re.compile("20[0-9]{2} ?[年년] ?[0-9]+ ?[月월]( ?[0-9]+ ?[日일])?")
_LONGEST_DATE = 3  # In words: "4 July 2022"


class TitleUnit(NamedTuple):
    """A unit that is `certain` is stated as the unit. Otherwise it is only mentioned."""

    text: str
    certain: bool


@lru_cache(maxsize=8192)
def unit_in_title(title: str) -> TitleUnit | None:
    about_money = bool(_MONEY.search(title))
    if is_unit(title) and _changes_numbers(title) and not title.isdigit() and not about_money:
        return TitleUnit(title.strip("()[] "), certain=unit_key(title) in PIECES or bool(in_brackets(title)))
    if (labelled := _UNIT_LABEL.search(title)) and not _MONEY.search(labelled["unit"]):
        return TitleUnit(labelled["unit"].strip(" ."), certain=True)
    phrases = [*in_brackets(title), *(found["unit"] for found in _IN_UNITS.finditer(title))]
    for phrase in phrases:
        if is_unit(phrase) and _changes_numbers(phrase) and not _MONEY.search(phrase) and phrase != "1000":
            return TitleUnit(phrase, certain=not about_money)
    if mention := _SCALE_WORD.search(title):
        return TitleUnit(mention[1], certain=False)
    return None


def _changes_numbers(unit: str) -> bool:
    return unit_key(unit) in OTHER_GOODS or PIECES[unit_key(unit)] != 1


def dates_in(title: str) -> list[str]:
    """The phrases of a title that name a day, a week or a month. A bare number is never one of them."""
    words = re.split(r"[\s:：;,()_]+", _EASTERN_DATE.sub(r" \g<0> ", title))
    found = []
    at = 0
    while at < len(words):
        if date := _leading_date(words[at : at + _LONGEST_DATE]):
            found.append(" ".join(date))
        at += len(date) or 1
    return list(dict.fromkeys(found))


def _leading_date(words: list[str]) -> list[str]:
    """As many of the first words as make a date."""
    for length in range(len(words), 0, -1):
        phrase = " ".join(words[:length])
        if phrase[:1].isalnum() and phrase[-1].isalnum() and not phrase.isdigit() and meanings(phrase):
            return words[:length]
    return []
