"""One thing that a column can hold."""

from dataclasses import dataclass
from itertools import product


@dataclass(frozen=True)
class Field:
    """`words` are its headings. `weak` ones give way when a table has a better one."""

    name: str
    label: str
    kind: str
    words: str
    weak: str = ""


def joined(firsts: str, seconds: str) -> str:
    return ",".join(f"{a} {b},{b} {a}" for a, b in product(firsts.split(","), seconds.split(",")))
