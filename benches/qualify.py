"""Choosing qualifications on `workcentre`, beside the textbook model on HiGHS."""

import math

from harness import Json, Settings, ask, deadline_for, duration, header, peer, ratio, require, row, solving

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
