"""The `ovens-xl` command: a small script that starts the installed Python."""

from __future__ import annotations

import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from .environment import WINDOWS

_OUR_FORM = re.compile(rb'@"[^\n]+" -m ovens_xl %\*\r\n|#!/bin/sh\nexec [^\n]+ -m ovens_xl "\$@"\n')


@dataclass(frozen=True)
class Shortcut:
    """`local` is the folder that Windows calls LOCALAPPDATA."""

    path: Path
    local: Path

    def point_at(self, python: Path) -> None:
        if self.path.exists() and not self._is_ours():
            print(f"{self.path} belongs to another program, and stays. For the command, use {python} -m ovens_xl.")
            return
        self.path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path.with_suffix(".new")
        draft.write_bytes(self._text(python))
        draft.chmod(0o755)
        draft.replace(self.path)

    def remove(self) -> None:
        if self.path.exists() and self._is_ours():
            self.path.unlink()

    def _is_ours(self) -> bool:
        return bool(_OUR_FORM.fullmatch(self.path.read_bytes()))

    def _text(self, python: Path) -> bytes:
        if not WINDOWS:
            return os.fsencode(f'#!/bin/sh\nexec {shlex.quote(str(python))} -m ovens_xl "$@"\n')
        written = str(python).replace("%", "%%")
        if python.is_relative_to(self.local):
            # A batch file is read in the console's code page, which may lack letters of the user's name.
            written = rf"%LOCALAPPDATA%\{python.relative_to(self.local)}"
        return f'@"{written}" -m ovens_xl %*\r\n'.encode("oem", errors="replace")
