#!/usr/bin/env python3
"""Writes a seeded synthetic workshop as JSON (the named form) to standard output.

    make_workshop.py FAMILY PRODUCTS MACHINES [SEED]        (PRODUCTS >= MACHINES)

random      each product on up to 6 machines anywhere; usually balanced
fab         machine groups, mostly local qualifications, skewed demand; many load levels
chain       each product on two neighbouring machines of a ring; very long augmenting paths
awkward     random with 9-digit speeds, so that common denominators explode
unrelated   fab with a rate of its own for each pair
rounded     fab as a planner keeps it: times to 2 decimals, known on up to 60 nearby machines; almost uniform
floats      random as spreadsheet formulas give it: times as 16-digit floats; uniform but for the last digit
workcentre  badly balanced, with priced qualifiable pairs; for choosing qualifications

The file has no deadline. Benchmarks use 1.05 times the makespan; for workcentre, 1.05 times the ideal makespan.
"""

import json
import random
import sys
from typing import Any

FAMILIES = ("random", "fab", "chain", "awkward", "unrelated", "rounded", "floats", "workcentre")
GROUP = 20
SPEEDS = [0.5, 0.75, 0.8, 1, 1.2, 1.25, 1.5, 2, 2.5, 3]


def qualified_machines(family: str, product: int, machines: int, rng: random.Random) -> set[int]:
    home = product % machines
    if family == "chain":
        return {home, (home + 1) % machines}
    if family == "workcentre":
        return {home} if rng.random() < 0.8 else {home, home ^ 1 if home ^ 1 < machines else home}
    chosen, start = {home}, home // GROUP * GROUP
    for _ in range(rng.randint(1, 5)):
        local = family in ("fab", "unrelated") and rng.random() < 0.995
        chosen.add(rng.randrange(start, min(start + GROUP, machines)) if local else rng.randrange(machines))
    return chosen


def with_times(shop: dict[str, Any], family: str) -> dict[str, Any]:
    """The same workshop with a time for each pair in place of speeds."""
    speeds = {machine["name"]: machine.pop("speed") for machine in shop["machines"]}
    names = list(speeds)
    for i, product in enumerate(shop["products"]):
        start, factor = i % len(names) // GROUP * GROUP, product.pop("speed_factor")
        nearby = names[max(0, start - GROUP) : start + 2 * GROUP] if family == "rounded" else []
        times = {name: 1 / (factor * speeds[name]) for name in product["qualified"] + nearby}
        product["times"] = {name: round(time, 2) for name, time in times.items()} if family == "rounded" else times
    return shop


def make(family: str, products: int, machines: int, seed: int = 1) -> dict[str, Any]:
    if family in ("rounded", "floats"):
        return with_times(make("fab" if family == "rounded" else "random", products, machines, seed), family)
    rng = random.Random(seed)

    def speed() -> float:
        return round(rng.uniform(0.5, 3), 9) if family == "awkward" else rng.choice(SPEEDS)

    shop: dict[str, Any] = {"machines": [{"name": f"M{j + 1}"} for j in range(machines)], "products": []}
    if family != "unrelated":
        for machine in shop["machines"]:
            machine["speed"] = speed()
    for i in range(products):
        even = family in ("random", "chain", "awkward")
        demand = rng.randint(50, 150) if even else 1 + int(rng.lognormvariate(4, 0.8))
        chosen = qualified_machines(family, i, machines, rng)
        product: dict[str, Any] = {
            "name": f"P{i + 1}",
            "demand": demand,
            "qualified": [f"M{j + 1}" for j in sorted(chosen)],
        }
        if family == "unrelated":
            product["rates"] = {name: round(rng.uniform(0.5, 3), 2) for name in product["qualified"]}
        else:
            product["speed_factor"] = speed()
        if family == "workcentre":
            offered = [
                f"M{j + 1}" for j in sorted({rng.randrange(machines) for _ in range(rng.randint(2, 3))} - chosen)
            ]
            product["qualifiable"] = offered
            product["costs"] = {name: rng.randint(1, 5) for name in offered}
        shop["products"].append(product)
    return shop


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5) or sys.argv[1] not in FAMILIES or int(sys.argv[2]) < int(sys.argv[3]):
        raise SystemExit(__doc__)
    json.dump(make(sys.argv[1], *map(int, sys.argv[2:])), sys.stdout)
