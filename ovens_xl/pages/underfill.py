"""Underfill: for each plan a timeline of the machines, and the operators' list of magazines."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from ..domain.problem import Problem
from ..domain.underfill import Underfill, UnderfillStatus
from ..domain.words import listed
from ..sheets.page import Page, Style
from . import look
from .canvas import Canvas, Column, Marked
from .gantt import legend

_SLOT_MINUTES = 30
_SLOTS_A_BAND = 12
_OVERVIEW = tuple(map(Column, ("Period", "Model", "Status", "Magazines", "Longest wait, minutes", "Product changes")))
_LIST = (
    *map(Column, ("Machine", "Start", "End", "Product")),
    Column("Units", look.WHOLE),
    *map(Column, ("Oven", "Cycle", "Loaded at", "Load by", "Wait, minutes")),
)


def underfill_page(problem: Problem, schedules: Sequence[Underfill]) -> Page:
    limit = problem.settings.max_wait_minutes
    canvas = Canvas("Underfill", f"A magazine is scrapped if it waits over {limit:g} minutes for its oven.")
    canvas.table(_OVERVIEW, (_overview(problem, schedule) for schedule in schedules))
    styles = look.product_styles(problem)
    for schedule in schedules:
        if schedule.status is not UnderfillStatus.SCHEDULED:
            canvas.heading(f"{schedule.plan.period}, Model {schedule.plan.model}: {schedule.verdict}", look.ALARM)
            for line in trouble_lines(schedule):
                canvas.say(line)
    for schedule in schedules:
        if not schedule.magazines:
            continue
        name = f"{schedule.plan.period}, Model {schedule.plan.model}"
        if len(schedules) > 1:
            canvas.page_break()
        canvas.heading(f"{name}: what each machine mostly works on in each half hour")
        _timeline(canvas, problem, schedule, styles)
        canvas.page_break()
        canvas.heading(f"{name}: operator list. The longest wait is {math.ceil(schedule.longest_wait)} minutes.")
        _operator_list(canvas, problem, schedule)
    canvas.level(range(2, _SLOTS_A_BAND + 2))
    return canvas.finish()


def trouble_lines(schedule: Underfill) -> list[str]:
    at_risk = listed((f"{oven} cycle {cycle}" for oven, cycle in schedule.at_risk), most=30)
    advice = (
        "A safe schedule was found with each of these:" if schedule.remedies else "Lower the order, or allow more time."
    )
    return [schedule.reason, f"At risk: {at_risk}.", advice, *(f"• {remedy}" for remedy in schedule.remedies)]


def _overview(problem: Problem, schedule: Underfill) -> Sequence[object]:
    plan = schedule.plan
    settings = problem.settings
    if schedule.status is not UnderfillStatus.SCHEDULED:
        words = "Impossible" if schedule.status is UnderfillStatus.IMPOSSIBLE else "Not found"
        return plan.period, plan.model.value, Marked(words, look.BAD), plan.magazines, None, None
    tight = schedule.longest_wait > settings.max_wait_minutes - settings.wait_margin_minutes + 0.01
    status = Marked("Safe, tight", look.WARNING) if tight and plan.loads else Marked("Safe", look.GOOD)
    magazines = Marked(f"{plan.magazines}, {plan.short} short", look.BAD) if plan.short else plan.magazines
    return plan.period, plan.model.value, status, magazines, math.ceil(schedule.longest_wait), schedule.product_changes


def _timeline(canvas: Canvas, problem: Problem, schedule: Underfill, styles: Mapping[str, Style]) -> None:
    work: defaultdict[tuple[int, int], defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for magazine in schedule.magazines:
        start = magazine.start_minute
        end = magazine.end_minute
        for slot in range(math.floor(start / _SLOT_MINUTES), math.floor(max(start, end - 0.01) / _SLOT_MINUTES) + 1):
            minutes = min(end, (slot + 1) * _SLOT_MINUTES) - max(start, slot * _SLOT_MINUTES)
            work[magazine.machine, slot][magazine.product] += minutes
    slots = [slot for _, slot in work]
    header = look.HEADER._replace(align="center")
    for first in range(min(slots), max(slots) + 1, _SLOTS_A_BAND):
        band = list(enumerate(range(first, first + _SLOTS_A_BAND), 2))
        canvas.put(1, "From", header)
        for column, slot in band:
            canvas.put(column, problem.settings.clock(slot * _SLOT_MINUTES), header)
        for machine in range(1, problem.settings.underfill_machines + 1):
            canvas.row += 1
            canvas.put(1, f"Machine {machine}", Style(align="center"))
            for column, slot in band:
                product = Counter(work[machine, slot]).most_common(1)[0][0] if (machine, slot) in work else None
                canvas.put(column, product, styles[product] if product else Style(fill=look.IDLE, align="center"))
        canvas.row += 1
    shown = {magazine.product for magazine in schedule.magazines}
    legend(canvas, [(name, style) for name, style in styles.items() if name in shown], _SLOTS_A_BAND)


def _operator_list(canvas: Canvas, problem: Problem, schedule: Underfill) -> None:
    clock = problem.settings.clock
    limit = problem.settings.max_wait_minutes
    rows = []
    for magazine in schedule.magazines:
        end = magazine.end_minute
        work = f"Machine {magazine.machine}", clock(magazine.start_minute), clock(end)
        load = magazine.product, magazine.units, magazine.oven, magazine.cycle
        wait = clock(end + magazine.wait_minutes), clock(end + limit), round(magazine.wait_minutes)
        rows.append((*work, *load, *wait))
    canvas.table(_LIST, rows, ruled=False)
