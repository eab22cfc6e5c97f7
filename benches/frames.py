"""Python from a data frame, beside the command line on the same table."""

import csv
import importlib
import json
import time
import warnings
from pathlib import Path

from harness import Settings, deadline_for, duration, header, require, row, whole_process

import qualcap

RUNS = 5


def as_pair_list(workshop: Path) -> Path:
    """A row for each qualified pair, with its product's demand and its rate."""
    path, content = workshop.with_suffix(".csv"), json.loads(workshop.read_text())
    speeds = {machine["name"]: machine.get("speed", 1) for machine in content["machines"]}
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["product", "demand", "machine", "rate"])
        for product in content["products"]:
            for machine in product["qualified"]:
                rate = product.get("rates", {}).get(machine) or product.get("speed_factor", 1) * speeds[machine]
                writer.writerow([product["name"], product["demand"], machine, rate])
    return path


def from_frame(library: str, table: Path, deadline: str) -> float:
    """The least seconds from a frame in memory to the robustness as a fraction."""
    frame, times = importlib.import_module(library).read_csv(table), []
    for _ in range(RUNS):
        started = time.perf_counter()
        robustness = qualcap.from_frames(frame, deadline=deadline).robustness().robustness
        bounds = robustness.bounds if robustness is not None else None
        times.append(time.perf_counter() - started)
    from_file = qualcap.read(table, deadline=deadline).robustness().robustness
    require(from_file is not None and bounds == from_file.bounds, f"{library} and the file differ on {table.name}")
    return min(times)


def beside_the_command_line(settings: Settings) -> None:
    warnings.simplefilter("ignore", qualcap.QualcapWarning)
    header("Workshop", "Seed", "Command line", "pandas", "polars")
    for family in ("fab", "unrelated"):
        for seed in settings.seeds:
            workshop = settings.workshop(family, 100_000, 10_000, seed)
            table, deadline = as_pair_list(workshop), str(deadline_for(workshop))
            command = min(whole_process("robustness", table, "--deadline", deadline)[0] for _ in range(RUNS))
            frames = [from_frame(library, table, deadline) for library in ("pandas", "polars")]
            row(family, seed, duration(command), *(f"{duration(own)} ({own / command - 1:+.0%})" for own in frames))
