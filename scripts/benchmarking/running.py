"""Run contenders in processes of their own, and print Markdown tables."""

import os
import subprocess
import sys
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024  # Of ru_maxrss.
_PLANNED = (0, 3)  # Exit codes. With 3 there is a plan too, though something does not fit.


def peer_python() -> Path:
    python = ROOT / ".venv-peer/bin/python"
    if not python.exists():
        venv.create(python.parents[1], with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ortools"], check=True, stdout=sys.stderr)
    return python


def output(command: list[str | Path]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, cwd=ROOT).stdout


def timed(command: list[str | Path]) -> tuple[float, int]:
    """Its seconds, and its peak memory as `megabytes` takes it."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=ROOT) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in _PLANNED:
        sys.exit(f"{command} failed.")
    return time.perf_counter() - started, usage.ru_maxrss


def megabytes(peak: int) -> int:
    return round(peak * _BYTES_A_UNIT / 1e6)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
