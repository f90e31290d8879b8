"""The experiments of Guan et al. (Machines 2026, 14, 202), run again on our model.

    python -m benchmarks.paper SOLOMON_FOLDER [--quick] [--parts grid,eta] [--runs N]

SOLOMON_FOLDER holds C101 to C105 as .txt or .vrp files. It prints Markdown tables. --quick takes
a small sample of everything, to show that it runs; its figures mean nothing.
"""

import argparse
from pathlib import Path

from benchmarks.paper import algorithms, fleets
from benchmarks.paper.setup import Programme
from coldroute.search.jit.compiling import warm_up

PARTS = algorithms.PARTS | fleets.PARTS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--parts", default=",".join(PARTS), help=f"Of: {', '.join(PARTS)}.")
    parser.add_argument("--runs", type=int, help="Runs of each setting, in place of a part's own.")
    parser.add_argument("--generations", type=int, default=200, help="Of 100 evaluations each.")
    given = parser.parse_args()
    programme = Programme(given.folder, given.quick, given.runs, given.generations)
    warm_up()
    for name in given.parts.split(","):
        PARTS[name](programme)


if __name__ == "__main__":
    main()
