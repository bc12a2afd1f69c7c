"""One folder with a Python and Oven Planner in it. During an upgrade there are two, side by side."""

from __future__ import annotations

import contextlib
import itertools
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import IO

WINDOWS = sys.platform == "win32"
STEP_SECONDS = 1800  # A slow line or a virus scanner can make one step take many minutes.
_MARK = "made-by-oven-planner.txt"  # No folder without it is removed, but for release 1.0's.
_IN_USE = "in use"
_TRIAL = "import ovens_xl as o, xlwings; print(o.solve(o.case_study(), model='I', period='Jul 2022').plans[0].runs)"
_TRIAL_RUNS = "22"  # The case study's optimum for July.


class InstallError(Exception):
    """Its text names the cause and the remedy."""


@dataclass(frozen=True)
class Environment:
    folder: Path

    @classmethod
    def all_in(cls, home: Path) -> list[Environment]:
        """Oldest first. Release 1.0's installer made `python`, and this one makes `python-1`, `python-2` and so on."""
        numbered = [mark.parent for mark in home.glob(f"*/{_MARK}") if re.fullmatch(r"python-\d+", mark.parent.name)]
        folders = sorted(numbered, key=_number)
        if (home / "python/pyvenv.cfg").exists() or (home / "python" / _MARK).exists():
            folders.insert(0, home / "python")
        return [cls(folder) for folder in folders]

    @classmethod
    def new_in(cls, home: Path) -> Environment:
        last = max((_number(old.folder) for old in cls.all_in(home)), default=0)
        folders = (home / f"python-{number}" for number in itertools.count(last + 1))
        folder = next(folder for folder in folders if not folder.exists())
        folder.mkdir(parents=True)
        (folder / _MARK).touch()
        return cls(folder)

    @property
    def python(self) -> Path:
        if any(self.folder.glob("python*._pth")):
            return self.folder / "python.exe"
        return self.folder / ("Scripts/python.exe" if WINDOWS else "bin/python")

    @property
    def in_use(self) -> bool:
        """False for what an interrupted install or removal left behind."""
        mark = self.folder / _MARK
        if mark.exists() and mark.read_text() != _IN_USE:
            return False
        return self.python.exists()

    def put_in_use(self) -> None:
        (self.folder / _MARK).write_text(_IN_USE)

    def ovens_xl(self, *arguments: str | Path) -> int:
        """Returns the exit code. The user sees the output."""
        try:
            return subprocess.run([self.python, "-I", "-m", "ovens_xl", *arguments], timeout=STEP_SECONDS).returncode
        except (OSError, subprocess.TimeoutExpired) as error:
            print(f"ovens-xl {arguments[0]} did not finish: {error}")
            return 1

    def output_of(self, *arguments: str | Path) -> str:
        command = [self.python, "-I", "-X", "utf8", *arguments]
        # Files, because a background program that the child starts can hold a pipe open for ever.
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
            try:
                done = subprocess.run(
                    command, stdin=subprocess.DEVNULL, stdout=out, stderr=errors, timeout=STEP_SECONDS
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                raise InstallError(f"{self.python} did not run: {error}") from None
            if done.returncode:
                raise InstallError(_text_in(errors) or f"It ended with {done.returncode}.")
            return _text_in(out)

    def prove(self) -> None:
        remedy = "Get a fresh copy of the installer, or ask IT whether programs may run from that folder."
        try:
            runs = self.output_of("-c", _TRIAL)
        except InstallError as error:
            reason = str(error).splitlines()[-1]
            raise InstallError(f"The Python in {self.folder} cannot solve: {reason}\n{remedy}") from None
        if runs != _TRIAL_RUNS:
            raise InstallError(f"The Python in {self.folder} gave a wrong answer to the case study.\n{remedy}")

    def remove(self) -> bool:
        """False if a program holds some of it open. The mark then stays, so that a later run finishes the job."""
        mark = self.folder / _MARK
        with contextlib.suppress(OSError):
            mark.write_text("")
            for entry in set(self.folder.iterdir()) - {mark}:
                if entry.is_dir() and not entry.is_symlink():
                    shutil.rmtree(entry)
                else:
                    entry.unlink()
            mark.unlink()
            self.folder.rmdir()
        return not self.folder.exists()


def _number(folder: Path) -> int:
    return int(folder.name.partition("-")[2] or 0)


def _text_in(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace").strip()
