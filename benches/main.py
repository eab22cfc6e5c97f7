"""Runs benchmarks, checks that the answers agree, and prints the tables of docs/performance.md. Start it with `run`."""

import argparse
import tempfile
from pathlib import Path

import commands
import frames
import limits
import makespan
import paper
import plants
import qualify
import rectangles
import unrelated
from harness import Settings

SECTIONS = {
    "makespan": makespan.beside_peers,
    "scale": makespan.at_every_size,
    "unrelated": unrelated.beside_highs,
    "plants": plants.whole_plants,
    "rectangles": rectangles.beside_fcars,
    "paper": paper.tables,
    "qualify": qualify.beside_the_textbook,
    "investments": qualify.over_periods,
    "commands": commands.whole_processes,
    "click": commands.clicks,
    "python": frames.beside_the_command_line,
    "limits": limits.refusals,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"some of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--cxt", nargs="+", type=Path, default=[], help="more contexts to count, such as mushroom.cxt")
    parser.add_argument("--fab", nargs="+", type=Path, default=[], help="SMT2020 folders to measure")
    arguments = parser.parse_args()
    for unknown in set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown}; choose from {', '.join(SECTIONS)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.sections or SECTIONS:
            SECTIONS[name](Settings(Path(folder), arguments.seeds, arguments.cxt, arguments.fab))


if __name__ == "__main__":
    main()
