"""The columns that are read, with the other names that planners and ERP systems give them."""

import re
from dataclasses import dataclass
from functools import cached_property

from ..cells.names import label, text_of


@dataclass(frozen=True)
class Field:
    """A column. Its other names come in order of preference."""

    title: str
    others: str = ""
    numeric: bool = False

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(label(name) for name in [self.title, *self.others.split(",")] if name)

    def preference(self, heading: object) -> int | None:
        """Lower is a better match; None is no match. A remark in brackets, as in "Quantity (pcs)", is passed over."""
        text = text_of(heading)
        for spelling in (label(text), label(re.sub(r"\((?:[^()]*)\)|\[[^][]*\]", "", text))):
            if spelling in self.labels:
                return self.labels.index(spelling)
        return None


PERIOD = Field(
    "Period",
    "Periods, Month, Months, Period name, Planning period, Fiscal period, Year month, Month year, Calendar month, "
    "Date, Day, Week, Due date, Delivery date, Requirement date, Req date, Deliv date, Requested delivery date, "
    "Finish date, Basic finish date, Periode, Monat, Datum, Dönem, Ay",
)
YEAR = Field("Year", "Fiscal year, Calendar year, Jahr")
PRODUCT = Field(
    "Product",
    "Products, Product name, Product code, Product ID, Product number, Product no, Product type, Material, "
    "Material number, Material no, Material code, MATNR, Part, Part number, Part no, PN, SKU, Device, Article, "
    "Item code, Item number, Item no, Item, Produkt, Materialnummer, Artikel, Ürün, Malzeme, Name, Code",
)
OVEN = Field(
    "Oven",
    "Ovens, Oven name, Oven ID, Oven no, Machine, Equipment, Tool, Resource, Work center, Work centre, Ofen, Name",
)
QUANTITY = Field(
    "Quantity",
    "Qty, Quantities, Order quantity, Order qty, Ordered quantity, Ordered qty, Ordered, Open quantity, Open qty, "
    "Requirement quantity, Required quantity, Required qty, Req qty, Target quantity, Target qty, Planned quantity, "
    "Planned qty, Total quantity, Total qty, Demand, Units, Pieces, Pcs, Volume, Extra units, Daily quantity, "
    "Daily qty, Daily order, Daily demand, Quantity per day, Units per day, Quantity per period, Units per period, "
    "Monthly quantity, Quantity per month, Menge, Auftragsmenge, Bedarfsmenge, Miktar",
    numeric=True,
)
UNIT = Field("Unit", "UoM, UM, Unit of measure, Base unit, Base unit of measure, BUn, Sales unit, ME, Einheit, Birim")
WORKING_DAYS = Field(
    "Working days", "Work days, Days, Working days per month, Working days/month, Production days, Arbeitstage", True
)
WEEKS = Field("Weeks", "Number of weeks, No of weeks", True)
SHUTDOWN_DAYS = Field("Shutdown days", "Shutdown, Holidays, Days off", True)
UNITS_PER_MAGAZINE = Field(
    "Units per magazine",
    "Units/magazine, Units per mag, Units/mag, Pcs per magazine, Pcs/magazine, Pcs/mag, Pieces per magazine, "
    "Qty per magazine, Qty/magazine, Quantity per magazine, Magazine capacity, Magazine size, UPM",
    numeric=True,
)
UNITS_PER_BOAT = Field("Units per boat", "Units/boat, Pcs per boat, Pcs/boat", True)
BOATS_PER_MAGAZINE = Field("Boats per magazine", "Boats/magazine, Boats/mag, Boats", True)
SIZE = Field("Size", "Product size, Package size, Package")
COLOUR = Field("Colour", "Color")
PRIORITY = Field("Priority", "Prio, Rank", True)
MIX_GROUP = Field("Mix group", "Mixing group, Group, Cure profile, Cure group")
SPREAD = Field("Spread", "Order spread", True)
MAGAZINES = Field(
    "Magazines",
    "Magazine, Mags, Capacity, Magazine capacity, Oven capacity, Magazines per run, Magazines per cycle, "
    "Magazines/run, Magazines/cycle, Max magazines, Slots",
    numeric=True,
)
MAX_CYCLES = Field(
    "Max cycles", "Maximum cycles, Cycles, Cycles per day, Cycles/day, Max cycles per day, Max runs, Runs per day", True
)
DOWN_CHANCE = Field("Down chance", "Oven down chance", True)
FROM_CYCLE = Field("From cycle", "From, First cycle, Start cycle, Start", True)
TO_CYCLE = Field("To cycle", "To, Last cycle, End cycle, End, Until", True)
CYCLE = Field("Cycle", "Cycle no, Cycle number, Run", True)
CLOSED = Field("Closed")
CUSTOMER = Field("Customer", "Client, Requested by, Customer name")
SETTING = Field("Setting", "Settings, Parameter, Name, Option")
VALUE = Field("Value", "Values", True)

REMARKS = re.compile(
    "(note|comment|remark|description|meaning|reason).*|no|nr|row|line|item|pos|position|quarter|plant|"
    "(sales|purchase|production)?(order|doc|document)(no|number|id)?|(po|so)(no|number)?|customer(no|number|id)?"
)
"""Headings of columns that are never planned, whatever they hold."""
TOTALS = re.compile(
    r"(grand |sub-? ?|overall )?(totals?|sum|summe|gesamt(summe|ergebnis)?|toplam|result|average)\b.*|.* totals?|\*+"
)
