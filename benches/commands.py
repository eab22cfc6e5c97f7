"""The other commands as whole processes, and clicks on the live page."""

import http.client
import json
import random
import subprocess
import time
from statistics import median

from harness import QUALCAP, UNIFORM, Json, Settings, deadline_for, duration, header, row, whole_process

CASES = [
    *((family, 10_000, 1_000, ["analyze"]) for family in UNIFORM),
    ("fab", 1_200, 30, ["simulate", "--cv", "0.3", "--samples", "10000"]),
    ("fab", 1_200, 30, ["sensitivity"]),
    ("fab", 1_200, 30, ["qualify", "--rank"]),
    *(
        (family, 1_200, 30, command)
        for command in (["sensitivity"], ["simulate", "--cv", "0.3", "--samples", "1000"])
        for family in ("unrelated", "rounded", "floats")
    ),
    ("rounded", 1_200, 30, ["qualify", "--rank"]),
    *((family, 10_000, 1_000, ["analyze"]) for family in ("unrelated", "rounded")),
    ("unrelated", 100_000, 10_000, ["robustness"]),
    ("unrelated", 1_200, 30, ["robustness", "--backend", "highs"]),
    ("unrelated", 1_200, 30, ["robustness", "--backend", "microlp"]),
]
CLICKS = 40


def whole_processes(settings: Settings) -> None:
    header("Command", "Workshop", "Size", "Slowest seed", "Peak memory")
    for family, products, machines, command in CASES:
        paths = [settings.workshop(family, products, machines, seed) for seed in settings.seeds]
        runs = [whole_process(*command, path, "--deadline", deadline_for(path)) for path in paths]
        seconds, megabytes = max(run[0] for run in runs), max(run[1] for run in runs)
        row(f"`{' '.join(command)}`", family, f"{products:,} × {machines:,}", duration(seconds), f"{megabytes:.0f} MB")


def clickable(product: Json) -> list[str]:
    """The machines whose cells can be clicked: those that could be added where the file lists some, else any."""
    if "qualifiable" in product:
        return list(product["qualifiable"] or product["qualified"])
    return list(product.get("rates") or product.get("times") or (f"M{number + 1}" for number in range(30)))


def click_times(settings: Settings, family: str, seed: int) -> tuple[list[float], list[float]]:
    """The seconds to answer each click on a random cell, and to make the slower studies after every tenth."""
    path, rng = settings.workshop(family, 1_200, 30, seed), random.Random(seed)
    products, answers, studies = json.loads(path.read_text())["products"], [], []
    command = [str(QUALCAP), "serve", str(path), "--port", "0", "--deadline", str(deadline_for(path))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout is not None
        connection = http.client.HTTPConnection(server.stdout.readline().strip().removeprefix("http://").rstrip("/"))

        def timed(method: str, route: str, body: str | None = None) -> tuple[float, bytes]:
            started = time.perf_counter()
            connection.request(method, route, body, {"Content-Type": "application/json"})
            response = connection.getresponse()
            text = response.read()
            if response.status != 200:
                raise SystemExit(text)
            return time.perf_counter() - started, text

        try:
            screen = json.loads(timed("GET", "/screen")[1])
            for product in rng.sample(range(len(products)), CLICKS):
                machine = int(rng.choice(clickable(products[product]))[1:]) - 1
                action = {"do": "toggle", "product": product, "machine": machine}
                seconds, text = timed("POST", "/act", json.dumps({"opened": screen["opened"], "action": action}))
                answers.append(seconds)
                if len(answers) % 10 == 0:
                    studies.append(timed("GET", f"/studies?revision={json.loads(text)['revision']}")[0])
        finally:
            server.kill()
    return answers, studies


def clicks(settings: Settings) -> None:
    header("Workshop", "Median click", "Slowest click", "Median studies", "Slowest studies", "Slowest report")
    for family in (*UNIFORM, "workcentre", "unrelated", "rounded", "floats"):
        runs = [click_times(settings, family, seed) for seed in settings.seeds]
        columns = [[seconds for run in runs for seconds in run[part]] for part in (0, 1)]
        times = [seconds for column in columns for seconds in (median(column), max(column))]
        paths = [settings.workshop(family, 1_200, 30, seed) for seed in settings.seeds]
        times.append(max(whole_process("report", path, "--deadline", deadline_for(path))[0] for path in paths))
        row(family, *map(duration, times))
