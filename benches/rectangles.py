"""Counting rectangles beside fcars, which gets the short side as its attributes."""

import os
import random
import subprocess
from pathlib import Path
from statistics import geometric_mean

from harness import RELEASE, Settings, ask, duration, header, ratio, require, row, solving

# Rows, columns, and the density of qualified pairs.
SHAPES = ((32, 64, 0.25), (40, 80, 0.25), (64, 128, 0.5), (100, 200, 0.7), (300, 400, 0.88), (24, 5_000, 0.6))
REPEATS = 3


def write_context(path: Path, rows: int, columns: int, density: float, seed: int) -> Path:
    """A random matrix whose crosses are the pairs that are not qualified, with the long side down."""
    rng = random.Random(seed)
    lines = ["".join("." if rng.random() < density else "X" for _ in range(rows)) for _ in range(columns)]
    names = [str(number) for size in (columns, rows) for number in range(size)]
    path.write_text("\n".join(["B", "", str(columns), str(rows), "", *names, *lines, ""]))
    return path


def count(path: Path, threads: int, repeats: int = REPEATS) -> tuple[int, float]:
    result = ask("mrz", path, "--invert", "--count", "--threads", threads, repeats=repeats)
    return result["count"], solving(result)


def empty_sided(path: Path) -> int:
    """The concepts with no object or no attribute, which fcars counts too."""
    lines = path.read_text().rstrip().splitlines()
    rows = [line.upper() for line in lines[-int(lines[2]) :]]
    return sum(all("." in line for line in lines) for lines in (rows, list(zip(*rows, strict=True))))


def compare(path: Path) -> list[float]:
    """The count, and the seconds for qualcap on one thread and on two, and for fcars on one."""
    (found, one), (again, two) = count(path, 1), count(path, 2)
    environment = os.environ | {"RAYON_NUM_THREADS": "1"}
    runs = [subprocess.check_output([RELEASE / "fcars-count", path], env=environment).split() for _ in range(REPEATS)]
    require(found == again == int(runs[0][0]) - empty_sided(path), f"{path.name}: {found}, {again}, {runs[0][0]!r}")
    return [found, one, two, min(float(run[1]) for run in runs)]


def beside_fcars(settings: Settings) -> None:
    def show(name: str, runs: list[list[float]]) -> None:
        found, one, two, fcars = (geometric_mean(column) for column in zip(*runs, strict=True))
        row(name, f"{found:,.0f}", duration(one), f"{duration(fcars)} ({ratio(fcars / one)})", ratio(one / two))

    header("Matrix", "Rectangles", "qualcap", "fcars", "Gain from a second thread")
    path = settings.folder / "matrix.cxt"
    for shape in SHAPES:
        runs = [compare(write_context(path, *shape, seed)) for seed in settings.seeds]
        show(f"{shape[0]} × {shape[1]:,}, density {shape[2]}", runs)
    for context in settings.contexts:
        show(context.name, [compare(context)])
