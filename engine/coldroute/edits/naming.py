"""Giving a day another name."""

from typing import TypeVar

from coldroute.model.result import Result
from coldroute.model.scenario import Scenario

Named = TypeVar("Named", Scenario, Result)


def named(item: Named, name: str) -> Named:
    """The scenario, or the result of one, under this name."""
    if isinstance(item, Result):
        return item.model_copy(update={"scenario": named(item.scenario, name)})
    return item.model_copy(update={"name": name})
