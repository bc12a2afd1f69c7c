"""A column that the reader looks for, and how a heading is matched to it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from .cells.measures import MINUTES
from .cells.units import basis_in, is_unit, unit_key
from .text import in_brackets, label, plain, text_of, without_brackets

_PIVOT_SUM = re.compile(r"^(sum of|summe von|toplam|jumlah(?: bagi)?|求和项 ?:|加總 ?-|合計 ?/|합계 ?:) ?")
# Where a name may end: at a separator, before a slash, or between East Asian and Latin letters.
_END_OF_NAME = re.compile(r"[ ,_]|(?=/)|(?<=[^\x00-\u2e7f])(?=[a-z])|(?<=[a-z])(?=[^\x00-\u2e7f])")
_LONGEST_HEADING = 80  # A longer text is a title or a note.
Spelling = tuple[Sequence[str], str]
"""A way to read a heading: as a name, or one in each of two languages, and perhaps a unit after it."""


@dataclass(frozen=True)
class Field:
    """Its other names come in order of preference. A unit stated in a title applies to a table's `main` measure.

    An unknown column whose values all `resemble` it may be this one under another name.
    """

    title: str
    others: str = ""
    numeric: bool = False
    main: bool = False
    resemble: Callable[[object], bool] | None = None

    @cached_property
    def ranks(self) -> dict[str, int]:
        names = filter(None, map(label, [self.title, *self.others.split(",")]))
        return {name: rank for rank, name in enumerate(dict.fromkeys(names))}

    def preference(self, heading: object) -> int | None:
        """Lower is a better match; None is no match. "Due" comes just before "Due (old)"."""
        has_more = label(heading) not in self.ranks
        return next((2 * self.ranks[names[0]] + has_more for names, _ in self._matches(heading)), None)

    def names(self, heading: object) -> bool:
        return self.preference(heading) is not None

    def remarks(self, heading: object) -> list[str]:
        """What a heading says besides naming the column, such as "Kpcs" in "Qty (Kpcs)" or in "Qty Kpcs"."""
        text = text_of(heading)
        remarks = [remark for remark in in_brackets(text) if label(remark) not in self.ranks or is_unit(remark)]
        spellings = self._matches(text)[:1] or _spellings(text)  # The planner may have taught the heading.
        return remarks + [unit for _, unit in spellings if unit][:1]

    def _matches(self, heading: object) -> list[Spelling]:
        return [each for each in _spellings(text_of(heading)) if all(name in self.ranks for name in each[0])]


@lru_cache(maxsize=4096)
def _spellings(heading: str) -> Sequence[Spelling]:
    if len(heading) > _LONGEST_HEADING:
        return []
    bare = plain(without_brackets(heading))
    name = _PIVOT_SUM.sub("", bare)
    found: list[Spelling] = [([label(each)], "") for each in (heading, bare, name)]
    for cut in _END_OF_NAME.finditer(name):
        first, rest = name[: cut.start()], name[cut.end() :]
        if is_unit_or_rate(rest):
            as_typed = heading[-len(rest) :] if plain(heading).endswith(rest) else rest
            found.append(([label(first)], as_typed))
        elif first.isascii() != rest.isascii() or rest.startswith("/"):
            found.append(([label(first), label(rest)], ""))
    return found


def is_unit_or_rate(text: str) -> bool:
    return is_unit(text) or unit_key(text) in MINUTES or (basis_in(text) is not None and not unit_key(text))


# The columns that any table may have
UNIT = Field(
    "Unit",
    "UoM, UM, Unit of measure, Base unit, Base unit of measure, BUn, Sales unit, ME, Einheit, Mengeneinheit, Birim, "
    "單位, 单位, 単位, 단위",
)
LESS = Field("Less", numeric=True)
PLUS = Field("Plus", numeric=True)
VALUE = Field("Value", "Values", numeric=True)
