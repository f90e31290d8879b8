"""A VRPLIB file's settings and sections, as they are written.

The vrplib package drops the nodes' numbers, knows two of the nine layouts of a matrix, and calls
a file damaged when a setting follows a section.
"""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from coldroute.model.errors import InputError

_HEADING = re.compile(r"(?m)^[ \t]*([A-Za-z]\w*)[ \t]*(?::(.*))?$")
_COMMENT = re.compile(r"(?m)^[ \t]*#.*$")


@dataclass
class Instance:
    """Both by their names in capitals, a section's without ``_SECTION``.

    A name that was never asked for stays in `unread`.
    """

    settings: dict[str, str] = field(default_factory=dict)
    sections: dict[str, str] = field(default_factory=dict)
    unread: dict[str, None] = field(default_factory=dict)

    @classmethod
    def of_text(cls, text: str) -> "Instance":
        instance, parts = cls(), _HEADING.split(_COMMENT.sub("", text))
        for name, value, body in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            if (name := name.upper()) == "EOF":
                break
            if name.endswith("_SECTION"):
                instance.sections[name := name.removesuffix("_SECTION")] = f"{value or ''}\n{body}"
            elif value is None or (body.strip() and name != "COMMENT"):
                raise ValueError(f"what follows {name} is in no section")
            else:
                instance.settings[name] = value.strip()
            instance.unread[name] = None
        return instance

    def has(self, name: str) -> bool:
        return name in self.settings or name in self.sections

    def text(self, name: str, default: str = "") -> str:
        self.unread.pop(name, None)
        return self.settings.get(name, default)

    def rows(self, name: str) -> list[list[str]]:
        self.unread.pop(name, None)
        return list(filter(None, map(str.split, self.sections.get(name, "").split("\n"))))

    def numbers(self, name: str) -> NDArray[np.float64]:
        self.unread.pop(name, None)
        lines = [np.array(line.split(), dtype=float) for line in self.sections[name].split("\n")]
        return np.concatenate(lines)

    def of_each(self, name: str, ids: list[str]) -> list[list[float]] | None:
        """The figures of each node or vehicle, from a section or from a setting for them all."""
        if name not in self.sections:
            written = self.text(name)
            return [list(map(float, written.split()))] * len(ids) if written else None
        rows = self.rows(name)
        given = {row[0]: list(map(float, row[1:])) for row in rows}
        if len(given) < len(rows) or given.keys() != set(ids):
            odd = next(iter(given.keys() ^ set(ids)), "one")
            raise InputError(f"{name}_SECTION must list each number once. Check {odd}.")
        return [given[id_] for id_ in ids]

    def first_of_each(self, name: str, ids: list[str]) -> list[float] | list[None]:
        figures = self.of_each(name, ids)
        if figures and any(len(own) > 1 for own in figures):
            raise InputError(f"Several figures for each under {name} are not supported.")
        return [own[0] for own in figures] if figures else [None] * len(ids)
