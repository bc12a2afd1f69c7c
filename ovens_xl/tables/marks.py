"""Words that say what kind of row or column this is: a total or an average."""

import re
from functools import lru_cache

from .text import folded, plain, without_brackets

_TOTAL_WORDS = folded(
    "(grand |sub-? ?|overall |running )?(totals?|sum|result)|([gs] ?[./]? ?)?ttl|"
    "(gesamt|zwischen|teil|end)?(summe|ergebnis)|(ins)?gesamt|(genel |ara |alt )?toplam(ı)?|"
    "jumlah( besar| kecil| keseluruhan)?|"
    "總計|总计|合計|合计|小計|小计|総計|総合計|集計|汇总|匯總|加總|총합계|합계|소계|총계|요약|"
    "total (général|general|geral)|(sous-|sub)?totale?|totale complessivo|(eind)?totaal|celkem|razem|suma|"
    "összesen|итого|всего|รวม|tổng( cộng)?"
)
_TOTAL = re.compile(rf"\W*({_TOTAL_WORDS})\W*|\*+")
_GROUP_TOTAL = re.compile(rf"(?P<group>.+?)(?: |(?=[^\x00-\u2e7f]))({_TOTAL_WORDS}):?")
_TOTAL_OF_GROUP = re.compile(rf"({_TOTAL_WORDS})(?: for| of|:)? (?P<group>.+)")
AVERAGE = re.compile(r"(average|avg|mean|mittelwert|durchschnitt|ortalama|平均|평균|purata)\b.*")
EXTREME = re.compile("peak|max(imum)?|min(imum)?")
PIVOT_VALUE = re.compile(r"(?P<how>sum|count|distinct count|average|min|max|product|stddev) of (?P<what>.+)")
NOT_A_SUM = re.compile(
    r"((distinct )?count|average|min|max) of |(anzahl|mittelwert) von |计数项|計數 ?-|個数 ?/|개수 ?:"
)


@lru_cache(maxsize=8192)
def total_of(text: str) -> str | None:
    """The group whose total a label announces: "jul 2022" for "Jul 2022 Total", and "" for a bare "Total"."""
    if _TOTAL.fullmatch(plain(without_brackets(text))):
        return ""
    parts = _GROUP_TOTAL.fullmatch(plain(text)) or _TOTAL_OF_GROUP.fullmatch(plain(text))
    return parts["group"] if parts else None
