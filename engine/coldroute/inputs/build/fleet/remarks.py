"""Notes that may hold for many rows, each told once with the names that it holds for."""

from collections import defaultdict

from coldroute.inputs.findings import Findings, some


class Remarks:
    def __init__(self) -> None:
        self._names: dict[tuple[str, bool], dict[str, None]] = defaultdict(dict)

    def note(self, said: str, name: str) -> None:
        self._names[said, False][name] = None

    def caution(self, said: str, name: str) -> None:
        self._names[said, True][name] = None

    def report(self, findings: Findings) -> None:
        for (said, is_caution), names in self._names.items():
            (findings.caution if is_caution else findings.note)(f"{said}: {some(names)}.")
