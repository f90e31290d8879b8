"""A real Dask cluster on the loopback address, with each member in a process of its own."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        note = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", str(note))
        try:
            wait_until(lambda: note.exists() and note.read_text().rstrip().endswith("\n}"))
        except BaseException:
            self.close()
            raise
        self.address = json.loads(note.read_text())["address"]

    def add_worker(self, *more):
        options = (*more, "--nthreads", "1", "--no-nanny", "--local-directory", str(self.folder))
        return self._start("worker", self.address, *options)

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()

    def _start(self, role, *words):
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        with (self.folder / f"{role}-{len(self.processes)}.log").open("w") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", role, *words, *loopback],
                env=os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path])},
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process
