"""Unrelated machines beside HiGHS: the makespan, and every headroom."""

import math
from statistics import geometric_mean

from harness import Settings, ask, deadline_for, duration, header, peer, ratio, require, row, solving
from makespan import REPEATS, highs_makespan

MAKESPANS = (
    ("unrelated", 1_200, 30),
    ("rounded", 1_200, 30),
    ("floats", 1_200, 30),
    ("unrelated", 5_000, 100),
    ("unrelated", 10_000, 1_000),
)
HEADROOMS = ("unrelated", 1_200, 30)
HEADROOMS_PATIENCE = 120.0


def makespan_times(settings: Settings, case: tuple[str, int, int], seed: int) -> tuple[float, float]:
    path = settings.workshop(*case, seed)
    ours = ask("solve", path, "--threads", 1, repeats=REPEATS)
    require(ours["backend"] == "native" and ours["makespan"]["exact"] is not None, f"{path.name} is not exact")
    theirs = [highs_makespan(path, ours["makespan"]["value"]) for _ in range(3)]
    require(all(finished for _, finished in theirs), f"HiGHS did not finish {path.name}")
    return solving(ours), min(seconds for seconds, _ in theirs)


def headroom_times(settings: Settings, seed: int) -> tuple[float, float]:
    path = settings.workshop(*HEADROOMS, seed)
    deadline = deadline_for(path)
    ours = ask("analyze", path, "--threads", 1, "--deadline", deadline, repeats=3)
    runs = [
        peer("peer_highs.py", path, HEADROOMS_PATIENCE, "headrooms", deadline, method) for method in ("primal", "dual")
    ]
    for run in runs:
        for product, headroom in zip(ours["products"], run["headrooms"], strict=True):
            require(math.isclose(product["headroom"]["value"], headroom, rel_tol=1e-6), f"{path.name}: {headroom}")
    return solving(ours), min(run["seconds"] for run in runs)


def print_row(work: str, case: tuple[str, int, int], runs: list[tuple[float, float]]) -> float:
    """Returns the ratio."""
    family, products, machines = case
    ours, theirs = (geometric_mean(column) for column in zip(*runs, strict=True))
    least = min(highs / own for own, highs in runs)
    size = f"{products:,} × {machines:,}"
    row(work, family, size, duration(ours), duration(theirs), ratio(theirs / ours), ratio(least))
    return theirs / ours


def beside_highs(settings: Settings) -> None:
    header("Work", "Workshop", "Size", "qualcap", "HiGHS", "Ratio", "On the worst seed")
    ratios = [
        print_row("Makespan", case, [makespan_times(settings, case, seed) for seed in settings.seeds])
        for case in MAKESPANS
    ]
    row("Makespan", "Geometric mean", "", "", "", ratio(geometric_mean(ratios)), "")
    print_row("`analyze`", HEADROOMS, [headroom_times(settings, seed) for seed in settings.seeds])
