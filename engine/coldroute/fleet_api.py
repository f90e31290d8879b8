"""The functions for a fleet case that `import coldroute` offers."""

import tempfile
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from coldroute.inputs import loading
from coldroute.model.errors import InputError
from coldroute.model.fleet_case import FleetCase, Terms
from coldroute.model.period import Period
from coldroute.search.settings import Settings
from coldroute.storage.period_files import read_case, write_case
from coldroute.studies.fleet_case.judging.appraisal import RECOMMENDED, Appraisal, option_index
from coldroute.studies.fleet_case.searching.design import Design
from coldroute.studies.fleet_case.searching.run import run_search
from coldroute.studies.fleet_case.setup.terms import check_paths, prepare


def load_period(path: str | Path, *, depot: tuple[float, float] | None = None) -> Period:
    """Read a period file, a table of several days, or any single day as a period of one."""
    return loading.load_period(path, depot=depot)


def load_case(path: str | Path) -> FleetCase:
    """Read a fleet case from its file, or from the folder of its search."""
    return read_case(Path(path))


def invest(
    period: Period,
    *,
    figures: Mapping[str, float | None] | None = None,
    days: int | None = None,
    winter_test: bool = False,
    zone: tuple[float, float, float] | None = None,
    service_floor: float | None = None,
    carbon_price_per_t: float | None = None,
    max_up_front: float | None = None,
    max_yearly_co2_kg: float | None = None,
    seconds: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    folder: str | Path | None = None,
    scheduler: str | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> FleetCase:
    """Find the fleets that no other found beats on yearly cost, satisfaction and CO2 at once.

    Parameters
    ----------
    period
        The days, from `load_period`. If it has no prices, defaults are used and marked.
    figures
        Money by path, such as ``{"discount_rate": 0.07, "trucks.van.value": 30_000}``.
    days
        How many days are chosen to stand for the year.
    winter_test, zone
        Whether the peak must also be served in winter with aged batteries; and a zero-emission
        zone as latitude, longitude and radius in km.
    service_floor, carbon_price_per_t, max_up_front, max_yearly_co2_kg
        What the recommended fleet keeps to. The carbon price only ranks fleets.
    seconds, generations, seed, threads
        Seconds for the whole search (by default 60), or generations for each day, which repeat.
    folder
        Where the search is kept. Called again with it, `invest` resumes; and if only money or
        limits differ, it chooses again from the plans found.
    scheduler
        The address of a Dask scheduler to run on.
    should_stop
        When it returns True, the case is made from the plans so far.
    """
    if not isinstance(period, Period):
        raise InputError("invest takes a period. Read it first, with coldroute.load_period(path).")
    aims = {
        "service_floor": service_floor,
        "carbon_price_per_t": carbon_price_per_t,
        "max_up_front": max_up_front,
        "max_yearly_co2_kg": max_yearly_co2_kg,
    }
    circle = zone and {"centre": zone[:-1], "radius_km": zone[-1]}
    terms = Terms.parse(
        {
            "figures": figures,
            "most_days": days,
            "winter_test": winter_test,
            "zone": circle,
            "aims": aims,
        }
    )
    budget = {"seconds": seconds, "generations": generations, "seed": seed, "threads": threads}
    settings, period = Settings.parse(budget), prepare(period, terms)
    check_paths(period, terms.figures)
    design = Design.of(period, terms.aims, settings.replace(threads=None))
    with ExitStack() as stack:
        place = Path(folder or stack.enter_context(tempfile.TemporaryDirectory()))
        search = run_search(
            design,
            place,
            scheduler=scheduler,
            cores=threads,
            should_stop=should_stop or (lambda: False),
        )
    case = search.case(period, terms.aims)
    if folder:
        write_case(place, case)
    return case


def appraise(case: FleetCase, strategy: str = RECOMMENDED) -> Appraisal:
    """The money of one option against today's fleet.

    Parameters
    ----------
    strategy
        ``"recommended"`` (the cheapest within the limits), or a strategy as in `pick`.

    Returns
    -------
    Appraisal
        With `option`, `moves`, `up_front`, `yearly_saving`, `payback_years` (None for never),
        `net_present_value`, `cash_flow`, `co2_saved_kg` and `cost_per_tonne`.
    """
    return Appraisal(case, case.options[option_index(case, strategy)])
