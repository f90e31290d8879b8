"""The daily limits of drivers' hours rules, and what each preset leaves out."""

from typing import NamedTuple

from coldroute.model.fleet import Breaks, VehicleType


class DriversHours(NamedTuple):
    label: str
    source: str
    not_covered: str
    breaks: Breaks | None = None
    max_driving_min: float | None = None
    longest_shift_min: float | None = None


RULES = {
    "eu": DriversHours(
        "EU",
        "Regulation (EC) 561/2006 and Directive 2002/15/EC",
        "Split breaks and the 10-hour day twice a week are not used, and waiting counts as work. "
        "Weekly limits, rest between days, the 10-hour limit on night work, national rules and "
        "work before the first departure are not checked.",
        Breaks(minutes=45, after_driving_min=270, after_work_min=360),
        max_driving_min=540,
        longest_shift_min=780,  # what 11 hours of daily rest leave
    ),
    "gb": DriversHours(
        "GB domestic",
        "GB domestic rules for goods vehicles (Transport Act 1968)",
        "These rules set no break for goods vehicles, and are for those outside the EU-style "
        "rules, such as vans. Pauses count towards the 11 hours of duty. Rest under working time "
        "law, and duty before the first departure, are not checked.",
        max_driving_min=600,
        longest_shift_min=660,
    ),
    "us": DriversHours(
        "US",
        "49 CFR 395.3, for carriers of property",
        "A long unloading is not counted as the break, and the short-haul exception is not used. "
        "The 60 and 70-hour limits, rest between days, state meal breaks and duty before the "
        "first departure are not checked.",
        Breaks(minutes=30, after_driving_min=480),
        max_driving_min=660,
        longest_shift_min=840,
    ),
    "none": DriversHours("None", "", "No break is planned, and only the shift limits driving."),
}


def rule_of(kind: VehicleType) -> str | None:
    """The preset that this type follows; None if it has limits of its own."""
    limits = kind.breaks, kind.max_driving_min
    return next((key for key, r in RULES.items() if (r.breaks, r.max_driving_min) == limits), None)


def under_rule(kind: VehicleType, key: str) -> VehicleType:
    """The type under this preset. A shift that is shorter than the rule allows stays so."""
    rule = RULES[key]
    shifts = [m for m in (kind.max_shift_min, rule.longest_shift_min) if m is not None]
    return kind.replace(
        breaks=rule.breaks,
        max_driving_min=rule.max_driving_min,
        max_shift_min=min(shifts, default=None),
    )
