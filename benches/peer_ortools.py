"""The makespan of a uniform workshop by Newton's method on OR-Tools' max flow. Only its solve calls are timed."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from ortools.graph.python import max_flow  # type: ignore[import-untyped]

REPEATS = 3


def main(path: Path) -> None:
    shop = json.loads(path.read_text())
    speed = np.array([machine["speed"] for machine in shop["machines"]])
    work = np.array([product["demand"] / product["speed_factor"] for product in shop["products"]])
    pairs = [(i, int(name[1:]) - 1) for i, product in enumerate(shop["products"]) for name in product["qualified"]]
    rows, columns = np.array(pairs).T
    n, m = len(work), len(speed)
    source, sink, scale = n + m, n + m + 1, 2**52 / work.sum()
    tails = np.concatenate([np.full(n, source), rows, n + np.arange(m)])
    heads = np.concatenate([np.arange(n), n + columns, np.full(m, sink)])
    supply = np.floor(work * scale)

    level, times = work.sum() / speed.sum(), []
    while True:
        # Supply is rounded down and capacity up, so that the true level is enough.
        capacities = np.concatenate([supply, supply[rows] + 1, np.ceil(speed * level * scale) + 1]).astype(np.int64)
        best = float("inf")
        for _ in range(REPEATS):
            network = max_flow.SimpleMaxFlow()
            network.add_arcs_with_capacity(tails, heads, capacities)
            started = time.perf_counter()
            network.solve(source, sink)
            best = min(best, time.perf_counter() - started)
        times.append(best)
        if network.optimal_flow() == supply.astype(np.int64).sum():
            break
        side = np.array(network.get_source_side_min_cut())
        level = work[side[side < n]].sum() / speed[side[(side >= n) & (side < source)] - n].sum()
    json.dump({"makespan": level, "all": sum(times), "one": times[-1]}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
