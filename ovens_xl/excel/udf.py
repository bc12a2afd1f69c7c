"""How a Python function becomes a worksheet function.

Each VBA wrapper passes the places of its ranges first, so that a fault can name its cell.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any, TypeAlias

from ..domain.faults import InputError
from ..hosts.live.connection import xlwings
from ..hosts.live.live_host import plain_value
from ..log import apology
from ..sheets.grid import Cell, Grid

Rows: TypeAlias = list[list[object]]


@dataclass(frozen=True)
class Argument:
    """A range or a value, with its place. Hashable, so that repeated questions can be cached."""

    name: str
    rows: tuple[tuple[object, ...], ...] = ()
    top: int = 1
    left: int = 1

    @property
    def grid(self) -> Grid:
        return Grid.from_rows(self.name, self.rows, self.top, self.left)

    @property
    def cell(self) -> Cell:
        return self.grid.cell(self.top, self.left)


MISSING = Argument("")
FUNCTIONS: dict[str, Callable[..., Rows]] = {}
"""The functions as they are written below, by name."""


def worksheet_function(function: Callable[..., Rows]) -> Any:
    names = list(signature(function).parameters)
    FUNCTIONS[function.__name__] = function

    def call(*passed: Any) -> Rows:
        try:
            return function(*_arguments(names, *passed))
        except InputError as error:
            more = f" ({len(error.faults) - 1} more: press Check inputs)" if len(error.faults) > 1 else ""
            return [[f"Oven Planner: {error.faults[0]}"[: 255 - len(more)] + more]]
        except Exception as error:
            return [[apology(error)[:255]]]

    call.__name__, call.__doc__, call.__annotations__ = function.__name__, function.__doc__, {}
    return xlwings.func(xlwings.arg("passed", ndim=2, err_to_str=True)(call))


def _arguments(names: Sequence[str], places: Rows, *values: Rows | None) -> list[Argument]:
    """`places` has a line for each argument: its sheet, row and column between tabs, or nothing if it is no range."""
    arguments = []
    for name, place, rows in zip(names, str(places[0][0] or "").split("\n"), values, strict=False):
        sheet, top, left = place.split("\t") if place else (f"The {name.replace('_', ' ')} argument", "1", "1")
        cells = tuple(tuple(map(plain_value, row)) for row in rows or ())
        arguments.append(Argument(sheet, cells, int(top), int(left)))
    return arguments
