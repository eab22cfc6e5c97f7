"""The makespan and robustness kernels: beside HiGHS and OR-Tools, and from small to very large."""

import math
from pathlib import Path
from statistics import geometric_mean

from harness import (
    UNIFORM,
    Settings,
    ask,
    deadline_for,
    duration,
    header,
    peer,
    ratio,
    require,
    row,
    solving,
    whole_process,
)

SIZES = ((10_000, 1_000), (100_000, 10_000))
# HiGHS is stopped here, and its ratio is then a lower bound.
PATIENCE = 15.0
REPEATS = 5


def highs_makespan(path: Path, expected: float) -> tuple[float, bool]:
    """The seconds of HiGHS's better method, and whether either finished."""
    interior = peer("peer_highs.py", path, PATIENCE, "ipm")
    runs = [interior, peer("peer_highs.py", path, min(PATIENCE, interior["seconds"]), "simplex")]
    finished = [run for run in runs if run["finished"]]
    for run in finished:
        require(math.isclose(run["value"], expected, rel_tol=1e-6), f"{path.name}: {run['value']}")
    return min((run["seconds"] for run in finished), default=PATIENCE), bool(finished)


def compare(settings: Settings, family: str, size: tuple[int, int], seed: int) -> tuple[list[float], bool]:
    """Seconds for qualcap, HiGHS, all of OR-Tools' flows, its last one, and robustness; and whether HiGHS finished."""
    path = settings.workshop(family, *size, seed)
    ours = ask("solve", path, "--threads", 1, repeats=REPEATS)
    robustness = ask("robustness", path, "--threads", 1, "--deadline", deadline_for(path), repeats=REPEATS)
    flows = peer("peer_ortools.py", path)
    makespan = ours["makespan"]["value"]
    require(math.isclose(flows["makespan"], makespan, rel_tol=1e-6), f"{path.name}: {flows['makespan']}")
    highs, finished = highs_makespan(path, makespan)
    return [solving(ours), highs, flows["all"], flows["one"], solving(robustness)], finished


def beside_peers(settings: Settings) -> None:
    header("Workshop", "Size", "qualcap", "HiGHS", "OR-Tools, all flows", "OR-Tools, one flow", "Robustness")
    ratios = []
    for size in SIZES:
        for family in UNIFORM:
            runs = [compare(settings, family, size, seed) for seed in settings.seeds]
            ours, *others = (geometric_mean(column) for column in zip(*(run[0] for run in runs), strict=True))
            ratios.append([other / ours for other in others])
            cells = [f"{duration(other)} ({ratio(other / ours)})" for other in others]
            cells[0] = cells[0] if all(run[1] for run in runs) else f"over {cells[0]}"
            row(family, f"{size[0]:,} × {size[1]:,}", duration(ours), *cells)
    row("Geometric mean", "", "", *(ratio(geometric_mean(column)) for column in zip(*ratios, strict=True)))


def at_every_size(settings: Settings) -> None:
    header("Size", *UNIFORM)
    for products in (1_000, 10_000, 100_000, 1_000_000):
        cells = []
        for family in UNIFORM:
            paths = [settings.workshop(family, products, products // 10, seed) for seed in settings.seeds]
            runs = [whole_process("robustness", path, "--deadline", deadline_for(path)) for path in paths]
            cells.append(f"{duration(max(run[0] for run in runs))}, {max(run[1] for run in runs):.0f} MB")
            for path in paths:
                path.unlink()
        row(f"{products:,} × {products // 10:,}", *cells)
