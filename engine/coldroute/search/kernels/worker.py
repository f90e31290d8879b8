"""One thread's memory: the task in hand, the plan being edited, and scratch space."""

from coldroute.search.jit.bundle import Bundle, Long, Rows, Struct
from coldroute.search.kernels.draft import (
    Branch,
    Charge,
    Draft,
    Entry,
    Kink,
    Label,
    Leg,
    Mark,
    Memo,
    Recall,
    Rest,
    Slot,
    Span,
    Stop,
    Trip,
)

ABSENT = -1  # a node's route while it waits for a place
ELSEWHERE = -2  # a node's route when it is no part of this task
FOLLOWS = -1  # a call's vehicle when it continues the route before it
LOOSE = -2  # a call's vehicle when it has no route

NEVER_ABSENT = 1e30  # the price of leaving a customer out, where that is forbidden

ALWAYS_PRICED = 2**30  # as `unpriced_from`


class KernelTask(Struct):
    """What to do. A plan's score is the weighted sum of cost, lost satisfaction and CO2."""

    kind: int
    calls: int  # the length of the tour
    mates: int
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
    cost_grain: float  # differences too small to make a find
    loss_grain: float
    co2_grain: float
    mean_removed: float
    longest_string: float


class Call(Struct):
    """One customer in a stored plan, or tour. The first call of a route names its truck."""

    customer: int
    vehicle: int
    depot: int
    start: int  # whole minutes: enough to order visits by
    reloads: int  # 1 if the truck reloads just before; ignored on a route's first call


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
    tasks: Long  # begun by this worker
    stamp: Long  # counts edits, to tell which routes the present one has saved
    visit_stamp: Long
    least_fixed: float
    most_added: float  # what the insertion in hand may cost
    best_score: float
    best_missing: float
    best_absent: int
    place: int  # the best gap for the customer being inserted; NONE for a new route
    own_trip: bool  # whether they make a trip of their own there
    unpriced_from: int  # routes of this size take customers on the screen's word
    refused: bool  # whether the last step broke a rule that its estimates had missed
    summarised: bool  # whether this day's gaps keep `summaries`
    timed: bool  # and `calms`
    measures: int  # and how many `loads`
    broken_rule: int  # the last fault met, as `rules.faults` names it
    broken_at: int
    written: int  # routes that the last write-out had room for
    span: int  # route slots ever used
    touched: int
    saved: int
    pooled: int
    absent: int
    listed: int
    finds: int
    blocker: int  # the front's point that beat the last offer


class Node(Struct):
    """A visit or a loading, and the gap after it where a customer could go.

    Moves see only a route's head and customers, linked by `previous` and `next`. A reload is a mark
    on the customer after it; `route.gaps` gives it a node, and links all by `preceding` and
    `following`. The times ignore charges and breaks, so they can only admit too much.
    """

    route: int
    previous: int
    next: int
    preceding: int
    following: int
    site: int
    next_site: int
    loading: bool
    reloads: bool
    km: float
    minutes: float
    ready: float  # the earliest departure from here
    due: float  # the latest arrival at the next site
    opens: float  # the limits on its own start
    closes: float
    dwell_min: float
    start: float


class Summary(Struct):
    """More about a gap, on days whose rules need it."""

    goods_ready: float  # at a loading: the last of its trip's
    next_loading: int
    busy_before: float  # driving and service up to leaving here
    busy_after: float  # and from reaching the next site
    depart_by: float  # the latest departure that the stops so far allow
    back_at: float  # the earliest return that the stops to come allow
    out_min: float  # the first three again, for this trip alone
    back_min: float
    leave_by: float
    collected_room_min: float  # how much longer goods may ride: those collected, from leaving here
    delivery_room_min: float  # and those to deliver, from their loading to reaching the next site


class Calm(Struct):
    """What estimates need of a gap. Its times are those at which nobody is served worse."""

    opens: float
    closes: float
    ready: float
    due: float
    depart_by: float
    back_at: float
    km_before: float  # on this trip
    ridden_min: float  # by the trip's goods, on leaving here
    served_min: float  # with the doors open
    idle_min: float  # before the next stop
    spoiling_per_min: float  # the value that the goods still aboard lose
    door_spoiling_per_min: float


class Load(Struct):
    """One measure of a trip's goods, on either side of a gap."""

    collected: float
    to_deliver: float
    peak_before: float  # counting only the goods of the stops on that side
    peak_after: float


class Route(Struct):
    vehicle: int  # NONE for a free slot
    depot: int
    size: int
    trips: int
    last: int
    cut: int  # the node before the last string removed
    first_saved: int  # where this edit saved its nodes
    unpriced: bool
    stamp: Long
    visit_stamp: Long
    room: float  # for bulk, on its lightest trip
    km: float
    score: float
    cost: float
    loss: float
    co2_kg: float
    driving_min: float
    least_shift_min: float  # as its gaps see it
    shift_min: float  # as timed, without charges and breaks
    paid_min: float  # and with them
    free_min: float  # more work that may cost no wages
    drawn_kwh: float
    cooling_factor: float
    short_kwh: float  # the rest are from its last pricing: what the battery lacked
    charging_score: float
    score_error: float  # and what the rough figures lacked
    shift_error_min: float
    paid_error_min: float
    drawn_error_kwh: float


class Rate(Struct):
    """A vehicle type's costs in score, and how many of it are left."""

    fixed: float
    per_km: float
    per_kg_km: float
    per_min: float
    per_energy: float
    spare: int


class Option(Struct):
    """Something ranked by a value: a gap, a charger or a customer."""

    value: float
    item: int
    own_trip: bool  # for a gap


class Worker(Bundle):
    task: KernelTask
    state: State
    halt: Rows[int]  # shared: set to end every task early
    front: Rows[Point]  # shared
    rest: Point  # of the plan's routes that are no part of this task
    tours: Rows[Call]  # row, call: the current plan, the best, then the finds
    points: Rows[Point]  # by row of `tours`
    members: Rows[int]
    mates: Rows[Call]  # row, call: plans of the same customers, to take routes from
    groups: Rows[int]  # by site
    group_sizes: Rows[int]
    absence_price: Rows[float]  # by site

    totals: Rows[Totals]  # now, and before the edit
    nodes: Rows[Node]  # the sites, a head for each route, then a reload for each site
    summaries: Rows[Summary]
    calms: Rows[Calm]
    loads: Rows[Load]  # node, measure
    routes: Rows[Route]
    rates: Rows[Rate]
    absent: Rows[int]
    pool: Rows[Option]
    unpriced: Rows[int]
    touched: Rows[int]
    saved_routes: Rows[Route]
    saved_nodes: Rows[Node]
    saved_summaries: Rows[Summary]
    saved_calms: Rows[Calm]
    saved_loads: Rows[Load]
    saved_numbers: Rows[int]
    nearby: Rows[int]
    shortlist: Rows[Option]

    drafts: Rows[Draft]  # the one being priced, and the best so far
    trips: Rows[Trip]
    visits: Rows[int]
    starts: Rows[float]
    stops: Rows[Stop]
    spans: Rows[Span]
    kinks: Rows[Kink]
    slots: Rows[Slot]
    branches: Rows[Branch]
    rests: Rows[Rest]
    breaks: Rows[float]
    aboard_value: Rows[float]  # by product
    charges: Rows[Charge]
    best_charges: Rows[Charge]
    memos: Rows[Memo]
    memo_charges: Rows[Charge]  # memo, charge
    recalls: Rows[Recall]
    recalled_drafts: Rows[Draft]
    recalled_starts: Rows[float]  # recall, customer
    legs: Rows[Leg]
    labels: Rows[Label]  # zone, label
    zone_sizes: Rows[int]
    marks: Rows[Mark]
    choices: Rows[Option]

    entries: Rows[Entry]
    bills: Rows[Draft]
