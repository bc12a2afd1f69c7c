"""Which of a workbook's sheets are inputs."""

from collections.abc import Iterable

from ovens_xl.faults import Finding
from ovens_xl.tables.text import label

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
    names = list(names)
    found = {}
    for role in INPUT_SHEETS:
        accepted = (role, *_OTHER_SHEET_NAMES.get(role, ()))
        if matches := [name for each in accepted for name in names if _key(name) == _key(each)]:
            found[role] = role if role in matches else matches[0]
    return found


def no_such_sheet(role: str) -> Finding:
    return Finding(f'There is no such sheet. Add one named "{role}", or rename yours.', role)


def _key(name: str) -> str:
    """Case, spacing and a plural do not count."""
    return label(name).removesuffix("s")
