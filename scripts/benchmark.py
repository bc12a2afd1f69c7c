"""Time Oven Planner beside the paper's printed equations on HiGHS and on OR-Tools CP-SAT, and print Markdown tables.

It needs Linux or macOS and about a quarter of an hour. OR-Tools goes into an environment of its own, .venv-peer.
"""

import argparse
import json
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from importlib.metadata import version
from pathlib import Path
from typing import Any

import openpyxl

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from ovens_xl import Problem
from ovens_xl.solver.paper import M
from ovens_xl.template import template
from scripts.benchmarking.plants import six_months, tables_of, year_of_days

PLANTS = ("5x5", "10x8", "20x12", "20x12 uneven", "50x50", "50x50 uneven", "100x60", "200x100")
CONTENDERS = {"ours": "Oven Planner", "highs": "Printed, HiGHS", "cp-sat": "Printed, CP-SAT"}
_BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plants", nargs="*", default=PLANTS, help='such as 20x12 or "50x50 uneven"')
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--repeats", type=int, default=3, help="for the case study, whose median is shown")
    parser.add_argument("--ours", action="store_true", help="leave out the stock solvers, which take most of the time")
    args = parser.parse_args()
    _timed([sys.executable, "-c", "from ovens_xl.solver.preparing import warm_all_kernels as warm; warm()"])
    if args.ours:
        with tempfile.TemporaryDirectory() as name:
            _plants(Path(), Path(name), args.plants, args.time_limit, ["ours"])
            _random_plants(args.time_limit)
            _whole_commands(Path(name))
        return
    peer = _peer_python()
    ortools = _output([peer, "-c", "import ortools; print(ortools.__version__)"]).strip()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, ", end="")
    print(f"PuLP {version('pulp')}, HiGHS {version('highspy')}, OR-Tools {ortools}")
    with tempfile.TemporaryDirectory() as name:
        _case_study(peer, Path(name), args.repeats)
        _plants(peer, Path(name), args.plants, args.time_limit, list(CONTENDERS))
        _random_plants(args.time_limit)
        _whole_commands(Path(name))
        _years(Path(name))


def _case_study(peer: Path, folder: Path, repeats: int) -> None:
    _heading("Case study, 12 plans", "Seconds", "Times ours")
    runs = {who: [_contend(who, "case study", "both", 600, peer, folder) for _ in range(repeats)] for who in CONTENDERS}
    if len({tuple(round(plan["objective"]) for plan in run["plans"]) for each in runs.values() for run in each}) != 1:
        sys.exit("The contenders disagree on the optima of the case study.")
    seconds = {who: statistics.median(sum(p["seconds"] for p in run["plans"]) for run in runs[who]) for who in runs}
    for who, name in CONTENDERS.items():
        _row(f"Solving: {name}", f"{seconds[who]:.2f}", f"{seconds[who] / seconds['ours']:.1f}")
    command: list[str | Path] = [sys.executable, "-m", "ovens_xl", "solve", template()]
    whole = {
        "`ovens-xl solve --json`": [_timed([*command, "--json"])[0] for _ in range(repeats)],
        "`ovens-xl solve`, writing the workbook": [
            _timed([*command, "-o", folder / f"{n}.xlsm"])[0] for n in range(repeats)
        ],
        "a script with the printed model on HiGHS": [run["wall"] for run in runs["highs"]],
    }
    medians = list(map(statistics.median, whole.values()))
    for name, median in zip(whole, medians, strict=True):
        _row(f"Whole process: {name}", f"{median:.2f}", f"{median / medians[0]:.1f}")


def _plants(peer: Path, folder: Path, plants: list[str], limit: float, contenders: list[str]) -> None:
    _heading("Plant", "Model", *(f"{CONTENDERS[who]}: plan, bound, s, MB" for who in contenders))
    for plant in plants:
        for model in ("I", "II"):
            _row(plant, model, *(_cell(_contend(who, plant, model, limit, peer, folder)) for who in contenders))


def _random_plants(limit: float) -> None:
    _heading("Model II, ten seeds", "Proved", "Largest gap", "Median s", "Longest s")
    for name in ("20x12", "20x12 uneven"):
        runs = json.loads(_output([sys.executable, "-m", "scripts.benchmarking.seeds", name, str(limit)]))
        gaps = [gap for gap, _ in runs]
        seconds = [seconds for _, seconds in runs]
        _row(name, gaps.count(0), max(gaps), f"{statistics.median(seconds):.1f}", f"{max(seconds):.1f}")


def _whole_commands(folder: Path) -> None:
    _heading("Whole command, workbook written", "Seconds")
    command: list[str | Path] = [sys.executable, "-m", "ovens_xl"]
    months = _saved(six_months(), folder / "months.xlsx")
    _row("`solve`, 20x12 for six months", f"{_timed([*command, 'solve', months])[0]:.1f}")
    _row(
        "`underfill`, the case study", f"{_timed([*command, 'underfill', template(), '-o', folder / 'u.xlsm'])[0]:.1f}"
    )


def _saved(problem: Problem, path: Path) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in tables_of(problem).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def _years(folder: Path) -> None:
    _heading("Daily periods, both models, workbook written", "Seconds", "Peak MB")
    for days in (36, 120, 365):
        path = _saved(year_of_days(days), folder / f"{days}.xlsx")
        seconds, peak = _timed([sys.executable, "-m", "ovens_xl", "solve", path])
        _row(days, f"{seconds:.1f}", _megabytes(peak))


def _contend(who: str, plant: str, model: str, limit: float, peer: Path, folder: Path) -> dict[str, Any]:
    command: list[str | Path] = [sys.executable, "-m", "scripts.benchmarking.contenders", who, plant, model, str(limit)]
    if who == "cp-sat":
        command[3] = "export"
        with (folder / "models.json").open("w") as file:  # Not through this process, whose peak its children inherit.
            subprocess.run(command, check=True, stdout=file, cwd=ROOT)
        command = [peer, ROOT / "scripts/benchmarking/cp_sat.py", folder / "models.json", str(limit)]
    started = time.perf_counter()
    return {**json.loads(_output(command)), "wall": time.perf_counter() - started}


def _cell(run: dict[str, Any]) -> str:
    (plan,) = run["plans"]
    cost = f"{plan['seconds']:.2f} s, {_megabytes(run['peak'])}"
    if plan["objective"] is None:
        return f"no plan, {cost}"
    objective, bound = round(plan["objective"]), math.ceil(plan["bound"] - 1e-3)
    gap = "proved" if bound >= objective else f"≥ {bound % M}" if bound // M == objective // M else "last cycle open"
    return f"{objective // M}/{objective % M}, {gap}, {cost}"


def _peer_python() -> Path:
    python = ROOT / ".venv-peer/bin/python"
    if not python.exists():
        venv.create(python.parents[1], with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ortools"], check=True, stdout=sys.stderr)
    return python


def _output(command: list[str | Path]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, cwd=ROOT).stdout


def _timed(command: list[str | Path]) -> tuple[float, int]:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=ROOT) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        sys.exit(f"{command} failed.")
    return time.perf_counter() - started, usage.ru_maxrss


def _megabytes(peak: int) -> int:
    return round(peak * _BYTES_A_UNIT / 1e6)


def _heading(*titles: str) -> None:
    print()
    _row(*titles)
    _row(*["---"] * len(titles))


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
