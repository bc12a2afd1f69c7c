"""The input sheets that only some plans need. They are hidden until a link or a button shows them."""

from typing import Any, get_args

from ovens_xl import limits
from ovens_xl.by_clock.records.lot import NO_CREW, State, Verdict
from ovens_xl.sheets import look
from ovens_xl.sheets.page import TIME_FORMAT
from ovens_xl.tables.own_sheets import STARTS_HIDDEN

from .formats import Formats
from .tables import Column, add_table, between, count, one_of


def add_optional_inputs(book: Any, formats: Formats) -> None:
    period = Column("Period", "Empty means every period.", one_of("=OvenPlannerPeriods"))
    oven = Column("Oven", "An oven from the Capacity sheet.", one_of("=OvenPlannerOvens"))
    product = Column("Product", "A product from the Products sheet.", one_of("=OvenPlannerProducts"))
    downtime = [
        period,
        oven,
        count("From cycle", "The first cycle that is down. Empty means 1.", limits.CYCLE),
        count("To cycle", "The last cycle that is down. Empty means the end of the day.", limits.CYCLE),
    ]
    pins = [
        period,
        oven,
        count("Cycle", "The run's cycle.", limits.CYCLE),
        product,
        count("Magazines", "The run holds exactly so many of the product.", limits.PINNED),
        Column("Closed", "x if nothing else may join the run. With no product, it stays empty.", one_of(["x"])),
    ]
    requests = [
        period,
        product,
        count("Quantity", "Extra units a day.", limits.QUANTITY),
        Column("Customer", "Optional.", width=26),
    ]
    lots = [
        Column("Lot", "The lot's name or number."),
        product,
        count("Quantity", "Units.", limits.LOT_QUANTITY),
        _time("Ready", "Optional. When it can be loaded."),
        _time("Due", "Optional. When it should be out of the oven."),
        _time("Load by", "Optional. It is never loaded later than this."),
        Column("Weight", "Optional. 2 makes it count double if it is late.", between(limits.WEIGHT), "General", 10),
        Column("Oven", "Optional. Only this oven may take the lot. With Start, it pins the lot.", oven.rule),
        _time("Start", "Optional. With Oven, it pins the lot."),
        Column("Step", "With routes: the step that it waits for or is in. Empty means the first."),
        Column("Floor state", "Update from floor fills this in.", one_of(list(get_args(State)))),
        Column(
            "Verdict",
            "An engineer's decision on a lot that is spoilt or past its Load by.",
            one_of(list(get_args(Verdict))),
        ),
    ]
    changeovers = [
        Column("From", "A mix group. Empty means any other."),
        Column("To", "A mix group. Empty means any other."),
        count("Minutes", "How long the change takes.", limits.LOT_MINUTES),
        Column("Cost", "Optional. What the change costs.", between(limits.COST), "General"),
        Column("Oven", "Optional. An oven, a machine or a kind of machine. Empty means the ovens.", oven.rule),
    ]
    closures = [
        Column("Oven", "An oven, a machine or a kind of machine. Empty means every oven.", oven.rule),
        _time("From", "When it closes."),
        _time("To", "When it opens again. Empty means until further notice."),
        Column("Repeats", "Optional.", one_of(["daily", "weekly"])),
        Column("Kind", "No crew: nobody loads or unloads, but a cure goes on.", one_of([NO_CREW])),
    ]
    routes = [
        Column("Product", "Empty serves every product that has no rows of its own.", product.rule),
        Column("Step", "Its name. Neighbouring rows of one step are alternatives."),
        Column("Machines", "Ovens, machines or kinds, with commas. Empty means the product's own cure.", width=24),
        count("Minutes", "The cure, or a machine's time for each lot.", limits.LOT_MINUTES, 11),
        count("Max minutes", "Optional. The longest cure.", limits.LOT_MINUTES),
        count("Units per hour", "Optional. A machine's rate.", limits.UNITS_PER_HOUR, 16),
        Column("Mix group", "Optional. The recipe. On a machine, empty means the product."),
        count("Min wait", "Optional. Minutes from the end of the step before.", limits.LOT_MINUTES, 11),
        count(
            "Max wait", "Optional. Minutes from when the first magazine left the step before.", limits.LOT_MINUTES, 11
        ),
        Column("Wait from", "Optional. An earlier step from which Max wait runs."),
    ]
    machines = [
        Column("Machine", "Its name. It does one lot at a time."),
        Column("Kind", "Optional. A name for all like machines, such as Underfill."),
        Column("Set for", "Optional. The mix group or product that it is set up for now."),
    ]
    for name, hint, columns in (
        ("Downtime", "These cycles stay empty on each day of the period.", downtime),
        ("Pins", "These loads are kept exactly. The Pin runs button fills this in.", pins),
        ("Requests", "Extra orders that someone asks for. The Promise button answers them in turn.", requests),
        ("Lots", "The Plan lots button plans these by the clock. Only the first three columns are needed.", lots),
        ("Changeovers", "For Plan lots: the time between runs of two mix groups.", changeovers),
        ("Closures", "For Plan lots: when an oven cannot run.", closures),
        ("Routes", "For Plan lots: each product's steps in order, and its waits between them.", routes),
        ("Machines", "For Routes: the machines other than ovens.", machines),
    ):
        sheet = add_table(book, formats, name, f"{STARTS_HIDDEN} {hint}", columns, [])
        sheet.set_tab_color(look.SERIES[0])
        sheet.hide()


def _time(title: str, hint: str) -> Column:
    return Column(title, f"{hint} Like 2027-01-04 06:00.", number=TIME_FORMAT, width=18)
