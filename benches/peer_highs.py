"""The textbook programs of a uniform workshop on HiGHS, on one thread. Only its run is timed.

peer_highs.py FILE SECONDS simplex|ipm    the makespan
peer_highs.py FILE SECONDS DEADLINE       the cheapest qualifications: a binary for each pair, and share <= binary
"""

import json
import sys
import time
from pathlib import Path

import highspy

INFINITY = float("inf")


def main(path: Path, limit: float, task: str) -> None:
    shop, solver = json.loads(path.read_text()), highspy.Highs()  # type: ignore[no-untyped-call]
    deadline = None if task in ("simplex", "ipm") else float(task)
    for name, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    speeds = {machine["name"]: machine["speed"] for machine in shop["machines"]}
    machine_rows = {name: at for at, name in enumerate(speeds)}
    for _ in speeds:
        solver.addRow(-INFINITY, deadline or 0, 0, [], [])
    for _ in shop["products"]:
        solver.addRow(1, 1, 0, [], [])
    if deadline is None:
        solver.setOptionValue("solver", task)
        solver.addCol(1, 0, INFINITY, len(speeds), list(machine_rows.values()), [-1] * len(speeds))
    links = []
    for product_row, product in enumerate(shop["products"], len(speeds)):
        costs = product.get("costs", {})
        for name in [*product["qualified"], *costs]:
            load = product["demand"] / product["speed_factor"] / speeds[name]
            solver.addCol(0, 0, INFINITY, 2, [machine_rows[name], product_row], [load, 1])
            if name in costs:
                solver.addCol(costs[name], 0, 1, 0, [], [])
                links.append(solver.getNumCol() - 1)
    for binary in links:
        solver.changeColIntegrality(binary, highspy.HighsVarType.kInteger)
        solver.addRow(-INFINITY, 0, 2, [binary - 1, binary], [1, -1])

    started = time.perf_counter()
    solver.run()
    seconds, info = time.perf_counter() - started, solver.getInfo()
    finished = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    result = {"seconds": seconds, "finished": finished, "value": info.objective_function_value}
    json.dump(result | {"bound": info.mip_dual_bound}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]), sys.argv[3])
