"""Solve models written by `contenders.py` on OR-Tools CP-SAT. OR-Tools and highspy cannot share a process.

python cp_sat.py MODELS.json SECONDS
"""

import json
import resource
import sys
import time
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

_LARGEST = 1_000_000  # CP-SAT wants a bound on every variable. No count in the model comes near this.


def solve(linear: dict[str, Any], seconds: float) -> dict[str, object]:
    model = cp_model.CpModel()
    variables = {
        name: model.new_int_var(0, _LARGEST if high is None else high, name) for name, high in linear["variables"]
    }

    def total(terms: list[tuple[str, int]]) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[name] for name, _ in terms], [weight for _, weight in terms])

    for terms, low, high in linear["rows"]:
        model.add_linear_constraint(
            total(terms), cp_model.INT_MIN if low is None else low, cp_model.INT_MAX if high is None else high
        )
    model.minimize(total(linear["objective"]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    started = time.perf_counter()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    objective = solver.objective_value if found else None
    return {"seconds": time.perf_counter() - started, "objective": objective, "bound": solver.best_objective_bound}


if __name__ == "__main__":
    results = [solve(linear, float(sys.argv[2])) for linear in json.loads(Path(sys.argv[1]).read_text())]
    print(json.dumps({"plans": results, "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}))
