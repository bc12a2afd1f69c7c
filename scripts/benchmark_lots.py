"""Plan generated floors of lots beside a CP-SAT model, and print a Markdown table.

It needs Linux or macOS and about three minutes. OR-Tools goes into an environment of its own, .venv-peer.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from scripts.benchmarking.running import heading, megabytes, output, peer_python, row

FLOORS = ("10x2", "14x3", "50x4", "200x8", "1000x20", "5000x50")
_MOST_FOR_CP_SAT = 200  # Its model grows with the square of the lots.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floors", nargs="*", default=FLOORS, help="lots x ovens, such as 50x4")
    parser.add_argument("--time-limit", default="10")
    args = parser.parse_args()
    peer = peer_python()
    heading("Lots x ovens", "Oven Planner: cost, bound, s, MB", "CP-SAT: cost, bound, s, MB")
    for name in args.floors:
        lots, ovens = name.split("x")
        task = [lots, ovens, args.time_limit]
        ours = json.loads(_on_floor("ours", task))
        theirs = None
        if int(lots) <= _MOST_FOR_CP_SAT:
            theirs = _cp_sat(peer, _on_floor("export", task), args.time_limit)
        if theirs and _contradict(ours, theirs):
            sys.exit(f"On {name}, one contender's plan costs less than the other's bound.")
        row(name, _cell(ours), _cell(theirs) if theirs else "not tried")


def _on_floor(who: str, task: list[str]) -> str:
    return output([sys.executable, "-m", "scripts.benchmarking.floors", who, *task])


def _cp_sat(peer: Path, exported: str, seconds: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        floor = Path(folder, "floor.json")
        floor.write_text(exported)
        return json.loads(output([peer, ROOT / "scripts/benchmarking/cp_sat_lots.py", floor, seconds]))


def _contradict(*runs: dict[str, Any]) -> bool:
    bound = max(run["bound"] for run in runs)
    return any(run["cost"] is not None and round(run["cost"]) < round(bound) for run in runs)


def _cell(run: dict[str, Any]) -> str:
    effort = f"{run['seconds']:.1f} s, {megabytes(run['peak'])}"
    if run["cost"] is None:
        return f"no plan, {effort}"
    bound = "proved" if round(run["bound"]) >= round(run["cost"]) else f"≥ {run['bound']:,.0f}"
    return f"{run['cost']:,.0f}, {bound}, {effort}"


if __name__ == "__main__":
    main()
