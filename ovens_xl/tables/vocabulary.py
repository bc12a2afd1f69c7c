"""The words by which a first guess is made. Each counts only as a whole word of a heading or a value."""

import re
from functools import lru_cache

from .text import folded, plain, text_of

_WORD_ENDS = re.compile(r"(?<=[a-z])(?=[A-Z])|[\W_]+")


class Words:
    """East Asian text has no spaces, so those words count wherever they stand."""

    def __init__(self, words: str) -> None:
        self._words = frozenset(folded(words).split())
        self._unspaced = [word for word in self._words if word > "\u2e7f"]

    def are_in(self, text: object) -> bool:
        words = words_of(text_of(text))
        return not self._words.isdisjoint(words) or any(part in word for word in words for part in self._unspaced)

    def are_all_of(self, text: object) -> bool:
        return self._words.issuperset(words_of(text_of(text)))


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    return tuple(folded(word) for word in _WORD_ENDS.split(text) if word)


QUANTITIES = Words("qty quantity quantities units pcs pieces demand backlog menge miktar kuantiti 數量 数量 수량")
UNITS = Words("unit units uom einheit mengeneinheit verkaufseinheit birim birimi 單位 单位 単位 단위")
_COUNTED = Words("magazine magazines cycle cycles capacity factor multiplier scale extra additional revised")
STILL_OPEN = Words("open outstanding remaining unshipped revised deliver offen offene kalan 未交 剩余 剩餘 残 잔량")
PLAINLY_DUE = Words("ship shipment delivery due request requested required need schedule 交货 交貨 預交 出荷予定")
SETTLED = Words("delivered shipped fulfilled geliefert 已交 出库 出荷済")
OTHER_MEASURES = Words(
    "price cost value amount revenue usd eur currency weight kg days time stock inventory onhand wip yield size pins "
    "balls priority discount preis wert betrag bestand fiyat tutar harga "
    "單價 单价 単価 金額 金额 庫存 库存 在庫 단가 금액 재고"
)
_PARTIES = (
    "order document doc po so auftrag customer client party kunde müşteri plant site werk "
    "客戶 客户 顧客 得意先 고객 pelanggan"
)
_NUMBERS = "no nr num number id code line item pos position row 編號 编号 單號 单号 序號 序号"
NUMBERINGS = Words(f"{_PARTIES} {_NUMBERS} plnt batch lot year week")
DATED = Words(
    "created creation changed updated modified entered entry printed export exported extracted generated snapshot "
    "asof angelegt erstellt belegdatum stand 訂單日期 订单日期 建立 创建 受注日 作成 주문일 생성"
)
"""Beside a date that says when something was written down, and not when it is to be made."""
_DOCUMENTS = Words("order document doc po so booking posting run report code sipariş date tarihi")
REMARKS = Words("note notes comment comments remark remarks bemerkung açıklama catatan 備註 备注 備考 비고")
STATES = Words(
    "status sts state type kind category version scenario measure measures metric figure step oper operation stage "
    "docstatus kennzahl durum 狀態 状态 状態 상태 類型 类型 版本 工序"
)
PARTIES = Words(
    f"{_PARTIES} {_NUMBERS} account factory region market country location warehouse channel shift "
    "lot batch day week 工場 工厂"
)
"""Over what tells the parts of one order apart, as opposed to versions of it."""
_PARTY_WORDS = Words(_PARTIES)
_OF_A_PARTY = Words(f"{_PARTIES} {_NUMBERS} sales purchase production name sold ship to")
_OF_A_THING = Words("product material package pkg device part customer delivery shipping payment oven")
"""Beside one of these, a type is no state of the row."""
FLAGS = Words(
    "deleted deletion delete cancel cancelled canceled cancellation reject rejects rejected rejection rj hold void "
    "compl cxl storniert absagegrund löschkennzeichen 关闭 結案"
)
IN_USE = Words("service active available enabled aktiv")
NOT_IN_FORCE = Words("pending planned expired suspended disqualified")
LIVE = Words(
    "open released rel firm confirmed active new approved accepted booked entered scheduled pending standard normal "
    "sales order orders item or to deliver and bill awaiting shipping ship partial partially in progress process "
    "prc setc macm crtd offen freigegeben açık 正常 已审核 wait waiting queue queued ready"
)
DEAD = Words(
    "cancelled canceled cancel cxl deleted rejected void voided obsolete hold held blocked closed return returned "
    "completed complete delivered shipped invoiced billed teco dlv clsd quote quotation draft lost "
    "inactive retired scrapped decommissioned down "
    "storniert storno abgesagt gelöscht gesperrt iptal batal dibatalkan 取消 作廢 作废 キャンセル 취소"
)
NOT_ORDERS = Words(
    "actual actuals supply stock inventory wip balance gap delta capacity price revenue ist 供給 供给 実績 실적"
)
FIGURES = Words("demand forecast fcst plan budget backlog firm commit qty quantity soll bedarf 需求 計画 수요")
_BESIDE_A_STATE = re.compile("^(status|on|已)|(orders?|lines?|items?|edildi)$")


@lru_cache(maxsize=8192)
def is_dead(text: str) -> bool:
    """Whether this says nothing but that its rows may no longer count, as "Cancelled orders" does."""
    joined = "".join(words_of(text))
    rest = _BESIDE_A_STATE.sub("", joined)
    return joined == "outofservice" or (bool(rest) and DEAD.are_all_of(rest))


def is_other_measure(heading: object) -> bool:
    return OTHER_MEASURES.are_in(heading) and not QUANTITIES.are_in(heading)


def is_bookkeeping(heading: object) -> bool:
    return DATED.are_in(heading) or (len(words_of(text_of(heading))) > 1 and _DOCUMENTS.are_all_of(heading))


def may_count(heading: object) -> bool:
    says = QUANTITIES.are_in(heading) or _COUNTED.are_in(heading)
    return says and not OTHER_MEASURES.are_in(heading) and not SETTLED.are_in(heading)


def is_a_state(heading: str) -> bool:
    is_a_type = "type" in words_of(heading) or "category" in words_of(heading)
    return STATES.are_in(heading) and not (is_a_type and _OF_A_THING.are_in(heading))


def is_past(heading: str) -> bool:
    return SETTLED.are_in(heading) or "actual" in words_of(heading)


def is_remark(heading: object) -> bool:
    """Whether a column is never planned, whatever it holds."""
    words = words_of(text_of(heading))
    is_text = REMARKS.are_in(" ".join(words[:1])) or words[:1] in (("description",), ("meaning",), ("reason",))
    is_a_number = _OF_A_PARTY.are_all_of(heading) and (NUMBERINGS.are_in(heading) or words[-1:] == ("to",))
    return plain(heading) in ("#", "quarter") or is_text or is_a_number


def is_a_party(heading: object) -> bool:
    return is_remark(heading) and _PARTY_WORDS.are_in(heading)
