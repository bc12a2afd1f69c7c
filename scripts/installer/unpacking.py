"""Install a wheel into a Windows Python without pip, which the embeddable Python lacks."""

from __future__ import annotations

import csv
import os
import zipfile
from pathlib import Path

from .environment import InstallError

SITE_PACKAGES = "Lib/site-packages"
# Where each part of a wheel's .data folder belongs. xlwings' DLLs are `data`.
_PLACES = {"purelib": SITE_PACKAGES, "platlib": SITE_PACKAGES, "data": ".", "scripts": "Scripts", "headers": "Include"}


def unpack(wheel: Path, prefix: Path) -> None:
    site = prefix / SITE_PACKAGES
    with zipfile.ZipFile(wheel) as archive:
        targets = {name: _target(name, prefix) for name in archive.namelist() if not name.endswith("/")}
        for folder in {target.parent for target in targets.values()}:
            folder.mkdir(parents=True, exist_ok=True)
        for name, target in targets.items():
            target.write_bytes(archive.read(name))
    for name, record in targets.items():
        if name.endswith(".dist-info/RECORD") and name.count("/") == 1:
            _relocate(record, targets, site)


def _target(name: str, prefix: Path) -> Path:
    parts = name.replace("\\", "/").split("/")
    if ".." in parts or not parts[0] or ":" in name:
        raise InstallError(f"A wheel has a file outside its own folder, {name}. Build the bundle again.")
    if parts[0].endswith(".data") and parts[1] in _PLACES:
        return prefix.joinpath(_PLACES[parts[1]], *parts[2:])
    return prefix.joinpath(SITE_PACKAGES, *parts)


def _relocate(record: Path, targets: dict[str, Path], site: Path) -> None:
    """importlib.metadata finds a package's files by this list, so it must say where they went."""
    rows = [row for row in csv.reader(record.read_text(encoding="utf-8").splitlines()) if row]
    for row in rows:
        if row[0] in targets:
            row[0] = os.path.relpath(targets[row[0]], site).replace("\\", "/")
    with record.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
