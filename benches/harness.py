"""What the benchmarks share: running qualcap and its peers, and printing tables."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from make_plant import make_plant
from make_workshop import make

HERE = Path(__file__).resolve().parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parent / "target")) / "release"
QUALCAP = RELEASE / "qualcap"
UNIFORM = ("random", "fab", "chain", "awkward")
Json = dict[str, Any]


@dataclass
class Settings:
    folder: Path
    seeds: list[int]
    contexts: list[Path]
    fabs: list[Path]

    def workshop(self, family: str, products: int, machines: int, seed: int) -> Path:
        path = self.folder / f"{family}-{products}-{machines}-{seed}.json"
        if not path.exists():
            path.write_text(json.dumps(make(family, products, machines, seed)))
        return path

    def plant(self, products: int, operations: int, machines: int, periods: int, seed: int) -> Path:
        path = self.folder / f"plant-{products}-{operations}-{machines}-{periods}-{seed}.json"
        if not path.exists():
            path.write_text(json.dumps(make_plant(products, operations, machines, periods, seed)))
        return path


def ask(*arguments: object, repeats: int = 1, program: Path = QUALCAP) -> Json:
    """The JSON result of a command, from the run that spent least time solving."""
    command = [str(argument) for argument in (program, *arguments, "--format", "json", "--timing")]
    results: list[Json] = [
        json.loads(subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(repeats)
    ]
    return min(results, key=solving)


def solving(result: Json) -> float:
    return float(result["timing"]["solve"])


def deadline_for(path: Path, key: str = "makespan") -> float:
    """1.05 times the makespan, or the ideal one, to two decimals."""
    return round(1.05 * float(ask("robustness", path, "--deadline", 0)[key]["value"]), 2)


def whole_process(*arguments: object) -> tuple[float, float]:
    """Seconds and peak megabytes. GNU time measures the peak, since a child of Python would inherit Python's."""
    form = [] if arguments[0] == "report" else ["--format", "json"]
    command = [str(argument) for argument in ("time", "--format", "%M", QUALCAP, *arguments, *form)]
    started = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return time.perf_counter() - started, int(done.stderr.split()[-1]) / 1024


def peer(script: str, *arguments: object) -> Json:
    """Peers get a process each: highspy and ortools bundle different builds of HiGHS, and cannot share one."""
    command = [str(argument) for argument in (sys.executable, "-B", HERE / script, *arguments)]
    result: Json = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    return result


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"the answers disagree: {what}")


def duration(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds >= 0.9995 else (1000 * seconds, "ms")
    return f"{float(f'{value:.3g}'):g} {unit}"


def ratio(value: float) -> str:
    return f"{value:,.0f}×" if value >= 20 else f"{value:.1f}×"


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")
