"""Telling when two spellings mean the same period."""

from collections.abc import Iterable

from .dates import When, meanings, numbered_week
from .names import Names


class Periods(Names):
    """Names that also match by the day, week or month that they mean."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_meaning: dict[When, list[str]] = {}
        super().__init__("Orders", names)

    def add(self, name: str) -> None:
        super().add(name)
        for when in meanings(name):
            self._by_meaning.setdefault(when, []).append(name)

    @property
    def whens(self) -> list[When]:
        return list(self._by_meaning)

    def meaning(self, when: When) -> list[str]:
        return self._by_meaning.get(when, [])

    def spelt(self, value: object) -> list[str]:
        """The names that match as text."""
        return super().candidates(value)

    def candidates(self, value: object) -> list[str]:
        if found := self.spelt(value):
            return found
        whens = [*meanings(value), *filter(None, [numbered_week(value)])]
        # A month and its first day stand for each other.
        others = [when.whole_month for when in whens if when.day == 1]
        others += [When.of(when.first_day) for when in whens if when.kind == "month"]
        found = [name for when in whens for name in self.meaning(when)]
        return list(dict.fromkeys(found or [name for when in others for name in self.meaning(when)]))
