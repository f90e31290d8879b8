"""Roughly how much memory working states hold. What they share is counted once."""

from collections.abc import Iterable, Iterator

from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.working.work import Work

_CUSTOMER_BYTES = 1500
_STOP_BYTES = 80
_CELL_BYTES = 60
_REFERENCE_BYTES = 8


def held_bytes(states: Iterable[Work]) -> int:
    return sum(_parts(states).values())


def bytes_beyond(present: Work, others: Iterable[Work]) -> int:
    """What `others` hold that the present state does not."""
    needed = _parts([present])
    return sum(size for identity, size in _parts(others).items() if identity not in needed)


def _parts(states: Iterable[Work]) -> dict[int, int]:
    return {id(part): size for work in states for part, size in _of_work(work)}


def _of_work(work: Work) -> Iterator[tuple[object, int]]:
    yield from _of_scenario(work.scenario)
    if work.result:
        yield from _of_result(work.result)
    for setting in work.tried:
        yield from _of_result(setting.result)
    for day in work.period.days if work.period else ():
        yield from _of_scenario(day.scenario)
    if work.upload:
        yield work.upload.draft.content, len(work.upload.draft.content)
        for grid in work.upload.draft.grids:
            yield grid, _CELL_BYTES * sum(map(len, grid.rows[:20])) * (len(grid.rows) // 20 + 1)


def _of_result(result: Result) -> Iterator[tuple[object, int]]:
    yield from _of_scenario(result.scenario)
    yield result.plans, _STOP_BYTES * len(result.plans) * len(result.scenario.customers)


def _of_scenario(scenario: Scenario) -> Iterator[tuple[object, int]]:
    customers = scenario.customers
    # A fleet edit makes a new tuple of the same customers, so the first stands for them all.
    yield customers[0], _CUSTOMER_BYTES * len(customers)
    yield customers, _REFERENCE_BYTES * len(customers)
    for matrix in (scenario.travel.distance_km, scenario.travel.duration_min):
        if matrix is not None:
            yield matrix, matrix.nbytes
