"""What a user can do to the fleet case: its terms, the case that is open, and the fleet shown."""

from dataclasses import replace

from coldroute.model.fleet_case import Terms
from coldroute.model.period import Period
from coldroute.model.result import Result
from coldroute.working import actions
from coldroute.working.history import action
from coldroute.working.work import Work

KIND = "fleet-search"


@action("the change to the fleet case")
def set_terms(work: Work, terms: Terms) -> Work:
    """Other money makes other options, so a fleet picked by its number is let go."""
    shown = work.fleet_shown if isinstance(work.fleet_shown, str) else None
    return replace(
        work, fleet_terms=terms, fleet_shown=None if terms.aims != work.fleet_terms.aims else shown
    )


@action("opening another fleet case")
def open_case(work: Work, name: str | None, terms: Terms | None = None) -> Work:
    """A saved case brings the terms that it was last seen under."""
    opened = actions.open_study(work, KIND, name)
    return replace(opened, fleet_terms=terms or work.fleet_terms, fleet_shown=None)


@action(None)
def show_fleet(work: Work, shown: str | int | None) -> Work:
    """A strategy, an option by its number, or None for the recommended one."""
    return replace(work, fleet_shown=shown)


@action("opening a day of the fleet case")
def open_day_plan(work: Work, result: Result, days: Period) -> Work:
    """The day is loaded with the option's trucks, and the case keeps the days that it had."""
    return replace(actions.open_result(work, result), fleet_days=days)
