"""The two-trip day on paper, with a second customer on the first trip, and everyone named."""

from dataclasses import replace

from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Reload, Visit
from coldroute.model.result import Result
from tests.model.two_trips import DAY, ROUTE

ADDRESS, NOTE, PLATE = "<b>Quay</b> 7 {{7*7}}", "=1+1 <script>ring twice</script>", "=AB-12 <i>"

_P, _Q = DAY.customers
_VAN = DAY.vehicle_types[0]
SCENARIO = DAY.replace(
    name="Orders of Rival and others",
    date="2027-03-04",
    assumptions=["Rival's window was guessed."],
    customers=[
        _P.replace(name="Pier Hotel", address=ADDRESS, note=NOTE, group="Harbour"),
        _Q.replace(name="Quay Deli", group="Harbour"),
        _P.replace(
            id="R-secret", name="Rival", address="Hidden Lane", group="Enemies", note="Whisper",
            x=10, demand_kg=700, pickup_kg=0, service_min=0, demand_units={}, pickup_units={},
        ),
    ],
    vehicle_types=[_VAN.replace(names=[PLATE], capacity_kg=2000, battery_kwh=200)],
)  # fmt: skip
_STOPS = (Visit("R-secret", 410), Visit("P", 430), Reload("W", 480, 30), Visit("Q", 590))
DETAIL = Pricer(SCENARIO).plan([replace(ROUTE, stops=_STOPS)])
RESULT = Result(scenario=SCENARIO, plans=[DETAIL.as_plan()])
