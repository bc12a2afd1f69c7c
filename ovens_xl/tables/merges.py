"""A merged cell shows its value over its whole area, and is read so."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import product

from ovens_xl.sheets.area import Area
from ovens_xl.sheets.grid import Grid


def merged_down(grid: Grid) -> Grid:
    """Each merged value in every filled row that it spans."""
    return _with_copies(grid, {area: [area.left] for area in grid.appearance.merged})


def merged_across(grid: Grid, below: int, columns: Collection[int]) -> Grid:
    """Each value under the headings that starts in one of these columns, in all of them that it spans."""
    wide = [area for area in grid.appearance.merged if area.right > area.left]
    areas = [area for area in wide if area.top > below and area.left in columns]
    return _with_copies(grid, {area: [column for column in columns if column in area.columns] for area in areas})


def spanning(grid: Grid, row: int) -> dict[int, int]:
    """For a row of headings: the column in which the text over each merged column stands."""
    areas = (area for area in grid.appearance.merged if row in area.rows)
    return {column: area.left for area in areas for column in area.columns}


def _with_copies(grid: Grid, columns: Mapping[Area, Collection[int]]) -> Grid:
    if not columns:
        return grid
    added: dict[int, dict[int, object]] = {}
    formats = dict(grid.appearance.formats)
    struck = set(grid.appearance.struck)
    numbers = sorted(grid.rows)
    for area in columns:
        source = grid.cell(area.top, area.left)
        if source.value is None:
            continue
        filled = numbers[bisect_left(numbers, area.top) : bisect_right(numbers, area.bottom)]
        for row, column in product(filled, columns[area]):
            added.setdefault(row, {})[column] = source.value
            formats[row, column] = source.number_format
            if (area.top, area.left) in struck:
                struck.add((row, column))
    rows = {**grid.rows, **{row: dict(sorted({**grid.rows[row], **more}.items())) for row, more in added.items()}}
    return Grid(grid.name, rows, replace(grid.appearance, formats=formats, struck=struck))
