"""What the double-click installers do, for this user only and without admin rights.

python install.py           make an environment, connect it to Excel, and put a workbook in Documents
python install.py --check   only say whether this Python will do
python install.py --undo    remove all of it but the workbook
"""

from __future__ import annotations  # An old Python must get far enough to say that it is too old.

import io
import os
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from scripts.installer.environment import WINDOWS, Environment, InstallError
from scripts.installer.shortcut import Shortcut
from scripts.installer.sources import Bundle, Checkout
from scripts.installer.switching import install, uninstall

_DOCUMENTS = "import os, platformdirs; os.makedirs(d := platformdirs.user_documents_dir(), exist_ok=True); print(d)"


def unsuitable(version: tuple[int, ...], build: str, prefix: str) -> str:
    """Why a Python will not do, or nothing."""
    if version < (3, 11):
        return f"This Python is version {version[0]}.{version[1]}, and 3.11 or later is needed."
    if "windowsapps" in prefix.lower():
        return "This Python is from the Microsoft Store, which hides its files from Excel."
    if build.startswith("win") and build != "win-amd64":
        return f"This Python is built for {build}, and Excel's link needs the 64-bit (x64) one."
    return ""


def main(arguments: list[str]) -> int:
    if not set(arguments) <= {"--check", "--undo"}:
        print(f"Nothing was done: the only options are --check and --undo.\n\n{__doc__}")
        return 2
    source = Bundle(ROOT) if (ROOT / "wheels").is_dir() else Checkout(ROOT)
    reason = unsuitable(sys.version_info[:2], sysconfig.get_platform(), sys.base_prefix) or source.objection()
    if reason:
        print(reason)
        return 2
    if "--check" in arguments:
        return 0
    home, shortcut = _places()
    try:
        if "--undo" in arguments:
            uninstall(home, shortcut)
            print("Oven Planner has been removed.")
            return 0
        print(f"Installing Oven Planner. {source.notice}")
        return _first_steps(install(source, home, shortcut))
    except (InstallError, OSError) as error:
        print(error)
        return 1


def _places() -> tuple[Path, Shortcut]:
    """The folder to install into, and the ovens-xl command."""
    local = Path(os.environ.get("LOCALAPPDATA", Path.home()))
    if WINDOWS:
        default = local / "OvenPlanner"
        command = local / "Microsoft/WindowsApps/ovens-xl.cmd"  # The one folder that is on a new user's PATH.
    else:
        default = Path.home() / ".oven-planner"
        command = Path.home() / ".local/bin/ovens-xl"
    home = Path(os.environ.get("OVEN_PLANNER_HOME", default)).absolute()
    return home, Shortcut(command, local)


def _first_steps(environment: Environment) -> int:
    workbook = Path(environment.output_of("-c", _DOCUMENTS), "OvenPlanner.xlsm")
    if not workbook.exists() and environment.ovens_xl("new", workbook) != 0:
        print(f"Oven Planner is installed, but {workbook} was not made. Run ovens-xl new FILE for another folder.")
        return 1
    if code := environment.ovens_xl("doctor"):
        print("Oven Planner is installed, but Excel is not ready for it. See above.")
        return code
    print(f"Done. Open {workbook} in Excel.")
    if _agrees("Try it in Excel now, on a scratch workbook (ovens-xl doctor --try)?"):
        return environment.ovens_xl("doctor", "--try")
    return 0


def _agrees(question: str) -> bool:
    try:
        return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except (EOFError, KeyboardInterrupt):
        print()
        return False


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        # In a log file, lines stay in order with those of other programs, and any user name can be written.
        sys.stdout.reconfigure(line_buffering=True, errors="replace")
    sys.exit(main(sys.argv[1:]))
