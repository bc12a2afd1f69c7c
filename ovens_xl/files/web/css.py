"""As much of CSS as tells whether something is hidden or struck out, and which number format Excel gave it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

Marks: TypeAlias = frozenset[str]
"""What a selector can ask of one element, such as {"td", ".late", "#first"}."""

_PROPERTIES = ("display", "visibility", "text-decoration", "height", "width", "mso-number-format")
_IGNORED = re.compile(r"/\*.*?\*/|<!--|-->|@media\s+print[^{}]*\{(?:[^{}]*\{[^{}]*})*[^{}]*}", re.DOTALL)
_DECLARATION = re.compile(r"""([\w-]+)\s*:((?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^;])*)""")
_PLAIN_SELECTOR = re.compile(r"[\w.#\s>-]+")
_ESCAPE = re.compile(r"\\([0-9A-Fa-f]{4})|\\(.)")


class _Rule(NamedTuple):
    weight: tuple[int, int]
    steps: Sequence[Marks]
    declared: Mapping[str, str]


class StyleSheet:
    def __init__(self) -> None:
        self._rules: list[_Rule] = []
        self._known: dict[tuple[Marks, ...], dict[str, str]] = {}

    def add(self, css: str) -> None:
        for block in _IGNORED.sub("", css).split("}"):
            head, _, body = block.rpartition("{")
            declared = declarations(body)
            for selector in head.rpartition("{")[2].rpartition(";")[2].lower().split(","):
                if declared and _PLAIN_SELECTOR.fullmatch(selector) and (steps := _steps(selector)):
                    self._rules.append(_Rule((selector.count("#"), selector.count(".")), steps, declared))
        self._rules.sort(key=lambda rule: rule.weight)
        self._known.clear()

    def declared(self, path: tuple[Marks, ...]) -> Mapping[str, str]:
        """For the last element of a path that starts at the outermost."""
        if path not in self._known:
            found: dict[str, str] = {}
            for rule in self._rules:
                if _matches(rule.steps, path):
                    found |= rule.declared
            self._known[path] = found
        return self._known[path]


def marks_of(tag: str, attributes: Mapping[str, str]) -> Marks:
    marks = [tag, *(f".{name}" for name in attributes.get("class", "").lower().split())]
    if "id" in attributes:
        marks.append(f"#{attributes['id'].lower()}")
    return frozenset(marks)


@lru_cache(maxsize=1024)
def declarations(css: str) -> Mapping[str, str]:
    found = {}
    for name, value in _DECLARATION.findall(css):
        name = name.lower().removesuffix("-line")
        value = value.replace("!important", "").strip()
        if name in _PROPERTIES:
            found[name] = _unquoted(value) if name == "mso-number-format" else value.lower()
    return found


def _unquoted(value: str) -> str:
    if value.startswith(("'", '"')):
        value = value[1:-1]
    return _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), value)


def _steps(selector: str) -> list[Marks]:
    return [frozenset(re.findall(r"[.#]?[\w-]+", step)) for step in selector.replace(">", " ").split()]


def _matches(steps: Sequence[Marks], path: Sequence[Marks]) -> bool:
    if not steps[-1] <= path[-1]:
        return False
    ancestors = iter(path[:-1])
    # Browsers supply a tbody where the page has none.
    wanted = (step for step in steps[:-1] if step != {"tbody"})
    return all(any(step <= ancestor for ancestor in ancestors) for step in wanted)
