"""Gantt I and Gantt II: ovens by cycles, one block and one printed page for each period."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..domain.plan import Load, Model, Plan, by_run
from ..domain.plant import Oven
from ..domain.problem import Problem
from ..domain.words import counted, listed
from ..sheets.page import Page, Style
from . import look
from .canvas import Canvas, placeholder
from .runs import cycles_shown, hours, pinned_loads, start_of

_ROOMY_UP_TO_OVENS = 12
_CENTRED = Style(align="center")


def gantt_page(problem: Problem, plans: Sequence[Plan], model: Model) -> Page:
    name = f"Gantt {model}"
    shown = [plan for plan in plans if plan.model is model]
    if not shown:
        return placeholder(name, f"Model {model} has not been solved for these inputs.")
    about = "one product in each run" if model is Model.I else "products may share a run, which is then boxed"
    canvas = Canvas(name, f"Model {model}: {about}. The day repeats throughout its period.")
    styles = look.product_styles(problem)
    for plan in shown:
        if plan is not shown[0]:
            canvas.row += 1
            canvas.page_break()
        _Block(canvas, problem, plan, styles).draw()
    canvas.level(cycle + 1 for cycle in cycles_shown(problem))
    return canvas.finish(one_page_a_block=True)


def legend(canvas: Canvas, entries: Sequence[tuple[str, Style]], across: int) -> None:
    canvas.row += 1
    canvas.put(1, "Legend", look.QUIET)
    for at, (text, style) in enumerate(entries):
        if at > 0 and at % across == 0:
            canvas.row += 1
        canvas.put(2 + at % across, text, style)
    canvas.row += 1


class _Block:
    """An oven has a lane, a row of the sheet, for each product of its most mixed run."""

    def __init__(self, canvas: Canvas, problem: Problem, plan: Plan, styles: Mapping[str, Style]) -> None:
        self._canvas = canvas
        self._problem = problem
        self._plan = plan
        self._styles = styles
        self._runs = by_run(plan.loads)
        self._cycles = cycles_shown(problem)
        self._down = problem.down(plan.period)
        self._pinned = pinned_loads(problem, plan.period)
        self._roomy = len(problem.ovens) <= _ROOMY_UP_TO_OVENS
        nominal = problem.settings.cycle_start
        self._staggered = any(abs(start_of(problem, load) - nominal(load.cycle)) > 0.01 for load in plan.loads)

    def draw(self) -> None:
        canvas = self._canvas
        plan = self._plan
        figures = f"last cycle {plan.last_cycle} · {counted(plan.runs, 'run')} · {plan.occupancy:.1%} occupancy"
        canvas.say(f"{plan.period} · {plan.verdict} · {figures}", look.ALARM if plan.shortfall else look.HEADING)
        if plan.shortfall:
            short = listed(f"{counted(row.magazines, 'magazine')} of {row.product}" for row in plan.shortfall)
            canvas.say(f"Left out: {short}. The Summary sheet says why, and what would help.", look.ALARM)
        self._header()
        for oven in self._problem.ovens:
            self._oven(oven)
        totals = Counter[str]()
        for load in plan.loads:
            totals[load.product] += load.magazines
        entries = [(f"{name} × {totals[name]}", style) for name, style in self._styles.items() if totals[name]]
        if entries:
            legend(canvas, entries, len(self._cycles))

    def _header(self) -> None:
        header = look.HEADER._replace(align="center", wrap=True)
        self._canvas.put(1, "Oven", header)
        for cycle in self._cycles:
            clock = "staggered" if self._staggered else hours(self._problem, self._problem.settings.cycle_start(cycle))
            self._canvas.put(cycle + 1, f"Cycle {cycle}\n{clock}", header)
            self._canvas.widen(cycle + 1, 16)
        self._canvas.row += 1

    def _oven(self, oven: Oven) -> None:
        canvas = self._canvas
        top = self._canvas.row
        runs = {cycle: self._runs.get((oven.name, cycle), []) for cycle in self._cycles}
        lanes = max(1, *map(len, runs.values()))
        for lane in range(lanes):
            under = look.WHITE if lane == lanes - 1 else None
            canvas.put(1, None if lane else oven.name, _CENTRED._replace(bold=True))
            for cycle, run in runs.items():
                text, style = self._load(run, lane) if run else self._empty(oven, cycle, lane)
                canvas.put(cycle + 1, text, style._replace(wrap=True, under=under, beside=look.WHITE))
            if self._roomy:
                canvas.page.heights[canvas.row] = 33
            canvas.row += 1
        for cycle, run in runs.items():
            if len(run) > 1:
                self._box(range(top, canvas.row), cycle + 1)

    def _load(self, run: Sequence[Load], lane: int) -> tuple[str | None, Style]:
        load = run[min(lane, len(run) - 1)]
        if lane >= len(run):
            return None, self._styles[load.product]
        if self._roomy:
            text = f"{load.product}\n{counted(load.magazines, 'magazine')}"
        else:
            text = f"{load.product} × {load.magazines}"
        if len(run) > 1:
            text += " · mixed"
        if (load.oven, load.cycle, load.product) in self._pinned:
            text += "\npinned"
        if self._staggered and not lane:
            text += f"\n{hours(self._problem, start_of(self._problem, load))}"
        return text, self._styles[load.product]

    def _empty(self, oven: Oven, cycle: int, lane: int) -> tuple[str | None, Style]:
        if cycle > oven.max_cycles:
            return None, _CENTRED
        if (oven.name, cycle) in self._down:
            return None if lane else "Down", _CENTRED._replace(fill=look.DOWN)
        kept_empty = (oven.name, cycle, None) in self._pinned and not lane
        return "pinned empty" if kept_empty else None, _CENTRED._replace(fill=look.IDLE)

    def _box(self, rows: range, column: int) -> None:
        styles = self._canvas.page.styles
        for row in (rows[0] - 1, rows[-1]):
            styles[row, column] = styles[row, column]._replace(under=look.INK)
        for place in ((row, side) for row in rows for side in (column - 1, column)):
            styles[place] = styles[place]._replace(beside=look.INK)
