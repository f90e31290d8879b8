"""Plans for refrigerated fleets that trade off cost, customer satisfaction and CO2.

The names in `__all__` are the public API. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from coldroute.api import load, load_result, pick, save, solve
    from coldroute.fleet_api import appraise, invest, load_case, load_period
    from coldroute.inputs.distances.roads import with_roads
    from coldroute.model.errors import ColdRouteError, InputError
    from coldroute.model.fleet_case import FleetCase
    from coldroute.model.period import Period
    from coldroute.model.plan import Plan
    from coldroute.model.result import Result
    from coldroute.model.scenario import Scenario

__all__ = [
    "ColdRouteError",
    "FleetCase",
    "InputError",
    "Period",
    "Plan",
    "Result",
    "Scenario",
    "appraise",
    "invest",
    "load",
    "load_case",
    "load_period",
    "load_result",
    "pick",
    "save",
    "solve",
    "with_roads",
]

_NOT_IN_API = {"ColdRouteError": "model.errors", "with_roads": "inputs.distances.roads"}
_NOT_IN_API |= dict.fromkeys(
    ("FleetCase", "Period", "appraise", "invest", "load_case", "load_period"), "fleet_api"
)


def __getattr__(name: str) -> Any:
    """Import a public name when first used, so that the command starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'coldroute' has no attribute {name!r}")
    return getattr(import_module(f"coldroute.{_NOT_IN_API.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
