"""The engine's quality and speed against its targets, with PyVRP as the peer in the same run.

    python -m benchmarks.engine DATA_FOLDER [--short] [--rows solomon,ortec] [--every 2] [--seeds 1]

DATA_FOLDER holds cases/, benchmarks/ and tools/. The table goes to standard output,
and each instance's figures to standard error. Every plan passes the data folder's independent
checker. All rows take about three hours on two cores. --short takes about 18 minutes: it keeps
every quality row and its time limit, on the instances and seeds that each row names.
"""

import argparse
from pathlib import Path

from benchmarks.data import Data
from benchmarks.engine import ablation, fronts, public, speed
from coldroute.search.jit.compiling import warm_up
from coldroute.search.settings import usable_cores

QUALITY = fronts.ROWS | public.ROWS
ROWS = QUALITY | ablation.ROWS | speed.ROWS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rows", help=f"Of: {', '.join(ROWS)}.")
    parser.add_argument("--short", action="store_true", help="A few instances of each family.")
    parser.add_argument("--every", type=int, default=1, help="Take every nth public instance.")
    parser.add_argument("--seeds", type=int, default=3, help="Where there are under ten instances.")
    given = parser.parse_args()
    data = Data(given.data, given.every, given.seeds, given.short)
    warm_up()
    print(f"{usable_cores()} cores.\n\n| Work | Target | Measured | Met |\n|---|---|---|---|")
    for name in given.rows.split(",") if given.rows else QUALITY if given.short else ROWS:
        for row in ROWS[name](data):
            print(row, flush=True)


if __name__ == "__main__":
    main()
