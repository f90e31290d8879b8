"""One thread's memory: the task in hand, the plan being edited, and scratch space."""

from coldroute.search.jit.bundle import Bundle, Long, Rows, Struct

ABSENT = -1  # a node's route while it waits for a place
ELSEWHERE = -2  # a node's route when it is no part of this task
FOLLOWS = -1  # a call's vehicle when it continues the route before it
LOOSE = -2  # a call's vehicle when it has no route

NEVER_ABSENT = 1e30  # the price of leaving a customer out, where that is forbidden

MOST_CHARGES = 32  # on one route
REMEMBERED_CHARGES = 6
MOST_CHARGER_CHOICES = 12  # on one leg
WIDEST_BEAM = 40


class KernelTask(Struct):
    """What to do. A plan's score is the weighted sum of cost, lost satisfaction and CO2."""

    kind: int
    calls: int  # the length of the tour
    seed: Long
    work: Long  # when to stop, in units of about a nanosecond
    cost_weight: float
    loss_weight: float
    co2_weight: float
    first_heat: float  # annealing temperatures, in score
    last_heat: float
    insistence: float  # what a step adds to the price of each customer left out
    most_routes: int
    weights_key: Long  # a hash of the three weights
    wants_finds: bool
    front_size: int
    donors: int
    cost_grain: float  # differences too small to make a find
    loss_grain: float
    co2_grain: float
    trail_pull: float
    mean_removed: float
    longest_string: float


class Call(Struct):
    """One customer in a stored plan, or tour. The first call of a route names its truck."""

    customer: int
    vehicle: int
    depot: int
    start: int  # whole minutes: enough to order visits by


class Point(Struct):
    cost: float
    loss: float  # 1 - satisfaction, over the customers served
    co2_kg: float


class Totals(Struct):
    score: float
    cost: float
    loss: float
    co2_kg: float
    routes: int


class State(Struct):
    chance: Long
    work: Long
    steps: Long
    stamp: Long  # counts edits, to tell which routes the present one has saved
    visit_stamp: Long
    least_fixed: float
    best_score: float
    best_missing_kg: float
    best_absent: int
    place: int  # the best gap for the customer being inserted; NONE for a new route
    span: int  # route slots ever used
    touched: int
    saved: int
    pooled: int
    absent: int
    listed: int
    finds: int
    blocker: int  # the front's point that beat the last offer


class Node(Struct):
    """A customer, or the start of a route, and the gap after it where another could go.

    The times ignore charging, so they can only admit too much. The `calm` ones are the same
    figures under windows in which no customer is served worse than now.
    """

    route: int
    previous: int
    next: int
    site: int
    next_site: int
    km: float
    ready: float  # the earliest departure from here
    due: float  # the latest arrival at the next site
    minutes: float
    busy_before: float  # driving and service up to leaving here
    busy_after: float  # and from reaching the next site
    depart_by: float  # the latest departure that the stops so far allow
    back_at: float  # the earliest return that the stops to come allow
    peak_before_kg: float
    peak_after_kg: float
    start: float
    km_before: float
    calm_ready: float
    calm_due: float
    calm_depart_by: float
    calm_back_at: float


class Route(Struct):
    vehicle: int  # NONE for a free slot
    depot: int
    size: int
    last: int
    cut: int  # the node before the last string removed
    stamp: Long
    visit_stamp: Long
    delivered_kg: float
    score: float
    cost: float
    loss: float
    co2_kg: float
    shift_min: float  # without charging
    energy: float
    cooling_factor: float


class Rate(Struct):
    """A vehicle type's costs in score, and how many of it are left."""

    fixed: float
    per_km: float
    per_kg_km: float
    per_min: float
    per_energy: float
    spare: int


class Trip(Struct):
    """The route being priced: `count` of `visits`, with `charges` among them."""

    vehicle: int
    depot: int
    count: int
    charges: int
    last: int  # the index of the return in `stops`
    charge_marks: int
    load_kg: float
    cooling_factor: float
    drain_per_min: float
    per_min: float
    most_wait_min: float
    delay_rate: float  # guesses that steer the labelling
    usual_min_per_kwh: float
    usual_kwh_cost: float
    km: float
    traction: float
    energy: float  # with no waiting
    charging_min: float
    shift_min: float
    variable: float
    refrigeration: float
    damage: float
    penalty: float
    score: float
    cost: float
    loss: float
    co2_kg: float


class Stop(Struct):
    """A stop of the trip. Its start is `offset`, the time with no waiting, plus `lag`."""

    site: int
    leg_km: float
    leg_min: float
    leg_kwh: float
    dwell_min: float
    dwell_kwh: float
    load_kg: float  # on the leg to here
    offset: float
    low: float  # bounds on `lag`
    high: float
    drift: float  # score per minute of lag, windows apart
    lag: float


class Kink(Struct):
    """Where the slope of the timing cost rises, and by how much."""

    lag: float
    rise: float


class Charge(Struct):
    position: int  # how many customers come before it
    charger: int
    kwh: float


class Memo(Struct):
    """How an electric route was charged when it was last priced."""

    key: Long
    floor: float  # its score if it had needed no charge
    score: float
    most_wait_min: float
    charges: int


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
    count: int
    earlier_kwh: float


class Option(Struct):
    """Something ranked by a value: a gap, a charger or a customer."""

    value: float
    item: int


class Entry(Struct):
    """A line of a written-out plan."""

    site: Long  # no padding, so that equal routes have equal bytes
    start: float
    kwh: float


class Worker(Bundle):
    task: KernelTask
    state: State
    halt: Rows[int]  # shared: set to end every task early
    front: Rows[Point]  # shared
    trail: Rows[float]  # shared: arc weights, hashed
    tours: Rows[Call]  # row, call: the current plan, the best, then the finds
    points: Rows[Point]  # by row of `tours`
    donors: Rows[Call]  # donor, call
    members: Rows[int]
    absence_price: Rows[float]  # by site

    totals: Rows[Totals]  # now, and before the edit
    nodes: Rows[Node]  # the sites, then a head for each route
    routes: Rows[Route]
    rates: Rows[Rate]
    absent: Rows[int]
    pool: Rows[Option]
    touched: Rows[int]
    saved_routes: Rows[Route]
    saved_nodes: Rows[Node]
    saved_numbers: Rows[int]
    nearby: Rows[int]
    shortlist: Rows[Option]

    trips: Rows[Trip]  # the one being priced, and the best so far
    visits: Rows[int]
    starts: Rows[float]
    stops: Rows[Stop]
    kinks: Rows[Kink]
    aboard_value: Rows[float]  # by product
    charges: Rows[Charge]
    best_charges: Rows[Charge]
    memos: Rows[Memo]
    memo_charges: Rows[Charge]  # memo, charge
    legs: Rows[Leg]
    labels: Rows[Label]  # zone, label
    zone_sizes: Rows[int]
    marks: Rows[Mark]
    choices: Rows[Option]

    entries: Rows[Entry]
    bills: Rows[Trip]
