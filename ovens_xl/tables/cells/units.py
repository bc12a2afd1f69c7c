"""Units, scales and rates, as headings, titles and cells state them."""

import re
from collections.abc import Mapping
from enum import Enum
from functools import lru_cache

from ..text import folded, label, labels

_PIECE_WORDS = (
    "pc pcs pce piece pieces ea each unit units u un st stk stck stück adet ad adt pz pza uds szt ks "
    "個 个 顆 颗 件 片 只 枚 개 keping biji buah nos"
)
# A lone M is missing on purpose: it is a million in some plants, and a thousand in others.
_SCALES = {
    1_000: "k thousand thousands thous th ths thsd 000 000s 1000 1000s tsd tausend bin 千 仟 천 ribu",
    10_000: "万 萬 만",
    1_000_000: "kk mio mn million millions millionen milyon 1000000 百万 百萬 백만 juta",
}
_OTHER_GOODS = (
    "wafer wafers wfr wfrs lot lots batch batches box boxes carton cartons ctn reel reels tray trays tube tubes "
    "strip strips frame frames panel panels boat boats mag mags magazine magazines pack packs pallet pallets "
    "dozen dz set sets kg lb lbs mpcs mpc usd eur myr twd ntd jpy krw cny rmb $ € ¥ ₺ ₩ £ "
    "晶圓 晶圆 箱 批 盤 盘 卷 ウェハ ウエハー ロット 웨이퍼 박스 koli kutu palet kotak rollen kartons"
)
# 片 counts wafers in a fab and pieces elsewhere, so it is asked about like any other word.
_PIECES = frozenset(map(folded, _PIECE_WORDS.split())) - {"片", "枚"}
OTHER_GOODS = frozenset(map(folded, _OTHER_GOODS.split())) | {"片", "枚"}
"""Words that are certainly units, and are not pieces."""
_FILLERS = re.compile(r"^(in|dalam|x|×|\*)( |(?=[0-9']))|\bof\b|[ .,'’]")
_NO_UNITS = labels(
    "open, ordered, order, item, total, net, gross, planned, plan, confirmed, required, requested, optional, max, "
    "maximum, no, number, count, qty, quantity, sum, uom, base uom, base unit, bun, per run, per cycle, run, cycle, "
    "per magazine, per mag, per boat, approx, base"
)


def _spellings() -> dict[str, float]:
    spellings = dict.fromkeys(_PIECES, 1.0)
    for factor, words in _SCALES.items():
        for scale in map(folded, words.split()):
            spellings[scale] = factor
            for piece in _PIECES:
                spellings |= dict.fromkeys((scale + piece, piece + scale, f"{piece}x{scale}"), factor)
    # Words of their own, that only happen to be a scale and a piece.
    for word in ("uk", "thu", "adk", "stk", "stck", "ks", "eath"):
        spellings.pop(word, None)
    return spellings | dict.fromkeys(_PIECES, 1.0)


PIECES: Mapping[str, float] = _spellings()
"""The pieces in one of each unit, by its `unit_key`."""


class Basis(Enum):
    """The stretch of time that a quantity is for."""

    DAY = "day days daily d tag täglich gün günlük hari harian 日 天 일"
    WEEK = "week weeks weekly wk woche wöchentlich hafta haftalık minggu mingguan 週 周 주"
    PERIOD = "month months monthly mo mth period periode monat monatlich ay aylık bulan bulanan 月 월"
    OTHER = "hour hourly hr shift quarter quarterly year yearly annual jahr schicht yıl yıllık tahun 年"


_BASES = {folded(word): basis for basis in Basis for word in basis.value.split()}
_ADVERBS = "daily|weekly|monthly|quarterly|yearly|annual|hourly|günlük|haftalik|aylik|yillik|harian|mingguan|bulanan"
_RATE = re.compile(rf"(?:\b(?:per|pro|je) |/ ?|每|毎|매)({'|'.join(_BASES)})(?![a-z])|\b({_ADVERBS})\b")
_OF_QUANTITIES = re.compile(r"quantit|qty|units|pcs|pieces|volume|total|menge|stück|adet|miktar|[數数]量|\b(per|pro) ")


def units(names: str, factor: float = 1) -> dict[str, float]:
    return dict.fromkeys(names.split(), factor)


@lru_cache(maxsize=1024)
def unit_key(text: str) -> str:
    """The unit that a text such as "in thousands of pcs/day" names, without its rate: "thousandspcs"."""
    unit = re.sub(r" a day$", "", _RATE.sub("", folded(text)))
    return _FILLERS.sub("", unit.strip(" ()[]:/"))


def basis_in(text: str, in_title: bool = False) -> Basis | None:
    """A "Monthly plan" is made every month, whatever its numbers are. "Monthly quantities" are for a month."""
    rate = _RATE.search(folded(text))
    if rate is None:
        return None
    if in_title and not _OF_QUANTITIES.search(folded(text)):
        return None
    return _BASES[rate[1] or rate[2]]


def is_unit(text: str) -> bool:
    return unit_key(text) in PIECES or unit_key(text) in OTHER_GOODS


def states_no_unit(remark: str) -> bool:
    """Whether a remark on a heading, as in "Quantity (open)", is known to leave its numbers as they are."""
    return unit_key(remark) in ("", "-", "–", "#") or label(remark.replace("/", "per")) in _NO_UNITS
