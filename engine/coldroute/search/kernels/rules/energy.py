"""The battery: what it holds, how fast it fills, and that it never runs flat.

Where to charge is a choice, made in `route.charging`.
"""

import numpy as np

from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import RETURN
from coldroute.search.kernels.problem import EPS, NONE, Problem, Tables, limits
from coldroute.search.kernels.worker import Worker

FITS, CHANGED, FLAT = 0, 1, 2
_MARGIN_KWH = 0.02  # a longer charge moves the waits, so ask for a little more
_WORTH_TRIMMING_KWH = 0.3


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, sites = scenario.vehicle_types, (*scenario.depots, *scenario.stations)
    tables.vehicles["electric"] = [kind.electric for kind in kinds]
    tables.vehicles["usable_kwh"] = [kind.usable_kwh for kind in kinds]
    tables.vehicles["max_charge_kw"] = limits(kind.max_charge_kw for kind in kinds)
    rows, price = tables.sites[: len(sites)], scenario.energy.electric.price
    rows["service_min"] = [site.setup_min for site in sites]
    rows["charge_kw"] = [site.charge_kw for site in sites]
    rows["premium"] = [max(0.0, (site.price_per_kwh or 0.0) - price) for site in sites]
    tables.arrays["chargers"] = np.flatnonzero(rows["charge_kw"] > 0).astype(np.int32)
    live = rows[tables.arrays["chargers"]]
    tables.rules["usual_charge_kw"] = live["charge_kw"].mean() if len(live) else 1.0
    tables.rules["usual_premium"] = live["premium"].mean() if len(live) else 0.0


@kernel
def charge_rate(p: Problem, vehicle: int, charger: int) -> float:
    """kWh per minute."""
    return min(p.sites[charger].charge_kw, p.vehicles[vehicle].max_charge_kw) / 60


@kernel
def balance(p: Problem, w: Worker, trim: bool) -> int:
    """Follow the battery along the timed draft, and fit each charge to what it must cover."""
    draft, stops = w.drafts[0], w.stops
    level = usable = p.vehicles[draft.vehicle].usable_kwh
    verdict, charge, room = FITS, NONE, 0.0
    for index in range(1, draft.last + 1):
        stop = stops[index]
        level -= stop.leg_kwh + stop.dwell_kwh
        level -= stop.drain_per_min * (stop.lag - stops[index - 1].lag)
        if stop.charge == NONE and stop.kind != RETURN:
            continue
        if level < -EPS:
            if level + room < -EPS:
                return FLAT
            more = min(room, _MARGIN_KWH - level)
            w.charges[charge].kwh += more
            level, verdict = level + more, CHANGED
        if stop.charge != NONE:
            charge = stop.charge
            if level + w.charges[charge].kwh > usable + EPS:
                w.charges[charge].kwh, verdict = max(0.0, usable - level), CHANGED
            level += w.charges[charge].kwh
            room = usable - level
    if trim and charge != NONE and min(level, w.charges[charge].kwh) > _WORTH_TRIMMING_KWH:
        w.charges[charge].kwh = max(0.0, w.charges[charge].kwh - 0.93 * level)
        return CHANGED
    return verdict
