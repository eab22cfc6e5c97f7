"""Choosing qualifications on `workcentre` and on a plant, beside the textbook model on HiGHS."""

import math
import shutil
from pathlib import Path

from harness import (
    QUALCAP,
    Json,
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
from plants import WORK_CENTRE

SIZES = ((400, 30), (1_200, 20), (1_200, 30))
LIMIT = 60


def outcome(cost: float, bound: float, seconds: float) -> str:
    return f"{cost:.0f}, proved in {duration(seconds)}" if bound >= cost else f"{cost:.0f}, bound {bound:.0f}"


def our_outcome(result: Json) -> str:
    return outcome(result["cost"]["value"], result["bound"]["value"], solving(result))


def for_robustness(question: tuple[object, ...], earlier: Json) -> str:
    target = round(earlier["attainable"]["robustness"]["value"] / 2, 2)
    result = ask(*question, "--target-robustness", target)
    require(result["robustness"]["value"] >= target, f"a set misses the target of {target}")
    return f"{our_outcome(result)}, after {solving(result):.1f} s"


def beside_the_textbook(settings: Settings) -> None:
    header("Size", "Seed", "Deadline", "Textbook", "qualcap", "Ratio", "After 0.5 s", "Half the attainable robustness")
    for seed in settings.seeds:
        for products, machines in SIZES:
            path = settings.workshop("workcentre", products, machines, seed)
            deadline = deadline_for(path, "ideal_makespan")
            question = ("qualify", path, "--deadline", deadline, "--backend", "highs", "--threads", 1)
            ours, early = (ask(*question, "--meet-deadline", "--time-limit", limit) for limit in (LIMIT, 0.5))
            theirs = peer("peer_highs.py", path, LIMIT, "qualify", deadline)
            cost, bound = round(theirs["value"]), math.ceil(theirs["bound"] - 1e-6)
            require(bound <= ours["cost"]["value"] and ours["bound"]["value"] <= cost, f"{path.name}: {theirs}")
            require(early["meets_deadline"], f"{path.name}: the early set misses the deadline")
            robust = for_robustness(question, ours) if seed == settings.seeds[0] else ""
            speed = ("" if theirs["finished"] else "over ") + ratio(theirs["seconds"] / solving(ours))
            textbook = outcome(cost, bound, theirs["seconds"])
            size = f"{products:,} × {machines}"
            row(
                size,
                seed,
                deadline,
                textbook,
                our_outcome(ours),
                speed if ours["optimal"] else "",
                our_outcome(early),
                robust,
            )


def over_periods(settings: Settings) -> None:
    # Plugins are found beside the executable, so a copy of it has none.
    plain = Path(shutil.copy(QUALCAP, settings.folder))
    header("Seed", "Textbook", "qualcap", "Ratio", "With no plugin, in 10 s")
    for seed in settings.seeds:
        path = settings.plant(*WORK_CENTRE, seed)
        question = ("qualify", path, "--meet-deadline", "--threads", 1)
        ours, theirs = ask(*question, "--backend", "highs"), peer("peer_highs.py", path, LIMIT, "plant")
        cost, bound = round(theirs["value"]), math.ceil(theirs["bound"] - 1e-6)
        require(bound <= ours["cost"]["value"] and ours["bound"]["value"] <= cost, f"{path.name}: {theirs}")
        alone = ask(*question, "--time-limit", 10, program=plain)
        speed = ratio(theirs["seconds"] / solving(ours))
        row(seed, outcome(cost, bound, theirs["seconds"]), our_outcome(ours), speed, our_outcome(alone))
    for fab in settings.fabs:
        seconds, _ = whole_process("qualify", fab, "--meet-deadline", "--scale-demand", 1.1, "--tool-cost", 1)
        print(f"\nThe tools for 10% more demand in {fab.name}: {duration(seconds)}")
