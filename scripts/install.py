"""What the two double-click installers do, for this user only and without admin rights.

python install.py           make an environment, connect it to Excel, and put a workbook in Documents
python install.py --check   only say whether this Python will do
python install.py --undo    remove all of it but the workbook
"""

from __future__ import annotations  # An old Python must get far enough to say that it is too old.

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WINDOWS = sys.platform == "win32"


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
    if reason := unsuitable(sys.version_info[:2], sysconfig.get_platform(), sys.base_prefix):
        print(reason)
        return 2
    if "--check" in arguments:
        return 0
    local = Path(os.environ.get("LOCALAPPDATA", Path.home()))
    default = local / "OvenPlanner" if WINDOWS else Path.home() / ".oven-planner"
    folder = Path(os.environ.get("OVEN_PLANNER_HOME", default)) / "python"
    python = folder / ("Scripts/python.exe" if WINDOWS else "bin/python")
    # The one folder that is on a user's PATH from the start on Windows, and the customary one elsewhere.
    shortcut = local / "Microsoft/WindowsApps/ovens-xl.cmd" if WINDOWS else Path.home() / ".local/bin/ovens-xl"
    return _undo(folder, python, shortcut) if "--undo" in arguments else _install(folder, python, shortcut)


def _install(folder: Path, python: Path, shortcut: Path) -> int:
    print("Installing Oven Planner. This takes a few minutes, and needs the internet.", flush=True)
    try:
        venv.create(folder, with_pip=True, symlinks=not WINDOWS)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"{folder} could not be made ready: {error}\nClose Excel, and try again.")
        return 1
    if subprocess.run([python, "-m", "pip", "install", "--quiet", "--upgrade", ROOT]).returncode:
        print("The download failed. Close Excel and check the connection, or ask IT for pip's proxy, and try again.")
        return 1
    if not shortcut.exists() or _is_ours(shortcut, python):
        shortcut.parent.mkdir(parents=True, exist_ok=True)
        shortcut.write_bytes(_shortcut_text(python))
        shortcut.chmod(0o755)
    documents = subprocess.run([python, "-X", "utf8", "-c", _DOCUMENTS], capture_output=True, encoding="utf-8").stdout
    workbook = Path(documents.strip(), "OvenPlanner.xlsm")
    if not workbook.exists():
        _ovens_xl(python, "new", workbook)
    if code := _ovens_xl(python, "setup") or _ovens_xl(python, "doctor"):
        print("Oven Planner is installed, but Excel is not ready for it. See above.")
    else:
        print(f"Done. Open {workbook} in Excel.")
    return code


_DOCUMENTS = "import os, platformdirs; os.makedirs(d := platformdirs.user_documents_dir(), exist_ok=True); print(d)"


def _undo(folder: Path, python: Path, shortcut: Path) -> int:
    if python.exists():
        _ovens_xl(python, "setup", "--undo")
    if shortcut.exists() and _is_ours(shortcut, python):
        shortcut.unlink()
    if (folder / "pyvenv.cfg").exists():
        shutil.rmtree(folder)
    print("Oven Planner has been removed.")
    return 0


def _shortcut_text(python: Path) -> bytes:
    if WINDOWS:
        return f'@"{python}" -m ovens_xl %*\r\n'.encode("oem", errors="replace")
    return os.fsencode(f'#!/bin/sh\nexec "{python}" -m ovens_xl "$@"\n')


def _is_ours(shortcut: Path, python: Path) -> bool:
    return shortcut.read_bytes() == _shortcut_text(python)


def _ovens_xl(python: Path, *arguments: str | Path) -> int:
    return subprocess.run([python, "-I", "-m", "ovens_xl", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
