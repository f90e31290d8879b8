"""The records in which one route is laid out, timed, charged and priced."""

from coldroute.search.jit.bundle import Long, Struct

NEW_TRIP = -1  # in `visits`: the truck reloads here

# Kinds of stop. A break is one only when a route is written out.
DEPART, VISIT, CHARGE, RELOAD, RETURN, BREAK = range(6)

PRICED, KEPT = 0, 1  # rows of `drafts`

REMEMBERED_CHARGES = 6
RECALLED_STOPS = 48
WIDEST_BEAM = 40


class Draft(Struct):
    """The route being priced: `count` of `visits`, with `charges` among them."""

    vehicle: int
    depot: int
    count: int
    trips: int
    charges: int
    last: int  # the index of the return in `stops`
    spans: int
    breaks: int
    branches: int
    next_branch: int
    rests: int
    rested: bool  # the branch in hand allows no further rest
    charge_marks: int
    lines: int  # in `entries`, once written out
    cooling_factor: float  # the coldest trip's
    wage: float  # the score per minute of shift that the stops' drifts hold
    most_wait_min: float
    bound: float  # a score at which its timing may be given up
    per_min: float  # guesses that steer the labelling
    delay_rate: float
    usual_min_per_kwh: float
    usual_kwh_cost: float
    most_detour: float  # in score, to a charger
    km: float
    traction: float
    energy: float  # from the tank or battery, with no waiting
    drawn_kwh: float  # and with it
    fed_kwh: float  # to the fridge, by chargers
    premium: float
    busy_min: float  # the shift with no waiting
    charging_min: float
    paused_min: float
    charging_score: float  # what the need to charge adds
    shift_min: float
    variable: float
    refrigeration: float
    damage: float
    penalty: float
    score: float
    cost: float
    loss: float
    co2_kg: float


class Trip(Struct):
    """The draft from one loading to the next: `visits[first:end]`."""

    first: int
    end: int
    unloaded_at: int  # in `stops`
    load_kg: float
    ready: float
    cooling_factor: float
    drain_per_min: float


class Stop(Struct):
    """A stop of the draft. Its start is `offset`, the time with no waiting, plus `lag`."""

    kind: int
    site: int
    charge: int  # its row in `charges`, or NONE
    leg_km: float
    leg_min: float
    leg_kwh: float
    load_kg: float  # on the leg to here
    drain_per_min: float
    driven_min: float  # since the departure
    dwell_min: float
    dwell_kwh: float
    free_min: float  # the end of the dwell, in which a charge needs no driver
    offset: float
    low: float  # bounds on `lag`
    high: float
    drift: float  # score per minute of lag, windows apart
    lag: float


class Span(Struct):
    """The longest time from one stop's start to a later one's."""

    first: int
    last: int
    most_min: float


class Slot(Struct):
    """What the search over timings keeps of a stop while it tries branches."""

    offset: float
    earliest: float
    latest: float
    pause_min: float  # on the leg to it
    calm_min: float
    best_start: float


class Branch(Struct):
    """One more choice of timing than its parent has made."""

    parent: int
    under: int  # the next to try after it
    kind: int
    stop: int
    at: float  # a limit on the stop's start, or the pause before it
    hope: float  # the least that it is likely to cost


class Rest(Struct):
    """A leg that must hold a break, which ends by `ends_after_min` past the start of `ends_at`."""

    leg: int
    in_charge: bool
    ends_at: int
    ends_after_min: float
    driven_min: float  # the most by then
    paused_min: float  # on its leg, with any rest before it there


class Kink(Struct):
    """Where the slope of the timing cost rises, and by how much."""

    lag: float
    rise: float


class Charge(Struct):
    position: int  # how many of `visits` come before it
    charger: int
    docked: bool  # taken during the reload at that position
    kwh: float


class Memo(Struct):
    """How an electric route was charged when it was last priced."""

    key: Long
    floor: float  # its score if it had needed no charge
    score: float
    most_wait_min: float
    work: Long  # of planning them
    charges: int


class Recall(Struct):
    """How a route's last pricing in this task ended."""

    key: Long
    bound: float
    priced: bool
    broken_rule: int
    broken_at: int


class Leg(Struct):
    """The way to a stop, as timed without charging."""

    idle_min: float
    calm_min: float  # the delay that it can take at no loss of satisfaction
    need_kwh: float  # from this stop to the end


class Label(Struct):
    """One way to have come this far. The last charge grows only as the energy is needed."""

    cost: float
    ready: float
    busy_min: float
    level_kwh: float  # above the reserve
    spare_kwh: float  # how much the last charge can still grow
    free_min: float  # waiting since then, which a longer charge would only shorten
    kwh_per_min: float
    kwh_cost: float
    idle_min: float
    calm_min: float
    charged_kwh: float
    outlook: float
    pace: float
    mark: int  # its last charge in `marks`
    hops: int  # chargers in a row


class Mark(Struct):
    """A charge in a label's history."""

    earlier: int
    position: int
    charger: int
    docked: bool
    count: int
    earlier_kwh: float


class Entry(Struct):
    """A line of a written-out plan."""

    kind: int  # no padding, so that equal routes have equal bytes
    site: int
    start: float
    kwh: float
