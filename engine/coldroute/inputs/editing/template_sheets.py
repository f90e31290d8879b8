"""What the Template holds. It states no price, so that a change of currency leaves none behind."""

import datetime as dt
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.drivers_hours import RULES
from coldroute.inputs.build.settings_rows import RATE, SETTINGS
from coldroute.travel.refresh import USUAL_SPEED_KMH

_at = dt.time
_PLACE = ["Id", "Name", "Latitude", "Longitude"]
_ADDRESS = ["Address", "Postcode", "Town"]
_ORDER = [
    "Delivery (kg)", "Pickup (kg)", "Window from", "Window to", "Time at stop (min)", "Temperature",
    "Today's truck", "Today's stop number", "Today's trip", *_ADDRESS, "Delivery date",
    "Roll cages", "Pallets", "Pickup roll cages", "Opening hours", "Closed", "Goods ready",
    "Longest time on board (min)", "Zero-emission zone", "Allowed trucks", "Depot", "Priority",
    "Chain", "Instructions",
]  # fmt: skip
_TRUCK = [
    "Truck type", "Diesel or electric", "Number of trucks", "Payload (kg)", "Battery (kWh)",
    "Fixed cost per day", "Cost per km", "Consumption (L or kWh per 100 km)", "Home depot",
    "Registrations", "Roll cages", "Pallets", "Carries only", "Most trips a day",
    "Reloading time (min)", "Drivers' hours", "Break (min)", "Break after driving (h)",
    "Break after working (h)", "Most driving a day (h)", "Shift start", "Shift end",
    "Longest shift (h)", "Driver cost (per h)", "Paid for at least (h)", "Overtime after (h)",
    "Overtime, on top (per h)", "Fastest charging (kW)", "Battery reserve (%)", "Year built",
    "Book value",
]  # fmt: skip
_PRODUCT = [
    "Product", "Value per kg", "Longest time on board (min)", "Cooling factor",
    "Spoilage per hour, doors shut", "Spoilage per hour, doors open",
]  # fmt: skip

_DIESEL, _ELECTRIC = presets.ENERGY.diesel, presets.ENERGY.electric
_IF_BLANK = {
    "currency": "EUR",
    RATE: "a rough rate, for the prices left blank",
    "energy.diesel.price": f"{_DIESEL.price:.2f} EUR",
    "energy.electric.price": f"{_ELECTRIC.price:.2f} EUR",
    "energy.electric.co2_kg": f"{_ELECTRIC.co2_kg}, the EU's grid",
    "travel.speed_kmh": f"{USUAL_SPEED_KMH:g}",
}
_HELP = (
    "Replace the example rows on the Customers and Depots sheets with your own.",
    "Each row needs Latitude and Longitude, or else an address. All other columns may stay empty.",
    "Write times as 08:30. A blank end of a window is open, and 22:00 to 02:00 ends the next day.",
    "Opening hours (Mo-Fr 08:00-17:00) and Closed (12:30-13:30) are never broken.",
    "Give Roll cages or Pallets on the Fleet sheet too: a blank there means no limit.",
    "To compare with the plan you drive now, fill in Today's truck and Today's stop number.",
    "Chargers, Fleet and Products may stay empty. Without a fleet, one is sized to the orders.",
    "The Fleet sheet takes a row for each type, or a row for each truck with its registration.",
    "A figure left blank on the Fleet sheet comes from the preset truck nearest in payload.",
    "Trucks above 3.5 t follow the EU's drivers' hours unless you choose others, or give limits.",
    "Write every price in the currency on the Settings sheet. Presets are converted to it.",
    "A setting left blank stays as you have it in ColdRoute, or else takes its default.",
)

SHEETS: dict[str, list[list[Any]]] = {
    "Customers": [
        [*_PLACE, *_ORDER],
        ["001", "Example grocer", 52.0907, 5.1214, 320, 20, _at(8), _at(9, 30), 15, "chilled"],
        ["002", "Example canteen", 52.1561, 5.3878, 540, None, _at(10), _at(11), 20, "frozen"],
        ["003", "Example bakery", 52.0286, 5.1681, 150, None, None, _at(12), 10, "ambient"],
    ],
    "Depots": [
        [*_PLACE, "Opens", "Closes", "Charging power (kW)", *_ADDRESS],
        ["D1", "Example depot", 52.11, 5.05, _at(5), _at(22), presets.DEPOT["charge_kw"]],
    ],
    "Chargers": [[*_PLACE, "Charging power (kW)", "Price per kWh"]],
    "Fleet": [_TRUCK],
    "Products": [_PRODUCT],
    "Settings": [
        ["Setting", "Value", "Default"],
        *([label, None, _IF_BLANK[path]] for label, path in SETTINGS.items() if path in _IF_BLANK),
    ],
    "Read me": [["How to fill this in"], *([line] for line in _HELP)],
}
CHOICES = {
    "Temperature": list(presets.PRODUCTS),
    "Zero-emission zone": ["yes", "no"],
    "Diesel or electric": ["diesel", "electric"],
    "Drivers' hours": [rule.label for rule in RULES.values()],
}
