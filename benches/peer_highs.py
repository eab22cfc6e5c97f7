"""The textbook programs of a workshop on HiGHS, on one thread. Only its runs are timed.

peer_highs.py FILE SECONDS simplex|ipm         the makespan
peer_highs.py FILE SECONDS qualify DEADLINE    the cheapest qualifications: a binary for each pair, and share <= binary
peer_highs.py FILE SECONDS plant               the same for a plant, with a share for each pair and period
peer_highs.py FILE SECONDS headrooms DEADLINE METHOD
                                               every headroom, from one model that keeps its basis; primal or dual
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import highspy

INFINITY = float("inf")
SIMPLEX_STRATEGIES = {"dual": 1, "primal": 4}
Json = dict[str, Any]


class Model:
    """A row for each machine and then for each product, and a column for each pair's share of its product."""

    def __init__(self, shop: Json, limit: float, deadline: float) -> None:
        self.shop = shop
        self.solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self.seconds = 0.0
        for name, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}.items():
            self.solver.setOptionValue(name, value)
        self.machine_rows = {machine["name"]: at for at, machine in enumerate(shop["machines"])}
        for _ in shop["machines"]:
            self.solver.addRow(-INFINITY, deadline, 0, [], [])
        for _ in shop["products"]:
            self.solver.addRow(1, 1, 0, [], [])

    def products(self) -> list[tuple[int, Json]]:
        return list(enumerate(self.shop["products"], len(self.machine_rows)))

    def add_share(self, product_row: int, product: Json, machine: str) -> None:
        machine_row = self.machine_rows[machine]
        if "times" in product:
            load = product["demand"] * product["times"][machine]
        elif "rates" in product:
            load = product["demand"] / product["rates"][machine]
        else:
            load = product["demand"] / product["speed_factor"] / self.shop["machines"][machine_row]["speed"]
        self.solver.addCol(0, 0, INFINITY, 2, [machine_row, product_row], [load, 1])

    def add_qualified_shares(self) -> None:
        for product_row, product in self.products():
            for machine in product["qualified"]:
                self.add_share(product_row, product, machine)

    def run(self) -> Json:
        started = time.perf_counter()
        self.solver.run()
        self.seconds += time.perf_counter() - started
        info = self.solver.getInfo()
        return {
            "seconds": self.seconds,
            "finished": self.solver.getModelStatus() == highspy.HighsModelStatus.kOptimal,
            "value": info.objective_function_value,
            "bound": info.mip_dual_bound,
        }


def makespan(shop: Json, limit: float, method: str) -> Json:
    model = Model(shop, limit, 0)
    model.solver.setOptionValue("solver", method)
    rows = list(model.machine_rows.values())
    model.solver.addCol(1, 0, INFINITY, len(rows), rows, [-1] * len(rows))
    model.add_qualified_shares()
    return model.run()


def qualify(shop: Json, limit: float, deadline: float) -> Json:
    model = Model(shop, limit, deadline)
    binaries = []
    for product_row, product in model.products():
        for machine in [*product["qualified"], *product["costs"]]:
            model.add_share(product_row, product, machine)
            if machine in product["costs"]:
                model.solver.addCol(product["costs"][machine], 0, 1, 0, [], [])
                binaries.append(model.solver.getNumCol() - 1)
    for binary in binaries:
        model.solver.changeColIntegrality(binary, highspy.HighsVarType.kInteger)
        model.solver.addRow(-INFINITY, 0, 2, [binary - 1, binary], [1, -1])
    return model.run()


def passes(plant: Json, period: str) -> dict[str, float]:
    totals = {operation["name"]: 0.0 for operation in plant["operations"]}
    for product in plant["products"]:
        for step in product["route"]:
            totals[step["operation"]] += step["visits"] * product["demand"][period]
    return totals


def qualify_plant(plant: Json, limit: float) -> Json:
    model = Model({"machines": [], "products": []}, limit, 0)
    solver, binaries = model.solver, {}
    for operation in plant["operations"]:
        for machine, cost in operation["costs"].items():
            binaries[operation["name"], machine] = solver.getNumCol()
            solver.addCol(cost, 0, 1, 0, [], [])
            solver.changeColIntegrality(solver.getNumCol() - 1, highspy.HighsVarType.kInteger)
    for elapsed, period in enumerate(plant["periods"]):
        demands, rows = passes(plant, period["name"]), {}
        for machine in plant["machines"]:
            rows[machine["name"]] = solver.getNumRow()
            solver.addRow(-INFINITY, period["length"], 0, [], [])
        for operation in (operation for operation in plant["operations"] if demands[operation["name"]]):
            made = solver.getNumRow()
            solver.addRow(1, 1, 0, [], [])
            ready = [machine for machine, lead_time in operation["lead_times"].items() if lead_time <= elapsed]
            for machine in operation["qualified"] + ready:
                load = demands[operation["name"]] / operation["rates"][machine]
                solver.addCol(0, 0, INFINITY, 2, [rows[machine], made], [load, 1])
                if machine in ready:
                    solver.addRow(
                        -INFINITY, 0, 2, [binaries[operation["name"], machine], solver.getNumCol() - 1], [-1, 1]
                    )
    return model.run()


def headrooms(shop: Json, limit: float, deadline: float, method: str) -> Json:
    """Each product has a column for its extra units, which is free for its own run and 0 for the others."""
    model = Model(shop, limit, deadline)
    model.solver.setOptionValue("simplex_strategy", SIMPLEX_STRATEGIES[method])
    model.add_qualified_shares()
    first = model.solver.getNumCol()
    for product_row, product in model.products():
        model.solver.addCol(-1, 0, 0, 1, [product_row], [-1 / product["demand"]])
    runs = []
    for extra in range(first, model.solver.getNumCol()):
        model.solver.changeColBounds(extra, 0, INFINITY)
        runs.append(model.run())
        model.solver.changeColBounds(extra, 0, 0)
        if not runs[-1]["finished"]:
            break
    return runs[-1] | {"headrooms": [-run["value"] for run in runs]}


def main(path: str, seconds: str, task: str, *rest: str) -> Json:
    shop, limit = json.loads(Path(path).read_text()), float(seconds)
    if task == "qualify":
        return qualify(shop, limit, float(rest[0]))
    if task == "plant":
        return qualify_plant(shop, limit)
    if task == "headrooms":
        return headrooms(shop, limit, float(rest[0]), rest[1])
    return makespan(shop, limit, task)


if __name__ == "__main__":
    json.dump(main(*sys.argv[1:]), sys.stdout)
