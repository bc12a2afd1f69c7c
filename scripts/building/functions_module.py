"""The VBA wrappers of the worksheet functions and their help, written from the Python functions themselves."""

from collections.abc import Callable, Iterator
from inspect import Parameter, signature

from ovens_xl.excel.functions import FUNCTIONS

_ARGUMENT_HELP = {
    "units": "The units ordered.",
    "units_per_magazine": "The units that one magazine holds.",
    "cure_minutes": "Minutes to cure. 180 if left out.",
    "load_minutes": "Minutes to load. 6 if left out.",
    "unload_minutes": "Minutes to unload. 3 if left out.",
    "oee": "The share of the day in which an oven can cure. 90% if left out.",
    "orders": "The Orders table with its headings, such as Orders[#All].",
    "products": "The Products table with its headings.",
    "eligibility": "The Eligibility table with its headings.",
    "capacity": "The Capacity table with its headings.",
    "period": "The period's name. May be left out if there is only one.",
    "model": "I for one product in a run (the default), or II for mixed runs.",
    "product": "The product's name. All products if left out.",
    "settings": "The Settings table. The defaults if left out.",
    "downtime": "The Downtime table. No downtime if left out.",
    "pins": "The Pins table. No pins if left out.",
}


def functions_module() -> str:
    wrappers = [line for name, function in FUNCTIONS.items() for line in _wrapper(name, function)]
    described = [line for name, function in FUNCTIONS.items() for line in _description(name, function)]
    lines = [
        "' Written by scripts/build_workbook.py from ovens_xl.excel.functions.",
        "Option Explicit",
        *wrappers,
        "",
        "' Help for the function wizard. The unused argument keeps this out of the list of macros.",
        "Public Sub DescribeFunctions(Optional ByVal unlisted As Boolean)",
        "    Dim wasSaved As Boolean",
        "    wasSaved = ThisWorkbook.Saved",
        "    On Error Resume Next",
        *described,
        "    ThisWorkbook.Saved = wasSaved",
        "End Sub",
    ]
    return "\n".join(lines) + "\n"


def _wrapper(name: str, function: Callable[..., object]) -> Iterator[str]:
    parameters = signature(function).parameters
    declared = (
        f"{'' if p.default is Parameter.empty else 'Optional '}{p.name} As Variant" for p in parameters.values()
    )
    yield ""
    yield f"Public Function {name}({', '.join(declared)}) As Variant"
    yield f'    {name} = AskPython("{name}", Array("", {", ".join(parameters)}))'
    yield "End Function"


def _description(name: str, function: Callable[..., object]) -> Iterator[str]:
    helps = ", _\n            ".join(f'"{_ARGUMENT_HELP[argument]}"' for argument in signature(function).parameters)
    yield f'    Application.MacroOptions Macro:="{name}", Category:=PLANNER_TITLE, _'
    yield f'        Description:="{function.__doc__}", _'
    yield f"        ArgumentDescriptions:=Array({helps})"
