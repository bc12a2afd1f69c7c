"""How much a decoded text looks like writing. This decides only between code pages that find the same known words."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple


class Page(NamedTuple):
    """A Latin page has `alphabets`, each a language's own letters. An East Asian one has its usual first bytes."""

    number: int
    codec: str
    alphabets: tuple[str, ...] = ()
    usual_first_bytes: tuple[range, ...] = ()


_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_VIETNAMESE = "àáâãèéêìíòóôõùúýăđĩũơư" + "".join(map(chr, range(0x1EA1, 0x1EFA, 2)))
# Of equally plausible pages the first is taken. Korean also reads as usual Chinese, but not the other way round.
PAGES = (
    Page(1252, "cp1252", _WESTERN),
    Page(1254, "cp1254", ("çğıİöşüâîû",)),
    Page(1250, "cp1250", _CENTRAL),
    Page(932, "cp932", usual_first_bytes=(range(0x81, 0x84), range(0x88, 0x99))),
    Page(949, "cp949", usual_first_bytes=(range(0xA1, 0xA2), range(0xB0, 0xC9))),
    Page(936, "gb18030", usual_first_bytes=(range(0xA1, 0xA4), range(0xB0, 0xD8))),
    Page(950, "cp950", usual_first_bytes=(range(0xA1, 0xC7),)),
    Page(1251, "cp1251"),
    Page(1253, "cp1253"),
    Page(1257, "cp1257", ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž")),
    Page(1258, "cp1258", (_VIETNAMESE,)),
    Page(874, "cp874"),
    Page(1255, "cp1255"),
    Page(1256, "cp1256"),
    Page(850, "cp850", _WESTERN),
    Page(10000, "mac_roman", _WESTERN),
)
_USUAL_SIGNS = frozenset("\xa0°±µ²³×€£¥©®™§–—‘’“”„…«»№")
_WORD = re.compile(r"[^\W\d_]+")
# A lone character within a Latin word is an accented letter that swallowed the next one.
_LONE_IN_LATIN = re.compile(r"(?<=[A-Za-z])[^A-Za-z](?![^A-Za-z])|(?<![^A-Za-z])[^A-Za-z](?=[a-z])")
_WIDE_BYTES = 2  # Of an East Asian character.
_LOWEST_SECOND_BYTE = 0xA1  # Of the usual Korean and simplified Chinese characters. Later additions lie below it.
_LONGEST_ACCENTED_RUN = 3  # Turkish has words such as "küçük". Longer runs are another script misread.
_MOST_CHARACTERS = 50_000  # More would take longer and tell no more.


def oddities(text: str, page: Page) -> int:
    """About how many bytes gave something that the page's languages would not write."""
    text = text[:_MOST_CHARACTERS]
    counts = Counter(character for character in text if not character.isascii() and character not in _USUAL_SIGNS)
    words = Counter(word for word in _WORD.findall(text) if not word.isascii())
    odd = sum(count * _odd_bytes(word, page) for word, count in words.items())
    if page.usual_first_bytes:
        return odd + sum(_WIDE_BYTES * count for character, count in counts.items() if not _is_usual(character, page))
    letters = {character: count for character, count in counts.items() if unicodedata.category(character)[0] in "LM"}
    odd += counts.total() - sum(letters.values())
    foreign = (
        sum(count for letter, count in letters.items() if letter not in alphabet + alphabet.upper())
        for alphabet in page.alphabets
    )
    return odd + min(foreign, default=0)


def _is_usual(character: str, page: Page) -> bool:
    code = character.encode(page.codec, "replace")
    if len(code) != _WIDE_BYTES or (page.number in (936, 949) and code[1] < _LOWEST_SECOND_BYTE):
        return False
    return any(code[0] in usual for usual in page.usual_first_bytes)


def _odd_bytes(word: str, page: Page) -> int:
    unusual = sum(not letter.isascii() for letter in word)
    if page.usual_first_bytes:
        return _WIDE_BYTES * len(_LONE_IN_LATIN.findall(word))
    has_case = word.lower() != word.upper()
    if has_case and not (word.islower() or word.isupper() or word.istitle()):
        return unusual
    if page.alphabets:
        return unusual if re.search(f"[^A-Za-z]{{{_LONGEST_ACCENTED_RUN + 1}}}", word) else 0
    return unusual if unusual < len(word) else 0  # Latin letters in a word of another script
