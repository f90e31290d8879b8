"""Whether the dashboard's memory levels off over 200 solves.

    python -m benchmarks.memory [--sessions 50]

The Plan page runs in this process, with no browser, and solves the default sample in a new session
every four solves. Searches are cut to two generations, which still gives a result of full size.
"""

import argparse
import sys
import time
from pathlib import Path

import psutil
from streamlit.testing.v1 import AppTest

from coldroute.jobs import JOBS
from coldroute.search.settings import EFFORT_GENERATIONS

APP = Path(__file__).parents[1] / "app.py"
# The server keeps the latest result of 24 sessions; these fill that store in the first half.
SESSIONS, SOLVES_A_SESSION = 50, 4
MOST_LATE_GROWTH = 0.05


def one_session() -> int:
    """Returns the number of plans on show at the end."""
    app = AppTest.from_file(str(APP), default_timeout=300).run()
    for _ in range(SOLVES_A_SESSION):
        app.button(key="find-plans").click().run()
        while JOBS.open_jobs():
            time.sleep(0.02)
        app.run()
    return len(app.session_state["work"].result.plans)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sessions", type=int, default=SESSIONS, help="fewer cannot level off")
    sessions = max(2, parser.parse_args().sessions)
    EFFORT_GENERATIONS["standard"] = 2
    print("| Solves | Plans in the last | Memory (MB) |\n|---|---|---|")
    sizes_mb = []
    for session in range(1, sessions + 1):
        plans = one_session()
        sizes_mb.append(psutil.Process().memory_info().rss / 1e6)
        print(f"| {session * SOLVES_A_SESSION} | {plans} | {sizes_mb[-1]:.0f} |", flush=True)
    growth = sizes_mb[-1] / sizes_mb[sessions // 2 - 1] - 1
    print(f"\nGrowth over the second half: {growth:.1%} (target {MOST_LATE_GROWTH:.0%} or less).")
    return 0 if growth <= MOST_LATE_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
