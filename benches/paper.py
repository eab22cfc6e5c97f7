"""Tables 1 to 3 of Rossi's paper, on our own 20 random matrices a row, with Table 1 carried on to 40 × 80."""

from statistics import mean, stdev

from harness import Settings, duration, header, row
from rectangles import count, write_context

MATRICES = 20
FIRST_SIZE = 15
# For each density: the last size, and the paper's mean counts from the first.
TABLES = {
    0.25: (40, "4031 6659.4 9617 16200.35 25729 33424.25 55950.25 93573.55 119337.35 192475.5"),
    0.5: (
        32,
        "628.6 824.85 1120.75 1487.9 2010.15 2419.55 3211.2 3804.55 4996.8 6191.6 8627.95 9939.65 12910.45 14583.4 "
        "18725.75 23950.7 26163.6 32463.5",
    ),
    0.75: (
        32,
        "101.3 124.7 136.45 162.45 204.05 227.9 278.05 311.65 354 406.15 472 505.35 622.6 689.4 746.05 879.6 "
        "1021.85 1071.8",
    ),
}


def cells(settings: Settings, size: int, density: float) -> list[str]:
    """The paper's mean count, ours with its standard error, and our mean time."""
    last, published = TABLES[density]
    if size > last:
        return ["", "", ""]
    seeds = range(size * MATRICES, (size + 1) * MATRICES)
    paths = (write_context(settings.folder / "matrix.cxt", size, 2 * size, density, seed) for seed in seeds)
    counts, seconds = zip(*(count(path, 1, repeats=1) for path in paths), strict=True)
    theirs = "".join(f"{float(text):,.0f}" for text in published.split()[size - FIRST_SIZE :][:1])
    return [
        theirs,
        f"{mean(counts):,.0f} ± {stdev(counts) / MATRICES**0.5 / mean(counts):.0%}",
        duration(mean(seconds)),
    ]


def tables(settings: Settings) -> None:
    header("Size", *(title for density in TABLES for title in (f"Paper, {density}", "qualcap", "Time")))
    for size in range(FIRST_SIZE, max(table[0] for table in TABLES.values()) + 1):
        row(f"{size} × {2 * size}", *(cell for density in TABLES for cell in cells(settings, size, density)))
