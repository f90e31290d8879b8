"""Time and peak memory to read a long export of order lines as a period.

Run as ``python -m benchmarks.reading [--lines N] [--days N] [--formats csv xlsx]``.
Each file is read in a fresh process, imports included.
"""

import argparse
import csv
import datetime as dt
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

DEPOT = (51.47, 5.42)
HEADINGS = (
    "Delivery date", "Order no", "Line", "Customer no", "Customer name", "Chain", "Street",
    "Postcode", "City", "Latitude", "Longitude", "Article", "Temperature", "Quantity",
    "Gross weight (kg)", "Roll cages", "Delivery from", "Delivery to", "Closed", "Instructions",
)  # fmt: skip


def order_lines(lines: int, days: int, per_visit: int) -> Iterator[tuple]:
    """Each day a different part of one base of customers orders."""
    chance, visits = random.Random(1), lines // days // per_visit + 1
    places = [[round(part + chance.gauss(0, 0.12), 5) for part in DEPOT] for _ in range(2 * visits)]
    for line in range(lines):
        day, of_day = divmod(line, -(-lines // days))
        if of_day == 0:
            ordering = chance.sample(range(len(places)), visits)
        n = ordering[of_day // per_visit]
        yield (
            str(dt.date(2027, 1, 4) + dt.timedelta(day)), day * visits + of_day // per_visit,
            10 + 10 * (of_day % per_visit), f"{n:06d}", f"Shop {n}", f"Chain {n % 7}",
            f"Market Street {n}", f"{5600 + n % 90} AB", f"Town {n % 30}", *places[n],
            f"Article {chance.randrange(900)}", chance.choice(("Chilled", "Chilled", "Frozen")),
            chance.randint(1, 40), round(chance.uniform(5, 150), 1), chance.choice((0.25, 0.5, 1)),
            f"{6 + n % 5:02d}:00", f"{11 + n % 6}:30", "12:00-13:00" if n % 9 == 0 else "",
            "Back door" if n % 11 == 0 else "",
        )  # fmt: skip


def write(path: Path, rows: Iterator[tuple]) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file, delimiter=";").writerows([HEADINGS, *rows])
        return
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADINGS, *rows]):
            sheet.write_row(number, 0, row)


def read_here(path: str) -> None:
    started = time.perf_counter()
    from coldroute.inputs.loading import load_period

    period = load_period(path, depot=DEPOT)
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    own_mb = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    figures = {
        "days": len(period.days),
        "visits": sum(len(day.scenario.customers) for day in period.days),
        "seconds": round(time.perf_counter() - started, 1),
        "cpu_seconds": round(sum(each.ru_utime + each.ru_stime for each in usage), 1),
        "peak_mb": round(max(own_mb, usage[1].ru_maxrss / 1024)),
    }
    print(json.dumps(figures))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=100_000)
    parser.add_argument("--days", type=int, default=60)
    parser.add_argument("--lines-a-visit", type=int, nargs="+", default=[4, 1])
    parser.add_argument("--formats", nargs="+", default=["csv", "xlsx"], choices=["csv", "xlsx"])
    parser.add_argument("--read", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.read:
        read_here(given.read)
        return
    with tempfile.TemporaryDirectory() as folder:
        for kind in given.formats:
            for per_visit in given.lines_a_visit:
                path = Path(folder) / f"orders.{kind}"
                write(path, order_lines(given.lines, given.days, per_visit))
                size = f"{given.lines:,} lines, {path.stat().st_size / 1e6:.0f} MB"
                print(f"{kind}, {size}, {per_visit} a visit: ", end="", flush=True)
                subprocess.run(
                    [sys.executable, "-m", "benchmarks.reading", "--read", path], check=True
                )


if __name__ == "__main__":
    main()
