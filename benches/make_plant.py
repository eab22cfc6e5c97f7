#!/usr/bin/env python3
"""Writes a seeded synthetic plant as JSON to standard output.

    make_plant.py PRODUCTS OPERATIONS MACHINES PERIODS [SEED]

Machines are unrelated and come in pairs; most operations are qualified within one pair. The product mix drifts, so
the first period fits and later ones overload some pairs. 238 1208 20 7 is the size of a published work centre
(Perraudat, Dauzère-Pérès and Vialletelle, Omega 106), whose data is not public.
"""

import json
import random
import sys
from typing import Any

MONTH = 720
FIRST_LOAD = 0.85


def make_plant(products: int, operations: int, machines: int, periods: int, seed: int = 1) -> dict[str, Any]:
    rng = random.Random(seed)
    cells = machines // 2
    steps: list[dict[str, Any]] = []
    for k in range(operations):
        home = 2 * (k % cells)
        qualified = {home + rng.randrange(2) for _ in range(3)}
        offered = {rng.randrange(machines) for _ in range(rng.randint(2, 3))} - qualified
        usual = rng.uniform(20, 120)
        steps.append(
            {
                "name": f"O{k + 1}",
                "qualified": [f"M{j + 1}" for j in sorted(qualified)],
                "qualifiable": [f"M{j + 1}" for j in sorted(offered)],
                "rates": {f"M{j + 1}": round(usual * rng.uniform(0.8, 1.25), 1) for j in sorted(qualified | offered)},
                "costs": {f"M{j + 1}": rng.randint(1, 5) for j in sorted(offered)},
                "lead_times": {f"M{j + 1}": rng.randint(1, 3) for j in sorted(offered)},
            }
        )

    # Each product runs mostly in one pair of machines, whose demand then rises or falls as a whole.
    trend = [1.05 if cell % 3 == 0 else 0.97 for cell in range(cells)]
    routes: list[dict[int, int]] = []
    volumes: list[float] = []
    for g in range(products):
        own = range(g % cells, operations, cells)
        passed = {
            rng.choice(own) if rng.random() < 0.9 else rng.randrange(operations) for _ in range(rng.randint(8, 30))
        }
        routes.append({k: rng.choice([1, 1, 1, 2, 3]) for k in sorted(passed)})
        volumes.append(rng.lognormvariate(0, 0.8))
    for _ in range(20):
        hours = [0.0] * cells
        for route, volume in zip(routes, volumes):
            for k, visits in route.items():
                hours[k % cells] += volume * visits / max(steps[k]["rates"][name] for name in steps[k]["qualified"])
        volumes = [volume * FIRST_LOAD * 2 * MONTH / hours[g % cells] for g, volume in enumerate(volumes)]

    return {
        "time_unit": "h",
        "periods": [{"name": f"T{t + 1}", "length": MONTH} for t in range(periods)],
        "machines": [{"name": f"M{j + 1}"} for j in range(machines)],
        "operations": steps,
        "products": [
            {
                "name": f"P{g + 1}",
                "demand": {
                    f"T{t + 1}": round(volume * trend[g % cells] ** t * rng.uniform(0.9, 1.1)) for t in range(periods)
                },
                "route": [{"operation": f"O{k + 1}", "visits": visits} for k, visits in route.items()],
            }
            for g, (route, volume) in enumerate(zip(routes, volumes))
        ],
    }


if __name__ == "__main__":
    if len(sys.argv) not in (5, 6):
        raise SystemExit(__doc__)
    json.dump(make_plant(*map(int, sys.argv[1:])), sys.stdout)
