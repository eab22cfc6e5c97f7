"""Plants with routes and periods, as whole processes."""

from harness import Settings, duration, header, row, whole_process

WORK_CENTRE = (238, 1_208, 20, 7)
TEN_TIMES = (2_380, 12_080, 20, 7)


def whole_plants(settings: Settings) -> None:
    header("Plant", "Command", "Slowest run", "Peak memory")
    plants = {fab.name: [fab] * 3 for fab in settings.fabs}
    for size in (WORK_CENTRE, TEN_TIMES):
        name = "{:,} products, {:,} operations, {} machines, {} periods".format(*size)
        plants[name] = [settings.plant(*size, seed) for seed in settings.seeds]
    for name, paths in plants.items():
        for command in ("robustness", "analyze"):
            times, peaks = zip(*(whole_process(command, path) for path in paths))
            row(name, f"`{command}`", duration(max(times)), f"{max(peaks):.0f} MB")
