"""Check the usual reasons why Excel cannot reach Python, and give the remedy for each."""

import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .addin import VERSION_KEY, settings_in
from .machine import Machine
from .setup import NO_EXCEL, RIGHT_PYTHON

_SET_UP = "Close Excel, and run ovens-xl setup."
_LIVE = "Until then, ovens-xl solve --live paints the open workbook without macros."
_TRIAL = "import ovens_xl as o, xlwings; print(o.solve(o.case_study(), model='I', period='Jul 2022').plans[0].runs)"
_EXCEL_SECURITY = r"Microsoft\Office\16.0\Excel\Security"
_DEFENDER_RULES = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"


@dataclass(frozen=True)
class Diagnosis:
    """All is well if there is no remedy. `advice_only` is for what cannot be checked from here."""

    finding: str
    remedy: str = ""
    advice_only: bool = False

    def __str__(self) -> str:
        mark = "FIX " if self.remedy else "ok  "
        if self.advice_only:
            mark = "note"
        text = f"{mark}  {self.finding}"
        if self.remedy:
            text += f"\n      {self.remedy}"
        return text


def examine(machine: Machine) -> list[Diagnosis]:
    if not machine.has_excel:
        return [_trial(machine.python), Diagnosis("There is no Excel to connect to.", NO_EXCEL, advice_only=True)]
    settings = settings_in(machine.addin)
    interpreter = Path(settings.get("INTERPRETER", machine.python))
    found = [_addin(machine, settings), _trial(interpreter)]
    found += _windows(machine, interpreter) if machine.windows else _mac(machine)
    remedy = "If Excel shows a red bar: close the file, right-click it, choose Properties and tick Unblock."
    advice = remedy if machine.windows else "Choose Enable Macros when Excel asks."
    return [*found, Diagnosis("Excel blocks macros in a downloaded or mailed file.", advice, advice_only=True)]


def _check(fine: bool, well: str, ill: str, remedy: str) -> Diagnosis:
    return Diagnosis(well) if fine else Diagnosis(ill, remedy)


def _addin(machine: Machine, settings: dict[str, str]) -> Diagnosis:
    if not settings:
        return Diagnosis(f"The add-in {machine.addin} is missing or damaged.", _SET_UP)
    version = settings.get(VERSION_KEY)
    if version != machine.xlwings_version:
        return Diagnosis(f"The add-in is of xlwings {version}, and this Python has {machine.xlwings_version}.", _SET_UP)
    interpreter = Path(settings["INTERPRETER"])
    if (
        interpreter.exists()
        and not interpreter.is_relative_to(machine.folder)
        and not interpreter.samefile(machine.python)
    ):
        return Diagnosis(f"Excel uses another Python, {interpreter}.", f"To use this one instead: {_SET_UP}")
    return Diagnosis("The add-in is installed, and matches xlwings.")


def _trial(python: Path) -> Diagnosis:
    """Solve the case study's July with the very interpreter that Excel starts."""
    try:
        done = subprocess.run([python, "-c", _TRIAL], capture_output=True, text=True, errors="replace", timeout=120)
    except (OSError, subprocess.TimeoutExpired):
        return Diagnosis(f"The interpreter {python} does not start.", _SET_UP)
    reason = (done.stderr.strip().splitlines() or ["it gave a wrong answer"])[-1]
    remedy = "Run the installer again, or reinstall with pip and then run ovens-xl setup."
    return _check(
        done.stdout.strip() == "22", f"{python} solves the case study.", f"{python} cannot solve: {reason}", remedy
    )


def _windows(machine: Machine, interpreter: Path) -> Iterator[Diagnosis]:
    yield _check(
        not machine.store_python, "Python is not from the Store.", "Python is from the Microsoft Store.", RIGHT_PYTHON
    )
    x64 = machine.build == "win-amd64"
    yield _check(x64, "Python is x64.", f"Python is {machine.build}; worksheet functions need x64.", RIGHT_PYTHON)
    yield _check(
        machine.has_dlls(interpreter),
        "The DLL for worksheet functions is in place.",
        f"xlwings64-{machine.xlwings_version}.dll is neither beside {interpreter} nor one folder up.",
        "Close Excel, run pip install --force-reinstall --no-deps xlwings, and then ovens-xl setup.",
    )
    yield _check(
        str(interpreter).isascii(),
        "Python's path has only plain letters.",
        f"The path {interpreter} has letters with which Excel may not find the DLL.",
        r"Set the variable OVEN_PLANNER_HOME to a folder like C:\OvenPlanner, and run the installer again.",
    )
    cache = machine.temp / "gen_py"
    yield _check(
        all((entry / "__init__.py").exists() for entry in cache.glob("*/*-*-*") if entry.is_dir()),
        "Python's cache of Excel's interface is sound.",
        "Python's cache of Excel's interface is corrupt.",
        f"Close Excel, and delete the folder {cache}. It is made again by itself.",
    )
    yield _check(
        not any((machine.local / "Packages").glob("Microsoft.Office.Desktop*")),
        "Office is not from the Store.",
        "Office is from the Microsoft Store, and may not find the add-in or start Python.",
        "Ask IT for the usual Click-to-Run Office.",
    )
    yield _check(
        str(machine.registry("HKEY_LOCAL_MACHINE", _DEFENDER_RULES, _NO_CHILD_PROCESSES)) not in ("1", "6"),
        "No Defender policy stops Excel from starting programs.",
        'The Defender rule "Block all Office applications from creating child processes" is on.',
        f"Ask IT for an exception. {_LIVE}",
    )
    keys = (rf"Software\Policies\{_EXCEL_SECURITY}", rf"Software\{_EXCEL_SECURITY}")
    level = next(filter(None, (machine.registry("HKEY_CURRENT_USER", key, "VBAWarnings") for key in keys)), None)
    yield _check(
        level not in (3, 4),
        "Macros can be enabled.",
        "Excel is set to disable macros without asking.",
        f"Keep the workbook in a Trusted Location (File > Options > Trust Center), or ask IT. {_LIVE}",
    )


def _mac(machine: Machine) -> Iterator[Diagnosis]:
    missing = f"{machine.applescript} is missing."
    yield _check(machine.applescript.exists(), "The script by which Excel starts Python is in place.", missing, _SET_UP)
    advice = "Allow it under System Settings > Privacy & Security > Automation."
    yield Diagnosis("macOS asks once whether Python may control Excel.", advice, advice_only=True)
