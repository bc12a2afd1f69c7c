"""Which of a workbook's sheets are inputs."""

from collections.abc import Iterable

from .cells.text import label

REQUIRED_SHEETS = ("Orders", "Products", "Eligibility", "Capacity")
INPUT_SHEETS = (*REQUIRED_SHEETS, "Settings", "Downtime", "Pins", "Requests")
_OTHER_SHEET_NAMES = {
    "Orders": ("Demand",),
    "Products": ("Materials",),
    "Eligibility": ("Oven eligibility",),
    "Capacity": ("Capacities", "Oven capacity", "Ovens"),
}


def input_sheets(names: Iterable[str]) -> dict[str, str]:
    """The name that each input sheet has in this workbook."""
    spelt = list(names)
    found = {}
    for role in INPUT_SHEETS:
        wanted = [label(name).removesuffix("s") for name in (role, *_OTHER_SHEET_NAMES.get(role, ()))]
        if matches := [name for key in wanted for name in spelt if label(name).removesuffix("s") == key]:
            found[role] = role if role in matches else matches[0]
    return found
