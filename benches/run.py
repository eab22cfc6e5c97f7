#!/usr/bin/env python3
"""Times whole qualcap processes, reading included, and prints the table of docs/performance.md.

Run `cargo build --release --workspace` first. Usage: run.py [SEED...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
QUALCAP = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parent / "target")) / "release" / "qualcap"
UNIFORM = ("random", "fab", "chain", "awkward")
CASES = [
    *((family, 100_000, 10_000, ["robustness"]) for family in UNIFORM),
    *((family, 10_000, 1_000, ["analyze"]) for family in UNIFORM),
    ("fab", 1_200, 30, ["simulate", "--cv", "0.3", "--samples", "10000"]),
    ("fab", 1_200, 30, ["sensitivity"]),
    ("unrelated", 1_200, 30, ["robustness", "--backend", "highs"]),
    ("unrelated", 1_200, 30, ["analyze", "--backend", "highs"]),
    ("unrelated", 1_200, 30, ["robustness", "--backend", "microlp"]),
]


def measure(arguments: list[str]) -> tuple[float, float]:
    """Seconds and peak megabytes of one run, which must succeed."""
    started = time.perf_counter()
    process = subprocess.Popen([str(QUALCAP), *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"qualcap {' '.join(arguments)} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def run_case(family: str, products: int, machines: int, command: list[str], seed: int) -> tuple[float, float]:
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        sizes = [str(number) for number in (products, machines, seed)]
        subprocess.run([sys.executable, str(HERE / "make_workshop.py"), family, *sizes], stdout=file, check=True)
        probe = [str(QUALCAP), "robustness", file.name, "--deadline", "0", "--format", "json"]
        makespan = json.loads(subprocess.run(probe, capture_output=True, check=True).stdout)["makespan"]["value"]
        return measure([*command, file.name, "--deadline", repr(1.05 * makespan), "--format", "json"])


def main(seeds: list[int]) -> None:
    print("| Command | Workshop | Size | Slowest seed | Peak memory |\n|---|---|---|---|---|")
    for family, products, machines, command in CASES:
        runs = [run_case(family, products, machines, command, seed) for seed in seeds]
        seconds, megabytes = max(run[0] for run in runs), max(run[1] for run in runs)
        size = f"{products:,} × {machines:,}"
        print(f"| `{' '.join(command)}` | {family} | {size} | {seconds:.2f} s | {megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or [1, 2, 3])
