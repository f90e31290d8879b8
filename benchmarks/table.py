"""A benchmark's lines of output."""

import sys
from typing import NamedTuple


class Figure(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None = None

    def __str__(self) -> str:
        verdict = "" if self.met is None else "yes" if self.met else "**no**"
        return f"| {self.work} | {self.target} | {self.measured} | {verdict} |"


def log(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
